//! `ships` jobs, tools and the online mode.

mod fuzz;
#[path = "../../../../cli/tests/harness/mod.rs"]
mod harness;
mod safety;

use std::fs::{self, File};

use ludoforge_proto::v1::ships_client::ShipsClient;
use ludoforge_proto::v1::{ShipsChoice, ShipsRound};
use serde_json::{Value, json};
use tonic::Code;

use crate::harness::{Cluster, Sandbox, block_on, calm_results, probe, shipped};

const SMALL: &str = "kind = 'ships'\nruns = 2\ngenerations = 15\npopulation = 40\n";
const ONLINE: &str = "kind = 'ships'\nships.mode = 'online'";
const DART: &str = r#"{"points": [[-1, 0], [1, 0], [0, 4]]}"#;
const SLAB: &str = r#"{"points": [[0, 0], [3, 0], [3, 1], [0, 1]], "attachments": []}"#;
const BOW_TIE: &str = r#"{"points": [[0, 0], [3, 3], [3, 0], [0, 1]]}"#;

fn file_of(ranked: &Value) -> String {
    harness::with_slashes(ranked["file"].as_str().unwrap())
}

#[test]
fn a_runs_files_agree_with_the_tools_and_with_the_portable_path() {
    let sandbox = Sandbox::new();
    sandbox.write("job.toml", SMALL);
    sandbox.run("run job.toml --out out --threads 2").ok();
    let best = &sandbox.read_json("out/results.json")["best"][0];
    let path = |role: &str| format!("out/{}", best["files"][role].as_str().unwrap());
    let scored = sandbox.run(&format!("ships score {} --json", path("hull"))).json();
    assert_eq!((&scored["scores"], &scored["fitness"]), (&best["scores"], &best["fitness"]));
    for (command, from, to) in [
        ("grow", "genome", "hull"),
        ("draw", "hull", "svg"),
        ("draw --network", "genome", "network"),
    ] {
        let printed = sandbox.run(&format!("ships {command} {}", path(from))).ok();
        assert_eq!(printed.trim_end(), sandbox.read(&path(to)).trim_end());
    }
    sandbox.run(&format!("ships draw {} --png drawn.png", path("hull"))).ok();
    let [drawn, exported] =
        ["drawn.png", &path("sprite")].map(|it| fs::read(sandbox.path(it)).unwrap());
    assert!(drawn.starts_with(b"\x89PNG") && drawn == exported);
    let ranked = sandbox.run("ships rank out --json").json();
    assert_eq!((ranked.as_array().unwrap().len(), file_of(&ranked[0])), (2, path("hull")));

    let mut portable = sandbox.command("run job.toml --out portable --threads 1");
    assert!(portable.env("LUDOFORGE_SIMD", "off").output().unwrap().status.success());
    for file in ["results.json", "history.csv", "report.html"] {
        assert_eq!(sandbox.read(&format!("out/{file}")), sandbox.read(&format!("portable/{file}")));
    }
}

#[test]
fn a_killed_coordinator_resumes_every_search_to_the_same_bytes() {
    let jobs = ["weighted", "pareto", "fleet"].map(|mode| {
        format!(
            "kind = 'ships'\nruns = 1\ngenerations = 300\npopulation = 30\nships.mode = '{mode}'"
        )
    });
    let mut cluster = Cluster::start();
    let ids = jobs.each_ref().map(|job| cluster.submit(job));
    let worker = cluster.worker("--threads 1");
    ids.iter().for_each(|id| _ = cluster.await_count(id, "generations", 5));
    drop(worker);
    // A job saves once a second.
    std::thread::sleep(std::time::Duration::from_millis(1500));
    cluster.restart("");
    let _worker = cluster.worker("--threads 2");
    for (id, job) in ids.iter().zip(&jobs) {
        assert_eq!(cluster.results(id), calm_results(job));
    }
}

