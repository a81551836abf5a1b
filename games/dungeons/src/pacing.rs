//! The features of the `pacing` model, which describe a map as a player will meet it.
//!
//! Each is about 0 for a random map, and varies by about 1 among them.

use std::ops::Range;

use crate::content::{Amounts, Features, totals};
use crate::geometry::Site;
use crate::statistics::mean;

/// A room off the way out counts for this much, as a player may never see it.
const SIDE_ROOM_WEIGHT: f64 = 0.4;
/// What a spider, a buzzer and a mech cost to fight, relative to each other.
const THREAT: [f64; 3] = [0.6, 1.0, 1.4];
/// The threat of a random room, on average.
const USUAL_THREAT: f64 = 4.5;
/// Two rooms whose amounts differ by this much in all have nothing in common.
const UNLIKE: u32 = 5;

/// Features that one taste might care about together, as places in what [`pacing`] gives: the mix
/// of enemies, pick-ups, difficulty, its rise and fall, its climax, and the size.
pub(crate) const TOPICS: [Range<usize>; 6] = [0..3, 3..7, 7..9, 9..11, 11..13, 13..15];
pub(crate) const SHORTFALL: usize = 15;
pub(crate) const SAMENESS: usize = 16;
pub(crate) const CONSTANT: usize = 17;

fn threat(room: &Amounts) -> f64 {
    room.iter().zip(THREAT).map(|(&amount, cost)| f64::from(amount) * cost).sum()
}

/// `recent` has the rooms of the player's last few maps.
pub(crate) fn pacing(sites: &[Site], content: &[Amounts], recent: &[Amounts]) -> Features {
    let weight = |site: &Site| if site.on_path { 1.0 } else { SIDE_ROOM_WEIGHT };
    let total_weight: f64 = sites.iter().map(weight).sum();
    let average = |value: &dyn Fn(&Amounts) -> f64| {
        let rooms = sites.iter().zip(content);
        rooms.map(|(site, room)| weight(site) * value(room)).sum::<f64>() / total_weight
    };

    let amounts: [f64; 6] = std::array::from_fn(|thing| average(&|room| room[thing].into()));
    let [spider, buzzer, mech, ammo, health, weapon] = amounts;
    let enemies = (spider + buzzer + mech) / 3.0;
    let guarded_loot = average(&|room| totals(room).into_iter().min().unwrap_or(0).into());
    let difficulty = (average(&threat) - USUAL_THREAT) / 0.9;

    let on_path = sites.iter().zip(content).filter(|(site, _)| site.on_path);
    let path = Vec::from_iter(on_path.map(|(_, room)| threat(room)));
    let swing = mean(path.windows(2).map(|pair| (pair[1] - pair[0]).abs())).unwrap_or(0.0);
    let spread = average(&|room| (threat(room) - USUAL_THREAT - 0.9 * difficulty).abs());
    let climb = path.last().zip(path.first()).map_or(0.0, |(last, first)| last - first);
    let peak = path.iter().copied().fold(0.0, f64::max);

    [
        (spider - enemies) / 0.4,
        (buzzer - enemies) / 0.4,
        (mech - enemies) / 0.4,
        (ammo - 1.5) / 0.5,
        (health - 1.5) / 0.5,
        (weapon - 0.5) / 0.5,
        (guarded_loot - 2.9) / 0.6,
        difficulty,
        (difficulty * difficulty - 1.0) / 3.0,
        (swing - 2.3) / 1.2,
        (spread - 1.5) / 0.5,
        climb / 3.0,
        (peak - 6.4) / 1.5,
        (sites.len() as f64 - 8.0) / 4.0,
        (path.len() as f64 - 3.5) / 1.5,
        shortfall(sites, content) / 10.0,
        average(&|room| sameness(room, recent)) / 0.25 - 2.0,
        1.0,
    ]
}

/// The most by which threat gets ahead of supplies on the way out, which is where players die.
fn shortfall(sites: &[Site], content: &[Amounts]) -> f64 {
    let mut owed = 0.0_f64;
    let mut most = 0.0_f64;
    for (_, room) in sites.iter().zip(content).filter(|(site, _)| site.on_path) {
        owed += threat(room);
        most = most.max(owed);
        owed = (owed - 1.5 * f64::from(totals(room)[1])).max(0.0);
    }
    (most - 10.0).max(0.0)
}

/// 1 if one of `recent` is the same, and down to 0 as the nearest of them differs.
fn sameness(room: &Amounts, recent: &[Amounts]) -> f64 {
    let gap = |other: &Amounts| room.iter().zip(other).map(|(a, b)| u32::from(a.abs_diff(*b))).sum();
    1.0 - f64::from(recent.iter().map(gap).fold(UNLIKE, u32::min)) / f64::from(UNLIKE)
}
