//! What happened when somebody played a map.

use std::fmt;

use serde::{Deserialize, Serialize};

/// The most attempts that are kept of one map.
pub(crate) const MAX_ATTEMPTS: u32 = 100;
/// No attempt lasts longer than a day.
const MAX_SECONDS: f64 = 86_400.0;

/// How an attempt ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Outcome {
    /// The player reached the exit.
    Escaped,
    /// The player lost all their health.
    Died,
    /// The player gave up, began again or went away.
    Quit,
}

/// One try at a map, from its start.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Attempt {
    /// How it ended.
    pub outcome: Outcome,
    /// The turns that it took.
    pub turns: u32,
    /// The time that it took. A simulated player has no clock.
    pub seconds: Option<f64>,
}

impl Attempt {
    /// A person's attempt, if `seconds` is a time that one could take.
    pub fn timed(outcome: Outcome, turns: u32, seconds: f64) -> Result<Self, AttemptRefusal> {
        if (0.0..=MAX_SECONDS).contains(&seconds) {
            Ok(Self { outcome, turns, seconds: Some(seconds) })
        } else {
            Err(AttemptRefusal::BadSeconds(seconds))
        }
    }
}

/// Why an attempt was not recorded.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum AttemptRefusal {
    /// A time that is negative, not a number, or over a day.
    BadSeconds(f64),
    /// A map that this player never got.
    NeverServed(u32),
    /// An attempt that is already recorded with other figures.
    RecordedOtherwise(u32),
    /// An attempt whose number leaves a gap.
    Skipped {
        /// The number that comes next.
        next: u32,
    },
    /// The map has as many attempts as we keep.
    Full,
}

impl fmt::Display for AttemptRefusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&match *self {
            Self::BadSeconds(seconds) => {
                format!("a time of {seconds} seconds is out of range; use 0 to {MAX_SECONDS}")
            }
            Self::NeverServed(map) => {
                format!("map {map} was never served to this player; check the number and the name")
            }
            Self::RecordedOtherwise(number) => {
                format!("attempt {number} is already recorded otherwise; use the next number")
            }
            Self::Skipped { next } => format!("this map's next attempt is {next}; use that number"),
            Self::Full => format!("this map has had {MAX_ATTEMPTS} attempts; rate it, and go on"),
        })
    }
}

impl std::error::Error for AttemptRefusal {}
