//! How playouts ended, singly and on average.

use serde::{Deserialize, Serialize};

use super::rules::Game;

/// How a playout ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    /// The score reached the target.
    Won,
    /// The agent died, whatever the score.
    Died,
    /// The time limit came first.
    OutOfTime,
}

/// The result of one playout.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Outcome {
    pub(super) ending: Ending,
    pub(super) score: i32,
    pub(super) steps: u8,
    /// Steps on which the agent stayed put, or went back to where it had just been.
    pub(super) idle_steps: u8,
}

impl Outcome {
    /// The paper's fitness of a controller.
    pub(super) fn fitness(&self, game: &Game) -> f64 {
        match self.ending {
            Ending::Won => 1.0,
            Ending::Died => -1.0,
            Ending::OutOfTime => f64::from(self.score) / f64::from(game.rules.target_score),
        }
    }
}

/// The mean of some measure of `outcomes`.
pub(super) fn mean(outcomes: &[Outcome], measure: impl Fn(&Outcome) -> f64) -> f64 {
    outcomes.iter().map(measure).sum::<f64>() / outcomes.len() as f64
}

/// The share of `outcomes` that ended in one way.
pub(super) fn rate(outcomes: &[Outcome], ending: Ending) -> f64 {
    mean(outcomes, |outcome| f64::from(outcome.ending == ending))
}

/// How one player did over many playouts.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Record {
    /// The share of playouts that it won.
    pub win_rate: f64,
    /// The share in which it died.
    pub death_rate: f64,
    /// The mean of -1 for a death, 1 for a win, and otherwise the score over the target.
    pub mean_fitness: f64,
}

impl Record {
    pub(super) fn of(outcomes: &[Outcome], game: &Game) -> Self {
        Self {
            win_rate: rate(outcomes, Ending::Won),
            death_rate: rate(outcomes, Ending::Died),
            mean_fitness: mean(outcomes, |outcome| outcome.fitness(game)),
        }
    }
}
