//! Whole `environment` jobs, on our own games. `test_environment_python.py` has users' games.

mod fuzz;
#[path = "../../../../cli/tests/harness/mod.rs"]
mod harness;
mod rust_games;

use serde_json::Value;

use crate::harness::checks::assert_too_large;
use crate::harness::{Cluster, PROGRAM, Sandbox, shipped, stored};

const LEARN: &str =
    "kind = 'environment'\ngenerations = 30\n[environment]\nevaluator = 'rust:lander'\n";
const DESIGN: &str = "design.gravity.range = [0.5, 3.0]\ndesign.pad.range = [1.0, 6.0]\n";

fn results(job: &str, flags: &str) -> Value {
    let sandbox = Sandbox::new();
    sandbox.write("job.toml", job);
    sandbox.run(&format!("run job.toml --out out {flags}")).ok();
    sandbox.read_json("out/results.json")
}

fn number(value: &Value) -> f64 {
    value.as_f64().unwrap()
}

fn serve_lander() -> String {
    format!("--evaluator 'game={PROGRAM} environment serve lander'")
}

#[test]
fn the_example_maps_certified_designs_each_with_its_files() {
    let sandbox = Sandbox::new();
    let example = shipped("examples/environment.toml");
    sandbox.run(&format!("run {example} --out out --set environment.replays=3")).ok();
    let results = sandbox.read_json("out/results.json");
    let best = results["best"].as_array().unwrap();

    let certified = best.iter().take_while(|entry| entry["certified"] == true).count();
    assert!(certified >= 15 && best[certified..].iter().all(|entry| entry["certified"] == false));
    for (place, entry) in best.iter().enumerate() {
        let naive = entry["naive"].as_object().unwrap();
        let best_naive = naive.values().map(|it| number(&it["win_rate"])).fold(0.0, f64::max);
        let gap = number(&entry["skill_gap"]);
        assert!((number(&entry["win_rate"]) - best_naive - gap).abs() < 1e-6);
        assert_eq!((naive.len(), &entry["checked"]["samples"]), (6, &100.into()));
        assert_eq!(entry["certified"], gap >= 0.5);
        assert_eq!(entry["descriptors"][0], entry["design"]["gravity"]);
        assert!(best[..place].iter().all(|earlier| earlier["cell"] != entry["cell"]));
        assert_eq!(entry["files"]["replay"].is_string(), place < 3);
    }
}

#[test]
fn a_game_gives_the_same_results_compiled_in_or_as_an_evaluator_with_any_number_of_copies() {
    for job in [LEARN.to_owned(), LEARN.replace("30", "2\npopulation = 3") + DESIGN] {
        let sandbox = Sandbox::new();
        sandbox.write("job.toml", job);
        let files = |out: &str, flags: &str| {
            sandbox.run(&format!("run job.toml --out {out} {flags} {}", serve_lander())).ok();
            let best = sandbox.read_json(&format!("{out}/results.json"))["best"].take();
            (best, stored::files(&sandbox.path(&format!("{out}/best"))))
        };

        let compiled = files("compiled", "--threads 1");
        let outside = "--set environment.evaluator=game";
        assert!(compiled == files("many", &format!("{outside} --threads 1")));
        assert!(
            compiled == files("few", &format!("{outside} --threads 3 --set environment.copies=3"))
        );
    }
}

#[test]
fn crashes_of_the_coordinator_and_a_worker_change_nothing() {
    let outside = |job: &str| job.replace("rust:lander", "game");
    for job in [LEARN.replace("30", "120"), LEARN.replace("30", "12\npopulation = 4") + DESIGN] {
        let mut cluster = Cluster::start();
        let worker = || format!("--threads 1 {}", serve_lander());
        let doomed = cluster.worker(&worker());
        cluster.sandbox.write("calm.toml", outside(&job));
        let id = cluster.submit(&outside(&job));
        cluster.await_count(&id, "generations", 3);
        drop(doomed);
        cluster.restart("");

        let _workers = [cluster.worker(&worker()), cluster.worker(&worker())];
        let results = cluster.results(&id);
        cluster.sandbox.run(&format!("run calm.toml --out calm {}", serve_lander())).ok();
        let calm =
            ["results.json", "history.csv"].map(|it| cluster.sandbox.read(&format!("calm/{it}")));
        assert_eq!(results, calm.concat());
    }
}

#[test]
fn every_sort_of_controller_learns_to_beat_the_naive_players() {
    for (sort, more) in [("linear", ""), ("mlp", ""), ("mlp", "hidden = [40]"), ("neat", "")] {
        let job = format!(
            "stop.fitness = 5\n{}controller = '{sort}'\n{more}",
            LEARN.replace("30", "2000")
        );
        let results = results(&job, "--set environment.replays=0");
        let best = &results["best"][0];
        assert_eq!(
            (&best["controller"], &best["certified"]),
            (&sort.into(), &true.into()),
            "{more}"
        );
        assert_eq!(best["files"]["network"].is_string(), sort == "neat");
    }
}

