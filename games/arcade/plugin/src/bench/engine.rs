//! The tuned engine's paths against the straightforward engine.

use anyhow::{Result, ensure};
use ludoforge_arcade::{Engine, Game, Learner, Reference, Training, Tuned};
use ludoforge_evolve::simd::{Level, Simd};
use ludoforge_kind::Seed;

use super::paper_games::PAPER_GAMES;
use ludoforge_host::bench::{Effort, Figure, thread_cpu_time};

const TARGET: f64 = 32.0;

pub(super) fn engine(effort: Effort) -> Result<Vec<Figure>> {
    let for_the_example = Training::new(Learner::Paper, 50, 20, effort.pick(10, 1))?;
    let in_the_search = Training::new(Learner::Paper, 5, 5, effort.pick(100, 10))?;
    let mut figures =
        compare("50+50, 20 trials", &for_the_example, effort.pick(10, 1), Some(TARGET))?;
    figures.extend(compare("5+5, 5 trials", &in_the_search, effort.pick(20, 1), None)?);
    Ok(figures)
}

/// The engines take turns at the same work, so that changes in the machine's speed fall on all.
fn compare(
    name: &str,
    training: &Training,
    rounds: u64,
    target: Option<f64>,
) -> Result<Vec<Figure>> {
    let game = Game::parse(PAPER_GAMES[0].0, PAPER_GAMES[0].1)?;
    let paths: Vec<Simd> = Simd::available().collect();
    let (mut steps, mut baseline, mut seconds) = (0.0, 0.0, vec![0.0; paths.len()]);
    for round in 0..rounds {
        let learn = |engine: &dyn Engine, total: &mut f64| {
            let began = thread_cpu_time();
            let learned = training.learn(engine, &game, Seed(round));
            *total += (thread_cpu_time() - began).as_secs_f64();
            learned
        };
        let expected = learn(&Reference, &mut baseline);
        steps += expected.steps as f64;
        for (&simd, total) in paths.iter().zip(&mut seconds) {
            let agrees = learn(&Tuned(simd), total) == expected;
            ensure!(agrees, "the {} path disagrees with the straightforward engine", simd.name());
        }
    }
    let speed = |engine, seconds| {
        Figure::new(format!("{name}: {engine}"), steps / seconds, "steps a CPU-second")
    };
    let mut figures = vec![speed("straightforward", baseline)];
    for (simd, seconds) in paths.into_iter().zip(seconds) {
        let gain = Figure::new(
            format!("{name}: {} over straightforward", simd.name()),
            baseline / seconds,
            "times",
        );
        let gain = match target.filter(|_| simd.level() >= Level::Avx2) {
            Some(target) => gain.at_least(target),
            None => gain,
        };
        figures.extend([speed(simd.name(), seconds), gain]);
    }
    Ok(figures)
}
