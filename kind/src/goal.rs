//! Which way is better.

use serde::{Deserialize, Serialize};

/// Whether a job wants its fitness high or low.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Goal {
    /// Higher is better.
    #[default]
    #[serde(alias = "maximize")]
    Maximise,
    /// Lower is better.
    #[serde(alias = "minimize")]
    Minimise,
}

impl Goal {
    /// Turns a fitness into a number of which higher is better, or back.
    pub fn signed(self, value: f64) -> f64 {
        match self {
            Self::Maximise => value,
            // Unlike a minus sign, this makes no -0.
            Self::Minimise => 0.0 - value,
        }
    }

    /// The better of two fitnesses.
    pub fn better(self, a: f64, b: f64) -> f64 {
        self.signed(self.signed(a).max(self.signed(b)))
    }

    pub(crate) fn is_usual(&self) -> bool {
        *self == Self::default()
    }
}
