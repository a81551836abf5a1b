//! A machine whose evaluator is broken spoils no job, and a job with many failures says so.

use crate::evaluators::script;
use crate::harness::{Cluster, Sandbox};

const JOB: &str = "kind = 'custom'\npopulation = 12\ngenerations = 4\n";
const RUN: &str = "run job.toml --out out --threads 2 --evaluator 'mine=sh mine.sh'";
const BREAK: &str = "echo 'no module named maze' >&2; exit 1";

fn sandbox_with(body: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("job.toml", JOB);
    sandbox.write("mine.sh", script(body));
    sandbox
}

fn output_of(sandbox: &Sandbox) -> String {
    sandbox.read("out/results.json") + &sandbox.read("out/history.csv")
}

fn sound_results() -> String {
    let sandbox = sandbox_with("answer");
    sandbox.run(RUN).ok();
    output_of(&sandbox)
}

#[test]
fn broken_workers_are_rested_and_named_and_the_results_are_the_sound_ones() {
    let mut cluster = Cluster { coordinator: None, sandbox: sandbox_with("sleep 0.05; answer") };
    cluster.restart("");
    cluster.sandbox.write("crashes.sh", BREAK);
    cluster.sandbox.write("errs.sh", script(r#"echo "{\"id\": $id, \"error\": \"no maze\"}""#));
    let _workers = ["mine", "crashes", "errs"].map(|name| {
        cluster.worker(&format!("--threads 2 --name {name} --evaluator 'mine=sh {name}.sh'"))
    });
    let id = cluster.submit(JOB);
    assert_eq!(cluster.results(&id), sound_results());

    let workers = cluster.list("workers");
    assert_eq!(workers[0]["note"], "");
    for (worker, reason) in workers[1..].iter().zip(["no module named maze", "error: no maze"]) {
        let note = worker["note"].as_str().unwrap();
        assert!(
            note.contains(&format!("rested from job {id}")) && note.ends_with(reason),
            "{note}"
        );
    }
}

#[test]
fn with_only_a_broken_worker_a_job_waits_for_a_sound_one_even_through_a_restart() {
    let stall = "echo >>asked; [ $(wc -l <asked) -le 18 ] || sleep 600; answer";
    let mut cluster = Cluster { coordinator: None, sandbox: sandbox_with(stall) };
    cluster.restart("");
    let first = cluster.worker("--threads 1 --drain 0 --evaluator 'mine=sh mine.sh'");
    let id = cluster.submit(JOB);
    cluster.await_count(&id, "generations", 1);
    first.terminate().ok();
    cluster.coordinator.take().unwrap().terminate().ok();
    cluster.restart("");

    cluster.sandbox.write("mine.sh", BREAK);
    let _second = cluster.worker("--threads 1 --evaluator 'mine=sh mine.sh'");
    cluster.await_text(&id, "note", "waiting for a sound worker");
    assert!(cluster.list("workers")[0]["note"].as_str().unwrap().starts_with("resting"));

    cluster.sandbox.write("mine.sh", script("answer"));
    assert_eq!(cluster.results(&id), sound_results());
    assert_eq!(cluster.list("workers")[0]["note"], "");
}

#[test]
fn run_stops_unspoilt_when_its_evaluator_is_broken_from_the_start_or_breaks_later() {
    for (answers, phrase) in [(0, "every evaluation has failed"), (18, "Nothing is spoilt")] {
        let body =
            format!("echo >>asked; [ $(wc -l <asked) -le {answers} ] || {{ {BREAK}; }}; answer");
        let sandbox = sandbox_with(&body);
        sandbox.run(RUN).fails(1, &[phrase, "no module named maze"]);

        sandbox.write("mine.sh", script("answer"));
        sandbox.run(RUN).ok();
        assert_eq!(output_of(&sandbox), sound_results());
        assert!(!sandbox.path("out/failures.json").exists());
    }
}

#[test]
fn many_failures_are_in_the_last_line_in_watch_and_in_the_report() {
    let body = r#"own=${seed#*:}; case ${own%%,*} in *[0-4]) echo "{\"id\": $id, \"error\": \"fell\"}";; *) answer;; esac"#;
    let mut cluster = Cluster { coordinator: None, sandbox: sandbox_with(body) };
    let ran = cluster.sandbox.run(RUN);
    let results = cluster.sandbox.read_json("out/results.json");
    let [failures, all] = ["failures", "evaluations"].map(|key| results[key].as_u64().unwrap());
    let sentence = format!(
        "{failures} of {all} evaluations ({}%) failed, so the results may be poor",
        failures * 100 / all
    );
    assert!(ran.stderr.lines().last().unwrap().contains(&sentence), "{}", ran.stderr);
    assert!(ran.ok().contains(&sentence));
    assert!(cluster.sandbox.read("out/report.html").contains(&sentence));

    cluster.restart("");
    let _worker = cluster.worker("--threads 1 --evaluator 'mine=sh mine.sh'");
    let id = cluster.submit(JOB);
    assert!(cluster.client(&format!("watch {id}")).ok().contains(&sentence));
    assert_eq!(cluster.list("workers")[0]["note"], "");
}
