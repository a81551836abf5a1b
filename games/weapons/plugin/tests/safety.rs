//! This kind's jobs cannot overwhelm a coordinator, and its commands lose nothing of the user's.

use crate::harness::Cluster;
use crate::harness::checks::{
    MINE, assert_replaces_only_its_own_file, assert_too_large, assert_true_range,
};
use crate::harness::stored::released;

#[test]
fn a_job_that_would_not_fit_is_refused_with_what_to_lower() {
    let job = "kind = 'weapons'\nruns = 3000\npopulation = 3000";
    assert_too_large(&[(job, ["too large", "`runs`"])]);
}

#[test]
fn a_refusal_gives_the_true_range() {
    assert_true_range("kind = 'weapons'", "population", [0, 5_000_000_000]);
}

#[test]
fn a_command_replaces_only_its_own_unedited_file() {
    let command = "weapons fire out/best/weapon-01.json --out";
    assert_replaces_only_its_own_file(&released("weapons", "ended"), command);
}

#[test]
fn showing_a_weapon_replaces_only_another_that_was_shown() {
    let cluster = Cluster::start();
    let id = cluster.submit("kind = 'weapons'\nweapons.mode = 'live'");
    cluster.client(&format!("weapons join {id} --player ada")).ok();

    let show = |weapon| cluster.client(&format!("weapons show {id} --weapon {weapon} --out w"));
    show(1).ok();
    show(2).ok();
    cluster.sandbox.run("weapons fire w --out w").fails(2, &["another job or command"]);
    cluster.sandbox.write("w", MINE);
    show(1).fails(2, &["edited since"]);
}
