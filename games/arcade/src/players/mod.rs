//! Everything that can play a game, in the straightforward form that defines it.

mod drawing;
mod file;
pub(super) mod network;
pub(super) mod scripted;
pub(super) mod symmetric;

use std::slice;

use serde::{Deserialize, Serialize};

use self::scripted::Naive;
use super::board::Direction;
use super::outcome::Outcome;
use super::playout::Playout;
use super::rules::Piece;

/// The players of a series, who are all of one sort.
#[derive(Clone, Copy)]
pub(super) enum Players<'a> {
    Naive(&'a [Naive]),
    Chaser(Piece),
    Networks(&'a [Vec<f32>]),
    Symmetric(&'a [symmetric::Weights]),
}

impl Players<'_> {
    pub(super) fn count(&self) -> usize {
        match self {
            Self::Naive(players) => players.len(),
            Self::Chaser(_) => 1,
            Self::Networks(players) => players.len(),
            Self::Symmetric(players) => players.len(),
        }
    }

    /// Has one of them play to the end.
    pub(super) fn play(&self, player: usize, playout: &mut Playout) -> Outcome {
        match *self {
            Self::Naive(players) => playout.finish(players[player].start()),
            Self::Chaser(colour) => playout.finish(|now| scripted::chase(colour, now)),
            Self::Networks(players) => playout.finish(|now| network::choose(&players[player], now)),
            Self::Symmetric(players) => {
                playout.finish(|now| symmetric::choose(&players[player], now))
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
}

impl Controller {
    /// The move that it makes now.
    pub fn choose(&self, playout: &Playout) -> Direction {
        match &self.0 {
            Policy::Network(weights) => network::choose(weights, playout),
            Policy::Symmetric(weights) => symmetric::choose(weights, playout),
        }
    }

    pub(super) fn as_players(&self) -> Players<'_> {
        match &self.0 {
            Policy::Network(weights) => Players::Networks(slice::from_ref(weights)),
            Policy::Symmetric(weights) => Players::Symmetric(slice::from_ref(weights)),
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
        }
    }
}

/// The direction with the first of the largest values.
fn first_largest<T: PartialOrd>(values: [T; 4]) -> Direction {
    Direction::ALL
        [(1..4).fold(0, |best, next| if values[next] > values[best] { next } else { best })]
}
