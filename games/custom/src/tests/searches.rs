//! What must hold for every search and genome.

use std::collections::BTreeSet;

use super::*;

const NAMED: &str =
    "parameters = { x = { range = [-1, 1], shape = [3] }, n = { range = [0, 1], integer = true } }";
const GENOMES: [&str; 4] =
    ["length = 4", "genome = 'integers'\nlength = 12", "genome = 'cppn'\ngrid = [3]", NAMED];
const SEARCHES: [&str; 4] = [
    "",
    "search = 'feasible-infeasible'",
    "objectives = ['a', 'b']",
    "descriptors = [{ name = 'a', bounds = [-1, 1], cells = 3 }]",
];

fn leaves(value: &Value) -> Vec<f64> {
    match value {
        Value::Array(items) => items.iter().flat_map(leaves).collect(),
        Value::Object(fields) => fields.values().flat_map(leaves).collect(),
        other => other.as_f64().into_iter().collect(),
    }
}

/// Wants every value to be 1, and suits any search.
pub(super) fn score_anything(ask: &Value) -> Value {
    let values = leaves(ask.get("outputs").unwrap_or(&ask["genome"]));
    let fitness = -values.iter().map(|value| (value - 1.0).abs()).sum::<f64>();
    json!({"fitness": fitness, "violation": 0, "objectives": [fitness, values[0]], "descriptors": [values[0]]})
}

#[test]
fn every_search_makes_progress_with_a_population_of_two() {
    let parts = "parts = [{ name = 'a', length = 2 }, { name = 'b', genome = 'integers' }]";
    let pairs =
        GENOMES.iter().flat_map(|genome| SEARCHES.map(|search| format!("{genome}\n{search}")));
    for settings in pairs.chain([parts.to_owned()]) {
        for noise in ["", "noisy = true"] {
            let mut job = budgeted(1600, 1, &format!("{settings}\n{noise}"));
            job.set("population=2").unwrap();
            job.set("generations=800").unwrap();
            let best = number(&entries(&run(&job, score_anything))[0]["fitness"]);
            assert!(best > -0.35, "{best} with {settings} {noise}");
        }
    }
}

#[test]
fn a_deterministic_job_scores_no_genome_twice_and_ends_when_none_is_left() {
    let tiny =
        "parameters = { a = { choices = [0, 1, 2] }, b = { range = [0, 1], integer = true } }";
    for (genome, search) in
        [tiny, GENOMES[1], GENOMES[2]].iter().flat_map(|it| SEARCHES.map(|search| (it, search)))
    {
        let mut seen = BTreeSet::new();
        let folder = run(&budgeted(300, 1, &format!("noisy = false\n{search}\n{genome}")), |ask| {
            assert!(
                ask["show"] == true || seen.insert(ask["genome"].to_string()),
                "{genome} {search}"
            );
            score_anything(ask)
        });
        assert_eq!(file(&folder, "results.json")["failures"], 0);
        assert!(*genome != tiny || seen.len() == 6, "{search}");
    }
}

#[test]
fn cma_es_restarts_with_larger_populations_and_keeps_the_size_of_a_generation() {
    let mut job = budgeted(30_000, 1, "length = 4\nbounds = [-5.12, 5.12]");
    job.set("generations=100000").unwrap();
    let bump =
        |x: f64| x * x + 10.0 - 10.0 * ludoforge_evolve::math::cos(std::f64::consts::TAU * x);
    let folder = run(
        &job,
        |ask| json!({"fitness": -floats(&ask["genome"]).iter().map(|x| bump(x - 1.3)).sum::<f64>()}),
    );
    assert!(number(&entries(&folder)[0]["fitness"]) > -1e-8);
    assert_eq!(text(&folder, "history.csv").lines().count(), 1 + 30_000 / 40);
}

#[test]
fn whole_numbers_converge_over_wide_ranges() {
    let targets = [121_000_000.0, 409_000_001.0, 918_765_432.0];
    let mut job = document("genome = 'integers'\nlength = 3\nbounds = [0, 1073741825]");
    job.set("generations=250").unwrap();
    let miss = |genome: &Value| {
        floats(genome).iter().zip(targets).map(|(a, b)| (a - b).abs()).sum::<f64>()
    };
    let best = entries(&run(&job, |ask| json!({"fitness": -miss(&ask["genome"])})));
    assert!(miss(&best[0]["genome"]) < 100.0, "{}", best[0]);
}

#[test]
fn a_tie_goes_to_the_newcomer() {
    for search in SEARCHES {
        let mut asked = Vec::new();
        let best = best(&format!("genome = 'integers'\nlength = 200\n{search}"), |ask| {
            asked.push(ask["genome"].clone());
            json!({"fitness": 0, "violation": 0, "objectives": [0, 0], "descriptors": [0]})
        });
        assert!(best.iter().all(|entry| !asked[..400].contains(&entry["genome"])), "{search}");
    }
}

#[test]
fn with_nothing_feasible_the_least_infeasible_is_reported_and_marked() {
    for (search, noise) in
        SEARCHES.iter().flat_map(|search| ["", "noisy = true"].map(|it| (search, it)))
    {
        let job = budgeted(2000, 1, &format!("length = 2\n{search}\n{noise}"));
        let folder = run(&job, |ask| json!({"violation": 1.0 + distance(&ask["genome"], 0.5)}));
        let best = entries(&folder);
        assert!(best.iter().all(|entry| entry["feasible"] == false));
        assert!((1.0..1.05).contains(&number(&best[0]["violation"])), "{search} {noise}");
        assert!(text(&folder, "report.html").contains("The least infeasible"));
    }
}

#[test]
fn a_map_of_many_descriptors_has_voronoi_cells() {
    let axes = ["{ name = 'd', bounds = [-1, 1] }"; 12].join(", ");
    let job = budgeted(6000, 1, &format!("length = 12\ncells = 100\ndescriptors = [{axes}]"));
    let folder = run(
        &job,
        |ask| json!({"fitness": -distance(&ask["genome"], 0.0), "descriptors": ask["genome"]}),
    );
    let cells: BTreeSet<_> =
        entries(&folder).iter().map(|entry| entry["cell"].to_string()).collect();
    assert!(cells.len() >= 90 && cells.len() == entries(&folder).len(), "{}", cells.len());
    assert!(folder.headline.starts_with(&format!("{} of 100 cells", cells.len())));
}

#[test]
fn emitters_reach_cells_that_random_genomes_never_do() {
    let axis = "{ name = 'mean', bounds = [-1, 1], cells = 12 }";
    let job =
        budgeted(6000, 1, &format!("length = 20\nnoisy = false\ndescriptors = [{axis}, {axis}]"));
    let folder = run(&job, |ask| {
        let genes = floats(&ask["genome"]);
        let means: Vec<f64> =
            genes.chunks(10).map(|half| half.iter().sum::<f64>() / 10.0).collect();
        json!({"fitness": -genes.iter().map(|gene| gene * gene).sum::<f64>(), "descriptors": means})
    });
    // The mean of ten random genes has a deviation of 0.18, which reaches about 45 of the 144.
    assert!(entries(&folder).len() > 80, "{}", folder.headline);
}
