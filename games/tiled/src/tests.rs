//! What each feature of Tiled's formats means to a game. `tests/test_tiled.py` asks Tiled itself.

use std::path::Path;

use ludoforge_kind::input::InputError;
use serde_json::{Value, json};

use crate::{Map, Schema, Tileset};

/// The files that a map may name.
const FILES: [(&str, &str); 3] = [
    (
        "sets/things.tsx",
        r#"<tileset name="things" tilewidth="8" tileheight="8" tilecount="1" objectalignment="center">
            <tile id="0" type="enemy"><properties>
                <property name="health" type="int" value="1"/><property name="speed" type="float" value="0.5"/>
                <property name="says">two
lines</property>
            </properties></tile>
        </tileset>"#,
    ),
    (
        "sets/boss.tx",
        r#"<template><tileset firstgid="5" source="things.tsx"/>
            <object name="boss" gid="5" width="24" height="24">
                <properties><property name="health" type="int" value="9"/></properties>
            </object>
        </template>"#,
    ),
    ("gate.tj", r#"{"object": {"type": "start", "width": 32, "height": 4, "rotation": 90}}"#),
];

fn parse(text: &str) -> Result<Map, String> {
    let read = |path: &Path| {
        let found = FILES.iter().find(|(name, _)| Path::new(name) == path);
        found.map(|(_, text)| text.to_string()).ok_or(InputError::new(path.display(), "is missing"))
    };
    let tileset =
        Tileset { name: "ours", image: "ours.png", tile_pixels: 8, classes: &["ice", "wall"] };
    let schema = Schema::new(tileset, 16).with_objects(&["start"], &["enemy"]);
    schema.parse_with("map", text, &read).map_err(|error| error.to_string())
}

/// A map of 4 by 1 cells, whose second tileset starts at 3.
fn map(second_tileset: Value, layers: Value) -> Result<Map, String> {
    let mut second = json!({"firstgid": 3, "name": "art", "tilecount": 2});
    second.as_object_mut().unwrap().extend(second_tileset.as_object().unwrap().clone());
    let tilesets = json!([{"firstgid": 1, "name": "ours", "tilecount": 2}, second]);
    let map = json!({
        "width": 4, "height": 1, "tilewidth": 8, "tileheight": 8, "tilesets": tilesets, "layers": layers,
    });
    parse(&map.to_string())
}

fn tiles(second_tileset: Value, layers: Value) -> Vec<Vec<u32>> {
    map(second_tileset, layers).unwrap().layers.into_iter().map(|layer| layer.tiles).collect()
}

#[test]
fn an_object_is_in_the_cell_where_its_middle_is_drawn() {
    let corners = json!([{"x": 0, "y": 0}, {"x": 40, "y": 0}, {"x": 30, "y": -24}]);
    for (tileset, mut object, cell) in [
        (json!({}), json!({"width": 8, "height": 8}), [5, 5]),
        (json!({}), json!({"width": 8, "height": 8, "rotation": 90}), [4, 5]),
        (json!({}), json!({"width": 8, "height": 8, "rotation": -180}), [4, 4]),
        (json!({}), json!({"width": 16, "height": 16, "rotation": 270}), [6, 4]),
        (json!({}), json!({"width": 40, "height": 40, "point": true}), [5, 5]),
        (json!({}), json!({"polygon": corners}), [7, 3]),
        (json!({}), json!({"polyline": corners, "rotation": 90}), [6, 7]),
        (json!({}), json!({"gid": 3}), [5, 4]),
        (json!({}), json!({"gid": 0x8000_0003_u32, "rotation": 90}), [5, 5]),
        (json!({"objectalignment": "topright"}), json!({"gid": 3}), [4, 5]),
        (
            json!({"tiles": [{"id": 7, "imagewidth": 40, "imageheight": 8}]}),
            json!({"gid": 10}),
            [7, 4],
        ),
        (json!({"tileoffset": {"x": 8}}), json!({"gid": 3, "width": 24, "height": 8}), [9, 4]),
        (
            json!({"tileoffset": {"x": 8}, "fillmode": "preserve-aspect-fit"}),
            json!({"gid": 3, "width": 24, "height": 8}),
            [7, 4],
        ),
        (json!({}), json!({"template": "gate.tj"}), [4, 7]),
        (json!({}), json!({"template": "gate.tj", "rotation": 0}), [7, 5]),
        (json!({}), json!({"template": "sets/boss.tx"}), [5, 5]),
    ] {
        for (key, value) in [("x", json!(40)), ("y", json!(40)), ("type", json!("start"))] {
            object[key] = value;
        }
        let read = map(tileset, json!([{"objects": [object]}])).unwrap();
        assert_eq!(read.objects[0].cell, cell, "{object}");
    }
}

#[test]
fn an_object_inherits_from_its_template_and_then_from_its_tile() {
    let objects = json!([
        {"gid": 3},
        {"gid": 3, "class": "Start"},
        {"template": "sets/boss.tx", "properties": [{"name": "speed", "value": 2}]},
    ]);
    let read = map(json!({"source": "sets/things.tsx"}), json!([{"objects": objects}])).unwrap();
    let found = read.objects.iter().map(|it| json!([it.name, it.class, it.properties]));
    let expected = json!([
        ["", "enemy", {"health": 1, "speed": 0.5, "says": "two\nlines"}],
        ["", "start", {"health": 1, "speed": 0.5, "says": "two\nlines"}],
        ["boss", "enemy", {"health": 9, "speed": 2, "says": "two\nlines"}],
    ]);
    assert_eq!(found.collect::<Value>(), expected);
}

#[test]
fn a_designers_tiles_count_only_with_one_of_the_games_classes() {
    let ours = json!({"data": [2, 0, 0, 1]});
    let marked = json!([{"name": "Decoration", "value": true}]);
    for other in [
        json!({"data": [3, 4, 3, 0], "offsetx": 800, "parallaxx": 0.5, "visible": false}),
        json!({"data": [2, 2, 2, 2], "class": "decoration"}),
        json!({"properties": marked, "layers": [{"data": [2, 3, 2, 2]}]}),
    ] {
        assert_eq!(tiles(json!({}), json!([other, ours])), [[2, 0, 0, 1]], "{other}");
    }

    let classes = json!([{"id": 0, "type": "Wall"}, {"id": 1, "class": "decoration"}]);
    assert_eq!(tiles(json!({"tiles": classes}), json!([{"data": [3, 4, 1, 0]}])), [[2, 0, 1, 0]]);
    let shifted = json!({"tiles": classes, "tileoffset": {"x": 16, "y": 2}});
    assert_eq!(tiles(shifted, json!([{"data": [3, 0, 0, 0]}])), [[0, 0, 2, 0]]);
    let under_art = json!([{"data": [2, 0, 0, 0], "visible": false}, {"data": [3, 3, 3, 3]}]);
    assert_eq!(tiles(json!({}), under_art), [[2, 0, 0, 0]]);
}

#[test]
fn the_games_tileset_need_not_come_first() {
    let text = r#"<map width="2" height="1" tilewidth="8" tileheight="8">
        <tileset firstgid="1" name="art" tilecount="9"/><tileset firstgid="10" name="ours"/>
        <layer><data><tile gid="1"/><tile gid="2"/></data></layer>
        <layer><data><tile/><tile gid="11"/></data></layer>
    </map>"#;
    assert_eq!(Vec::from_iter(parse(text).unwrap().layers.iter().map(|it| &it.tiles)), [&[0, 2]]);
    let every_tile = Map::parse("map", text, 16).unwrap();
    assert_eq!(Vec::from_iter(every_tile.layers.iter().map(|it| &it.tiles)), [&[1, 2], &[0, 11]]);
}

#[test]
fn an_infinite_map_is_where_it_was_painted_and_holds_its_objects() {
    let text = r#"<map width="4" height="1" tilewidth="8" tileheight="8" infinite="1">
        <layer width="4" height="1"><data encoding="csv"/></layer>
        <layer><data encoding="csv"><chunk x="1000" y="0" width="2" height="1">2,1</chunk></data></layer>
        <objectgroup><object type="start" x="8001" y="-1"/><object type="note" x="-900"/></objectgroup>
    </map>"#;
    let read = parse(text).unwrap();
    assert_eq!((read.width, read.height, read.objects[0].cell), (2, 2, [0, 0]));
    assert_eq!(read.layers[0].tiles, [0, 0, 2, 1]);
}

#[test]
fn a_map_that_could_mean_two_things_is_refused_for_that_reason() {
    let walls = json!({"data": [2, 2, 2, 2]});
    let start = json!({"type": "start"});
    let large_wall = json!({"tilewidth": 16, "tiles": [{"id": 0, "type": "wall"}]});
    for (tileset, layers, phrase) in [
        (
            json!({}),
            json!([{"data": [2, 3, 0, 0]}]),
            "at (1, 0) an unknown tile from the tileset \"art\"",
        ),
        (json!({}), json!([{"data": [3, 3, 0, 0]}]), "none of its tiles is the game's"),
        (json!({}), json!([{"data": [0, 5, 0, 0]}]), "unknown tile 5 at (1, 0)"),
        (json!({}), json!([{"parallaxy": 2, "layers": [walls]}]), "parallax"),
        (json!({}), json!([{"parallaxy": 2, "objects": [start]}]), "parallax"),
        (json!({}), json!([{"objects": [{"gid": 2}]}]), "count only in tile layers"),
        (json!({}), json!([{"objects": [{"type": "Enemies"}]}]), "did you mean `enemy`"),
        (json!({}), json!([{"objects": [{"type": "strat"}]}]), "did you mean `start`"),
        (json!({}), json!([{"objects": [{"template": "lost.tx"}]}]), "template is needed: lost.tx"),
        (
            json!({"source": "lost.tsx"}),
            json!([{"data": [3, 0, 0, 0]}]),
            "tileset is needed: lost.tsx",
        ),
        (
            json!({"source": "sets/boss.tx"}),
            json!([{"objects": [{"gid": 3}]}]),
            "should be a <tileset>",
        ),
        (large_wall, json!([{"data": [3, 0, 0, 0]}]), "covers several cells"),
    ] {
        let error = map(tileset, layers).unwrap_err();
        assert!(error.starts_with("map: ") && error.contains(phrase), "{error}");
    }

    let own = json!([start, {"type": "star"}, {"type": "entry"}, {"name": "enemy", "text": {}}]);
    let read = map(json!({"source": "lost.tsx"}), json!([walls, {"objects": own}])).unwrap();
    assert_eq!(
        Vec::from_iter(read.objects.iter().map(|it| &it.class)),
        ["start", "star", "entry", ""]
    );
}

#[test]
fn bad_xml_gets_its_line() {
    let around = |inside: &str| {
        format!("<map width='1' height='1' tilewidth='8' tileheight='8'>\n{inside}</map>")
    };
    let nested = "<group>".repeat(100_000) + &"</group>".repeat(100_000);
    for (text, phrase) in [
        (around("<layer>"), "correct the XML"),
        (around("<objectgroup><object x='left'/></objectgroup>"), "<object>: `x` has \"left\""),
        (around("<objectgroup><object x='inf'/></objectgroup>"), "write a number"),
        (around("<layer width='1.5'/>"), "`width` cannot be 1.5"),
        (around("<layer><data encoding='hex'>01</data></layer>"), "encoding is unknown"),
        (around(&nested), "groups deep"),
    ] {
        let error = parse(&text).unwrap_err();
        assert!(error.starts_with("map:2: ") && error.contains(phrase), "{error}");
    }
}
