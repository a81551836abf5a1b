//! A game in progress.

use crate::enemies::{Monster, Scene, Shot, Weapon};
use crate::keys::{Keys, Recording};
use crate::level::Level;
use crate::physics::{CELL, FRAMES_A_SECOND, PIXEL, PLAYER_WIDTH, speed};
use crate::player::{Ending, Player};

pub(crate) const HEARTS: u32 = 5;
/// After a hit, the player is safe for this many frames.
const GRACE: u32 = 60;
const RELOAD: u32 = 15;
const SHOT_SPEED: i32 = speed(300);
/// A little farther than enemies see.
const NEARBY: i32 = 12 * CELL;

/// A game in progress. Enemies take hearts but never push, so they cannot change a route.
#[derive(Clone, Debug)]
pub struct Play<'a> {
    pub(crate) level: &'a Level,
    pub(crate) player: Player,
    pub(crate) monsters: Vec<Monster>,
    pub(crate) shots: Vec<Shot>,
    facing: i32,
    hearts: u32,
    frame: u32,
    safe_until: u32,
    loaded_at: u32,
    taken: Vec<usize>,
}

impl<'a> Play<'a> {
    /// The game before its first frame. An enemy that is inside a wall takes no part.
    pub fn new(level: &'a Level) -> Self {
        let free = level.enemies.iter().filter(|enemy| !level.is_walled_in(enemy.at));
        Self { monsters: free.map(Monster::new).collect(), ..Self::without_enemies(level) }
    }

    /// The game as a proof sees it.
    pub fn without_enemies(level: &'a Level) -> Self {
        Self {
            level,
            player: Player::new(level),
            monsters: Vec::new(),
            shots: Vec::new(),
            facing: 1,
            hearts: HEARTS,
            frame: 0,
            safe_until: 0,
            loaded_at: 0,
            taken: Vec::new(),
        }
    }

    /// Plays until the game or the recording ends.
    #[must_use]
    pub fn replay(mut self, recording: &Recording) -> Self {
        recording.frames().for_each(|keys| self.step(keys));
        self
    }

    /// Plays one frame, unless the game has ended.
    pub fn step(&mut self, keys: Keys) {
        if self.ending().is_some() {
            return;
        }

        let held = self.player.held;
        self.player = self.player.step(self.level, keys);
        self.taken.extend(self.level.members(self.player.held & !held));
        self.frame += 1;

        if keys.direction() != 0 {
            self.facing = keys.direction();
        }
        if keys.fire && self.frame >= self.loaded_at {
            self.shots.push(Shot::new(
                Weapon::Player,
                self.middle(),
                [self.facing * SHOT_SPEED, 0],
            ));
            self.loaded_at = self.frame + RELOAD;
        }

        if self.ending().is_none() && self.fight() && self.frame >= self.safe_until {
            self.hearts -= 1;
            self.safe_until = self.frame + GRACE;
            self.player.ending = (self.hearts == 0).then_some(Ending::Killed);
        }
    }

    /// Moves enemies and shots, and says whether any hit the player.
    fn fight(&mut self) -> bool {
        let level = self.level;
        let player = self.middle();
        let scene = Scene { level, abilities: level.abilities(self.player.held), player };
        let Self { monsters, shots, .. } = self;

        monsters.iter_mut().for_each(|monster| monster.step(&scene, shots));
        monsters.retain(|monster| monster.is_in_map(level));

        let near = |a: [i32; 2], b: [i32; 2], [across, down]: [i32; 2]| {
            (a[0] - b[0]).abs() < across / 2 && (a[1] - b[1]).abs() < down / 2
        };
        let mut hurt = false;
        shots.retain_mut(|shot| {
            let flying = shot.step(&scene);
            let hit = if shot.weapon == Weapon::Player {
                let struck = monsters.iter().position(|it| near(it.middle(), shot.at, [CELL; 2]));
                struck.map(|index| monsters.remove(index)).is_some()
            } else {
                near(player, shot.at, [PLAYER_WIDTH, CELL])
            };
            hurt |= hit && shot.weapon != Weapon::Player;
            flying && !hit
        });

        hurt || monsters.iter().any(|it| near(it.middle(), player, [CELL + PLAYER_WIDTH, 2 * CELL]))
    }

    /// The hearts that have been lost.
    pub(crate) fn hits(&self) -> u32 {
        HEARTS - self.hearts
    }

    /// Whether a shot with the next frame's keys would go toward an enemy nearby, at its height.
    pub(crate) fn has_target(&self, keys: Keys) -> bool {
        let facing = if keys.direction() == 0 { self.facing } else { keys.direction() };
        let is_ahead = |monster: &&Monster| {
            (0..NEARBY).contains(&(facing * (monster.middle()[0] - self.middle()[0])))
        };
        let mut ahead = self.monsters.iter().filter(is_ahead).peekable();
        if self.frame + 1 < self.loaded_at || ahead.peek().is_none() {
            return false;
        }
        let y = self.player.step(self.level, keys).y + CELL / 2;
        ahead.any(|monster| (monster.middle()[1] - y).abs() < CELL / 2)
    }

    /// Whether the player is still safe after a hit.
    pub(crate) fn is_hurt(&self) -> bool {
        self.frame < self.safe_until
    }

    pub(crate) fn middle(&self) -> [i32; 2] {
        let left = self.player.lane * self.level.physics.lanes().stride;
        [left + PLAYER_WIDTH / 2, self.player.y + CELL / 2]
    }

    /// How the game ended, if it has.
    pub fn ending(&self) -> Option<Ending> {
        self.player.ending
    }

    /// The frames played so far.
    pub fn frames(&self) -> u32 {
        self.frame
    }

    /// The time played so far.
    pub fn seconds(&self) -> f64 {
        f64::from(self.frame) / f64::from(FRAMES_A_SECOND)
    }

    /// The hits that the player can still take, the fatal one included.
    pub fn hearts(&self) -> u32 {
        self.hearts
    }

    /// The numbers of the power-ups taken so far, in the order of taking.
    pub fn powerups(&self) -> &[usize] {
        &self.taken
    }

    /// The middle of the player, in pixels from the top left of the map.
    pub fn position(&self) -> [f64; 2] {
        self.middle().map(|units| f64::from(units) / f64::from(PIXEL))
    }
}
