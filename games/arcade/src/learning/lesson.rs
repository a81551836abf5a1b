//! What every learner is given, and what it gives back.

use ludoforge_kind::Seed;

use crate::engine::{Engine, Series};
use crate::outcome::{Outcome, mean};
use crate::players::{Controller, Policy};
use crate::rules::Game;

/// A controller, and how the learning went.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Learned {
    /// The result.
    pub controller: Controller,
    /// The best candidate's mean fitness in the first generation.
    pub first_best: f64,
    /// The same in the last generation. Being the best of noisy means, it flatters.
    pub last_best: f64,
    /// The games played.
    pub playouts: u64,
    /// The steps in those games.
    pub steps: u64,
}

#[derive(Default)]
pub(super) struct Log {
    bests: Option<(f64, f64)>,
    playouts: u64,
    steps: u64,
}

impl Log {
    /// Plays a generation, and returns its outcomes and each candidate's mean fitness.
    pub(super) fn play(
        &mut self,
        engine: &dyn Engine,
        series: &Series,
    ) -> (Vec<Outcome>, Vec<f64>) {
        let outcomes = series.play_on(engine);
        let fitness_of = |trials| mean(trials, |outcome| outcome.fitness(series.game));
        let fitness: Vec<f64> = outcomes.chunks(series.each).map(fitness_of).collect();
        let best = fitness.iter().copied().fold(f64::MIN, f64::max);
        self.bests = Some((self.bests.map_or(best, |(first, _)| first), best));
        self.playouts += outcomes.len() as u64;
        self.steps += outcomes.iter().map(|outcome| u64::from(outcome.steps)).sum::<u64>();
        (outcomes, fitness)
    }

    pub(super) fn close(self, policy: Policy) -> Learned {
        let (first_best, last_best) = self.bests.expect("there is always a generation");
        let Self { playouts, steps, .. } = self;
        Learned { controller: Controller(policy), first_best, last_best, playouts, steps }
    }
}

/// What every learner is given.
pub(super) struct Lesson<'a> {
    pub(super) engine: &'a dyn Engine,
    pub(super) game: &'a Game,
    pub(super) seed: Seed,
}

/// What a search knows that makes learning cheaper. The paper's learner ignores it.
#[derive(Clone, Copy, Default)]
pub(crate) struct Shortcuts<'a> {
    /// The controller of a similar game.
    pub(crate) ancestor: Option<&'a Controller>,
    /// Stop as soon as the game looks hopeless, or mastered.
    pub(crate) impatient: bool,
}
