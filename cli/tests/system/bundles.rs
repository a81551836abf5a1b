//! Code that is sent with its job.

use std::fs;
use std::os::unix::fs::{PermissionsExt, symlink};
use std::path::Path;

use ludoforge_proto::v1::BundlePart;
use ludoforge_proto::v1::bundles_client::BundlesClient;
use rand::Rng;
use ring::digest::{SHA256, digest};
use serde_json::json;
use tonic::{Code, Status};

use crate::evaluators::script;
use crate::harness::{Cluster, Process, Sandbox, block_on, eventually};

const JOB: &str = "kind = 'custom'\npopulation = 4\ngenerations = 2\n";
const FLAGS: &str = "--bundle game --command 'sh fitness.sh'";
const ASSET_BYTES: u64 = 2_500_000;

/// A game whose fitness is the number in its file `data/score`.
fn write_game(sandbox: &Sandbox, score: u32) {
    let answer = r#"echo "{\"id\": $id, \"fitness\": $(cat data/score)}""#;
    sandbox.write("game/fitness.sh", script(answer));
    sandbox.write("game/data/score", score.to_string());
}

fn write_assets(sandbox: &Sandbox) {
    let mut assets = vec![0; ASSET_BYTES as usize];
    rand::rng().fill_bytes(&mut assets);
    sandbox.write("game/assets", assets);
}

fn accepting_worker(cluster: &Cluster, flags: &str) -> Process {
    cluster.worker(&format!("--threads 2 --accept-bundles --bundle-cache cache {flags}"))
}

#[track_caller]
fn best_of(cluster: &Cluster, id: &str) -> f64 {
    cluster.client(&format!("watch {id}")).ok();
    let job = cluster.job(id);
    assert_eq!(job["failures"], 0, "{job}");
    job["best_fitness"].as_f64().unwrap()
}

fn copies_sent(cluster: &Cluster) -> Vec<u64> {
    let copies =
        |worker: &serde_json::Value| worker["bundle_bytes"].as_u64().unwrap() / ASSET_BYTES;
    cluster.list("workers").iter().map(copies).collect()
}

fn names_in(folder: &Path, has: &str) -> Vec<String> {
    let names = fs::read_dir(folder).unwrap().map(|it| it.unwrap().file_name().into_string());
    names.flatten().filter(|name| name.contains(has)).collect()
}

#[test]
fn only_a_worker_that_accepts_bundles_gets_one_and_only_once() {
    let cluster = Cluster::start();
    write_game(&cluster.sandbox, 7);
    write_assets(&cluster.sandbox);
    let _unwilling = cluster.worker("--evaluator 'mine=touch ran'");

    cluster.sandbox.write("job.toml", JOB);
    let first = cluster.client(&format!("submit job.toml {FLAGS}"));
    assert!(first.stderr.contains("Sending the bundle: 3 files"), "{}", first.stderr);
    let first = first.ok().trim().to_owned();
    cluster.await_text(
        &first,
        "note",
        "no worker accepts bundles; start one with --accept-bundles",
    );

    let _willing = accepting_worker(&cluster, "");
    assert_eq!(best_of(&cluster, &first), 7.0);

    // Whatever one job's evaluator does to its folder, the next starts from the bundle.
    let spoiler = "--bundle game --command 'printf 9 >>data/score; exec sh fitness.sh'";
    let second = cluster.client(&format!("submit job.toml --set population=2 {spoiler}"));
    assert!(!second.stderr.contains("Sending"), "{}", second.stderr);
    assert!(best_of(&cluster, second.ok().trim()) >= 79.0);
    assert_eq!(best_of(&cluster, &cluster.submit_with(JOB, FLAGS)), 7.0);

    assert_eq!(copies_sent(&cluster), [0, 1]);
    assert!(!cluster.sandbox.path("ran").exists());
    assert_eq!(cluster.job(&first)["command"], "sh fitness.sh");

    let as_worker = format!("submit job.toml {FLAGS} --access data/access/worker.toml");
    cluster.sandbox.run(&as_worker).fails(1, &["use operator.toml"]);
}

#[test]
fn a_job_keeps_its_code_through_an_edit_a_backup_and_a_crash_and_the_last_delete_frees_it() {
    let mut cluster = Cluster::start();
    write_game(&cluster.sandbox, 1);
    write_assets(&cluster.sandbox);
    let [first, second] = [(); 2].map(|()| cluster.submit_with(JOB, FLAGS));
    write_game(&cluster.sandbox, 2);

    cluster.sandbox.run("backup --data data --out copy").ok();
    cluster.coordinator = None;
    fs::remove_dir_all(cluster.sandbox.path("data")).unwrap();
    fs::rename(cluster.sandbox.path("copy"), cluster.sandbox.path("data")).unwrap();
    cluster.restart("");
    cluster.client(&format!("cancel {second}")).ok();
    cluster.client(&format!("delete {second}")).ok();
    cluster.restart("");

    let _worker = accepting_worker(&cluster, "");
    assert_eq!(best_of(&cluster, &first), 1.0);

    let stored = || cluster.stored_bytes().len() as u64;
    assert!(stored() > ASSET_BYTES);
    cluster.client(&format!("delete {first}")).ok();
    assert!(stored() < ASSET_BYTES / 2, "{}", stored());
}

