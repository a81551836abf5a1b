//! This kind's jobs cannot overwhelm a coordinator, and its commands lose nothing of the user's.

use crate::harness::Cluster;
use crate::harness::checks::{assert_keeps_edits, assert_too_large, assert_true_range};

#[test]
fn a_job_that_would_not_fit_is_refused_with_what_to_lower() {
    let job = "kind = 'ships'\nruns = 10\npopulation = 1000000";
    assert_too_large(&[(job, ["too large", "`population`"])]);
}

#[test]
fn a_refusal_gives_the_true_range() {
    assert_true_range("kind = 'ships'\nships.mode = 'online'", "runs", [0, 20_000]);
}

#[test]
fn showing_a_round_keeps_edited_files() {
    let cluster = Cluster::start();
    let _worker = cluster.worker("--threads 1");
    let id = cluster.submit("kind = 'ships'\npopulation = 12\nships.mode = 'online'");
    let line = format!("ships show {id} --player ada --out shown");
    assert_keeps_edits(&cluster, &line, "shown/round-1-ship-1.hull.json");
}
