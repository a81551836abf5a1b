//! No command replaces or removes a file that it did not write, or that was edited since.

use std::fs;
use std::os::unix::fs::{PermissionsExt, symlink};
use std::process::Command;

use rustix::process::Signal;

use crate::harness::{Cluster, PROGRAM, Process, Sandbox, probe};
use crate::stored;

const MINE: &str = "Tuned by hand.";
const LIVE: &str = "kind = 'dungeons'\ndungeons.mode = 'live'";
const GAME: &str = "out/best/game-0001.toml";
const RUN: &str = "run jobs/main.toml --out out";

/// A sandbox with a kind's short jobs, and as `out` a folder that release 0.1.0 wrote.
fn released(kind: &str, folder: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    let kind = stored::kinds().into_iter().find(|path| stored::name_of(path) == kind).unwrap();
    stored::copy(&kind.join("jobs"), &sandbox, "jobs");
    stored::copy(&kind.join("0.1.0").join(folder), &sandbox, "out");
    sandbox
}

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
fn running_a_finished_job_again_keeps_edits_and_restores_what_is_missing() {
    let sandbox = Sandbox::new();
    sandbox.write("job.toml", probe(3, 2, 0));
    sandbox.run("run job.toml --out out").ok();
    let history = sandbox.read("out/history.csv");
    let job = sandbox.read("out/job.toml") + "# My notes.\n";

    sandbox.write("out/report.html", MINE);
    sandbox.write("out/job.toml", &job);
    fs::remove_file(sandbox.path("out/history.csv")).unwrap();
    let again = sandbox.run("run job.toml --out out");

    assert!(again.stderr.contains("edited it: out/job.toml, out/report.html"), "{again:?}");
    again.ok();
    let found =
        ["report.html", "job.toml", "history.csv"].map(|it| sandbox.read(&format!("out/{it}")));
    assert_eq!(found, [MINE.to_owned(), job, history]);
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
    symlink("../../moved.csv", &ratings).unwrap();
    refused("edited since");
    fs::remove_file(&ratings).unwrap();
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
fn an_edit_survives_the_resumption_of_a_released_run() {
    let sandbox = released("arcade", "interrupted");
    sandbox.write(GAME, MINE);
    sandbox.run(RUN).fails(2, &[GAME, "edited since"]);
    assert_eq!(sandbox.read(GAME), MINE);

    fs::rename(sandbox.path(GAME), sandbox.path("mine.toml")).unwrap();
    sandbox.run(RUN).ok();
    assert_eq!(sandbox.read_json("out/results.json")["finished"], true);
}

#[test]
fn a_command_replaces_only_its_own_unedited_file() {
    for (kind, command) in [
        ("arcade", "arcade learn out/best/game-0001.toml --generations 1 --out"),
        ("weapons", "weapons fire out/best/weapon-01.json --out"),
        ("metroidvania", "metroidvania check out/best/game-0001.tmj --solution"),
    ] {
        let sandbox = released(kind, "ended");
        let write_to = |path: &str| sandbox.run(&format!("{command} {path}"));
        sandbox.write("empty", "");
        symlink("new/file", sandbox.path("link")).unwrap();
        for path in ["new/file", "new/file", "link", "empty"] {
            write_to(path).ok();
        }
        assert!(sandbox.path("link").is_symlink());
        assert_eq!(sandbox.read("link"), sandbox.read("empty"));

        sandbox.write("new/file", MINE);
        sandbox.write("notes", MINE);
        for (path, reason) in
            [("new/file", "edited"), ("link", "edited"), ("notes", "not known to be")]
        {
            write_to(path).fails(2, &[path, reason]);
            assert_eq!(sandbox.read(path), MINE);
        }
        write_to("new").fails(2, &["not a plain file"]);
    }
}

#[test]
fn a_stream_is_written_through() {
    let sandbox = released("metroidvania", "ended");
    let line = "metroidvania check out/best/game-0001.tmj --solution /dev/stdout";
    assert!(sandbox.run(line).ok().contains("\"presses\""));
}

#[test]
fn the_live_kinds_commands_keep_edited_files() {
    let cluster = Cluster::start();
    let _worker = cluster.worker("--threads 1");
    let sandbox = &cluster.sandbox;
    let dungeons = cluster.submit(LIVE);
    let ships = cluster.submit("kind = 'ships'\npopulation = 12\nships.mode = 'online'");
    let weapons = cluster.submit("kind = 'weapons'\nweapons.mode = 'live'");
    rate(&cluster, &dungeons, 1);
    cluster.client(&format!("weapons join {weapons} --player ada")).ok();

    for (line, file) in [
        (format!("dungeons fetch {dungeons} --player ada --out shown"), "shown/map-1.tmj"),
        (format!("ships show {ships} --player ada --out shown"), "shown/round-1-ship-1.hull.json"),
    ] {
        sandbox.write(file, MINE);
        cluster.client(&line).fails(2, &[file, "not known to be"]);
        fs::remove_file(sandbox.path(file)).unwrap();
        cluster.client(&line).ok();
        sandbox.write(file, MINE);
        cluster.client(&line).ok();
        assert_eq!(sandbox.read(file), MINE);
    }

    let show =
        |weapon| cluster.client(&format!("weapons show {weapons} --weapon {weapon} --out w"));
    show(1).ok();
    show(2).ok();
    sandbox.run("weapons fire w --out w").fails(2, &["another job or command"]);
    sandbox.write("w", MINE);
    show(1).fails(2, &["edited since"]);
}

#[test]
fn the_workers_access_file_replaces_only_an_access_file() {
    let mut cluster = Cluster::start_with("--worker-access shared.toml");
    cluster.sandbox.write("shared.partial", MINE);
    cluster.restart("--worker-access shared.toml");
    assert_eq!(cluster.sandbox.read("shared.toml"), cluster.access("worker").to_toml());

    let line = "coordinator --data other --listen 127.0.0.1:0 --worker-access shared.partial";
    cluster.sandbox.run(line).fails(2, &["shared.partial", "is not an access file"]);
    assert_eq!(cluster.sandbox.read("shared.partial"), MINE);
}

#[test]
fn an_output_folder_follows_the_umask_and_only_its_secrets_are_private() {
    let sandbox = Sandbox::new();
    sandbox.write("job.toml", LIVE);
    let mut shell = Command::new("sh");
    shell.args(["-c", "umask 002 && exec \"$0\" run job.toml --out study/out", PROGRAM]);
    shell.current_dir(sandbox.path("."));
    let run = Process::start(shell);
    run.await_log("is live");
    run.signal(Signal::INT);
    run.finish().ok();

    for (path, mode) in [
        ("", 0o775),
        ("out", 0o775),
        ("out/best", 0o775),
        ("out/results.json", 0o664),
        ("out/.ludoforge", 0o700),
        ("out/.ludoforge/store.sqlite", 0o600),
        ("out/.ludoforge/access/operator.toml", 0o600),
    ] {
        let found = sandbox.path(&format!("study/{path}")).metadata().unwrap().permissions().mode();
        assert_eq!(found & 0o777, mode, "{path}");
    }
}
