//! Every genome and search, against evaluators that are closures.

mod noise;
mod parameters;
mod pictures;
mod searches;
mod widths;

use std::collections::VecDeque;

use ludoforge_kind::engine::Folder;
use ludoforge_kind::input::Document;
use ludoforge_kind::{Catalog, Evaluator};
use serde_json::{Map, Value, json};

use super::*;

struct Closure<F>(F);

impl<F: FnMut(&Value) -> Value> Evaluator for Closure<F> {
    fn ask(&mut self, request: &str) -> Result<Map<String, Value>, String> {
        Ok(serde_json::from_value(self.0(&request.parse().unwrap())).unwrap())
    }
}

fn document(settings: &str) -> Document {
    Document::parse("job.toml", &format!("kind = 'custom'\ngenerations = 80\n[custom]\n{settings}"))
        .unwrap()
}

/// A job with a budget and no other size.
fn budgeted(evaluations: u64, seed: u64, settings: &str) -> Document {
    let text = format!(
        "kind = 'custom'\nseed = {seed}\nstop.evaluations = {evaluations}\n[custom]\n{settings}"
    );
    Document::parse("job.toml", &text).unwrap()
}

fn refusal(job: &Document) -> String {
    add_to(Catalog::default()).plan(job).err().unwrap().to_string()
}

/// Runs a job, through a checkpoint now and then.
fn run(job: &Document, evaluator: impl FnMut(&Value) -> Value) -> Folder {
    let plan = add_to(Catalog::default()).plan(job).unwrap();
    let mut run = plan.clone().start(0);
    let mut rows = Vec::new();
    let mut failures = Vec::new();
    let mut evaluator = Closure(evaluator);
    let mut out = VecDeque::from(run.ask());
    while let Some(round) = out.pop_front() {
        if round.number < 20 || round.number % 16 == 0 {
            run = plan.clone().restore(0, &run.save()).unwrap();
        }
        let mut score =
            |(at, task)| plan.evaluate(task, round.seed.child(at), Some(&mut evaluator));
        let scores: Vec<_> =
            (0..).zip(round.tasks.iter().map(|task| &task[..])).map(&mut score).collect();
        let told =
            run.tell(&mut scores.iter().map(|score| score.as_deref().map_err(String::as_str)));
        rows.extend(told.row);
        failures.extend(told.failures);
        out.extend(run.ask());
    }
    plan.export(&[Some(run.save())], rows, &failures).unwrap()
}

fn file(folder: &Folder, name: &str) -> Value {
    serde_json::from_slice(&folder.files[name]).unwrap()
}

fn entries(folder: &Folder) -> Vec<Value> {
    file(folder, "results.json")["best"].as_array().unwrap().clone()
}

fn best(settings: &str, evaluator: impl FnMut(&Value) -> Value) -> Vec<Value> {
    entries(&run(&document(settings), evaluator))
}

fn number(value: &Value) -> f64 {
    value.as_f64().unwrap()
}

fn text(folder: &Folder, name: &str) -> String {
    String::from_utf8_lossy(&folder.files[name]).into_owned()
}

fn floats(list: &Value) -> Vec<f64> {
    list.as_array().unwrap().iter().map(|value| value.as_f64().unwrap()).collect()
}

fn distance(list: &Value, target: f64) -> f64 {
    floats(list).iter().map(|value| (value - target).abs()).sum()
}

#[test]
fn a_vector_finds_the_optimum_that_its_params_name_within_its_bounds() {
    let settings = "bounds = [[0, 10], [4, 4], [-9, 1]]\nparams.Target = 3";
    let best = best(
        settings,
        |ask| json!({"fitness": -distance(&ask["genome"], ask["params"]["Target"].as_f64().unwrap())}),
    );
    assert_eq!(best.len(), 10);
    for (found, expected) in floats(&best[0]["genome"]).iter().zip([3.0, 4.0, 1.0]) {
        assert!((found - expected).abs() < 1e-6, "{found}");
    }
}

#[test]
fn integers_find_their_target() {
    let best = best(
        "genome = 'integers'\nlength = 12\nbounds = [0, 9]",
        |ask| json!({"fitness": -distance(&ask["genome"], 7.0)}),
    );
    assert_eq!(best[0]["genome"], json!([7; 12].to_vec()));
}

#[test]
fn a_cppn_is_activated_over_its_grid_in_reading_order() {
    let target = [-0.5, 0.0, 0.5, -0.5, 0.0, 0.5];
    let folder = run(&document("genome = 'cppn'\ngrid = [3, 2]\noutputs = 2"), |ask| {
        assert_eq!(ask["genome"]["inputs"], json!(["x", "y", "distance", "bias"]));
        let error: f64 =
            floats(&ask["outputs"][1]).iter().zip(target).map(|(a, b)| (a - b).abs()).sum();
        json!({"fitness": -error})
    });
    assert!(file(&folder, "results.json")["best"][0]["fitness"].as_f64() > Some(-0.15));
    assert_eq!(file(&folder, "best/0001-genome.json")["outputs"], json!(["out0", "out1"]));
}

