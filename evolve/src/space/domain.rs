//! The values that one gene may take.

use rand::RngExt;

use crate::math::{exp, ln};
use crate::random::{Rng, normal};

/// The values that one gene may take. A gene is held as an `f64`, whatever its domain.
///
/// Each has a position from 0 to 1, along which the searches move.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Domain {
    /// Any number in a range.
    Real(Range),
    /// A whole number in a range, whose ends are whole.
    Integer(Range),
    /// The index of one of this many choices, which have no order.
    Choice(u32),
}

/// The numbers from `low` to `high`, both included.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Range {
    /// The lowest value.
    pub low: f64,
    /// The highest value.
    pub high: f64,
    /// Whether equal ratios are equal distances. Then `low` must be above 0.
    pub is_logarithmic: bool,
}

impl Range {
    /// A range in which equal differences are equal distances.
    pub fn linear([low, high]: [f64; 2]) -> Self {
        Self { low, high, is_logarithmic: false }
    }

    #[inline(always)]
    fn value_at(self, position: f64) -> f64 {
        match self.is_logarithmic {
            true => exp(ln(self.low) + position * (ln(self.high) - ln(self.low))),
            false => self.low + position * (self.high - self.low),
        }
    }

    fn position_of(self, value: f64) -> f64 {
        match self.is_logarithmic {
            _ if self.low == self.high => 0.5,
            true => (ln(value) - ln(self.low)) / (ln(self.high) - ln(self.low)),
            false => (value - self.low) / (self.high - self.low),
        }
    }

    /// All that rounds to a whole number of this range, so that its ends get a full share.
    fn widened(self) -> Self {
        Self { low: self.low - 0.5, high: self.high + 0.5, ..self }
    }
}

impl Domain {
    /// The value at a position from 0 to 1.
    #[inline(always)]
    pub fn value_at(self, position: f64) -> f64 {
        match self {
            Self::Real(range) => range.value_at(position).clamp(range.low, range.high),
            Self::Integer(range) => {
                // Adding 0 turns -0 into 0, so that equal genes have equal bits.
                range.widened().value_at(position).round().clamp(range.low, range.high) + 0.0
            }
            Self::Choice(count) => (position * f64::from(count)).floor().min(f64::from(count - 1)),
        }
    }

    /// Where a value lies, from 0 to 1.
    pub fn position_of(self, value: f64) -> f64 {
        match self {
            Self::Real(range) => range.position_of(value),
            Self::Integer(range) => range.widened().position_of(value),
            Self::Choice(count) => (value + 0.5) / f64::from(count),
        }
    }

    /// How many values it has, unless it is real.
    pub fn count(self) -> Option<f64> {
        match self {
            Self::Real(_) => None,
            Self::Integer(range) => Some(range.high - range.low + 1.0),
            Self::Choice(count) => Some(count.into()),
        }
    }

    pub(crate) fn random(self, rng: &mut Rng) -> f64 {
        self.value_at(rng.random())
    }

    /// Another value, if it has one. A number moves by up to about `step` of its range.
    pub(crate) fn change(self, value: f64, step: f64, rng: &mut Rng) -> f64 {
        match self {
            Self::Choice(1) => value,
            Self::Choice(count) => f64::from((value as u32 + rng.random_range(1..count)) % count),
            Self::Real(_) => self.nudge(value, step, 1e-3, rng),
            Self::Integer(range) => {
                let smallest = 1.0 / (range.high - range.low + 1.0);
                let moved = self.nudge(value, step, (smallest / step).min(1.0), rng);
                let goes_up = value == range.low || (value < range.high && rng.random());
                let neighbour = if goes_up { value + 1.0 } else { value - 1.0 };
                if moved == value { neighbour.clamp(range.low, range.high) } else { moved }
            }
        }
    }

    /// The size is drawn evenly on a log scale, so that some children explore while others refine.
    fn nudge(self, value: f64, step: f64, least_share: f64, rng: &mut Rng) -> f64 {
        let size = step * exp(rng.random::<f64>() * ln(least_share));
        self.value_at((self.position_of(value) + size * normal(rng)).clamp(0.0, 1.0))
    }
}
