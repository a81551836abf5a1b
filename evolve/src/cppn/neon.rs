//! Four floats in a NEON register.

#![expect(unsafe_code, reason = "a vector kernel")]

use std::arch::aarch64::*;
use std::mem::transmute;
use std::ops::{Add, Div, Mul, Sub};

use super::float::{Float, MANTISSA_BITS};

#[derive(Clone, Copy)]
pub(super) struct Neon(float32x4_t);

macro_rules! checked {
    ($call:expr) => {
        // SAFETY: this module is compiled only for targets that always have NEON. Nothing here
        // takes a pointer, and vectors and arrays of numbers are valid with any bits.
        unsafe { $call }
    };
}

macro_rules! operators {
    ($($name:ident $method:ident $instruction:ident;)+) => {$(
        impl $name for Neon {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                Self(checked!($instruction(self.0, other.0)))
            }
        }
    )+};
}

operators! {
    Add add vaddq_f32;
    Sub sub vsubq_f32;
    Mul mul vmulq_f32;
    Div div vdivq_f32;
}

impl Float for Neon {
    const LANES: usize = 4;

    #[inline(always)]
    fn splat(value: f32) -> Self {
        Self(checked!(vdupq_n_f32(value)))
    }

    #[inline(always)]
    fn load(values: &[f32]) -> Self {
        let four = values.as_chunks().0[0];
        Self(checked!(transmute::<[f32; 4], float32x4_t>(four)))
    }

    #[inline(always)]
    fn store(self, values: &mut [f32]) {
        values.as_chunks_mut().0[0] = checked!(transmute::<float32x4_t, [f32; 4]>(self.0));
    }

    #[inline(always)]
    fn mul_add(self, a: Self, b: Self) -> Self {
        Self(checked!(vfmaq_f32(b.0, self.0, a.0)))
    }

    #[inline(always)]
    fn abs(self) -> Self {
        Self(checked!(vabsq_f32(self.0)))
    }

    #[inline(always)]
    fn round_ties_even(self) -> Self {
        Self(checked!(vrndnq_f32(self.0)))
    }

    #[inline(always)]
    fn at_most(self, limit: f32) -> Self {
        Self(checked!(vminnmq_f32(self.0, vdupq_n_f32(limit))))
    }

    #[inline(always)]
    fn at_least(self, limit: f32) -> Self {
        Self(checked!(vmaxnmq_f32(self.0, vdupq_n_f32(limit))))
    }

    #[inline(always)]
    fn scaled_by_bits_of(self, whole: Self) -> Self {
        let exponent = checked!(vshlq_n_u32::<MANTISSA_BITS>(vreinterpretq_u32_f32(whole.0)));
        Self(checked!(vreinterpretq_f32_u32(vaddq_u32(vreinterpretq_u32_f32(self.0), exponent))))
    }
}
