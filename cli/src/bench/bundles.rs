//! What it takes to get a job's code to many workers.

use std::env::current_exe;
use std::time::{Duration, Instant};
use std::{fs, io};

use anyhow::{Result, ensure};
use ludoforge_host::bench::{BenchCluster, Benchmark, Effort, Figure};
use ludoforge_host::print;
use ludoforge_host::runtime::block_on;
use ludoforge_platform::shell::quote;
use ludoforge_proto::v1::jobs_client::JobsClient;
use ludoforge_proto::v1::{JobRequest, JobState, SubmitRequest, Worker};
use rand::Rng;
use serde_json::{Value, json};

use crate::bundle::Bundle;

const JOB: &str = "kind = 'custom'\npopulation = 200\ngenerations = 1000000";
/// Slow enough that no few workers can do all the work.
const TASK_TIME: Duration = Duration::from_millis(200);
const DEADLINE: Duration = Duration::from_secs(600);

pub(crate) fn benchmark() -> Benchmark {
    Benchmark::new("bundles", "a 100 MB bundle on its way to 20 workers, for two jobs", |effort| {
        block_on(measure(effort))
    })
}

/// What one job cost, until every worker had scored a task of it.
struct Spread {
    uploads: u32,
    bytes_of_each: Vec<u64>,
    seconds: f64,
}

async fn measure(effort: Effort) -> Result<Vec<Figure>> {
    let workers = effort.pick(20, 2);
    let mut assets = vec![0; effort.pick(100_000_000, 1_000_000)];
    rand::rng().fill_bytes(&mut assets);
    let game = tempfile::tempdir()?;
    fs::write(game.path().join("assets"), &assets)?;

    let mut cluster = BenchCluster::start(0).await?;
    for number in 0..workers {
        let cache = cluster.data().join(format!("cache-{number}"));
        cluster
            .add_worker(&["--accept-bundles", &format!("--bundle-cache={}", cache.display())])?;
    }
    cluster.await_workers(workers).await?;

    let mut figures = Vec::new();
    for (job, copies) in [("first job", 1.0), ("second job", 0.0)] {
        let spread = spread(&cluster, game.path()).await?;
        // The list of files adds a few bytes.
        let in_copies = |bytes: &u64| (100.0 * *bytes as f64 / assets.len() as f64).round() / 100.0;
        let least = spread.bytes_of_each.iter().min().map_or(0.0, in_copies);
        let most = spread.bytes_of_each.iter().max().map_or(0.0, in_copies);

        let figure = |name, value, unit| Figure::new(format!("{job}: {name}"), value, unit);
        figures.extend([
            figure("sent to the coordinator", spread.uploads.into(), "copies").at_most(copies),
            figure("the least sent to a worker", least, "copies"),
            figure("the most sent to a worker", most, "copies").at_most(copies),
            figure("until every worker has scored", spread.seconds, "s"),
        ]);
    }
    Ok(figures)
}

async fn spread(cluster: &BenchCluster, game: &std::path::Path) -> Result<Spread> {
    let before = cluster.list_workers().await?;
    let began = Instant::now();
    let request = SubmitRequest { job: JOB.to_owned(), ..SubmitRequest::default() };
    let command = format!("{} bench --serve-slowly", quote(&current_exe()?.to_string_lossy()));
    let submitted = Bundle::pack(game, &command, &[])?.submit(&cluster.client, request).await?;

    let mut jobs = JobsClient::new(cluster.client.connect().await?);
    let request = JobRequest { id: submitted.job.id };
    let has_scored = |(then, now): (&Worker, &Worker)| now.evaluations > then.evaluations;
    while !before.iter().zip(&cluster.list_workers().await?).all(has_scored) {
        let job = jobs.get(request.clone()).await?.into_inner();
        ensure!(job.state() == JobState::Running, "the job failed: {}", job.note);
        ensure!(began.elapsed() < DEADLINE, "the job did not reach every worker");
        tokio::time::sleep(Duration::from_millis(50)).await;
    }
    let seconds = began.elapsed().as_secs_f64();

    // Its last answers must not be taken for the next job's.
    jobs.cancel(request).await?;
    let mut after = cluster.list_workers().await?;
    while after.iter().any(|worker| worker.batches > 0) {
        tokio::time::sleep(Duration::from_millis(50)).await;
        after = cluster.list_workers().await?;
    }

    ensure!(after.len() == before.len(), "a worker was lost");
    let sent = before.iter().zip(&after).map(|(then, now)| now.bundle_bytes - then.bundle_bytes);
    Ok(Spread { uploads: submitted.uploads, bytes_of_each: sent.collect(), seconds })
}

/// Is the bundle's evaluator.
pub(super) fn serve_slowly() -> Result<()> {
    for line in io::stdin().lines() {
        let request: Value = serde_json::from_str(&line?)?;
        std::thread::sleep(TASK_TIME);
        print::line(json!({"id": request["id"], "fitness": 0}))?;
    }
    Ok(())
}
