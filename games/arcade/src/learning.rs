//! The inner evolution: learning to play one game.

use ludoforge_evolve::cross_entropy::CrossEntropy;
use ludoforge_evolve::strategy::EvolutionStrategy;
use ludoforge_kind::Seed;
use ludoforge_kind::input::{Invalid, within};
use serde::{Deserialize, Serialize};

use super::dice::SEATS;
use super::engine::{Engine, Series};
use super::outcome::{Ending, Outcome, mean, rate};
use super::players::symmetric::{CUES, Weights, cues_of};
use super::players::{Controller, Players, Policy, network};
use super::rules::Game;

/// The paper's mutation, and the spread of its first weights.
const NETWORK_DEVIATION: f32 = 0.1;
/// The spread of a symmetric controller's first weights, and the least that it narrows to.
const FIRST_DEVIATION: f32 = 12.0;
const LEAST_DEVIATION: f32 = 2.5;
/// Leaves room for several weights in a sum of bytes.
const LARGEST_WEIGHT: f32 = 60.0;
/// The share of a parent game's weights that a child game's learner starts from.
const INHERITANCE: f32 = 0.6;
/// A search drops a game that no candidate has won by this generation.
const MAX_WINLESS_GENERATIONS: usize = 3;

/// A way to learn a game.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Learner {
    /// The cross-entropy method, on 22 weights that every direction shares.
    #[default]
    Symmetric,
    /// The paper's evolution strategy, on its 60-10-4 network.
    Paper,
}

/// A learner and its budget: `2 * parents * trials * generations` playouts.
///
/// The budget is in the terms of the paper's learner. The symmetric one divides it in its own way.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Training {
    learner: Learner,
    parents: usize,
    trials: usize,
    generations: usize,
}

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
struct Log {
    bests: Option<(f64, f64)>,
    playouts: u64,
    steps: u64,
}

impl Log {
    /// Plays a generation, and returns its outcomes and each candidate's mean fitness.
    fn play(&mut self, engine: &dyn Engine, series: &Series) -> (Vec<Outcome>, Vec<f64>) {
        let outcomes = series.play_on(engine);
        let fitness_of = |trials| mean(trials, |outcome| outcome.fitness(series.game));
        let fitness: Vec<f64> = outcomes.chunks(series.each).map(fitness_of).collect();
        let best = fitness.iter().copied().fold(f64::MIN, f64::max);
        self.bests = Some((self.bests.map_or(best, |(first, _)| first), best));
        self.playouts += outcomes.len() as u64;
        self.steps += outcomes.iter().map(|outcome| u64::from(outcome.steps)).sum::<u64>();
        (outcomes, fitness)
    }

    fn close(self, policy: Policy) -> Learned {
        let (first_best, last_best) = self.bests.expect("there is always a generation");
        let Self { playouts, steps, .. } = self;
        Learned { controller: Controller(policy), first_best, last_best, playouts, steps }
    }
}

/// What every learner is given.
struct Lesson<'a> {
    engine: &'a dyn Engine,
    game: &'a Game,
    seed: Seed,
}

/// What a search knows that makes learning cheaper. Only the symmetric learner takes it up.
#[derive(Clone, Copy, Default)]
pub(super) struct Shortcuts<'a> {
    /// The controller of a similar game.
    pub(super) ancestor: Option<&'a Controller>,
    /// Stop as soon as the game looks hopeless, or mastered.
    pub(super) impatient: bool,
}

impl Training {
    /// The most parents that a learner may have.
    pub const MAX_PARENTS: u32 = 1000;
    /// The most playouts for one candidate in one generation.
    pub const MAX_TRIALS: u32 = 1000;
    /// The most generations.
    pub const MAX_GENERATIONS: u32 = 1_000_000;

    /// Checks a budget. An error's key is the name of an argument.
    pub fn new(
        learner: Learner,
        parents: u32,
        trials: u32,
        generations: u32,
    ) -> Result<Self, Invalid> {
        within("parents", parents, 1..=Self::MAX_PARENTS)?;
        within("trials", trials, 1..=Self::MAX_TRIALS)?;
        within("generations", generations, 1..=Self::MAX_GENERATIONS)?;
        let [parents, trials, generations] = [parents, trials, generations].map(|n| n as usize);
        Ok(Self { learner, parents, trials, generations })
    }

    /// Learns `game` from scratch. The result does not depend on the engine.
    pub fn learn(&self, engine: &dyn Engine, game: &Game, seed: Seed) -> Learned {
        self.learn_with(engine, game, Shortcuts::default(), seed)
    }

    pub(super) fn learn_with(
        &self,
        engine: &dyn Engine,
        game: &Game,
        shortcuts: Shortcuts,
        seed: Seed,
    ) -> Learned {
        let lesson = Lesson { engine, game, seed };
        match self.learner {
            Learner::Paper => self.evolve_network(lesson),
            Learner::Symmetric => self.fit_symmetric(lesson, shortcuts),
        }
    }

