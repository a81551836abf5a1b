//! The portable backend: whatever vectors the target always has, such as SSE2 or NEON.

use std::ops::Range;

use wide::{f32x4, f32x16, u8x16, u8x64};

use super::lanes::{Aligned, Backend, COLUMNS, LANES, ROW, Row, inlined};
use crate::engine::Series;
use crate::outcome::Outcome;

pub(super) fn play(series: &Series, playouts: Range<usize>) -> Vec<Outcome> {
    super::play_waves::<Portable>(series, playouts)
}

#[derive(Clone, Copy)]
struct Portable;

/// As a mask, each byte is all ones or all zeros.
type Vector = u8x64;

impl Backend for Portable {
    type Bytes = Vector;
    type Mask = Vector;
    type Floats = f32x16;
    const SHUFFLES: bool = cfg!(any(target_arch = "aarch64", target_feature = "ssse3"));

    inlined! {
        fn from_array(bytes: [u8; LANES]) -> Vector { Vector::from_array(bytes) }
        fn to_array(bytes: Vector) -> [u8; LANES] { bytes.to_array() }
        fn splat(byte: u8) -> Vector { Vector::splat(byte) }
        fn add(a: Vector, b: Vector) -> Vector { a + b }
        fn sub(a: Vector, b: Vector) -> Vector { a - b }
        fn and(a: Vector, b: Vector) -> Vector { a & b }
        fn or(a: Vector, b: Vector) -> Vector { a | b }
        fn min(a: Vector, b: Vector) -> Vector { a.min(b) }
        fn abs(a: Vector) -> Vector { a.cast_signed().unsigned_abs() }
        fn shift_right(a: Vector, bits: u8) -> Vector { a >> bits }
        fn lookup(table: &[u8; 16], index: Vector) -> Vector { entries(table, &index) }
        fn equal(a: Vector, b: Vector) -> Vector { a.simd_eq(b) }
        fn select(mask: Vector, yes: Vector, no: Vector) -> Vector { mask.select(yes, no) }
        fn both(a: Vector, b: Vector) -> Vector { a & b }
        fn either(a: Vector, b: Vector) -> Vector { a | b }
        fn not(mask: Vector) -> Vector { !mask }
        fn bits(mask: Vector) -> u64 { mask.to_bitmask() }

        fn saturating_add(a: Vector, b: Vector) -> Vector {
            a.cast_signed().saturating_add(b.cast_signed()).cast_unsigned()
        }

        fn greater(a: Vector, b: Vector) -> Vector {
            a.cast_signed().simd_gt(b.cast_signed()).cast_unsigned()
        }

        fn from_row(row: Row) -> f32x16 { f32x16::from_array(row.0) }
        fn to_row(floats: f32x16) -> Row { Aligned(floats.to_array()) }
        fn sum(a: f32x16, b: f32x16) -> f32x16 { a + b }
        fn product(a: f32x16, b: f32x16) -> f32x16 { a * b }
        fn quotient(a: f32x16, b: f32x16) -> f32x16 { a / b }
        fn lesser(a: f32x16, b: f32x16) -> f32x16 { a.fast_min(b) }
        fn larger(a: f32x16, b: f32x16) -> f32x16 { a.fast_max(b) }

        fn transpose(rows: &[Row; ROW]) -> [Row; COLUMNS] {
            let mut columns = [Aligned([0.0; ROW]); COLUMNS];
            for (down, rows) in rows.as_chunks::<4>().0.iter().enumerate() {
                for (across, columns) in columns.as_chunks_mut::<4>().0.iter_mut().enumerate() {
                    let block = rows.each_ref().map(|row| f32x4::from_array(row.0.as_chunks().0[across]));
                    for (column, four) in columns.iter_mut().zip(f32x4::transpose(block)) {
                        column.0.as_chunks_mut().0[down] = four.to_array();
                    }
                }
            }
            columns
        }
    }
}

/// Out of line for SSE2, which takes a long loop over it.
#[cfg_attr(target_arch = "x86_64", inline(never))]
fn entries(table: &[u8; 16], index: &Vector) -> Vector {
    let mut entries = index.to_array();
    for sixteen in entries.as_chunks_mut().0 {
        *sixteen =
            u8x16::from_array(*table).shuffle_wrapping(u8x16::from_array(*sixteen)).to_array();
    }
    Vector::from_array(entries)
}
