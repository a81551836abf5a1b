//! The powerset species: what each power-up does, and where it lies.

use ludoforge_kind::Rng;
use rand::RngExt;
use serde::{Deserialize, Serialize};

use super::settings::{MapStyle, Settings};
use super::{Genome, below, either, moved, somewhere};
use crate::level::{BLUE_DOOR, Powerup, RED_DOOR, Variable};
use crate::physics::{GRAVITIES, JUMPS};

/// The chance that a child's power-up comes from neither parent.
const NEWCOMERS: f64 = 0.1;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Powerset(pub(super) Vec<Powerup>);

/// Either of the first two makes jumps from about 1.2 to 3 times as high. In rooms they stop at
/// about twice, which clears the highest step, because more only makes the player float.
fn value(variable: Variable, settings: &Settings, rng: &mut Rng) -> u32 {
    let physics = settings.physics;
    let (most_jump, least_gravity) = match settings.map {
        MapStyle::Tiles => (170, 35),
        MapStyle::Rooms => (150, 60),
    };
    match variable {
        Variable::Jump => {
            (physics.jump * rng.random_range(110..=most_jump) / 100).min(*JUMPS.end())
        }
        Variable::Gravity => {
            (physics.gravity * rng.random_range(least_gravity..=85) / 100).max(*GRAVITIES.start())
        }
        Variable::CollisionIndex => rng.random_range(RED_DOOR..=BLUE_DOOR).into(),
    }
}

fn newcomer(settings: &Settings, rng: &mut Rng) -> Powerup {
    let variable = Variable::ALL[below(Variable::ALL.len(), rng)];
    Powerup { at: somewhere(settings, rng), variable, value: value(variable, settings, rng) }
}

impl Genome for Powerset {
    fn random(settings: &Settings, rng: &mut Rng) -> Self {
        Self((0..settings.powerups).map(|_| newcomer(settings, rng)).collect())
    }

    fn cross(&self, other: &Self, settings: &Settings, rng: &mut Rng) -> Self {
        let pick = |(&own, &other)| match rng.random_bool(NEWCOMERS) {
            true => newcomer(settings, rng),
            false => either(own, other, rng),
        };
        Self(self.0.iter().zip(&other.0).map(pick).collect())
    }

    fn mutate(&mut self, settings: &Settings, rng: &mut Rng) {
        if self.0.is_empty() {
            return;
        }
        let at = below(self.0.len(), rng);
        let powerup = &mut self.0[at];
        match if settings.has_extra_mutations() { below(4, rng) } else { 0 } {
            0 => powerup.value = value(powerup.variable, settings, rng),
            1 => *powerup = Powerup { at: powerup.at, ..newcomer(settings, rng) },
            _ => powerup.at = moved(powerup.at, settings, rng),
        }
    }
}