#[test]
fn every_search_reports_only_feasible_solutions_and_finds_the_border() {
    for search in ["single", "feasible-infeasible"] {
        let best = best(&format!("search = '{search}'\nlength = 4"), |ask| {
            let violation = distance(&ask["genome"], 0.5) - 0.2;
            json!({"fitness": floats(&ask["genome"]).iter().sum::<f64>(), "violation": violation})
        });
        assert!(best.iter().all(|entry| distance(&entry["genome"], 0.5) <= 0.2));
        assert!(best[0]["fitness"].as_f64() > Some(2.19), "{search}");
    }
    assert!(
        run(&document(""), |_| json!({"violation": 1}))
            .headline
            .starts_with("No solution was feasible")
    );
}

#[test]
fn a_pareto_front_spans_the_trade_off() {
    let front = best(
        "length = 1\nobjectives = ['left', 'right']",
        |ask| json!({"objectives": [-distance(&ask["genome"], -0.5), -distance(&ask["genome"], 0.5)]}),
    );
    let places: Vec<f64> = front.iter().map(|entry| floats(&entry["genome"])[0]).collect();
    assert!(places.iter().all(|place| place.abs() < 0.51));
    assert!(
        [-0.5, -0.25, 0.0, 0.25, 0.5]
            .iter()
            .all(|spot| places.iter().any(|place| (place - spot).abs() < 0.05))
    );
}

#[test]
fn a_map_fills_its_cells_and_shows_their_names_as_text() {
    let axis = "{ name = '<script>alert(1)</script>', bounds = [-1, 1], cells = 5 }";
    let folder = run(&document(&format!("length = 3\ndescriptors = [{axis}, {axis}]")), |ask| {
        let genes = floats(&ask["genome"]);
        json!({"fitness": -genes[2].abs(), "descriptors": [genes[0], 3.0 * genes[1]]})
    });
    assert!(folder.headline.starts_with("25 of 25 cells"), "{}", folder.headline);
    assert!(file(&folder, "results.json")["best"][24]["fitness"].as_f64() > Some(-0.05));
    assert!(!String::from_utf8_lossy(&folder.files["report.html"]).contains("<script>alert"));
}

const PARTS: &str =
    "parts = [{ name = 'speeds', length = 2 }, { name = 'tiles', genome = 'integers' },
    { name = 'terrain', genome = 'cppn', points = [[0.5]] }]";

fn score_parts(ask: &Value) -> Value {
    let misses = [
        (&ask["genome"]["speeds"], 0.25),
        (&ask["genome"]["tiles"], 1.0),
        (&ask["outputs"]["terrain"][0], 0.3),
    ];
    json!({"fitness": -misses.iter().map(|(list, target)| distance(list, *target)).sum::<f64>()})
}

#[test]
fn parts_of_different_sorts_coevolve() {
    let best = best(PARTS, score_parts);
    assert!(best[0]["fitness"].as_f64() > Some(-0.01));
    assert_eq!(best[0]["files"].as_object().unwrap().len(), 3);
}

#[test]
fn a_job_can_start_from_earlier_results() {
    let plain: fn(&Value) -> Value = |ask| json!({"fitness": -distance(&ask["genome"], 0.0)});
    for (settings, evaluator) in
        [("", plain), ("genome = 'integers'\nlength = 30", plain), (PARTS, score_parts)]
    {
        let earlier = run(&document(settings), evaluator);
        let winner = &file(&earlier, "results.json")["best"][0];
        let text = |path: &Value| {
            String::from_utf8_lossy(&earlier.files[path.as_str().unwrap()]).into_owned().into()
        };
        let files: Map<_, _> = winner["files"]
            .as_object()
            .unwrap()
            .iter()
            .map(|(part, path)| (part.clone(), text(path)))
            .collect();
        let mut job = document(settings);
        job.set_value("custom.start", [files], "--from").unwrap();
        job.set("generations=1").unwrap();
        let later = file(&run(&job, evaluator), "results.json");
        assert!(later["best"][0]["fitness"].as_f64() >= winner["fitness"].as_f64());
    }
}

#[test]
fn a_wrong_answer_says_what_is_missing() {
    for (settings, answer, phrase) in [
        ("", json!({"score": 1}), "no `fitness`, only [\"score\"]"),
        ("", json!({"fitness": null}), "`fitness` is null"),
        ("", json!({"fitness": "1"}), "finite number"),
        ("search = 'feasible-infeasible'", json!({"fitness": 1}), "no `violation`"),
        ("objectives = ['a', 'b']", json!({"objectives": [1]}), "a list of 2"),
        ("", json!({"fitness": "-inf"}), "answered -inf for `fitness`"),
    ] {
        let folder = run(&document(settings), |_| answer.clone());
        let reason = &file(&folder, "failures.json")[0]["reason"];
        assert!(reason.as_str().unwrap().contains(phrase), "{reason}");
    }
}

