//! The settings of the online mode.

use ludoforge_kind::input::{Invalid, within};
use serde::{Deserialize, Serialize};

/// The `[ships.online]` table.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Settings {
    /// The most hulls that a round shows.
    pub(crate) shown: u32,
    /// How unlike each other they must be: 1 minus intersection over union, at equal size.
    pub(crate) min_difference: f64,
    /// How many properties a round evolves towards.
    pub(crate) focus: u32,
    pub(crate) rule: Rule,
    pub(crate) learning_rate: f64,
    pub(crate) max_steps: u32,
}

/// How a choice changes the weights, and picks the properties that the next round evolves towards.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Rule {
    /// The paper's equations 5 and 6.
    Paper,
    /// By how far the chosen hull leads the others on each property.
    Advantage,
    /// By a model of all the player's choices, which also picks the hulls to ask about.
    Preference,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            shown: 8,
            min_difference: 0.2,
            focus: 2,
            rule: Rule::Paper,
            learning_rate: 0.01,
            max_steps: 50,
        }
    }
}

impl Settings {
    pub(crate) fn check(&self) -> Result<(), Invalid> {
        within("shown", self.shown, 2..=36)?;
        within("min_difference", self.min_difference, 0.01..=0.8)?;
        within("focus", self.focus, 1..=100)?;
        within("learning_rate", self.learning_rate, 1e-6..=1.0)?;
        within("max_steps", self.max_steps, 1..=100_000)
    }
}
