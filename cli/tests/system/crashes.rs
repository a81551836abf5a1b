//! Processes die, freeze and lose their connections, and the result does not change.
//!
//! The deadlines themselves are tested in virtual time, beside the scheduler.

use std::net::TcpStream;
use std::time::Duration;

use crate::harness::{Cluster, Signal, calm_results, eventually, probe};
use crate::proxy::Proxy;

fn evaluations_of_workers(cluster: &Cluster) -> u64 {
    cluster.list("workers").iter().map(|worker| worker["evaluations"].as_u64().unwrap()).sum()
}

#[test]
#[cfg_attr(windows, ignore = "it needs signals")]
fn workers_that_are_killed_frozen_or_cut_off_are_given_up_and_can_return() {
    let job = probe(12, 30, 20);
    let cluster = Cluster::start();
    let proxy = Proxy::start(cluster.access("worker").address(), None);
    let [killed, frozen] =
        ["killed", "frozen"].map(|name| cluster.worker(&format!("--threads 1 --name {name}")));
    let _cut_off = cluster.worker(&format!("--threads 1 --address {}", proxy.address));
    let id = cluster.submit(&job);
    cluster.await_count(&id, "generations", 1);

    drop(killed);
    frozen.signal(Signal::Stop);
    proxy.set_cut(true);
    eventually("all three are given up", || cluster.list("workers").is_empty().then_some(()));
    assert_eq!(cluster.job(&id)["running_tasks"], 0);
    assert_eq!(cluster.job(&id)["state"], "running");

    frozen.signal(Signal::Continue);
    proxy.set_cut(false);
    eventually("two are back", || (cluster.list("workers").len() == 2).then_some(()));
    assert_eq!(cluster.results(&id), calm_results(&job));
}

#[test]
fn a_long_evaluation_is_not_taken_for_dead_behind_a_proxy_that_drops_idle_connections() {
    let cluster = Cluster::start();
    let proxy = Proxy::start(cluster.access("worker").address(), Some(Duration::from_secs(5)));
    let _worker = cluster.worker(&format!("--threads 1 --address {}", proxy.address));
    cluster.results(&cluster.submit(&probe(1, 1, 11_000)));
    let workers = cluster.list("workers");
    assert_eq!((&workers[0]["id"], &workers[0]["evaluations"]), (&1.into(), &1.into()));
}

#[test]
#[cfg_attr(windows, ignore = "it needs signals")]
fn an_idle_worker_repeats_a_stragglers_tasks_and_its_late_answer_changes_nothing() {
    let job = probe(4, 30, 20);
    let cluster = Cluster::start_with("--metrics 127.0.0.1:0");
    let [slow, _quick] = [(); 2].map(|()| cluster.worker("--threads 1"));
    let id = cluster.submit(&job);
    cluster.await_count(&id, "generations", 1);
    slow.signal(Signal::Stop);
    let at_freeze = cluster.await_count(&id, "generations", 1);
    cluster.await_count(&id, "generations", at_freeze + 3);
    slow.signal(Signal::Continue);
    assert_eq!(cluster.results(&id), calm_results(&job));
    assert!(
        crate::observing::metric(&cluster, "ludoforge_batches_total{attempt=\"repeat\"}") >= 1.0
    );
}

#[test]
fn the_coordinator_is_killed_again_and_again_while_workers_and_watch_ride_through() {
    let job = probe(10, 50, 10) + "runs = 2";
    let mut cluster = Cluster::start();
    let _workers = [(); 2].map(|()| cluster.worker("--threads 1"));
    let id = cluster.submit(&job);
    let watch = cluster.start_client(&format!("watch {id}"));
    for generations in [3, 20, 21, 45, 70] {
        cluster.await_count(&id, "generations", generations);
        cluster.restart("");
    }
    assert!(watch.finish().ok().contains("succeeded"));
    assert_eq!(cluster.results(&id), calm_results(&job));
}

#[test]
fn a_crash_inside_a_long_generation_keeps_its_finished_evaluations() {
    let mut cluster = Cluster::start();
    let _worker = cluster.worker("--threads 1");
    let id = cluster.submit(&probe(100, 1, 100));
    eventually("most are done", || (evaluations_of_workers(&cluster) >= 70).then_some(()));
    cluster.restart("");
    cluster.results(&id);
    let after_restart = evaluations_of_workers(&cluster);
    assert!(after_restart < 80, "{after_restart} were evaluated after the restart");
}

#[test]
fn an_evaluation_that_spans_a_restart_is_not_repeated() {
    let mut cluster = Cluster::start();
    let _worker = cluster.worker("--threads 2");
    let id = cluster.submit(&probe(1, 1, 5000));
    cluster.await_count(&id, "running_tasks", 1);
    cluster.restart("--metrics 127.0.0.1:0");
    cluster.results(&id);
    assert_eq!(
        crate::observing::metric(&cluster, "ludoforge_batches_total{attempt=\"first\"}"),
        0.0
    );
}

#[test]
#[cfg_attr(windows, ignore = "it needs signals")]
fn sigterm_stops_a_coordinator_despite_open_streams_and_silent_sockets() {
    let mut cluster = Cluster::start();
    let _worker = cluster.worker("--threads 1");
    let frozen = cluster.worker("--threads 1");
    let id = cluster.submit(&probe(4, 1_000_000, 5));
    let _watch = cluster.start_client(&format!("watch {id}"));
    let done = cluster.await_count(&id, "generations", 3);
    frozen.signal(Signal::Stop);
    let _silent = TcpStream::connect(cluster.access("worker").address()).unwrap();

    cluster.coordinator.take().unwrap().terminate().ok();
    cluster.restart("");
    assert!(cluster.job(&id)["generations"].as_u64() >= Some(done));
}

#[test]
#[cfg_attr(windows, ignore = "it needs signals")]
fn sigterm_lets_a_worker_finish_what_it_can_and_no_more() {
    let cluster = Cluster::start();
    let patient = cluster.worker("--threads 1 --drain 600");
    let short = cluster.submit(&probe(1, 1, 2000));
    cluster.await_count(&short, "running_tasks", 1);
    patient.terminate().ok();
    cluster.client(&format!("watch {short}")).ok();

    // More planned stops than the deaths that would convict a genome.
    let endless = cluster.submit(&probe(1, 1, 3_600_000));
    for _ in 0..8 {
        let worker = cluster.worker("--threads 1 --drain 0");
        cluster.await_count(&endless, "running_tasks", 1);
        worker.terminate().ok();
    }
    cluster.await_count(&endless, "queued_tasks", 1);
    assert_eq!(cluster.job(&endless)["failures"], 0);
}

#[test]
fn an_idle_worker_can_exit_by_itself() {
    let cluster = Cluster::start();
    let id = cluster.submit(&probe(1, 1, 2500));
    let output = cluster.worker("--exit-when-idle 1").finish();
    assert!(output.stderr.contains("nothing to do"));
    output.ok();
    cluster.client(&format!("watch {id}")).ok();
}
