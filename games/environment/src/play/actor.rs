//! A player in the middle of an episode.

use ludoforge_evolve::openai_es::perturb;
use ludoforge_kind::{Rng, Seed};
use rand::RngExt;

use super::request::{Play, Player};
use crate::controller::{Network, Running};
use crate::controls::Controls;

/// A held random action lasts from 1 to this many steps.
const LONGEST_HOLD: u32 = 20;

pub(super) struct Actor<'a> {
    mind: Mind<'a>,
    slip: f64,
    rng: Rng,
}

enum Mind<'a> {
    Random,
    Holding { action: Vec<f32>, steps_left: u32 },
    Constant(&'a [f32]),
    Network(Running<'a>),
}

impl<'a> Actor<'a> {
    /// The player of one of all the episodes of `play`.
    pub(super) fn new(play: &'a Play, index: usize) -> Self {
        let mind = match &play.player {
            Player::Random | Player::RandomAs(_) => Mind::Random,
            Player::HeldRandom => Mind::Holding { action: Vec::new(), steps_left: 0 },
            Player::Constant(action) => Mind::Constant(action),
            Player::Controller(it) => Mind::Network(Running::new(&it.normaliser, &it.network)),
            Player::Pairs { centre, sigma, directions } => {
                let member = index / play.episodes as usize;
                let distance = if member.is_multiple_of(2) { *sigma } else { -sigma };
                let mut network = centre.network.clone();
                if let Network::Dense(dense) = &mut network {
                    perturb(&mut dense.weights, directions[member / 2], distance);
                }
                Mind::Network(Running::new(&centre.normaliser, &network))
            }
        };

        let seed = if let Player::RandomAs(seed) = play.player { seed } else { play.seed(index) };
        // A branch, so that its chances have nothing to do with a game that seeds this generator.
        Self { mind, slip: play.slip, rng: Seed(seed.into()).child(0).rng() }
    }

    /// Adds its next action to `actions`.
    #[inline(always)]
    pub(super) fn act(&mut self, senses: &[f32], controls: &Controls, actions: &mut Vec<f32>) {
        if self.slip > 0.0 && self.rng.random::<f64>() < self.slip {
            return controls.draw(&mut self.rng, actions);
        }

        match &mut self.mind {
            Mind::Network(running) => controls.decide(running.outputs(senses), actions),
            Mind::Random => controls.draw(&mut self.rng, actions),
            Mind::Constant(action) => actions.extend_from_slice(action),
            Mind::Holding { action, steps_left } => {
                if *steps_left == 0 {
                    action.clear();
                    controls.draw(&mut self.rng, action);
                    *steps_left = self.rng.random_range(1..=LONGEST_HOLD);
                }
                *steps_left -= 1;
                actions.extend_from_slice(action);
            }
        }
    }
}
