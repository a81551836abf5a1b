//! The NEON backend: a wave's bytes are four registers, and so are its truths.

#![expect(unsafe_code, reason = "a vector kernel")]

use std::arch::aarch64::*;
use std::mem::transmute;
use std::ops::Range;

use super::lanes::{Backend, COLUMNS, LANES, ROW, Row, inlined};
use crate::engine::Series;
use crate::outcome::Outcome;

pub(super) fn play(series: &Series, playouts: Range<usize>) -> Vec<Outcome> {
    super::play_waves::<Neon>(series, playouts)
}

#[derive(Clone, Copy)]
struct Neon;

macro_rules! checked {
    ($call:expr) => {
        // SAFETY: this module is compiled only for targets that always have NEON. Nothing here
        // takes a pointer, and vectors and arrays of numbers are valid with any bits.
        unsafe { $call }
    };
}

/// Applies an instruction to each quarter of its operands.
macro_rules! quarters {
    ($instruction:ident($($operand:expr),+)) => {
        checked!([
            $instruction($($operand[0]),+),
            $instruction($($operand[1]),+),
            $instruction($($operand[2]),+),
            $instruction($($operand[3]),+),
        ])
    };
}

/// As a mask, each byte is all ones or all zeros.
type Quad = [uint8x16_t; 4];
type Floats = [float32x4_t; 4];

/// Each lane's bit within its byte of a mask's bits.
const LANE_BITS: [u8; 16] = [1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32, 64, 128];

inlined! {
    fn signed(a: Quad) -> [int8x16_t; 4] { quarters!(vreinterpretq_s8_u8(a)) }
    fn unsigned(a: [int8x16_t; 4]) -> Quad { quarters!(vreinterpretq_u8_s8(a)) }
    fn repeated(bytes: [u8; 16]) -> Quad { [checked!(transmute::<[u8; 16], uint8x16_t>(bytes)); 4] }
}

impl Backend for Neon {
    type Bytes = Quad;
    type Mask = Quad;
    type Floats = Floats;

    inlined! {
        fn from_array(bytes: [u8; LANES]) -> Quad { checked!(transmute::<[u8; LANES], Quad>(bytes)) }
        fn to_array(bytes: Quad) -> [u8; LANES] { checked!(transmute::<Quad, [u8; LANES]>(bytes)) }
        fn splat(byte: u8) -> Quad { [checked!(vdupq_n_u8(byte)); 4] }
        fn add(a: Quad, b: Quad) -> Quad { quarters!(vaddq_u8(a, b)) }
        fn sub(a: Quad, b: Quad) -> Quad { quarters!(vsubq_u8(a, b)) }
        fn and(a: Quad, b: Quad) -> Quad { quarters!(vandq_u8(a, b)) }
        fn or(a: Quad, b: Quad) -> Quad { quarters!(vorrq_u8(a, b)) }
        fn min(a: Quad, b: Quad) -> Quad { quarters!(vminq_u8(a, b)) }
        fn equal(a: Quad, b: Quad) -> Quad { quarters!(vceqq_u8(a, b)) }
        fn select(mask: Quad, yes: Quad, no: Quad) -> Quad { quarters!(vbslq_u8(mask, yes, no)) }
        fn both(a: Quad, b: Quad) -> Quad { Self::and(a, b) }
        fn either(a: Quad, b: Quad) -> Quad { Self::or(a, b) }
        fn not(mask: Quad) -> Quad { quarters!(vmvnq_u8(mask)) }

        fn saturating_add(a: Quad, b: Quad) -> Quad {
            let [a, b] = [signed(a), signed(b)];
            unsigned(quarters!(vqaddq_s8(a, b)))
        }

        fn abs(a: Quad) -> Quad {
            let a = signed(a);
            unsigned(quarters!(vabsq_s8(a)))
        }

        fn greater(a: Quad, b: Quad) -> Quad {
            let [a, b] = [signed(a), signed(b)];
            quarters!(vcgtq_s8(a, b))
        }

        fn shift_right(a: Quad, bits: u8) -> Quad {
            let leftwards = signed(Self::splat(bits.wrapping_neg()));
            quarters!(vshlq_u8(a, leftwards))
        }

        fn lookup(table: &[u8; 16], index: Quad) -> Quad {
            let tables = repeated(*table);
            let index = Self::and(index, Self::splat(15));
            quarters!(vqtbl1q_u8(tables, index))
        }

        // Adding neighbours three times over gathers each eight lanes into a byte.
        fn bits(mask: Quad) -> u64 {
            let [a, b, c, d] = Self::and(mask, repeated(LANE_BITS));
            let fours = checked!(vpaddq_u8(vpaddq_u8(a, b), vpaddq_u8(c, d)));
            checked!(vgetq_lane_u64::<0>(vreinterpretq_u64_u8(vpaddq_u8(fours, fours))))
        }

        fn any(mask: Quad) -> bool {
            let [a, b, c, d] = mask;
            let all = checked!(vorrq_u8(vorrq_u8(a, b), vorrq_u8(c, d)));
            checked!(vgetq_lane_u64::<0>(vreinterpretq_u64_u8(vpmaxq_u8(all, all)))) != 0
        }

        fn from_row(row: Row) -> Floats { checked!(transmute::<Row, Floats>(row)) }
        fn to_row(floats: Floats) -> Row { checked!(transmute::<Floats, Row>(floats)) }
        fn sum(a: Floats, b: Floats) -> Floats { quarters!(vaddq_f32(a, b)) }
        fn product(a: Floats, b: Floats) -> Floats { quarters!(vmulq_f32(a, b)) }
        fn quotient(a: Floats, b: Floats) -> Floats { quarters!(vdivq_f32(a, b)) }
        fn lesser(a: Floats, b: Floats) -> Floats { quarters!(vminq_f32(a, b)) }
        fn larger(a: Floats, b: Floats) -> Floats { quarters!(vmaxq_f32(a, b)) }

        fn transpose(rows: &[Row; ROW]) -> [Row; COLUMNS] {
            let rows = checked!(transmute::<[Row; ROW], [Floats; ROW]>(*rows));
            let mut columns = [[checked!(vdupq_n_f32(0.0)); 4]; COLUMNS];

            for (across, columns) in columns.as_chunks_mut::<4>().0.iter_mut().enumerate() {
                // Each quarter of a row takes one 4 by 4 block.
                let mut blocks = *columns;
                for (row, block) in blocks.iter_mut().enumerate() {
                    for (down, quarter) in block.iter_mut().enumerate() {
                        *quarter = rows[4 * down + row][across];
                    }
                }
                let [a, b, c, d] = blocks;
                let [ac, bd] = [quarters!(vzip1q_f32(a, c)), quarters!(vzip1q_f32(b, d))];
                columns[0] = quarters!(vzip1q_f32(ac, bd));
                columns[1] = quarters!(vzip2q_f32(ac, bd));
                let [ac, bd] = [quarters!(vzip2q_f32(a, c)), quarters!(vzip2q_f32(b, d))];
                columns[2] = quarters!(vzip1q_f32(ac, bd));
                columns[3] = quarters!(vzip2q_f32(ac, bd));
            }

            checked!(transmute::<[Floats; COLUMNS], [Row; COLUMNS]>(columns))
        }
    }
}
