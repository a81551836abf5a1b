//! Alternating between growing networks and pruning them, as SharpNEAT does.

use serde::{Deserialize, Serialize};

/// Generations without a new low after which the mean counts as having stopped falling.
const MAX_STALLED_GENERATIONS: u32 = 5;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(super) enum Phase {
    Growing,
    Pruning { lowest_mean: f64, idle: u32 },
}

impl Phase {
    /// The phase after a generation with this mean number of links.
    pub(super) fn next(self, mean: f64, ceiling: f64) -> Self {
        match self {
            Self::Growing if mean <= ceiling => Self::Growing,
            Self::Pruning { lowest_mean, idle } if mean >= lowest_mean => {
                match idle >= MAX_STALLED_GENERATIONS && mean < ceiling {
                    true => Self::Growing,
                    false => Self::Pruning { lowest_mean, idle: idle.saturating_add(1) },
                }
            }
            Self::Growing | Self::Pruning { .. } => Self::Pruning { lowest_mean: mean, idle: 0 },
        }
    }
}
