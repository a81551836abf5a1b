use ludoforge_kind::Seed;

use super::{plan, rules};
use crate::level::Tile;
use crate::play::{Floorplan, make_survivable, surviving_moves};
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
        game.act(Action::of_key(key).unwrap());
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

fn escapes(level: Level, moves: &str) -> bool {
    let mut game = Game::new(level);
    moves.chars().for_each(|key| game.act(Action::of_key(key).unwrap()));
    game.status().escaped
}

#[test]
fn every_served_map_has_moves_that_survive_it_and_three_weapons_at_most() {
    for method in ["", "dungeons.search.encoding = 'direct'\ndungeons.model.classifier = 'pacing'"]
    {
        let job = format!("dungeons.mode = 'live'\ndungeons.search.evaluations = 100\n{method}");
        let plan = plan(&job).unwrap();
        let rules = rules(&plan);
        let mut player = Player::new(Seed(1), "a");
        for number in 1..=20 {
            let delivery = match number % 2 {
                0 => player.order(rules, 8).unwrap().fill(rules, &mut Seed(number.into()).rng()),
                _ => player.random_map(rules),
            };
            let map = delivery.map.clone();
            player.receive(delivery);
            player.rate(rules, number, 1 + number * 5 % 6).unwrap();

            let level = Level::new(rules, &map.geometry, &map.content);
            assert!(level.things.iter().filter(|it| it.1 == Thing::Weapon).count() <= 3);
            assert!(escapes(level, &map.moves.unwrap()));
        }
    }
}

#[test]
fn a_deadly_map_loses_enemies_until_it_can_be_survived() {
    let plan = plan("").unwrap();
    let rules = rules(&plan);
    let rng = &mut Seed(1).rng();
    let mut shapes = std::iter::repeat_with(|| rules.generator.random(rng));
    let geometry = shapes.find(|it| it.path_rooms() >= 5).unwrap();
    let mut content = vec![[3, 3, 3, 0, 0, 0]; geometry.rooms()];
    assert!(surviving_moves(&Floorplan::new(rules, &geometry, &content)).is_err());

    let moves = make_survivable(rules, &geometry, &mut content).unwrap();
    assert!(escapes(Level::new(rules, &geometry, &content), &moves));
    assert!(content.iter().filter(|room| room[..3] != [0; 3]).count() >= 3, "{content:?}");
}
