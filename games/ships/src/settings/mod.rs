//! The `[ships]` table of a job.

pub(super) mod fleet;
pub(super) mod online;

use std::collections::BTreeMap;

use ludoforge_evolve::neat;
use serde::{Deserialize, Serialize};

use super::constraints::Constraints;
use super::encoding::{Encoding, Thresholds};
use super::property::{self, Definition, PAPER_PROPERTIES};

/// The `[ships]` table of a job. `docs/ships.md` describes each setting.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(default)]
pub struct Settings {
    pub(super) mode: Mode,
    pub(super) encoding: Encoding,
    pub(super) guide_width: f64,
    /// The most hulls that a Pareto run exports.
    pub(super) front: u32,
    pub(super) weights: BTreeMap<String, f64>,
    pub(super) properties: BTreeMap<String, Definition>,
    pub(super) constraints: Constraints,
    pub(super) attachments: Thresholds,
    pub(super) fleet: fleet::Settings,
    pub(super) online: online::Settings,
    pub(super) neat: neat::Settings,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum Mode {
    /// NEAT on the weighted sum.
    Weighted,
    /// NSGA-II, with each weighted property as an objective.
    Pareto,
    /// MAP-Elites, for many good hulls that look unlike each other.
    Fleet,
    /// Rounds of showing hulls to players and learning from their choices.
    Online,
}

impl Default for Settings {
    fn default() -> Self {
        let paper = property::built_in().into_iter().take(PAPER_PROPERTIES);
        Self {
            mode: Mode::Weighted,
            encoding: Encoding::Circle,
            guide_width: 0.25,
            front: 12,
            weights: paper.map(|(name, _)| (name.to_owned(), 1.0)).collect(),
            properties: BTreeMap::new(),
            constraints: Constraints::default(),
            attachments: Thresholds::default(),
            fleet: fleet::Settings::default(),
            online: online::Settings::default(),
            neat: neat::Settings::default(),
        }
    }
}
