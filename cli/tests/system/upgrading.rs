//! What an earlier build stored opens whole in this one. `tests/stored/README.md` has the layout.

use std::fs;
use std::path::{Path, PathBuf};

use serde_json::{Value, json};

use crate::harness::stored::{self, EVALUATOR, name_of};
use crate::harness::{Cluster, Output, Process, Sandbox, shipped};

/// What `jobs --json` must say of a stored job, as the release that stored it did.
const STORED_FIELDS: [&str; 11] = [
    "id",
    "name",
    "kind",
    "state",
    "priority",
    "submitted_at",
    "generations",
    "planned_generations",
    "evaluations",
    "failures",
    "best_fitness",
];

#[derive(Clone, Copy, PartialEq)]
enum Compare {
    Values,
    Types,
}

/// The first place where `new` lacks or changes something of `old`. It may have more fields.
fn difference(old: &Value, new: &Value, compare: Compare) -> Option<String> {
    let by_type = compare == Compare::Types;
    match (old, new) {
        (Value::Object(old), Value::Object(new)) => old.iter().find_map(|(key, old)| {
            let Some(new) = new.get(key) else { return Some(format!(".{key} is gone")) };
            difference(old, new, compare).map(|place| format!(".{key}{place}"))
        }),
        // Which rows a list has may depend on the processor.
        (Value::Array(old), Value::Array(new))
            if by_type && old.len() != new.len() && !new.is_empty() =>
        {
            old.iter().enumerate().find_map(|(at, old)| {
                let namesake = new.iter().find(|new| new["name"] == old["name"])?;
                difference(old, namesake, compare).map(|place| format!("[{at}]{place}"))
            })
        }
        (Value::Array(old), Value::Array(new)) if old.len() == new.len() => {
            let mut pairs = old.iter().zip(new).enumerate();
            pairs.find_map(|(at, (old, new))| {
                difference(old, new, compare).map(|place| format!("[{at}]{place}"))
            })
        }
        (Value::Null, _)
        | (Value::Bool(_), Value::Bool(_))
        | (Value::Number(_), Value::Number(_))
        | (Value::String(_), Value::String(_))
            if by_type =>
        {
            None
        }
        // The transcripts were made on Linux, and a path is printed in its system's way.
        (Value::String(old), Value::String(new))
            if cfg!(windows) && *old == new.replace('\\', "/") =>
        {
            None
        }
        _ => (old != new).then(|| format!(" was {old}, and is now {new}")),
    }
}

/// Checks that the output folder `new` has all that `old` has.
#[track_caller]
fn assert_same_export(old: &Path, new: &Path) {
    let new_files = stored::files(new);
    for (path, old_bytes) in stored::files(old) {
        let place = old.join(&path).display().to_string();
        let new_bytes = new_files.get(&path).unwrap_or_else(|| panic!("{place} is gone"));
        let [old_text, new_text] = [&old_bytes, new_bytes].map(|it| String::from_utf8_lossy(it));
        match path.as_str() {
            // Its looks are free to change, and the record of files is about this one folder.
            "report.html" | ".ludoforge-files" => {}
            // New settings may join it.
            "job.toml" => {
                let gone = old_text.lines().find(|old| !new_text.lines().any(|new| new == *old));
                assert_eq!(gone, None, "{place}");
            }
            // New columns may follow the old ones.
            "history.csv" => {
                assert_eq!(old_text.lines().count(), new_text.lines().count(), "{place}");
                for (old, new) in old_text.lines().zip(new_text.lines()) {
                    assert!(format!("{new},").starts_with(&format!("{old},")), "{place}: {new}");
                }
            }
            "results.json" => {
                let mut old_results: Value = old_text.parse().unwrap();
                if name_of(old) == "live" {
                    // Release 0.1.0 wrongly called a job that was still serving finished.
                    old_results["finished"] = new_text.parse::<Value>().unwrap()["finished"].take();
                }
                let found = difference(&old_results, &new_text.parse().unwrap(), Compare::Values);
                assert_eq!(found, None, "{place}");
            }
            _ => assert!(old_bytes == *new_bytes, "{place} has changed"),
        }
    }
}

