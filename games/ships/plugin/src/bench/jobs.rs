//! The example jobs, and how a benchmark runs and reads them.

use std::sync::Arc;

use anyhow::{Context, Result};
use ludoforge_host::bench::{Effort, Figure, mean, plan};
use ludoforge_kind::engine::{Folder, Plan};
use serde_json::Value;

// Links to the examples, since a published crate holds only what is inside its folder.
pub(super) const BEST_JOB: &str = include_str!("../jobs/ships.toml");
pub(super) const FLEET_JOB: &str = include_str!("../jobs/ships-fleet.toml");
pub(super) const PAPER_JOB: &str = include_str!("../jobs/ships-paper.toml");
pub(super) const ONLINE_JOB: &str = include_str!("../jobs/ships-online.toml");

/// Changes that give a job each of some seeds, on which nothing was tuned.
pub(super) fn unseen_seeds(effort: Effort) -> impl Iterator<Item = String> {
    (101..=effort.pick(105, 101)).map(|seed| format!("seed={seed}"))
}

/// A job with some settings changed, and cut short for a quick check.
pub(super) fn adjusted(job: &str, changes: &[&str], effort: Effort) -> Result<Arc<dyn Plan>> {
    let shorter = effort.pick(&[][..], &["runs=2", "generations=20", "population=40"]);
    let changes: Vec<String> = changes.iter().chain(shorter).map(ToString::to_string).collect();
    plan(ludoforge_ships::add_to, job, &changes)
}

pub(super) fn best_of(folder: &Folder) -> Result<Vec<Value>> {
    let results: Value = serde_json::from_slice(&folder.files["results.json"])?;
    results["best"].as_array().cloned().context("results.json has no `best`")
}

/// The mean of a value over some seeds, and its least and greatest.
pub(super) fn with_range(name: &str, values: &[f64], unit: &'static str) -> [Figure; 3] {
    let values = || values.iter().copied();
    [
        Figure::new(name, mean(values()), unit),
        Figure::new(format!("{name}, least"), values().fold(f64::MAX, f64::min), unit),
        Figure::new(format!("{name}, greatest"), values().fold(f64::MIN, f64::max), unit),
    ]
}
