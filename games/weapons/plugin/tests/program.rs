//! The armoury through gRPC and the command line, and a simulated session.

mod fuzz;
#[path = "../../../../cli/tests/harness/mod.rs"]
mod harness;
mod safety;

use std::sync::atomic::{AtomicU64, Ordering};

use ludoforge_proto::Access;
use ludoforge_proto::v1::weapons_client::WeaponsClient;
use ludoforge_proto::v1::{WeaponUse, WeaponsEvent, WeaponsPickUp, WeaponsReport};
use serde_json::Value;
use tonic::{Code, Status};

use crate::harness::{Cluster, Output, block_on, calm_results, eventually};

const LIVE: &str = "kind = 'weapons'\nweapons.mode = 'live'\n";

fn as_player(cluster: &Cluster, id: &str, line: &str) -> Output {
    cluster.sandbox.run(&format!("weapons {line} {id} --access data/access/player.toml"))
}

#[test]
fn a_game_server_can_do_everything_from_the_command_line() {
    let mut cluster = Cluster::start();
    let id =
        cluster.submit(&format!("{LIVE}weapons.odds = {{ roulette = 1, pool = 0, random = 0 }}"));
    let name = "--player \"<b>O'Neil</b>\"";
    let play =
        |cluster: &Cluster, line: &str| as_player(cluster, &id, &format!("{line} --json")).json();
    assert_eq!(play(&cluster, &format!("join {name}"))["slots"][2]["source"], "starter");
    let first = play(&cluster, &format!("drop {name}"))["id"].clone();
    play(&cluster, &format!("pick-up {name} --weapon {first} --slot 1"));
    play(
        &cluster,
        &format!("report {name} --weapon {first} --shots 900 --kills 7 --player-kills 1"),
    );
    let child = play(&cluster, &format!("drop {name}"))["id"].clone();
    play(&cluster, &format!("discard {name} --slot 1"));
    play(&cluster, &format!("leave {name}"));

    cluster.restart("");
    assert_eq!(play(&cluster, &format!("player {name}"))["present"], false);
    let lineage = play(&cluster, &format!("lineage --weapon {child}"));
    assert_eq!(
        [&lineage[0]["id"], &lineage[1]["id"], &lineage[1]["shots"]],
        [&child, &first, &900.into()]
    );
    let stats = play(&cluster, "stats");
    let counts = [
        "drops",
        "pickups",
        "shots",
        "evolved_kills",
        "archived",
        "player_killers",
        "starters_held",
    ];
    assert_eq!(counts.map(|name| stats[name].as_u64().unwrap()), [2, 1, 900, 8, 1, 1, 3]);
    play(&cluster, &format!("show --weapon {child} --out child.json"));
    assert_eq!(cluster.sandbox.run("weapons fire child.json --set frames=5 --out a.svg --json").json()["frames"].as_array().unwrap().len(), 5);

    assert_eq!(cluster.client(&format!("weapons archive {id} --json")).json()[0]["id"], first);
    as_player(&cluster, &id, &format!("promote --weapon {first}")).fails(1, &["operator.toml"]);
    cluster
        .client(&format!("weapons promote {id} --weapon {child}"))
        .fails(2, &["neither archive"]);
    cluster.client(&format!("weapons promote {id} --weapon {first}")).ok();
    cluster.client(&format!("export {id} --out out")).ok();
    assert_eq!(cluster.sandbox.read_json("out/results.json")["best"][0]["id"], first);
}

#[test]
fn each_mistake_gets_its_own_status() {
    let cluster = Cluster::start();
    let job = cluster.submit(&format!("{LIVE}weapons.drop_seconds = 5"));
    block_on(async {
        let mut armoury = WeaponsClient::new(cluster.access("player").connect().await.unwrap());
        let event =
            |player: &str, event| WeaponsEvent { job: job.clone(), player: player.into(), event };
        let pick = |event, weapon, slot| WeaponsPickUp {
            job: job.clone(),
            player: "p1".into(),
            event,
            weapon,
            slot,
        };
        let report = |weapon, shots| WeaponsReport {
            job: job.clone(),
            player: "p1".into(),
            event: 9,
            uses: vec![WeaponUse { weapon, shots, ..WeaponUse::default() }],
        };
        armoury.join(event("p1", 1)).await.unwrap();
        let left = armoury.ask_for_drop(event("p1", 2)).await.unwrap().into_inner().id;
        let taken = armoury.ask_for_drop(event("p1", 3)).await.unwrap().into_inner().id;
        armoury.pick_up(pick(4, taken, 0)).await.unwrap();
        tokio::time::sleep(std::time::Duration::from_secs(5)).await;
        for (refusal, code) in [
            (armoury.leave(event("nobody", 9)).await, Code::NotFound),
            (armoury.join(event("a\nb", 9)).await, Code::InvalidArgument),
            (armoury.leave(event("p1", 4)).await, Code::AlreadyExists),
            (armoury.pick_up(pick(9, left, 3)).await, Code::OutOfRange),
            (armoury.pick_up(pick(9, taken, 1)).await, Code::AlreadyExists),
            (armoury.pick_up(pick(9, left, 1)).await, Code::FailedPrecondition),
            (armoury.pick_up(pick(9, 777, 1)).await, Code::NotFound),
            (armoury.report(report(left, 1)).await, Code::FailedPrecondition),
            (armoury.report(report(taken, u32::MAX)).await, Code::InvalidArgument),
        ] {
            assert_eq!(refusal.as_ref().map_err(Status::code).err(), Some(code), "{refusal:?}");
        }
    });
    assert_eq!(as_player(&cluster, &job, "player --player p1 --json").json()["last_event"], 4);
}

