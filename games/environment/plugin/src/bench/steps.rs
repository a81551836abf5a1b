//! What all that is around a game costs: the controller, the learner and the cluster.

use anyhow::{Context, Result};
use ludoforge_host::bench::{BenchCluster, Benchmark, Effort, Figure, median};
use ludoforge_host::runtime::block_on;

pub(super) fn benchmark() -> Benchmark {
    let about = "learning a linear controller for a game in Rust, with the cluster's time counted";
    Benchmark::new("environment-steps", about, |effort| block_on(measure(effort)))
}

async fn measure(effort: Effort) -> Result<Vec<Figure>> {
    let cluster = BenchCluster::start(2).await?;
    let cpu_seconds = || -> Result<f64> {
        cluster.workers.iter().chain([&cluster.coordinator]).map(|it| it.cpu_seconds()).sum()
    };

    let mut figures = Vec::new();
    for (game, what) in [("drift", "a trivial step"), ("lander", "the lander")] {
        let mut rates = Vec::new();
        for seed in 1..=effort.pick(5, 1) {
            let job = format!(
                "kind = 'environment'\nseed = {seed}\nstop.seconds = {}\n\
                 [environment]\nevaluator = 'rust:{game}'\ncontroller = 'linear'",
                effort.pick(5.0, 0.3)
            );
            let before = cpu_seconds()?;
            let (job, _) = cluster.time(&job).await?;
            let seconds = (cpu_seconds()? - before).max(0.01);
            rates.push(steps_of(&cluster, &job.id).await? / seconds / 1e6);
        }
        let figure =
            Figure::new(format!("steps, with {what}"), median(rates), "million a CPU-second");
        figures.push(if game == "drift" { figure.at_least(20.0) } else { figure });
    }
    Ok(figures)
}

/// The steps of a job's search, which its history ends with.
async fn steps_of(cluster: &BenchCluster, job: &str) -> Result<f64> {
    let folder = cluster.client.export(job).await?;
    let history = String::from_utf8_lossy(&folder.files["history.csv"]);
    let steps = history.trim_end().rsplit(',').next().and_then(|last| last.parse().ok());
    steps.context("the job's history has no steps")
}
