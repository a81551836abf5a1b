//! The metroidvania kind, from job file to replayed proof.

mod fuzz;
#[path = "../../../../cli/tests/harness/mod.rs"]
mod harness;
mod safety;

use serde_json::{Value, json};

use crate::harness::{Cluster, Sandbox, calm_results};

const SMALL: &str = "kind = 'metroidvania'\nruns = 2\ngenerations = 12\npopulation = 20\n";

/// A corridor with a key to the left of the start, and a door before the exit.
fn corridor() -> Value {
    let object = |class, x| json!({"type": class, "x": 8 * x, "y": 0, "width": 8, "height": 8});
    let mut key = object("powerup", 0);
    key["properties"] =
        json!([{"name": "variable", "value": "collision_index"}, {"name": "value", "value": 2}]);
    json!({"width": 6, "height": 2, "tilewidth": 8, "tileheight": 8, "layers": [
        {"type": "tilelayer", "data": [0, 0, 0, 0, 2, 0, 6, 6, 6, 6, 6, 6]},
        {"type": "objectgroup", "objects": [object("start", 2), object("exit", 5), key]},
    ]})
}

fn write_edited(sandbox: &Sandbox, pointer: &str, value: Value) {
    let mut map = corridor();
    *map.pointer_mut(pointer).unwrap() = value;
    sandbox.write("game.tmj", map.to_string());
}

#[test]
fn every_exported_game_checks_the_same_and_its_keys_win() {
    let sandbox = Sandbox::new();
    sandbox.write("job.toml", SMALL);
    assert!(sandbox.run("run job.toml --out out").ok().starts_with("2 games proved winnable"));
    for entry in sandbox.read_json("out/results.json")["best"].as_array().unwrap() {
        let [game, keys] = ["game", "solution"].map(|role| entry["files"][role].as_str().unwrap());
        let checked = sandbox.run(&format!("metroidvania check out/{game} --json")).json();
        for field in ["solvable", "required_powerups", "stuck_cells", "terms", "quickest"] {
            assert_eq!(checked[field], entry[field], "{field} of {entry}");
        }
        let replayed =
            sandbox.run(&format!("metroidvania replay out/{game} out/{keys} --enemies --json"));
        assert_eq!(replayed.json()["won"], true);
    }
    assert!(sandbox.read("out/report.html").contains("Each species over time"));
}

#[test]
fn a_cluster_gives_the_results_of_a_local_run() {
    let cluster = Cluster::start();
    let _workers = [cluster.worker("--threads 1"), cluster.worker("--threads 2")];
    assert_eq!(cluster.results(&cluster.submit(SMALL)), calm_results(SMALL));
}

#[test]
fn check_says_yes_no_or_unknown_and_saves_keys_that_win() {
    let sandbox = Sandbox::new();
    sandbox.write("game.tmj", corridor().to_string());
    let checked = sandbox.run("metroidvania check game.tmj --solution keys.json --json").json();
    assert_eq!((&checked["solvable"], &checked["required_powerups"]), (&json!(true), &json!(1)));
    let replay = || sandbox.run("metroidvania replay game.tmj keys.json --enemies").ok();
    assert_eq!(checked["quickest"]["powerup_seconds"].as_array().unwrap().len(), 1);
    assert!(replay().starts_with("Took collision_index 2 at (0, 0).\nWon"));

    let starved = sandbox.run("metroidvania check game.tmj --budget 1 --json").json();
    assert_eq!((&starved["solvable"], &starved["verdict"]), (&Value::Null, &json!("unknown")));

    write_edited(&sandbox, "/layers/0/data/4", json!(3));
    assert!(sandbox.run("metroidvania check game.tmj").ok().contains("not solvable"));
    assert_eq!(sandbox.run("metroidvania check game.tmj --json").json()["solvable"], false);
    assert!(replay().contains("Not won"));
}

#[test]
fn bad_files_exit_2_and_name_the_fault() {
    let sandbox = Sandbox::new();
    for (pointer, value, phrase) in [
        ("/layers/1/objects/0/type", "", "no start"),
        ("/layers/1/objects/1/type", "", "no exit"),
        ("/layers/1/objects/2/properties/0/value", "wings", "unknown power-up `wings`"),
    ] {
        write_edited(&sandbox, pointer, json!(value));
        sandbox.run("metroidvania check game.tmj").fails(2, &["game.tmj", phrase]);
    }
    sandbox.write("game.tmj", corridor().to_string());
    sandbox.run("metroidvania check game.tmj --solution game.tmj").fails(2, &["--solution"]);
    sandbox.write("keys.json", r#"{"presses": [{"keys": ["rihgt"], "frames": 3}]}"#);
    sandbox.run("metroidvania replay game.tmj keys.json").fails(2, &["keys.json", "`right`"]);
    sandbox.write("job.toml", "kind = 'metroidvania'\n[metroidvania.physics]\njump = 900\n");
    sandbox.run("run job.toml --out out").fails(2, &["job.toml:3", "metroidvania.physics.jump"]);
}

#[test]
fn a_map_finds_its_tilesets_and_its_projects_classes_on_disk() {
    let sandbox = Sandbox::new();
    sandbox.write("game.tmj", corridor().to_string());
    let plain = sandbox.run("metroidvania check game.tmj --json").json();

    let mut map = corridor();
    map["tilesets"] = json!([{"firstgid": 1, "name": "metroidvania"}, {"firstgid": 7, "source": "../art/keys.tsj"}]);
    map["layers"][1]["objects"][2] = json!({"gid": 7, "x": 0, "y": 8});
    sandbox.write("work/maps/game.tmj", map.to_string());
    let check = || sandbox.run("metroidvania check work/maps/game.tmj --json");
    check().fails(2, &["game.tmj", "tileset", "art/keys.tsj"]);

    let key = json!({"id": 0, "type": "powerup", "properties": [{"name": "value", "value": 2}]});
    sandbox.write("work/art/keys.tsj", json!({"name": "keys", "tiles": [key]}).to_string());
    check().fails(2, &["`variable`"]);

    let members =
        json!([{"name": "variable", "value": "collision_index"}, {"name": "value", "value": 4}]);
    let project =
        json!({"folders": ["."], "propertyTypes": [{"name": "powerup", "members": members}]});
    sandbox.write("work/game.tiled-project", project.to_string());
    assert_eq!(check().json(), plain);
}

#[test]
fn hidden_layers_and_objects_count_with_a_warning() {
    let sandbox = Sandbox::new();
    let mut map: Value =
        serde_json::from_str(include_str!("../../stored/0.1.0/ended/best/game-0001.tmj")).unwrap();
    let check = |map: &Value| {
        sandbox.write("game.tmj", map.to_string());
        sandbox.run("metroidvania check game.tmj --json")
    };
    let shown = check(&map).json();

    let layers = map["layers"].as_array_mut().unwrap();
    let mut hidden_tiles = layers[0].clone();
    hidden_tiles["visible"] = false.into();
    // Only the first cell stays in sight.
    layers[0]["data"].as_array_mut().unwrap()[1..].fill(0.into());
    layers[1]["objects"][0]["visible"] = false.into();
    layers.push(hidden_tiles);

    let checked = check(&map);
    for warning in ["is hidden, and its tiles still count", "is hidden, and still counts"] {
        assert!(checked.stderr.contains(warning), "{}", checked.stderr);
    }
    assert_eq!(checked.json(), shown);
}
