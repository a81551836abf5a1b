//! The dungeon service through gRPC and the command line, and simulated players on workers.

mod fuzz;
#[path = "../../../../cli/tests/harness/mod.rs"]
mod harness;
mod safety;

use ludoforge_proto::v1::dungeons_client::DungeonsClient;
use ludoforge_proto::v1::{DungeonsChoice, DungeonsMapNumber, DungeonsRandom, DungeonsRating};
use tokio::task::JoinSet;

use crate::harness::{Cluster, Output, Process, block_on, calm_results, probe, shipped};

const LIVE: &str = "kind = 'dungeons'\ndungeons.mode = 'live'\ndungeons.search.evaluations = 100\n";

fn as_player(cluster: &Cluster, id: &str, line: &str) -> Output {
    let who = "--player \"<b>O'Neil</b>\" --access data/access/player.toml";
    cluster.sandbox.run(&format!("dungeons {line} {id} {who} --json"))
}

#[test]
fn a_player_goes_round_the_cycle_through_a_crash_and_is_then_forgotten() {
    let mut cluster = Cluster::start();
    let (id, _worker) = (cluster.submit(LIVE), cluster.worker("--threads 1"));
    let ask = |cluster: &Cluster, line: &str| as_player(cluster, &id, line).json();
    assert_eq!(ask(&cluster, "random")["personalised"], false);
    assert_eq!(ask(&cluster, "rate --map 1 --rating 5")["ratings"], 1);
    let offer = ask(&cluster, "offer --out maps");
    let map = ask(&cluster, "choose --offer 2 --shape 8");
    assert_eq!((&map["map"], &map["rooms"]), (&2.into(), &offer["shapes"][7]["rooms"]));
    ask(&cluster, "rate --map 2 --rating 2");
    let history = ask(&cluster, "export");
    assert_eq!(history["maps"][1]["rating"], 2);
    assert!(history["population"][0]["links"].is_array());

    cluster.restart("");
    assert_eq!(ask(&cluster, "choose --offer 2 --shape 8")["plan"], map["plan"]);
    assert_eq!(ask(&cluster, "rate --map 2 --rating 2")["ratings"], 2);
    assert_eq!(ask(&cluster, "export"), history);
    assert_eq!(ask(&cluster, "fetch --out maps")["plan"], map["plan"]);
    assert_eq!(cluster.sandbox.run("dungeons play maps/map-2.tmj --json").json()["health"], 100);
    assert_eq!(cluster.sandbox.read("maps/map-2-moves.txt").trim(), map["moves"]);
    cluster.client(&format!("export {id} --out out")).ok();
    let analysis = cluster.sandbox.read_json("out/best/analysis.json");
    assert_eq!(analysis["simulated"], false);
    assert_eq!(analysis["all_maps"]["mann_whitney"]["effect_size"], 0.0);

    ask(&cluster, "forget");
    cluster.restart("");
    as_player(&cluster, &id, "export").fails(2, &["nothing is known"]);
    assert_eq!(ask(&cluster, "offer")["offer"], 1);
}

#[test]
fn each_mistake_is_named_and_changes_nothing() {
    let cluster = Cluster::start();
    let id = cluster.submit(LIVE);
    let ask = |line: &str| as_player(&cluster, &id, line);
    for line in ["random", "rate --map 1 --rating 4", "random"] {
        ask(line).ok();
    }
    let before = ask("export").json();
    for (line, code, phrase) in [
        ("rate --map 2 --rating 0", 2, "use 1 (very bad) to 6"),
        ("rate --map 2 --rating 257", 2, "257 is out of range"),
        ("rate --map 3 --rating 4", 2, "map 3 was never served"),
        ("rate --map 1 --rating 5", 2, "already rated 4"),
        ("record --map 3 --outcome died --seconds 1", 2, "map 3 was never served"),
        ("record --map 2 --outcome died --seconds NaN", 2, "use 0 to 86400"),
        ("record --map 2 --outcome died --seconds 1 --attempt 2", 2, "next attempt is 1"),
        ("fetch --map 9", 2, "map 9 was never served"),
        ("choose --offer 2 --shape 1", 2, "offer 2 is stale"),
        ("choose --offer 4 --shape 1", 2, "no offer 4"),
        ("choose --offer 3 --shape 9", 2, "no shape 9"),
        ("choose --offer 3 --shape 1", 1, "worker"),
    ] {
        ask(line).fails(code, &[phrase]);
    }
    assert_eq!(ask("export").json(), before);
}

