//! Four floats in an SSE2 register, for an x86 processor that has no fused multiply-add.

#![expect(unsafe_code, reason = "a vector kernel")]

use std::arch::x86_64::*;
use std::mem::transmute;
use std::ops::{Add, Div, Mul, Sub};

use super::float::{Float, MANTISSA_BITS, exact_mul_add};

/// A double has this many more bits than a float.
const EXTRA_BITS: i32 = 29;

#[derive(Clone, Copy)]
pub(super) struct Sse2(__m128);

macro_rules! checked {
    ($call:expr) => {
        // SAFETY: every x86-64 processor has SSE2. Nothing here takes a pointer, and vectors and
        // arrays of floats are valid with any bits.
        unsafe { $call }
    };
}

macro_rules! operators {
    ($($name:ident $method:ident $instruction:ident),+) => {$(
        impl $name for Sse2 {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                Self(checked!($instruction(self.0, other.0)))
            }
        }
    )+};
}

operators!(Add add _mm_add_ps, Sub sub _mm_sub_ps, Mul mul _mm_mul_ps, Div div _mm_div_ps);

impl Sse2 {
    #[inline(always)]
    fn to_array(self) -> [f32; 4] {
        checked!(transmute::<__m128, [f32; 4]>(self.0))
    }

    #[inline(always)]
    fn to_doubles(self) -> [__m128d; 2] {
        checked!([_mm_cvtps_pd(self.0), _mm_cvtps_pd(_mm_movehl_ps(self.0, self.0))])
    }

    /// Rounded twice, and whether that may differ from rounding once in any lane.
    #[inline(always)]
    fn mul_add_in_doubles(self, a: Self, b: Self) -> (Self, bool) {
        let [x, a, b] = [self.to_doubles(), a.to_doubles(), b.to_doubles()];
        checked!({
            let low = _mm_add_pd(_mm_mul_pd(x[0], a[0]), b[0]);
            let high = _mm_add_pd(_mm_mul_pd(x[1], a[1]), b[1]);
            let rounded = _mm_movelh_ps(_mm_cvtpd_ps(low), _mm_cvtpd_ps(high));

            // It can only if a double lies halfway between two floats, which its last bits show.
            let last_bits =
                _mm_shuffle_ps::<0b10_00_10_00>(_mm_castpd_ps(low), _mm_castpd_ps(high));
            let extra = _mm_slli_epi32::<{ 32 - EXTRA_BITS }>(_mm_castps_si128(last_bits));
            let is_halfway = _mm_cmpeq_epi32(extra, _mm_set1_epi32(i32::MIN));

            // The tiniest floats have fewer bits, and so other halfway points. The sum takes 0 to
            // the highest integer, and the next magnitudes to the lowest.
            let magnitude = _mm_castps_si128(Self(rounded).abs().0);
            let wrapped = _mm_add_epi32(magnitude, _mm_set1_epi32(i32::MAX));
            let is_tiny = _mm_cmplt_epi32(wrapped, _mm_set1_epi32(i32::MIN + (1 << MANTISSA_BITS)));

            (Self(rounded), _mm_movemask_epi8(_mm_or_si128(is_halfway, is_tiny)) != 0)
        })
    }

    #[cold]
    fn mul_add_exactly(self, a: Self, b: Self) -> Self {
        let [x, a, b] = [self, a, b].map(Self::to_array);
        Self::load(&std::array::from_fn::<_, 4, _>(|lane| exact_mul_add(x[lane], a[lane], b[lane])))
    }
}

impl Float for Sse2 {
    const LANES: usize = 4;

    #[inline(always)]
    fn splat(value: f32) -> Self {
        Self(checked!(_mm_set1_ps(value)))
    }

    #[inline(always)]
    fn load(values: &[f32]) -> Self {
        let four = *values.first_chunk().expect("a block is whole vectors");
        Self(checked!(transmute::<[f32; 4], __m128>(four)))
    }

    #[inline(always)]
    fn store(self, values: &mut [f32]) {
        values[..Self::LANES].copy_from_slice(&self.to_array());
    }

    #[inline(always)]
    fn mul_add(self, a: Self, b: Self) -> Self {
        let (sum, is_in_doubt) = self.mul_add_in_doubles(a, b);
        if is_in_doubt { self.mul_add_exactly(a, b) } else { sum }
    }

    #[inline(always)]
    fn abs(self) -> Self {
        Self(checked!(_mm_andnot_ps(_mm_set1_ps(-0.0), self.0)))
    }

    #[inline(always)]
    fn round_ties_even(self) -> Self {
        let all_whole = Self::splat((1 << MANTISSA_BITS) as f32);
        checked!({
            // A float this large is whole already, and gets 0 added.
            let shift = Self(_mm_and_ps(_mm_cmplt_ps(self.abs().0, all_whole.0), all_whole.0));
            let sign = _mm_and_ps(self.0, _mm_set1_ps(-0.0));
            Self(_mm_or_ps((self.abs() + shift - shift).0, sign))
        })
    }

    #[inline(always)]
    fn at_most(self, limit: f32) -> Self {
        Self(checked!(_mm_min_ps(self.0, _mm_set1_ps(limit))))
    }

    #[inline(always)]
    fn at_least(self, limit: f32) -> Self {
        Self(checked!(_mm_max_ps(self.0, _mm_set1_ps(limit))))
    }

    #[inline(always)]
    fn scaled_by_bits_of(self, whole: Self) -> Self {
        let exponent = checked!(_mm_slli_epi32::<MANTISSA_BITS>(_mm_castps_si128(whole.0)));
        Self(checked!(_mm_castsi128_ps(_mm_add_epi32(_mm_castps_si128(self.0), exponent))))
    }
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;
    use crate::random::Seed;

    #[test]
    fn it_rounds_once_at_false_ties_and_among_the_tiniest_floats() {
        let mut rng = Seed(1).rng();
        let tiniest = f32::from_bits(1);
        let root_of_half_tiniest = libm::scalbnf(1.0, -75);

        for _ in 0..100_000 {
            let [a, b] = [(); 2].map(|()| rng.random_range(-8191..8192) as f32);
            let tiny = rng.random_range(-1e-12..1e-12);
            // Their product is a hair under half the tiniest, which a double loses beside the addend.
            let [x, y] =
                [1.0 + f32::EPSILON, 1.0 - f32::EPSILON].map(|it| it * root_of_half_tiniest);

            for [a, b, c] in [[a, b, tiny], [x, y, a * tiniest], [a / 7.0, tiny, b / 3.0]] {
                let ours = Sse2::splat(a).mul_add(Sse2::splat(b), Sse2::splat(c)).to_array();
                assert_eq!(ours[3].to_bits(), libm::fmaf(a, b, c).to_bits(), "{a} * {b} + {c}");
            }
            for x in [a / 4.0, a * b / 4.0] {
                let ours = Sse2::splat(x).round_ties_even().to_array();
                assert_eq!(ours[0].to_bits(), libm::rintf(x).to_bits(), "{x}");
            }
        }
    }
}