#[test]
fn a_search_for_difficulty_finds_designs_near_its_target() {
    let goal =
        "goal = 'difficulty'\ntarget = 0.6\nslip = 0.2\nreplays = 0\ncertificate_episodes = 400\n";
    let results = results(&(LEARN.replace("30", "4") + goal + DESIGN), "");
    for best in &results["best"].as_array().unwrap()[..3] {
        assert!(
            best["on_target"] == true && (number(&best["win_rate"]) - 0.6).abs() <= 0.101,
            "{best}"
        );
    }
}

#[test]
fn designs_that_need_no_skill_are_screened_out() {
    let easy = "design.pad.range = [30.0, 40.0]\nparams.safe_speed = 99\n";
    let results = results(&(LEARN.replace("30", "2") + easy), "");
    assert_eq!(results["best"], Value::Array(Vec::new()));
    assert!(results["headline"].as_str().unwrap().contains("Naive players win too often"));
}

#[test]
fn a_bad_job_is_told_the_key_and_the_cure() {
    let sandbox = Sandbox::new();
    let designing = |more: &str| format!("{DESIGN}{more}");
    for (settings, phrases) in [
        ("controller = 'lineer'".to_owned(), ["environment.controller", "linear"]),
        ("hidden = []".to_owned(), ["environment.hidden", "such as [16]"]),
        ("goal = 'difficulty'".to_owned(), ["environment.goal", "[environment.design]"]),
        ("descriptors = ['pad']".to_owned(), ["environment.descriptors", "[environment.design]"]),
        ("design.gap.range = [3, 1]".to_owned(), ["environment.design.gap.range", "lowest first"]),
        (designing("target = 0.5"), ["environment.target", "difficulty"]),
        (designing("params.pad = 1"), ["environment.params.pad", "keep one"]),
        (designing("descriptors = ['pad', 'pad']"), ["environment.descriptors[1]", "twice"]),
        (
            designing("descriptors = [{ name = 'pad', cels = 3 }]"),
            ["environment.descriptors[0]", "cells"],
        ),
        (
            designing("descriptors = [{ name = 'a', cells = 0 }]"),
            ["descriptors[0].cells", "out of range"],
        ),
    ] {
        sandbox.write("job.toml", format!("{LEARN}{settings}"));
        sandbox.run("run job.toml --out out").fails(2, &[&["job.toml:"], &phrases[..]].concat());
    }

    sandbox.write("job.toml", LEARN.replace("lander", "lunder"));
    sandbox.run("run job.toml --out out").fails(2, &["environment.evaluator", "lander"]);
    sandbox.write("job.toml", format!("{LEARN}design.gravty.range = [1, 2]"));
    sandbox.run("run job.toml --out out").fails(1, &["no parameter `gravty`", "The design was"]);
    sandbox.write("job.toml", format!("{LEARN}{DESIGN}descriptors = ['secnds']"));
    sandbox.run("run job.toml --out other").fails(1, &["`secnds` is neither", "\"seconds\""]);
}

#[test]
fn a_map_too_large_for_the_coordinator_is_refused() {
    let map = "certificate_episodes = 10000\ndescriptors = [{ name = 'pad', cells = 10000 }]";
    assert_too_large(&[(&format!("{LEARN}{DESIGN}{map}"), ["certificate_episodes", "`cells`"])]);
}

#[test]
#[cfg_attr(windows, ignore = "it needs sh")]
fn a_game_that_breaks_the_protocol_is_told_how() {
    let spaces = r#"\"observation_space\":{\"type\":\"box\",\"shape\":[1]},\"action_space\":{\"type\":\"discrete\",\"n\":2}"#;
    for (opened, stepped, phrase) in [
        (r#"\"fitness\":1"#, "", "needs a game"),
        (&spaces.replace("box", "text"), "", "not one that Ludoforge takes"),
        (spaces, r#"\"bytes\":0"#, "sent 0 bytes for 0 rewards and 2 observations"),
        (spaces, r#"\"bytes\":-1"#, "is not a count"),
        (spaces, r#"\"bytes\":8"#, "announced 8 bytes and sent fewer"),
    ] {
        let sandbox = Sandbox::new();
        sandbox.write("job.toml", "kind = 'environment'\nevaluation_timeout = 0.5");
        let script = format!(
            r#"while read -r request; do
                id=${{request#*:}}; id=${{id%%,*}}
                case $request in *open*) echo "{{\"id\":$id,{opened}}}";; *) echo "{{\"id\":$id,{stepped}}}";; esac
            done"#
        );
        sandbox.write("game.sh", script);
        sandbox
            .run("run job.toml --out out --threads 2 --evaluator 'game=sh game.sh'")
            .fails(1, &[phrase]);
    }
}
