//! How an evaluator is started and ended.

use crate::evaluators::script;
use crate::harness::{Cluster, Process, Sandbox, eventually};

const JOB: &str = "kind = 'custom'\npopulation = 4\ngenerations = 2\n";
const RUN: &str = "run job.toml --out out --evaluator 'mine=sh mine.sh'";

fn sandbox_with(evaluator: String) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("job.toml", JOB);
    sandbox.write("mine.sh", evaluator);
    sandbox
}

#[test]
fn each_job_keeps_the_code_that_it_began_with_and_its_evaluator_exits_when_it_ends() {
    let cluster = Cluster::start();
    let edit = |fitness: u32| {
        let body = format!(r#"echo "{{\"id\": $id, \"fitness\": {fitness}}}""#);
        cluster.sandbox.write("new.sh", format!("{}\ntouch exited-{fitness}", script(&body)));
        std::fs::rename(cluster.sandbox.path("new.sh"), cluster.sandbox.path("mine.sh")).unwrap();
    };
    let means = |id: &str| {
        cluster.client(&format!("export {id} --out {id}")).ok();
        let history = cluster.sandbox.read(&format!("{id}/history.csv"));
        let means = history.lines().skip(1).map(|row| row.split(',').nth(4).unwrap().to_owned());
        means.collect::<std::collections::BTreeSet<_>>()
    };
    let await_exit =
        |file: &str| eventually(file, || cluster.sandbox.path(file).exists().then_some(()));

    edit(1);
    let _worker = cluster.worker("--threads 1 --evaluator 'mine=sh mine.sh'");
    let long = cluster.submit_with(JOB, "--set generations=1000000");
    cluster.await_count(&long, "generations", 1);
    edit(2);
    let short = cluster.submit(JOB);
    cluster.results(&short);
    await_exit("exited-2");

    let so_far = cluster.await_count(&long, "generations", 1);
    cluster.await_count(&long, "generations", so_far + 1);
    assert!(!cluster.sandbox.path("exited-1").exists());
    cluster.client(&format!("cancel {long}")).ok();
    await_exit("exited-1");
    assert_eq!([means(&long), means(&short)], [["1.0".into()].into(), ["2.0".into()].into()]);
}

#[test]
fn maths_libraries_get_one_thread_unless_the_user_has_chosen() {
    let note = "echo $OMP_NUM_THREADS $OPENBLAS_NUM_THREADS $MKL_NUM_THREADS >seen";
    let sandbox = sandbox_with(format!("{note}\n{}", script("answer")));
    let mut command = sandbox.command(&format!("{RUN} --threads 1"));
    command.env("OPENBLAS_NUM_THREADS", "4");
    Process::start(command).finish().ok();
    assert_eq!(sandbox.read("seen"), "1 4 1\n");
}

#[test]
fn starting_up_has_a_time_limit_of_its_own() {
    let sandbox = sandbox_with(format!("sleep 4\n{}", script("answer")));
    let ran = sandbox.run(&format!("{RUN} --threads 2 --set evaluation_timeout=3"));
    assert!(!ran.stderr.contains("an evaluation failed"), "{}", ran.stderr);
    ran.ok();

    let never = sandbox_with("sleep 600".to_owned());
    let limits = "--set evaluation_timeout=0.1 --evaluator-start 1 --set generations=1";
    never
        .run(&format!("{RUN} --threads 4 {limits}"))
        .fails(1, &["did not read its first request within 1 s", "--evaluator-start"]);
}

#[test]
fn a_worker_raises_its_limit_on_open_files_or_says_that_it_cannot() {
    let sandbox = sandbox_with(script("sleep 0.3; answer"));
    let line = format!("{RUN} --threads 40 --set population=80 --set generations=1");
    let under = |limit| Process::start(sandbox.command_after(limit, &line)).finish();
    under("ulimit -n 100").fails(1, &["264 open files", "`ulimit -Hn`) is 100", "--threads"]);

    let ran = under("ulimit -n 264; ulimit -Sn 100");
    assert!(!ran.stderr.contains("an evaluation failed"), "{}", ran.stderr);
    ran.ok();
}
