//! The speed and the search quality of CPPNs, NEAT and ships.

mod fleet;
mod jobs;
mod taste;

use std::hint::black_box;
use std::time::{Duration, Instant};

use anyhow::{Error, Result};
use ludoforge_evolve::cppn::{Program, benchmark_genome};
use ludoforge_evolve::neat::xor;
use ludoforge_evolve::simd::Simd;
use ludoforge_host::bench::{
    BenchCluster, Benchmark, Effort, Figure, mean, share_of_bare_loop, thread_cpu_time,
};
use ludoforge_host::runtime::block_on;
use ludoforge_kind::Seed;
use ludoforge_kind::engine::{Folder, run_bare};
use ludoforge_proto::v1::ships_client::ShipsClient;
use ludoforge_proto::v1::{ShipsChoice, ShipsPlayer};
use serde_json::Value;

use self::jobs::{BEST_JOB, ONLINE_JOB, PAPER_JOB, adjusted, best_of, unseen_seeds, with_range};

/// The paper's table 1, less what its rounding to two places allows.
const ALONE: [(&str, f64); 5] = [
    ("symmetry", 0.995),
    ("bottom_weight", 0.995),
    ("middle_weight", 0.995),
    ("direction", 0.995),
    ("containment", 0.96),
];

pub(crate) fn benchmarks() -> Vec<Benchmark> {
    vec![
        Benchmark::new(
            "cppn",
            "activations of a network with 4 inputs, 12 hidden nodes, 5 outputs and 50 links",
            activations,
        ),
        Benchmark::new("xor", "NEAT on XOR, with sigmoids and a population of 150", xor),
        Benchmark::new(
            "ships",
            "examples/ships.toml on two workers, and its throughput against a bare loop",
            best_job,
        ),
        Benchmark::new("ships-seeds", "the two weighted examples on five other seeds", over_seeds),
        Benchmark::new(
            "ships-fleet",
            "examples/ships-fleet.toml against other ways to get 24 unlike hulls",
            fleet::against_rivals,
        ),
        Benchmark::new("ships-paper", "the paper's tables 1 and 2", paper_tables),
        Benchmark::new(
            "ships-taste",
            "what each rule learns of a simulated player from 10 choices",
            taste::of_plain_hulls,
        ),
        Benchmark::new(
            "ships-taste-armed",
            "the same, with the hulls of examples/ships-online.toml",
            taste::of_the_example,
        ),
        Benchmark::new(
            "ships-online",
            "the time from a choice to the next round, through gRPC and the disk",
            |effort| block_on(online_rounds(effort)),
        ),
    ]
}

fn activations(effort: Effort) -> Result<Vec<Figure>> {
    let mut program = Program::new(&benchmark_genome());
    let mut figures = Vec::new();
    for simd in Simd::available() {
        for points in [64, 1024] {
            let inputs: Vec<f32> =
                (0..4 * points).map(|at| (at % 201) as f32 / 100.0 - 1.0).collect();
            let mut outputs = vec![0.0; 5 * points];
            let (began, mut done) = (thread_cpu_time(), 0);
            while thread_cpu_time() - began < Duration::from_millis(effort.pick(500, 5)) {
                for _ in 0..16_384 / points {
                    program.activate_on(simd, black_box(&inputs), black_box(&mut outputs));
                    done += points;
                }
            }
            let millions = done as f64 / 1e6 / (thread_cpu_time() - began).as_secs_f64();
            let name = format!("{}, {points} points at once", simd.name());
            figures.push(Figure::new(name, millions, "million a second"));
        }
    }
    Ok(figures)
}

fn xor(effort: Effort) -> Result<Vec<Figure>> {
    let runs = effort.pick(100, 3);
    let solutions: Vec<_> = (0..runs).filter_map(|seed| xor::solve(Seed(seed))).collect();
    let evaluations = mean(solutions.iter().map(|solution| solution.evaluations as f64));
    let hidden = mean(solutions.iter().map(|solution| solution.genome.hidden_count() as f64));
    Ok(vec![
        Figure::new("solved", solutions.len() as f64, "runs").at_least(runs as f64),
        Figure::new("mean cost", evaluations, "evaluations").at_most(4755.0),
        Figure::new("mean size", hidden, "hidden nodes"),
    ])
}

