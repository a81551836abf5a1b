//! The experiments behind the published figures. This is not a supported interface.

use ludoforge_kind::engine::{Folder, RESULTS_FILE, run_bare};
use ludoforge_kind::input::Document;
use ludoforge_kind::{Catalog, Kind, Seed};
use serde_json::Value;

use crate::reach::{Question, Reach};
use crate::search::{Design, Settings};
use crate::{DEFAULT_BUDGET, Level, Metroidvania};

pub const JOB: &str = Metroidvania::TEMPLATE;
pub const PAPER_JOB: &str = include_str!("jobs/metroidvania-paper.toml");
pub const LARGE_JOB: &str = include_str!("jobs/metroidvania-large.toml");

/// Runs a job on this thread, with `changes` as `--set` takes them.
pub fn run(job: &str, changes: &[&str]) -> Result<Folder, String> {
    let plan = Document::parse("the job", job).and_then(|mut document| {
        changes.iter().try_for_each(|change| document.set(change))?;
        crate::add_to(Catalog::default()).plan(&document)
    });
    run_bare(&plan.map_err(|error| error.to_string())?)
}

/// The `best` list of a folder's results.
pub fn best(folder: &Folder) -> Vec<Value> {
    let results = serde_json::from_slice::<Value>(&folder.files[RESULTS_FILE]);
    results.ok().and_then(|results| results["best"].as_array().cloned()).unwrap_or_default()
}

/// Whether an entry of `best` is proved, needs two power-ups and has nowhere to get stuck.
pub fn is_sound(entry: &Value) -> bool {
    entry["solvable"] == true
        && entry["required_powerups"].as_u64() >= Some(2)
        && entry["stuck_cells"] == 0
}

/// Games of the usual settings, as the random search draws them.
pub fn random_games(seed: Seed) -> impl Iterator<Item = Level> {
    let settings = Settings::default();
    let mut rng = seed.rng();
    std::iter::repeat_with(move || Design::random(&settings, &mut rng).level(&settings))
}

/// Whether the estimate reaches the exit, and whether the real physics does, if that is known.
pub fn opinions(level: &Level) -> (bool, Option<bool>) {
    let question = Question { stop_at_exit: true, ..Question::everything(level) };
    let exact = Reach::exact(level, question, &mut { DEFAULT_BUDGET });
    (Reach::estimate(level).win.is_some(), exact.can_win())
}
