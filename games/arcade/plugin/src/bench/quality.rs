//! How well the learners learn, and how many good games the searches find.

use std::collections::VecDeque;
use std::sync::Arc;
use std::time::Duration;

use anyhow::{Context, Result, anyhow};
use ludoforge_arcade::{Certificate, Controller, Game, Learner, Training, Tuned};
use ludoforge_kind::Seed;
use ludoforge_kind::engine::{Folder, Plan, RESULTS_FILE, run_bare};
use serde_json::Value;

use super::paper_games::PAPER_GAMES;
use ludoforge_host::bench::{Effort, Figure, median, plan, thread_cpu_time};

const OURS: &str = "kind = 'arcade'";
const PAPERS: &str = "kind = 'arcade'\narcade.learning.learner = 'paper'";
/// Far from the seeds of the learners, and of any certificate.
const FRESH_DEALS: Seed = Seed(u64::MAX);

/// Medians over ten seeds, for each of the paper's games.
pub(super) fn learning(effort: Effort) -> Result<Vec<Figure>> {
    let (engine, mut figures) = (Tuned::default(), Vec::new());
    for (name, text) in PAPER_GAMES {
        let game = Game::parse(name, text)?;
        for (who, learner, parents, trials) in [
            ("paper, 200,000 playouts", Learner::Paper, 50, 20),
            ("symmetric, 200,000 playouts", Learner::Symmetric, 50, 20),
            ("symmetric, 5,000 playouts", Learner::Symmetric, 5, 5),
        ] {
            let training = Training::new(learner, parents, trials, effort.pick(100, 1))?;
            let measure = |seed| {
                let learned = training.learn(&engine, &game, Seed(seed));
                let games = effort.pick(Certificate::GAMES, 64);
                let certificate =
                    Certificate::new(&engine, &game, Some(&learned.controller), games, FRESH_DEALS);
                let win_rate = certificate.controller().map_or(0.0, |record| record.win_rate);
                [learned.first_best, learned.last_best, win_rate]
            };
            let runs: Vec<_> = (1..=effort.pick(10, 1)).map(measure).collect();
            for (column, what) in ["first best", "last best", "win rate"].into_iter().enumerate() {
                let value = median(runs.iter().map(|run| run[column]).collect());
                figures.push(Figure::new(format!("{name}: {who}: {what}"), value, ""));
            }
        }
    }
    Ok(figures)
}

/// What the main job finds, and how much of it holds on other deals.
pub(super) fn harvest(effort: Effort) -> Result<Vec<Figure>> {
    let plan = plan(
        ludoforge_arcade::add_to,
        OURS,
        effort.pick(&[], &["generations=1".into(), "arcade.keep=2".into()]),
    )?;
    let began = thread_cpu_time();
    let folder = run_bare(&plan).map_err(|reason| anyhow!(reason))?;
    let seconds = (thread_cpu_time() - began).as_secs_f64();
    let certified = entries(&folder, "certified")?;
    let mut holding = 0_u32;
    for entry in &certified {
        let file = |role: &str| {
            let bytes = entry["files"][role].as_str().and_then(|path| folder.files.get(path));
            bytes.map(|bytes| String::from_utf8_lossy(bytes)).context("a game has no file")
        };
        let game = Game::parse("a game", &file("rules")?)?;
        let controller = Controller::parse("a controller", &file("controller")?)?;
        let again = Certificate::new(
            &Tuned::default(),
            &game,
            Some(&controller),
            Certificate::GAMES,
            FRESH_DEALS,
        );
        holding += u32::from(again.verdict().is_some_and(|verdict| verdict.certified));
    }
    let share = 100.0 * f64::from(holding) / certified.len().max(1) as f64;
    Ok(vec![
        Figure::new("certified, with distinct mechanics", certified.len() as f64, "games")
            .at_least(500.0),
        Figure::new("deep", entries(&folder, "deep")?.len() as f64, "games").at_least(30.0),
        Figure::new("certified again on other deals", share, "%").at_least(90.0),
        Figure::new("the whole job", seconds, "CPU-seconds"),
    ])
}

/// The three searches on the tuned engine, with the same time each.
pub(super) fn searches(effort: Effort) -> Result<Vec<Figure>> {
    let (budget, mut figures) = (Duration::from_millis(effort.pick(10_000, 20)), Vec::new());
    for (name, job, method) in [
        ("the paper's method", PAPERS, "hill-climb"),
        ("random search", OURS, "random"),
        ("MAP-Elites", OURS, "map-elites"),
    ] {
        // Only the clock ends a search. The paper's climbs follow one another until it does.
        let endless = if job == PAPERS { "runs=10000" } else { "generations=1000000" };
        let search = |seed| {
            let settings =
                [format!("seed={seed}"), format!("arcade.search={method}"), endless.into()];
            search_for(budget, &plan(ludoforge_arcade::add_to, job, &settings)?)
        };
        let folders = (1..=effort.pick(10, 1)).map(search).collect::<Result<Vec<_>>>()?;
        for flag in ["certified", "deep"] {
            let count = |folder| Ok(entries(folder, flag)?.len() as f64);
            let counts = folders.iter().map(count).collect::<Result<Vec<_>>>()?;
            let extreme = |pick| counts.iter().copied().reduce(pick).unwrap_or_default();
            let (fewest, most) = (extreme(f64::min as fn(f64, f64) -> f64), extreme(f64::max));
            for (what, value) in [("median", median(counts)), ("fewest", fewest), ("most", most)] {
                figures.push(Figure::new(format!("{name}: {flag}, {what}"), value, "games"));
            }
        }
    }
    Ok(figures)
}

/// Runs a job's runs in turn until `budget` is spent. Certificates are not counted against it.
fn search_for(budget: Duration, plan: &Arc<dyn Plan>) -> Result<Folder> {
    let (mut spent, mut runs) = (Duration::ZERO, Vec::new());
    while spent < budget && runs.len() < plan.job().runs as usize {
        let mut run = Arc::clone(plan).start(runs.len() as u32);
        let mut rounds = VecDeque::from(run.ask());
        let mut last_generation = plan.job().generations;
        while let Some(round) = rounds.pop_front() {
            let (began, searching) = (thread_cpu_time(), round.number <= last_generation);
            let so_far = || if searching { spent + (thread_cpu_time() - began) } else { spent };
            let evaluate =
                |(index, task): (u64, &bytes::Bytes)| match searching && so_far() >= budget {
                    true => Err("out of time".to_owned()),
                    false => plan.evaluate(task, round.seed.child(index), None),
                };
            let scores: Vec<_> = (0..).zip(&round.tasks).map(evaluate).collect();
            run.tell(&mut scores.iter().map(|score| score.as_deref().map_err(String::as_str)));
            if searching && so_far() >= budget {
                run.stop();
                last_generation = rounds.back().unwrap_or(&round).number;
            }
            rounds.extend(run.ask());
            spent = so_far();
        }
        runs.push(Some(run.save()));
    }
    plan.export(&runs, Vec::new(), &[]).map_err(|reason| anyhow!(reason))
}

/// The entries of `best` in which `flag` is true.
fn entries(folder: &Folder, flag: &str) -> Result<Vec<Value>> {
    let results: Value = serde_json::from_slice(&folder.files[RESULTS_FILE])?;
    let best = results["best"].as_array().into_iter().flatten();
    Ok(best.filter(|entry| entry[flag] == true).cloned().collect())
}
