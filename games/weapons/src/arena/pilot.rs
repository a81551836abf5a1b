//! A simulated pilot, who has the same controls as a person.

use super::ship::{Controls, Ship};
use super::{Point, length, unturned};

/// Thrust is full when the target is this much nearer or further than the pilot likes.
const SLACK: f32 = 0.2;

/// Turns to face a target, fires all the time, and flies to keep the target `range` away.
/// `target` is measured from the ship.
pub(super) fn engage(ship: &Ship, target: Point, range: f32) -> Controls {
    let [across, ahead] = unturned(target, ship.heading);
    let turn = match ahead > 0.0 {
        true => (across / ahead / ship.craft.turn_rate).clamp(-1.0, 1.0),
        false => 1.0_f32.copysign(across),
    };

    // Thrust is only of use so far as the ship points at the target, or away from it.
    let distance = length(target);
    let thrust = ((distance - range) / SLACK).clamp(-1.0, 1.0) * ahead / distance;
    Controls { turn, thrust, fire: true }
}
