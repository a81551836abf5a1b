//! One coordinator, and very many workers that sleep in place of computing.

use std::time::{Duration, Instant};

use anyhow::Result;
use ludoforge_worker::Worker;
use tokio::task::LocalSet;
use tokio_util::sync::CancellationToken;

use crate::program::Program;
use ludoforge_host::bench::BenchCluster;
use ludoforge_host::bench::{Benchmark, Effort, Figure};
use ludoforge_host::runtime::block_on;

pub(super) fn benchmarks(program: &Program) -> [Benchmark; 2] {
    let [for_crowd, for_ceiling] = [program.clone(), program.clone()];
    [
        Benchmark::new("crowd", "1,000 connected workers on 1-second tasks", move |effort| {
            let workers = effort.pick(1000, 10);
            let [busy, rest @ ..] = crowd(&for_crowd, workers, effort.pick(1000, 50), effort)?;
            Ok([busy.at_least(90.0)].into_iter().chain(rest).collect())
        }),
        Benchmark::new(
            "ceiling",
            "where one coordinator tops out: more workers, then shorter tasks",
            move |effort| ceiling(&for_ceiling, effort),
        ),
    ]
}

fn ceiling(program: &Program, effort: Effort) -> Result<Vec<Figure>> {
    let loads =
        effort.pick(&[(2000, 1000), (4000, 1000), (1000, 100), (1000, 50)][..], &[(10, 20)]);
    let each = loads.iter().map(|&(workers, task_ms)| crowd(program, workers, task_ms, effort));
    Ok(each.collect::<Result<Vec<_>>>()?.into_iter().flatten().collect())
}

/// Workers join this many at a time, so that their handshakes do not time out on one core.
const JOINING_AT_ONCE: u32 = 250;

/// Each worker is the real one, with its own connection and thread, but they share this process.
fn crowd(program: &Program, workers: u32, task_ms: u32, effort: Effort) -> Result<[Figure; 4]> {
    ludoforge_platform::machine::raise_file_limit();
    block_on(LocalSet::new().run_until(async {
        let cluster = BenchCluster::start(0).await?;
        for joined in 1..=workers {
            let mut config = program.worker_config(cluster.worker_access());
            config.threads = 1;
            tokio::task::spawn_local(Worker::new(config).run(CancellationToken::new()));
            if joined % JOINING_AT_ONCE == 0 || joined == workers {
                cluster.await_workers(joined as usize).await?;
            }
        }
        // Generations of two tasks a worker, with the wait at the end of each.
        let (population, generations) = (2 * workers, effort.pick(5000 / task_ms, 2));
        let job = format!(
            "kind = 'probe'\npopulation = {population}\ngenerations = {generations}\n\
             probe.sleep_ms = {task_ms}"
        );
        let (cpu_before, began) = (cluster.coordinator.cpu_seconds()?, Instant::now());
        let (job, seconds) = cluster.time(&job).await?;
        let cpu = (cluster.coordinator.cpu_seconds()? - cpu_before) / began.elapsed().as_secs_f64();
        let slept = job.evaluations as f64 * Duration::from_millis(task_ms.into()).as_secs_f64();
        let name = |what| format!("{workers} workers, {task_ms} ms tasks: {what}");
        Ok([
            Figure::new(name("busy"), 100.0 * slept / (seconds * f64::from(workers)), "%"),
            Figure::new(name("tasks"), job.evaluations as f64 / seconds, "a second"),
            Figure::new(name("the coordinator's load"), 100.0 * cpu, "% of a core"),
            Figure::new(
                name("the coordinator's peak"),
                cluster.coordinator.peak_megabytes()?,
                "MB",
            ),
        ])
    }))
}
