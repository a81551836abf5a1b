//! `submit --sweep` and `compare`.

use crate::harness::{Cluster, Sandbox, probe};

#[test]
fn a_sweep_is_grouped_by_setting_and_the_larger_population_wins() {
    let cluster = Cluster::start();
    let _worker = cluster.worker("--threads 2");
    let sweep = "--sweep population=1,300 --sweep seed=1..5 --request-id once";
    let ids = cluster.submit_with(&probe(1, 3, 0), sweep);
    assert_eq!(cluster.submit_with(&probe(1, 3, 0), sweep), ids);
    assert_eq!(cluster.list("jobs").len(), 10);
    assert_eq!(cluster.list("jobs")[6]["name"], "job population=300 seed=2");

    let ids = ids.replace('\n', " ");
    let comparison = cluster.client(&format!("compare {ids} --wait --json")).json();
    let best = &comparison["groups"][0];
    assert_eq!((&best["setting"], &best["evaluations"]), (&"population=300".into(), &900.0.into()));
    let mut fitnesses: Vec<f64> =
        cluster.list("jobs")[5..].iter().map(|job| job["best_fitness"].as_f64().unwrap()).collect();
    fitnesses.sort_by(f64::total_cmp);
    assert_eq!(
        [&best["low"], &best["median"], &best["high"]],
        [fitnesses[1], fitnesses[2], fitnesses[3]]
    );
    assert_eq!(comparison["tests"][0]["p"], 2.0 / 252.0);

    let output = cluster.client(&format!("compare {ids}"));
    assert!(output.stderr.contains("budgets differ"));
    assert!(output.ok().contains("`population=300` is best, by more than chance"));
    cluster.client(&format!("compare {ids} --column means")).fails(2, &["--column", "`mean`"]);
}

#[test]
fn a_bad_sweep_submits_nothing() {
    let cluster = Cluster::start();
    cluster.sandbox.write("job.toml", probe(1, 1, 0));
    for (sweep, phrase) in [
        ("population=5,0", "--sweep population=0"),
        ("popluation=5,6", "did you mean `population`"),
        ("seed", "write KEY=A,B,C"),
        ("seed=1,,2", "empty value"),
        ("seed=5..1", "lower end first"),
        ("seed=1..3,2", "same job twice"),
        ("seed=1..9223372036854775807", "over 1000 jobs"),
    ] {
        cluster.client(&format!("submit job.toml --sweep {sweep}")).fails(2, &[phrase]);
    }
    assert!(cluster.list("jobs").is_empty());
}

#[test]
fn folders_are_compared_run_by_run_and_a_copy_is_no_new_sample() {
    let sandbox = Sandbox::new();
    sandbox.write("job.toml", format!("runs = 4\n{}", probe(10, 5, 0)));
    sandbox.run("run job.toml --out short").ok();
    sandbox.run("run job.toml --out long --set generations=50").ok();

    let level = sandbox.run("compare short long --at 50 --json").json();
    assert_eq!(level["groups"][0]["values"].as_array().unwrap().len(), 4);
    assert_eq!(level["groups"][0]["values"], level["groups"][1]["values"]);
    assert_eq!(level["tests"][0]["p"], 1.0);

    sandbox.run("compare short ./short").fails(2, &["no new sample"]);
    sandbox.run("compare short .").fails(2, &["results.json"]);
}