#[test]
fn bad_settings_name_their_line_and_cure() {
    for (settings, phrase) in [
        ("evaluator = 'rm -rf /'", "job.toml:4: `custom.evaluator`: write a name"),
        ("genome = 'vectro'", "did you mean `vector`?"),
        ("length = 0", "job.toml:4: `custom.length`"),
        ("bounds = [1, 0]", "write the lowest first"),
        ("bounds = 3", "write [lowest, highest]"),
        ("bounds = []", "one for each gene"),
        ("genome = 'integers'\nbounds = [0, 0.5]", "job.toml:5: `custom.bounds`: must be whole"),
        ("grid = [4]", "has no use"),
        ("genome = 'cppn'\ngrid = [4000000000, 4000000000, 9]", "1 to 1048576 points"),
        ("genome = 'cppn'\npoints = [[1], [1, 2]]", "`custom.points[1]`"),
        ("genome = 'cppn'\nneat.species = 0", "`custom.neat.species`"),
        ("search = 'map-elites'", "needs 1 to 256 of these"),
        ("search = 'single'\nobjectives = ['a', 'b']", "only for search = \"pareto\""),
        ("descriptors = [{ name = 'a', bounds = [1, 1] }]", "move them apart"),
        ("cells = 100", "is only for a map"),
        (
            "cells = 100\ndescriptors = [{ name = 'a', bounds = [0, 1], cells = 3 }]",
            "without a grid",
        ),
        ("goal = 'minimse'", "did you mean `minimise`?"),
        ("parts = [{ name = 'a' }, { name = 'A' }]", "`custom.parts[1].name`: is taken"),
        (
            "start = [{ genome = '{\"format\": 1, \"genome\": [1]}' }]",
            "has 1 genes, and this job's has 8",
        ),
    ] {
        let error = refusal(&document(settings));
        assert!(error.contains(phrase), "{error}");
    }
}

#[test]
fn a_value_on_an_edge_is_in_the_cell_above_and_the_float_before_it_is_not() {
    // Each axis is in hundredths, so that an edge can be written as a user would write it.
    for (low, width, cells) in
        [(0, 100, 49), (0, 1, 100), (10, 10, 8), (-70, 7, 31), (-4900, 100, 107), (1, 300, 1000)]
    {
        let edge = |cell: u32| format!("{}e-2", low + width * cell as i32).parse::<f64>().unwrap();
        let axis =
            settings::Descriptor { name: String::new(), bounds: [edge(0), edge(cells)], cells };
        for cell in 1..cells {
            assert_eq!(axis.cell(edge(cell)), cell, "{:?}", axis.bounds);
            assert_eq!(axis.cell(edge(cell).next_down()), cell - 1, "{:?}", axis.bounds);
        }
        let ends = [f64::MIN, edge(0), edge(cells), f64::MAX].map(|value| axis.cell(value));
        assert_eq!(ends, [0, 0, cells - 1, cells - 1]);
    }
    let shares = settings::Descriptor { name: String::new(), bounds: [0.0, 1.0], cells: 49 };
    assert!((0..49).all(|count| shares.cell(f64::from(count) / 49.0) == count));
}

#[test]
fn the_largest_penalties_stay_numbers_in_every_file() {
    let map = "descriptors = [{ name = 'a', bounds = [-1, 1] }]";
    for settings in ["", "genome = 'cppn'\ngrid = [2]", "objectives = ['a', 'b']", map, PARTS] {
        let mut job = document(settings);
        job.set("generations=3").unwrap();
        let mut asked = 0;
        let folder = run(&job, |_| {
            asked += 1;
            let score = if asked % 40 == 0 { f64::MAX } else { f64::MIN };
            let place = f64::from(asked % 40) / 20.0 - 1.0;
            match settings.starts_with("objectives") {
                true => json!({"objectives": [score, score]}),
                false => json!({"fitness": score, "descriptors": [place]}),
            }
        });

        let results = file(&folder, "results.json");
        assert_eq!(
            (&results["failures"], &results["best"][0]["fitness"]),
            (&json!(0), &json!(f64::MAX))
        );
        let history = String::from_utf8_lossy(&folder.files["history.csv"]);
        let mut values = history.lines().skip(1).flat_map(|row| row.split(','));
        assert!(values.all(|value| value.parse().is_ok_and(f64::is_finite)), "{history}");
        let report = String::from_utf8_lossy(&folder.files["report.html"]);
        assert!(report.contains("Fitness (× 1e308)") && !report.contains("NaN"), "{settings}");
    }
}

#[test]
fn a_huge_penalty_in_the_mean_leaves_the_best_a_chart_of_its_own() {
    let folder = run(&document("genome = 'integers'"), |ask| match floats(&ask["genome"])[0] {
        0.0 => json!({"fitness": -1e30}),
        _ => json!({"fitness": distance(&ask["genome"], 0.0)}),
    });
    let report = String::from_utf8_lossy(&folder.files["report.html"]);
    assert!(report.contains("\nFitness\n") && report.contains("Mean fitness (× 1e29)"));
}
