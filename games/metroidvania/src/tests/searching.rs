//! Whole jobs, in a bare loop.

use ludoforge_kind::Lineage;

use crate::study::{JOB, PAPER_JOB, best, is_sound, run};
use crate::{Ending, Estimate, Level, Play, Recording, Route};

#[test]
fn a_short_search_finds_a_sound_game_and_its_file_scores_the_same() {
    let folder =
        run("kind = 'metroidvania'", &["runs=2", "generations=25", "population=30"]).unwrap();
    let entry = &best(&folder)[0];
    assert!(is_sound(entry), "{entry}");
    let text = str::from_utf8(&folder.files[entry["files"]["game"].as_str().unwrap()]).unwrap();
    let level = Level::parse("game", text).unwrap();
    assert_eq!(entry["fitness"], Estimate::of(&level).fitness);

    let lineage = Lineage::parse(&folder.files[Lineage::PATH]).unwrap();
    let [first, .., last] = lineage.line(0)[..] else { panic!("it has no forebears") };
    assert_eq!((&*first.title, &last.picture), ("Generation 1", &Some(level.to_svg().0)));
    assert!(lineage.line(0).len() <= 7, "there is one for each doubling of 25, and the last");
}

#[test]
fn a_short_search_of_rooms_gives_a_long_game_that_turns_back_and_is_guarded() {
    let folder = run(JOB, &["runs=1", "generations=10", "population=12"]).unwrap();
    let entry = &best(&folder)[0];
    let text = |role: &str| str::from_utf8(&folder.files[entry["files"][role].as_str().unwrap()]);
    let level = Level::parse("game", text("game").unwrap()).unwrap();
    let keys = Recording::parse("keys", text("solution").unwrap()).unwrap();
    let route: Route = serde_json::from_value(entry["quickest"].clone()).unwrap();

    assert!(is_sound(entry) && route.seconds >= 40.0 && route.returns() >= 1, "{entry}");
    assert!(route.powerup_seconds[0] > 5.0 && entry["enemies_met"].as_u64() >= Some(15), "{entry}");
    assert_eq!(Play::new(&level).replay(&keys).ending(), Some(Ending::Won));
    assert_eq!((level.room, level.enemies.len()), (Some([16, 16]), 20));
    assert!(folder.files["best/sprites/red-key.png"].starts_with(b"\x89PNG"));
}

#[test]
fn coevolution_beats_as_many_random_games() {
    let fitness = |search| {
        let folder = run(PAPER_JOB, &["generations=25", "population=60", search]).unwrap();
        best(&folder)[0]["fitness"].as_f64().unwrap()
    };
    assert!(fitness("metroidvania.search=paper") > fitness("metroidvania.search=random") + 50.0);
}

#[test]
fn a_game_with_no_proof_is_exported_as_a_draft() {
    let folder = run(PAPER_JOB, &["generations=3", "metroidvania.proof_budget=1"]).unwrap();
    let entry = &best(&folder)[0];
    assert_eq!(
        (&entry["verdict"], &entry["files"]["game"]),
        (&"unknown".into(), &"best/draft-0001.tmj".into())
    );
    assert!(entry["files"]["solution"].is_null() && folder.headline.starts_with("No game"));
}

#[test]
fn the_extremes_of_the_settings_run() {
    for table in [
        "{columns=1, rows=1, tile_width=8, tile_height=8, powerups=0, enemies=0, archetypes=1}",
        "{columns=4, rows=4, tile_width=64, tile_height=64, powerups=8, physics={run=40}}",
        "{physics={run=240, gravity=20, jump=470}, proof_budget=1000000}",
        "{physics={gravity=5000, jump=1}, survivors=0.9}",
    ] {
        let table = format!("metroidvania={table}");
        let tiles = ["runs=1", "generations=2", "population=4", &table];
        assert_eq!(best(&run(JOB, &tiles).unwrap()).len(), 1, "{table}");

        let route = "metroidvania.route_seconds=30 metroidvania.enemies_on_route=true";
        let mut rooms = vec!["runs=1", "generations=6", "population=3", &table];
        rooms.extend(
            route.split(' ').chain(["metroidvania.map=rooms", "metroidvania.proof_budget=200000"]),
        );
        assert_eq!(best(&run(JOB, &rooms).unwrap()).len(), 1, "{table}");
    }
}
