//! Evaluators that take many tasks in one call, and workers that keep only so many children.

use std::collections::BTreeSet;

use crate::evaluators::script;
use crate::harness::{Cluster, PROGRAM, Sandbox};

const JOB: &str = "kind = 'custom'\npopulation = 40\ngenerations = 3\n";

/// Runs a job with one thread, and returns its results and its log.
fn run(sandbox: &Sandbox, evaluator: &str, flags: &str) -> (String, String) {
    sandbox.write("job.toml", JOB);
    sandbox.write("mine.sh", evaluator);
    let line = format!("run job.toml --out out --threads 1 --evaluator 'mine=sh mine.sh' {flags}");
    let output = sandbox.run(&line);
    let log = output.stderr.clone();
    output.ok();
    (sandbox.read("out/results.json"), log)
}

#[test]
fn calls_of_raw_floats_or_of_json_give_the_results_of_single_requests() {
    let sphere = format!("{PROGRAM} bench --serve-sphere");
    for (genome, mark) in [("vector", r#""genes":100"#), ("integers", r#""requests":["#)] {
        let flags = format!("--set custom.length=100 --set custom.genome={genome}");
        let no_offer = r#"while read -r line; do echo "${line%,*}}"; done"#;
        let (singly, _) = run(&Sandbox::new(), &format!("{sphere} | {no_offer}"), &flags);

        let sandbox = Sandbox::new();
        let (together, _) = run(&sandbox, &format!("tee asked | {sphere}"), &flags);
        assert_eq!(together, singly);

        let asked = std::fs::read(sandbox.path("asked")).unwrap();
        let asked = String::from_utf8_lossy(&asked);
        assert!(asked.contains(mark), "{genome}");
        assert!(asked.matches(r#"{"id":"#).count() < 10, "{genome}");
    }
}

#[test]
fn a_call_that_goes_wrong_is_made_smaller_and_blames_no_task() {
    let single = r#"echo "{\"id\": $id, \"fitness\": 1, \"batch_format\": 1}""#;
    let flags = "--set custom.genome=integers --set generations=1 --set population=12";
    let (calm, _) = run(&Sandbox::new(), &script(r#"echo "{\"id\": $id, \"fitness\": 1}""#), flags);

    for (fault, phrase) in [
        ("exit 3", "status: 3"),
        (r#"echo "{\"id\": $id}""#, "no object `answers`"),
        (
            r#"echo "{\"id\": $id, \"answers\": {\"fitness\": []}}""#,
            "`answers.fitness` is not a list",
        ),
    ] {
        let body = format!("case $request in *count*) {fault};; *) {single};; esac");
        let (results, log) = run(&Sandbox::new(), &script(&body), flags);
        assert!(log.contains(phrase) && !log.contains("an evaluation failed"), "{log}");
        assert_eq!(results, calm);
    }
}

#[test]
fn children_have_slots_of_their_own_and_stay_within_their_limit_over_all_jobs() {
    let cluster = Cluster::start();
    // Two children in one slot would meet at its folder, as they would at a port.
    let claim = "mkdir slot-$LUDOFORGE_SLOT || touch clash; echo $LUDOFORGE_SLOT >>slots";
    let body = script("sleep 0.02; answer");
    cluster.sandbox.write("mine.sh", format!("{claim}\n{body}\nrmdir slot-$LUDOFORGE_SLOT"));
    let _worker =
        cluster.worker("--threads 6 --evaluator 'mine=sh mine.sh' --evaluator-children mine=2");

    let jobs = [(); 3].map(|()| cluster.submit_with(JOB, "--set population=12"));
    let results = BTreeSet::from(jobs.map(|id| cluster.results(&id)));
    assert_eq!(results.len(), 1);

    let slots = cluster.sandbox.read("slots");
    assert_eq!(BTreeSet::from_iter(slots.lines()), ["0", "1"].into());
    assert!(!cluster.sandbox.path("clash").exists());

    for (limit, phrase) in [("mine=0", "1 or more"), ("other=1", "no --evaluator has that name")] {
        let line =
            format!("run job.toml --out out --evaluator mine=true --evaluator-children {limit}");
        cluster.sandbox.run(&line).fails(2, &[phrase]);
    }
}
