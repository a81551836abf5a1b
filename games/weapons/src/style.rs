//! Simulated players: the fights that each style picks, and what it values in a weapon.

use ludoforge_kind::Seed;
use serde::{Deserialize, Serialize};

use crate::Pattern;
use crate::arena::{Arena, Encounter, Gun, Tally};

const FIGHT_FRAMES: u32 = 450;

/// How a simulated player likes to fight.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Style {
    /// Duels a few tough enemies far away, and counts hits.
    LongRange,
    /// Sits under heavy fire, and counts the bullets stopped.
    Defensive,
    /// Wades into a swarm, and counts hits.
    CrowdClearing,
}

impl Style {
    /// Players take these in turn.
    pub const ALL: &[Self] = &[Self::LongRange, Self::Defensive, Self::CrowdClearing];

    /// Its name in files and reports.
    pub fn name(self) -> &'static str {
        match self {
            Self::LongRange => "long-range",
            Self::Defensive => "defensive",
            Self::CrowdClearing => "crowd-clearing",
        }
    }

    /// The mean, over some fights, of what it makes of a weapon: from 0 to 1.
    pub fn appraise(self, weapon: &Pattern, fights: u32, seed: Seed) -> f64 {
        let value = |fight: u32| self.value(weapon, self.fight(weapon, seed.child(fight.into())));
        (0..fights).map(value).sum::<f64>() / f64::from(fights)
    }

    pub(crate) fn fight(self, weapon: &Pattern, seed: Seed) -> Tally {
        let (enemies, range, speed, armour, reload_frames) = match self {
            Self::LongRange => (3, 1.5, 0.001, 12, 90),
            Self::Defensive => (6, 1.0, 0.006, 40, 25),
            Self::CrowdClearing => (12, 0.55, 0.012, 1, 200),
        };
        let encounter = Encounter { enemies, range, speed, armour, reload_frames };
        let mut arena = Arena::new(encounter, seed.rng());
        let gun = Gun::new(weapon);
        for _ in 0..FIGHT_FRAMES {
            arena.step(arena.likeliest_target(), Some(&gun));
        }
        arena.tally
    }

    /// The share of bullets that it stopped, or of its particles that hit.
    pub(crate) fn value(self, weapon: &Pattern, tally: Tally) -> f64 {
        let (good, all) = match self {
            Self::Defensive => (tally.blocked, tally.blocked + tally.wounds),
            _ => (tally.hits, tally.shots * weapon.frames()[0].len() as u32),
        };
        f64::from(good) / f64::from(all.max(1))
    }
}
