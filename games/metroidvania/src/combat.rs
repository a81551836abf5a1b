//! Turns keys that win without the enemies into keys that win with them.
//!
//! Enemies never push, so shooting changes no route. Nor does a variation of one stretch that ends
//! standing in the same place. A beam search picks the variations that lose the fewest hearts.

use std::iter::repeat_n;

use crate::keys::{Keys, Recording};
use crate::level::Level;
use crate::play::Play;
use crate::player::{Ending, Player};

/// The widths of beam to try, each with the most hearts that it may lose and be the last.
const BEAMS: [(usize, u32); 3] = [(8, 1), (32, u32::MAX), (128, u32::MAX)];
/// The least frames between two places where a stretch ends.
const SPACING: usize = 8;
/// What a heart and an enemy left alive are worth, in frames.
const HEART_COST: u32 = 1200;
const ENEMY_COST: u32 = 60;
/// Variations are tried where a hit is due within this many frames.
const FORESIGHT: usize = 90;
/// The enemies that one step of the budget moves through a frame.
const ENEMIES_A_STEP: usize = 2;
/// The frames that a variation may take to get back on the route.
const LONGEST_RETURN: usize = 120;

#[derive(Clone)]
struct Run<'a> {
    play: Play<'a>,
    keys: Vec<Keys>,
}

/// Nothing if no such keys were found within the budget.
pub(crate) fn fight_along(level: &Level, route: &[Keys], mut budget: u64) -> Option<Recording> {
    let mut best: Option<Run> = None;
    for (width, most_hits) in BEAMS {
        let found = search(level, route, width, &mut budget);
        best = best.into_iter().chain(found).min_by_key(Run::cost);
        if best.as_ref().is_some_and(|run| run.play.hits() <= most_hits) {
            break;
        }
    }
    Some(best?.keys.into_iter().collect())
}

fn search<'a>(level: &'a Level, route: &[Keys], width: usize, budget: &mut u64) -> Option<Run<'a>> {
    let mut beam = vec![Run { play: Play::new(level), keys: Vec::new() }];
    let mut ahead = route;

    for stretch in stretches(level, route) {
        let mut variations = None;
        let mut next = Vec::new();
        for run in beam {
            if run.is_hit_on(&ahead[..ahead.len().min(stretch.len() + FORESIGHT)], budget)? {
                let from = run.play.player;
                for moves in variations.get_or_insert_with(|| variations_of(level, from, stretch)) {
                    next.push(run.clone().after(moves, budget)?);
                }
            }
            next.push(run.after(stretch, budget)?);
        }
        ahead = &ahead[stretch.len()..];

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

fn hold(direction: i32, frames: usize) -> impl Iterator<Item = Keys> {
    repeat_n(Keys::moving(direction, false), frames)
}

/// Other ways to do a stretch: after a detour, or with a swerve.
fn variations_of(level: &Level, from: Player, stretch: &[Keys]) -> Vec<Vec<Keys>> {
    let detours = detours().into_iter().filter_map(|moves| rejoin(level, from, moves, from));
    let detoured = detours.map(|detour| [&detour, stretch].concat());

    let to = stretch.iter().fold(from, |player, &keys| player.step(level, keys));
    let swerved = swerves(stretch).filter_map(|moves| rejoin(level, from, moves, to));
    detoured.chain(swerved.filter(|moves| moves != stretch)).collect()
}

/// Waiting, turning the gun, backing off, and jumps, which sweep the gun over other heights.
fn detours() -> Vec<Vec<Keys>> {
    let mut detours = vec![hold(0, 12).collect(), hold(0, 40).collect()];
    for side in [-1, 1] {
        for (frames, pause) in [(1, 0), (1, 20), (16, 8)] {
            detours.push(hold(side, frames).chain(hold(0, pause)).collect());
        }
    }
    for (side, frames) in [(0, 0), (-1, 1), (1, 1), (-1, 20), (1, 20)] {
        let jump = [Keys::moving(0, true)].into_iter();
        detours.push(jump.chain(hold(side, frames)).chain(hold(-side, frames)).collect());
    }
    detours
}

/// The stretch with its end steered otherwise. The gun cannot point down, so the way to deal with
/// an enemy on a landing place is to land beside it.
fn swerves(stretch: &[Keys]) -> impl Iterator<Item = Vec<Keys>> {
    let swerve = |(direction, frames): (i32, usize)| {
        let (kept, changed) = stretch.split_at(stretch.len().saturating_sub(frames));
        let changed = changed.iter().map(|keys| Keys::moving(direction, keys.jump));
        kept.iter().copied().chain(changed).collect()
    };
    (-1..=1).flat_map(|direction| [6, 12, 20, 32].map(|frames| (direction, frames))).map(swerve)
}

/// `moves`, and then a landing and a walk to `to`, if those get there.
fn rejoin(level: &Level, from: Player, mut moves: Vec<Keys>, to: Player) -> Option<Vec<Keys>> {
    let mut player = moves.iter().fold(from, |player, &keys| player.step(level, keys));
    for _ in 0..LONGEST_RETURN {
        if player == to || player.ending.is_some() {
            break;
        }
        let toward = if player.is_standing(level) { (to.lane - player.lane).signum() } else { 0 };
        moves.push(Keys::moving(toward, false));
        player = player.step(level, Keys::moving(toward, false));
    }
    (player == to).then_some(moves)
}

impl Run<'_> {
    /// Plays `moves`, and shoots whatever is in line. Nothing if the budget runs out.
    fn after(mut self, moves: &[Keys], budget: &mut u64) -> Option<Self> {
        let frame_cost = 1 + self.play.monsters.len() / ENEMIES_A_STEP;
        *budget = budget.checked_sub((frame_cost * moves.len()) as u64)?;
        for &keys in moves {
            let keys = Keys { fire: self.play.has_target(keys), ..keys };
            self.play.step(keys);
            self.keys.push(keys);
        }
        Some(self)
    }

    fn is_hit_on(&self, moves: &[Keys], budget: &mut u64) -> Option<bool> {
        let trial = Self { play: self.play.clone(), keys: Vec::new() };
        Some(trial.after(moves, budget)?.play.hits() > self.play.hits())
    }

    fn cost(&self) -> u32 {
        self.play.frames()
            + HEART_COST * self.play.hits()
            + ENEMY_COST * self.play.monsters.len() as u32
    }
}