/// One kind's fixtures of one release, copied to a sandbox.
struct Release {
    folder: PathBuf,
    cluster: Cluster,
}

impl Release {
    fn all() -> impl Iterator<Item = Self> {
        let folders = stored::kinds().into_iter().flat_map(|kind| stored::subfolders(&kind));
        folders.filter(|folder| name_of(folder) != "jobs").map(|folder| {
            let sandbox = Sandbox::new();
            stored::copy(folder.parent().unwrap(), &sandbox, ".");
            stored::copy(&folder, &sandbox, ".");
            // A coordinator writes its access files again, and the old ones must still open it.
            stored::copy(&folder.join("data/access"), &sandbox, "access");
            Self { folder, cluster: Cluster { coordinator: None, sandbox } }
        })
    }

    fn script_says(&self, word: &str) -> bool {
        self.cluster.sandbox.read("script.txt").lines().any(|line| line == word)
    }

    /// Starts a command that reaches the coordinator with the release's own access files.
    fn start(&self, line: &str) -> Process {
        let mut command = self.cluster.sandbox.command(line);
        command.env("LUDOFORGE_ACCESS", "access/operator.toml");
        command.env("LUDOFORGE_ADDRESS", self.cluster.access("operator").address());
        Process::start(command)
    }

    fn run(&self, line: &str) -> Output {
        self.start(line).finish()
    }

    fn worker(&self) -> Process {
        let worker =
            self.start(&format!("worker --access access/worker.toml --threads 2 {EVALUATOR}"));
        worker.await_log("joined the coordinator");
        worker
    }

    /// Runs the transcript's commands that are marked `verb`.
    fn replay(&self, verb: &str, compare: Compare) {
        let transcript = self.cluster.sandbox.read_json("transcript.json");
        for step in transcript.as_array().unwrap().iter().filter(|step| step["compare"] == verb) {
            let line = step["command"].as_str().unwrap();
            let output = self.run(line);
            let mut printed =
                if line.contains("--json") { output.json() } else { json!(output.ok()) };
            if line.starts_with("access ") {
                // The one field that follows the coordinator to its new port.
                printed["address"] = step["printed"]["address"].clone();
            }
            let found = difference(&step["printed"], &printed, compare);
            assert_eq!(found, None, "`{line}` in {:?}", self.folder);
        }
    }

    /// Checks a job that the release began and this build finished.
    #[track_caller]
    fn assert_carried_on(&self, out: &str) {
        let sandbox = &self.cluster.sandbox;
        assert_eq!(sandbox.read_json(&format!("{out}/results.json"))["finished"], true);

        // After a deliberate change of results, half an old search has nothing to equal.
        if !self.script_says("changed") {
            assert_same_export(&self.folder.join("ended"), &sandbox.path(out));
        }
    }
}

#[test]
fn a_released_store_opens_whole_and_its_jobs_carry_on() {
    let mut opened = 0;
    for mut release in Release::all() {
        release.cluster.restart("");
        let sandbox = &release.cluster.sandbox;
        let stored_jobs = sandbox.read_json("jobs.json").as_array().unwrap().clone();
        let id = |name: &str| {
            let job = stored_jobs.iter().find(|job| job["name"] == name);
            job.map(|job| job["id"].as_str().unwrap())
        };

        let jobs = release.run("jobs --json").json();
        assert_eq!(jobs.as_array().unwrap().len(), stored_jobs.len());
        for (at, stored_job) in stored_jobs.iter().enumerate() {
            for field in STORED_FIELDS {
                assert_eq!(jobs[at][field], stored_job[field], "{field} of {stored_job}");
            }
        }

        for name in ["ended", "paused", "live"] {
            let Some(id) = id(name) else { continue };
            release.run(&format!("export {id} --out new/{name}")).ok();
            assert_same_export(&release.folder.join(name), &sandbox.path(&format!("new/{name}")));
        }
        release.replay("same", Compare::Values);

        let _worker = release.worker();
        release.run(&format!("resume {}", id("paused").unwrap())).ok();
        for name in ["paused", "running"] {
            let id = id(name).unwrap();
            release.run(&format!("watch {id}")).ok();
            // For the paused job, that is over the release's own export.
            release.run(&format!("export {id} --out {name}")).ok();
            release.assert_carried_on(name);
        }
        release.replay("alike", Compare::Types);
        opened += 1;
    }
    // The stored `custom` jobs need sh.
    let fewest = if cfg!(windows) { 6 } else { 7 };
    assert!(opened >= stored::first_kinds().len().max(fewest));
}

