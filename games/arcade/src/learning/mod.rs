//! The inner evolution: learning to play one game.

mod lesson;
mod planner;
mod symmetric;

use ludoforge_evolve::strategy::EvolutionStrategy;
use ludoforge_kind::Seed;
use ludoforge_kind::input::{Invalid, within};
use serde::{Deserialize, Serialize};

pub use self::lesson::Learned;
pub(crate) use self::lesson::Shortcuts;
use self::lesson::{Lesson, Log};
use super::engine::{Engine, Series};
use super::players::{Controller, Players, Policy, network};
use super::rules::Game;

/// The paper's mutation, and the spread of its first weights.
const NETWORK_DEVIATION: f32 = 0.1;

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
    /// Races between planners, which differ in what they think each thing is worth.
    Planner,
}

/// A learner and its budget: `2 * parents * trials * generations` playouts.
///
/// The budget is in the terms of the paper's learner. The others divide it in their own ways.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Training {
    learner: Learner,
    parents: usize,
    trials: usize,
    generations: usize,
}

impl Controller {
    /// The learner that makes controllers of its sort.
    pub fn learner(&self) -> Learner {
        match self.0 {
            Policy::Network(_) => Learner::Paper,
            Policy::Symmetric(_) => Learner::Symmetric,
            Policy::Planner(_) => Learner::Planner,
        }
    }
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

    /// The memory that a board takes once this learner's controller has played on it.
    pub(super) fn board_bytes(&self) -> u64 {
        match self.learner {
            Learner::Symmetric => 140_000,
            Learner::Paper | Learner::Planner => 25_000,
        }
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
        let playouts = 2 * (self.parents * self.trials) as u64 * self.generations as u64;
        match self.learner {
            Learner::Paper => self.evolve_network(lesson),
            Learner::Symmetric => symmetric::learn(lesson, playouts, shortcuts),
            Learner::Planner => planner::learn(lesson, playouts, shortcuts),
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
}
