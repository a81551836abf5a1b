//! The real game, enemies and all.

use super::{IDLE, LOCKED, RIGHT, drawn, holding, walled};
use crate::archetype::{Archetype, Movement};
use crate::enemies::Weapon;
use crate::level::Level;
use crate::physics::CELL;
use crate::{Ending, Keys, Play};

/// The enemy is on a floor from column 4 to 8, above the player's and out of sight.
const BALCONY: &str = "###############
                       #.....x.......#
                       #...#####.....#
                       #.....S......E#
                       ###############";
const ARENA: &str =
    "############## #............# #............# #............# #E.S....x....# ##############";

fn with_enemy(drawing: &str, movement: Movement, action: &str) -> Level {
    let mut level = drawn(drawing);
    let actions = Archetype::ACTIONS.map(|name| name == action);
    level.enemies[0].archetype = Archetype { movement, actions };
    level
}

/// The game after each frame of holding some keys.
fn watch(level: &Level, keys: Keys, frames: usize) -> impl Iterator<Item = Play<'_>> {
    let mut play = Play::new(level);
    (0..frames).map(move |_| {
        play.step(keys);
        play.clone()
    })
}

#[test]
fn running_and_jumping_follow_the_physics() {
    let level = walled("S...........", 1);
    let [x, y] = Play::new(&level).position();
    assert_eq!(Play::new(&level).replay(&holding(RIGHT, 60)).position(), [x + 80.0, y]);
    let heights = watch(&level, Keys { jump: true, ..IDLE }, 50).map(|play| y - play.position()[1]);
    let highest = heights.fold(0.0, f64::max);
    let ideal = 200.0 * 200.0 / (2.0 * 420.0);
    assert!(highest < ideal && highest > ideal - 2.0, "{highest}");
}

#[test]
fn a_closed_door_stops_the_player_and_a_hole_ends_the_game() {
    let level = drawn(LOCKED);
    let play = Play::new(&level).replay(&holding(RIGHT, 300));
    assert_eq!((play.ending(), play.position()), (None, [46.0, 12.0]));
    let level = drawn("S...E #...#");
    assert_eq!(Play::new(&level).replay(&holding(RIGHT, 300)).ending(), Some(Ending::Fell));
}

#[test]
fn each_movement_covers_its_own_ground() {
    for (movement, ends) in Movement::ALL.into_iter().zip([[6, 6], [4, 8], [1, 13]]) {
        let level = with_enemy(BALCONY, movement, "");
        let places: Vec<_> =
            watch(&level, IDLE, 600).map(|play| play.monsters[0].middle()).collect();
        let columns = places.iter().map(|place| place[0] / CELL);
        assert_eq!([columns.clone().min().unwrap(), columns.max().unwrap()], ends);
        assert!(places.iter().all(|place| place[1] / CELL == 1));
    }
}

#[test]
fn every_action_hurts_in_the_open_and_none_through_a_floor() {
    let first_hit = |drawing, action| {
        let level = with_enemy(drawing, Movement::Static, action);
        watch(&level, IDLE, 400).position(|play| play.hearts() < 5)
    };
    assert_eq!(first_hit(ARENA, ""), None);
    let [turret, _, missile] = Archetype::ACTIONS.map(|action| first_hit(ARENA, action).unwrap());
    assert!(turret < missile);
    assert_eq!(Archetype::ACTIONS.map(|action| first_hit(BALCONY, action)), [None; 3]);
}

#[test]
fn a_missile_follows_a_jump_and_a_bullet_does_not() {
    for (action, weapon, follows) in
        [("turret", Weapon::Turret, false), ("missile", Weapon::Missile, true)]
    {
        let level = with_enemy(ARENA, Movement::Static, action);
        let mut play = Play::new(&level);
        play.step(IDLE);
        let height = play.shots[0].at[1];
        let play = play.replay(&holding(Keys { jump: true, ..IDLE }, 12));
        assert_eq!((play.shots[0].weapon, play.shots[0].at[1] < height), (weapon, follows));
    }
}

#[test]
fn an_enemy_kills_a_player_who_does_not_shoot_back() {
    let level = with_enemy(ARENA, Movement::Static, "turret");
    assert_eq!(Play::new(&level).replay(&holding(IDLE, 900)).ending(), Some(Ending::Killed));
    assert_eq!(Play::without_enemies(&level).replay(&holding(IDLE, 900)).hearts(), 5);
    let play = Play::new(&level).replay(&holding(Keys { fire: true, ..IDLE }, 900));
    assert_eq!((play.ending(), play.monsters.len()), (None, 0));
}
