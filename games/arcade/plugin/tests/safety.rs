//! This kind's jobs cannot overwhelm a coordinator, and its commands lose nothing of the user's.

use std::fs;

use crate::harness::checks::{MINE, assert_replaces_only_its_own_file, assert_too_large};
use crate::harness::stored::released;

const GAME: &str = "out/best/game-0001.toml";
const RUN: &str = "run jobs/main.toml --out out";

#[test]
fn a_job_that_would_not_fit_is_refused_with_what_to_lower() {
    let job = "kind = 'arcade'\npopulation = 1000000";
    assert_too_large(&[(job, ["too large", "`population`"])]);
}

#[test]
fn a_command_replaces_only_its_own_unedited_file() {
    let command = "arcade learn out/best/game-0001.toml --generations 1 --out";
    assert_replaces_only_its_own_file(&released("arcade", "ended"), command);
}

#[test]
fn an_edit_survives_the_resumption_of_a_released_run() {
    let sandbox = released("arcade", "interrupted");
    sandbox.write(GAME, MINE);
    sandbox.run(RUN).fails(2, &[GAME, "edited since"]);
    assert_eq!(sandbox.read(GAME), MINE);

    fs::rename(sandbox.path(GAME), sandbox.path("mine.toml")).unwrap();
    sandbox.run(RUN).ok();
    assert_eq!(sandbox.read_json("out/results.json")["finished"], true);
}
