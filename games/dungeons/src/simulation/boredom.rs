//! How much of a map a simulated player has seen before.

use crate::content::Amounts;
use crate::map::Map;
use crate::play::Leg;
use crate::statistics::mean;

/// The share of a memory that is left one map later.
const RECALL: f64 = 0.9;
/// Older maps are forgotten.
const REMEMBERED_MAPS: usize = 30;
/// Two rooms whose amounts differ by this much in all have nothing in common.
const UNLIKE: f64 = 6.0;
/// How familiar the same things are in a room with other walls.
const OTHER_WALLS: f64 = 0.5;

/// A template and what it holds.
type Room = (usize, Amounts);

fn rooms(map: &Map) -> Vec<Room> {
    let templates = map.geometry.sites().into_iter().map(|site| site.template);
    templates.zip(map.content.iter().copied()).collect()
}

fn likeness((template, amounts): &Room, (other_template, others): &Room) -> f64 {
    let gap: f64 = amounts.iter().zip(others).map(|(a, b)| f64::from(a.abs_diff(*b))).sum();
    let walls = if template == other_template { 1.0 } else { OTHER_WALLS };
    walls * (1.0 - gap / UNLIKE).max(0.0)
}

/// From 0 to 1, which is for the last map over again. A small change to it does not fool them.
pub(super) fn familiarity(map: &Map, legs: &[Leg], earlier: &[Map]) -> f64 {
    let played = rooms(map);
    let mut recall = 1.0;
    let mut most = 0.0_f64;
    for remembered in earlier.iter().rev().take(REMEMBERED_MAPS).map(rooms) {
        let nearest = |leg: &Leg| {
            remembered.iter().map(|room| likeness(&played[leg.site], room)).fold(0.0, f64::max)
        };
        most = most.max(recall * mean(legs.iter().map(nearest)).unwrap_or_default());
        recall *= RECALL;
    }
    most
}
