//! The hidden tastes of simulated players, judged from a map's plan or from playing it.

use ludoforge_kind::Rng;
use rand::RngExt;
use serde::{Deserialize, Serialize};

use crate::content::{Amounts, totals};
use crate::map::Map;
use crate::play::Leg;
use crate::statistics::mean;

pub(super) const TASTES: usize = 4;
/// What each thing adds to a room's difficulty, to a player who only reads the plan.
const DANGER: [f64; 6] = [1.0, 1.5, 2.5, -1.0, -1.5, -1.0];
/// The wanted difficulties in those units, and the strains a room that stand for them in play.
const WANTED_DANGER: [f64; 2] = [-4.0, 8.0];
const WANTED_STRAIN: [f64; 2] = [5.0, 45.0];

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(super) enum Taste {
    /// The mean difficulty that the rooms should have.
    Difficulty(f64),
    /// Difficulty that rises and falls along the path.
    Rhythm,
    /// Rooms in which one enemy outnumbers another.
    Prefers(usize, usize),
    /// Rooms that are rich in pick-ups, so long as they are guarded.
    Treasure,
}

fn danger(room: &Amounts) -> f64 {
    room.iter().zip(DANGER).map(|(&amount, danger)| f64::from(amount) * danger).sum()
}

/// How hard a room was: the health that it cost, and the turns spent facing enemies.
fn strain(leg: &Leg) -> f64 {
    f64::from(leg.damage + leg.fighting_turns)
}

impl Taste {
    pub(super) fn draw(index: usize, rng: &mut Rng) -> Self {
        let enemy = rng.random_range(0..3);
        match index % TASTES {
            0 => Self::Difficulty(rng.random_range(WANTED_DANGER[0]..WANTED_DANGER[1])),
            1 => Self::Rhythm,
            2 => Self::Prefers(enemy, (enemy + rng.random_range(1..3)) % 3),
            _ => Self::Treasure,
        }
    }

    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Difficulty(_) => "difficulty",
            Self::Rhythm => "rhythm",
            Self::Prefers(..) => "enemy",
            Self::Treasure => "treasure",
        }
    }

    pub(super) fn appeal_of_plan(self, map: &Map) -> f64 {
        let rooms = map.content.iter();
        let appeal = match self {
            Self::Difficulty(wanted) => mean(rooms.map(danger)).map(|it| -(it - wanted).abs()),
            Self::Rhythm => {
                let swing = |pair: &[Amounts]| (danger(&pair[0]) - danger(&pair[1])).abs();
                mean(map.along_path().windows(2).map(swing))
            }
            Self::Prefers(one, other) => {
                mean(rooms.map(|room| f64::from(room[one].cmp(&room[other]) as i8)))
            }
            Self::Treasure => {
                mean(rooms.map(totals).map(|[guards, loot]| f64::from(loot.min(2 * guards))))
            }
        };
        appeal.unwrap_or_default()
    }

    /// Only what happened counts, so a room that they never entered is nothing to them.
    pub(super) fn appeal_of_play(self, legs: &[Leg]) -> f64 {
        let appeal = match self {
            Self::Difficulty(danger) => {
                let share = (danger - WANTED_DANGER[0]) / (WANTED_DANGER[1] - WANTED_DANGER[0]);
                let wanted = WANTED_STRAIN[0] + share * (WANTED_STRAIN[1] - WANTED_STRAIN[0]);
                mean(legs.iter().map(strain)).map(|it| -(it - wanted).abs())
            }
            Self::Rhythm => Some(rise_and_fall(legs)),
            Self::Prefers(one, other) => {
                mean(legs.iter().map(|leg| f64::from(leg.met[one].cmp(&leg.met[other]) as i8)))
            }
            Self::Treasure => mean(legs.iter().map(|leg| {
                let guards: u32 = leg.met[..3].iter().sum();
                let loot: u32 = leg.met[3..].iter().sum();
                f64::from(loot.min(2 * guards))
            })),
        };
        appeal.unwrap_or_default()
    }
}

/// The lesser of all the rises in strain and all the falls, a room. A steady climb scores nothing.
fn rise_and_fall(legs: &[Leg]) -> f64 {
    let mut rises = 0.0_f64;
    let mut falls = 0.0;
    // Play begins in the calm of the start room.
    let mut before = 0.0;
    for now in legs.iter().map(strain) {
        rises += (now - before).max(0.0);
        falls += (before - now).max(0.0);
        before = now;
    }
    rises.min(falls) / legs.len() as f64
}
