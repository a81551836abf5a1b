//! A (1+1) evolutionary algorithm on the amounts themselves.
//!
//! A CPPN is smooth in a room's depth, so it seldom makes neighbours differ. This search can, and
//! it starts from a random filling, so whatever the model does not care about stays varied.

use ludoforge_kind::Rng;
use rand::RngExt;

use super::judge::{Filling, Judge};
use crate::content::{HIGH, random_content};

/// The chance that a mutation draws a whole room afresh, and that it swaps two rooms.
const REDRAW: f64 = 0.2;
const SWAP: f64 = 0.1;

pub(super) fn search(judge: &Judge, rng: &mut Rng) -> Filling {
    let rooms = judge.sites.len();
    let mut content = random_content(rooms, rng);
    let mut fitness = judge.fitness(&mut content);
    let mut evaluations = 1;

    let mut child = content.clone();
    while !judge.is_done(evaluations, fitness) {
        child.clone_from(&content);
        let room = rng.random_range(0..rooms);
        match rng.random::<f64>() {
            ..REDRAW => child[room] = std::array::from_fn(|_| rng.random_range(0..=HIGH)),
            draw if draw < REDRAW + SWAP => child.swap(room, rng.random_range(0..rooms)),
            _ => {
                let amount = &mut child[room][rng.random_range(0..6)];
                *amount = (*amount + rng.random_range(1..=HIGH)) % (HIGH + 1);
            }
        }

        let child_fitness = judge.fitness(&mut child);
        evaluations += 1;
        if child_fitness >= fitness {
            std::mem::swap(&mut content, &mut child);
            fitness = child_fitness;
        }
    }
    Filling { content, evaluations, species: None }
}
