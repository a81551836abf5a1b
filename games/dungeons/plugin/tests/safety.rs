//! This kind's jobs cannot overwhelm a coordinator, and its commands lose nothing of the user's.

use std::fs;

use ludoforge_proto::v1::dungeons_client::DungeonsClient;
use ludoforge_proto::v1::{DungeonsPlayer, DungeonsRandom};

use crate::harness::checks::{MINE, assert_keeps_edits, assert_too_large, assert_true_range};
use crate::harness::{Cluster, block_on, stored};

const LIVE: &str = "kind = 'dungeons'\ndungeons.mode = 'live'";

/// A live job with one rated map, exported to `out`.
fn study() -> (Cluster, String) {
    let cluster = Cluster::start();
    let id = cluster.submit(LIVE);
    rate(&cluster, &id, 1);
    cluster.client(&format!("export {id} --out out")).ok();
    (cluster, id)
}

fn rate(cluster: &Cluster, id: &str, map: u32) {
    cluster.client(&format!("dungeons random {id} --player ada")).ok();
    cluster.client(&format!("dungeons rate {id} --player ada --map {map} --rating 5")).ok();
}

#[test]
fn an_export_that_would_lose_a_file_writes_nothing_until_it_is_moved() {
    let (cluster, id) = study();
    let sandbox = &cluster.sandbox;
    let export = || cluster.client(&format!("export {} --out out", id.to_uppercase()));
    rate(&cluster, &id, 2);

    let ratings = sandbox.path("out/best/ratings.csv");
    let refused = |reason| {
        let before = stored::files(&sandbox.path("out"));
        export().fails(2, &["out/best/ratings.csv", reason, "move it away"]);
        assert!(stored::files(&sandbox.path("out")) == before);
    };
    fs::rename(&ratings, sandbox.path("moved.csv")).unwrap();
    if sandbox.link("../../moved.csv", "out/best/ratings.csv") {
        refused("edited since");
        fs::remove_file(&ratings).unwrap();
    }
    fs::write(&ratings, MINE).unwrap();
    refused("edited since");

    fs::remove_file(&ratings).unwrap();
    export().ok();
    assert_eq!(sandbox.read("out/best/ratings.csv").lines().count(), 1 + 2);
}

#[test]
fn an_export_removes_only_its_own_unedited_leavings() {
    let (cluster, id) = study();
    let sandbox = &cluster.sandbox;
    let files = sandbox.read_json("out/results.json")["best"][0]["files"].take();
    let [map, picture] =
        ["map", "picture"].map(|it| format!("out/{}", files[it].as_str().unwrap()));
    sandbox.write(&map, MINE);
    sandbox.write("out/best/notes.txt", MINE);

    cluster.client(&format!("dungeons forget {id} --player ada")).ok();
    cluster.client(&format!("export {id} --out out")).ok();
    assert_eq!([sandbox.read(&map), sandbox.read("out/best/notes.txt")], [MINE, MINE]);
    assert!(!sandbox.path(&picture).exists());

    // The map is the user's own now.
    rate(&cluster, &id, 1);
    cluster.client(&format!("export {id} --out out")).fails(2, &[&map, "not known to be"]);
}

#[test]
fn a_second_study_from_the_same_job_file_cannot_replace_the_first() {
    let (cluster, _) = study();
    let before = stored::files(&cluster.sandbox.path("out"));

    let second = cluster.submit(LIVE);
    cluster.client(&format!("export {second} --out out")).fails(2, &["another job"]);
    cluster.sandbox.run("run job.toml --out out").fails(2, &["another live job"]);
    assert!(stored::files(&cluster.sandbox.path("out")) == before);
}

#[test]
fn a_folder_with_no_record_keeps_whatever_may_have_been_edited() {
    let (cluster, id) = study();
    let sandbox = &cluster.sandbox;
    let export = || {
        fs::remove_file(sandbox.path("out/.ludoforge-files")).unwrap();
        cluster.client(&format!("export {id} --out out")).ok();
    };
    sandbox.write("out/best/ratings.csv", MINE);
    export();
    assert_eq!(sandbox.read("out/best/ratings.csv"), MINE);

    rate(&cluster, &id, 2);
    export();
    assert_eq!(sandbox.read("out/earlier-1/best/ratings.csv"), MINE);
    assert_eq!(sandbox.read("out/best/ratings.csv").lines().count(), 1 + 2);

    for (record, phrase) in [("{", "is damaged"), (r#"{"format": 2}"#, "formats up to 1")] {
        sandbox.write("out/.ludoforge-files", record);
        cluster.client(&format!("export {id} --out out")).fails(2, &[".ludoforge-files", phrase]);
    }
}

#[test]
fn fetching_a_map_keeps_edited_files() {
    let (cluster, id) = study();
    let line = format!("dungeons fetch {id} --player ada --out shown");
    assert_keeps_edits(&cluster, &line, "shown/map-1.tmj");
}

#[test]
fn forgotten_players_and_those_of_a_deleted_job_leave_no_trace() {
    const PLAYERS: u32 = 60;
    let cluster = Cluster::start();
    let job = cluster.submit(LIVE);
    let name = |number: u32| format!("player-{number}@example.org");
    let traces = || {
        let stored = String::from_utf8_lossy(&cluster.stored_bytes()).into_owned();
        (0..PLAYERS).filter(|&number| stored.contains(&name(number))).collect::<Vec<_>>()
    };

    block_on(async {
        let mut service = DungeonsClient::new(cluster.access("player").connect().await.unwrap());
        // Records that grow in turn move from page to page, and leave copies behind.
        for offer in 1..=3 {
            for player in (0..PLAYERS).map(name) {
                service
                    .randomise(DungeonsRandom { job: job.clone(), player, offer })
                    .await
                    .unwrap();
            }
        }
        for player in (0..PLAYERS).step_by(2).map(name) {
            service.forget(DungeonsPlayer { job: job.clone(), player }).await.unwrap();
        }
    });
    assert_eq!(traces(), Vec::from_iter((1..PLAYERS).step_by(2)));

    cluster.client(&format!("cancel {job}")).ok();
    cluster.client(&format!("delete {job}")).ok();
    assert_eq!(traces(), [0; 0]);
}

#[test]
fn a_job_that_would_not_fit_is_refused_with_what_to_lower() {
    let job = "kind = 'dungeons'\ngenerations = 1\npopulation = 200000";
    assert_too_large(&[(job, ["too large", "`population`"])]);
}

#[test]
fn a_refusal_gives_the_true_range() {
    assert_true_range("kind = 'dungeons'", "generations", [-1, 2_000_000_000]);
}
