//! One coordinator, and very many workers that sleep in place of computing.

use std::time::{Duration, Instant};

use anyhow::Result;
use ludoforge_worker::{Config, Worker};
use rustix::process::{Resource, Rlimit, getrlimit, setrlimit};
use tokio::task::LocalSet;
use tokio_util::sync::CancellationToken;

use super::rig::Rig;
use super::{Benchmark, Effort, Figure};
use crate::runtime::block_on;
use crate::{kinds, release};

pub(super) const BENCHMARKS: &[Benchmark] = &[
    Benchmark {
        name: "crowd",
        about: "1,000 connected workers on 1-second tasks",
        run: |effort| {
            let [busy, rest @ ..] = crowd(effort.pick(1000, 10), effort.pick(1000, 50), effort)?;
            Ok([busy.at_least(90.0)].into_iter().chain(rest).collect())
        },
    },
    Benchmark {
        name: "ceiling",
        about: "where one coordinator tops out: more workers, then shorter tasks",
        run: |effort| {
            let loads = effort
                .pick(&[(2000, 1000), (4000, 1000), (1000, 100), (1000, 50)][..], &[(10, 20)]);
            let each = loads.iter().map(|&(workers, task_ms)| crowd(workers, task_ms, effort));
            Ok(each.collect::<Result<Vec<_>>>()?.into_iter().flatten().collect())
        },
    },
];

/// Workers join this many at a time, so that their handshakes do not time out on one core.
const JOINING_AT_ONCE: u32 = 250;

/// Each worker is the real one, with its own connection and thread, but they share this process.
fn crowd(workers: u32, task_ms: u32, effort: Effort) -> Result<[Figure; 4]> {
    let limit = getrlimit(Resource::Nofile);
    setrlimit(Resource::Nofile, Rlimit { current: limit.maximum, ..limit })?;
    block_on(LocalSet::new().run_until(async {
        let rig = Rig::start(0).await?;
        for joined in 1..=workers {
            let mut config = Config::new(rig.worker_access(), kinds::catalog(), release());
            config.threads = 1;
            tokio::task::spawn_local(Worker::new(config).run(CancellationToken::new()));
            if joined % JOINING_AT_ONCE == 0 || joined == workers {
                rig.await_workers(joined as usize).await?;
            }
        }
        // Generations of two tasks a worker, with the wait at the end of each.
        let (population, generations) = (2 * workers, effort.pick(5000 / task_ms, 2));
        let job = format!(
            "kind = 'probe'\npopulation = {population}\ngenerations = {generations}\n\
             probe.sleep_ms = {task_ms}"
        );
        let (cpu_before, began) = (rig.coordinator.cpu_seconds()?, Instant::now());
        let (job, seconds) = rig.time(&job).await?;
        let cpu = (rig.coordinator.cpu_seconds()? - cpu_before) / began.elapsed().as_secs_f64();
        let slept = job.evaluations as f64 * Duration::from_millis(task_ms.into()).as_secs_f64();
        let name = |what| format!("{workers} workers, {task_ms} ms tasks: {what}");
        Ok([
            Figure::new(name("busy"), 100.0 * slept / (seconds * f64::from(workers)), "%"),
            Figure::new(name("tasks"), job.evaluations as f64 / seconds, "a second"),
            Figure::new(name("the coordinator's load"), 100.0 * cpu, "% of a core"),
            Figure::new(name("the coordinator's peak"), rig.coordinator.peak_megabytes()?, "MB"),
        ])
    }))
}
