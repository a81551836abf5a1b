//! The speed of a content search, what simulated players get out of it, and a crowd of callers.

mod rivals;

use std::time::Instant;

use anyhow::{Context, Error, Result, ensure};
use ludoforge_dungeons::{Dungeons, Player, SHAPES};
use ludoforge_kind::Seed;
use ludoforge_kind::engine::{kind_of, run_bare};
use ludoforge_proto::Connection;
use ludoforge_proto::v1::dungeons_client::DungeonsClient;
use ludoforge_proto::v1::{DungeonsChoice, DungeonsRandom, DungeonsRating};
use serde_json::Value;
use tokio::task::JoinSet;

use ludoforge_host::bench::{BenchCluster, Benchmark, Effort, Figure, plan, thread_cpu_time};
use ludoforge_host::runtime::block_on;

pub(crate) fn benchmarks() -> Vec<Benchmark> {
    vec![
        Benchmark::new(
            "dungeons-round",
            "a content search of 10,000 evaluations, on one core",
            round,
        ),
        Benchmark::new(
            "dungeons-rivals",
            "personalised maps against random, repeated and remixed ones, for simulated players who play",
            |effort| rivals::against_rivals(effort, ""),
        ),
        Benchmark::new(
            "dungeons-tireless",
            "the same, for simulated players who never tire of a map",
            |effort| rivals::against_rivals(effort, "dungeons.simulation.boredom = 0"),
        ),
        Benchmark::new(
            "dungeons-methods",
            "each model with each search, for simulated players who play",
            rivals::methods,
        ),
        Benchmark::new(
            "dungeons-quality",
            "personalised maps against random ones, for 200 simulated players who only read the plan",
            quality,
        ),
        Benchmark::new(
            "dungeons-novelty",
            "consecutive maps with novelty and without, for 40 simulated players",
            novelty,
        ),
        Benchmark::new(
            "dungeons-crowd",
            "100 players who ask at once, beside the main job",
            |effort| block_on(crowd(effort)),
        ),
    ]
}

/// Every search takes its 10,000 evaluations.
const FULL_ROUNDS: &str = "kind = 'dungeons'\ndungeons.search.stop_when_certain = false\n";

/// One player's rounds in a row, so that the networks have as long to grow as they do in use.
fn round(effort: Effort) -> Result<Vec<Figure>> {
    let mut figures = Vec::new();
    for (name, setting) in [
        ("Gaussian process", ""),
        ("with novelty", "dungeons.search.novelty = true"),
        ("naive Bayes", "dungeons.model.classifier = 'bayes'"),
        ("random forest", "dungeons.model.classifier = 'forest'"),
        (
            "pacing, direct",
            "dungeons.model.classifier = 'pacing'\ndungeons.search.encoding = 'direct'",
        ),
    ] {
        let plan = plan(ludoforge_dungeons::add_to, &format!("{FULL_ROUNDS}{setting}"), &[])?;
        let rules: &Dungeons = kind_of(&*plan).context("the plan is of another kind")?;
        let (mut player, mut times) = (Player::new(Seed(1), name), Vec::new());
        player.receive(player.random_map(rules));
        for number in 1..=effort.pick(40, 1) {
            player.rate(rules, number, 1 + number * 5 % 6)?;
            let began = thread_cpu_time();
            let order = player.order(rules, 1 + number % SHAPES)?;
            player.receive(order.fill(rules, &mut player.next_seed().rng()));
            times.push(1000.0 * (thread_cpu_time() - began).as_secs_f64());
            ensure!(player.map(number + 1)?.evaluations == 10_000, "a round was cut short");
        }
        times.sort_by(f64::total_cmp);
        figures.extend([
            Figure::new(format!("{name}, median"), times[times.len() / 2], "ms").at_most(60.0),
            Figure::new(format!("{name}, slowest"), times[times.len() - 1], "ms"),
        ]);
    }
    Ok(figures)
}

/// Runs simulated players, and reads figures from the tenth map on out of their `analysis.json`.
fn study(effort: Effort, players: u32, setting: &str) -> Result<impl Fn(&str) -> Result<f64>> {
    let quick = "population = 4\ngenerations = 14\ndungeons.search.evaluations = 100".to_owned();
    let size =
        effort.pick(format!("population = {players}\ndungeons.search.evaluations = 1000"), quick);
    let folder = run_bare(&plan(
        ludoforge_dungeons::add_to,
        &format!("kind = 'dungeons'\n{size}\n{setting}"),
        &[],
    )?);
    let analysis: Value =
        serde_json::from_slice(&folder.map_err(Error::msg)?.files["best/analysis.json"])?;
    Ok(move |path: &str| {
        let figure = analysis["from_tenth_map"].pointer(path).and_then(Value::as_f64);
        figure.with_context(|| format!("the analysis has no {path}"))
    })
}

const WINS: &str = "/mann_whitney/effect_size";

fn quality(effort: Effort) -> Result<Vec<Figure>> {
    let figure = study(effort, 200, "")?;
    Ok(vec![
        Figure::new("a personalised map beats a random one", figure(WINS)?, "").at_least(0.75),
        Figure::new("accuracy on random maps", figure("/random/accuracy")?, "").at_least(0.65),
        Figure::new("the same, by each player's usual verdict", figure("/habit_accuracy")?, ""),
    ])
}

fn novelty(effort: Effort) -> Result<Vec<Figure>> {
    let (off, on) = (study(effort, 40, "")?, study(effort, 40, "dungeons.search.novelty = true")?);
    Ok(vec![
        Figure::new("change between maps, without", off("/change")?, ""),
        Figure::new("change between maps, with", on("/change")?, "").at_least(off("/change")?),
        Figure::new("beats a random map, without", off(WINS)?, ""),
        Figure::new("beats a random map, with", on(WINS)?, "").at_least(0.5),
    ])
}

async fn crowd(effort: Effort) -> Result<Vec<Figure>> {
    let cluster = BenchCluster::start(2).await?;
    // A program without the main job's kind is kept busy with this one.
    if cluster.submit("kind = 'arcade'\ngenerations = 1000000").await.is_err() {
        cluster.submit("kind = 'dungeons'\ngenerations = 1000").await?;
    }
    let job = cluster.submit(&format!("{FULL_ROUNDS}dungeons.mode = 'live'")).await?.id;
    let mut choices = Vec::new();
    for number in 0..effort.pick(100, 4) {
        let mut client = DungeonsClient::new(cluster.client.connect().await?);
        let (job, player) = (job.clone(), format!("simulated-{number}"));
        client
            .randomise(DungeonsRandom { job: job.clone(), player: player.clone(), offer: 1 })
            .await?;
        let rating = 1 + number % 6;
        client
            .rate(DungeonsRating { job: job.clone(), player: player.clone(), map: 1, rating })
            .await?;
        choices
            .push((client, DungeonsChoice { job, player, offer: 2, shape: 1 + number % SHAPES }));
    }
    let (asked, began) = (choices.len(), Instant::now());
    let ask = |(mut client, choice): (DungeonsClient<Connection>, DungeonsChoice)| async move {
        client.choose(choice).await.ok().map(|_| began.elapsed().as_secs_f64())
    };
    let answers = choices.into_iter().map(ask).collect::<JoinSet<_>>().join_all().await;
    let waits: Vec<f64> = answers.into_iter().flatten().collect();
    Ok(vec![
        Figure::new("players served", waits.len() as f64, "").at_least(asked as f64),
        Figure::new("the longest wait", waits.into_iter().fold(0.0, f64::max), "s"),
    ])
}
