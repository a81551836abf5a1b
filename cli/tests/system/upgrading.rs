//! What an earlier build stored opens whole in this one.
//!
//! `store-1.sqlite` has a paused job of each kind, and each live kind with one player. It has no
//! secrets, so a coordinator makes its own. Never write it again: add another beside it.

use crate::harness::{Cluster, Sandbox, shipped};

/// Each job's name, and the count and the best fitness of its results when it was stored.
const STORED: [(&str, usize, f64); 9] = [
    ("arcade", 8, 1.1421),
    ("ships", 1, 0.6826),
    ("weapons", 6, 0.6263),
    ("dungeons", 2, 6.0),
    ("metroidvania", 1, 714.9676),
    ("custom", 10, -53.0),
    ("live ships", 1, 0.2365),
    ("live weapons", 1, 900.0),
    ("live dungeons", 1, 5.0),
];

#[test]
fn a_store_of_format_1_gives_its_results_and_its_jobs_carry_on() {
    let mut cluster = Cluster { coordinator: None, sandbox: Sandbox::new() };
    cluster.sandbox.write("data/store.sqlite", include_bytes!("../stored/store-1.sqlite"));
    cluster.restart("");
    let evaluator = shlex::try_quote(&format!("waves=sh {}", shipped("examples/waves.sh")))
        .unwrap()
        .into_owned();
    let _worker = cluster.worker(&format!("--threads 1 --evaluator {evaluator}"));
    let jobs = cluster.list("jobs");
    assert_eq!(jobs.len(), STORED.len());

    for (job, (name, count, fitness)) in jobs.iter().zip(STORED) {
        let id = job["id"].as_str().unwrap();
        let best = || {
            cluster.client(&format!("export {id} --out {id}")).ok();
            cluster.sandbox.read_json(&format!("{id}/results.json"))["best"].take()
        };
        let before = best();
        assert_eq!((job["name"].as_str(), before.as_array().unwrap().len()), (Some(name), count));
        assert!((before[0]["fitness"].as_f64().unwrap() - fitness).abs() < 1e-4, "{name}");

        let act = |line: &str| cluster.client(&format!("{line} {id} --player ada")).ok();
        match name {
            "live ships" => drop(act("ships choose --round 2 --hull 1")),
            "live weapons" => drop(act("weapons drop")),
            "live dungeons" => drop(act("dungeons choose --offer 2 --shape 1")),
            _ => {
                cluster.client(&format!("resume {id}")).ok();
                cluster.await_count(id, "generations", job["generations"].as_u64().unwrap() + 2);
                cluster.client(&format!("cancel {id}")).ok();
            }
        }
        assert!(best()[0]["fitness"].is_number(), "{name}");
    }
}
