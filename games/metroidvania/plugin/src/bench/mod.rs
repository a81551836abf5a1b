//! The experiments behind the metroidvania figures.

mod routes;

use anyhow::{Error, Result};
use ludoforge_kind::Seed;
use ludoforge_metroidvania::study::{self, LARGE_JOB, PAPER_JOB};
use serde_json::Value;

use ludoforge_host::bench::{BenchCluster, Benchmark, Effort, Figure, thread_cpu_time};
use ludoforge_host::runtime::block_on;

pub(crate) fn benchmarks() -> Vec<Benchmark> {
    vec![
        Benchmark::new(
            "metroidvania-speed",
            "the paper's 240,000 games, on two workers of one thread each",
            speed,
        ),
        Benchmark::new(
            "metroidvania-paper",
            "the paper's coevolution against as many random games, over ten seeds",
            against_random,
        ),
        Benchmark::new(
            "metroidvania-quality",
            "every game of examples/metroidvania.toml, over five seeds",
            routes::quality,
        ),
        Benchmark::new(
            "metroidvania-rivals",
            "that job's first run, against a lock-and-key script and with each part left out",
            routes::rivals,
        ),
        Benchmark::new(
            "metroidvania-estimate",
            "the estimate against the real physics, on random games",
            estimate,
        ),
        Benchmark::new(
            "metroidvania-growth",
            "one run of examples/metroidvania-large.toml at each size",
            growth,
        ),
    ]
}

/// The best game of a job.
fn winner(job: &str, seed: u32, effort: Effort, search: &str) -> Result<Value> {
    let (seed, search) = (format!("seed={seed}"), format!("metroidvania.search={search}"));
    let mut changes = vec![seed.as_str(), search.as_str()];
    changes.extend(effort.pick(vec![], vec!["runs=1", "generations=2"]));
    let folder = study::run(job, &changes).map_err(Error::msg)?;
    Ok(study::best(&folder).into_iter().next().unwrap_or_default())
}

fn speed(effort: Effort) -> Result<Vec<Figure>> {
    let job =
        PAPER_JOB.replace("generations = 400", effort.pick("generations = 400", "generations = 2"));
    let (_, seconds) = block_on(async { BenchCluster::start(2).await?.time(&job).await })?;
    Ok(vec![Figure::new("from submission to the proof", seconds, "s").at_most(60.0)])
}

fn against_random(effort: Effort) -> Result<Vec<Figure>> {
    let (mut figures, mut wins, mut sound) = (Vec::new(), 0_u32, 0_u32);
    for seed in 1..=effort.pick(10, 1) {
        let evolved = winner(PAPER_JOB, seed, effort, "paper")?;
        let drawn = winner(PAPER_JOB, seed, effort, "random")?;
        sound += u32::from(study::is_sound(&evolved));
        let [evolved, drawn] = [evolved, drawn].map(|best| best["fitness"].as_f64().unwrap_or(0.0));
        wins += u32::from(evolved > drawn);
        figures.push(Figure::new(format!("seed {seed}: coevolved"), evolved, "fitness"));
        figures.push(Figure::new(format!("seed {seed}: random"), drawn, "fitness"));
    }
    figures.push(Figure::new("coevolution wins", wins.into(), "seeds").at_least(9.0));
    figures.push(Figure::new(SOUND, sound.into(), "seeds"));
    Ok(figures)
}

const SOUND: &str = "proved, needs two power-ups, nowhere to get stuck";

fn estimate(effort: Effort) -> Result<Vec<Figure>> {
    let games = study::random_games(Seed(1)).take(effort.pick(100_000, 1000));
    let opinions: Vec<_> = games.map(|level| study::opinions(&level)).collect();
    let mut figures = Vec::new();
    for sample in [&opinions[..1000], &opinions] {
        let count = |opinion| sample.iter().filter(|&&it| it == opinion).count() as f64;
        let (right, wrong) =
            (count((true, Some(true))), count((true, Some(false))) + count((true, None)));
        let figure =
            |name, value, unit| Figure::new(format!("of {}: {name}", sample.len()), value, unit);
        figures.extend([
            figure("the estimate reaches the exit", right + wrong, "games"),
            figure("and the physics does not", wrong, "games"),
            figure("as a share of those", 100.0 * wrong / (right + wrong), "%").at_most(1.0),
            figure("only the physics does", count((false, Some(true))), "games"),
        ]);
    }
    Ok(figures)
}

fn growth(effort: Effort) -> Result<Vec<Figure>> {
    let mut figures = Vec::new();
    for (side, powerups) in [(3, 3), (6, 3), (3, 5), (6, 5)] {
        let changes = [
            format!("generations={}", effort.pick(60, 1)),
            format!("metroidvania.columns={side}"),
            format!("metroidvania.rows={side}"),
            format!("metroidvania.powerups={powerups}"),
        ];
        let began = thread_cpu_time();
        let folder =
            study::run(LARGE_JOB, &changes.each_ref().map(String::as_str)).map_err(Error::msg)?;
        let seconds = (thread_cpu_time() - began).as_secs_f64();
        let needed = study::best(&folder)[0]["required_powerups"].as_f64().unwrap_or(0.0);
        let name = |what| format!("{side}x{side} with {powerups}: {what}");
        figures.push(Figure::new(name("one run"), seconds, "CPU-seconds"));
        figures.push(Figure::new(name("its game needs"), needed, "power-ups"));
        if (side, powerups) == (6, 5) {
            let job = str::from_utf8(&folder.files[ludoforge_kind::engine::JOB_FILE])?;
            let peak = block_on(async {
                let cluster = BenchCluster::start(1).await?;
                cluster.time(job).await?;
                cluster.workers[0].peak_megabytes()
            })?;
            figures.push(Figure::new(name("a worker's peak memory"), peak, "MB").at_most(500.0));
        }
    }
    Ok(figures)
}
