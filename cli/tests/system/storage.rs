//! The data folder: locked, full, damaged and backed up.

use std::fs;

use crate::harness::{Cluster, Process, Sandbox, calm_results, probe};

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

/// A limit on file size makes writes fail as a full disk does, and needs no privileges.
const CRAMPED: &str = "trap '' XFSZ; ulimit -f 800";

fn too_large_for_a_cramped_disk() -> String {
    probe(4, 3, 0) + "probe.payload_bytes = 200000"
}

#[test]
#[cfg_attr(windows, ignore = "it needs sh")]
fn a_job_that_cannot_be_saved_waits_while_others_run_and_later_carries_on() {
    let (large, small) = (too_large_for_a_cramped_disk(), probe(4, 3, 0));
    let mut cluster = Cluster { coordinator: None, sandbox: Sandbox::new() };
    cluster.restart_as(cluster.sandbox.command_after(CRAMPED, START));
    let id = cluster.submit(&large);
    cluster.await_text(&id, "note", "waiting for room on the coordinator's disk");

    let _worker = cluster.worker("--threads 4");
    assert_eq!(cluster.results(&cluster.submit(&small)), calm_results(&small));
    cluster.restart("");
    assert_eq!(cluster.results(&id), calm_results(&large));
}

#[test]
#[cfg_attr(windows, ignore = "it needs sh")]
fn run_stops_when_it_cannot_save_and_later_carries_on() {
    let job = too_large_for_a_cramped_disk().replace("sleep_ms = 0", "sleep_ms = 700");
    let sandbox = Sandbox::new();
    sandbox.write("job.toml", &job);
    let line = "run job.toml --out out --threads 4";
    let stopped = Process::start(sandbox.command_after(CRAMPED, line)).finish();
    stopped.fails(1, &["cannot write", "store.sqlite", "disk has room", "What was saved is whole"]);

    sandbox.run(line).ok();
    assert!(calm_results(&job).starts_with(&sandbox.read("out/results.json")));
}

#[test]
#[cfg_attr(windows, ignore = "it needs signals")]
fn a_log_that_has_lost_acknowledged_changes_is_reported_and_left_as_it_is() {
    let mut cluster = Cluster::start();
    cluster.coordinator.take().unwrap().terminate().ok();
    cluster.restart("");
    let ids = [(); 3].map(|()| cluster.submit(&probe(1, 1, 0)));
    cluster.coordinator = None;

    let sandbox = &cluster.sandbox;
    let log = sandbox.path("data/store.sqlite-wal");
    let (sound, store) = (fs::read(&log).unwrap(), fs::read(sandbox.path(STORE)).unwrap());
    let zeroed = |at: usize| [&sound[..at], &[0; 32], &sound[at + 32..]].concat();
    for damaged in [zeroed(0), zeroed(32), sound[..9000].to_vec(), Vec::new()] {
        fs::write(&log, &damaged).unwrap();
        for command in [START, "backup --data data --out copy"] {
            sandbox.run(command).fails(1, &["is damaged", "acknowledged", "remove data/receipt"]);
        }
        assert!(
            fs::read(&log).unwrap() == damaged && fs::read(sandbox.path(STORE)).unwrap() == store
        );
    }
    fs::write(&log, &sound).unwrap();
    sandbox.run("backup --data data --out copy").ok();

    fs::remove_file(&log).unwrap();
    sandbox.run(START).fails(1, &["is damaged"]);
    fs::remove_file(sandbox.path("data/receipt")).unwrap();
    cluster.restart("");
    assert!(cluster.list("jobs").is_empty());

    // A backup is older than the receipt that it finds, and that is no damage.
    (0..9).for_each(|_| drop(cluster.submit(&probe(1, 1, 0))));
    cluster.coordinator.take().unwrap().terminate().ok();
    fs::copy(cluster.sandbox.path("copy/store.sqlite"), cluster.sandbox.path(STORE)).unwrap();
    cluster.restart("");
    assert!(cluster.list("jobs").iter().map(|job| &job["id"]).eq(&ids));
}

#[test]
#[cfg_attr(windows, ignore = "it needs signals")]
fn damage_to_one_job_fails_that_job_alone_and_no_backup_takes_it() {
    for stored in [&[0xa5; 50][..], b"seed = 4321"] {
        let mut cluster = Cluster::start();
        let damaged = cluster.submit(&(probe(4, 10, 0) + "seed = 4321\nprobe.payload_bytes = 100"));
        let sound = cluster.submit(&probe(4, 10, 0));
        cluster.await_count(&damaged, "queued_tasks", 4);
        cluster.coordinator.take().unwrap().terminate().ok();

        let mut store = fs::read(cluster.sandbox.path(STORE)).unwrap();
        let at = store.windows(stored.len()).position(|window| window == stored).unwrap();
        store[at + stored.len() - 1] ^= 1;
        cluster.sandbox.write(STORE, store);
        cluster.sandbox.run("backup --data data --out copy").fails(1, &["is damaged"]);
        assert_eq!(fs::read_dir(cluster.sandbox.path("copy")).unwrap().count(), 0);

        cluster.restart("");
        let _worker = cluster.worker("--threads 1");
        cluster.client(&format!("watch {damaged}")).fails(1, &["is damaged", "wrong checksum"]);
        cluster.results(&sound);
    }
}

#[test]
#[cfg_attr(windows, ignore = "it needs signals")]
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
    const USER_VERSION_OFFSET: usize = 63;
    for (contents, phrase) in [
        (changed(0, b"not a database at all"), "is damaged"),
        (changed(4096, &[0xff; 8192]), "is damaged"),
        (sound[..sound.len() / 2].to_vec(), "is damaged"),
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

/// Two hosts cannot share SQLite's `-shm` file, so nothing may depend on one.
#[test]
#[cfg_attr(windows, ignore = "it needs sh")]
fn backups_of_a_busy_store_are_whole_and_share_no_memory_with_the_coordinator() {
    let job = probe(8, 1000, 0) + "probe.payload_bytes = 1000000";
    let cluster = Cluster::start();
    let _worker = cluster.worker("--threads 1");
    let id = cluster.submit(&job);
    let mut generations = Vec::new();
    for copy in 0..4 {
        // An export makes the job save, and enough of those make the log start afresh.
        cluster.await_count(&id, "generations", copy + 1);
        let export = cluster.start_client(&format!("export {id} --out out"));
        let line = format!("backup --data data --out - >{copy}.tar");
        Process::start(cluster.sandbox.command_after(":", &line)).finish().ok();
        export.finish().ok();
        assert!(!cluster.sandbox.path("data/store.sqlite-shm").exists());

        let mut restored = Cluster { coordinator: None, sandbox: Sandbox::new() };
        let archive = fs::File::open(cluster.sandbox.path(&format!("{copy}.tar"))).unwrap();
        tar::Archive::new(archive).unpack(restored.sandbox.path("data")).unwrap();
        restored.restart("");
        restored.client(&format!("export {id} --out out")).ok();
        generations.push(restored.job(&id)["generations"].as_u64().unwrap());
    }
    assert!(generations.is_sorted() && generations[3] >= 3, "{generations:?}");
}