    fn evolve_network(&self, Lesson { engine, game, seed }: Lesson) -> Learned {
        let mut rng = seed.rng();
        let mut log = Log::default();
        let mut strategy =
            EvolutionStrategy::new(self.parents, network::WEIGHTS, NETWORK_DEVIATION, &mut rng);
        for generation in 0..self.generations {
            let players = Players::Networks(strategy.ask(&mut rng));
            let series = Series::new(game, players, self.trials, seed.child(generation as u64));
            let (_, fitness) = log.play(engine, &series);
            strategy.tell(&fitness);
        }
        log.close(Policy::Network(strategy.best().to_vec()))
    }

    fn fit_symmetric(
        &self,
        Lesson { engine, game, seed }: Lesson,
        shortcuts: Shortcuts,
    ) -> Learned {
        let mut rng = seed.rng();
        let mut log = Log::default();
        let schedule =
            Schedule::within(2 * (self.parents * self.trials) as u64 * self.generations as u64);
        let start = match shortcuts.ancestor {
            Some(Controller(Policy::Symmetric(weights))) => {
                weights.map(|w| f32::from(w) * INHERITANCE)
            }
            _ => [0.0; CUES],
        };

        let mut search = CrossEntropy::new(start.to_vec(), FIRST_DEVIATION, LEAST_DEVIATION);
        for generation in 1..=schedule.generations {
            let genomes = search.ask(schedule.candidates, &mut rng);
            let candidates: Vec<Weights> =
                genomes.iter().map(|genome| round(genome, game)).collect();
            let players = Players::Symmetric(&candidates);
            let series = Series::new(game, players, schedule.trials, seed.child(generation as u64));
            let (outcomes, _) = log.play(engine, &series.with_shared_deals());
            let merit_of = |trials| mean(trials, |outcome| merit(outcome, game));
            let merits: Vec<f64> = outcomes.chunks(schedule.trials).map(merit_of).collect();
            search.tell(&genomes, &merits, schedule.candidates.div_ceil(5));
            let win_rate = rate(&outcomes, Ending::Won);
            if shortcuts.impatient && schedule.is_settled(generation, win_rate) {
                break;
            }
        }

        log.close(Policy::Symmetric(round(search.mean(), game)))
    }
}

/// How the symmetric learner spends its playouts.
#[derive(Debug)]
struct Schedule {
    generations: usize,
    candidates: usize,
    trials: usize,
}

impl Schedule {
    /// A larger budget buys generations, then candidates, then trials, then generations again.
    fn within(playouts: u64) -> Self {
        let fours = (playouts / SEATS as u64).max(1);
        let candidates = (fours / 80).clamp(32, 64).min(fours) / 16 * 16;
        let candidates = if candidates == 0 { fours } else { candidates };
        let fours_each = (fours / candidates / 40).clamp(2, 64).min(fours / candidates);
        Self {
            generations: (fours / candidates / fours_each) as usize,
            candidates: candidates as usize,
            trials: fours_each as usize * SEATS,
        }
    }

    /// Whether more generations are unlikely to change whether the game is certified.
    fn is_settled(&self, generation: usize, win_rate: f64) -> bool {
        let progress = generation as f64 / self.generations as f64;
        let hopeless =
            generation >= MAX_WINLESS_GENERATIONS && win_rate <= 0.4 * (progress - 0.1).max(0.0);
        hopeless || win_rate >= 0.9
    }
}

/// Like the paper's fitness, but aimed at wins: playing safe for half the score is worth little.
fn merit(outcome: &Outcome, game: &Game) -> f64 {
    let share = f64::from(outcome.score) / f64::from(game.rules.target_score);
    let progress = 0.5 * share / (1.0 + share.abs());
    match outcome.ending {
        Ending::Won => {
            1.0 + 0.2 * (1.0 - f64::from(outcome.steps) / f64::from(game.rules.time_limit))
        }
        Ending::Died => progress - 0.25,
        Ending::OutOfTime => progress,
    }
}

/// Whole weights, with zeros for the colours that the game does not have.
fn round(genome: &[f32], game: &Game) -> Weights {
    let mut weights = std::array::from_fn(|cue| {
        genome[cue].clamp(-LARGEST_WEIGHT, LARGEST_WEIGHT).round_ties_even() as i8
    });
    forget_absent(&mut weights, game);
    weights
}

pub(super) fn forget_absent(weights: &mut Weights, game: &Game) {
    for colour in super::rules::Piece::COLOURS {
        if game.rules.herd(colour).count == 0 {
            weights[cues_of(colour)].fill(0);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_schedule_keeps_within_its_budget_and_uses_most_of_it() {
        for budget in (4..3000).chain([5000, 20_000, 200_000, 123_456_789]) {
            let schedule = Schedule::within(budget);
            let spent = (schedule.generations * schedule.candidates * schedule.trials) as u64;
            assert!(spent <= budget && 2 * spent > budget, "{schedule:?} for {budget}");
        }
    }
}
