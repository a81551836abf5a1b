//! Two simulated pilots against each other. Their particles cancel where they meet.

use std::sync::Arc;

use ludoforge_kind::{Rng, Seed};
use rand::RngExt;

use super::contact::Target;
use super::craft::Craft;
use super::ship::{Gun, Ship, Shot};
use super::{CANCEL_RADIUS, Point, SHIP_RADIUS, difference, pilot, random_bearing, scaled, sum};
use crate::Pattern;
use crate::pattern::square_gap;

/// After this many frames a duel is drawn.
const MAX_FRAMES: u32 = 1200;
const START_APART: f32 = 2.0;
/// The hits that destroy a ship.
const HULL: u32 = 10;
/// A pilot thinks again after up to this many frames.
const MAX_MANOEUVRE_FRAMES: u32 = 80;
/// How often a pilot then breaks away to one side.
const BREAK_CHANCE: f64 = 0.3;

/// How a duel ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Duel {
    /// 0 or 1, for the only ship that is left. With both left or both destroyed, it is a draw.
    pub winner: Option<usize>,
    /// How often each ship fired.
    pub shots: [u32; 2],
    /// How many of each ship's particles hit the other ship.
    pub hits: [u32; 2],
}

impl Duel {
    /// Fights one out, between two stock ships with these weapons.
    pub fn fight(weapons: [&Pattern; 2], seed: Seed) -> Self {
        let rng = &mut seed.rng();
        let mut sides =
            [0, 1].map(|side| Side::new(weapons[side], [0.0, START_APART * side as f32], rng));

        for _ in 0..MAX_FRAMES {
            let places = sides.each_ref().map(|side| side.place);
            let [one, other] = &mut sides;
            one.fly(places[1], rng);
            other.fly(places[0], rng);

            cancel(one, other);
            one.strike(other.place);
            other.strike(one.place);
            if one.hits.max(other.hits) >= HULL {
                break;
            }
        }

        let winner = match sides.each_ref().map(|side| side.hits >= HULL) {
            [true, false] => Some(0),
            [false, true] => Some(1),
            _ => None,
        };
        let shots = sides.each_ref().map(|side| side.times_fired);
        Self { winner, shots, hits: sides.map(|side| side.hits) }
    }
}

#[derive(Clone, Copy)]
enum Manoeuvre {
    Attack,
    /// 1 to one side, and -1 to the other.
    Break(f32),
}

struct Side<'a> {
    ship: Ship,
    place: Point,
    gun: Arc<Gun<&'a Pattern>>,
    /// How far off the pilot likes to fight.
    range: f32,
    manoeuvre: Manoeuvre,
    manoeuvre_frames: u32,
    shots: Vec<Shot<&'a Pattern>>,
    times_fired: u32,
    hits: u32,
}

impl<'a> Side<'a> {
    fn new(weapon: &'a Pattern, place: Point, rng: &mut Rng) -> Self {
        Self {
            ship: Ship::new(Craft::default(), scaled(random_bearing(rng), 1.0)),
            place,
            gun: Gun::new(weapon),
            range: weapon.reach() / 2.0,
            manoeuvre: Manoeuvre::Attack,
            manoeuvre_frames: 0,
            shots: Vec::new(),
            times_fired: 0,
            hits: 0,
        }
    }

    fn fly(&mut self, enemy: Point, rng: &mut Rng) {
        if self.manoeuvre_frames == 0 {
            self.manoeuvre_frames = rng.random_range(1..=MAX_MANOEUVRE_FRAMES);
            self.manoeuvre = match rng.random_bool(BREAK_CHANCE) {
                true => Manoeuvre::Break(if rng.random() { 1.0 } else { -1.0 }),
                false => Manoeuvre::Attack,
            };
        }
        self.manoeuvre_frames -= 1;

        let [x, z] = difference(enemy, self.place);
        self.ship.steer(match self.manoeuvre {
            Manoeuvre::Attack => pilot::engage(&self.ship, [x, z], self.range),
            Manoeuvre::Break(way) => pilot::engage(&self.ship, [way * z, -way * x], 0.0),
        });
        self.place = sum(self.place, self.ship.velocity);
        self.times_fired += u32::from(self.ship.fire(Some(&self.gun), self.place, &mut self.shots));
    }

