//! A game that has been judged, as a worker sends it back and a run keeps it.

use ludoforge_kind::Seed;
use serde::{Deserialize, Serialize};

use super::walls::Walls;
use crate::certificate::Certificate;
use crate::players::Controller;
use crate::rules::Rules;

/// A rule set that has been judged.
#[derive(Clone, Serialize, Deserialize)]
pub struct Found {
    pub(super) rules: Rules,
    /// None if a screen turned the game away.
    pub(super) controller: Option<Controller>,
    pub(super) fitness: f64,
    pub(super) certificate_seed: Seed,
    pub(super) certificate: Option<Box<Certificate>>,
    /// Its number in the run's family, if the run has kept it.
    #[serde(default)]
    pub(super) member: Option<u32>,
    /// None for the job's own walls.
    #[serde(default)]
    pub(super) walls: Option<Walls>,
}
