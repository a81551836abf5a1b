//! The settings of the fleet mode.

use ludoforge_kind::input::{Invalid, within};
use serde::{Deserialize, Serialize};

/// The `[ships.fleet]` table.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Settings {
    /// The most hulls to export.
    pub(crate) size: u32,
    /// The least F that each must have.
    pub(crate) min_fitness: f64,
    /// The most that two of them may overlap.
    pub(crate) max_overlap: f64,
}

impl Default for Settings {
    fn default() -> Self {
        Self { size: 24, min_fitness: 0.7, max_overlap: 0.8 }
    }
}

impl Settings {
    pub(crate) fn check(&self) -> Result<(), Invalid> {
        within("size", self.size, 1..=200)?;
        within("min_fitness", self.min_fitness, 0.0..=1.0)?;
        within("max_overlap", self.max_overlap, 0.05..=1.0)
    }
}
