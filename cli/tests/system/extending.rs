//! More of the same job.

use std::fs;

use crate::harness::stored::{self, EVALUATOR};
use crate::harness::{Cluster, Sandbox, calm_results, probe};

/// One test a kind would have to name the kinds, so two tests share them out.
fn check_share_of_kinds(share: usize) {
    for kind in stored::kinds().iter().skip(share).step_by(2) {
        let sandbox = Sandbox::new();
        sandbox.write("job.toml", fs::read(kind.join("jobs/main.toml")).unwrap());
        sandbox.write("evaluator.sh", fs::read(kind.join("evaluator.sh")).unwrap_or_default());
        let run = |out: &str, generations: u32| {
            let flags = format!("--threads 2 --set generations={generations} {EVALUATOR}");
            sandbox.run(&format!("run job.toml --out {out} {flags}")).ok();

            let mut files = stored::files(&sandbox.path(out));
            files.retain(|path, _| !path.starts_with('.'));
            files
        };

        let short = run("grown", 2);
        let (grown, whole) = (run("grown", 4), run("whole", 4));
        assert_ne!(short["history.csv"], grown["history.csv"]);
        assert_eq!(Vec::from_iter(grown.keys()), Vec::from_iter(whole.keys()));
        for (path, contents) in grown {
            assert!(contents == whole[&path], "{}: {path}", stored::name_of(kind));
        }
    }
}

#[test]
fn run_with_a_larger_budget_writes_what_that_budget_would_have_for_half_the_kinds() {
    check_share_of_kinds(0);
}

#[test]
fn run_with_a_larger_budget_writes_what_that_budget_would_have_for_the_other_half() {
    check_share_of_kinds(1);
}

#[test]
fn a_job_is_extended_again_and_again_through_a_crash_and_exported_to_the_same_folder() {
    let job = |generations, evaluations: u32| {
        format!("runs = 2\nstop.evaluations = {evaluations}\n{}", probe(5, generations, 0))
    };
    let mut cluster = Cluster::start();
    let worker = cluster.worker("");
    let id = cluster.submit(&job(8, 30));
    cluster.results(&id);

    cluster.client(&format!("extend {id} --generations 9")).fails(2, &["all its 30 evaluations"]);
    let extended = cluster.client(&format!("extend {id} --evaluations 100 --json")).json();
    assert_eq!(extended["planned_generations"], 16);
    assert_eq!(cluster.results(&id), calm_results(&job(8, 100)));

    for (flags, phrase) in [
        ("--evaluations 200", "all its 8 generations"),
        ("--generations 8", "give the new total"),
        ("--generations 9 --evaluations 99", "already has 8 generations and 100 evaluations"),
        ("--generations 2000000000", "out of range"),
        ("", "--generations"),
    ] {
        cluster.client(&format!("extend {id} {flags}")).fails(2, &[phrase]);
    }
    assert_eq!(cluster.job(&id)["state"], "succeeded");

    drop(worker);
    cluster.client(&format!("extend {id} --generations 20 --evaluations 150")).ok();
    cluster.restart("");
    let _worker = cluster.worker("");
    assert_eq!(cluster.results(&id), calm_results(&job(20, 150)));
}

#[test]
fn a_job_that_is_running_paused_or_cancelled_takes_a_larger_budget_too() {
    let cluster = Cluster::start();
    let id = cluster.submit(&probe(4, 2, 5));
    let extend = |to: u32| cluster.client(&format!("extend {id} --generations {to} --json")).json();

    cluster.client(&format!("cancel {id}")).ok();
    assert_eq!(extend(3)["state"], "running");
    cluster.client(&format!("pause {id}")).ok();
    assert_eq!(extend(40)["state"], "paused");
    assert_eq!(extend(40)["planned_generations"], 40);
    cluster.client(&format!("resume {id}")).ok();

    let _worker = cluster.worker("--threads 1");
    cluster.await_count(&id, "generations", 1);
    extend(50);
    assert_eq!(cluster.results(&id), calm_results(&probe(4, 50, 5)));
}

#[test]
fn run_takes_no_other_change_for_a_larger_budget_and_a_job_that_reached_its_fitness_stays_there() {
    let sandbox = Sandbox::new();
    sandbox.write("job.toml", format!("stop.fitness = 0.01\n{}", probe(20, 5, 0)));
    let run = |flags: &str| sandbox.run(&format!("run job.toml --out out {flags}"));
    run("").ok();
    let results = sandbox.read("out/results.json");

    run("--set generations=4").fails(2, &["holds another job"]);
    run("--set generations=6 --seed 2").fails(2, &["holds another job"]);
    run("--set generations=6").ok();
    assert_eq!(sandbox.read("out/results.json"), results);

    // Without its data there is nothing to carry on from.
    fs::remove_dir_all(sandbox.path("out/.ludoforge")).unwrap();
    run("--set generations=7").fails(2, &["holds another job"]);
}

#[test]
fn a_job_that_ended_under_the_first_release_is_carried_on_or_told_why_not() {
    let mut outcomes = [0, 0];
    for kind in stored::first_kinds() {
        let mut cluster = Cluster { coordinator: None, sandbox: Sandbox::new() };
        stored::copy(&kind.join("0.1.0/data"), &cluster.sandbox, "data");
        cluster
            .sandbox
            .write("evaluator.sh", fs::read(kind.join("evaluator.sh")).unwrap_or_default());
        cluster.restart("");

        let jobs = cluster.list("jobs");
        let before = jobs.iter().find(|job| job["state"] == "succeeded").unwrap();
        let id = before["id"].as_str().unwrap();
        let generations = before["planned_generations"].as_u64().unwrap() + 1;
        let extended = cluster.client(&format!("extend {id} --generations {generations}"));
        outcomes[usize::from(extended.code == Some(0))] += 1;

        if extended.code == Some(0) {
            let _worker = cluster.worker(EVALUATOR);
            cluster.results(id);
            assert!(cluster.job(id)["generations"].as_u64() >= Some(generations));
        } else {
            extended.fails(1, &["an earlier release", "as a new job"]);
            assert_eq!(cluster.job(id), *before);
        }
    }
    assert!(outcomes.iter().all(|&count| count > 0), "{outcomes:?}");
}
