//! The AVX2 backend: a wave's bytes are two registers, and so are its truths.

#![expect(unsafe_code, reason = "a vector kernel")]

use std::arch::x86_64::*;
use std::mem::transmute;
use std::ops::Range;

use ludoforge_evolve::simd::{Level, Simd};

use super::lanes::{Backend, COLUMNS, LANES, ROW, Row, inlined};
use crate::engine::Series;
use crate::outcome::Outcome;

pub(super) fn play(simd: Simd, series: &Series, playouts: Range<usize>) -> Vec<Outcome> {
    #[target_feature(enable = "avx2,bmi1,bmi2,lzcnt,popcnt")]
    fn kernel(series: &Series, playouts: Range<usize>) -> Vec<Outcome> {
        super::play_waves::<Avx2>(series, playouts)
    }
    assert!(simd.level() >= Level::Avx2);
    // SAFETY: a `Simd` of this level exists only on a processor with these features.
    unsafe { kernel(series, playouts) }
}

/// Private, so that its operations run only under [`play`].
#[derive(Clone, Copy)]
struct Avx2;

macro_rules! checked {
    ($call:expr) => {
        // SAFETY: `play` has checked the processor. Nothing here takes a pointer, and vectors and
        // arrays of numbers are valid with any bits.
        unsafe { $call }
    };
}

/// Applies an instruction to the first halves of its operands, and to the second.
macro_rules! halves {
    ($instruction:ident($($operand:expr),+)) => {
        checked!([$instruction($($operand[0]),+), $instruction($($operand[1]),+)])
    };
}

type Pair = [__m256i; 2];
type Floats = [__m256; 2];

impl Backend for Avx2 {
    type Bytes = Pair;
    type Mask = Pair;
    type Floats = Floats;

    inlined! {
        fn from_array(bytes: [u8; LANES]) -> Pair { checked!(transmute::<[u8; LANES], Pair>(bytes)) }
        fn to_array(bytes: Pair) -> [u8; LANES] { checked!(transmute::<Pair, [u8; LANES]>(bytes)) }
        fn splat(byte: u8) -> Pair { [checked!(_mm256_set1_epi8(byte as i8)); 2] }
        fn add(a: Pair, b: Pair) -> Pair { halves!(_mm256_add_epi8(a, b)) }
        fn sub(a: Pair, b: Pair) -> Pair { halves!(_mm256_sub_epi8(a, b)) }
        fn and(a: Pair, b: Pair) -> Pair { halves!(_mm256_and_si256(a, b)) }
        fn or(a: Pair, b: Pair) -> Pair { halves!(_mm256_or_si256(a, b)) }
        fn min(a: Pair, b: Pair) -> Pair { halves!(_mm256_min_epu8(a, b)) }
        fn saturating_add(a: Pair, b: Pair) -> Pair { halves!(_mm256_adds_epi8(a, b)) }
        fn abs(a: Pair) -> Pair { halves!(_mm256_abs_epi8(a)) }
        fn equal(a: Pair, b: Pair) -> Pair { halves!(_mm256_cmpeq_epi8(a, b)) }
        fn greater(a: Pair, b: Pair) -> Pair { halves!(_mm256_cmpgt_epi8(a, b)) }
        fn both(a: Pair, b: Pair) -> Pair { Self::and(a, b) }
        fn either(a: Pair, b: Pair) -> Pair { Self::or(a, b) }
        fn not(mask: Pair) -> Pair { Self::equal(mask, Self::splat(0)) }

        fn select(mask: Pair, yes: Pair, no: Pair) -> Pair {
            halves!(_mm256_blendv_epi8(no, yes, mask))
        }

        fn bits(mask: Pair) -> u64 {
            let [low, high] = halves!(_mm256_movemask_epi8(mask));
            u64::from(low as u32) | u64::from(high as u32) << 32
        }

        fn shift_right(a: Pair, bits: u8) -> Pair {
            let count = [checked!(_mm_cvtsi32_si128(bits.into())); 2];
            Self::and(halves!(_mm256_srl_epi16(a, count)), Self::splat(u8::MAX >> bits))
        }

        fn lookup(table: &[u8; 16], index: Pair) -> Pair {
            let table = checked!(transmute::<[u8; 16], __m128i>(*table));
            let tables = [checked!(_mm256_broadcastsi128_si256(table)); 2];
            halves!(_mm256_shuffle_epi8(tables, index))
        }

        fn from_row(row: Row) -> Floats { checked!(transmute::<Row, Floats>(row)) }
        fn to_row(floats: Floats) -> Row { checked!(transmute::<Floats, Row>(floats)) }
        fn sum(a: Floats, b: Floats) -> Floats { halves!(_mm256_add_ps(a, b)) }
        fn product(a: Floats, b: Floats) -> Floats { halves!(_mm256_mul_ps(a, b)) }
        fn quotient(a: Floats, b: Floats) -> Floats { halves!(_mm256_div_ps(a, b)) }
        fn lesser(a: Floats, b: Floats) -> Floats { halves!(_mm256_min_ps(a, b)) }
        fn larger(a: Floats, b: Floats) -> Floats { halves!(_mm256_max_ps(a, b)) }

        fn transpose(rows: &[Row; ROW]) -> [Row; COLUMNS] {
            let rows = checked!(transmute::<[Row; ROW], [[__m128; 4]; ROW]>(*rows));
            let mut columns = [[checked!(_mm256_setzero_ps()); 2]; COLUMNS];

            for (quarter, columns) in columns.as_chunks_mut::<4>().0.iter_mut().enumerate() {
                // Each half of a register takes one 4 by 4 block.
                let mut blocks = *columns;
                for (row, block) in blocks.iter_mut().enumerate() {
                    let low = [rows[row][quarter], rows[row + 8][quarter]];
                    let high = [rows[row + 4][quarter], rows[row + 12][quarter]];
                    *block = halves!(_mm256_set_m128(high, low));
                }
                let [a, b, c, d] = blocks;
                let [ac, bd] = [halves!(_mm256_unpacklo_ps(a, c)), halves!(_mm256_unpacklo_ps(b, d))];
                columns[0] = halves!(_mm256_unpacklo_ps(ac, bd));
                columns[1] = halves!(_mm256_unpackhi_ps(ac, bd));
                let [ac, bd] = [halves!(_mm256_unpackhi_ps(a, c)), halves!(_mm256_unpackhi_ps(b, d))];
                columns[2] = halves!(_mm256_unpacklo_ps(ac, bd));
                columns[3] = halves!(_mm256_unpackhi_ps(ac, bd));
            }

            checked!(transmute::<[[__m256; 2]; COLUMNS], [Row; COLUMNS]>(columns))
        }
    }
}
