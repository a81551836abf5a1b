//! Outside evaluators, well behaved and not. They are shell scripts, so the tests need nothing else.

use std::collections::BTreeSet;
use std::fs;

use rustix::process::{Pid, test_kill_process};

use crate::harness::{Cluster, Output, Sandbox, eventually, shipped};

const JOB: &str = "kind = 'custom'\npopulation = 4\ngenerations = 2\n";

/// A script that runs `body` for each request, with `$id` set and an `answer` function at hand.
pub(crate) fn script(body: &str) -> String {
    format!(
        r#"answer() {{ echo "{{\"id\": $id, \"fitness\": ${{#seed}}}}"; }}
        while read -r request; do
            id=${{request#*:}}; id=${{id%%,*}}; seed=${{request#*seed}}
            {body}
        done"#
    )
}

fn run(sandbox: &Sandbox, body: &str, flags: &str) -> Output {
    sandbox.write("job.toml", JOB);
    sandbox.write("mine.sh", script(body));
    sandbox
        .run(&format!("run job.toml --out out --threads 2 --evaluator 'mine=sh mine.sh' {flags}"))
}

/// Waits until the processes whose ids the script wrote to `pids` are gone.
#[track_caller]
fn await_death(sandbox: &Sandbox, at_least: usize) {
    let pids = sandbox.read("pids");
    assert!(pids.split_whitespace().count() >= at_least);
    for pid in pids.split_whitespace() {
        // An orphan stays a zombie where nothing reaps it, as in some containers.
        let is_zombie = || {
            fs::read_to_string(format!("/proc/{pid}/stat")).is_ok_and(|stat| stat.contains(") Z "))
        };
        let pid = Pid::from_raw(pid.parse().unwrap()).unwrap();
        eventually("it is gone", || (test_kill_process(pid).is_err() || is_zombie()).then_some(()));
    }
}

#[test]
fn the_shell_example_finds_its_optimum_and_a_later_job_starts_from_it() {
    let sandbox = Sandbox::new();
    let line = format!(
        "run {} --evaluator \"waves=sh {}\"",
        shipped("examples/custom.toml"),
        shipped("examples/waves.sh")
    );
    sandbox.run(&format!("{line} --out out")).ok();
    let best = sandbox.read_json("out/results.json")["best"][0]["fitness"].as_f64();
    assert!(best > Some(-3.0), "{best:?}");

    sandbox.run(&format!("{line} --out later --from out --set generations=1")).ok();
    assert!(sandbox.read_json("later/results.json")["best"][0]["fitness"].as_f64() >= best);
    sandbox
        .run(&format!("{line} --out wrong --from out --set custom.length=3"))
        .fails(2, &["--from out", "has 8 genes"]);
}

#[test]
fn one_that_crashes_or_hangs_is_killed_with_its_children_and_the_task_is_tried_again() {
    let calm = Sandbox::new();
    run(&calm, "answer", "").ok();
    for fault in ["kill -9 $$", "wait"] {
        let sandbox = Sandbox::new();
        let body = format!(
            "if mkdir once 2>/dev/null; then sleep 600 & echo $$ $! >pids; {fault}; fi; answer"
        );
        let output = run(&sandbox, &body, "--set evaluation_timeout=3");
        assert!(output.stderr.contains(if fault == "wait" {
            "evaluation_timeout of 3 s"
        } else {
            "SIGKILL"
        }));
        output.ok();
        assert_eq!(sandbox.read("out/results.json"), calm.read("out/results.json"));
        await_death(&sandbox, 2);
    }
}

#[test]
fn an_error_is_a_counted_failure_that_the_submitter_can_read() {
    let mut cluster = Cluster::start();
    let body = r#"[ -e bad ] || echo "$seed" >bad
        if [ "$seed" = "$(cat bad)" ]; then echo 'line 7: no floor' >&2; echo "{\"id\": $id, \"error\": \"fell\"}"; else answer; fi"#;
    cluster.sandbox.write("mine.sh", script(body));
    let _worker = cluster.worker("--threads 1 --evaluator 'mine=sh mine.sh'");
    let id = cluster.submit(JOB);
    let watched = cluster.client(&format!("watch {id}"));
    assert!(
        watched.stderr.contains("reported an error: fell")
            && watched.stderr.contains("line 7: no floor")
    );
    cluster.restart("");
    assert_eq!(cluster.job(&id)["failures"], 1);
    assert!(cluster.job(&id)["last_failure"].as_str().unwrap().contains("no floor"));
}

#[test]
fn among_quick_tasks_only_the_guilty_fail_and_each_with_its_own_standard_error() {
    let size = "--set population=100 --set generations=1";
    let mut results = BTreeSet::new();
    for fault in [r#"echo "{\"id\": $id, \"error\": \"fell\"}""#, "exit 3", "echo Loading; answer"]
    {
        let sandbox = Sandbox::new();
        let body = format!(
            r#"own=${{seed#*:}}; own=${{own%%,*}}
            case $own in *7) echo $own >>guilty; echo "<$own>" >&2; {fault};; *) answer;; esac"#
        );
        run(&sandbox, &body, size).ok();
        let (guilty, failures) = (sandbox.read("guilty"), sandbox.read_json("out/failures.json"));
        let mut guilty: BTreeSet<&str> = guilty.lines().collect();
        for failure in failures.as_array().unwrap() {
            let said = failure["reason"].as_str().unwrap().split("standard error:\n").nth(1);
            assert!(guilty.remove(said.unwrap().trim_matches(['<', '>'])), "{failure}");
        }
        assert!(guilty.is_empty(), "{guilty:?}");
        results.insert(sandbox.read("out/results.json"));
    }
    assert_eq!(results.len(), 1);
}

#[test]
fn one_that_loses_the_requests_after_the_first_is_asked_one_at_a_time() {
    let (calm, sandbox, size) = (Sandbox::new(), Sandbox::new(), "--set population=40");
    run(&calm, "answer", size).ok();
    // `head` reads all that is waiting, and keeps one line.
    let body = r#"while :; do answer
        request=$(head -n 1); [ "$request" ] || exit
        id=${request#*:}; id=${id%%,*}; seed=${request#*seed}; done"#;
    run(&sandbox, body, size).ok();
    assert_eq!(sandbox.read("out/results.json"), calm.read("out/results.json"));
}

#[test]
fn when_every_task_fails_the_job_stops_early_and_names_the_cause() {
    for (body, phrases) in [
        (r#"echo "{\"id\": $id, \"fitness\": NaN}""#, &["answered NaN"][..]),
        (r#"echo oops >&2; echo "{\"id\": $id}""#, &["has no `fitness`", "standard error:\noops"]),
        (r#"echo '{"fitness": 1}'"#, &["has no `id`"]),
        (r#"echo '{"id": 0, "fitness": 1}'"#, &["answered id 0"]),
        ("echo Loading level; answer", &["printed `Loading level` to standard output"]),
        ("no-such-program; exit 127", &["exit status: 127", "no-such-program"]),
    ] {
        let sandbox = Sandbox::new();
        let output = run(&sandbox, body, "--set generations=1000000");
        let verdict = output
            .stderr
            .split("error: the job failed: every evaluation has failed")
            .nth(1)
            .unwrap();
        assert!(phrases.iter().all(|phrase| verdict.contains(phrase)), "{verdict}");
        assert_eq!(output.code, Some(1));
    }
}

#[test]
fn an_unflushed_answer_or_an_endless_line_is_named_and_blocks_nothing() {
    let once = |fault: &str| format!("if mkdir once 2>/dev/null; then {fault}; fi; answer");
    let hoard = "answer >held; trap 'cat held' EXIT; continue";
    for (fault, phrase) in [
        (hoard, "flush standard output"),
        ("printf '{'; continue", "never ended it"),
        ("cat /dev/zero", "a line of over 16 MiB"),
    ] {
        let output = run(&Sandbox::new(), &once(fault), "--set evaluation_timeout=20");
        assert!(output.stderr.contains(phrase), "{}", output.stderr);
        output.ok();
    }
}

#[test]
fn a_flood_on_standard_error_blocks_nothing_and_is_mostly_not_logged() {
    let cluster = Cluster::start();
    // It floods before it reads, while the request is too long for the pipe.
    cluster
        .sandbox
        .write("mine.sh", format!("yes chatter | head -c 30000000 >&2\n{}", script("answer")));
    let worker = cluster.worker("--threads 1 --evaluator 'mine=sh mine.sh'");
    let id = cluster.submit_with(JOB, "--set custom.length=5000 --set generations=1");
    cluster.results(&id);
    assert_eq!(cluster.job(&id)["failures"], 0);
    let log = worker.log();
    assert!(
        log.contains("chatter")
            && log.contains("floods its standard error")
            && log.len() < 10_000_000
    );
}

#[test]
fn no_evaluator_outlives_a_worker_that_is_killed() {
    let cluster = Cluster::start();
    cluster
        .sandbox
        .write("mine.sh", script("sleep 600 & echo $$ $! >started; mv started pids; wait"));
    let worker = cluster.worker("--threads 1 --evaluator 'mine=sh mine.sh'");
    cluster.submit(JOB);
    eventually("it has started", || cluster.sandbox.path("pids").exists().then_some(()));
    drop(worker);
    await_death(&cluster.sandbox, 2);
}

#[test]
fn a_job_waits_for_a_worker_that_offers_its_evaluator() {
    let cluster = Cluster::start();
    cluster.sandbox.write("mine.sh", script("answer"));
    let _other = cluster.worker("--evaluator other=false");
    let id = cluster.submit(JOB);
    cluster.await_count(&id, "queued_tasks", 4);
    assert!(
        cluster.job(&id)["note"]
            .as_str()
            .unwrap()
            .contains("no worker offers the evaluator `mine`")
    );
    let _mine = cluster.worker("--evaluator other=false --evaluator 'mine=sh mine.sh'");
    cluster.results(&id);
    assert_eq!(cluster.list("workers")[0]["evaluations"], 0);

    cluster.sandbox.run("run job.toml --out out").fails(2, &["add --evaluator mine=COMMAND"]);
    cluster
        .sandbox
        .run("run job.toml --out out --evaluator mine")
        .fails(2, &["write NAME=COMMAND"]);
}
