//! Everything that can play a game, in the straightforward form that defines it.

mod drawing;
mod file;
pub(super) mod naive;
pub(super) mod network;
pub(super) mod planner;
pub(super) mod script;
pub(super) mod sight;
pub(super) mod symmetric;

use std::slice;

use serde::{Deserialize, Serialize};

use self::naive::Naive;
use self::script::Script;
use self::sight::{Sight, Sighted};
use super::cell::Direction;
use super::outcome::Outcome;
use super::playout::Playout;
use super::rules::{Piece, Rules};

/// The players of a series, who are all of one sort.
#[derive(Clone, Copy)]
pub(super) enum Players<'a> {
    Naive(&'a [Naive]),
    Chaser(Piece),
    Networks(&'a [Vec<f32>]),
    Symmetric(&'a [symmetric::Weights]),
    Scripts(&'a [Script]),
    Planners(&'a [planner::Values]),
}

impl Players<'_> {
    pub(super) fn count(&self) -> usize {
        match self {
            Self::Naive(players) => players.len(),
            Self::Chaser(_) => 1,
            Self::Networks(players) => players.len(),
            Self::Symmetric(players) => players.len(),
            Self::Scripts(players) => players.len(),
            Self::Planners(players) => players.len(),
        }
    }

    /// Has one of them play to the end.
    pub(super) fn play(&self, player: usize, playout: &mut Playout) -> Outcome {
        match *self {
            Self::Naive(players) => playout.finish(players[player].start()),
            Self::Chaser(colour) => playout.finish(|now| naive::chase(colour, now)),
            Self::Networks(players) => playout.finish(|now| network::choose(&players[player], now)),
            Self::Symmetric(players) => {
                playout.finish(|now| symmetric::choose(&players[player], now))
            }
            Self::Scripts(players) => playout.finish(|now| players[player].choose(&Sight::of(now))),
            Self::Planners(players) => {
                playout.finish(|now| players[player].choose(&Sight::of(now)))
            }
        }
    }
}

/// A learned player.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Controller(pub(super) Policy);

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) enum Policy {
    Network(Vec<f32>),
    Symmetric(symmetric::Weights),
    Planner(planner::Values),
}

impl Controller {
    /// The move that it makes now.
    pub fn choose(&self, playout: &Playout) -> Direction {
        match &self.0 {
            Policy::Network(weights) => network::choose(weights, playout),
            Policy::Symmetric(weights) => symmetric::choose(weights, playout),
            Policy::Planner(values) => values.choose(&Sight::of(playout)),
        }
    }

    pub(super) fn as_players(&self) -> Players<'_> {
        match &self.0 {
            Policy::Network(weights) => Players::Networks(slice::from_ref(weights)),
            Policy::Symmetric(weights) => Players::Symmetric(slice::from_ref(weights)),
            Policy::Planner(values) => Players::Planners(slice::from_ref(values)),
        }
    }

    /// Drops what it knows of the colours that `rules` does not have.
    pub(super) fn forget_absent(&mut self, rules: &Rules) {
        match &mut self.0 {
            Policy::Network(_) => {}
            Policy::Symmetric(weights) => symmetric::forget_absent(weights, rules),
            Policy::Planner(values) => values.forget_absent(rules),
        }
    }

    /// Whether it has as many weights as it should, all within their limits.
    pub(super) fn is_sound(&self) -> bool {
        match &self.0 {
            Policy::Network(weights) => {
                weights.len() == network::WEIGHTS
                    && weights.iter().all(|weight| weight.abs() <= network::MAX_WEIGHT)
            }
            Policy::Symmetric(_) => true,
            Policy::Planner(values) => values.check().is_ok(),
        }
    }
}

/// The direction with the first of the largest values.
fn first_largest<T: PartialOrd>(values: [T; 4]) -> Direction {
    Direction::ALL
        [(1..4).fold(0, |best, next| if values[next] > values[best] { next } else { best })]
}
