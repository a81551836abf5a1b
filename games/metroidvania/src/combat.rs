//! Turns keys that win without the enemies into keys that win with them.
//!
//! Enemies never push, so shooting changes no route. Nor does a detour that ends standing where it
//! began. A beam search goes along the route, and picks the detours that lose the fewest hearts.

use std::iter::repeat_n;

use crate::keys::{Keys, Recording};
use crate::level::Level;
use crate::play::Play;
use crate::player::{Ending, Player};

/// The widths of beam to try, until one loses no heart.
const WIDTHS: [usize; 3] = [3, 12, 48];
/// The least frames between two places for a detour.
const SPACING: usize = 8;
/// What a heart and an enemy left alive are worth, in frames.
const HEART_COST: u32 = 1200;
const ENEMY_COST: u32 = 60;
/// No detour lasts longer than this.
const LONGEST_DETOUR: usize = 240;

#[derive(Clone)]
struct Run<'a> {
    play: Play<'a>,
    keys: Vec<Keys>,
}

/// Nothing if no such keys were found within the budget.
pub(crate) fn fight_along(level: &Level, route: &[Keys], mut budget: u64) -> Option<Recording> {
    let mut best: Option<Run> = None;
    for width in WIDTHS {
        let found = search(level, route, width, &mut budget);
        best = best.into_iter().chain(found).min_by_key(Run::cost);
        if best.as_ref().is_some_and(|run| run.play.hits() == 0) {
            break;
        }
    }
    Some(best?.keys.into_iter().collect())
}

fn search<'a>(level: &'a Level, route: &[Keys], width: usize, budget: &mut u64) -> Option<Run<'a>> {
    let frame_cost = 1 + level.enemies.len() as u64;
    let mut beam = vec![Run { play: Play::new(level), keys: Vec::new() }];

    for stretch in stretches(level, route) {
        let player = beam.first()?.play.player;
        let is_in_danger = beam.iter().any(|run| run.play.is_threatened());
        let detours = if is_in_danger { detours(level, player) } else { Vec::new() };

        let mut next = Vec::new();
        for run in &beam {
            for detour in [&Vec::new()].into_iter().chain(&detours) {
                *budget = budget.checked_sub(frame_cost * (detour.len() + stretch.len()) as u64)?;
                let mut run = run.clone();
                detour.iter().chain(stretch).for_each(|&keys| run.step(keys));
                next.push(run);
            }
        }

        next.retain(|run| run.play.ending() != Some(Ending::Killed));
        next.sort_by_key(Run::cost);
        next.dedup_by_key(|run| run.cost());
        next.truncate(width);
        beam = next;
    }
    beam.into_iter().find(|run| run.play.ending() == Some(Ending::Won))
}

/// The route, cut where the player is standing.
fn stretches<'a>(level: &Level, mut route: &'a [Keys]) -> Vec<&'a [Keys]> {
    let mut player = Player::new(level);
    let mut stretches = Vec::new();
    while !route.is_empty() {
        let is_cut = |(at, &keys): (usize, &Keys)| {
            player = player.step(level, keys);
            at + 1 >= SPACING && player.is_standing(level)
        };
        let length = route.iter().enumerate().position(is_cut).map_or(route.len(), |at| at + 1);
        let stretch;
        (stretch, route) = route.split_at(length);
        stretches.push(stretch);
    }
    stretches
}

/// Waiting, a jump on the spot, and going to either side and back, which also turns the gun.
fn detours(level: &Level, from: Player) -> Vec<Vec<Keys>> {
    let hold = |direction, frames| repeat_n(Keys::moving(direction, false), frames);
    let mut plans = vec![hold(0, 12).collect(), hold(0, 40).collect(), vec![Keys::moving(0, true)]];
    for side in [-1, 1] {
        for (frames, pause) in [(1, 0), (1, 20), (16, 8)] {
            plans.push(
                hold(side, frames).chain(hold(0, pause)).chain(hold(-side, frames)).collect(),
            );
        }
    }

    // A jump out and back sweeps the gun over other heights, and dodges a shot.
    for side in [-1, 1] {
        for frames in [8, 20] {
            let out = [Keys::moving(side, true)].into_iter().chain(hold(side, frames - 1));
            plans.push(out.chain(hold(-side, frames)).collect());
        }
    }

    let ends_where_it_began = |mut plan: Vec<Keys>| {
        let mut player = plan.iter().fold(from, |player, &keys| player.step(level, keys));
        while player.ending.is_none() && !player.is_standing(level) && plan.len() < LONGEST_DETOUR {
            plan.push(Keys::default());
            player = player.step(level, Keys::default());
        }
        (player == from).then_some(plan)
    };
    plans.into_iter().filter_map(ends_where_it_began).collect()
}

impl Run<'_> {
    fn step(&mut self, keys: Keys) {
        let keys = Keys { fire: self.play.has_target(keys), ..keys };
        self.play.step(keys);
        self.keys.push(keys);
    }

    fn cost(&self) -> u32 {
        self.play.frames()
            + HEART_COST * self.play.hits()
            + ENEMY_COST * self.play.monsters.len() as u32
    }
}
