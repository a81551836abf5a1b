//! The online mode: show distinct hulls, take a choice, learn from it, evolve, and show again.
//!
//! A round is one task for a worker. Its [`Request`] carries all that is known of the player, so
//! nothing here keeps any state.

pub(super) mod export;
mod gallery;
mod learning;
pub mod simulation;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;

use ludoforge_evolve::cppn::Genome;
use ludoforge_kind::input::{Invalid, within};
use ludoforge_kind::{Job, Seed};
use serde::{Deserialize, Serialize};

use self::learning::Choice;
use super::hull::SHAPE;
use super::property::Outline;
use super::{Judge, Ships, check_shares};

/// A live job keeps each player's current [`Round`] under this, followed by the player's name.
pub const PLAYER_KEY: &str = "player/";

/// A player waits for each round, so one may not be large.
pub(super) fn check_size(job: &Job) -> Result<(), Invalid> {
    within("runs", job.runs, 1..=1)?;
    within("population", job.population, 2..=1000)?;
    within("generations", job.generations, 1..=100)
}

/// The round to play.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Request {
    /// The first, which is the same for every player of a job.
    Opening,
    /// The one after a choice.
    After {
        /// What the player was shown.
        round: Round,
        /// The index of the hull that the player chose.
        chosen: usize,
    },
}

/// What a player is shown, and what has been learnt so far.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Round {
    /// Counting from 1.
    pub number: u32,
    /// At least two. After a choice, the chosen hull is the first.
    pub hulls: Vec<Genome>,
    /// What the last choice taught, if there has been one.
    pub lesson: Option<Lesson>,
    /// By name, so that a stored round outlives additions to the pool.
    weights: BTreeMap<String, f64>,
}

/// What one choice did to a taste.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Lesson {
    /// The index of the chosen hull in the round before.
    pub chosen: usize,
    /// How many times the weights were updated.
    pub steps: u32,
    /// Whether the chosen hull now scores highest. If not, the updates stopped at their bound.
    pub settled: bool,
    /// The properties that the next hulls were evolved towards.
    pub focus: Vec<String>,
}

impl Round {
    /// The job's constraints, with the player's taste.
    pub fn judge(&self, ships: &Ships) -> Judge {
        let taste = &ships.judge.taste;
        let weight = |(name, _)| self.weights.get(name).copied().unwrap_or(0.0);
        ships.judge.with_taste(taste.reweighted(taste.weights().map(weight).collect()))
    }

    pub(super) fn check(&self, ships: &Ships) -> Result<(), String> {
        let sizes = 2..=ships.settings.online.shown as usize;
        if !sizes.contains(&self.hulls.len()) || self.hulls.iter().any(|it| it.shape() != SHAPE) {
            return Err("its hulls are too few, too many, or not ships".to_owned());
        }
        let weights: Vec<f64> = self.weights.values().copied().collect();
        check_shares("weights", &weights, ships.judge.taste.pool.len())
    }
}

impl Ships {
    /// Plays a round. The opening takes the job's seed instead of `seed`.
    pub fn play(&self, request: &Request, seed: Seed) -> Result<Round, String> {
        let Request::After { round, chosen } = request else {
            let taste = &self.judge.taste;
            let weights = taste.named(&vec![1.0 / taste.pool.len() as f64; taste.pool.len()]);
            let hulls = gallery::opening(self, &mut self.seed.rng())?;
            return Ok(Round { number: 1, hulls, lesson: None, weights });
        };
        if *chosen >= round.hulls.len() {
            return Err(format!("round {} has no hull {chosen}", round.number));
        }

        let settings = &self.settings.online;
        let mut taste = round.judge(self).taste;
        let score = |genome| taste.scores(&Outline::new(&self.judge.grow(genome).points));
        let choice = Choice { scores: round.hulls.iter().map(score).collect(), chosen: *chosen };

        let steps = choice.teach(&mut taste.weights, settings);
        let settled = choice.is_explained_by(&taste.weights);

        let focus = choice.telling_properties(settings);
        let hulls = gallery::next(self, &taste, &focus, &round.hulls, *chosen, &mut seed.rng());
        let focus = focus.into_iter().map(|index| taste.pool[index].name.clone()).collect();

        Ok(Round {
            number: round.number.saturating_add(1),
            hulls,
            lesson: Some(Lesson { chosen: *chosen, steps, settled, focus }),
            weights: taste.named(&taste.weights),
        })
    }
}
