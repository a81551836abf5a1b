//! What is asked of an engine: a series of playouts in, their outcomes out.

use std::ops::Range;

use ludoforge_kind::Seed;
use serde::{Deserialize, Serialize};

use super::dice::SEATS;
use super::players::Players;
use super::playout::Playout;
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

/// Playouts of one game, numbered from 0: all of the first player's, then all of the second's.
#[derive(Clone, Copy)]
pub struct Series<'a> {
    pub(super) game: &'a Game,
    pub(super) players: Players<'a>,
    pub(super) seed: Seed,
    pub(super) each: usize,
    /// The playouts after which the deals start again.
    deals: usize,
}

impl<'a> Series<'a> {
    /// Engines are fastest on ranges that start and end at multiples of this.
    pub const WAVE: usize = 64;

    /// `each` playouts for every player, no two with the same luck.
    pub(super) fn new(game: &'a Game, players: Players<'a>, each: usize, seed: Seed) -> Self {
        Self { game, players, seed, each, deals: usize::MAX }
    }

    /// Gives every player the same deals, so that luck does not decide between them.
    pub(super) fn with_shared_deals(self) -> Self {
        assert!(self.each.is_multiple_of(SEATS), "deals are shared four at a time");
        Self { deals: self.each, ..self }
    }

    pub(super) fn play_on(&self, engine: &dyn Engine) -> Vec<Outcome> {
        engine.play(self, 0..self.players.count() * self.each)
    }

    pub(super) fn player_of(&self, playout: usize) -> usize {
        playout / self.each
    }

    pub(super) fn deal_of(&self, playout: usize) -> usize {
        playout % self.deals
    }
}

/// Something that plays games. Every engine gives the same outcomes.
pub trait Engine: Sync {
    /// The outcomes of some of a series' playouts, in order.
    fn play(&self, series: &Series, playouts: Range<usize>) -> Vec<Outcome>;
}

/// The straightforward engine, which the tuned one is tested and timed against.
pub struct Reference;

impl Engine for Reference {
    fn play(&self, series: &Series, playouts: Range<usize>) -> Vec<Outcome> {
        let play = |number| {
            let mut playout = Playout::new(series.game, series.seed, series.deal_of(number));
            series.players.play(series.player_of(number), &mut playout)
        };
        playouts.map(play).collect()
    }
}
