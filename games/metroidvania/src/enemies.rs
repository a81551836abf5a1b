//! Enemies in play, and the shots that fly between both sides.

use crate::archetype::{Archetype, Movement};
use crate::level::{Abilities, Enemy, Level};
use crate::physics::{CELL, PIXEL, accelerate, covered, speed};

const PACE: i32 = speed(30);
const POUNCE_ACROSS: i32 = speed(90);
const POUNCE_UP: i32 = speed(120);
const BULLET_SPEED: i32 = speed(120);
const MISSILE_SPEED: i32 = speed(45);
const SIGHT: i32 = 10 * CELL;
/// The frames between one enemy's attacks.
const RELOAD: u32 = 90;
const SHOT_FRAMES: u32 = 240;

/// The map and the player, as enemies see them in one frame.
pub(crate) struct Scene<'a> {
    pub(crate) level: &'a Level,
    pub(crate) abilities: Abilities,
    /// The middle of the player.
    pub(crate) player: [i32; 2],
}

impl Scene<'_> {
    fn is_solid(&self, [x, y]: [i32; 2]) -> bool {
        self.level.is_solid(x.div_euclid(CELL), y.div_euclid(CELL), self.abilities.collision_index)
    }

    /// Whether an enemy whose top left corner is here would be in a wall.
    fn blocks(&self, x: i32, y: i32) -> bool {
        let index = self.abilities.collision_index;
        covered(x, CELL).any(|x| covered(y, CELL).any(|y| self.level.is_solid(x, y, index)))
    }

    fn distance(&self, [x, y]: [i32; 2]) -> i64 {
        let [across, down] = [self.player[0] - x, self.player[1] - y].map(i64::from);
        (across * across + down * down).isqrt()
    }

    /// The step of a given length from a point toward the player.
    fn aim(&self, from: [i32; 2], length: i32) -> [i32; 2] {
        let distance = self.distance(from).max(1);
        let along = |axis: usize| i64::from(self.player[axis] - from[axis]) * i64::from(length);
        [0, 1].map(|axis| (along(axis) / distance) as i32)
    }

    fn has_clear_line(&self, from: [i32; 2]) -> bool {
        let [across, down] = self.aim(from, PIXEL);
        let pixels = (self.distance(from) / i64::from(PIXEL)) as i32;
        (0..pixels).all(|step| !self.is_solid([from[0] + step * across, from[1] + step * down]))
    }
}

/// A living enemy, one cell in size.
#[derive(Clone, Debug)]
pub(crate) struct Monster {
    pub(crate) archetype: Archetype,
    x: i32,
    y: i32,
    fall: i32,
    facing: i32,
    pouncing: bool,
    reloading: u32,
}

impl Monster {
    pub(crate) fn new(&Enemy { at, archetype }: &Enemy) -> Self {
        let [x, y] = [at.x, at.y].map(|cell| i32::from(cell) * CELL);
        Self { archetype, x, y, fall: 0, facing: 1, pouncing: false, reloading: 0 }
    }

    pub(crate) fn middle(&self) -> [i32; 2] {
        [self.x + CELL / 2, self.y + CELL / 2]
    }

    pub(crate) fn is_in_map(&self, level: &Level) -> bool {
        self.y < level.height * CELL
    }

    pub(crate) fn step(&mut self, scene: &Scene, shots: &mut Vec<Shot>) {
        self.reloading = self.reloading.saturating_sub(1);
        if self.reloading == 0 && scene.distance(self.middle()) <= SIGHT.into() {
            self.attack(scene, shots);
        }
        self.move_across(scene);
        if self.archetype.movement != Movement::Flies || self.pouncing {
            self.move_down(scene);
        }
    }

    fn attack(&mut self, scene: &Scene, shots: &mut Vec<Shot>) {
        let [turret, pounce, missile] = self.archetype.actions;
        let from = self.middle();

        if turret {
            shots.push(Shot::new(Weapon::Turret, from, scene.aim(from, BULLET_SPEED)));
        }
        if missile {
            shots.push(Shot::new(Weapon::Missile, from, [0, 0]));
        }

        let leaps = pounce && !self.pouncing && self.fall == 0 && scene.has_clear_line(from);
        if leaps {
            self.pouncing = true;
            self.fall = -POUNCE_UP;
            self.facing = if scene.player[0] < from[0] { -1 } else { 1 };
        }

        if turret || missile || leaps {
            self.reloading = RELOAD;
        }
    }

    fn move_across(&mut self, scene: &Scene) {
        let pace = match self.archetype.movement {
            _ if self.pouncing => POUNCE_ACROSS,
            Movement::Static => return,
            Movement::Patrols | Movement::Flies => PACE,
        };
        let x = self.x + self.facing * pace;
        let toe = [if self.facing > 0 { x + CELL - 1 } else { x }, self.y + CELL];
        let needs_floor = self.archetype.movement == Movement::Patrols && !self.pouncing;
        if !scene.blocks(x, self.y) && (!needs_floor || scene.is_solid(toe)) {
            self.x = x;
        } else if !self.pouncing {
            self.facing = -self.facing;
        }
    }

    fn move_down(&mut self, scene: &Scene) {
        self.fall = accelerate(self.fall, scene.abilities.gravity);
        let y = self.y + self.fall;
        let rising = self.fall < 0;
        let blocked = scene.blocks(self.x, y);
        self.y = if blocked { (y.div_euclid(CELL) + i32::from(rising)) * CELL } else { y };
        // A flier pulls out of its pounce at about the height where it began.
        if blocked || self.archetype.movement == Movement::Flies && self.fall >= POUNCE_UP {
            self.fall = 0;
            self.pouncing &= rising;
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Weapon {
    Player,
    Turret,
    Missile,
}

#[derive(Clone, Debug)]
pub(crate) struct Shot {
    pub(crate) weapon: Weapon,
    pub(crate) at: [i32; 2],
    velocity: [i32; 2],
    age: u32,
}

impl Shot {
    pub(crate) fn new(weapon: Weapon, at: [i32; 2], velocity: [i32; 2]) -> Self {
        Self { weapon, at, velocity, age: 0 }
    }

    /// Moves it, and says whether it is still flying.
    pub(crate) fn step(&mut self, scene: &Scene) -> bool {
        if self.weapon == Weapon::Missile {
            self.velocity = scene.aim(self.at, MISSILE_SPEED);
        }
        self.at = [0, 1].map(|axis| self.at[axis] + self.velocity[axis]);
        self.age += 1;
        self.age < SHOT_FRAMES && !scene.is_solid(self.at)
    }
}
