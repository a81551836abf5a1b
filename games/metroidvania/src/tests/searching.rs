//! Whole jobs, in a bare loop.

use ludoforge_kind::Lineage;

use crate::study::{JOB, PAPER_JOB, best, is_sound, run};
use crate::{Estimate, Level};

#[test]
fn a_short_search_finds_a_sound_game_and_its_file_scores_the_same() {
    let folder = run(JOB, &["runs=2", "generations=25", "population=30"]).unwrap();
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
        let changes = ["runs=1", "generations=2", "population=4", &format!("metroidvania={table}")];
        assert_eq!(best(&run(JOB, &changes).unwrap()).len(), 1, "{table}");
    }
}
