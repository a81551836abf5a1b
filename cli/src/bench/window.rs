//! What a wide job pays, in evaluations, for breeding ahead of its scores.

use anyhow::{Result, anyhow};
use ludoforge_host::bench::{Benchmark, Effort, Figure, median};
use ludoforge_kind::engine::{HISTORY_FILE, read_history, run_bare_with};
use ludoforge_kind::input::Document;
use ludoforge_kind::{Catalog, Evaluator, Row};
use serde_json::{Map, Value, json};

use crate::program::Program;

/// A 20 by 20 map of eight numbers, with every other setting left to its default.
pub(super) const MAP: &str = "kind = 'custom'\n[custom]\n\
    descriptors = [{ name = 'x', bounds = [-1, 1] }, { name = 'y', bounds = [-1, 1] }]";
const LEVELS: &str = "kind = 'custom'\n[custom]\ngenome = 'integers'\nlength = 64\n\
    descriptors = [{ name = 'x', bounds = [0, 1], cells = 16 }, { name = 'y', bounds = [0, 1], cells = 16 }]";
const ONE_OPTIMUM: &str =
    "kind = 'custom'\n[custom]\nlength = 10\nbounds = [-2, 2]\ngoal = 'maximise'";

/// The place of `total_fitness` among a map's own columns.
const TOTAL_FITNESS: usize = 2;

struct Problem {
    name: &'static str,
    job: &'static str,
    score: fn(&Value) -> Value,
    /// The measure of a generation, and the value to reach.
    quality: fn(&Row) -> Option<f64>,
    target: f64,
    /// Each with a budget that is ample for it.
    settings: &'static [(&'static str, u64)],
}

const PROBLEMS: [Problem; 3] = [
    Problem {
        name: "a map of numbers",
        job: MAP,
        score: score_on_the_map,
        quality: |row| row.summary.extra.get(TOTAL_FITNESS).copied(),
        target: 290.0,
        settings: &[("width = 1", 15_000), ("", 15_000), ("width = 24000", 200_000)],
    },
    Problem {
        name: "a map of levels",
        job: LEVELS,
        score: score_level,
        quality: |row| row.summary.extra.get(TOTAL_FITNESS).copied(),
        target: 120.0,
        settings: &[("width = 1", 20_000), ("", 20_000)],
    },
    Problem {
        name: "one optimum",
        job: ONE_OPTIMUM,
        score: score_rosenbrock,
        quality: |row| row.summary.best,
        target: -1e-3,
        settings: &[("", 12_000), ("width = 160", 80_000), ("population = 160", 40_000)],
    },
];

pub(super) fn benchmark(program: &Program) -> Benchmark {
    let catalog = program.catalog.clone();
    Benchmark::new("window", "evaluations to a given quality, by a job's width", move |effort| {
        let mut figures = Vec::new();
        for problem in &PROBLEMS {
            for &(setting, budget) in &problem.settings[..effort.pick(problem.settings.len(), 1)] {
                figures.extend(measure(&catalog, problem, setting, budget, effort)?);
            }
        }
        Ok(figures)
    })
}

/// A seed that never gets there counts as its whole budget.
fn measure(
    catalog: &Catalog,
    problem: &Problem,
    setting: &str,
    budget: u64,
    effort: Effort,
) -> Result<[Figure; 3]> {
    let budget = effort.pick(budget, 100);
    let mut needed = Vec::new();
    for seed in effort.pick(101..=105, 1..=1) {
        let size = format!("seed = {seed}\ngenerations = 1000000\nstop.evaluations = {budget}");
        let plan = catalog
            .plan(&Document::parse("job", &format!("{setting}\n{size}\n{}", problem.job))?)?;
        let mut evaluator = InProcess(problem.score);
        let folder =
            run_bare_with(&plan, |task, seed| plan.evaluate(task, seed, Some(&mut evaluator)));

        let folder = folder.map_err(|reason| anyhow!(reason))?;
        let history =
            read_history(HISTORY_FILE, &String::from_utf8_lossy(&folder.files[HISTORY_FILE]))?;
        let reached =
            history.rows.iter().find(|row| (problem.quality)(row) >= Some(problem.target));
        needed.push(reached.map_or(budget, |row| row.evaluations) as f64);
    }

    let setting = if setting.is_empty() { "no setting" } else { setting };
    let figure = |what, value| {
        Figure::new(format!("{}, {setting}: {what}", problem.name), value, "evaluations")
    };
    Ok([
        figure("least", needed.iter().copied().fold(f64::MAX, f64::min)),
        figure("median", median(needed.clone())),
        figure("most", needed.into_iter().fold(0.0, f64::max)),
    ])
}

struct InProcess(fn(&Value) -> Value);

impl Evaluator for InProcess {
    fn ask(&mut self, request: &str) -> Result<Map<String, Value>, String> {
        let request: Value = serde_json::from_str(request).map_err(|error| error.to_string())?;
        serde_json::from_value(self.0(&request["genome"])).map_err(|error| error.to_string())
    }
}

fn numbers(genome: &Value) -> Vec<f64> {
    genome.as_array().into_iter().flatten().filter_map(Value::as_f64).collect()
}

fn means_of_halves(genes: &[f64]) -> [f64; 2] {
    let (first, second) = genes.split_at(genes.len() / 2);
    [first, second].map(|half| half.iter().sum::<f64>() / half.len() as f64)
}

/// From 0 to 1, and highest away from the middle. The map's edges take several steps to reach.
pub(super) fn score_on_the_map(genome: &Value) -> Value {
    let genes = numbers(genome);
    let distance: f64 = genes.iter().map(|gene| (gene - 0.4) * (gene - 0.4)).sum();
    json!({"fitness": 1.0 - distance / (1.96 * genes.len() as f64), "descriptors": means_of_halves(&genes)})
}

/// The share of tiles that match a pattern.
fn score_level(genome: &Value) -> Value {
    let tiles = numbers(genome);
    let matching = (0..).zip(&tiles).filter(|&(at, &tile)| f64::from(at % 3 == 0) == tile).count();
    json!({"fitness": matching as f64 / tiles.len() as f64, "descriptors": means_of_halves(&tiles)})
}

fn score_rosenbrock(genome: &Value) -> Value {
    let term = |pair: &[f64]| {
        let valley = pair[1] - pair[0] * pair[0];
        100.0 * valley * valley + (1.0 - pair[0]) * (1.0 - pair[0])
    };
    json!({"fitness": -numbers(genome).windows(2).map(term).sum::<f64>()})
}
