//! The arcade kind, from job file to played game.

mod fuzz;
#[path = "../../../../cli/tests/harness/mod.rs"]
mod harness;
mod safety;

use std::fs::{self, File};
use std::path::Path;
use std::process::Stdio;

use ludoforge_arcade::Arcade;
use ludoforge_kind::Catalog;
use ludoforge_kind::input::Document;
use serde_json::Value;

use crate::harness::{Cluster, Process, Sandbox, calm_results, shipped};

const SMALL: &str = "kind = 'arcade'\ngenerations = 6\npopulation = 12\narcade.keep = 6\n";
const STRATEGIC: &str = "kind = 'arcade'\ngenerations = 6\npopulation = 16\n[arcade]\nkeep = 4\n\
                         fitness = 'strategy'\nevolve_walls = true\n\
                         learning = { learner = 'planner', parents = 4, trials = 4, generations = 3 }\n";
const CLIMBERS: &str = "kind = 'arcade'\nruns = 3\ngenerations = 4\n[arcade]\nsearch = 'hill-climb'\n\
                        learning = { learner = 'paper', generations = 3 }\n";

const CERTIFICATE_FIELDS: [&str; 8] = [
    "skill_gap",
    "certified",
    "chaser_gap",
    "deep",
    "script_gap",
    "strategic",
    "key_rule",
    "key_rule_effect",
];

fn example() -> String {
    shipped("examples/rules/example.toml")
}

/// Repeats each reported certificate from the files in `folder`, and returns those entries.
fn recheck(sandbox: &Sandbox, folder: &str) -> Vec<Value> {
    let mut best =
        sandbox.read_json(&format!("{folder}/results.json"))["best"].as_array().unwrap().clone();
    best.retain(|entry| entry["certified"] == true || !entry["skill_gap"].is_null());
    for entry in &best {
        let [rules, controller] =
            ["rules", "controller"].map(|role| entry["files"][role].as_str().unwrap());
        let flags =
            format!("--controller {folder}/{controller} --seed {}", entry["certificate_seed"]);
        let again = sandbox.run(&format!("arcade test {folder}/{rules} {flags} --json")).json();
        for field in CERTIFICATE_FIELDS {
            assert_eq!(again[field], entry[field], "{field} of {entry}");
        }
    }
    best
}

#[test]
fn a_run_certifies_games_and_prints_the_command_that_plays_the_best() {
    let sandbox = Sandbox::new();
    sandbox.write("job.toml", SMALL);
    let announced = sandbox.run("run job.toml --out out --json").json();
    let best = recheck(&sandbox, "out");
    assert_eq!(best[0]["certified"], true);
    let command = harness::with_slashes(announced["command"].as_str().unwrap());
    let played = sandbox.run(&command[command.find("arcade play").unwrap()..]).ok();
    assert!(played.starts_with("Reach ") && played.contains("Step 0 of"), "{played}");
    let first_rule = played.lines().next().unwrap();
    assert!(sandbox.read("out/report.html").contains(first_rule));
}

#[test]
fn a_search_for_strategy_ranks_by_the_script_gap_and_exports_its_rooms_and_sprites() {
    let sandbox = Sandbox::new();
    sandbox.write("job.toml", STRATEGIC);
    let printed = sandbox.run("run job.toml --out out").ok();
    assert!(printed.contains("of them strategic"), "{printed}");

    let best = recheck(&sandbox, "out");
    let gaps: Vec<f64> = best.iter().map(|entry| entry["script_gap"].as_f64().unwrap()).collect();
    assert!(gaps.len() == 4 && gaps.is_sorted_by(|a, b| a >= b), "{gaps:?}");
    assert!(gaps[0] > 0.1, "{gaps:?}");
    assert!(best.iter().zip(&gaps).all(|(entry, &gap)| entry["strategic"] == (gap >= 0.2)));
    assert_eq!(sandbox.read_json("out/best/game-0001.json")["kind"], "planner");
    assert!(sandbox.read("out/best/game-0001.toml").contains("walls = ["));
    for name in ["red", "green", "blue", "you", "wall"] {
        let picture = fs::read(sandbox.path(&format!("out/best/sprites/{name}.png"))).unwrap();
        assert!(picture.starts_with(b"\x89PNG"), "{name}");
    }
}

