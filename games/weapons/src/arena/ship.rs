//! How a ship moves and fires, whoever flies it.

use std::borrow::Borrow;
use std::sync::Arc;

use super::contact::Paths;
use super::craft::Craft;
use super::{Point, scaled, sum, turned, unturned};
use crate::{Particle, Pattern};

/// The cosine and sine of the most that any ship can turn in a frame.
const TURN: Point = [0.996_802, 0.079_915];
/// The share of its speed that a ship keeps from one frame to the next.
const DRAG: f32 = 0.96;

/// What a pilot does in one frame.
#[derive(Clone, Copy, Debug, Default)]
pub struct Controls {
    /// From -1, left, to 1, right.
    pub turn: f32,
    /// From -1, astern, to 1, ahead.
    pub thrust: f32,
    /// Fires, if the ship has reloaded.
    pub fire: bool,
}

/// A weapon, ready to fire. `P` is its pattern, borrowed or shared.
pub(crate) struct Gun<P> {
    pub(super) pattern: P,
    pub(super) paths: Paths,
}

impl<P: Borrow<Pattern>> Gun<P> {
    pub(crate) fn new(pattern: P) -> Arc<Self> {
        Arc::new(Self { paths: Paths::new(pattern.borrow()), pattern })
    }
}

pub(super) struct Shot<P> {
    pub(super) gun: Arc<Gun<P>>,
    /// Where the gun was when it fired.
    pub(super) muzzle: Point,
    pub(super) heading: Point,
    pub(super) age: usize,
    /// A bit for each particle that has hit something.
    pub(super) spent: u128,
}

impl<P: Borrow<Pattern>> Shot<P> {
    pub(super) fn is_over(&self) -> bool {
        self.age >= self.gun.pattern.borrow().frames().len()
    }

    pub(super) fn place_of(&self, index: usize) -> Point {
        let particle = self.gun.pattern.borrow().frames()[self.age][index];
        sum(turned(particle.place, self.heading), self.muzzle)
    }

    /// Those that are not spent, each with its index.
    pub(super) fn particles(&self) -> impl Iterator<Item = (usize, &Particle)> {
        let all = self.gun.pattern.borrow().frames()[self.age].iter().enumerate();
        all.filter(|(index, _)| self.spent >> index & 1 == 0)
    }
}

pub(super) struct Ship {
    pub(super) craft: Craft,
    pub(super) heading: Point,
    pub(super) velocity: Point,
    reload: u32,
}

impl Ship {
    pub(super) fn new(craft: Craft, heading: Point) -> Self {
        Self { craft, heading, velocity: [0.0; 2], reload: 0 }
    }

    pub(super) fn turn_towards(&mut self, aim: Point) {
        let [across, ahead] = unturned(scaled(aim, 1.0), self.heading);
        let turn =
            if ahead > TURN[0] { [across, ahead] } else { [TURN[1].copysign(across), TURN[0]] };
        self.heading = scaled(turned(turn, self.heading), 1.0);
    }

    /// Changes its velocity, and then its heading.
    pub(super) fn steer(&mut self, Controls { turn, thrust, .. }: Controls) {
        let push = self.craft.thrust * thrust;
        self.velocity = [0, 1].map(|axis| DRAG * self.velocity[axis] + push * self.heading[axis]);
        self.turn_towards(turned([self.craft.turn_rate * turn, 1.0], self.heading));
    }

    /// Reloads for a frame. If it is ready and has a `gun`, each mount adds a shot first.
    /// Says whether it fired.
    pub(super) fn fire<P>(
        &mut self,
        gun: Option<&Arc<Gun<P>>>,
        place: Point,
        shots: &mut Vec<Shot<P>>,
    ) -> bool {
        let gun = gun.filter(|_| self.reload == 0 && !self.craft.guns.is_empty());
        if let Some(gun) = gun {
            shots.extend(self.craft.guns.iter().map(|&mount| Shot {
                gun: Arc::clone(gun),
                muzzle: sum(place, turned(mount, self.heading)),
                heading: self.heading,
                age: 0,
                spent: 0,
            }));
            self.reload = self.craft.reload_frames;
        }
        self.reload = self.reload.saturating_sub(1);
        gun.is_some()
    }
}