#[test]
fn a_damaged_bundle_fails_its_own_job_and_a_backup_and_is_never_run() {
    let mut cluster = Cluster::start();
    write_game(&cluster.sandbox, 123_456_789);
    let id = cluster.submit_with(JOB, FLAGS);
    cluster.coordinator.take().unwrap().terminate().ok();

    let mut store = fs::read(cluster.sandbox.path("data/store.sqlite")).unwrap();
    let at = store.windows(9).position(|bytes| bytes == b"123456789").unwrap();
    store[at] = b'9';
    cluster.sandbox.write("data/store.sqlite", store);
    cluster.sandbox.run("backup --data data --out copy").fails(1, &["wrong checksum"]);

    cluster.restart("");
    let _worker = accepting_worker(&cluster, "");
    let watched = cluster.client(&format!("watch {id}"));
    watched.fails(1, &["cannot use the job's bundle", "wrong checksum"]);

    write_game(&cluster.sandbox, 2);
    assert_eq!(best_of(&cluster, &cluster.submit_with(JOB, FLAGS)), 2.0);
}

#[test]
fn the_cache_is_bounded_outlasts_its_worker_and_is_never_trusted() {
    let cluster = Cluster::start();
    let cache = cluster.sandbox.path("cache");
    write_assets(&cluster.sandbox);
    let run_version = |score| {
        write_game(&cluster.sandbox, score);
        assert_eq!(best_of(&cluster, &cluster.submit_with(JOB, FLAGS)), f64::from(score));
    };

    let worker = accepting_worker(&cluster, "--bundle-cache-size 6");
    [1, 2, 1, 3].into_iter().for_each(run_version);
    assert_eq!((copies_sent(&cluster), names_in(&cache, ".bundle").len()), (vec![3], 2));

    drop(worker);
    eventually("it is gone", || cluster.list("workers").is_empty().then_some(()));
    let abandoned = names_in(&cache, "ludoforge-worker-");
    let worker = accepting_worker(&cluster, "");
    assert!(!cache.join(&abandoned[0]).exists());
    run_version(1);
    assert_eq!(copies_sent(&cluster), [0]);

    let escape =
        bundle_of(&json!([{"path": "../../escaped", "bytes": 0, "executable": false}]), "");
    for name in names_in(&cache, ".bundle") {
        fs::write(cache.join(name), &escape).unwrap();
    }
    run_version(1);
    assert_eq!(copies_sent(&cluster), [1]);
    assert!(worker.log().contains("leaves its folder") && !cache.join("escaped").exists());

    worker.terminate().ok();
    assert_eq!(names_in(&cache, "ludoforge-worker-"), [""; 0]);
}

#[test]
fn run_starts_afresh_on_mended_code_and_never_mixes_two_versions_scores() {
    let sandbox = Sandbox::new();
    let run = |command: &str| {
        let flags = format!("--out game/out --threads 1 --bundle game --command '{command}'");
        sandbox.run(&format!("run game/job.toml {flags}"))
    };
    sandbox.write("game/job.toml", JOB);
    sandbox.write("game/fitness.sh", "echo Syntax error >&2");
    run("sh fitness.sh").fails(1, &["every evaluation has failed", "Syntax error"]);

    write_game(&sandbox, 1);
    run("sh fitness.sh").ok();
    let results = sandbox.read_json("game/out/results.json");
    assert_eq!((&results["failures"], &results["best"][0]["fitness"]), (&json!(0), &json!(1.0)));

    sandbox.write("game/job.toml", format!("{JOB}# Neither this nor the output is code."));
    run("sh fitness.sh").ok();
    run("sh ./fitness.sh").fails(2, &["other code", "its command was \"sh fitness.sh\""]);
    let with_evaluator = "run game/job.toml --out game/out --evaluator mine=true";
    sandbox.run(with_evaluator).fails(2, &["it had a --bundle"]);

    write_game(&sandbox, 2);
    run("sh fitness.sh").fails(2, &["its bundle have changed", "choose another folder"]);
    assert_eq!(sandbox.read_json("game/out/results.json"), results);
}

