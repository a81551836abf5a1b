//! The operations that a network is made of, on one float or on a vector of them.

use std::ops::{Add, Div, Mul, Sub};

/// Each operation is correctly rounded in every lane, so all that have it give the same bits.
pub(super) trait Float:
    Copy + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self> + Div<Output = Self>
{
    const LANES: usize;

    fn splat(value: f32) -> Self;
    /// From the start of `values`.
    fn load(values: &[f32]) -> Self;
    fn store(self, values: &mut [f32]);

    /// `self * a + b`, rounded once.
    fn mul_add(self, a: Self, b: Self) -> Self;
    fn abs(self) -> Self;
    fn round_ties_even(self) -> Self;
    /// A NaN gives the limit, which is not 0.
    fn at_most(self, limit: f32) -> Self;
    /// Likewise.
    fn at_least(self, limit: f32) -> Self;
    /// Adds the lowest bits of `whole` to its exponent.
    fn scaled_by_bits_of(self, whole: Self) -> Self;

    /// Horner's rule, highest power first. It need only be right for the activations' own terms.
    #[inline(always)]
    fn polynomial(self, [first, rest @ ..]: [f32; 6]) -> Self {
        let mut sum = Self::splat(first);
        for term in rest {
            sum = sum.mul_add(self, Self::splat(term));
        }
        sum
    }

    /// `self * factor` as the nearest whole number, in a float's lowest bits, and what is left over.
    #[inline(always)]
    fn split_product(self, factor: f32) -> (Self, Self) {
        let (factor, rounder) = (Self::splat(factor), Self::splat(ROUNDER));
        let whole = self.mul_add(factor, rounder);
        (whole, self.mul_add(factor, rounder - whole))
    }
}

/// Adding this leaves the nearest whole number in the lowest bits.
const ROUNDER: f32 = (3 << 22) as f32;

pub(super) const MANTISSA_BITS: i32 = 23;

/// One float. In a loop over many, the compiler spreads these over whatever vectors it may use.
///
/// `HAS_FMA` says that the code around it is compiled with a fused multiply-add instruction.
#[derive(Clone, Copy)]
pub(super) struct Scalar<const HAS_FMA: bool>(f32);

/// For the compiler's default target.
pub(super) type Portable = Scalar<{ cfg!(any(target_arch = "aarch64", target_feature = "fma")) }>;

macro_rules! operators {
    ($($name:ident $method:ident),+) => {$(
        impl<const HAS_FMA: bool> $name for Scalar<HAS_FMA> {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                Self(self.0.$method(other.0))
            }
        }
    )+};
}

operators!(Add add, Sub sub, Mul mul, Div div);

impl<const HAS_FMA: bool> Float for Scalar<HAS_FMA> {
    const LANES: usize = 1;

    #[inline(always)]
    fn splat(value: f32) -> Self {
        Self(value)
    }

    #[inline(always)]
    fn load(values: &[f32]) -> Self {
        Self(values[0])
    }

    #[inline(always)]
    fn store(self, values: &mut [f32]) {
        values[0] = self.0;
    }

    #[inline(always)]
    fn mul_add(self, a: Self, b: Self) -> Self {
        Self(if HAS_FMA { self.0.mul_add(a.0, b.0) } else { exact_mul_add(self.0, a.0, b.0) })
    }

    #[inline(always)]
    fn abs(self) -> Self {
        Self(self.0.abs())
    }

    #[inline(always)]
    fn round_ties_even(self) -> Self {
        Self(if HAS_FMA { self.0.round_ties_even() } else { round_by_adding(self.0) })
    }

    /// One instruction on x86, where `f32::min` takes three to treat NaN its own way.
    #[inline(always)]
    fn at_most(self, limit: f32) -> Self {
        Self(if self.0 < limit { self.0 } else { limit })
    }

    #[inline(always)]
    fn at_least(self, limit: f32) -> Self {
        Self(if self.0 > limit { self.0 } else { limit })
    }

    #[inline(always)]
    fn scaled_by_bits_of(self, whole: Self) -> Self {
        Self(f32::from_bits(self.0.to_bits().wrapping_add(whole.0.to_bits() << MANTISSA_BITS)))
    }
}

/// With no instruction for it, `f32::mul_add` calls the C library, and MinGW's rounds twice.
///
/// Doubles hold the product exactly. Their sum is rounded to odd (Boldo and Melquiond 2008), which
/// keeps the rounding to a float from meeting a false tie.
#[inline(always)]
pub(super) fn exact_mul_add(a: f32, b: f32, c: f32) -> f32 {
    let product = f64::from(a) * f64::from(b);
    let addend = f64::from(c);
    let sum = product + addend;

    // Knuth's two-sum.
    let addend_in_sum = sum - product;
    let error = (product - (sum - addend_in_sum)) + (addend - addend_in_sum);

    let is_inexact = u64::from(error.abs() > 0.0);
    let has_overshot = ((sum.to_bits() ^ error.to_bits()) >> 63) & is_inexact;
    f64::from_bits((sum.to_bits() - has_overshot) | is_inexact) as f32
}

/// A processor that lacks the one instruction may lack this one too.
#[inline(always)]
fn round_by_adding(x: f32) -> f32 {
    const ALL_WHOLE: f32 = (1 << MANTISSA_BITS) as f32;
    if x.abs() < ALL_WHOLE { ((x.abs() + ALL_WHOLE) - ALL_WHOLE).copysign(x) } else { x }
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;
    use crate::random::Seed;

    #[test]
    fn arithmetic_with_no_special_instructions_rounds_as_the_standard_says() {
        let mut rng = Seed(1).rng();
        let same = |ours: f32, theirs: f32| {
            ours.to_bits() == theirs.to_bits() || (ours.is_nan() && theirs.is_nan())
        };

        let mut false_ties = 0;
        for _ in 0..200_000 {
            let [any_a, any_b, any_c] = [(); 3].map(|()| f32::from_bits(rng.random()));
            // This product often lies halfway between two floats, and a double loses what is added.
            let [a, b] = [(); 2].map(|()| rng.random_range(-8191..8192) as f32);
            let tiny = rng.random_range(-1e-12..1e-12);

            for [a, b, c] in [[any_a, any_b, any_c], [a, b, tiny], [a, b, -a * b]] {
                assert!(same(exact_mul_add(a, b, c), libm::fmaf(a, b, c)), "{a} * {b} + {c}");
            }
            let rounded_twice = (f64::from(a) * f64::from(b) + f64::from(tiny)) as f32;
            false_ties += usize::from(rounded_twice != libm::fmaf(a, b, tiny));

            for x in [any_a, a / 4.0, a * b / 4.0] {
                assert!(same(round_by_adding(x), libm::rintf(x)), "{x}");
            }
        }
        assert!(false_ties > 1000, "{false_ties}");
    }
}
