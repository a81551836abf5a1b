//! One coordinator, and very many workers that sleep in place of computing.

use std::path::Path;
use std::time::{Duration, Instant};

use anyhow::{Result, ensure};
use ludoforge_host::bench::{BenchCluster, Benchmark, Effort, Figure};
use ludoforge_host::runtime::block_on;
use ludoforge_proto::v1::JobRequest;
use ludoforge_proto::v1::jobs_client::JobsClient;
use ludoforge_worker::Worker;
use tokio::task::{JoinSet, LocalSet};
use tokio_util::sync::CancellationToken;

use crate::program::Program;

/// Tracing takes 4,096 threads in a process at most.
const WORKERS_A_PROCESS: u32 = 2000;

pub(super) fn benchmarks() -> [Benchmark; 2] {
    [
        Benchmark::new(
            "crowd",
            "10,000 workers on 5-second tasks, and their return after kill -9",
            |effort| block_on(crowd(effort)),
        ),
        Benchmark::new(
            "ceiling",
            "where one coordinator tops out: shorter tasks, then more workers",
            |effort| block_on(ceiling(effort)),
        ),
    ]
}

/// Each worker is the real one, with its own connection and thread, but they share this process.
pub(super) fn serve_crowd(program: &Program, access: &Path, workers: u32) -> Result<()> {
    ludoforge_platform::machine::raise_file_limit();
    block_on(LocalSet::new().run_until(async {
        let mut crowd = JoinSet::new();
        for number in 1..=workers {
            let mut config = program.worker_config(access.to_owned());
            config.name = format!("{}/{number}", config.name);
            config.threads = 1;
            crowd.spawn_local(Worker::new(config).run(CancellationToken::new()));
        }
        while let Some(ended) = crowd.join_next().await {
            ended??;
        }
        Ok(())
    }))
}

struct Crowd {
    cluster: BenchCluster,
    workers: u32,
}

impl Crowd {
    async fn start() -> Result<Self> {
        Ok(Self { cluster: BenchCluster::start(0).await?, workers: 0 })
    }

    async fn grow_to(&mut self, workers: u32) -> Result<()> {
        while self.workers < workers {
            let more = WORKERS_A_PROCESS.min(workers - self.workers);
            self.cluster.add_process(&["bench", &format!("--serve-crowd={more}")])?;
            self.workers += more;
            self.cluster.await_workers(self.workers as usize).await?;
        }
        Ok(())
    }

    /// Generations of one task a worker, with the next already bred.
    fn job(&self, task_ms: u32, generations: u32) -> String {
        let Self { workers, .. } = self;
        format!(
            "kind = 'probe'\npopulation = {workers}\nwidth = {}\ngenerations = {generations}\n\
             probe.sleep_ms = {task_ms}",
            2 * workers
        )
    }

    /// From submitting the job to hearing of its end.
    async fn measure(&self, task_ms: u32, generations: u32) -> Result<[Figure; 4]> {
        let coordinator = &self.cluster.coordinator;
        let cpu_before = coordinator.cpu_seconds()?;
        let (job, seconds) = self.cluster.time(&self.job(task_ms, generations)).await?;
        let cpu = (coordinator.cpu_seconds()? - cpu_before) / seconds;

        let slept = job.evaluations as f64 * Duration::from_millis(task_ms.into()).as_secs_f64();
        let name = |what| format!("{} workers, {task_ms} ms tasks: {what}", self.workers);
        Ok([
            Figure::new(name("busy"), 100.0 * slept / (seconds * f64::from(self.workers)), "%"),
            Figure::new(name("tasks"), job.evaluations as f64 / seconds, "a second"),
            Figure::new(name("the coordinator's load"), 100.0 * cpu, "% of a core"),
            Figure::new(name("the coordinator's peak"), coordinator.peak_megabytes()?, "MB"),
        ])
    }

    /// The seconds from killing the coordinator in the middle of a job until every worker is back.
    async fn rejoin(&mut self, task_ms: u32) -> Result<f64> {
        let request = JobRequest { id: self.cluster.submit(&self.job(task_ms, 1000)).await?.id };
        tokio::time::sleep(Duration::from_millis(task_ms.into()) / 2).await;

        let began = Instant::now();
        self.cluster.restart().await?;
        self.cluster.await_workers(self.workers as usize).await?;
        let seconds = began.elapsed().as_secs_f64();

        let job = JobsClient::new(self.cluster.client.connect().await?).cancel(request).await?;
        ensure!(job.get_ref().failures == 0, "the restart failed some tasks");
        Ok(seconds)
    }
}

async fn crowd(effort: Effort) -> Result<Vec<Figure>> {
    let task_ms = effort.pick(5000, 50);
    let mut crowd = Crowd::start().await?;
    crowd.grow_to(effort.pick(10_000, 10)).await?;

    let [busy, tasks, load, peak] = crowd.measure(task_ms, effort.pick(12, 2)).await?;
    let rejoined =
        Figure::new("all have rejoined after kill -9", crowd.rejoin(task_ms).await?, "s");
    let new_peak = crowd.cluster.coordinator.peak_megabytes()?;
    Ok(vec![
        busy.at_least(90.0),
        tasks,
        load.at_most(100.0),
        peak.at_most(1000.0),
        rejoined.at_most(30.0),
        Figure::new("the new coordinator's peak", new_peak, "MB").at_most(1000.0),
    ])
}

async fn ceiling(effort: Effort) -> Result<Vec<Figure>> {
    let loads = [(2000, 400), (2000, 200), (2000, 100), (10_000, 2000), (10_000, 1000)];
    let mut crowd = Crowd::start().await?;
    let mut figures = Vec::new();
    for &(workers, task_ms) in effort.pick(&loads[..], &[(10, 20)]) {
        crowd.grow_to(workers).await?;
        figures.extend(crowd.measure(task_ms, effort.pick((5000 / task_ms).max(4), 2)).await?);
    }
    Ok(figures)
}
