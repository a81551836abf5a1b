//! The data folder: locked, full, damaged and backed up.

use std::fs;
use std::process::Command;

use crate::harness::{Cluster, PROGRAM, Sandbox, calm_results, probe};

const STORE: &str = "data/store.sqlite";
const START: &str = "coordinator --data data --listen 127.0.0.1:0";

#[test]
fn a_second_coordinator_is_turned_away_and_the_first_carries_on() {
    let cluster = Cluster::start();
    let access = cluster.sandbox.read("data/access/worker.toml");
    cluster.sandbox.run(START).fails(1, &["another coordinator is using data"]);
    assert_eq!(cluster.sandbox.read("data/access/worker.toml"), access);
    assert!(cluster.list("jobs").is_empty());
}

#[test]
fn when_writes_fail_the_coordinator_stops_and_later_carries_on_from_what_it_saved() {
    let job = probe(4, 12, 300) + "probe.payload_bytes = 50000";
    let mut cluster = Cluster { coordinator: None, sandbox: Sandbox::new() };
    // A limit on file size makes writes fail as a full disk does, and needs no privileges.
    let mut cramped = Command::new("sh");
    cramped.args(["-c", &format!("trap '' XFSZ; ulimit -f 800; exec \"$0\" {START}"), PROGRAM]);
    cramped.env_clear().current_dir(cluster.sandbox.path(""));
    cluster.restart_as(cramped);
    let _worker = cluster.worker("--threads 4");
    let id = cluster.submit(&job);
    let stopped = cluster.coordinator.take().unwrap().finish();
    stopped
        .fails(1, &["cannot write data/store.sqlite", "disk has room", "What was saved is whole"]);

    cluster.restart("");
    assert_eq!(cluster.results(&id), calm_results(&job));
}

#[test]
fn a_damaged_or_newer_store_is_refused_and_left_as_it_is() {
    let mut cluster = Cluster::start();
    let id = cluster.submit(&(probe(4, 10, 0) + "probe.payload_bytes = 100"));
    cluster.await_count(&id, "queued_tasks", 4);
    cluster.coordinator.take().unwrap().terminate().ok();
    let sandbox = &cluster.sandbox;
    sandbox.run("backup --data data --out sound").ok();
    let sound = fs::read(sandbox.path("sound/store.sqlite")).unwrap();

    let changed =
        |at: usize, bytes: &[u8]| [&sound[..at], bytes, &sound[at + bytes.len()..]].concat();
    let ballast = sound.windows(50).position(|window| window == [0xa5; 50]).unwrap();
    const USER_VERSION_OFFSET: usize = 63;
    for (contents, phrase) in [
        (changed(0, b"not a database at all"), "is damaged"),
        (changed(4096, &[0xff; 8192]), "is damaged"),
        (sound[..sound.len() / 2].to_vec(), "is damaged"),
        (changed(ballast, &[0]), "wrong checksum"),
        (Vec::new(), "missing or empty"),
        (changed(USER_VERSION_OFFSET, &[99]), "has format 99"),
    ] {
        for log in ["-wal", "-shm"] {
            let _ = fs::remove_file(sandbox.path(&format!("{STORE}{log}")));
        }
        sandbox.write(STORE, &contents);
        sandbox.run(START).fails(1, &[STORE, phrase]);
        // The first 100 bytes are SQLite's header, where opening a backup turns its log on.
        assert!(
            fs::read(sandbox.path(STORE)).unwrap().get(100..) == contents.get(100..),
            "{phrase}"
        );
    }
    sandbox.write(STORE, changed(ballast, &[0]));
    sandbox.run("backup --data data --out unsound").fails(1, &["is damaged"]);
    assert!(!sandbox.path("unsound/store.sqlite").exists());
}

#[test]
fn a_backup_taken_while_running_restores_with_the_same_tokens_and_result() {
    let job = probe(4, 60, 15);
    let mut cluster = Cluster::start();
    let _worker = cluster.worker("--threads 1");
    let id = cluster.submit(&job);
    cluster.await_count(&id, "generations", 25);
    cluster.sandbox.run("backup --data data --out copy").ok();
    cluster.sandbox.run("backup --data data --out copy").fails(2, &["already holds a store"]);
    let before = cluster.access("player");

    cluster.coordinator = None;
    fs::remove_dir_all(cluster.sandbox.path("data")).unwrap();
    fs::rename(cluster.sandbox.path("copy"), cluster.sandbox.path("data")).unwrap();
    cluster.restart("");
    assert!(cluster.access("player").at(Some(before.address())).unwrap() == before);
    assert_eq!(cluster.results(&id), calm_results(&job));
}
