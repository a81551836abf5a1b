//! A small arena: one ship, enemies that circle it and shoot, and particles that cancel bullets.

mod contact;
mod craft;
mod duel;
mod flight;
mod pilot;
mod scene;
mod ship;

use std::borrow::Borrow;
use std::sync::Arc;

use ludoforge_kind::Rng;
use rand::RngExt;

use self::contact::Target;
pub use self::craft::Craft;
pub use self::duel::Duel;
pub use self::flight::Flight;
pub(crate) use self::scene::STOCK_SHAPES;
pub use self::ship::Controls;
pub(crate) use self::ship::Gun;
use self::ship::{Ship, Shot};
use crate::Pattern;
use crate::pattern::square_gap;

type Point = [f32; 2];

const RELOAD_FRAMES: u32 = 15;
const BULLET_SPEED: f32 = 0.022;
const BULLET_FRAMES: u32 = 110;
const SHIP_RADIUS: f32 = 0.08;
const ENEMY_RADIUS: f32 = 0.08;
const CANCEL_RADIUS: f32 = 0.04;

/// The enemies of a fight. One that dies is replaced at once.
#[derive(Clone, Copy)]
pub(crate) struct Encounter {
    pub(crate) enemies: usize,
    /// The distance at which they circle.
    pub(crate) range: f32,
    pub(crate) speed: f32,
    /// Hits that it takes to kill one.
    pub(crate) armour: u32,
    pub(crate) reload_frames: u32,
    /// Whether they aim at where the ship will be, so that only a change of course dodges.
    pub(crate) leads: bool,
    /// A bullet that comes this near the ship bursts, and wounds it. With 0 it must hit.
    pub(crate) blast: f32,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Tally {
    pub(crate) shots: u32,
    pub(crate) hits: u32,
    pub(crate) kills: u32,
    pub(crate) blocked: u32,
    pub(crate) wounds: u32,
}

struct Enemy {
    place: Point,
    /// 1 to circle one way, and -1 the other.
    circling: f32,
    armour: u32,
    reload: u32,
}

struct Bullet {
    place: Point,
    velocity: Point,
    frames_left: u32,
}

/// Every place is measured from the ship.
pub(crate) struct Arena<P> {
    encounter: Encounter,
    rng: Rng,
    ship: Ship,
    enemies: Vec<Enemy>,
    bullets: Vec<Bullet>,
    shots: Vec<Shot<P>>,
    /// Kept between frames only for its room.
    targets: Vec<Target>,
    pub(crate) tally: Tally,
}

fn length([x, z]: Point) -> f32 {
    (x * x + z * z).sqrt().max(1e-6)
}

fn sum(a: Point, b: Point) -> Point {
    [a[0] + b[0], a[1] + b[1]]
}

fn difference(a: Point, b: Point) -> Point {
    [a[0] - b[0], a[1] - b[1]]
}

fn scaled([x, z]: Point, to: f32) -> Point {
    let factor = to / length([x, z]);
    [x * factor, z * factor]
}

/// From the frame of a ship with this heading to the arena's.
fn turned([x, z]: Point, [across, ahead]: Point) -> Point {
    [x * ahead + z * across, z * ahead - x * across]
}

/// The other way.
fn unturned(point: Point, [across, ahead]: Point) -> Point {
    turned(point, [-across, ahead])
}

/// A point in any direction, each as likely.
fn random_bearing(rng: &mut Rng) -> Point {
    let mut draws = std::iter::repeat_with(|| [(); 2].map(|()| rng.random::<f32>() * 2.0 - 1.0));
    draws.find(|&point| (0.1..1.0).contains(&length(point))).expect("the draws never end")
}

impl Encounter {
    fn spawn(&self, rng: &mut Rng) -> Enemy {
        Enemy {
            place: scaled(random_bearing(rng), self.range + 0.3),
            circling: if rng.random() { 1.0 } else { -1.0 },
            armour: self.armour,
            reload: rng.random_range(1..=self.reload_frames),
        }
    }
}

impl<P: Borrow<Pattern>> Arena<P> {
    pub(crate) fn new(encounter: Encounter, craft: Craft, mut rng: Rng) -> Self {
        let enemies = (0..encounter.enemies).map(|_| encounter.spawn(&mut rng)).collect();
        Self {
            encounter,
            rng,
            ship: Ship::new(craft, [0.0, 1.0]),
            enemies,
            bullets: Vec::new(),
            shots: Vec::new(),
            targets: Vec::new(),
            tally: Tally::default(),
        }
    }

    /// The enemy that takes the least turning to face.
    fn likeliest_target(&self) -> Point {
        let heading = self.ship.heading;
        let facing = |&[x, z]: &Point| (x * heading[0] + z * heading[1]) / length([x, z]);
        self.enemies
            .iter()
            .map(|enemy| (facing(&enemy.place), enemy.place))
            .max_by(|a, b| a.0.total_cmp(&b.0))
            .map_or(heading, |(_, place)| place)
    }