#[test]
fn the_papers_method_reports_every_climber_and_admits_to_certifying_nothing() {
    let sandbox = Sandbox::new();
    sandbox.write("job.toml", CLIMBERS);
    assert!(sandbox.run("run job.toml --out out").ok().starts_with("No game was certified"));
    let gaps: Vec<_> =
        recheck(&sandbox, "out").iter().map(|best| best["skill_gap"].as_f64()).collect();
    assert!(gaps.len() == 3 && gaps.is_sorted_by(|a, b| a >= b), "{gaps:?}");
    assert_eq!(sandbox.read_json("out/best/game-0001.json")["kind"], "mlp");
}

#[test]
fn results_are_the_same_for_one_or_three_workers_and_on_every_vector_path() {
    for job in [SMALL, CLIMBERS] {
        let expected = calm_results(job);
        for count in [1, 3] {
            let cluster = Cluster::start();
            let _workers: Vec<_> = (0..count).map(|_| cluster.worker("--threads 1")).collect();
            assert_eq!(cluster.results(&cluster.submit(job)), expected, "{count} workers");
        }
        for path in ["off", "avx2"] {
            let sandbox = Sandbox::new();
            sandbox.write("job.toml", job);
            let mut command = sandbox.command("run job.toml --out out");
            command.env("LUDOFORGE_SIMD", path);
            Process::start(command).finish().ok();
            assert_eq!(
                sandbox.read("out/results.json") + &sandbox.read("out/history.csv"),
                expected,
                "{path}"
            );
        }
    }
}

#[test]
fn a_job_that_is_exported_midway_and_resumed_is_honest_then_and_unchanged_after() {
    let job = SMALL.replace("generations = 6", "generations = 16");
    let mut cluster = Cluster::start();
    let worker = cluster.worker("--threads 1");
    let id = cluster.submit(&job);
    cluster.await_count(&id, "generations", 6);
    drop(worker);
    cluster.client(&format!("pause {id}")).ok();
    cluster.client(&format!("export {id} --out midway")).ok();
    assert!(!recheck(&cluster.sandbox, "midway").is_empty());

    cluster.restart("");
    let _worker = cluster.worker("--threads 2");
    cluster.client(&format!("resume {id}")).ok();
    assert_eq!(cluster.results(&id), calm_results(&job));
}

#[test]
fn learning_keeps_to_its_budget_and_does_not_depend_on_threads() {
    let sandbox = Sandbox::new();
    // The planner's races are too large to use the budget up.
    for (learner, least) in [("paper", 5500), ("symmetric", 5500), ("planner", 5300)] {
        let learn = |threads| {
            let budget = "--parents 50 --trials 20 --generations 3";
            let flags = format!("--learner {learner} {budget} --threads {threads} --json");
            let printed =
                sandbox.run(&format!("arcade learn {} --out c.json {flags}", example())).json();
            (printed, sandbox.read("c.json"))
        };
        let (printed, file) = learn(1);
        assert!((least..=6000).contains(&printed["playouts"].as_u64().unwrap()), "{printed}");
        assert_eq!(learn(3), (printed, file));
    }
}

