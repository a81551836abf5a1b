//! A small top-down shooter. It goes turn by turn and has no chance in it, so keys replay exactly.

use ludoforge_kind::scene::Scene;
use serde::Serialize;

use crate::grid::{Cell, STEPS, add, distance, subtract};
use crate::level::Level;
use crate::picture::{PLAYER, sprite};
use crate::thing::Thing;
use crate::trail::Trail;

pub(crate) const FULL_HEALTH: u32 = 100;
pub(crate) const FIRST_AMMO: u32 = 20;
pub(crate) const HEALTH_PACK: u32 = 20;
pub(crate) const AMMO_PACK: u32 = 6;
pub(crate) const MAX_POWER: u32 = 4;
/// How far the player shoots, and how far enemies see.
const SIGHT: i32 = 7;

/// What the player does with a turn. A step into an enemy strikes it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    /// A step up.
    Up,
    /// A step to the right.
    Right,
    /// A step down.
    Down,
    /// A step to the left.
    Left,
    /// A shot at the nearest enemy in sight.
    Fire,
    /// Nothing.
    Wait,
}

impl Action {
    const ALL: [Self; 6] = [Self::Up, Self::Right, Self::Down, Self::Left, Self::Fire, Self::Wait];

    /// Its letter in a list of moves: `w`, `d`, `s`, `a`, `f` or `.`.
    pub fn key(self) -> char {
        ['w', 'd', 's', 'a', 'f', '.'][self as usize]
    }

    /// The action that a letter stands for, in either case.
    pub fn of_key(key: char) -> Option<Self> {
        Self::ALL.into_iter().find(|action| action.key().eq_ignore_ascii_case(&key))
    }
}

/// How a game stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Status {
    /// Turns taken.
    pub turns: u32,
    /// The game is lost at 0.
    pub health: u32,
    /// Shots left.
    pub ammo: u32,
    /// The damage of a shot.
    pub power: u32,
    /// Enemies shot or struck down.
    pub kills: u32,
    /// Whether the player has reached the exit.
    pub escaped: bool,
}

#[derive(Clone, Copy)]
struct Build {
    armour: u32,
    reach: i32,
    damage: u32,
    steps: u32,
    /// It acts once in this many turns.
    period: u32,
}

#[derive(Clone)]
struct Enemy {
    thing: Thing,
    cell: Cell,
    build: Build,
    awake: bool,
}

impl Enemy {
    fn new(cell: Cell, thing: Thing) -> Self {
        let build = match thing {
            Thing::Spider => Build { armour: 1, reach: 1, damage: 12, steps: 1, period: 1 },
            Thing::Buzzer => Build { armour: 2, reach: 1, damage: 2, steps: 2, period: 1 },
            _ => Build { armour: 5, reach: 4, damage: 5, steps: 1, period: 3 },
        };
        Self { thing, cell, build, awake: false }
    }
}

/// One play of a level.
#[derive(Clone)]
pub struct Game {
    /// Its things are the pick-ups that are left.
    level: Level,
    enemies: Vec<Enemy>,
    player: Cell,
    /// The way that the player last stepped or shot.
    facing: Cell,
    status: Status,
    /// What the enemies did to the player in the latest turn.
    last_damage: u32,
}

impl Game {
    /// The player at the start, and every enemy asleep.
    pub fn new(mut level: Level) -> Self {
        let enemies = level.things.extract_if(.., |(_, thing)| thing.is_enemy());
        let enemies = enemies.map(|(cell, thing)| Enemy::new(cell, thing)).collect();
        let health = FULL_HEALTH;
        let ammo = FIRST_AMMO;
        let status = Status { turns: 0, health, ammo, power: 1, kills: 0, escaped: false };
        Self { player: level.start, facing: STEPS[0], level, enemies, status, last_damage: 0 }
    }

    /// How it stands.
    pub fn status(&self) -> Status {
        self.status
    }

    /// Whether the player has escaped or died.
    pub fn is_over(&self) -> bool {
        self.status.escaped || self.status.health == 0
    }

    /// What is at an offset from the player, in the marks of a template.
    pub fn look(&self, offset: [i32; 2]) -> char {
        let cell = add(self.player, offset);
        match self.enemy_at(cell) {
            _ if cell == self.player => '@',
            Some(enemy) => self.enemies[enemy].thing.letter(),
            None => self.level.mark(cell),
        }
    }

    /// Where everything is now.
    pub fn scene(&self) -> Scene {
        let living = (1..).zip(&self.enemies).filter(|(_, enemy)| enemy.build.armour > 0);
        let mut sprites = self.level.sprites();
        sprites.extend(living.map(|(id, it)| sprite(it.thing as usize, it.cell).known_as(id)));
        let mut player = sprite(PLAYER, self.player).known_as(0);
        let [x, y] = self.facing;
        let length = ((x * x + y * y) as f32).sqrt().max(1.0);
        player.facing = Some([x as f32 / length, y as f32 / length]);
        sprites.push(player);
        Scene { sprites, ..Scene::default() }
    }

