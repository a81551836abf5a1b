//! The main job, and reading back what a job found.

use anyhow::{Context, Result};
use ludoforge_arcade::{Arcade, Controller, Game};
use ludoforge_host::bench::{Figure, median};
use ludoforge_kind::engine::{Folder, RESULTS_FILE};
use ludoforge_kind::{Kind, Seed};
use serde_json::Value;

/// The same as `examples/arcade.toml`.
pub(super) const MAIN_JOB: &str = Arcade::TEMPLATE;
/// Far from the seeds of the learners, and of any certificate.
pub(super) const FRESH_DEALS: Seed = Seed(u64::MAX);

/// The entries of `best`, in order.
pub(super) fn best_of(folder: &Folder) -> Result<Vec<Value>> {
    let mut results: Value = serde_json::from_slice(&folder.files[RESULTS_FILE])?;
    Ok(serde_json::from_value(results["best"].take())?)
}

/// An entry's game and controller, from their files.
pub(super) fn read_back(folder: &Folder, entry: &Value) -> Result<(Game, Controller)> {
    let file = |role: &str| {
        let bytes = entry["files"][role].as_str().and_then(|path| folder.files.get(path));
        bytes.map(|bytes| String::from_utf8_lossy(bytes)).context("a game has no file")
    };
    let game = Game::parse("a game", &file("rules")?)?;
    let controller = Controller::parse("a controller", &file("controller")?)?;
    Ok((game, controller))
}

/// The entries in which `flag` is true.
pub(super) fn count(best: &[Value], flag: &str) -> f64 {
    best.iter().filter(|entry| entry[flag] == true).count() as f64
}

/// The median, the least and the most of what some seeds gave.
pub(super) fn spread(name: &str, unit: &'static str, values: Vec<f64>) -> [Figure; 3] {
    let least = values.iter().copied().fold(f64::MAX, f64::min);
    let most = values.iter().copied().fold(f64::MIN, f64::max);
    [("median", median(values)), ("least", least), ("most", most)]
        .map(|(what, value)| Figure::new(format!("{name}, {what}"), value, unit))
}
