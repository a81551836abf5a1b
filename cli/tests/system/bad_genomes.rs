//! A genome that panics, hangs, kills its worker or scores NaN costs only its own score.

use crate::harness::{Cluster, Sandbox, eventually, probe};

fn drill(fault: &str) -> String {
    probe(40, 3, 0)
        + &format!("evaluation_timeout = 2\nprobe.drill = {{ fault = '{fault}', task = 57 }}")
}

/// The search's results, having checked that only the drilled task failed, and why.
fn check_failure(sandbox: &Sandbox, folder: &str, reason: &str) -> String {
    let failures = sandbox.read_json(&format!("{folder}/failures.json"));
    assert_eq!(failures.as_array().unwrap().len(), 1, "{failures}");
    assert_eq!((&failures[0]["generation"], &failures[0]["task"]), (&2.into(), &17.into()));
    assert!(failures[0]["reason"].as_str().unwrap().contains(reason), "{failures}");
    let results = sandbox.read_json(&format!("{folder}/results.json"));
    assert_eq!((&results["evaluations"], &results["failures"]), (&120.into(), &1.into()));
    assert!(results["best"][0]["fitness"].is_f64());
    results.to_string()
}

fn run_drill(fault: &str, reason: &str) -> String {
    let sandbox = Sandbox::new();
    sandbox.write("job.toml", drill(fault));
    sandbox.run("run job.toml --out out --threads 1").ok();
    check_failure(&sandbox, "out", reason)
}

#[test]
fn a_panic_a_nan_and_a_hang_each_lose_one_score() {
    let after_panic = run_drill("panic", "it panicked: a drill");
    assert_eq!(run_drill("nan", "its score is NaN"), after_panic);
    assert_eq!(run_drill("hang", "evaluation_timeout of 2 s"), after_panic);
}

#[test]
fn a_genome_that_kills_workers_is_isolated_after_six_of_them() {
    let cluster = Cluster::start();
    let mut worker = cluster.worker("--threads 3");
    let id = cluster.submit(&drill("kill"));
    let mut deaths = 0;
    eventually("the job succeeds", || {
        if worker.has_exited() {
            deaths += 1;
            worker = cluster.worker("--threads 3");
        }
        (cluster.job(&id)["state"] == "succeeded").then_some(())
    });
    assert_eq!(deaths, 6);
    cluster.results(&id);
    assert_eq!(check_failure(&cluster.sandbox, &id, "kills the worker"), run_drill("nan", "NaN"));
}

#[test]
fn a_job_whose_every_task_fails_stops_early_with_the_reason() {
    let sandbox = Sandbox::new();
    sandbox.write("job.toml", probe(20, 1_000_000, 0) + "probe.drill.fault = 'nan'");
    sandbox
        .run("run job.toml --out out")
        .fails(1, &["every evaluation has failed: its score is NaN"]);
    assert_eq!(sandbox.read_json("out/results.json")["best"], serde_json::json!([]));
}