#[test]
fn a_worker_sees_the_folder_with_its_links_and_modes_and_without_what_is_ignored_or_secret() {
    let cluster = Cluster::start();
    let sandbox = &cluster.sandbox;
    write_game(sandbox, 1);
    sandbox.write("game/.gitignore", "*.log\n/build/\n");
    sandbox.write("game/data/.ludoforgeignore", "\u{feff}!kept.log\r\n");
    for name in
        ["a.log", "build/a", "data/build/a", "data/kept.log", "__pycache__/a", "env/pyvenv.cfg"]
    {
        sandbox.write(&format!("game/{name}"), "");
    }
    sandbox.write("game/cluster.toml", sandbox.read("data/access/operator.toml"));
    symlink(sandbox.path("game/fitness.sh"), sandbox.path("game/data/link")).unwrap();
    symlink("/", sandbox.path("game/ignored.log")).unwrap();

    let seen = sandbox.path("seen").display().to_string();
    sandbox.write("game/start", format!("#!/bin/sh\nfind . ! -type d >{seen}; exec sh data/link"));
    fs::set_permissions(sandbox.path("game/start"), fs::Permissions::from_mode(0o700)).unwrap();

    let _worker = cluster.worker("--threads 1 --accept-bundles --bundle-cache cache");
    best_of(&cluster, &cluster.submit_with(JOB, "--bundle game --command ./start"));
    let seen = sandbox.read("seen").replace("./", "");
    let mut seen: Vec<_> = seen.lines().collect();
    seen.sort_unstable();
    let expected = ".gitignore data/.ludoforgeignore data/build/a data/kept.log data/link data/score \
                    fitness.sh start";
    assert_eq!(seen.join(" "), expected);
}

#[test]
fn a_bad_folder_is_refused_before_anything_is_sent() {
    let sandbox = Sandbox::new();
    sandbox.write("job.toml", JOB);
    let refuses = |flags: &str, phrases: &[&str]| {
        sandbox.run(&format!("run job.toml --out out {flags}")).fails(2, phrases);
    };
    refuses(FLAGS, &["--bundle game: is not a folder"]);
    refuses("--bundle game", &["--command"]);
    sandbox.write("game/.gitignore", "*");
    refuses(FLAGS, &["it has no files"]);

    sandbox.write("game/.gitignore", "");
    refuses("--bundle game --command ' '", &["--command: is empty"]);
    refuses(&format!("{FLAGS} --set kind=probe"), &["`probe` job runs no evaluator"]);
    sandbox.run(&format!("run job.toml --out game {FLAGS}")).fails(2, &["also the output folder"]);

    for (target, phrase) in [("../job.toml", "leaves the bundle's folder"), ("none", "broken link")]
    {
        symlink(target, sandbox.path("game/link")).unwrap();
        refuses(FLAGS, &["game/link", phrase]);
        fs::remove_file(sandbox.path("game/link")).unwrap();
    }

    fs::File::create(sandbox.path("game/film")).unwrap().set_len(500_000_001).unwrap();
    refuses(FLAGS, &["501 MB, and the limit is 500 MB", "\"film\"", ".ludoforgeignore"]);
    assert!(!sandbox.path("out").exists());
}

fn bundle_of(entries: &serde_json::Value, contents: &str) -> String {
    format!("{}\n{contents}", json!({"format": 1, "entries": entries}))
}

/// Sends `bundle` under the name that `named_as` has.
fn send(cluster: &Cluster, bundle: &str, named_as: &str) -> Result<(), Status> {
    let hash = digest(&SHA256, named_as.as_bytes());
    let name = hash.as_ref().iter().map(|byte| format!("{byte:02x}")).collect();
    let part = BundlePart { name, data: bundle.to_owned().into() };
    block_on(async {
        let mut client = BundlesClient::new(cluster.access("operator").connect().await?);
        client.send(tokio_stream::once(part)).await.map(drop)
    })
}

#[test]
fn the_coordinator_checks_a_bundle_itself_and_keeps_none_of_a_bad_one() {
    let cluster = Cluster::start();
    let file = |path, bytes: u64| json!([{"path": path, "bytes": bytes, "executable": false}]);
    let link = json!([{"path": "a", "bytes": 0, "executable": false, "link": "../b"}]);
    let large = "x".repeat(ASSET_BYTES as usize);

    for (bundle, phrase) in [
        (bundle_of(&file("../a", 1), "x"), "leaves its folder"),
        (bundle_of(&link, ""), "leaves its folder"),
        (bundle_of(&file("a", u64::MAX), ""), "the limit is 500 MB"),
        (bundle_of(&file("a", 1), "xx"), "longer than"),
        (bundle_of(&file("a", ASSET_BYTES + 1), &large), "cut short"),
        ("PK\n".to_owned(), "cannot be read"),
    ] {
        let refusal = send(&cluster, &bundle, &bundle).unwrap_err();
        assert_eq!(refusal.code(), Code::InvalidArgument);
        assert!(refusal.message().contains(phrase), "{}", refusal.message());
    }

    let sound = bundle_of(&file("a", ASSET_BYTES), &large);
    assert!(send(&cluster, &sound, "another").unwrap_err().message().contains("match its name"));
    assert!((cluster.stored_bytes().len() as u64) < ASSET_BYTES / 2);
    send(&cluster, &sound, &sound).unwrap();
}
