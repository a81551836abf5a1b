use ludoforge_kind::Seed;

use super::{plan, rules};
use crate::level::Tile;
use crate::{Action, Game, Level, Player, Status, Thing};

/// Plays keys in a dungeon of one row.
fn play(row: &str, keys: &str) -> Status {
    let cells = || (0..).zip(row.chars()).map(|(x, mark)| ([x, 0], mark));
    let find = |wanted| cells().find(|&(_, mark)| mark == wanted).unwrap().0;
    let thing = |(cell, mark)| Some((cell, *Thing::ALL.iter().find(|it| it.letter() == mark)?));
    let mut game = Game::new(Level {
        size: [row.len() as i32, 1],
        tiles: row.chars().map(|mark| if mark == '#' { Tile::Wall } else { Tile::Floor }).collect(),
        start: find('@'),
        exit: find('>'),
        things: cells().filter_map(thing).collect(),
    });
    for key in keys.chars() {
        game.act(match key {
            'd' => Action::Right,
            'f' => Action::Fire,
            _ => Action::Wait,
        });
    }
    game.status()
}

#[test]
fn each_enemy_fights_in_its_own_way() {
    assert_eq!(play("@..s>", ".........").health, 88);
    assert_eq!(play("@....b>", ".....").health, 96);
    assert_eq!(play("@...m>", "......").health, 90);
    assert_eq!(play("@#sbm>", "......").health, 100);
    let dead = play("@b>", &".".repeat(99));
    assert_eq!((dead.health, dead.turns, dead.escaped), (0, 51, false));
}

#[test]
fn shots_pick_ups_and_the_exit_work() {
    let status = play("@...m>", "ffffffddddd");
    assert_eq!((status.kills, status.ammo, status.escaped), (1, 15, true));
    assert_eq!(play("@ww...m>", "ddff").kills, 1);
    assert_eq!(play("@a.>", "dd").ammo, 26);
    assert_eq!(play("ss@h>", "......d").health, 96);
    assert_eq!(play("@#s>", "fd").ammo, 20);
}

#[test]
fn a_level_survives_its_tiled_file_and_a_broken_file_is_explained() {
    let plan = plan("").unwrap();
    let map = Player::new(Seed(1), "a").random_map(rules(&plan)).map;
    let level = Level::new(rules(&plan), &map.geometry, &map.content);
    let amounts: usize = map.content.as_flattened().iter().map(|&it| usize::from(it)).sum();
    assert_eq!(level.things.len(), amounts);
    let file = level.to_tiled();
    assert_eq!(Level::parse("a.tmj", &file), Ok(level));
    for (from, to, phrase) in [
        ("\"exit\"", "\"start\"", "exactly one"),
        ("\"exit\"", "\"exot\"", "object 2"),
        ("[0,", "[9,", "tile"),
    ] {
        let error = Level::parse("a.tmj", &file.replace(from, to)).unwrap_err().to_string();
        assert!(error.contains("a.tmj") && error.contains(phrase), "{error}");
    }
}
