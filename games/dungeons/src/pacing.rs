//! The features of the `pacing` model, which describe a map as a player will meet it.
//!
//! Each is about 0 for a random map, and varies by about 1 among them.

use std::ops::Range;

use crate::content::{Amounts, Features, totals};
use crate::game::{AMMO_PACK, FIRST_AMMO};
use crate::geometry::Site;
use crate::statistics::mean;
use crate::thing::Thing;

/// A room off the way out counts for this much, as a player may never see it.
const SIDE_ROOM_WEIGHT: f64 = 0.4;
/// The threat of a random room, on average.
const USUAL_THREAT: f64 = 4.5;
/// What a spider, a buzzer and a mech cost to fight, for shots of each power from 1.
const THREAT: [[f64; 3]; 4] =
    [[0.7, 1.0, 2.0], [0.65, 0.7, 1.3], [0.6, 0.65, 0.9], [0.6, 0.65, 0.85]];
/// The shots that each of them takes, likewise.
const SHOTS: [[f64; 3]; 4] = [[1.0, 2.0, 5.0], [1.0, 1.0, 3.0], [1.0, 1.0, 2.0], [1.0, 1.0, 2.0]];
/// The threat that each missing shot adds, since the player must then fight by hand.
const UNARMED_THREAT: f64 = 0.3;
/// The threat that a health pack makes up for.
const HEALING: f64 = 4.0;
/// Two rooms whose amounts differ by this much in all have nothing in common.
const UNLIKE: u32 = 5;

/// Features that one taste might care about together, as places in what [`pacing`] gives: the mix
/// of enemies, pick-ups, difficulty, its rise and fall, its climax, and the size.
pub(crate) const TOPICS: [Range<usize>; 6] = [0..3, 3..7, 7..9, 9..11, 11..13, 13..15];
pub(crate) const DIFFICULTY_SQUARED: usize = 8;
pub(crate) const SHORTFALL: usize = 15;
pub(crate) const SAMENESS: usize = 16;
pub(crate) const CONSTANT: usize = 17;

/// Each room's threat, to a player who has the weapons and the shots of the rooms before it.
fn threats(sites: &[Site], content: &[Amounts]) -> Vec<f64> {
    let mut leaving: Vec<(usize, f64)> = Vec::with_capacity(sites.len());
    let threat = |(site, room): (&Site, &Amounts)| {
        let (weapons, ammo) = site.parent.map_or((0, FIRST_AMMO.into()), |parent| leaving[parent]);
        let cost = |costs: [f64; 3]| -> f64 {
            room.iter().zip(costs).map(|(&amount, cost)| f64::from(amount) * cost).sum()
        };
        let left = ammo - cost(SHOTS[weapons]);

        let found_weapons = usize::from(room[Thing::Weapon as usize]);
        let found_ammo = f64::from(AMMO_PACK) * f64::from(room[Thing::Ammo as usize]);
        leaving.push(((weapons + found_weapons).min(SHOTS.len() - 1), left.max(0.0) + found_ammo));
        cost(THREAT[weapons]) + UNARMED_THREAT * (-left).max(0.0)
    };
    sites.iter().zip(content).map(threat).collect()
}

/// `recent` has the rooms of the player's last few maps.
pub(crate) fn pacing(sites: &[Site], content: &[Amounts], recent: &[Amounts]) -> Features {
    let weight = |site: &Site| if site.on_path { 1.0 } else { SIDE_ROOM_WEIGHT };
    let total_weight: f64 = sites.iter().map(weight).sum();
    let average = |value: &dyn Fn(usize) -> f64| {
        let rooms = sites.iter().enumerate();
        rooms.map(|(room, site)| weight(site) * value(room)).sum::<f64>() / total_weight
    };

    let amounts: [f64; 6] = std::array::from_fn(|thing| average(&|at| content[at][thing].into()));
    let [spider, buzzer, mech, ammo, health, weapon] = amounts;
    let enemies = (spider + buzzer + mech) / 3.0;
    let guarded_loot = average(&|at| totals(&content[at]).into_iter().min().unwrap_or(0).into());

    let threats = threats(sites, content);
    let threat = average(&|at| threats[at]);
    let difficulty = (threat - USUAL_THREAT) / 1.1;
    let path =
        Vec::from_iter((0..sites.len()).filter(|&at| sites[at].on_path).map(|at| threats[at]));
    let swing = mean(path.windows(2).map(|pair| (pair[1] - pair[0]).abs())).unwrap_or(0.0);
    let spread = average(&|at| (threats[at] - threat).abs());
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
        (swing - 2.6) / 1.4,
        (spread - 1.7) / 0.6,
        climb / 3.0,
        (peak - 6.4) / 1.5,
        (sites.len() as f64 - 8.0) / 4.0,
        (path.len() as f64 - 3.5) / 1.5,
        shortfall(sites, content, &threats) / 10.0,
        average(&|at| sameness(&content[at], recent)) / 0.25 - 2.0,
        1.0,
    ]
}

/// The most by which threat gets ahead of healing on the way out, which is where players die.
fn shortfall(sites: &[Site], content: &[Amounts], threats: &[f64]) -> f64 {
    let mut owed = 0.0_f64;
    let mut most = 0.0_f64;
    for at in (0..sites.len()).filter(|&at| sites[at].on_path) {
        owed += threats[at];
        most = most.max(owed);
        owed = (owed - HEALING * f64::from(content[at][Thing::Health as usize])).max(0.0);
    }
    (most - 10.0).max(0.0)
}

/// 1 if one of `recent` is the same, and down to 0 as the nearest of them differs.
fn sameness(room: &Amounts, recent: &[Amounts]) -> f64 {
    let gap =
        |other: &Amounts| room.iter().zip(other).map(|(a, b)| u32::from(a.abs_diff(*b))).sum();
    1.0 - f64::from(recent.iter().map(gap).fold(UNLIKE, u32::min)) / f64::from(UNLIKE)
}
