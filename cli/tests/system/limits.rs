//! Past each limit comes a clear refusal, and up to it everything works.

use std::io::Read;
use std::net::TcpStream;
use std::time::Duration;

use ludoforge_proto::v1::jobs_client::JobsClient;
use ludoforge_proto::v1::{ListJobsRequest, SubmitRequest};
use tonic::Code;

use crate::harness::{Cluster, block_on, eventually, probe};

#[test]
fn oversized_and_deeply_nested_jobs_are_refused() {
    let cluster = Cluster::start();
    let padded = |bytes| format!("kind = 'probe'\n#{}", "x".repeat(bytes));
    for (job, code, phrase) in [
        (padded(2 << 20), Code::InvalidArgument, "over 1048576 bytes"),
        (padded(5 << 20), Code::OutOfRange, "too large"),
        (format!("kind = 'probe'\na = {}", "[".repeat(100_000)), Code::InvalidArgument, "job:2"),
        (format!("kind = 'probe'\n{}a = 1", "a.".repeat(100_000)), Code::InvalidArgument, "job"),
        (probe(2_000_000, 1, 0), Code::InvalidArgument, "use 1 to 1000000"),
        (probe(1_000_000, 1, 0) + "runs = 11", Code::InvalidArgument, "runs times population"),
    ] {
        let refusal = block_on(async {
            let mut jobs = JobsClient::new(cluster.access("operator").connect().await.unwrap());
            jobs.submit(SubmitRequest { job, ..SubmitRequest::default() }).await.unwrap_err()
        });
        assert!(refusal.code() == code && refusal.message().contains(phrase), "{refusal}");
    }
    assert!(cluster.list("jobs").is_empty());
}

#[test]
fn a_population_of_100_megabytes_works() {
    let mut cluster = Cluster::start();
    let id = cluster.submit(&(probe(200, 1, 0) + "probe.payload_bytes = 500000"));
    cluster.client(&format!("export {id} --out {id}")).ok();
    cluster.restart("");
    let _worker = cluster.worker("--threads 2");
    cluster.results(&id);
    assert_eq!(
        (&cluster.job(&id)["evaluations"], &cluster.job(&id)["failures"]),
        (&200.into(), &0.into())
    );
}

#[test]
fn connections_past_the_limit_are_told_so() {
    let cluster = Cluster::start_with("--max-connections 1");
    let worker = cluster.worker("");
    cluster.client("jobs").fails(1, &["limit of 1 connections", "--max-connections"]);
    drop(worker);
    eventually("the seat is free", || (cluster.client("jobs").code == Some(0)).then_some(()));
}

#[test]
fn a_socket_that_shows_no_token_takes_no_seat_and_is_closed() {
    let cluster = Cluster::start_with("--max-connections 1");
    let mut silent = TcpStream::connect(cluster.access("worker").address()).unwrap();
    cluster.client("jobs").ok();
    silent.set_read_timeout(Some(Duration::from_secs(120))).unwrap();
    assert_eq!(silent.read(&mut [0]).unwrap(), 0);
}

#[test]
fn calls_past_the_rate_are_refused_for_that_role_alone() {
    let cluster = Cluster::start_with("--max-calls-per-second 2");
    let refusal = block_on(async {
        let mut jobs = JobsClient::new(cluster.access("operator").connect().await.unwrap());
        for _ in 0..1000 {
            jobs.list(ListJobsRequest {}).await?;
        }
        Ok::<_, tonic::Status>(())
    });
    let refusal = refusal.unwrap_err();
    assert_eq!(refusal.code(), Code::ResourceExhausted);
    assert!(refusal.message().contains("--max-calls-per-second"));
    assert!(!cluster.worker("").log().contains("calls a second"));
}
