//! Simulated players: the fights that each style picks, and what it values in a weapon.

use ludoforge_kind::Seed;
use serde::{Deserialize, Serialize};

use crate::Pattern;
use crate::arena::{Arena, Craft, Encounter, Gun, Tally};
use crate::settings::Ships;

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

    /// The mean, over some fights from a standing ship, of what it makes of a weapon: from 0 to 1.
    /// [`Weapons::appraise`](crate::Weapons::appraise) fights as a job's own players do.
    pub fn appraise(self, weapon: &Pattern, fights: u32, seed: Seed) -> f64 {
        self.mean_value(Ships::Standing, weapon, fights, seed)
    }

    pub(crate) fn mean_value(self, ships: Ships, weapon: &Pattern, fights: u32, seed: Seed) -> f64 {
        let fight = |index: u32| self.fight(ships, weapon, seed.child(index.into()));
        (0..fights).map(|index| self.value(weapon, fight(index))).sum::<f64>() / f64::from(fights)
    }

    pub(crate) fn fight(self, ships: Ships, weapon: &Pattern, seed: Seed) -> Tally {
        let mut arena = Arena::new(self.encounter(ships), Craft::default(), seed.rng());
        let gun = Gun::new(weapon);
        let range = self.range();
        for _ in 0..FIGHT_FRAMES {
            match ships {
                Ships::Standing => arena.stand(&gun),
                Ships::Flying => arena.fly(arena.autopilot(range), &gun),
            }
        }
        arena.tally
    }

    fn encounter(self, ships: Ships) -> Encounter {
        let (enemies, range, speed, armour, reload_frames) = match self {
            Self::LongRange => (3, 1.5, 0.001, 12, 90),
            Self::Defensive => (6, 1.0, 0.006, 40, 25),
            Self::CrowdClearing => (12, 0.55, 0.012, 1, 200),
        };
        let leads = ships == Ships::Flying;
        let usual = Encounter { enemies, range, speed, armour, reload_frames, leads, blast: 0.0 };

        match (self, ships) {
            (_, Ships::Standing) | (Self::CrowdClearing, _) => usual,
            // Against slow, frail targets a straight shot is as good as any.
            (Self::LongRange, _) => Encounter { range: 1.3, speed: 0.007, armour: 60, ..usual },
            // Against plain bullets, any cloud that clings to the ship stops nine in ten.
            (Self::Defensive, _) => Encounter { blast: 0.45, ..usual },
        }
    }

    /// How far from their target a pilot tries to be.
    fn range(self) -> f32 {
        match self {
            Self::LongRange => 1.2,
            Self::Defensive => 0.8,
            Self::CrowdClearing => 0.3,
        }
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
