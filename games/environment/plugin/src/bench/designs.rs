//! What screening, inheriting and stopping early are worth, against random designs trained in full.

use std::collections::VecDeque;
use std::sync::Arc;

use anyhow::{Result, anyhow};
use ludoforge_host::bench::{Benchmark, Effort, Figure, median, plan, thread_cpu_time};
use ludoforge_kind::engine::{Plan, RESULTS_FILE};
use serde_json::Value;

/// The example's design, on a map too fine to fill. A design counts once for its cell, so near
/// copies add nothing.
const JOB: &str = "kind = 'environment'
generations = 1000000
population = 8
[environment]
evaluator = 'rust:lander'
replays = 0
descriptors = [
  { name = 'gravity', cells = 6 },
  { name = 'thrust', cells = 6 },
  { name = 'wind', cells = 6 },
  { name = 'pad', cells = 6 },
]
design.gravity.range = [0.2, 3.2]
design.thrust.range = [1.0, 5.0]
design.wind.range = [0.1, 1.0]
design.pad = { range = [0.5, 16.0], log = true }
design.safe_speed = { range = [0.5, 4.0], log = true }
design.fuel = { range = [2, 10], integer = true }
";
const WAYS: [(&str, &str); 7] = [
    ("the default", ""),
    ("random designs, trained in full", "random_share = 1.0\nshortcuts = []"),
    ("random designs, stopped early", "random_share = 1.0\nshortcuts = ['screen', 'stop-early']"),
    ("random designs, with every shortcut", "random_share = 1.0"),
    ("no screening", "shortcuts = ['inherit', 'stop-early']"),
    ("no inheriting", "shortcuts = ['screen', 'stop-early']"),
    ("no early stopping", "shortcuts = ['screen', 'inherit']"),
];

pub(super) fn benchmark() -> Benchmark {
    let about = "certified designs of the lander in equal time, with and without each shortcut";
    Benchmark::new("environment-designs", about, measure)
}

fn measure(effort: Effort) -> Result<Vec<Figure>> {
    let mut counts = Vec::new();
    for (_, settings) in WAYS {
        let count = |seed| {
            let job = format!(
                "seed = {seed}\n{JOB}{settings}{}",
                effort.pick("", "\ntraining_episodes = 100")
            );
            certified_within(
                &plan(ludoforge_environment::add_to, &job, &[])?,
                effort.pick(3.0, 0.0),
            )
        };
        counts.push(median((1..=effort.pick(5, 1)).map(count).collect::<Result<Vec<_>>>()?));
    }

    let ratio = counts[0] / counts[1].max(1.0);
    let each = WAYS.iter().zip(counts).map(|((name, _), count)| Figure::new(*name, count, "cells"));
    let ratio = Figure::new("the default, against random designs in full", ratio, "times");
    Ok(each.chain([ratio.at_least(3.0)]).collect())
}

/// Searches on this thread for so many CPU-seconds, and counts the designs that are then certified.
fn certified_within(plan: &Arc<dyn Plan>, seconds: f64) -> Result<f64> {
    let began = thread_cpu_time();
    let mut run = Arc::clone(plan).start(0);
    let mut rounds = VecDeque::from(run.ask());
    while let Some(round) = rounds.pop_front() {
        let tasks = (0..).zip(&round.tasks);
        let scores =
            Vec::from_iter(tasks.map(|(at, it)| plan.evaluate(it, round.seed.child(at), None)));
        run.tell(&mut scores.iter().map(|score| score.as_deref().map_err(String::as_str)));

        if (thread_cpu_time() - began).as_secs_f64() >= seconds {
            run.stop();
        }
        rounds.extend(run.ask());
    }

    let folder = plan.export(&[Some(run.save())], Vec::new(), &[]).map_err(|why| anyhow!(why))?;
    let results: Value = serde_json::from_slice(&folder.files[RESULTS_FILE])?;
    let best = results["best"].as_array().into_iter().flatten();
    Ok(best.filter(|entry| entry["certified"] == true).count() as f64)
}
