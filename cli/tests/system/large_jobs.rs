//! A job that is too large, or that crashes or stalls as it breeds, costs the coordinator nothing.

use crate::harness::checks::assert_too_large;
use crate::harness::{Cluster, Process, Sandbox, calm_results, eventually, probe};

#[test]
fn a_job_of_any_genome_or_search_that_would_not_fit_is_refused_with_what_to_lower() {
    let custom = |rest: &str| format!("kind = 'custom'\n{rest}");
    let map = "descriptors = [{ name = 'a', bounds = [0, 1], cells = 100000 }]";
    let part = "{ name = 'a', length = 50000 }, { name = 'b', length = 50000 }";
    let jobs = [
        (custom("population = 60\ncustom.length = 1000000"), ["to save", "`custom.length`"]),
        (custom("runs = 20\ncustom.length = 100000"), ["running it", "`runs`"]),
        (custom("[custom]\nlength = 10000\nkeep = 1000"), ["exporting it", "`custom.keep`"]),
        (
            custom(&format!("generations = 9000\n[custom]\nlength = 2000\n{map}")),
            ["to save", "`cells`"],
        ),
        (
            custom(&format!("population = 200\ncustom.parts = [{part}]")),
            ["running it", "`custom.parts`"],
        ),
        (
            custom("population = 900000\n[custom]\ngenome = 'cppn'\noutputs = 256"),
            ["to save", "`custom.outputs`"],
        ),
    ];
    assert_too_large(&jobs.each_ref().map(|(job, phrases)| (job.as_str(), *phrases)));
}

#[test]
#[cfg_attr(windows, ignore = "it needs sh")]
fn the_limit_that_the_process_was_given_is_the_default() {
    let sandbox = Sandbox::new();
    sandbox.write("job.toml", probe(600, 1, 0) + "probe.payload_bytes = 1000000");
    let run = sandbox.command_after("ulimit -d 3000000", "run job.toml --out out");
    Process::start(run).finish().fails(2, &["too large", "of its 3.1 GB"]);
}

#[test]
fn jobs_that_do_not_fit_together_take_turns_and_a_smaller_machine_sets_one_aside() {
    let job = probe(10, 2, 0) + "probe.payload_bytes = 500000";
    let mut cluster = Cluster::start_with("--memory 100");
    let first = cluster.submit(&job);
    cluster.await_count(&first, "queued_tasks", 10);
    let second = cluster.submit(&job);
    cluster.await_text(&second, "note", "of the coordinator's memory, which other jobs hold");
    cluster.client(&format!("export {first} --out saved")).ok();

    cluster.restart("--memory 20");
    cluster.client(&format!("watch {first}")).fails(1, &["too large", "more memory"]);
    cluster.restart("--memory 100");
    cluster.client(&format!("resume {first}")).ok();
    let _worker = cluster.worker("--threads 1");
    assert_eq!(
        [cluster.results(&first), cluster.results(&second)],
        [(); 2].map(|()| calm_results(&job))
    );
}

/// How many coordinators the job kills, the first included, before it is set aside.
fn crashes_of(job: &str) -> u32 {
    let mut cluster = Cluster::start();
    let id = cluster.submit(&format!("{job}\nprobe.drill = {{ fault = 'crash', task = 0 }}"));
    cluster.client(&format!("export {id} --out saved")).ok();
    let _worker = cluster.worker("--threads 1");

    let mut crashes = 0;
    eventually("the job is set aside", || {
        let coordinator = cluster.coordinator.as_mut().unwrap();
        if coordinator.has_exited() {
            crashes += 1;
            let start = cluster.sandbox.start("coordinator --data data --listen 127.0.0.1:0");
            cluster.coordinator = Some(start);
        }
        cluster.coordinator().log().contains("set aside").then_some(())
    });
    cluster.client(&format!("watch {id}")).fails(1, &["set aside", "crashed", "`resume`"]);
    cluster.results(&cluster.submit(&probe(4, 2, 0)));
    crashes
}

#[test]
fn a_job_that_crashes_the_coordinator_as_it_is_restored_is_set_aside() {
    assert_eq!(crashes_of(&probe(2, 2, 0)), 4);
    assert_eq!(crashes_of(&(probe(2, 2, 0) + "probe.payload_bytes = 20000000")), 2);
}

#[test]
fn cancelling_a_job_stops_its_breeding() {
    let cluster = Cluster::start();
    let _worker = cluster.worker("--threads 1");
    let id = cluster.submit(&(probe(2, 2, 0) + "probe.drill.fault = 'stall'"));
    eventually("it has its scores", || {
        (cluster.list("workers")[0]["evaluations"] == 2).then_some(())
    });
    cluster.client(&format!("cancel {id}")).ok();
    // An export waits for the job's thread.
    cluster.client(&format!("export {id} --out out")).ok();
    assert_eq!(cluster.job(&id)["state"], "cancelled");
}
