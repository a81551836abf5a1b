//! The cluster under arcade jobs.

use anyhow::Result;

use super::collector::Collector;
use super::results::MAIN_JOB;
use ludoforge_host::bench::{BenchCluster, Benchmark, Effort, Figure, bare_seconds, median, plan};
use ludoforge_host::runtime::block_on;

pub(crate) fn benchmarks() -> Vec<Benchmark> {
    vec![
        Benchmark::new(
            "scaling",
            "the default arcade job on one worker, on two, and in a bare loop",
            scaling,
        )
        .headline(),
        Benchmark::new("memory", "the whole main job's time and peak memory", memory).headline(),
        Benchmark::new(
            "tracing",
            "the default arcade job with and without its traces exported",
            |effort| block_on(tracing(effort)),
        ),
    ]
}

/// Its tasks are shorter than the main job's, so the cluster's costs show more.
const DEFAULT_JOB: &str = "kind = 'arcade'";

/// The default job with its generations divided by `divisor`.
fn shortened(divisor: u32) -> Result<String> {
    let generations =
        plan(ludoforge_arcade::add_to, DEFAULT_JOB, &[])?.job().generations.div_ceil(divisor);
    Ok(format!("{DEFAULT_JOB}\ngenerations = {generations}"))
}

fn scaling(effort: Effort) -> Result<Vec<Figure>> {
    // In a shorter job, the start and the end would count for much more than in the whole one.
    let job = shortened(effort.pick(3, 1000))?;
    let bare_job = plan(ludoforge_arcade::add_to, &job, &[])?;
    let on_workers =
        |count| block_on(async { Ok(BenchCluster::start(count).await?.time(&job).await?.1) });
    let (mut speedups, mut bare_speedups, mut shares) = (Vec::new(), Vec::new(), Vec::new());
    for _ in 0..effort.pick(3, 1) {
        let (bare_one, one) = (bare_seconds(&bare_job, 1)?, on_workers(1)?);
        let (two, bare_two) = (on_workers(2)?, bare_seconds(&bare_job, 2)?);
        speedups.push(one / two);
        bare_speedups.push(bare_one / bare_two);
        shares.push(100.0 * bare_two / two);
    }
    Ok(vec![
        Figure::new("two single-thread workers against one", median(speedups), "times")
            .at_least(1.8),
        Figure::new("two bare loops against one", median(bare_speedups), "times"),
        Figure::new("two workers against two bare loops", median(shares), "%").at_least(90.0),
    ])
}

fn memory(effort: Effort) -> Result<Vec<Figure>> {
    let job = effort.pick(MAIN_JOB.to_owned(), shortened(1000)?);
    block_on(async {
        let cluster = BenchCluster::start(2).await?;
        let (done, seconds) = cluster.time(&job).await?;
        cluster.client.export(&done.id).await?;
        let worker = cluster.workers[0].peak_megabytes()?.max(cluster.workers[1].peak_megabytes()?);
        Ok(vec![
            Figure::new("time on two single-thread workers", seconds, "s"),
            Figure::new("a worker's peak", worker, "MB").at_most(100.0),
            Figure::new("the coordinator's peak", cluster.coordinator.peak_megabytes()?, "MB")
                .at_most(200.0),
        ])
    })
}

async fn tracing(effort: Effort) -> Result<Vec<Figure>> {
    let job = shortened(effort.pick(15, 1000))?;
    let collector = Collector::start()?;
    let (plain, traced) =
        (BenchCluster::start(2).await?, BenchCluster::start_traced(2, Some(&collector.url)).await?);
    let mut costs = Vec::new();
    for _ in 0..effort.pick(5, 1) {
        let (without, with) = (plain.time(&job).await?.1, traced.time(&job).await?.1);
        costs.push(100.0 * (1.0 - without / with));
    }
    Ok(vec![
        Figure::new("throughput lost", median(costs), "%").at_most(3.0),
        Figure::new("exports that reached the collector", collector.exports() as f64, "calls"),
    ])
}
