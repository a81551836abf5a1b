//! Logs, spans, metrics, probes, and the answers to "why is my job slow?".

use std::io::{Read, Write};
use std::net::TcpStream;

use serde_json::Value;

use crate::harness::{Cluster, Process, Sandbox, Signal, eventually, probe};

/// The response of the HTTP port that `process` logged.
fn get(process: &Process, path: &str) -> String {
    let log = process.log();
    let address = log.split("http=").nth(1).unwrap().split_whitespace().next().unwrap();
    let mut stream = TcpStream::connect(address).unwrap();
    write!(stream, "GET {path} HTTP/1.0\r\n\r\n").unwrap();
    let mut response = String::new();
    stream.read_to_string(&mut response).unwrap();
    response
}

/// The value of one series, from a coordinator that was started with `--metrics`.
pub(crate) fn metric(cluster: &Cluster, series: &str) -> f64 {
    let metrics = get(cluster.coordinator(), "/metrics");
    let value = metrics.lines().find_map(|line| line.strip_prefix(&format!("{series} ")));
    value.unwrap_or_else(|| panic!("no {series} in {metrics}")).parse().unwrap()
}

#[track_caller]
fn await_note(cluster: &Cluster, id: &str, phrase: &str) {
    eventually(phrase, || cluster.job(id)["note"].as_str().unwrap().contains(phrase).then_some(()));
}

#[test]
fn json_logs_have_every_span_with_its_ids() {
    let sandbox = Sandbox::new();
    sandbox.write("job.toml", probe(3, 2, 0));
    let mut command = sandbox.command("run job.toml --out out --log-format json");
    command.env("RUST_LOG", "ludoforge=debug");
    let log = Process::start(command).finish().stderr;
    let lines: Vec<Value> =
        log.lines().filter(|l| l.starts_with('{')).map(|l| l.parse().unwrap()).collect();
    let closed = |name: &str| -> Vec<&Value> {
        lines
            .iter()
            .filter(|line| line["message"] == "close" && line["span"]["name"] == name)
            .collect()
    };
    let job = &closed("job")[0]["span"]["job"];
    assert_eq!(closed("generation").len(), 2);
    assert_eq!(closed("evaluation").len(), 6);
    let (batch, work) = (closed("batch")[0], &closed("evaluation")[0]["spans"][0]);
    assert_eq!(&closed("generation")[0]["span"]["job"], job);
    assert_eq!((&batch["span"]["job"], &work["job"], &work["worker"]), (job, job, &1.into()));
    assert!(closed("batch").iter().any(|batch| batch["span"]["batch"] == work["batch"]));
}

#[test]
fn metrics_and_probes_follow_the_cluster() {
    let mut cluster = Cluster::start_with("--metrics 127.0.0.1:0");
    let id = cluster.submit(&probe(10, 4, 1));
    cluster.await_count(&id, "queued_tasks", 10);
    assert_eq!(metric(&cluster, "ludoforge_queued_tasks"), 10.0);

    let worker = cluster.worker("--threads 3 --health 127.0.0.1:0");
    cluster.results(&id);
    assert_eq!(
        metric(&cluster, "ludoforge_evaluations_total{kind=\"probe\",outcome=\"scored\"}"),
        40.0
    );
    assert_eq!(metric(&cluster, "ludoforge_threads"), 3.0);
    assert_eq!(metric(&cluster, "ludoforge_jobs{state=\"succeeded\"}"), 1.0);
    assert!(metric(&cluster, "ludoforge_busy_seconds_total") >= 0.04);
    assert!(get(&worker, "/readyz").contains(" 200 "));

    cluster.coordinator = None;
    eventually("the worker is not ready", || {
        get(&worker, "/readyz").contains(" 503 ").then_some(())
    });
    assert!(get(&worker, "/healthz").contains(" 200 "));
}

#[test]
#[cfg_attr(windows, ignore = "it needs signals")]
fn jobs_and_workers_say_why_a_job_is_slow() {
    let cluster = Cluster::start();
    let id = cluster.submit(&probe(2, 1_000_000, 20));
    await_note(&cluster, &id, "no workers are connected");
    let worker = cluster.worker("--threads 8 --name tortoise");
    cluster.await_count(&id, "generations", 2);
    await_note(&cluster, &id, "too little parallel work: 2 at a time for 8 threads");
    worker.signal(Signal::Stop);
    await_note(&cluster, &id, "straggler: worker tortoise");
    assert!(cluster.client("workers").ok().contains("straggling"));
}

#[test]
fn a_workers_threads_follow_slurm_and_its_variables() {
    let cluster = Cluster::start();
    for (variable, threads) in [("SLURM_CPUS_PER_TASK", 1), ("LUDOFORGE_THREADS", 5)] {
        let mut command = cluster.sandbox.command("worker");
        command
            .env("LUDOFORGE_ACCESS", "data/access/worker.toml")
            .env(variable, threads.to_string());
        let worker = Process::start(command);
        worker.await_log("joined");
        assert_eq!(cluster.list("workers").last().unwrap()["threads"], threads);
    }
}
