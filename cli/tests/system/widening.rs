//! A job's `width`: the same bytes on any cluster, and the advice on how wide to be.

use crate::harness::{Cluster, Sandbox, calm_results, eventually, probe};

fn uneven(settings: &str) -> String {
    format!("{settings}\n{}probe.sleep_spread = 1\n", probe(5, 60, 3))
}

#[test]
fn a_wide_job_gives_the_same_bytes_through_a_crash_and_other_bytes_than_a_narrow_one() {
    let job = uneven("width = 40");
    let mut cluster = Cluster::start();
    let id = cluster.submit(&job);
    assert_eq!(cluster.await_count(&id, "queued_tasks", 40), 40);

    let _worker = cluster.worker("--threads 1");
    cluster.await_count(&id, "generations", 5);
    cluster.restart("");
    let _another = cluster.worker("--threads 7");
    assert_eq!(cluster.results(&id), calm_results(&job));
    assert_ne!(calm_results(&uneven("")), calm_results(&job));
}

#[test]
fn jobs_names_a_width_that_it_then_finds_no_fault_with() {
    let cluster = Cluster::start();
    let _worker = cluster.worker("--threads 16");
    let job = probe(4, 1_000_000, 20);
    let narrow = cluster.submit(&job);
    cluster.await_count(&narrow, "generations", 5);

    let listed = eventually("there is advice", || {
        Some(cluster.job(&narrow)).filter(|job| job["advised_setting"].is_string())
    });
    let setting = listed["advised_setting"].as_str().unwrap();
    assert!(setting.starts_with("width=") && listed["note"].as_str().unwrap().contains(setting));
    cluster.client(&format!("cancel {narrow}")).ok();

    let wide = cluster.submit_with(&job, &format!("--set {setting}"));
    cluster.await_count(&wide, "running_tasks", 16);
    assert!(cluster.job(&wide)["advised_setting"].is_null());
}

#[test]
fn a_wide_job_that_runs_out_of_time_drops_the_generations_that_it_has_not_begun() {
    let sandbox = Sandbox::new();
    sandbox.write("job.toml", format!("width = 100000\nstop.seconds = 1\n{}", probe(2, 9999, 100)));
    sandbox.run("run job.toml --out out --threads 1").ok();

    let results = sandbox.read_json("out/results.json");
    assert_eq!(results["finished"], true);
    assert!((2..1000).contains(&results["evaluations"].as_u64().unwrap()));
}

#[test]
fn a_width_is_refused_where_generations_cannot_overlap() {
    let sandbox = Sandbox::new();
    sandbox.write("job.toml", "kind = 'weapons'\nwidth = 100");
    sandbox.run("run job.toml --out out").fails(2, &["job.toml:2", "`width`", "raise `runs`"]);
    sandbox.run("run job.toml --out out --set width=0").fails(2, &["--set width=0"]);
}