/// The mean over `best` of the number at a JSON pointer.
fn mean_of_best(folder: &Folder, pointer: &str) -> Result<f64> {
    let best = best_of(folder)?;
    Ok(mean(best.iter().map(|entry| entry.pointer(pointer).and_then(Value::as_f64).unwrap_or(0.0))))
}

/// The mean F, then the mean of each property.
fn table_row(folder: &Folder, target: f64) -> Result<Vec<Figure>> {
    let mut figures =
        vec![Figure::new("mean F", mean_of_best(folder, "/fitness")?, "").at_least(target)];
    for (name, _) in ALONE {
        figures.push(Figure::new(name, mean_of_best(folder, &format!("/scores/{name}"))?, ""));
    }
    Ok(figures)
}

fn best_job(effort: Effort) -> Result<Vec<Figure>> {
    let job = adjusted(BEST_JOB, &[], effort)?;
    let (folder, seconds) = block_on(async {
        let cluster = BenchCluster::start(2).await?;
        let (job, seconds) = cluster.time(job.resolved()).await?;
        Ok((cluster.client.export(&job.id).await?, seconds))
    })?;
    let mut figures = table_row(&folder, 0.95)?;
    figures.push(Figure::new("the whole job", seconds, "s").at_most(60.0));
    let share = share_of_bare_loop(&job, effort.pick(5, 1))?;
    figures.push(Figure::new("throughput against a bare loop", share, "%").at_least(90.0));
    Ok(figures)
}

fn paper_tables(effort: Effort) -> Result<Vec<Figure>> {
    let run =
        |changes: &[&str]| run_bare(&adjusted(PAPER_JOB, changes, effort)?).map_err(Error::msg);
    let mut figures = table_row(&run(&[])?, 0.73)?;
    for (name, target) in ALONE {
        let folder = run(&["runs=5", &format!("ships.weights={{{name}=1}}")])?;
        let score = mean_of_best(&folder, "/fitness")?;
        figures.push(Figure::new(format!("{name} alone"), score, "").at_least(target));
    }
    Ok(figures)
}

fn over_seeds(effort: Effort) -> Result<Vec<Figure>> {
    let mut figures = Vec::new();
    for (name, job) in [("ships.toml", BEST_JOB), ("ships-paper.toml", PAPER_JOB)] {
        let mut means = Vec::new();
        let mut runs = Vec::new();
        for seed in unseen_seeds(effort) {
            let folder = run_bare(&adjusted(job, &[&seed], effort)?).map_err(Error::msg)?;
            means.push(mean_of_best(&folder, "/fitness")?);
            runs.extend(best_of(&folder)?.iter().filter_map(|entry| entry["fitness"].as_f64()));
        }
        figures.extend(with_range(&format!("{name}: a job's mean F"), &means, ""));
        figures.push(Figure::new(
            format!("{name}: the worst run"),
            runs.into_iter().fold(1.0, f64::min),
            "",
        ));
    }
    Ok(figures)
}

async fn online_rounds(effort: Effort) -> Result<Vec<Figure>> {
    let cluster = BenchCluster::start(1).await?;
    let (job, player) = (cluster.submit(ONLINE_JOB).await?.id, "simulated".to_owned());
    let mut client = ShipsClient::new(cluster.client.connect().await?);
    let milliseconds = |since: Instant| 1000.0 * since.elapsed().as_secs_f64();
    let began = Instant::now();
    let first = client.show(ShipsPlayer { job: job.clone(), player: player.clone() }).await?;
    let (opening, mut round, mut times) = (milliseconds(began), first.into_inner(), Vec::new());
    for _ in 0..effort.pick(200, 2) {
        let hull = 1 + round.number % round.hulls.len() as u32;
        let choice =
            ShipsChoice { job: job.clone(), player: player.clone(), round: round.number, hull };
        let began = Instant::now();
        round = client.choose(choice).await?.into_inner();
        times.push(milliseconds(began));
    }
    times.sort_by(f64::total_cmp);
    Ok(vec![
        Figure::new("the opening, made once a job", opening, "ms"),
        Figure::new("the median round", times[times.len() / 2], "ms").at_most(100.0),
        Figure::new("the slowest round", times[times.len() - 1], "ms").at_most(100.0),
    ])
}
