//! The key presses that a proof keeps.

use rustc_hash::FxHashSet;

use crate::combat::fight_along;
use crate::keys::{Keys, Recording};
use crate::level::Level;
use crate::play::Play;
use crate::player::{Ending, Player};
use crate::reach::{Place, Reach};

/// What a stored frame takes from the budget.
const FRAME_COST: u64 = 20;

/// Which key presses a proof keeps.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum KeysWanted {
    /// The quickest route, with the shots and dodges that it needs.
    Quickest,
    /// Those of the shortest route, which release 0.1.0 saved, unless they get the player killed.
    FirstThatSurvive,
}

pub(crate) fn wins_with_enemies(level: &Level, keys: &Recording) -> bool {
    Play::new(level).replay(keys).ending() == Some(Ending::Won)
}

/// Keys that win with the enemies in, or failing that, without them.
pub(crate) fn best_keys(
    level: &Level,
    reach: &Reach,
    quickest: Option<&[Keys]>,
    wanted: KeysWanted,
    budget: u64,
) -> Option<Recording> {
    let fought_quickly = || fight_along(level, quickest?, budget);
    if wanted == KeysWanted::Quickest
        && let Some(keys) = fought_quickly()
    {
        return Some(keys);
    }

    let shortest = shortest_keys(level, reach, budget)?;
    if wins_with_enemies(level, &shortest) {
        return Some(shortest);
    }
    let fought = fight_along(level, &Vec::from_iter(shortest.frames()), budget);
    let is_untried = wanted == KeysWanted::FirstThatSurvive;
    Some(fought.or_else(|| is_untried.then(fought_quickly)?).unwrap_or(shortest))
}

/// Finds the keys for each hop of the shortest route, by playing the real game.
fn shortest_keys(level: &Level, reach: &Reach, mut budget: u64) -> Option<Recording> {
    let route = reach.route();
    let mut player = Player::new(level);
    let mut frames = Vec::new();
    for (at, from) in route.iter().enumerate() {
        let arrived = |player: Player| match route.get(at + 1) {
            Some(next) => is_at(player, next),
            None => player.ending == Some(Ending::Won),
        };
        frames.extend(hop(level, &mut player, from, arrived, &mut budget)?);
    }
    let recording = Recording::from_iter(frames);
    let won = Play::without_enemies(level).replay(&recording).ending() == Some(Ending::Won);
    won.then_some(recording)
}

fn is_at(player: Player, place: &Place) -> bool {
    (player.ending, player.held, player.resting_row()) == (None, place.held, Some(place.row))
        && (place.ends[0]..=place.ends[1]).contains(&player.lane)
}

/// A breadth-first search from one place, which gives up on whatever lands anywhere else.
fn hop(
    level: &Level,
    player: &mut Player,
    from: &Place,
    arrived: impl Fn(Player) -> bool,
    budget: &mut u64,
) -> Option<Vec<Keys>> {
    let mut frames = vec![(*player, 0, Keys::default())];
    let mut seen = FxHashSet::default();

    for at in 0.. {
        let (now, _, last_keys) = *frames.get(at)?;
        let standing = now.is_standing(level);
        if now.ending.is_some() || now.held != from.held || standing && !is_at(now, from) {
            continue;
        }
        // Trying the same direction first keeps the presses few and long.
        let mut directions = [0, -1, 1];
        directions.sort_by_key(|&direction| direction != last_keys.direction());
        for jump in [false, true].into_iter().filter(|&jump| standing || !jump) {
            for direction in directions {
                let keys = Keys::moving(direction, jump);
                let next = now.step(level, keys);
                if arrived(next) {
                    let back = std::iter::successors(Some(at), |&at| Some(frames[at].1));
                    let back = back.take_while(|&at| at != 0).map(|at| frames[at].2);
                    let mut presses: Vec<Keys> = [keys].into_iter().chain(back).collect();
                    presses.reverse();
                    *player = next;
                    return Some(presses);
                }
                if seen.insert(next) {
                    *budget = budget.checked_sub(FRAME_COST)?;
                    frames.push((next, at, keys));
                }
            }
        }
    }
    None
}
