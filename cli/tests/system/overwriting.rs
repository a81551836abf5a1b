//! No command replaces or removes a file that it did not write, or that was edited since.

use std::fs;
use std::os::unix::fs::PermissionsExt;

use crate::harness::checks::MINE;
use crate::harness::stored::{self, EVALUATOR};
use crate::harness::{Cluster, Process, Sandbox, probe};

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
    stored::copy(&stored::folder_of("custom"), &sandbox, ".");
    let line = format!("run jobs/main.toml --out study/out {EVALUATOR}");
    Process::start(sandbox.command_after("umask 002", &line)).finish().ok();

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
