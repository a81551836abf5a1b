//! The arena with a person at the controls: the ship moves, and its weapon can change.

use std::sync::Arc;

use ludoforge_kind::Seed;
use ludoforge_kind::scene::{Scene, Scenery};

use super::scene::{self, WORLD};
use super::{Arena, Controls, Craft, Encounter, Gun, Point, difference, length, scaled, turned};
use crate::Pattern;

const ENCOUNTER: Encounter = Encounter {
    enemies: 5,
    range: 1.2,
    speed: 0.004,
    armour: 4,
    reload_frames: 300,
    leads: false,
    blast: 0.0,
};
/// How far from its target a simulated pilot likes to be.
const AUTOPILOT_RANGE: f32 = 0.7;
/// Where a drop appears, as the ship sees it. It drifts nearer.
const DROP_PLACE: Point = [0.0, 0.9];
const DROP_DRIFT: f32 = 0.003;
const DROP_REACH: f32 = 0.35;

/// One flight, until the ship is destroyed. A wound costs a point of hull, and a kill mends one.
pub struct Flight {
    arena: Arena<Arc<Pattern>>,
    gun: Option<Arc<Gun<Arc<Pattern>>>>,
    is_thrusting: bool,
    /// Among the stars.
    place: Point,
    drop: Option<Point>,
    hull: u32,
}

impl Flight {
    /// The stock ship at rest, with enemies around it.
    pub fn new(seed: Seed) -> Self {
        Self::with_craft(seed, Craft::default())
    }

    /// The same, in a ship of your own.
    pub fn with_craft(seed: Seed, craft: Craft) -> Self {
        Self {
            hull: craft.hull(),
            arena: Arena::new(ENCOUNTER, craft, seed.rng()),
            gun: None,
            is_thrusting: false,
            place: [0.0; 2],
            drop: None,
        }
    }

    /// A sixtieth of a second. Shots in flight keep the weapon that fired them.
    pub fn step(&mut self, controls: Controls, weapon: &Arc<Pattern>) {
        if self.hull == 0 {
            return;
        }

        self.gun.take_if(|gun| !Arc::ptr_eq(&gun.pattern, weapon));
        let gun = self.gun.get_or_insert_with(|| Gun::new(Arc::clone(weapon)));
        let before = self.arena.tally;
        self.arena.fly(controls, gun);
        self.is_thrusting = controls.thrust > 0.0;

        let velocity = self.arena.ship.velocity;
        self.place = [0, 1].map(|axis| (self.place[axis] + velocity[axis]).rem_euclid(WORLD));
        self.drop = self.drop.map(|drop| {
            let drop = difference(drop, velocity);
            let gap = length(drop);
            scaled(drop, if gap > DROP_REACH / 2.0 { gap - DROP_DRIFT } else { gap })
        });

        let now = self.arena.tally;
        let mended = self.arena.ship.craft.hull().min(self.hull + now.kills - before.kills);
        self.hull = mended.saturating_sub(now.wounds - before.wounds);
    }

    /// What a simulated pilot would do now: close on the enemy that is most nearly ahead, and fire.
    pub fn autopilot(&self) -> Controls {
        self.arena.autopilot(AUTOPILOT_RANGE)
    }

    /// Puts a drop ahead of the ship if there is none, or takes it away.
    pub fn show_drop(&mut self, is_there: bool) {
        let ahead = turned(DROP_PLACE, self.arena.ship.heading);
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

    /// Bullets that have hit the ship so far.
    pub fn wounds(&self) -> u32 {
        self.arena.tally.wounds
    }

    /// The stars, and the shapes of all that flies among them, with the stock ship.
    pub fn scenery() -> Scenery {
        Self::scenery_with(&Craft::default())
    }

    /// The same, for a flight [`with_craft`](Self::with_craft).
    pub fn scenery_with(craft: &Craft) -> Scenery {
        scene::scenery(craft)
    }

    /// Where everything is now.
    pub fn scene(&self) -> Scene {
        scene::scene(&self.arena, self.place, self.drop, self.is_thrusting)
    }
}

#[cfg(test)]
mod tests {
    use super::super::scene::{Look, TILE};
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
    fn a_craft_fires_from_each_of_its_mounts_and_needs_thrusters_to_move() {
        let rules = crate::tests::weapons("ballistics.particles = 1");
        let weapon = Arc::new(Pattern::new(&rules.starters()[0], rules.ballistics()));
        let outline = [[0.0, 1.0], [1.0, -1.0], [-1.0, -1.0]];
        let mut flight = Flight::with_craft(Seed(1), Craft::new(&outline, &outline[..2], &[]));
        flight.step(Controls { fire: true, thrust: 1.0, turn: 0.0 }, &weapon);

        // The craft is three cells long, and the picture's Y runs down.
        let [nose, wing] = places(&flight, Look::Particle)[..] else { panic!("not two shots") };
        let apart = difference(wing, nose);
        assert!((apart[0] - 1.5).abs() < 0.02 && (apart[1] - 3.0).abs() < 0.02, "{apart:?}");
        assert_eq!((flight.shots(), flight.place), (1, [0.0; 2]));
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