#[test]
fn a_study_hides_its_conditions_and_records_play_before_it_takes_a_rating() {
    let mut cluster = Cluster::start();
    let study = "dungeons.study = { conditions = ['personalised', 'random'], assign = 'map' }";
    let id = cluster.submit(&format!("{LIVE}{study}"));
    let _worker = cluster.worker("--threads 1");
    for number in 1..=2 {
        let ask = |line: &str| as_player(&cluster, &id, &line.replace('N', &number.to_string()));
        let map = ask("choose --offer N --shape 2").json();
        assert!(map["blind"] == true && map["personalised"].is_null());
        assert!(ask("rate --map N --rating 4").stderr.contains("record an attempt"));

        for _ in 0..2 {
            let recorded = ask("record --map N --outcome died --seconds 10 --attempt 1").json();
            assert_eq!(recorded["attempts"], 1);
        }
        ask("record --map N --outcome quit --seconds 10 --attempt 1").fails(2, &["otherwise"]);
        ask("record --map N --outcome escaped --seconds 20.5 --turns 99").ok();
        ask("rate --map N --rating 4").ok();
    }

    let history = as_player(&cluster, &id, "export").json();
    assert!(history["maps"][0]["personalised"].is_null() && history["population"][0].is_null());
    block_on(async {
        let mut client = DungeonsClient::new(cluster.access("player").connect().await.unwrap());
        for map in 1..=2 {
            let wanted = DungeonsMapNumber { job: id.clone(), player: "<b>O'Neil</b>".into(), map };
            let map = client.get_map(wanted).await.unwrap().into_inner();
            assert_eq!((map.personalised, map.predicted, map.evaluations), (false, 0.0, 0));
        }
    });

    cluster.restart("");
    cluster.client(&format!("export {id} --out out")).ok();
    let plays = cluster.sandbox.read("out/best/plays.csv");
    for condition in ["personalised", "random"] {
        assert!(plays.contains(&format!(",{condition},4,2,1,1,99,30.500\n")), "{plays}");
    }
}

#[test]
fn a_hundred_players_at_once_go_ahead_of_a_batch_job() {
    let cluster = Cluster::start();
    let _worker = cluster.worker("--threads 2");
    // Its one generation would keep the worker busy for hours.
    let batch = cluster.submit(&probe(100_000, 1, 200));
    let job = cluster.submit(LIVE);
    let served = block_on(async {
        let client = DungeonsClient::new(cluster.access("player").connect().await.unwrap());
        let visit = |number: u32| {
            let (mut client, job, player) = (client.clone(), job.clone(), format!("p{number}"));
            async move {
                let random = DungeonsRandom { job: job.clone(), player: player.clone(), offer: 1 };
                client.randomise(random).await.unwrap();
                let rating =
                    DungeonsRating { job: job.clone(), player: player.clone(), map: 1, rating: 5 };
                client.rate(rating).await.unwrap();
                let map = client.choose(DungeonsChoice { job, player, offer: 2, shape: 2 }).await;
                map.unwrap().into_inner().personalised
            }
        };
        (0..100).map(visit).collect::<JoinSet<_>>().join_all().await
    });
    assert_eq!(served, [true; 100]);
    assert_eq!(cluster.job(&batch)["generations"], 0);
}

#[test]
fn simulated_players_repeat_exactly_and_the_examples_are_sound() {
    let job =
        "kind = 'dungeons'\npopulation = 4\ngenerations = 5\ndungeons.search.evaluations = 200\n";
    let cluster = Cluster::start();
    let mut portable = cluster.sandbox.command("worker --access data/access/worker.toml");
    portable.env("LUDOFORGE_SIMD", "off");
    let worker = Process::start(portable);
    assert_eq!(cluster.results(&cluster.submit(job)), calm_results(job));
    drop(worker);
    for example in ["dungeons", "dungeons-paper", "dungeons-live", "dungeons-study"] {
        cluster.client(&format!("submit {}", shipped(&format!("examples/{example}.toml")))).ok();
    }
}

#[test]
fn a_job_carries_its_templates_and_a_misaligned_door_is_refused_by_name() {
    let cluster = Cluster::start();
    let room = |plan: &str| format!("[[room]]\nname = 'my crypt'\nplan = '''\n{plan}'''\n");
    cluster.sandbox.write("rooms.toml", room("#####\n+mmm+\n#####"));
    let id = cluster.submit(&format!("{LIVE}dungeons.templates = ['rooms.toml']"));
    cluster.sandbox.write("rooms.toml", room("+####\n#mmm+\n#####"));
    let plan = as_player(&cluster, &id, "random").json()["plan"].to_string();
    assert!(plan.contains('m') && !plan.contains(['s', 'b', 'a']), "{plan}");
    let phrases = ["rooms.toml:3", "my crypt", "misaligned door at row 1, column 1"];
    cluster.client("submit job.toml").fails(2, &phrases);
}
