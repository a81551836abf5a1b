//! Steering jobs: priorities, pausing, cancelling and stopping early.

use crate::harness::{Cluster, Sandbox, calm_results, eventually, probe};

const ENDLESS: u32 = 1_000_000;

#[test]
fn a_paused_job_stands_still_through_a_restart_and_resumes_to_the_same_bytes() {
    let job = probe(4, 40, 20);
    let mut cluster = Cluster::start();
    let _worker = cluster.worker("--threads 1");
    let id = cluster.submit(&job);
    cluster.await_count(&id, "generations", 1);
    assert_eq!(cluster.client(&format!("pause {id} --json")).json()["state"], "paused");
    eventually("its batches are back", || (cluster.job(&id)["running_tasks"] == 0).then_some(()));

    cluster.client(&format!("export {id} --out {id}")).ok();
    let so_far = cluster.sandbox.read_json(&format!("{id}/results.json"));
    assert_eq!(so_far["finished"], false);
    assert!(so_far["best"][0]["fitness"].is_f64());

    cluster.restart("");
    cluster.results(&cluster.submit(&probe(4, 5, 20)));
    assert_eq!(cluster.job(&id)["state"], "paused");
    assert_eq!(cluster.job(&id)["evaluations"], so_far["evaluations"]);

    cluster.client(&format!("resume {id}")).ok();
    assert_eq!(cluster.results(&id), calm_results(&job));
}

#[test]
fn a_cancelled_job_frees_its_workers_and_keeps_its_best_until_deleted() {
    let cluster = Cluster::start();
    let _worker = cluster.worker("--threads 1");
    let id = cluster.submit(&probe(10, ENDLESS, 5));
    cluster.await_count(&id, "generations", 1);
    let watch = cluster.start_client(&format!("watch {id}"));
    cluster.client(&format!("delete {id}")).fails(1, &["is running", "cancel it"]);

    cluster.client(&format!("cancel {id}")).ok();
    watch.finish().fails(1, &["cancelled"]);
    eventually("the worker is free", || (cluster.list("workers")[0]["batches"] == 0).then_some(()));
    cluster.client(&format!("resume {id}")).fails(1, &["is cancelled"]);
    cluster.client(&format!("export {id} --out out")).ok();
    assert!(cluster.sandbox.read_json("out/results.json")["best"][0]["fitness"].is_f64());

    cluster.client(&format!("delete {id}")).ok();
    assert!(cluster.list("jobs").is_empty());
}

#[test]
fn jobs_of_equal_priority_both_advance_and_a_higher_one_goes_first() {
    let cluster = Cluster::start();
    let high = cluster.submit_with(&(probe(20, 5, 5) + "runs = 4"), "--priority 1");
    let [a, b] = [5, 1].map(|sleep| cluster.submit(&(probe(20, ENDLESS, sleep) + "runs = 2")));
    let _worker = cluster.worker("--threads 1");
    cluster.await_count(&a, "generations", 2);
    assert!(cluster.job(&high)["generations"].as_u64() >= Some(16));
    cluster.await_count(&b, "generations", 2);
}

#[test]
fn a_retried_submit_makes_one_job_even_across_a_restart() {
    let mut cluster = Cluster::start();
    let first = cluster.submit_with(&probe(1, 1, 0), "--request-id nightly");
    cluster.restart("");
    assert_eq!(cluster.submit_with(&probe(1, 1, 0), "--request-id nightly"), first);
    cluster.client("submit job.toml --seed 5 --request-id nightly").fails(2, &[&first, "differs"]);
    assert_eq!(cluster.list("jobs").len(), 1);
}

#[test]
fn a_job_can_stop_on_evaluations_fitness_or_time() {
    let sandbox = Sandbox::new();
    sandbox.write("job.toml", probe(10, ENDLESS, 0) + "runs = 2");
    let stopped = |setting: &str| {
        sandbox.run(&format!("run job.toml --out {setting} --set stop.{setting}")).ok();
        let results = sandbox.read_json(&format!("{setting}/results.json"));
        assert_eq!(results["finished"], true);
        results
    };
    assert_eq!(stopped("evaluations=190")["evaluations"], 200);
    assert!(stopped("seconds=0.3")["evaluations"].as_u64() < Some(20 * u64::from(ENDLESS)));

    assert!(stopped("fitness=0.99")["best"][1]["fitness"].as_f64() >= Some(0.99));
    let history = sandbox.read("fitness=0.99/history.csv");
    let bests =
        history.lines().skip(1).map(|row| row.split(',').nth(3).unwrap().parse::<f64>().unwrap());
    assert_eq!(bests.filter(|&best| best >= 0.99).count(), 2, "each run stops as it gets there");
}

#[test]
fn a_name_cannot_steer_the_terminal() {
    let cluster = Cluster::start();
    let id = cluster.submit_with(&probe(1, 1, 0), "--name \"\u{1b}[2J'); DROP TABLE jobs;--\"");
    assert_eq!(cluster.job(&id)["name"], "\u{1b}[2J'); DROP TABLE jobs;--");
    let table = cluster.client("jobs").ok();
    assert!(table.contains("DROP TABLE") && !table.contains('\u{1b}'));
}
