//! Damaged copies of this kind's files.

use ludoforge_arcade::{Arcade, Controller, Game};
use ludoforge_kind::engine::run_bare;

use crate::harness::fuzz::{NAME, artifacts, fuzz_format, fuzz_jobs, plan, shipped_files};

#[test]
fn jobs() {
    fuzz_jobs::<Arcade>(&[]);
}

#[test]
fn rules_and_controllers() {
    let rewritten = |name: &str, text: &str| Game::parse(name, text).map(|game| game.to_toml());
    let rules: Vec<_> =
        shipped_files("examples/rules", "").iter().map(|it| rewritten(NAME, it).unwrap()).collect();
    fuzz_format("arcade rules", &rules, rewritten, String::clone, |_| {});

    let job = "kind = 'arcade'\ngenerations = 1\npopulation = 4\narcade.keep = 1";
    let folder = run_bare(&plan::<Arcade>(job).unwrap()).unwrap();
    let mut controllers = artifacts(&folder, Controller::parse);
    controllers.push(
        r#"{"format": 1, "kind": "symmetric", "weights": {"blocked": -9, "repeat": 2}}"#.into(),
    );
    controllers.push(
        r#"{"format": 1, "kind": "planner", "values": {"meeting": 10, "red": {"touch": -9, "fade": 90}}}"#.into(),
    );
    fuzz_format("arcade controllers", &controllers, Controller::parse, Controller::to_json, |_| {});
}
