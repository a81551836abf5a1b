//! Games through Tiled's format, in each way that Tiled saves it.

use std::io::Read;

use base64::prelude::{BASE64_STANDARD, Engine};
use flate2::Compression;
use flate2::read::{GzEncoder, ZlibEncoder};
use ludoforge_kind::Seed;
use ruzstd::encoding::{CompressionLevel, compress_to_vec};
use serde_json::{Value, json};

use super::{LOCKED, drawn};
use crate::cell::Cell;
use crate::level::Level;
use crate::study;

fn edited(level: &Level, edit: impl FnOnce(&mut Value)) -> Result<Level, String> {
    let mut map: Value = serde_json::from_str(&level.to_tiled()).unwrap();
    edit(&mut map);
    Level::parse("game.tmj", &map.to_string()).map_err(|error| error.to_string())
}

fn objects(map: &mut Value) -> &mut Vec<Value> {
    map["layers"][1]["objects"].as_array_mut().unwrap()
}

#[test]
fn a_game_loads_back_as_it_was() {
    for mut level in study::random_games(Seed(4)).take(20) {
        level.physics.run = 97;
        level.weights.dead_ends = 0.125;
        assert_eq!(edited(&level, |_| {}), Ok(level));
    }
}

#[test]
fn every_layer_encoding_loads() {
    let level = study::random_games(Seed(5)).next().unwrap();
    let flipped = |&cell: &u8| u32::from(cell) | if cell == 0 { 0 } else { 0xa000_0000 };
    let bytes: Vec<u8> = level.cells.iter().map(flipped).flat_map(u32::to_le_bytes).collect();
    let all = |reader: &mut dyn Read| {
        let mut packed = Vec::new();
        reader.read_to_end(&mut packed).map(|_| packed).unwrap()
    };
    for (compression, packed) in [
        ("", bytes.clone()),
        ("zlib", all(&mut ZlibEncoder::new(&bytes[..], Compression::best()))),
        ("gzip", all(&mut GzEncoder::new(&bytes[..], Compression::best()))),
        ("zstd", compress_to_vec(&bytes[..], CompressionLevel::Fastest)),
    ] {
        let saved = |packed: &[u8]| {
            edited(&level, |map| {
                map["layers"][0]["encoding"] = json!("base64");
                map["layers"][0]["compression"] = json!(compression);
                map["layers"][0]["data"] = json!(BASE64_STANDARD.encode(packed));
            })
        };
        assert_eq!(saved(&packed).as_ref(), Ok(&level), "{compression}");
        assert!(saved(&packed[..packed.len() / 2]).unwrap_err().contains("layers[0].data"));
    }
}

#[test]
fn groups_tile_objects_notes_and_other_tile_numbers_change_nothing() {
    let level = drawn(LOCKED);
    let loaded = edited(&level, |map| {
        let things = objects(map);
        things[0] =
            json!({"class": "Start", "x": 19.5, "y": 16, "width": 8, "height": 8, "gid": 11});
        things[1] = json!({"name": "exit", "x": 60, "y": 12, "point": true});
        things[2]["x"] = json!(0);
        things[2]["properties"][1]["value"] = json!("2");
        things.push(json!({"name": "to do", "x": -90, "y": 0, "text": {"text": "more pits"}}));
        map["layers"][1] = json!({"type": "group", "offsetx": 8, "layers": [map["layers"][1]]});
        map["tilesets"] = json!([{"firstgid": 11, "source": "tiles.tsj"}]);
        let renumbered = level.cells.iter().map(|&cell| if cell == 0 { 0 } else { cell + 10 });
        map["layers"][0]["data"] = renumbered.collect();
    });
    assert_eq!(loaded, Ok(level));
}

#[test]
fn an_infinite_map_grows_to_hold_what_was_painted() {
    let level = drawn(LOCKED);
    let loaded = edited(&level, |map| {
        map["layers"][0] = json!({"type": "tilelayer", "chunks": [
            {"x": 0, "y": 0, "width": 10, "height": 3, "data": level.cells},
            {"x": -4, "y": 0, "width": 4, "height": 1, "data": [0, 0, 6, 0]},
        ]});
    });
    let loaded = loaded.unwrap();
    assert_eq!(
        (loaded.width, loaded.start, &loaded.cells[..3]),
        (12, Cell { x: 5, y: 1 }, &[6, 0, 6][..])
    );
}

#[test]
fn a_bad_map_gets_an_error_that_names_the_fault() {
    let refuses = |phrase: &str, edit: fn(&mut Value)| {
        let error = edited(&drawn(LOCKED), edit).unwrap_err();
        assert!(error.starts_with("game.tmj: ") && error.contains(phrase), "{error}");
    };
    refuses("has no start", |map| _ = objects(map).remove(0));
    refuses("has no exit", |map| _ = objects(map).remove(1));
    refuses("more than one start", |map| objects(map)[1]["type"] = json!("start"));
    refuses("did you mean `enemy`", |map| objects(map)[2]["type"] = json!("enemie"));
    refuses("unknown power-up `wings`", |map| {
        objects(map)[2]["properties"][0]["value"] = json!("wings")
    });
    refuses("`value`: 9 is out of range", |map| {
        objects(map)[2]["properties"][1]["value"] = json!(9)
    });
    refuses("exit is outside the map", |map| objects(map)[1]["x"] = json!(1e300));
    refuses("unknown tile 7 at (2, 1)", |map| map["layers"][0]["data"][12] = json!(7));
    refuses("the 30 tiles", |map| map["layers"][0]["data"] = json!([1, 2]));
    refuses("`width`: 4000000000 is out", |map| map["width"] = json!(4_000_000_000_u32));
    refuses("layers[1].objects[0].x", |map| objects(map)[0]["x"] = json!("left"));
    refuses("formats up to 1", |map| map["properties"][0]["value"] = json!(2));
    refuses("`run`: 0 is out of range", |map| map["properties"][1]["value"] = json!(0));
    refuses("orthogonal", |map| map["orientation"] = json!("isometric"));
}
