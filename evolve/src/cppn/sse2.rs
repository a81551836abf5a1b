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

    #[inline(always)]
    fn from_doubles([low, high]: [__m128d; 2]) -> Self {
        Self(checked!(_mm_movelh_ps(_mm_cvtpd_ps(low), _mm_cvtpd_ps(high))))
    }

    /// Rounded twice, and whether that may differ from rounding once in any lane.
    #[inline(always)]
    fn mul_add_in_doubles(self, a: Self, b: Self) -> (Self, bool) {
        let [x, a, b] = [self.to_doubles(), a.to_doubles(), b.to_doubles()];
        checked!({
            let products = [_mm_mul_pd(x[0], a[0]), _mm_mul_pd(x[1], a[1])];
            let sums = [_mm_add_pd(products[0], b[0]), _mm_add_pd(products[1], b[1])];
            let rounded = Self::from_doubles(sums);

            // It can only if a double lies halfway between two floats, which its last bits show.
            // That is common with a source of 1, but the sum of two floats is never at a false tie.
            let is_halfway = _mm_cmpeq_epi32(extra_bits(sums), _mm_set1_epi32(i32::MIN));
            let is_float = _mm_cmpeq_epi32(extra_bits(products), _mm_setzero_si128());
            let may_be_false_tie = _mm_andnot_si128(is_float, is_halfway);

            // The tiniest floats have fewer bits, and so other halfway points. The sum takes 0 to
            // the highest integer, and the next magnitudes to the lowest.
            let magnitude = _mm_castps_si128(rounded.abs().0);
            let wrapped = _mm_add_epi32(magnitude, _mm_set1_epi32(i32::MAX));
            let is_tiny = _mm_cmplt_epi32(wrapped, _mm_set1_epi32(i32::MIN + (1 << MANTISSA_BITS)));

            (rounded, _mm_movemask_epi8(_mm_or_si128(may_be_false_tie, is_tiny)) != 0)
        })
    }

    #[cold]
    fn mul_add_exactly(self, a: Self, b: Self) -> Self {
        let [x, a, b] = [self, a, b].map(Self::to_array);
        Self::load(&std::array::from_fn::<_, 4, _>(|lane| exact_mul_add(x[lane], a[lane], b[lane])))
    }
}

/// The lower half of each double.
#[inline(always)]
fn last_bits([low, high]: [__m128d; 2]) -> __m128 {
    checked!(_mm_shuffle_ps::<0b10_00_10_00>(_mm_castpd_ps(low), _mm_castpd_ps(high)))
}

/// The bits of each double that a float has no room for, at the top of an integer.
#[inline(always)]
fn extra_bits(doubles: [__m128d; 2]) -> __m128i {
    checked!(_mm_slli_epi32::<{ 32 - EXTRA_BITS }>(_mm_castps_si128(last_bits(doubles))))
}

/// To the precision of a float, by Veltkamp's splitting. It is quicker than converting twice.
#[inline(always)]
fn shortened(x: __m128d) -> __m128d {
    checked!({
        let raised = _mm_mul_pd(x, _mm_set1_pd(f64::from((1 << EXTRA_BITS) + 1)));
        _mm_add_pd(raised, _mm_sub_pd(x, raised))
    })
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

    /// Each step is rounded twice. A test of every float shows that no activation changes by it.
    #[inline(always)]
    fn polynomial(self, [first, middle @ .., last]: [f32; 6]) -> Self {
        Self::from_doubles(self.to_doubles().map(|x| {
            checked!({
                let step =
                    |sum, term: f32| _mm_add_pd(_mm_mul_pd(sum, x), _mm_set1_pd(term.into()));
                let mut sum = _mm_set1_pd(first.into());
                for term in middle {
                    sum = shortened(step(sum, term));
                }
                step(sum, last)
            })
        }))
    }

    /// A double holds the product, and what is left of it, exactly.
    #[inline(always)]
    fn split_product(self, factor: f32) -> (Self, Self) {
        let [low, high] = self.to_doubles().map(|x| {
            checked!({
                let rounder = _mm_set1_pd((3u64 << 51) as f64);
                let product = _mm_mul_pd(x, _mm_set1_pd(factor.into()));
                let whole = _mm_add_pd(product, rounder);
                (whole, _mm_add_pd(product, _mm_sub_pd(rounder, whole)))
            })
        });
        (Self(last_bits([low.0, high.0])), Self::from_doubles([low.1, high.1]))
    }
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;
    use crate::cppn::Activation;
    use crate::cppn::float::Portable;
    use crate::random::Seed;

    /// Takes 64 floats in a row from every `stride` of them.
    fn check_activations(stride: usize) {
        let (mut ours, mut exact) = ([0.0; 64], [0.0; 64]);
        for activation in [Activation::Sigmoid, Activation::Gaussian, Activation::Sine] {
            for first in (0..=u32::MAX).step_by(stride) {
                let sums = std::array::from_fn(|lane| f32::from_bits(first + lane as u32));
                activation.apply_to_lanes::<Sse2, 64>(&sums, &mut ours);
                activation.apply_to_lanes::<Portable, 64>(&sums, &mut exact);

                let is_same =
                    |(a, b): (&f32, &f32)| a.to_bits() == b.to_bits() || (a.is_nan() && b.is_nan());
                assert!(ours.iter().zip(&exact).all(is_same), "{activation:?} from {first:#x}");
            }
        }
    }

    #[test]
    fn activations_are_exact_at_floats_of_every_size() {
        check_activations(64 * 4099);
    }

    #[test]
    #[ignore = "it takes minutes; run it with --release after changing an activation"]
    fn activations_are_exact_at_every_float() {
        check_activations(64);
    }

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

            let true_tie = [1.0, a / 7.0, b / 3.0];
            for [a, b, c] in [[a, b, tiny], [x, y, a * tiniest], [a / 7.0, tiny, b / 3.0], true_tie]
            {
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