    /// Spends the particles that touch the enemy, and moves the rest on.
    fn strike(&mut self, enemy: Point) {
        let target = [Target::new(enemy, SHIP_RADIUS)];
        for shot in &mut self.shots {
            let touching = shot.gun.paths.touching(shot.age, shot.heading, shot.muzzle, &target);
            self.hits += (touching & !shot.spent).count_ones();
            shot.spent |= touching;
            shot.age += 1;
        }
        self.shots.retain(|shot| !shot.is_over());
    }
}

/// Spends particles in pairs, one of each side.
fn cancel(one: &mut Side, other: &mut Side) {
    let mut theirs = Vec::new();
    for (number, shot) in other.shots.iter().enumerate() {
        theirs.extend(shot.particles().map(|(index, _)| (shot.place_of(index), number, index)));
    }
    let targets: Vec<Target> = theirs.iter().map(|it| Target::new(it.0, CANCEL_RADIUS)).collect();

    for shot in &mut one.shots {
        let touching = shot.gun.paths.touching(shot.age, shot.heading, shot.muzzle, &targets);
        let mut suspects = touching & !shot.spent;
        while suspects != 0 {
            let index = suspects.trailing_zeros() as usize;
            suspects &= suspects - 1;

            let place = shot.place_of(index);
            let gaps = theirs.iter().map(|it| square_gap(it.0, place)).enumerate();
            if let Some((met, gap)) = gaps.min_by(|a, b| a.1.total_cmp(&b.1))
                && gap < CANCEL_RADIUS * CANCEL_RADIUS
            {
                let (_, number, their_index) = theirs.swap_remove(met);
                other.shots[number].spent |= 1 << their_index;
                shot.spent |= 1 << index;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn starter(ballistics: &str) -> Pattern {
        let rules = crate::tests::weapons(ballistics);
        Pattern::new(&rules.starters()[0], rules.ballistics())
    }

    fn wins(weapons: [&Pattern; 2], duels: u64) -> [usize; 2] {
        let winners: Vec<_> =
            (0..duels).map(|seed| Duel::fight(weapons, Seed(seed)).winner).collect();
        [0, 1].map(|side| winners.iter().filter(|&&winner| winner == Some(side)).count())
    }

    #[test]
    fn the_better_weapon_wins_from_either_side_and_equal_ones_share_the_wins() {
        let full = starter("");
        let feeble = starter("ballistics.particles = 2");
        assert!(matches!(wins([&full, &feeble], 10), [7..=10, 0..=1]));
        assert!(matches!(wins([&feeble, &full], 10), [0..=1, 7..=10]));

        let [first, second] = wins([&full, &full], 200);
        assert!(first.min(second) >= 50 && first.abs_diff(second) < 40, "{first} {second}");
    }

    #[test]
    fn particles_that_meet_cancel_in_pairs() {
        let weapon = starter("");
        let rng = &mut Seed(1).rng();
        let mut sides = [1.0, -1.0].map(|way| {
            let mut side = Side::new(&weapon, [0.0, -0.6 * way], rng);
            side.ship.heading = [0.0, way];
            side.ship.fire(Some(&side.gun), side.place, &mut side.shots);
            side
        });

        let [one, other] = &mut sides;
        for _ in 0..50 {
            cancel(one, other);
            one.strike(other.place);
            other.strike(one.place);
        }
        assert_eq!([one.shots[0].spent, other.shots[0].spent], [0x1ff; 2]);
        assert_eq!([one.hits, other.hits], [0; 2]);
    }
}