    /// The player's turn, and then the enemies'.
    pub fn act(&mut self, action: Action) {
        if self.is_over() {
            return;
        }
        self.status.turns += 1;
        match action {
            Action::Wait => {}
            Action::Fire => self.fire(),
            step => self.walk(add(self.player, STEPS[step as usize])),
        }
        self.status.escaped = self.player == self.level.exit;

        let health = self.status.health;
        if !self.status.escaped {
            // Most turns have no chase, so the trail is laid only when an enemy asks for it.
            let mut trail = None;
            (0..self.enemies.len()).for_each(|enemy| self.pursue(enemy, &mut trail));
        }
        self.last_damage = health - self.status.health;
    }

    pub(crate) fn player(&self) -> Cell {
        self.player
    }

    pub(crate) fn last_damage(&self) -> u32 {
        self.last_damage
    }

    pub(crate) fn pickups(&self) -> &[(Cell, Thing)] {
        &self.level.things
    }

    /// How many of each [`Thing`] are left.
    pub(crate) fn remaining(&self) -> [u32; 6] {
        let living = self.enemies.iter().filter(|it| it.build.armour > 0).map(|it| it.thing);
        let mut counts = [0; 6];
        for thing in living.chain(self.pickups().iter().map(|&(_, thing)| thing)) {
            counts[thing as usize] += 1;
        }
        counts
    }

    pub(crate) fn armour_at(&self, cell: Cell) -> Option<u32> {
        self.enemy_at(cell).map(|enemy| self.enemies[enemy].build.armour)
    }

    /// The enemy that a shot would hit.
    pub(crate) fn target(&self) -> Option<usize> {
        let targets = self.enemies.iter().enumerate();
        let seen =
            targets.filter(|(_, it)| it.build.armour > 0 && self.is_in_sight(it.cell, SIGHT));
        seen.min_by_key(|(_, enemy)| distance(enemy.cell, self.player)).map(|(index, _)| index)
    }

    fn enemy_at(&self, cell: Cell) -> Option<usize> {
        self.enemies.iter().position(|enemy| enemy.cell == cell && enemy.build.armour > 0)
    }

    fn walk(&mut self, to: Cell) {
        self.facing = subtract(to, self.player);
        if let Some(enemy) = self.enemy_at(to) {
            return self.hurt(enemy, 1);
        }
        if !self.level.is_open(to) {
            return;
        }

        self.player = to;
        let status = &mut self.status;
        for (_, thing) in self.level.things.extract_if(.., |(cell, _)| *cell == to) {
            match thing {
                Thing::Ammo => status.ammo += AMMO_PACK,
                Thing::Health => status.health = FULL_HEALTH.min(status.health + HEALTH_PACK),
                _ => status.power = MAX_POWER.min(status.power + 1),
            }
        }
    }

    fn fire(&mut self) {
        if let Some(enemy) = self.target().filter(|_| self.status.ammo > 0) {
            self.status.ammo -= 1;
            self.facing = subtract(self.enemies[enemy].cell, self.player);
            self.hurt(enemy, self.status.power);
        }
    }

    fn hurt(&mut self, enemy: usize, damage: u32) {
        let armour = &mut self.enemies[enemy].build.armour;
        *armour = armour.saturating_sub(damage);
        self.status.kills += u32::from(*armour == 0);
    }

    /// Whether the straight line from the player to `cell` is clear, and no longer than `range`.
    fn is_in_sight(&self, cell: Cell, range: i32) -> bool {
        let offset = subtract(cell, self.player);
        let length = distance(cell, self.player);
        let along =
            |step: i32| offset.map(|part| (2 * part * step + length).div_euclid(2 * length));
        length <= range && (1..length).all(|step| self.level.is_open(add(self.player, along(step))))
    }

    /// An enemy spends a turn on waking, on attacking or on moving.
    fn pursue(&mut self, index: usize, trail: &mut Option<Trail>) {
        let Enemy { thing, mut cell, build, awake } = self.enemies[index];
        if !awake {
            self.enemies[index].awake = self.is_in_sight(cell, SIGHT);
        }
        if !awake || build.armour == 0 || !self.status.turns.is_multiple_of(build.period) {
            return;
        }

        if self.is_in_sight(cell, build.reach) {
            self.status.health = self.status.health.saturating_sub(build.damage);
            if thing == Thing::Spider {
                self.enemies[index].build.armour = 0;
            }
            return;
        }

        if !Trail::may_reach(distance(cell, self.player)) {
            return;
        }
        let trail = trail.get_or_insert_with(|| Trail::new(&self.level, self.player));
        for _ in 0..build.steps {
            let is_nearer = |&next: &Cell| {
                let steps = trail.steps_from(next).zip(trail.steps_from(cell));
                steps.is_some_and(|(then, now)| (1..now).contains(&then))
                    && self.enemy_at(next).is_none()
            };
            cell = STEPS.map(|step| add(cell, step)).into_iter().find(is_nearer).unwrap_or(cell);
        }
        self.enemies[index].cell = cell;
    }
}
