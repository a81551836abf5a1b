//! Every learner with every search, in the same time.

use std::collections::VecDeque;
use std::sync::Arc;
use std::time::Duration;

use anyhow::{Result, anyhow};
use ludoforge_host::bench::{Effort, Figure, plan, thread_cpu_time};
use ludoforge_kind::engine::{Folder, Plan};

use super::results::{MAIN_JOB, best_of, count, spread};

/// What differs from the main job, for each learner. The others need far more playouts.
const LEARNERS: [(&str, &[&str]); 3] = [
    ("paper", &[PARENTS, TRIALS, GENERATIONS, "arcade.learning.learner=paper"]),
    ("symmetric", &[PARENTS, TRIALS, GENERATIONS, "arcade.learning.learner=symmetric"]),
    ("planner", &[]),
];
const PARENTS: &str = "arcade.learning.parents=5";
const TRIALS: &str = "arcade.learning.trials=5";
const GENERATIONS: &str = "arcade.learning.generations=100";

/// Only the clock ends a search. The paper's climbs follow one another until it does.
const SEARCHES: [(&str, &[&str]); 3] = [
    ("hill-climb", &["arcade.search=hill-climb", "runs=10000", "generations=100", "population=1"]),
    ("random", &["arcade.search=random", ENDLESS]),
    ("map-elites", &[ENDLESS]),
];
const ENDLESS: &str = "generations=1000000";

/// The main job, with one setting changed.
const ABLATIONS: [(&str, &[&str]); 2] = [
    ("planner, map-elites, by skill", &[ENDLESS, "arcade.fitness=skill"]),
    ("planner, map-elites, fixed walls", &[ENDLESS, "arcade.evolve_walls=false"]),
];

pub(super) fn searches(effort: Effort) -> Result<Vec<Figure>> {
    let mut methods = Vec::new();
    for (learner, learning) in LEARNERS {
        for (search, searching) in SEARCHES {
            methods.push((format!("{learner}, {search}"), [learning, searching].concat()));
        }
    }
    methods.extend(ABLATIONS.map(|(name, settings)| (name.to_owned(), settings.to_vec())));

    let budget = Duration::from_millis(effort.pick(10_000, 20));
    let mut figures = Vec::new();
    for (name, settings) in methods {
        let search = |seed| {
            let mut settings: Vec<String> = settings.iter().map(|&it| it.to_owned()).collect();
            settings.push(format!("seed={seed}"));
            best_of(&search_for(budget, &plan(ludoforge_arcade::add_to, MAIN_JOB, &settings)?)?)
        };
        let harvests = (1..=effort.pick(5, 1)).map(search).collect::<Result<Vec<_>>>()?;

        for flag in ["certified", "strategic"] {
            let counts = harvests.iter().map(|best| count(best, flag)).collect();
            figures.extend(spread(&format!("{name}: {flag}"), "games", counts));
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
