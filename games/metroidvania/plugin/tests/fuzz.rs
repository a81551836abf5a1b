//! Damaged copies of this kind's files.

use std::path::Path;

use ludoforge_kind::input::InputError;
use ludoforge_metroidvania::{Estimate, Level, Metroidvania, Play, Proof, Recording};

use crate::harness::fuzz::{NAME, checked, fuzz, fuzz_format, fuzz_jobs};

const MAP_AS_JSON: &str = include_str!("samples/map.tmj");
const MAP_AS_XML: &str = include_str!("samples/map.tmx");
const TILESET: &str = include_str!("samples/things.tsx");
const TEMPLATE: &str = include_str!("samples/key.tx");

#[test]
fn jobs() {
    fuzz_jobs::<Metroidvania>(&[]);
}

#[test]
fn maps_and_keys() {
    let parse = |name: &str, map: &str, tileset: &str, template: &str| {
        let read = |path: &Path| match path.to_str() {
            Some("things.tsx") => Ok(tileset.to_owned()),
            Some("key.tx") => Ok(template.to_owned()),
            _ => Err(InputError::new(path.display(), "is missing")),
        };
        Level::parse_with(name, map, &read)
    };
    let exercise = |level: &Level| {
        assert!(Estimate::of(level).fitness.is_finite());
        if let Some(keys) = Proof::of(level, 2000).solution {
            let ending = Play::without_enemies(level).replay(&keys).ending();
            assert_eq!(ending, Some(ludoforge_metroidvania::Ending::Won));
        }
    };
    let of_map = |name: &str, map: &str| parse(name, map, TILESET, TEMPLATE);
    fuzz_format("JSON maps", &[MAP_AS_JSON], of_map, Level::to_tiled, exercise);
    fuzz_format("XML maps", &[MAP_AS_XML], of_map, Level::to_tiled, exercise);

    fuzz("tilesets", &[TILESET], |input| {
        checked(parse(NAME, MAP_AS_XML, &String::from_utf8_lossy(input), TEMPLATE), NAME).is_some()
    });
    fuzz("templates", &[TEMPLATE], |input| {
        checked(parse(NAME, MAP_AS_XML, TILESET, &String::from_utf8_lossy(input)), NAME).is_some()
    });

    let level = of_map(NAME, MAP_AS_XML).unwrap();
    let keys = r#"{"format": 1, "presses": [{"keys": ["left", "jump"], "frames": 30}, {"keys": [], "frames": 2}]}"#;
    fuzz_format("key presses", &[keys], Recording::parse, Recording::to_json, |keys| {
        let mut play = Play::new(&level);
        keys.frames().take(200).for_each(|keys| play.step(keys));
    });
}
