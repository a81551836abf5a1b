//! Whole `custom` jobs, with an outside evaluator that scores many genomes in one call.

use std::io::{self, BufRead, Read, Write};
use std::process::Command;

use anyhow::{Context, Result, ensure};
use ludoforge_host::bench::{BenchCluster, Benchmark, Effort, Figure};
use ludoforge_host::print;
use ludoforge_host::runtime::block_on;
use ludoforge_platform::shell::quote;
use serde::Deserialize;
use serde_json::json;

const GENES: usize = 100;
const POPULATION: u32 = 2000;
const MAP: &str =
    "descriptors = [{ name = 'x', bounds = [-1, 1] }, { name = 'y', bounds = [-1, 1] }]";
/// Fails unless this Python has NumPy, and a release of our package that takes batches.
const CHECK_PYTHON: &str = "import ludoforge, numpy; ludoforge.evaluator(batch=True)";
const PYTHON: &str = if cfg!(windows) { "python" } else { "python3" };

pub(crate) fn benchmark() -> Benchmark {
    let about = "`custom` jobs of 100 genes, through an evaluator that takes them in batches";
    Benchmark::new("batch-evaluator", about, |effort| block_on(measure(effort)))
}

async fn measure(effort: Effort) -> Result<Vec<Figure>> {
    let mut cluster = BenchCluster::start(0).await?;
    let program = std::env::current_exe()?.display().to_string();
    let mut evaluators = vec![("Rust", format!("{} bench --serve-sphere", quote(&program)))];

    let checked = Command::new(PYTHON).args(["-c", CHECK_PYTHON]).output();
    if checked.is_ok_and(|checked| checked.status.success()) {
        let script = cluster.data().join("sphere.py").display().to_string();
        std::fs::write(&script, include_str!("sphere.py"))?;
        evaluators.push(("NumPy", format!("{PYTHON} {}", quote(&script))));
    } else {
        print::note(format!(
            "NumPy's figures are left out: `{PYTHON}` lacks this release's package."
        ));
    }

    let flags: Vec<_> =
        evaluators.iter().map(|(name, to)| format!("--evaluator={name}={to}")).collect();
    for _ in 0..2 {
        cluster.add_worker(&Vec::from_iter(flags.iter().map(String::as_str)))?;
    }
    cluster.await_workers(2).await?;

    let mut figures = Vec::new();
    for (evaluator, _) in &evaluators {
        for (search, settings) in [("a map", MAP), ("one objective", "")] {
            // Two runs, so that one breeds while the other is scored.
            let (population, generations) = effort.pick((POPULATION, 500), (50, 2));
            let job = format!(
                "kind = 'custom'\nruns = 2\npopulation = {population}\ngenerations = {generations}\n\
                 [custom]\nevaluator = '{evaluator}'\nlength = {GENES}\n{settings}"
            );
            let (job, seconds) = cluster.time(&job).await?;
            ensure!(job.failures == 0, "some evaluations failed: {}", job.last_failure);

            let name = format!("evaluations in {evaluator}, for {search}");
            let rate = job.evaluations as f64 / seconds;
            figures.push(Figure::new(name, rate, "a second").at_least(200_000.0));
        }
    }
    Ok(figures)
}

/// A request for one genome, or the first line of a call for many.
#[derive(Deserialize)]
struct Request {
    id: u64,
    genome: Option<Vec<f64>>,
    #[serde(default)]
    count: usize,
    #[serde(default)]
    requests: Vec<Inner>,
}

#[derive(Deserialize)]
struct Inner {
    genome: Vec<f64>,
}

/// Is the same evaluator as `sphere.py`, with next to no cost of its own.
pub(super) fn serve_sphere() -> Result<()> {
    let fitness = |genome: &[f64]| -genome.iter().map(|gene| gene * gene).sum::<f64>();
    let mut input = io::stdin().lock();
    let mut line = String::new();

    while input.read_line(&mut line)? > 0 {
        let request: Request = serde_json::from_str(&std::mem::take(&mut line))?;
        let answer = if let Some(genome) = &request.genome {
            let descriptors = genome.get(..2).context("a genome is too short")?;
            json!({"id": request.id, "fitness": fitness(genome), "descriptors": descriptors, "batch_format": 1})
        } else {
            let mut genes: Vec<f64> =
                request.requests.into_iter().flat_map(|it| it.genome).collect();
            if genes.is_empty() {
                let mut bytes = vec![0; request.count * GENES * size_of::<f64>()];
                input.read_exact(&mut bytes)?;
                genes.extend(bytes.as_chunks().0.iter().map(|&gene| f64::from_le_bytes(gene)));
            }

            let fitnesses: Vec<_> = genes.chunks_exact(GENES).map(fitness).collect();
            let descriptors: Vec<_> =
                genes.chunks_exact(GENES).map(|genome| &genome[..2]).collect();
            json!({"id": request.id, "answers": {"fitness": fitnesses, "descriptors": descriptors}})
        };
        io::stdout().write_all(format!("{answer}\n").as_bytes())?;
    }
    Ok(())
}
