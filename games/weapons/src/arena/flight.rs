//! The arena with a person at the controls: the ship moves, and its weapon can change.

use std::sync::Arc;

use ludoforge_kind::Seed;
use ludoforge_kind::scene::{Scene, Scenery, Shape, Sprite, WHITE};
use rand::RngExt;

use super::{Arena, ENEMY_RADIUS, Encounter, Gun, Point, length, scaled, sum, turned};
use crate::{Pattern, picture};

const ENCOUNTER: Encounter =
    Encounter { enemies: 5, range: 1.2, speed: 0.004, armour: 4, reload_frames: 300 };
const FULL_HULL: u32 = 10;
/// In radians a frame.
const TURN_RATE: f32 = 0.055;
const THRUST: f32 = 0.0006;
/// The share of its speed that the ship keeps from one frame to the next.
const DRAG: f32 = 0.96;
/// Where a drop appears, as the ship sees it. It drifts nearer.
const DROP_PLACE: Point = [0.0, 0.9];
const DROP_DRIFT: f32 = 0.003;
const DROP_REACH: f32 = 0.35;

/// A cell of the picture is as wide as an enemy.
const CELL: f32 = 2.0 * ENEMY_RADIUS;
/// The stars repeat after this many cells, so the ship can fly for ever in the middle of nine tiles.
const TILE: f32 = 32.0;

/// In the order of [`Flight::scenery`].
enum Look {
    Ship,
    Enemy,
    Drop,
    Bullet,
    Particle,
}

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

/// One flight, until the ship is destroyed. A wound costs a point of hull, and a kill mends one.
pub struct Flight {
    arena: Arena<Arc<Pattern>>,
    gun: Option<Arc<Gun<Arc<Pattern>>>>,
    velocity: Point,
    /// Among the stars.
    place: Point,
    drop: Option<Point>,
    hull: u32,
}

impl Flight {
    /// The ship at rest, with enemies around it.
    pub fn new(seed: Seed) -> Self {
        Self {
            arena: Arena::new(ENCOUNTER, seed.rng()),
            gun: None,
            velocity: [0.0; 2],
            place: [0.0; 2],
            drop: None,
            hull: FULL_HULL,
        }
    }

    /// A sixtieth of a second. Shots in flight keep the weapon that fired them.
    pub fn step(&mut self, Controls { turn, thrust, fire }: Controls, weapon: &Arc<Pattern>) {
        if self.hull == 0 {
            return;
        }
        let heading = self.arena.heading;
        let before = self.arena.tally;
        let velocity = [0, 1].map(|at| DRAG * self.velocity[at] + THRUST * thrust * heading[at]);
        self.place = [0, 1].map(|at| (self.place[at] + velocity[at]).rem_euclid(TILE * CELL));
        self.velocity = velocity;
        self.arena.move_ship(velocity);
        self.drop = self.drop.map(|drop| {
            let drop = [drop[0] - velocity[0], drop[1] - velocity[1]];
            let gap = length(drop);
            scaled(drop, if gap > DROP_REACH / 2.0 { gap - DROP_DRIFT } else { gap })
        });

        self.gun.take_if(|gun| !Arc::ptr_eq(&gun.pattern, weapon));
        let gun = self.gun.get_or_insert_with(|| Gun::new(Arc::clone(weapon)));
        self.arena.step(turned([TURN_RATE * turn, 1.0], heading), fire.then_some(gun));
        let now = self.arena.tally;
        let mended = FULL_HULL.min(self.hull + now.kills - before.kills);
        self.hull = mended.saturating_sub(now.wounds - before.wounds);
    }

    /// Puts a drop ahead of the ship if there is none, or takes it away.
    pub fn show_drop(&mut self, is_there: bool) {
        let ahead = turned(DROP_PLACE, self.arena.heading);
        self.drop = is_there.then(|| self.drop.unwrap_or(ahead));
    }

    /// Whether the ship is near enough to a drop to take it.
    pub fn is_at_drop(&self) -> bool {
        self.drop.is_some_and(|drop| length(drop) < DROP_REACH)
    }

    /// The wounds that the ship can still take, the fatal one included.
    pub fn hull(&self) -> u32 {
        self.hull
    }

    /// Enemies killed so far.
    pub fn kills(&self) -> u32 {
        self.arena.tally.kills
    }

    /// Times fired so far.
    pub fn shots(&self) -> u32 {
        self.arena.tally.shots
    }

