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
}

pub(super) const MANTISSA_BITS: i32 = 23;

/// In a loop over many, the compiler spreads these over whatever vectors it may use.
impl Float for f32 {
    const LANES: usize = 1;

    #[inline(always)]
    fn splat(value: f32) -> Self {
        value
    }

    #[inline(always)]
    fn load(values: &[f32]) -> Self {
        values[0]
    }

    #[inline(always)]
    fn store(self, values: &mut [f32]) {
        values[0] = self;
    }

    #[inline(always)]
    fn mul_add(self, a: Self, b: Self) -> Self {
        f32::mul_add(self, a, b)
    }

    #[inline(always)]
    fn abs(self) -> Self {
        f32::abs(self)
    }

    #[inline(always)]
    fn round_ties_even(self) -> Self {
        f32::round_ties_even(self)
    }

    /// One instruction on x86, where `f32::min` takes three to treat NaN its own way.
    #[inline(always)]
    fn at_most(self, limit: f32) -> Self {
        if self < limit { self } else { limit }
    }

    #[inline(always)]
    fn at_least(self, limit: f32) -> Self {
        if self > limit { self } else { limit }
    }

    #[inline(always)]
    fn scaled_by_bits_of(self, whole: Self) -> Self {
        f32::from_bits(self.to_bits().wrapping_add(whole.to_bits() << MANTISSA_BITS))
    }
}
