//! The names and usual weights of the paper's fitness terms.

use ludoforge_kind::input::{Invalid, within};
use serde::{Deserialize, Serialize};

/// A number for each fitness term: its score from 0 to 1, where more is better, or its weight.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default = "Terms::usual_weights")]
#[non_exhaustive]
pub struct Terms {
    /// The player cannot get to the edge of the map.
    pub in_bounds: f64,
    /// The map opens up, mostly in the middle of the game.
    pub staged_growth: f64,
    /// The shortest way to the exit is long.
    pub path_length: f64,
    /// The exit can be reached from wherever the player stands.
    pub dead_ends: f64,
    /// Nothing is inside a wall.
    pub valid_placement: f64,
    /// The exit can be reached.
    pub reachable_exit: f64,
    /// Each stage brings a new kind of enemy.
    pub gradual_enemies: f64,
    /// Each power-up opens new ground.
    pub powerup_gain: f64,
    /// The power-ups are needed, and can be taken in several orders.
    pub legitimate_traces: f64,
    /// The power-ups are far apart.
    pub powerup_distance: f64,
}

impl Terms {
    pub(crate) fn usual_weights() -> Self {
        Self {
            in_bounds: 50.0,
            staged_growth: 100.0,
            path_length: 100.0,
            dead_ends: 100.0,
            valid_placement: 50.0,
            reachable_exit: 100.0,
            gradual_enemies: 30.0,
            powerup_gain: 200.0,
            legitimate_traces: 300.0,
            powerup_distance: 30.0,
        }
    }

    /// Each term with its name.
    pub fn named(mut self) -> [(&'static str, f64); 10] {
        self.named_mut().map(|(name, value)| (name, *value))
    }

    pub(crate) fn named_mut(&mut self) -> [(&'static str, &mut f64); 10] {
        [
            ("in_bounds", &mut self.in_bounds),
            ("staged_growth", &mut self.staged_growth),
            ("path_length", &mut self.path_length),
            ("dead_ends", &mut self.dead_ends),
            ("valid_placement", &mut self.valid_placement),
            ("reachable_exit", &mut self.reachable_exit),
            ("gradual_enemies", &mut self.gradual_enemies),
            ("powerup_gain", &mut self.powerup_gain),
            ("legitimate_traces", &mut self.legitimate_traces),
            ("powerup_distance", &mut self.powerup_distance),
        ]
    }

    pub(crate) fn check_weights(self) -> Result<(), Invalid> {
        self.named().into_iter().try_for_each(|(name, weight)| within(name, weight, 0.0..=1e6))
    }

    /// The weighted sums of the terms that the paper gives to maps, layouts and powersets.
    pub(crate) fn by_species(self, weights: Self) -> [f64; 3] {
        let terms = self.named();
        let weights = weights.named();
        [0..4, 4..7, 7..10].map(|own| own.map(|at| terms[at].1 * weights[at].1).sum())
    }
}
