//! How busy a `custom` map keeps many threads, when its evaluations vary widely in length.

use std::io;
use std::time::{Duration, Instant};

use anyhow::{Result, ensure};
use ludoforge_evolve::math::exp;
use ludoforge_evolve::random::{Seed, normal};
use ludoforge_host::bench::{BenchCluster, Benchmark, Effort, Figure, median};
use ludoforge_host::print;
use ludoforge_host::runtime::block_on;
use ludoforge_proto::v1::JobRequest;
use ludoforge_proto::v1::diagnostics_client::DiagnosticsClient;
use ludoforge_proto::v1::jobs_client::JobsClient;
use serde_json::Value;

use super::window::{MAP, score_on_the_map};

const THREADS_A_WORKER: u32 = 8;
/// A wide job runs for this many times its width.
const WIDTHS_A_JOB: u64 = 16;

pub(super) fn benchmark() -> Benchmark {
    Benchmark::new(
        "busy",
        "useful thread time on log-normal evaluations, at 32 and 512 threads",
        |effort| {
            block_on(async {
                Ok([by_default(effort).await?, as_advised(effort).await?]
                    .into_iter()
                    .flatten()
                    .collect())
            })
        },
    )
}

/// Sleeps for a log-normal time that the seed decides, and so is as slow on any thread.
pub(super) fn serve_unevenly() -> Result<()> {
    for line in io::stdin().lines() {
        let request: Value = serde_json::from_str(&line?)?;
        let median_ms = request["params"]["median_ms"].as_f64().unwrap_or(0.0);
        let seed = Seed(request["seed"].as_u64().unwrap_or(0));
        std::thread::sleep(Duration::from_secs_f64(
            median_ms / 1000.0 * exp(normal(&mut seed.rng())),
        ));

        let mut answer = score_on_the_map(&request["genome"]);
        answer["id"] = request["id"].clone();
        print::line(answer)?;
    }
    Ok(())
}

struct Trial {
    cluster: BenchCluster,
    threads: u32,
    median_ms: u32,
}

impl Trial {
    async fn start(threads: u32, median_ms: u32) -> Result<Self> {
        let mut cluster = BenchCluster::start(0).await?;
        let evaluator = print::command(["bench", "--serve-unevenly"].map(String::from));
        let flags =
            [format!("--threads={THREADS_A_WORKER}"), format!("--evaluator=mine={evaluator}")];
        for _ in 0..threads / THREADS_A_WORKER {
            cluster.add_process(&["worker", "--wait-for-access=60", &flags[0], &flags[1]])?;
        }
        cluster.await_workers((threads / THREADS_A_WORKER) as usize).await?;
        Ok(Self { cluster, threads, median_ms })
    }

    fn job(&self, settings: &str) -> String {
        format!("{settings}\n{MAP}\nparams.median_ms = {}", self.median_ms)
    }

    /// The sleep that its evaluations should add up to, as a percentage of the threads' time from
    /// submitting the job to hearing of its end.
    async fn useful(&self, settings: &str) -> Result<f64> {
        let (job, seconds) = self.cluster.time(&self.job(settings)).await?;
        ensure!(job.failures == 0, "some evaluations failed: {}", job.last_failure);
        let mean_seconds = exp(0.5) * f64::from(self.median_ms) / 1000.0;
        Ok(100.0 * job.evaluations as f64 * mean_seconds / (seconds * f64::from(self.threads)))
    }

    /// The width that `ludoforge jobs` names after the job has run for a while with no setting.
    async fn advised_width(&self, wait: Duration) -> Result<u64> {
        let id = self.cluster.submit(&self.job("generations = 1000000")).await?.id;
        let request = JobRequest { id };
        let connection = self.cluster.client.connect().await?;
        let mut jobs = JobsClient::new(connection.clone());

        let began = Instant::now();
        let mut setting = String::new();
        while began.elapsed() < wait {
            tokio::time::sleep(wait / 20).await;
            let job = jobs.get(request.clone()).await?.into_inner();
            setting = if job.advised_setting.is_empty() { setting } else { job.advised_setting };
        }
        if setting.is_empty() {
            let timeline = DiagnosticsClient::new(connection).get_timeline(request.clone()).await?;
            setting = timeline.into_inner().advised_setting;
        }
        jobs.cancel(request).await?;
        Ok(setting.strip_prefix("width=").map_or(Ok(1), str::parse)?)
    }
}

async fn by_default(effort: Effort) -> Result<Vec<Figure>> {
    let trial = Trial::start(effort.pick(32, 8), effort.pick(25, 1)).await?;
    let short = effort.pick("", "generations = 3");
    let mut shares = Vec::new();
    for seed in effort.pick(101..=105, 1..=1) {
        shares.push(trial.useful(&format!("seed = {seed}\n{short}")).await?);
    }
    let narrow = trial.useful(&format!("width = 1\ngenerations = {}", effort.pick(40, 2))).await?;

    let name = |what| format!("{} threads, {what}", trial.threads);
    let least = shares.iter().copied().fold(f64::MAX, f64::min);
    Ok(vec![
        Figure::new(name("width = 1: useful"), narrow, "%"),
        Figure::new(name("no setting: useful, median of the seeds"), median(shares), "%")
            .at_least(75.0),
        Figure::new(name("no setting: useful, least"), least, "%"),
    ])
}

async fn as_advised(effort: Effort) -> Result<Vec<Figure>> {
    // With shorter sleeps, two cores would be too few for the 512 evaluators themselves.
    let trial = Trial::start(effort.pick(512, 8), effort.pick(120, 1)).await?;
    let width = trial.advised_width(Duration::from_millis(effort.pick(30_000, 400))).await?;
    let evaluations = effort.pick(WIDTHS_A_JOB * width, 100);
    let settings =
        format!("width = {width}\ngenerations = 1000000\nstop.evaluations = {evaluations}");

    let name = |what| format!("{} threads, {what}", trial.threads);
    Ok(vec![
        Figure::new(name("the advised width"), width as f64, "tasks"),
        Figure::new(name("as advised: useful"), trial.useful(&settings).await?, "%").at_least(90.0),
    ])
}
