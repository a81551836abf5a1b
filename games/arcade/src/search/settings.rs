//! The `[arcade]` table of a job.

use serde::{Deserialize, Serialize};

use crate::learning::Learner;

/// A way to search the rule space.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum Method {
    /// Keeps the best game of every set of mechanics, and breeds from those.
    #[default]
    MapElites,
    /// Judges and keeps games as `MapElites` does, but draws every one afresh.
    Random,
    /// The paper's screen, fitness and hill-climber.
    HillClimb,
}

/// What MAP-Elites and random search look for. The climbers have the paper's fitness.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum Fitness {
    /// A controller's lead over naive players and chasers.
    #[default]
    Skill,
    /// Its lead over scripts that have read the rules, and rules between things that matter.
    Strategy,
}

#[derive(Serialize, Deserialize)]
#[serde(default)]
pub struct Settings {
    pub(super) search: Method,
    pub(super) fitness: Fitness,
    pub(super) keep: u32,
    pub(super) walls: Option<Vec<String>>,
    pub(super) evolve_walls: bool,
    pub(super) learning: Learning,
}

#[derive(Serialize, Deserialize)]
#[serde(default)]
pub(super) struct Learning {
    pub(super) learner: Learner,
    pub(super) parents: u32,
    pub(super) trials: u32,
    pub(super) generations: u32,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            search: Method::default(),
            fitness: Fitness::default(),
            keep: 1000,
            walls: None,
            evolve_walls: false,
            learning: Learning::default(),
        }
    }
}

impl Default for Learning {
    fn default() -> Self {
        Self { learner: Learner::default(), parents: 5, trials: 5, generations: 100 }
    }
}
