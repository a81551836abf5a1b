//! The functions that a node can apply.
//!
//! Each is a fixed sequence of correctly rounded operations with no branch, so it can be
//! spread over vector lanes of any width without changing a bit.

use std::f32::consts::{FRAC_1_PI, LOG2_E};

use serde::{Deserialize, Serialize};

use super::float::{Float, Portable};

/// What a node does to the weighted sum of its links. Every result lies in -1..1, give or take
/// the last bit.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Activation {
    /// The sum itself, clamped.
    Linear = 0,
    /// A soft step.
    Sigmoid = 1,
    /// A bump, which gives mirror symmetry.
    Gaussian = 2,
    /// A wave, which gives repetition.
    Sine = 3,
    /// A fold, which gives mirror symmetry with a sharp crease.
    Absolute = 4,
}

impl Activation {
    /// Every activation, in the order of their stored codes.
    pub const ALL: &[Self] =
        &[Self::Linear, Self::Sigmoid, Self::Gaussian, Self::Sine, Self::Absolute];

    /// Its name in files.
    pub fn name(self) -> &'static str {
        match self {
            Self::Linear => "linear",
            Self::Sigmoid => "sigmoid",
            Self::Gaussian => "gaussian",
            Self::Sine => "sine",
            Self::Absolute => "absolute",
        }
    }

    /// Its definition, in the syntax that C, GLSL and Python share.
    pub fn formula(self) -> &'static str {
        match self {
            Self::Linear => "max(-1.0, min(1.0, x))",
            Self::Sigmoid => "2.0 / (1.0 + exp(-4.9 * x)) - 1.0",
            Self::Gaussian => "exp(-(2.5 * x) * (2.5 * x))",
            Self::Sine => "sin(2.0 * x)",
            Self::Absolute => "min(1.0, max(x, -x))",
        }
    }

    /// Its value at `x`, with the same bits as a [`Program`](super::Program) computes.
    pub fn apply(self, x: f32) -> f32 {
        let mut result = [0.0];
        self.apply_to_lanes::<Portable, 1>(&[x], &mut result);
        result[0]
    }

    #[inline(always)]
    pub(super) fn apply_to_lanes<F: Float, const N: usize>(
        self,
        sums: &[f32; N],
        results: &mut [f32; N],
    ) {
        // Not a closure, which would be compiled without the caller's vector instructions.
        macro_rules! each {
            ($function:ident) => {
                for vector in 0..N / F::LANES {
                    let lane = vector * F::LANES;
                    $function(F::load(&sums[lane..])).store(&mut results[lane..]);
                }
            };
        }
        match self {
            Self::Linear => each!(linear),
            Self::Sigmoid => each!(sigmoid),
            Self::Gaussian => each!(gaussian),
            Self::Sine => each!(sine),
            Self::Absolute => each!(absolute),
        }
    }
}

/// Past this, the sigmoid and the Gaussian are flat to within 1e-8.
const SATURATION: f32 = 4.0;

#[inline(always)]
fn linear<F: Float>(x: F) -> F {
    clamp(x, 1.0)
}

#[inline(always)]
fn absolute<F: Float>(x: F) -> F {
    x.abs().at_most(1.0)
}

#[inline(always)]
fn sigmoid<F: Float>(x: F) -> F {
    let one = F::splat(1.0);
    F::splat(2.0) / (one + two_to_the_product(clamp(x, SATURATION), -4.9 * LOG2_E)) - one
}

#[inline(always)]
fn gaussian<F: Float>(x: F) -> F {
    two_to_the_product((x * x).at_most(SATURATION), -6.25 * LOG2_E)
}

#[inline(always)]
fn sine<F: Float>(x: F) -> F {
    // Minimax for sin(2 pi t) / t, in powers of t squared, on -0.5..0.5.
    const TERMS: [f32; 6] = [-12.271193, 41.205353, -76.58009, 81.59618, -41.341423, 6.2831826];
    let turns = x * F::splat(FRAC_1_PI);
    let turn = turns - turns.round_ties_even();
    turn * (turn * turn).polynomial(TERMS)
}

#[inline(always)]
#[expect(clippy::approx_constant, reason = "a fitted coefficient, near ln 2 by nature")]
fn two_to_the_product<F: Float>(a: F, b: f32) -> F {
    // Minimax for 2^t on -0.5..0.5, exact at 0.
    const TERMS: [f32; 6] = [0.0013264746, 0.00967152, 0.05550734, 0.24022242, 0.693147, 1.0];
    let (whole, fraction) = a.split_product(b);
    fraction.polynomial(TERMS).scaled_by_bits_of(whole)
}

#[inline(always)]
fn clamp<F: Float>(x: F, limit: f32) -> F {
    x.at_most(limit).at_least(-limit)
}
