//! The settings that every kind shares.

use serde::{Deserialize, Serialize};

pub(crate) const MAX_POPULATION: u32 = 1_000_000;
/// The largest `width`.
pub const MAX_WIDTH: u32 = 10_000_000;
/// Genomes held at once, over all of a job's runs.
pub(crate) const MAX_GENOMES: u32 = 10_000_000;

/// How much searching a job does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Size {
    /// Independent searches, side by side.
    pub runs: u32,
    /// Generations in each run.
    pub generations: u32,
    /// Genomes in each generation.
    pub population: u32,
}

/// A job's shared settings, with every default filled in.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Job {
    /// The name of its kind.
    pub kind: String,
    /// The root of every random choice.
    pub seed: u64,
    /// Independent searches, side by side.
    pub runs: u32,
    /// Generations in each run.
    pub generations: u32,
    /// Genomes in each generation.
    pub population: u32,
    /// Tasks to keep out at once, over all the runs. Without it, the kind decides.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub width: Option<u32>,
    /// Seconds after which one evaluation counts as hung.
    pub evaluation_timeout: f64,
    /// Reasons to end before the last generation.
    #[serde(skip_serializing_if = "Stop::is_never")]
    pub stop: Stop,
}

impl Job {
    /// The largest `population` that any kind may have with this job's `runs`.
    pub fn max_population(&self) -> u32 {
        MAX_POPULATION.min(MAX_GENOMES / self.runs.max(1))
    }
}

/// Reasons to end a job early. It still finishes the generations that are out, and its checks.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Stop {
    /// Seconds of running. This is the one setting that makes a result depend on the machines.
    pub seconds: Option<f64>,
    /// Evaluations, shared equally among the runs.
    pub evaluations: Option<u64>,
    /// A fitness at which a run is good enough.
    pub fitness: Option<f64>,
}

impl Stop {
    fn is_never(&self) -> bool {
        *self == Self::default()
    }
}
