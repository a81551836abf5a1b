//! The armoury under the paper's load.

use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use ludoforge_host::bench::{BenchCluster, Effort, Figure};
use ludoforge_proto::Connection;
use ludoforge_proto::v1::weapons_client::WeaponsClient;
use ludoforge_proto::v1::{WeaponUse, WeaponsEvent, WeaponsJob, WeaponsPickUp, WeaponsReport};
use tokio::task::JoinSet;

const LIVE: &str = "kind = 'weapons'\nweapons.mode = 'live'";
const AT_ONCE: u64 = 32;
/// The totals of the paper's tables 1 to 3.
const PAPER: Load =
    Load { players: 1007, drops: 379_081, pickups: 132_722, shots: 23_657_178, kills: 1_467_438 };

#[derive(Clone, Copy)]
struct Load {
    players: u64,
    drops: u64,
    pickups: u64,
    shots: u64,
    kills: u64,
}

/// The `index`th of `parts` shares of `total`, which add up exactly.
fn share(total: u64, parts: u64, index: u64) -> u64 {
    total * (index + 1) / parts - total * index / parts
}

/// One player's whole stay. Each drop and pick-up is a call, and so is a report before each pick-up.
async fn visit(
    mut armoury: WeaponsClient<Connection>,
    job: String,
    number: u64,
    load: Load,
    pause: Duration,
) -> Result<Vec<f64>> {
    let [drops, pickups, shots, kills] = [load.drops, load.pickups, load.shots, load.kills]
        .map(|all| share(all, load.players, number));
    let mut events = (1..).map(|event| WeaponsEvent {
        job: job.clone(),
        player: format!("simulated-{number}"),
        event,
    });
    let mut next = || events.next().expect("the ids never end");
    let mut slots = armoury.join(next()).await?.into_inner().slots;
    let mut latencies = Vec::new();
    for pickup in 0..pickups {
        let mut weapon = 0;
        for _ in 0..share(drops, pickups, pickup) {
            if !pause.is_zero() {
                tokio::time::sleep(pause.mul_f64(rand::random_range(0.0..2.0))).await;
            }
            let began = Instant::now();
            weapon = armoury.ask_for_drop(next()).await?.into_inner().id;
            latencies.push(1000.0 * began.elapsed().as_secs_f64());
        }
        let slot = pickup as usize % slots.len();
        let [shots, kills] = [shots, kills].map(|all| share(all, pickups, pickup) as u32);
        let uses = vec![WeaponUse {
            weapon: slots[(slot + 1) % slots.len()].id,
            shots,
            kills,
            player_kills: 0,
        }];
        let WeaponsEvent { job, player, event } = next();
        armoury.report(WeaponsReport { job, player, event, uses }).await?;
        let WeaponsEvent { job, player, event } = next();
        slots = armoury
            .pick_up(WeaponsPickUp { job, player, event, weapon, slot: slot as u32 })
            .await?
            .into_inner()
            .slots;
    }
    armoury.leave(next()).await?;
    Ok(latencies)
}

/// Plays a load from one game server, 32 players at a time. Returns every drop's milliseconds.
async fn play(cluster: &BenchCluster, load: Load, pause: Duration) -> Result<Vec<f64>> {
    let (job, mut armoury) =
        (cluster.submit(LIVE).await?.id, WeaponsClient::new(cluster.client.connect().await?));
    let (mut playing, mut latencies) = (JoinSet::new(), Vec::new());
    for number in 0..load.players + AT_ONCE {
        if number >= AT_ONCE {
            latencies.extend(playing.join_next().await.context("nobody is playing")???);
        }
        if number < load.players {
            playing.spawn(visit(armoury.clone(), job.clone(), number, load, pause));
        }
    }
    let counted = armoury.get_statistics(WeaponsJob { job }).await?.into_inner();
    ensure!(
        [counted.drops, counted.pickups, counted.shots] == [load.drops, load.pickups, load.shots],
        "events were lost"
    );
    Ok(latencies)
}

pub(super) async fn replay(effort: Effort) -> Result<Vec<Figure>> {
    let cluster = BenchCluster::start(0).await?;
    let began = Instant::now();
    play(
        &cluster,
        effort.pick(PAPER, Load { players: AT_ONCE, drops: 300, pickups: 100, ..PAPER }),
        Duration::ZERO,
    )
    .await?;
    Ok(vec![
        Figure::new("the whole replay", began.elapsed().as_secs_f64(), "s").at_most(120.0),
        Figure::new("the coordinator's peak", cluster.coordinator.peak_megabytes()?, "MB")
            .at_most(500.0),
    ])
}

/// Each player earns four drops a second, which is hundreds of times the paper's pace.
pub(super) async fn latency(effort: Effort) -> Result<Vec<Figure>> {
    let cluster = BenchCluster::start(2).await?;
    // A program without the main job's kind is kept busy with this one.
    if cluster.submit("kind = 'arcade'\ngenerations = 1000000").await.is_err() {
        cluster.submit("kind = 'weapons'\ngenerations = 1000000").await?;
    }
    let drops = AT_ONCE * effort.pick(90, 3);
    let load =
        Load { players: AT_ONCE, drops, pickups: drops / 3, shots: 60 * drops, kills: 4 * drops };
    let mut latencies = play(&cluster, load, Duration::from_millis(250)).await?;
    latencies.sort_by(f64::total_cmp);
    let busy = cluster
        .list_workers()
        .await?
        .iter()
        .map(|worker| 100.0 * worker.utilisation)
        .fold(100.0, f64::min);
    Ok(vec![
        Figure::new("a drop, median", latencies[latencies.len() / 2], "ms"),
        Figure::new("a drop, 99th percentile", latencies[latencies.len() * 99 / 100], "ms")
            .at_most(10.0),
        Figure::new("the less busy worker", busy, "%"),
    ])
}
