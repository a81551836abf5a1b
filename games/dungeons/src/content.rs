//! What fills the rooms, and the 18 features that describe a filled map.

use std::cmp::Reverse;

use ludoforge_kind::Rng;
use rand::RngExt;

use crate::geometry::{Site, Templates};
use crate::thing::Thing;

/// For each [`Thing`] in a room: 0 for none, 1 for low, 2 for medium and 3 for high.
pub type Amounts = [u8; 6];

pub(crate) const HIGH: u8 = 3;
/// A room is high in enemies, or in pick-ups, once their three amounts add up to this.
const HIGH_TOTAL: u8 = 5;

pub(crate) const FEATURE_NAMES: [&str; 18] = [
    "spider",
    "buzzer",
    "mech",
    "ammo",
    "health",
    "weapon",
    "low_enemies_low_pickups",
    "low_enemies_high_pickups",
    "high_enemies_low_pickups",
    "high_enemies_high_pickups",
    "enemies_low_to_low",
    "enemies_low_to_high",
    "enemies_high_to_low",
    "enemies_high_to_high",
    "pickups_low_to_low",
    "pickups_low_to_high",
    "pickups_high_to_low",
    "pickups_high_to_high",
];

pub(crate) type Features = [f64; FEATURE_NAMES.len()];

/// The most that a feature can be. The least is 0.
pub(crate) fn feature_range(feature: usize) -> f64 {
    if feature < Thing::ALL.len() { HIGH.into() } else { 1.0 }
}

pub(crate) fn random_content(rooms: usize, rng: &mut Rng) -> Vec<Amounts> {
    (0..rooms).map(|_| std::array::from_fn(|_| rng.random_range(0..=HIGH))).collect()
}

/// How many of a template's `spots` an amount fills.
pub(crate) fn filled_spots(amount: u8, spots: usize) -> usize {
    (spots * usize::from(amount)).div_ceil(HIGH.into())
}

/// Leaves at most `most` weapons in a map. They are dealt round the rooms that wanted the most.
pub(crate) fn limit_weapons(
    templates: &Templates,
    sites: &[Site],
    content: &mut [Amounts],
    most: usize,
) {
    const WEAPON: usize = Thing::Weapon as usize;
    let weapons = |room: usize, amount| {
        filled_spots(amount, templates.rooms[sites[room].template].capacity[WEAPON])
    };
    if (0..content.len()).map(|room| weapons(room, content[room][WEAPON])).sum::<usize>() <= most {
        return;
    }

    let wishes = content.iter_mut().map(|amounts| std::mem::take(&mut amounts[WEAPON]));
    let mut wishes = Vec::from_iter(wishes.enumerate());
    wishes.sort_by_key(|&(_, wish)| Reverse(wish));

    let mut left = most;
    for amount in 1..=HIGH {
        for &(room, _) in wishes.iter().filter(|&&(_, wish)| wish >= amount) {
            let more = weapons(room, amount) - weapons(room, content[room][WEAPON]);
            if let Some(fewer) = left.checked_sub(more) {
                left = fewer;
                content[room][WEAPON] = amount;
            }
        }
    }
}

/// A room's enemies, and its pick-ups.
pub(crate) fn totals(&[a, b, c, d, e, f]: &Amounts) -> [u8; 2] {
    [a + b + c, d + e + f]
}

pub(crate) fn features(sites: &[Site], content: &[Amounts]) -> Features {
    let highs = |amounts| totals(amounts).map(|total| usize::from(total >= HIGH_TOTAL));
    let mut counts = [0_u32; FEATURE_NAMES.len()];
    for (site, amounts) in sites.iter().zip(content) {
        counts.iter_mut().zip(amounts).for_each(|(sum, &amount)| *sum += u32::from(amount));
        let [enemies, pickups] = highs(amounts);
        counts[6 + 2 * enemies + pickups] += 1;
        if let Some(parent) = site.parent {
            let [enemies_before, pickups_before] = highs(&content[parent]);
            counts[10 + 2 * enemies_before + enemies] += 1;
            counts[14 + 2 * pickups_before + pickups] += 1;
        }
    }
    counts.map(|count| f64::from(count) / sites.len() as f64)
}

/// The mean gap between two maps' features, each as a share of its range.
pub(crate) fn difference(a: &Features, b: &Features) -> f64 {
    (0..a.len()).map(|at| (a[at] - b[at]).abs() / feature_range(at)).sum::<f64>() / a.len() as f64
}