#[test]
fn a_run_that_a_release_left_interrupted_resumes() {
    for release in Release::all().filter(|release| release.script_says("interrupt")) {
        let line = format!("run jobs/main.toml --out interrupted {EVALUATOR}");
        let output = release.cluster.sandbox.run(&line);
        assert!(output.stderr.contains("Resuming at"), "{output:?}");
        output.ok();
        release.assert_carried_on("interrupted");
    }
}

#[test]
fn the_killed_stores_still_have_their_write_ahead_logs() {
    // Opening a fixture where it lies would fold its log in, and quietly weaken the test above.
    for release in Release::all() {
        let log = fs::metadata(release.folder.join("data/store.sqlite-wal"));
        if release.script_says("kill") {
            assert!(log.is_ok_and(|log| log.len() > 0), "{:?}", release.folder);
        }
    }
}

#[test]
fn the_comparison_passes_additions_and_fails_removals_and_changes() {
    let old = json!({"best": [{"fitness": 1.5}]});
    for (new, same_values, same_types) in [
        (json!({"best": [{"fitness": 1.5, "new": 1}], "new": 1}), true, true),
        (json!({"best": [{"fitness": 2}, {"fitness": 3}]}), false, true),
        (json!({"best": [{"fitness": "1.5"}]}), false, false),
        (json!({"best": [{"fitness": null}]}), false, false),
        (json!({"best": [{"score": 1.5}]}), false, false),
        (json!({"best": []}), false, false),
    ] {
        assert_eq!(difference(&old, &new, Compare::Values).is_none(), same_values, "{new}");
        assert_eq!(difference(&old, &new, Compare::Types).is_none(), same_types, "{new}");
    }
}

#[test]
#[cfg_attr(windows, ignore = "it needs sh")]
fn a_store_of_format_1_gives_its_results_and_its_jobs_carry_on() {
    let mut cluster = Cluster { coordinator: None, sandbox: Sandbox::new() };
    cluster.sandbox.write("data/store.sqlite", include_bytes!("../stored/store-1.sqlite"));
    cluster.restart("");
    let evaluator = shlex::try_quote(&format!("waves=sh {}", shipped("examples/waves.sh")))
        .unwrap()
        .into_owned();
    let _worker = cluster.worker(&format!("--threads 1 --evaluator {evaluator}"));
    let kinds = cluster.sandbox.kinds();
    let jobs = cluster.list("jobs");
    let expected: Vec<Value> =
        serde_json::from_str(include_str!("../stored/store-1.json")).unwrap();
    assert_eq!(jobs.len(), expected.len());

    for (job, expected) in jobs.iter().zip(expected) {
        assert_eq!(job["name"], expected["name"]);
        if !kinds.iter().any(|kind| job["kind"] == **kind) {
            continue;
        }
        let id = job["id"].as_str().unwrap();
        let best = || {
            cluster.client(&format!("export {id} --out {id}")).ok();
            cluster.sandbox.read_json(&format!("{id}/results.json"))["best"].take()
        };
        let before = best();
        assert_eq!(before.as_array().unwrap().len(), expected["entries"], "{expected}");
        let error = before[0]["fitness"].as_f64().unwrap() - expected["fitness"].as_f64().unwrap();
        assert!(error.abs() < 1e-4, "{expected}");

        if let Some(line) = expected["play"].as_str() {
            cluster.client(&format!("{line} {id} --player ada")).ok();
        } else {
            cluster.client(&format!("resume {id}")).ok();
            cluster.await_count(id, "generations", job["generations"].as_u64().unwrap() + 2);
            cluster.client(&format!("cancel {id}")).ok();
        }
        assert!(best()[0]["fitness"].is_number(), "{expected}");
    }
}
