//! A finished game: its cells, its physics and the things in it.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::archetype::Archetype;
use crate::cell::Cell;
use crate::physics::Physics;
use crate::terms::Terms;

/// The longest side of a map, in cells.
pub(crate) const MAX_SIDE: u32 = 256;
pub(crate) const USUAL_ROOM: [u32; 2] = [16, 16];
pub(crate) const MAX_POWERUPS: u32 = Held::BITS;

// A cell is solid if its value is above the collision index, which starts at `VINE`.
pub(crate) const AIR: u8 = 0;
pub(crate) const VINE: u8 = 1;
pub(crate) const RED_DOOR: u8 = 2;
pub(crate) const GREEN_DOOR: u8 = 3;
pub(crate) const BLUE_DOOR: u8 = 4;
pub(crate) const LEDGE: u8 = 5;
pub(crate) const ROCK: u8 = 6;

/// A set of power-ups, with a bit for each.
pub(crate) type Held = u8;

/// What a power-up changes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Variable {
    Jump,
    Gravity,
    CollisionIndex,
}

impl Variable {
    pub(crate) const ALL: [Self; 3] = [Self::Jump, Self::Gravity, Self::CollisionIndex];
    pub(crate) const NAMES: [&str; 3] = ["jump", "gravity", "collision_index"];

    pub(crate) fn name(self) -> &'static str {
        Self::NAMES[self as usize]
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Powerup {
    pub(crate) at: Cell,
    pub(crate) variable: Variable,
    pub(crate) value: u32,
}

impl fmt::Display for Powerup {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {} at {}", self.variable.name(), self.value, self.at)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Enemy {
    pub(crate) at: Cell,
    pub(crate) archetype: Archetype,
}

/// The three variables, as some set of power-ups leaves them.
#[derive(Clone, Copy)]
pub(crate) struct Abilities {
    pub(crate) jump: u32,
    pub(crate) gravity: u32,
    pub(crate) collision_index: u8,
}

/// A game.
#[derive(Clone, Debug, PartialEq)]
pub struct Level {
    pub(crate) width: i32,
    pub(crate) height: i32,
    /// Row by row from the top.
    pub(crate) cells: Vec<u8>,
    pub(crate) physics: Physics,
    pub(crate) start: Cell,
    pub(crate) exit: Cell,
    pub(crate) powerups: Vec<Powerup>,
    pub(crate) enemies: Vec<Enemy>,
    /// Those of the job that made it, so that its file gives the same fitness.
    pub(crate) weights: Terms,
    /// The width and height of its rooms in cells, if it says.
    pub(crate) room: Option<[u32; 2]>,
}

impl Level {
    /// Each power-up in words, in the order that numbers them from 0.
    pub fn describe_powerups(&self) -> Vec<String> {
        self.powerups.iter().map(Powerup::to_string).collect()
    }

    /// The map has walls above it and to its sides, and nothing below.
    pub(crate) fn is_solid(&self, x: i32, y: i32, collision_index: u8) -> bool {
        if x < 0 || x >= self.width || y < 0 {
            return true;
        }
        self.cells.get((y * self.width + x) as usize).is_some_and(|&cell| cell > collision_index)
    }

    pub(crate) fn is_walled_in(&self, cell: Cell) -> bool {
        self.is_solid(cell.x.into(), cell.y.into(), VINE)
    }

    pub(crate) fn room_size(&self) -> [u32; 2] {
        self.room.unwrap_or(USUAL_ROOM)
    }

    /// The column and row of a cell's room.
    pub(crate) fn room_of(&self, cell: Cell) -> [u32; 2] {
        let [width, height] = self.room_size();
        [u32::from(cell.x) / width, u32::from(cell.y) / height]
    }

    pub(crate) fn rows(&self) -> impl Iterator<Item = &[u8]> {
        self.cells.chunks_exact(self.width as usize)
    }

    pub(crate) fn every_powerup(&self) -> Held {
        ((1_u32 << self.powerups.len()) - 1) as Held
    }

    /// The numbers of the power-ups in a set.
    pub(crate) fn members(&self, set: Held) -> impl Iterator<Item = usize> + use<> {
        (0..self.powerups.len()).filter(move |index| set >> index & 1 == 1)
    }

    /// A weaker power-up never undoes a stronger one, so the order of taking them does not matter.
    pub(crate) fn abilities(&self, held: Held) -> Abilities {
        let Physics { jump, gravity, .. } = self.physics;
        let mut now = Abilities { jump, gravity, collision_index: VINE };
        for Powerup { variable, value, .. } in self.members(held).map(|at| self.powerups[at]) {
            match variable {
                Variable::Jump => now.jump = now.jump.max(value),
                Variable::Gravity => now.gravity = now.gravity.min(value),
                Variable::CollisionIndex => {
                    now.collision_index = now.collision_index.max(value as u8);
                }
            }
        }
        now
    }
}