    /// One frame, in which the ship stands still, turns towards an enemy and fires.
    pub(crate) fn stand(&mut self, gun: &Arc<Gun<P>>) {
        self.ship.turn_towards(self.likeliest_target());
        self.advance(Some(gun));
    }

    /// What a simulated pilot would do now, who likes to fight from `range` away.
    pub(crate) fn autopilot(&self, range: f32) -> Controls {
        pilot::engage(&self.ship, self.likeliest_target(), range)
    }

    /// One frame, in which the ship does as its pilot says.
    pub(crate) fn fly(&mut self, controls: Controls, gun: &Arc<Gun<P>>) {
        self.ship.steer(controls);
        self.move_ship(self.ship.velocity);
        self.advance(controls.fire.then_some(gun));
    }

    fn advance(&mut self, gun: Option<&Arc<Gun<P>>>) {
        self.tally.shots += u32::from(self.ship.fire(gun, [0.0; 2], &mut self.shots));
        self.move_enemies();
        self.move_bullets();
        self.move_particles();
    }

    fn move_ship(&mut self, [x, z]: Point) {
        let enemies = self.enemies.iter_mut().map(|enemy| &mut enemy.place);
        let bullets = self.bullets.iter_mut().map(|bullet| &mut bullet.place);
        let muzzles = self.shots.iter_mut().map(|shot| &mut shot.muzzle);
        enemies.chain(bullets).chain(muzzles).for_each(|place| *place = sum(*place, [-x, -z]));
    }

    fn move_enemies(&mut self) {
        let Encounter { range, speed, reload_frames, leads, .. } = self.encounter;
        let lead = if leads { self.ship.velocity } else { [0.0; 2] };
        for enemy in &mut self.enemies {
            let inward = ((length(enemy.place) - range) * 10.0).clamp(-1.0, 1.0);
            let step = turned(
                [enemy.circling * (1.0 - inward.abs()), -inward],
                scaled(enemy.place, speed),
            );
            enemy.place = sum(enemy.place, step);
            enemy.reload -= 1;
            if enemy.reload == 0 {
                enemy.reload = reload_frames;
                let velocity = sum(scaled(enemy.place, -BULLET_SPEED), lead);
                self.bullets.push(Bullet {
                    place: enemy.place,
                    velocity,
                    frames_left: BULLET_FRAMES,
                });
            }
        }
    }

    fn move_bullets(&mut self) {
        let blast = self.encounter.blast;
        self.bullets.retain_mut(|bullet| {
            bullet.place = sum(bullet.place, bullet.velocity);
            bullet.frames_left -= 1;
            let wounds = square_gap(bullet.place, [0.0; 2]) < blast * blast
                || self.ship.craft.is_hit(bullet.place, self.ship.heading);
            self.tally.wounds += u32::from(wounds);
            !wounds && bullet.frames_left > 0
        });
    }

    fn move_particles(&mut self) {
        // These may list what has since gone, so a suspect can turn out to touch nothing.
        let targets = &mut self.targets;
        targets.clear();
        targets.extend(self.bullets.iter().map(|bullet| Target::new(bullet.place, CANCEL_RADIUS)));
        targets.extend(self.enemies.iter().map(|enemy| Target::new(enemy.place, ENEMY_RADIUS)));

        for shot in &mut self.shots {
            let Shot { age, heading, muzzle, .. } = *shot;
            let paths = &shot.gun.paths;
            let mut suspects = paths.touching(age, heading, muzzle, targets) & !shot.spent;
            while suspects != 0 {
                let at = suspects.trailing_zeros();
                let later = u128::MAX << at << 1;
                suspects &= later;
                let place = shot.place_of(at as usize);
                let touches =
                    |other: Point, radius: f32| square_gap(place, other) < radius * radius;
                if let Some(met) =
                    self.bullets.iter().position(|bullet| touches(bullet.place, CANCEL_RADIUS))
                {
                    self.bullets.swap_remove(met);
                    self.tally.blocked += 1;
                } else if let Some(enemy) =
                    self.enemies.iter_mut().find(|enemy| touches(enemy.place, ENEMY_RADIUS))
                {
                    enemy.armour -= 1;
                    self.tally.hits += 1;
                    if enemy.armour == 0 {
                        *enemy = self.encounter.spawn(&mut self.rng);
                        self.tally.kills += 1;
                        // Its replacement may be in the way of the rest of this shot.
                        targets.push(Target::new(enemy.place, ENEMY_RADIUS));
                        suspects =
                            paths.touching(age, heading, muzzle, targets) & !shot.spent & later;
                    }
                } else {
                    continue;
                }
                shot.spent |= 1 << at;
            }
            shot.age += 1;
        }

        self.shots.retain(|shot| !shot.is_over());
    }
}