#[test]
fn a_learned_controller_certifies_the_example_game_and_can_be_watched() {
    let sandbox = Sandbox::new();
    let alone = sandbox.run(&format!("arcade test {} --json", example())).json();
    let names: Vec<_> = alone["players"].as_object().unwrap().keys().collect();
    assert_eq!(names, ["random-short", "random-long", "up", "right", "down", "left"]);
    assert_eq!(alone.get("certified"), None);

    sandbox.run(&format!("arcade learn {} --out c.json --trials 20", example())).ok();
    let tested = sandbox.run(&format!("arcade test {} --controller c.json", example())).ok();
    assert!(tested.contains(": certified") && tested.contains(": deep"), "{tested}");
    let watched =
        sandbox.run(&format!("arcade play {} --controller c.json --seed 1", example())).ok();
    assert!(watched.ends_with("Won!\n"), "{watched}");
}

#[test]
fn keys_from_a_pipe_move_the_agent() {
    let sandbox = Sandbox::new();
    sandbox.write("empty.toml", "time_limit = 20\ntarget_score = 1\n");
    sandbox.write("keys", "aaaaaaaa\nssssssssss ssssss");
    let mut command = sandbox.command("arcade play empty.toml");
    let output =
        command.stdin(Stdio::from(File::open(sandbox.path("keys")).unwrap())).output().unwrap();
    let end = "#@............#\n###############\nScore 0 of 1   Step 20 of 20   Out of time.\n";
    assert!(String::from_utf8(output.stdout).unwrap().ends_with(end));
}

#[test]
fn bad_files_and_flags_exit_2_with_the_place_and_the_cure() {
    let sandbox = Sandbox::new();
    let rules = "time_limit = 9\ntarget_score = 1\n[red]\ncount = 1\nmovement = 'clokwise'\n";
    sandbox.write("bad.toml", rules);
    for tool in ["test", "play", "learn --out c.json"] {
        sandbox
            .run(&format!("arcade {tool} bad.toml"))
            .fails(2, &["bad.toml:5", "red.movement", "`clockwise`"]);
    }
    sandbox.write("good.toml", rules.replace("clok", "clock"));
    sandbox.run("arcade learn good.toml --out ./good.toml").fails(2, &["is the rule file"]);
    sandbox.run("arcade test good.toml --games 0").fails(2, &["--games"]);
    sandbox.run("arcade test good.toml --controller good.toml").fails(2, &["good.toml:1", "JSON"]);
    sandbox.write("job.toml", "kind = 'arcade'\n[arcade.learning]\ntrials = 0\n");
    sandbox.run("run job.toml --out out").fails(2, &["job.toml:3", "arcade.learning.trials"]);
}

#[test]
fn the_examples_are_what_new_prints_and_what_the_benchmarks_measure() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let read = |path: String| fs::read_to_string(root.join(path)).unwrap();
    assert_eq!(
        Sandbox::new().run("new arcade").ok().trim(),
        read("../examples/arcade.toml".into()).trim()
    );
    let resolved = |job: &str| {
        let job = Document::parse("job", job).unwrap();
        Catalog::default().with::<Arcade>().plan(&job).unwrap().resolved().to_owned()
    };
    let paper = "kind = 'arcade'\narcade = { search = 'hill-climb', learning.learner = 'paper' }";
    assert_eq!(resolved(&read("../examples/arcade-paper.toml".into())), resolved(paper));
}

#[test]
fn the_benchmarks_measure_what_they_name() {
    let measured = Sandbox::new().run("bench learning harvest --quick --json").json();
    let figures = |name: &str| measured["benchmarks"][name].as_array().unwrap().iter();
    let value = |figure: &Value| figure["value"].as_f64().unwrap();

    let is_win_rate = |figure: &&Value| figure["name"].as_str().unwrap().ends_with("win rate");
    let win_rates: Vec<f64> = figures("learning").filter(is_win_rate).map(value).collect();
    // Four games and four learners. Even one generation wins some deals, and not every one.
    assert_eq!(win_rates.len(), 16);
    assert!(win_rates.iter().any(|rate| 0.0 < *rate && *rate < 1.0), "{win_rates:?}");
    assert!((1.0..=2.0).contains(&value(figures("harvest").next().unwrap())));
}