#[test]
fn through_kill_9_no_acknowledged_event_is_lost_and_no_retried_one_counts_twice() {
    const PLAYERS: u64 = 4;
    const DROPS_EACH: u64 = 150;
    let mut cluster = Cluster::start();
    let (job, access) = (cluster.submit(LIVE), cluster.sandbox.path("data/access/player.toml"));
    let acknowledged = AtomicU64::new(0);
    let play = async |player: u64| {
        let mut next = 1;
        while next <= DROPS_EACH + 1 {
            let attempt = async {
                let mut armoury =
                    WeaponsClient::new(Access::read(&access).unwrap().connect().await?);
                let event =
                    |event| WeaponsEvent { job: job.clone(), player: format!("p{player}"), event };
                if next == 1 {
                    next += armoury.join(event(1)).await.map(|_| 1)?;
                }
                // Starting one back repeats an event that was acknowledged.
                for id in (next - 1).max(2)..=DROPS_EACH + 1 {
                    armoury.ask_for_drop(event(id)).await?;
                    acknowledged.fetch_add(id + 1 - next, Ordering::Relaxed);
                    next = id + 1;
                }
                Ok::<_, Status>(())
            };
            if attempt.await.is_err() {
                tokio::time::sleep(std::time::Duration::from_millis(50)).await;
            }
        }
    };
    std::thread::scope(|scope| {
        (0..PLAYERS).for_each(|player| drop(scope.spawn(move || block_on(play(player)))));
        for mark in [50, 200, 400] {
            eventually("they have played on", || {
                (acknowledged.load(Ordering::Relaxed) >= mark).then_some(())
            });
            cluster.restart("");
        }
    });
    cluster.restart("");
    assert_eq!(as_player(&cluster, &job, "stats --json").json()["drops"], PLAYERS * DROPS_EACH);
}

#[test]
fn a_simulated_session_repeats_exactly_and_its_output_is_another_jobs_spawning_pool() {
    let job = "kind = 'weapons'\npopulation = 3\ngenerations = 6\n";
    let cluster = Cluster::start();
    let mut portable = cluster.sandbox.command("worker --access data/access/worker.toml");
    portable.env("LUDOFORGE_SIMD", "off");
    let _worker = crate::harness::Process::start(portable);
    let session = cluster.submit(job);
    assert_eq!(cluster.results(&session), calm_results(job));

    let pooled = format!("{LIVE}weapons.spawning_pool = ['{session}']\nweapons.odds.random = 0\n");
    let id = cluster
        .submit(&format!("{pooled}weapons.starter_pool = ['{session}/best/weapon-01.json']"));
    let links = |weapon: &Value| {
        weapon["genome_json"].as_str().unwrap().parse::<Value>().unwrap()["links"].clone()
    };
    let exported = cluster.sandbox.read_json(&format!("{session}/results.json"))["best"]
        .as_array()
        .unwrap()
        .clone();
    let file = |entry: &Value| {
        cluster
            .sandbox
            .read_json(&format!("{session}/{}", entry["files"]["genome"].as_str().unwrap()))
    };
    let pool: Vec<Value> = exported.iter().map(|entry| file(entry)["links"].clone()).collect();
    assert_eq!(
        links(&as_player(&cluster, &id, "join --player p1 --json").json()["slots"][0]),
        pool[0]
    );
    assert!(pool.contains(&links(&as_player(&cluster, &id, "drop --player p1 --json").json())));

    cluster.sandbox.write("job.toml", format!("{LIVE}weapons.spawning_pool = ['absent.json']"));
    cluster.client("submit job.toml").fails(2, &["absent.json", "check the path"]);
}

#[test]
fn collectors_resume_to_the_same_bytes_and_their_killers_can_duel() {
    let job = "kind = 'weapons'\npopulation = 3\ngenerations = 60\n\
               weapons.players = { ships = 'flying', habit = 'collecting', duel_every = 2 }";
    let mut cluster = Cluster::start();
    let id = cluster.submit(job);
    let worker = cluster.worker("--threads 1");
    cluster.await_count(&id, "generations", 10);
    drop(worker);
    // A job saves once a second.
    std::thread::sleep(std::time::Duration::from_millis(1500));
    cluster.restart("");
    let _worker = cluster.worker("--threads 2");
    assert_eq!(cluster.results(&id), calm_results(job));

    // With no links, a weapon's particles never move.
    let killer = format!("{id}/best/player-killers/weapon-01.json");
    let mut dud = cluster.sandbox.read_json(&killer);
    dud["links"] = Value::Array(Vec::new());
    cluster.sandbox.write("dud.json", dud.to_string());
    let score =
        cluster.sandbox.run(&format!("weapons duel dud.json {killer} --duels 9 --json")).json();
    assert!(score["wins"][1].as_u64() > score["wins"][0].as_u64(), "{score}");
    cluster.sandbox.run("weapons duel dud.json absent.json").fails(2, &["absent.json"]);
}
