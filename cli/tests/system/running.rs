//! `run`, and its equivalence with separate processes.

use crate::harness::{Cluster, Sandbox, Signal, calm_results, eventually, probe};

#[test]
fn separate_processes_export_what_run_writes() {
    let job = probe(50, 20, 0) + "runs = 3";
    let cluster = Cluster::start();
    let _workers = [(); 3].map(|()| cluster.worker("--threads 1"));
    let id = cluster.submit(&job);
    cluster.results(&id);

    let sandbox = &cluster.sandbox;
    sandbox.run("run job.toml --out local --threads 1").ok();
    for file in ["results.json", "history.csv", "job.toml", "report.html"] {
        assert_eq!(sandbox.read(&format!("{id}/{file}")), sandbox.read(&format!("local/{file}")));
    }
    let results = sandbox.read_json("local/results.json");
    assert_eq!((&results["format"], &results["evaluations"]), (&1.into(), &3000.into()));
    assert_eq!(sandbox.read("local/history.csv").lines().count(), 1 + 3 * 20);
}

#[test]
fn the_seed_decides_the_result() {
    let job = probe(10, 3, 0);
    assert_eq!(calm_results(&job), calm_results(&job));
    assert_ne!(
        calm_results(&job),
        calm_results(&(job + "seed = 2")).replace("\"seed\": 2", "\"seed\": 1")
    );
}

#[test]
#[cfg_attr(windows, ignore = "it needs signals")]
fn an_interrupted_run_resumes_to_the_same_bytes() {
    let job = probe(8, 60, 25);
    let sandbox = Sandbox::new();
    sandbox.write("job.toml", &job);
    let line = "run job.toml --out out --threads 2";
    let generations = || {
        let listed = sandbox.run("jobs --json --access out/.ludoforge/access/operator.toml");
        serde_json::from_str::<serde_json::Value>(&listed.stdout).ok()?[0]["generations"].as_u64()
    };

    let first = sandbox.start(line);
    eventually("it has made progress", || generations().filter(|&done| done >= 2));
    first.signal(Signal::Interrupt);
    first.finish().fails(1, &["interrupted", "the same command carries on"]);
    assert_eq!(sandbox.read_json("out/results.json")["finished"], false);

    let second = sandbox.start(line);
    second.await_log("Resuming at");
    eventually("it has made more", || generations().filter(|&done| done >= 20));
    drop(second);

    sandbox.run(line).ok();
    assert_eq!(
        sandbox.read("out/results.json") + &sandbox.read("out/history.csv"),
        calm_results(&job)
    );
}

#[test]
fn run_never_overwrites_another_jobs_folder() {
    let sandbox = Sandbox::new();
    sandbox.write("job.toml", probe(5, 2, 0));
    sandbox.run("run job.toml --out out").ok();
    let results = sandbox.read("out/results.json");

    sandbox
        .run("run job.toml --out out --seed 7")
        .fails(2, &["out: holds another job", "`seed = 7` here"]);
    assert_eq!(sandbox.read("out/results.json"), results);
    sandbox.run("run out/job.toml --out out").ok();
    assert_eq!(sandbox.read("out/results.json"), results);

    sandbox.run("run job.toml --out .").fails(2, &["already has a job.toml"]);
    sandbox.write("mine/results.json", "precious");
    sandbox.run("run job.toml --out mine").fails(2, &["already has a results.json", "--out"]);
    assert_eq!(sandbox.read("mine/results.json"), "precious");
}

#[test]
fn the_job_that_new_prints_is_valid_for_every_kind() {
    let cluster = Cluster::start();
    for kind in cluster.sandbox.kinds() {
        let id = cluster.submit(&cluster.sandbox.run(&format!("new {kind}")).ok());
        assert_eq!(cluster.job(&id)["kind"], kind);
    }
}