    /// The stars, and the shapes of all that flies among them.
    pub fn scenery() -> Scenery {
        let rng = &mut Seed(0).rng();
        let stars: Vec<Point> =
            (0..70).map(|_| [(); 2].map(|()| TILE * rng.random::<f32>())).collect();

        let corners = [0.0, TILE, 2.0 * TILE].map(|x| [0.0, TILE, 2.0 * TILE].map(|y| [x, y]));
        let dots = corners.as_flattened().iter().flat_map(|[left, top]| {
            stars.iter().map(move |[x, y]| format!("M{:.2} {:.2}h.09v.09h-.09z", left + x, top + y))
        });

        let ring = "m-.3.5a.8.8 0 0 0 1.6 0a.8.8 0 0 0-1.6 0zm.15 0a.65.65 0 0 0 1.3 0a.65.65 0 0 0-1.3 0z";
        Scenery {
            size: [3.0 * TILE; 2],
            view: [32.0, 20.0],
            layers: vec![Shape::new("stars", "#6f80a3", dots.collect::<String>())],
            shapes: vec![
                Shape::new("you", WHITE, "m.5-.2l.55 1.25l-.55-.3l-.55.3z"),
                Shape::new("an enemy", "#f0643c", "m.5 1.1l-.6-.75l.2-.45l.4.3l.4-.3l.2.45z"),
                Shape::new("a drop", "#f0c419", format!("{ring}m.65-.3l.3.3l-.3.3l-.3-.3z")),
                Shape::new("a bullet", "#f0643c", "m.5.1l.16.4l-.16.4l-.16-.4z"),
                Shape::new("", WHITE, "m.35.5a.15.15 0 0 0 .3 0a.15.15 0 0 0-.3 0z"),
            ],
        }
    }

    /// Where everything is now.
    pub fn scene(&self) -> Scene {
        let sprite = |look: Look, [x, z]: Point, facing: Option<Point>| {
            let at = [TILE + (self.place[0] + x) / CELL, 2.0 * TILE - (self.place[1] + z) / CELL];
            let mut sprite = Sprite::new(look as usize, at.map(|middle| middle - 0.5));
            sprite.facing = facing.map(|way| scaled([way[0], -way[1]], 1.0));
            sprite
        };

        let Arena { enemies, bullets, shots, heading, .. } = &self.arena;
        let mut sprites = Vec::from_iter(self.drop.map(|drop| sprite(Look::Drop, drop, None)));
        sprites.extend(enemies.iter().map(|enemy| {
            let mut sprite = sprite(Look::Enemy, enemy.place, Some(enemy.place));
            sprite.colour = (enemy.armour < ENCOUNTER.armour).then(|| "#ffb199".to_owned());
            sprite
        }));
        sprites.extend(bullets.iter().map(|it| sprite(Look::Bullet, it.place, Some(it.velocity))));
        for shot in shots {
            let particles = shot.gun.pattern.frames()[shot.age].iter().enumerate();
            for (_, particle) in particles.filter(|(at, _)| shot.spent >> at & 1 == 0) {
                let place = sum(turned(particle.place, shot.heading), shot.muzzle);
                let mut sprite = sprite(Look::Particle, place, None);
                sprite.colour = Some(picture::colour(particle));
                sprites.push(sprite);
            }
        }

        sprites.push(sprite(Look::Ship, [0.0; 2], Some(*heading)));
        Scene { sprites, ..Scene::default() }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn starter() -> Arc<Pattern> {
        let rules = crate::tests::weapons("");
        Arc::new(Pattern::new(&rules.starters()[0], rules.ballistics()))
    }

    fn places(flight: &Flight, look: Look) -> Vec<Point> {
        let sprites = flight.scene().sprites;
        let shape = look as usize;
        sprites.iter().filter(|sprite| sprite.shape == shape).map(|sprite| sprite.at).collect()
    }

    #[test]
    fn a_shot_flies_on_from_where_it_was_fired_while_the_ship_moves() {
        let weapon = starter();
        let mut flights = [(); 2].map(|()| Flight::new(Seed(1)));
        for (flight, thrust) in flights.iter_mut().zip([0.0, -1.0]) {
            flight.step(Controls { fire: true, ..Controls::default() }, &weapon);
            (0..20).for_each(|_| flight.step(Controls { thrust, ..Controls::default() }, &weapon));
        }
        // The stars repeat, so places are compared within a tile.
        let [still, moved] = flights.each_ref().map(|it| places(it, Look::Particle)[0][1] % TILE);
        assert!((still - moved).abs() < 0.02, "{still} {moved}");
        assert!(flights[1].place[1] > 0.0 && flights[0].place[1] == 0.0);
        assert_eq!(flights[1].shots(), 1);
    }

    #[test]
    fn an_idle_ship_is_destroyed_and_a_drop_drifts_into_its_reach_first() {
        let weapon = starter();
        let mut flight = Flight::new(Seed(2));
        flight.show_drop(true);
        assert!(!flight.is_at_drop());
        (0..3000).for_each(|_| flight.step(Controls::default(), &weapon));
        assert_eq!((flight.hull(), flight.shots(), flight.is_at_drop()), (0, 0, true));
    }
}
