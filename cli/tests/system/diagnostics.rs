//! `trace` and `logs`, from a coordinator and from a folder.

use std::collections::BTreeMap;

use serde_json::Value;

use crate::harness::{Cluster, Sandbox, probe};

/// Checks that no two slices of one track overlap, which a viewer would drop. Returns them.
fn slices(trace: &Value) -> Vec<&Value> {
    let events = trace["traceEvents"].as_array().unwrap();
    let slices: Vec<_> = events.iter().filter(|event| event["ph"] == "X").collect();
    let mut free_at = BTreeMap::new();
    for slice in &slices {
        let [tid, ts, dur] = ["tid", "ts", "dur"].map(|field| slice[field].as_u64().unwrap());
        assert!(free_at.insert(tid, ts + dur).is_none_or(|free| free <= ts), "{slice}");
    }
    slices
}

fn tasks_in(trace: &Value) -> u64 {
    let evaluating = slices(trace).into_iter().filter(|slice| slice["name"] == "evaluating");
    evaluating.map(|slice| slice["args"]["tasks"].as_u64().unwrap()).sum()
}

#[test]
fn a_trace_has_every_task_and_says_that_a_narrow_job_waits() {
    let mut cluster = Cluster::start();
    let id = cluster.submit(&probe(2, 10, 100));
    cluster.client(&format!("pause {id}")).ok();
    cluster.client(&format!("trace {id}")).fails(1, &["no timeline"]);
    let _workers = ["one", "two"].map(|name| cluster.worker(&format!("--threads 8 --name {name}")));
    cluster.client(&format!("resume {id}")).ok();
    cluster.results(&id);

    // It is read back from its file.
    cluster.restart("");
    let summary = cluster.client(&format!("trace {id} --out trace.json --json")).json();
    let shares = summary["split"].as_object().unwrap().values().map(|it| it.as_f64().unwrap());
    assert!((shares.sum::<f64>() - 1.0).abs() < 1e-9);
    assert!((0.0..0.13).contains(&summary["split"]["evaluating"].as_f64().unwrap()), "{summary}");
    assert!(summary["advice"].as_str().unwrap().contains("`width="), "{summary}");

    let trace = cluster.sandbox.read_json("trace.json");
    assert_eq!((tasks_in(&trace), &summary["workers"]), (20, &2.into()));
    assert!(slices(&trace).iter().any(|slice| slice["name"] == "breeding"));

    cluster.client(&format!("delete {id}")).ok();
    assert_eq!(std::fs::read_dir(cluster.sandbox.path("data/diagnostics")).unwrap().count(), 0);
}

#[test]
fn a_run_folder_has_its_trace_and_a_damaged_one_is_named() {
    let sandbox = Sandbox::new();
    sandbox.write("job.toml", probe(30, 4, 0));
    for _ in 0..2 {
        sandbox.run("run job.toml --out out --threads 3").ok();
        assert!(
            sandbox.run("trace out --out trace.json").ok().contains("Waiting for a generation")
        );
        assert_eq!(tasks_in(&sandbox.read_json("trace.json")), 120);
    }

    sandbox.run("trace out --out job.toml").fails(2, &["job.toml"]);
    sandbox.run("trace .").fails(2, &["not a folder that `run` wrote"]);
    sandbox.run("trace 0a1b2c3d4e").fails(2, &["--access"]);
    let mut files = std::fs::read_dir(sandbox.path("out/.ludoforge/diagnostics")).unwrap();
    std::fs::write(files.next().unwrap().unwrap().path(), "rubbish").unwrap();
    sandbox.run("trace out").fails(2, &[".timeline", "is damaged"]);
}

#[test]
#[cfg(unix)]
fn logs_has_the_output_and_errors_of_every_worker_after_a_restart() {
    use crate::evaluators::script;

    let mut cluster = Cluster::start();
    let chatty = r"printf 'hello \033[31m' >&2; echo there >&2; sleep 0.05; answer";
    cluster.sandbox.write("chatty.sh", script(chatty));
    cluster.sandbox.write("broken.sh", script("echo no such level >&2; exit 3"));
    let _workers = ["chatty", "broken"].map(|name| {
        cluster.worker(&format!("--threads 1 --name {name} --evaluator 'mine=sh {name}.sh'"))
    });
    let id = cluster.submit("kind = 'custom'\npopulation = 10\ngenerations = 2\n");
    let followed = cluster.client(&format!("logs {id} --follow")).ok();

    cluster.restart("");
    let text = cluster.client(&format!("logs {id}")).ok();
    assert_eq!(text, followed);
    assert!(text.contains("[chatty] hello \u{fffd}[31mthere\n"), "{text}");
    assert!(
        text.contains("[broken] error: evaluator `mine`: it ended without answering"),
        "{text}"
    );

    let errors = cluster.client(&format!("logs {id} --errors --json")).json();
    let is_the_crash = |line: &Value| {
        line["worker"] == "broken" && line["text"].as_str().unwrap().contains("no such level")
    };
    assert!(errors[0].is_object() && errors.as_array().unwrap().iter().all(is_the_crash));
    assert!(!cluster.client(&format!("logs {id} --worker chat")).ok().contains("[broken]"));
}