#[test]
fn the_examples_run() {
    for example in ["ships", "ships-fleet", "ships-paper"] {
        let (sandbox, job) = (Sandbox::new(), shipped(&format!("examples/{example}.toml")));
        sandbox.run(&format!("run {job} --out out --set runs=1 --set generations=30")).ok();
        assert!(
            sandbox.read_json("out/results.json")["best"][0]["fitness"].as_f64().unwrap() > 0.45
        );
        // A genome says which encoding it is of, so it grows the same outline with no job.
        let grown = sandbox.run("ships grow out/best/ship-01.genome.json").json();
        assert_eq!(grown["points"], sandbox.read_json("out/best/ship-01.hull.json")["points"]);
    }
}

#[test]
fn hulls_rank_by_a_taste_with_the_infeasible_last() {
    let sandbox = Sandbox::new();
    for (name, text) in [("dart", DART), ("slab", SLAB), ("bow-tie", BOW_TIE)] {
        sandbox.write(&format!("fleet/{name}.json"), text);
    }
    sandbox.write("fleet/wide.json", r#"{"weights": {"sideways_direction": 1}}"#);
    let order = |flags: &str| -> Vec<String> {
        let ranked = sandbox.run(&format!("ships rank fleet --json {flags}")).json();
        ranked.as_array().unwrap().iter().map(file_of).collect()
    };
    assert_eq!(order(""), ["fleet/dart.json", "fleet/slab.json", "fleet/bow-tie.json"]);
    let by_taste = order("--taste fleet/wide.json");
    assert_eq!(by_taste, ["fleet/slab.json", "fleet/dart.json", "fleet/bow-tie.json"]);

    assert_eq!(sandbox.run("ships score fleet/bow-tie.json --json").json()["feasible"], false);
    assert!(sandbox.run("ships score fleet/bow-tie.json").ok().contains("crosses"));
    sandbox.write("armed.toml", "kind = 'ships'\nships.constraints.min_weapons = 1");
    assert!(sandbox.run("ships score fleet/dart.json --job armed.toml").ok().contains("weapons"));
}

#[test]
fn bad_files_exit_with_2_and_name_the_place() {
    let sandbox = Sandbox::new();
    let genome = |extra_nodes: usize, link: [u32; 2]| {
        let nodes: Vec<_> =
            (3..6 + extra_nodes).map(|id| json!({"id": id, "activation": "sine"})).collect();
        let (inputs, outputs) = (["circle_x", "circle_y", "bias"], ["x", "y", "attachment"]);
        let links = [[3, 4], link].map(|[from, to]| json!({"from": from, "to": to, "weight": 1}));
        json!({"format": 1, "inputs": inputs, "outputs": outputs, "nodes": nodes, "links": links})
            .to_string()
    };
    sandbox.write("dart.json", DART);
    for (command, text, phrase) in [
        ("score", r#"{"points": [[0, 0], [1, 1]]}"#.to_owned(), "give 3 to"),
        ("score", DART.replace('4', "NaN"), "JSON has no NaN"),
        ("rank", DART.replace('4', "null"), "write a finite number"),
        ("grow", genome(0, [4, 3]), "closes a cycle"),
        ("grow", genome(5000, [0, 3]), "use at most 4093"),
        ("grow", genome(0, [0, 3])[..90].to_owned(), "correct the JSON"),
        ("grow", genome(0, [0, 3]).replace("bias", "time"), "use a genome of this kind"),
        ("score dart.json --taste", r#"{"weights": {"simmetry": 1}}"#.to_owned(), "`symmetry`?"),
        ("score dart.json --job", probe(1, 1, 0), "is not a ships job"),
    ] {
        sandbox.write("bad.file", text);
        sandbox.run(&format!("ships {command} bad.file")).fails(2, &["bad.file", phrase]);
    }
}

#[test]
fn a_hull_flies_with_its_own_mounts_and_any_weapon() {
    let sandbox = Sandbox::new();
    let mount = |point, kind| json!({"point": point, "kind": kind});
    let mut armed: Value = DART.parse().unwrap();
    armed["attachments"] = json!([mount(0, "weapon"), mount(2, "weapon"), mount(1, "thruster")]);
    sandbox.write("armed.json", armed.to_string());
    sandbox.write("bare.json", DART);
    let fly = |line: &str| sandbox.run(&format!("ships fly {line} --simulate 1 --json")).json();

    let flown = fly("armed.json");
    assert_eq!([&flown["weapons"], &flown["thrusters"]], [2, 1]);
    assert!(flown["flights"][0]["kills"].as_u64() > Some(0), "{flown}");
    assert_eq!(fly("armed.json"), flown);
    let bare = &fly("bare.json")["flights"][0];
    assert_eq!((&bare["shots"], &bare["survived"]), (&json!(0), &json!(false)));
    assert!(sandbox.run("ships fly bare.json").ok().contains("With no weapon it cannot fire"));

    sandbox.write("job.toml", "kind = 'weapons'\npopulation = 2\ngenerations = 3");
    sandbox.run("run job.toml --out pool").ok();
    assert_ne!(fly("armed.json --weapon pool/best/weapon-01.json")["flights"], flown["flights"]);

    sandbox.write("bow-tie.json", BOW_TIE);
    sandbox.run("ships fly bow-tie.json").fails(2, &["bow-tie.json", "redraw"]);
    sandbox.run("ships fly armed.json --weapon bare.json").fails(2, &["bare.json"]);
}

#[test]
fn a_players_past_choices_outlast_a_kill_and_count_in_the_next_round() {
    let mut cluster = Cluster::start();
    let worker = cluster.worker("--threads 1");
    let id = cluster.submit(&format!("population = 8\n{ONLINE}\nships.online.rule = 'preference'"));
    let choose = |cluster: &Cluster, player: &str, round: u32| {
        as_player(
            cluster,
            &format!("choose {id} --player {player} --round {round} --hull 2 --json"),
        )
        .json()
    };
    let calm = [1, 2].map(|round| choose(&cluster, "ada", round));
    choose(&cluster, "bob", 1);

    drop(worker);
    cluster.restart("");
    let _worker = cluster.worker("--threads 1");
    assert_eq!(choose(&cluster, "bob", 2), calm[1]);
    assert_ne!(calm[0]["weights"], calm[1]["weights"]);
}

fn as_player(cluster: &Cluster, line: &str) -> crate::harness::Output {
    cluster.sandbox.run(&format!("ships {line} --access data/access/player.toml"))
}

#[test]
fn a_choice_counts_once_through_retries_and_a_kill() {
    let mut cluster = Cluster::start();
    let (worker, id) = (cluster.worker("--threads 1"), cluster.submit(ONLINE));
    let [ada, bob] = ["ada", "'<b>bob'"].map(|name| format!("{id} --player {name} --json"));
    let opening = as_player(&cluster, &format!("show {ada} --out shown")).json();
    let second = as_player(&cluster, &format!("choose {ada} --round 1 --hull 3")).json();
    assert_eq!((&opening["round"], &second["round"]), (&json!(1), &json!(2)));
    let chosen = cluster.sandbox.read_json("shown/round-1-ship-3.hull.json");
    assert_eq!(second["hulls"][0]["points"], chosen["points"]);

    // With no worker, any answer can only come from the disk.
    drop(worker);
    cluster.restart("");
    assert_eq!(as_player(&cluster, &format!("choose {ada} --round 1 --hull 3")).json(), second);
    assert_eq!(as_player(&cluster, &format!("show {ada}")).json(), second);
    assert_eq!(as_player(&cluster, &format!("show {bob}")).json(), opening);
    as_player(&cluster, &format!("choose {ada} --round 1 --hull 2")).fails(2, &["round 1 is over"]);
    as_player(&cluster, &format!("choose {ada} --round 2 --hull 2")).fails(1, &["worker"]);

    let _worker = cluster.worker("--threads 1");
    assert_eq!(as_player(&cluster, &format!("choose {bob} --round 1 --hull 3")).json(), second);
    let third = as_player(&cluster, &format!("choose {ada} --round 2 --hull 2")).json();
    cluster.sandbox.write("taste.json", as_player(&cluster, &format!("taste {ada}")).ok());
    assert_eq!(cluster.sandbox.read_json("taste.json")["weights"], third["weights"]);
    assert_ne!(third["weights"], opening["weights"]);
    let ranked = cluster.sandbox.run("ships rank shown --taste taste.json --json").json();
    assert_eq!(ranked.as_array().unwrap().len(), opening["hulls"].as_array().unwrap().len());

    cluster.client(&format!("export {id} --out out")).ok();
    assert_eq!(cluster.sandbox.read_json("out/results.json")["best"].as_array().unwrap().len(), 2);
    assert!(cluster.sandbox.read("out/report.html").contains("&lt;b&gt;bob"));
    as_player(&cluster, &format!("forget {id} --player ada")).ok();
    assert_eq!(as_player(&cluster, &format!("show {ada}")).json(), opening);
}

#[test]
fn each_refused_choice_has_its_own_status_and_of_racing_choices_one_wins() {
    let cluster = Cluster::start();
    let _worker = cluster.worker("--threads 2");
    let (id, batch) = (cluster.submit(ONLINE), cluster.submit(&probe(1, 1_000_000, 100)));
    block_on(async {
        let client = ShipsClient::new(cluster.access("player").connect().await.unwrap());
        let choose = async |job: &str, player: &str, round, hull| -> Result<ShipsRound, Code> {
            let choice = ShipsChoice { job: job.into(), player: player.into(), round, hull };
            let answer = client.clone().choose(choice).await;
            answer.map(|round| round.into_inner()).map_err(|status| status.code())
        };
        let (first, twin) = tokio::join!(choose(&id, "ada", 1, 2), choose(&id, "ada", 1, 2));
        assert_eq!(first.as_ref().unwrap().number, 2);
        assert_eq!(first, twin);
        let race = tokio::join!(choose(&id, "ada", 2, 1), choose(&id, "ada", 2, 2));
        let mut ends = [race.0, race.1].map(|answer| answer.map(|round| round.number));
        ends.sort_by_key(Result::is_err);
        assert_eq!(ends, [Ok(3), Err(Code::Aborted)]);
        for (job, player, round, hull, code) in [
            (&id, "ada", 1, 2, Code::Aborted),
            (&id, "ada", 4, 1, Code::OutOfRange),
            (&id, "ada", 3, 0, Code::InvalidArgument),
            (&id, "ada", 3, 9, Code::InvalidArgument),
            (&id, "", 1, 1, Code::InvalidArgument),
            (&id, "a\nb", 1, 1, Code::InvalidArgument),
            (&batch, "ada", 1, 1, Code::FailedPrecondition),
        ] {
            assert_eq!(choose(job, player, round, hull).await.err(), Some(code));
        }
    });
}

#[test]
fn play_takes_choices_from_the_keyboard() {
    let cluster = Cluster::start();
    let (_worker, id) = (cluster.worker("--threads 1"), cluster.submit(ONLINE));
    cluster.sandbox.write("keys", "2\nnonsense\n99\n1\nq\n1\n");
    let line = format!("ships play {id} --player ada --access data/access/player.toml");
    let keys = File::open(cluster.sandbox.path("keys")).unwrap();
    let played = cluster.sandbox.command(&line).stdin(keys).output().unwrap();
    let screen = String::from_utf8(played.stdout).unwrap();
    assert!(played.status.success() && screen.contains('⣿'), "{screen}");
    assert!(screen.contains("Round 3") && !screen.contains("Round 4"), "{screen}");
}
