//! The cluster's own costs, on tasks that cost nothing.

use std::time::Duration;

use anyhow::Result;
use ludoforge_proto::v1::JobRequest;
use ludoforge_proto::v1::jobs_client::JobsClient;

use ludoforge_host::bench::BenchCluster;
use ludoforge_host::bench::{Benchmark, Effort, Figure};
use ludoforge_host::runtime::block_on;

pub(crate) fn benchmarks() -> Vec<Benchmark> {
    vec![
        Benchmark::new(
            "overhead",
            "trivial evaluations through gRPC and TLS, many at once and one at a time",
            |effort| block_on(overhead(effort)),
        )
        .headline(),
        Benchmark::new(
            "endurance",
            "memory, restart time and the store, over 100,000 generations",
            |effort| block_on(endurance(effort)),
        ),
    ]
}

fn probe(population: u32, generations: u32) -> String {
    format!("kind = 'probe'\npopulation = {population}\ngenerations = {generations}")
}

async fn overhead(effort: Effort) -> Result<Vec<Figure>> {
    let cluster = BenchCluster::start(2).await?;
    let mut figures = Vec::new();
    for population in [100, 1000] {
        let (job, seconds) = cluster.time(&probe(population, effort.pick(3000, 10))).await?;
        let name = format!("evaluations, in generations of {population}");
        figures.push(
            Figure::new(name, job.evaluations as f64 / seconds, "a second").at_least(50_000.0),
        );
    }
    // Each generation is one task, so it takes exactly one trip, with breeding and saving.
    let (job, seconds) = cluster.time(&probe(1, effort.pick(10_000, 100))).await?;
    let milliseconds = 1000.0 * seconds / job.evaluations as f64;
    figures.push(Figure::new("a lone round trip", milliseconds, "ms").at_most(1.0));
    Ok(figures)
}

async fn endurance(effort: Effort) -> Result<Vec<Figure>> {
    let mut cluster = BenchCluster::start(1).await?;
    let request = JobRequest { id: cluster.submit(&probe(20, 1_000_000_000)).await?.id };
    let mut figures = Vec::new();
    let mut sizes = Vec::new();
    for mark in effort.pick([10_000, 110_000], [100, 600]) {
        let mut jobs = JobsClient::new(cluster.client.connect().await?);
        jobs.resume(request.clone()).await?;
        while jobs.get(request.clone()).await?.get_ref().generations < mark {
            tokio::time::sleep(Duration::from_millis(50)).await;
        }
        jobs.pause(request.clone()).await?;
        // Long enough for the job to save.
        tokio::time::sleep(Duration::from_millis(1500)).await;
        let generations = jobs.get(request.clone()).await?.get_ref().generations;
        let memory = [cluster.coordinator.peak_megabytes()?, cluster.workers[0].peak_megabytes()?];
        let restart = 1000.0 * cluster.restart().await?;
        let copy = tempfile::tempdir()?;
        ludoforge_coordinator::backup(cluster.data(), copy.path())?;
        let files = [copy.path().join("store.sqlite"), cluster.data().join("store.sqlite")];
        let log = cluster.data().join("store.sqlite-wal").metadata()?.len();
        let [compact, main] = files.map(|file| file.metadata().map(|about| about.len()));
        sizes.push((generations as f64, compact? as f64));
        figures.extend([
            Figure::new(format!("at {mark}: the coordinator's peak"), memory[0], "MB"),
            Figure::new(format!("at {mark}: the worker's peak"), memory[1], "MB"),
            Figure::new(format!("at {mark}: restart after kill -9"), restart, "ms"),
            Figure::new(
                format!("at {mark}: the store and its log"),
                (main? + log) as f64 / 1e6,
                "MB",
            ),
        ]);
    }
    let growth = (sizes[1].1 - sizes[0].1) / (sizes[1].0 - sizes[0].0).max(1.0);
    figures.push(Figure::new("a backup's growth", growth, "bytes a generation"));
    Ok(figures)
}
