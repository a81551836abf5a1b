//! The AVX-512 backend: a wave's bytes are one register, and its truths one mask register.

#![expect(unsafe_code, reason = "a vector kernel")]

use std::arch::x86_64::*;
use std::mem::transmute;
use std::ops::Range;

use ludoforge_evolve::simd::{Level, Simd};

use super::lanes::{Backend, COLUMNS, LANES, ROW, Row, inlined};
use crate::engine::Series;
use crate::outcome::Outcome;

pub(super) fn play(simd: Simd, series: &Series, playouts: Range<usize>) -> Vec<Outcome> {
    #[target_feature(enable = "avx512f,avx512bw,avx512dq,avx512vl,avx2,bmi1,bmi2,lzcnt,popcnt")]
    fn kernel(series: &Series, playouts: Range<usize>) -> Vec<Outcome> {
        super::play_waves::<Avx512>(series, playouts)
    }
    assert!(simd.level() >= Level::Avx512);
    // SAFETY: a `Simd` of this level exists only on a processor with these features.
    unsafe { kernel(series, playouts) }
}

/// Private, so that its operations run only under [`play`].
#[derive(Clone, Copy)]
struct Avx512;

macro_rules! checked {
    ($call:expr) => {
        // SAFETY: `play` has checked the processor. Nothing here takes a pointer, and vectors and
        // arrays of numbers are valid with any bits.
        unsafe { $call }
    };
}

type Vector = __m512i;

impl Backend for Avx512 {
    type Bytes = Vector;
    type Mask = u64;
    type Floats = __m512;

    inlined! {
        fn from_array(bytes: [u8; LANES]) -> Vector { checked!(transmute::<[u8; LANES], Vector>(bytes)) }
        fn to_array(bytes: Vector) -> [u8; LANES] { checked!(transmute::<Vector, [u8; LANES]>(bytes)) }
        fn splat(byte: u8) -> Vector { checked!(_mm512_set1_epi8(byte as i8)) }
        fn add(a: Vector, b: Vector) -> Vector { checked!(_mm512_add_epi8(a, b)) }
        fn sub(a: Vector, b: Vector) -> Vector { checked!(_mm512_sub_epi8(a, b)) }
        fn and(a: Vector, b: Vector) -> Vector { checked!(_mm512_and_si512(a, b)) }
        fn or(a: Vector, b: Vector) -> Vector { checked!(_mm512_or_si512(a, b)) }
        fn min(a: Vector, b: Vector) -> Vector { checked!(_mm512_min_epu8(a, b)) }
        fn saturating_add(a: Vector, b: Vector) -> Vector { checked!(_mm512_adds_epi8(a, b)) }
        fn abs(a: Vector) -> Vector { checked!(_mm512_abs_epi8(a)) }
        fn equal(a: Vector, b: Vector) -> u64 { checked!(_mm512_cmpeq_epi8_mask(a, b)) }
        fn greater(a: Vector, b: Vector) -> u64 { checked!(_mm512_cmpgt_epi8_mask(a, b)) }
        fn both(a: u64, b: u64) -> u64 { a & b }
        fn either(a: u64, b: u64) -> u64 { a | b }
        fn not(mask: u64) -> u64 { !mask }
        fn bits(mask: u64) -> u64 { mask }

        fn select(mask: u64, yes: Vector, no: Vector) -> Vector {
            checked!(_mm512_mask_blend_epi8(mask, no, yes))
        }

        fn shift_right(a: Vector, bits: u8) -> Vector {
            let pairs = checked!(_mm512_srl_epi16(a, _mm_cvtsi32_si128(bits.into())));
            Self::and(pairs, Self::splat(u8::MAX >> bits))
        }

        fn lookup(table: &[u8; 16], index: Vector) -> Vector {
            let table = checked!(transmute::<[u8; 16], __m128i>(*table));
            checked!(_mm512_shuffle_epi8(_mm512_broadcast_i32x4(table), index))
        }

        fn from_row(row: Row) -> __m512 { checked!(transmute::<Row, __m512>(row)) }
        fn to_row(floats: __m512) -> Row { checked!(transmute::<__m512, Row>(floats)) }
        fn sum(a: __m512, b: __m512) -> __m512 { checked!(_mm512_add_ps(a, b)) }
        fn product(a: __m512, b: __m512) -> __m512 { checked!(_mm512_mul_ps(a, b)) }
        fn quotient(a: __m512, b: __m512) -> __m512 { checked!(_mm512_div_ps(a, b)) }
        fn lesser(a: __m512, b: __m512) -> __m512 { checked!(_mm512_min_ps(a, b)) }
        fn larger(a: __m512, b: __m512) -> __m512 { checked!(_mm512_max_ps(a, b)) }

        fn transpose(rows: &[Row; ROW]) -> [Row; COLUMNS] {
            let rows = checked!(transmute::<[Row; ROW], [__m512; ROW]>(*rows));
            let mut columns = [checked!(_mm512_setzero_ps()); COLUMNS];

            // First within each 4 by 4 block, then the blocks themselves.
            let mut blocks = [[columns[0]; 4]; 4];
            for (block, &[a, b, c, d]) in blocks.iter_mut().zip(rows.as_chunks().0) {
                let low = checked!([_mm512_unpacklo_ps(a, b), _mm512_unpacklo_ps(c, d)]);
                let high = checked!([_mm512_unpackhi_ps(a, b), _mm512_unpackhi_ps(c, d)]);
                *block = checked!([
                    _mm512_shuffle_ps::<0x44>(low[0], low[1]),
                    _mm512_shuffle_ps::<0xee>(low[0], low[1]),
                    _mm512_shuffle_ps::<0x44>(high[0], high[1]),
                    _mm512_shuffle_ps::<0xee>(high[0], high[1]),
                ]);
            }

            for column in 0..4 {
                let [a, b] = [blocks[0][column], blocks[1][column]];
                let [c, d] = [blocks[2][column], blocks[3][column]];
                let even = checked!([_mm512_shuffle_f32x4::<0x88>(a, b), _mm512_shuffle_f32x4::<0x88>(c, d)]);
                let odd = checked!([_mm512_shuffle_f32x4::<0xdd>(a, b), _mm512_shuffle_f32x4::<0xdd>(c, d)]);
                columns[column] = checked!(_mm512_shuffle_f32x4::<0x88>(even[0], even[1]));
                columns[column + 4] = checked!(_mm512_shuffle_f32x4::<0x88>(odd[0], odd[1]));
                columns[column + 8] = checked!(_mm512_shuffle_f32x4::<0xdd>(even[0], even[1]));
            }

            checked!(transmute::<[__m512; COLUMNS], [Row; COLUMNS]>(columns))
        }
    }
}
