//! The fleet search against cheaper ways to get many good hulls, each with as many evaluations.

use anyhow::{Context, Error, Result};
use ludoforge_host::bench::{Effort, Figure, mean};
use ludoforge_kind::engine::{Folder, run_bare};
use ludoforge_ships::Hull;

use super::jobs::{FLEET_JOB, adjusted, best_of, unseen_seeds, with_range};

const SIZE: usize = 24;
const MIN_FITNESS: f64 = 0.7;
const MAX_OVERLAP: f64 = 0.8;

const METHODS: [(&str, &[&str]); 4] = [
    ("fleet", &[]),
    ("the paper's encoding", &["ships.encoding=circle"]),
    ("separate runs", &["ships.mode=weighted", "runs=100", "generations=60", "population=50"]),
    ("random networks", &["runs=100", "generations=1", "population=3000"]),
];

pub(super) fn against_rivals(effort: Effort) -> Result<Vec<Figure>> {
    let mut figures = Vec::new();
    for (name, changes) in METHODS {
        let mut fleets = Vec::new();
        for seed in unseen_seeds(effort) {
            let job = adjusted(FLEET_JOB, &[changes, &[&seed]].concat(), effort)?;
            fleets.push(Fleet::of(&run_bare(&job).map_err(Error::msg)?)?);
        }

        let range = |what: &str, value: fn(&Fleet) -> f64| {
            with_range(&format!("{name}: {what}"), &Vec::from_iter(fleets.iter().map(value)), "")
        };
        let [count, fewest, most] = range("hulls", |fleet| fleet.hulls.len() as f64);
        let fewest = if changes.is_empty() { fewest.at_least(SIZE as f64) } else { fewest };
        figures.extend([count, fewest, most]);
        figures.extend(range("mean F", |fleet| mean(fleet.hulls.iter().map(|it| it.1))));
        figures.extend(range("largest overlap", |fleet| fleet.overlap));
    }
    Ok(figures)
}

/// An export's hulls that are fit enough, each with its F, less any that overlaps a better one.
#[derive(Default)]
struct Fleet {
    hulls: Vec<(Hull, f64)>,
    overlap: f64,
}

impl Fleet {
    fn of(folder: &Folder) -> Result<Self> {
        let mut fleet = Self::default();
        for entry in best_of(folder)? {
            let path = entry["files"]["hull"].as_str().context("an entry has no hull")?;
            let hull = Hull::parse(path, str::from_utf8(&folder.files[path])?)?;
            let fitness = entry["fitness"].as_f64().unwrap_or(0.0);
            let overlaps = fleet.hulls.iter().filter_map(|(other, _)| hull.overlap(other));
            let overlap = overlaps.fold(0.0, f64::max);

            if fleet.hulls.len() < SIZE && fitness >= MIN_FITNESS && overlap <= MAX_OVERLAP {
                fleet.hulls.push((hull, fitness));
                fleet.overlap = fleet.overlap.max(overlap);
            }
        }
        Ok(fleet)
    }
}
