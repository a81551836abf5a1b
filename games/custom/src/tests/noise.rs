//! Scores that differ from seed to seed.

use std::collections::BTreeMap;

use ludoforge_evolve::random::normal;

use super::searches::score_anything;
use super::*;

/// Noise of deviation 1 that no two genomes share, even on one seed.
fn noise(ask: &Value) -> f64 {
    let seed = Seed(ask["seed"].as_u64().unwrap());
    normal(&mut ask["genome"].to_string().bytes().map(u64::from).fold(seed, Seed::child).rng())
}

fn holds(checked: &Value, truth: f64) -> bool {
    (number(&checked["low"])..=number(&checked["high"])).contains(&truth)
}

#[test]
fn the_best_is_checked_within_the_budget_and_its_interval_holds_the_truth() {
    let mut held = 0;
    let mut total_error = 0.0;
    for seed in 0..40 {
        let mut genomes_by_seed = BTreeMap::<u64, Vec<Value>>::new();
        let folder =
            run(&budgeted(700, seed, "length = 3\nnoisy = true\ngoal = 'minimise'"), |ask| {
                genomes_by_seed
                    .entry(ask["seed"].as_u64().unwrap())
                    .or_default()
                    .push(ask["genome"].clone());
                json!({"fitness": distance(&ask["genome"], 0.3) + 0.3 * noise(ask)})
            });
        assert!(genomes_by_seed.values().map(Vec::len).sum::<usize>() <= 700);
        assert!(genomes_by_seed.len() < 700 / 3, "rivals share their seeds");

        let best = entries(&folder);
        assert!(best.iter().all(|entry| entry["fitness"] == entry["checked"]["mean"]));
        assert!(best.iter().map(|entry| number(&entry["fitness"])).is_sorted());
        let truth = distance(&best[0]["genome"], 0.3);
        held += u32::from(holds(&best[0]["checked"], truth));
        total_error += truth;
    }
    // 35 or more of 40 come up 98.6% of the time. The start is about 1.6 off.
    assert!(held >= 35 && total_error / 40.0 < 0.2, "{held} {total_error}");
}

#[test]
fn no_front_map_or_population_lives_on_lucky_scores() {
    let map = "descriptors = [{ name = 'a', bounds = [-1, 1], cells = 6 }]";
    for search in [map, "objectives = ['a', 'b']", "search = 'feasible-infeasible'"] {
        let folder =
            run(&budgeted(5000, 1, &format!("length = 4\nnoisy = true\n{search}")), |ask| {
                let mut answer = score_anything(ask);
                // The seed is also kind or cruel to everyone alike.
                let error =
                    0.3 * noise(ask) + normal(&mut Seed(ask["seed"].as_u64().unwrap()).rng());
                answer["fitness"] = json!(number(&answer["fitness"]) + error);
                answer["objectives"][0] = answer["fitness"].clone();
                answer
            });
        assert!(number(&file(&folder, "results.json")["evaluations"]) <= 5000.0);

        let best = entries(&folder);
        let truth = |entry: &Value| -distance(&entry["genome"], 1.0);
        assert!(best.iter().all(|entry| entry["fitness"] == entry["checked"]["mean"]));
        assert!(truth(&best[0]) > -0.6, "{search}: {}", best[0]);
        assert!(
            (number(&best[0]["fitness"]) - truth(&best[0])).abs() < 0.6,
            "{search}: {}",
            best[0]
        );
    }
}

#[test]
fn any_budget_is_kept() {
    let map = "descriptors = [{ name = 'a', bounds = [-1, 1], cells = 500 }]";
    for search in ["", map, "objectives = ['a', 'b']"] {
        for budget in [1, 2, 3, 5, 9, 20, 45, 130, 400] {
            let folder =
                run(&budgeted(budget, 1, &format!("noisy = true\n{search}")), score_anything);
            let results = file(&folder, "results.json");
            assert!(results["evaluations"].as_u64().unwrap() <= budget, "{budget} {search}");
            assert!(results["best"][0]["checked"].is_object() || budget < 9, "{budget} {search}");
        }
    }
}

#[test]
fn a_job_that_says_nothing_of_noise_is_told_when_its_scores_differ() {
    let exact = run(&document("genome = 'integers'"), score_anything);
    assert_eq!(exact.headline, "The best fitness is 0.");
    assert_eq!(
        entries(&exact)[0]["checked"],
        json!({"mean": 0.0, "low": 0.0, "high": 0.0, "samples": 3})
    );

    let lucky = run(&document("genome = 'integers'"), |ask| json!({"fitness": noise(ask)}));
    let best = &entries(&lucky)[0];
    assert!(number(&best["fitness"]) > 2.5 && holds(&best["checked"], 0.0), "{best}");
    assert!(
        lucky.headline.contains("differ from seed to seed")
            && lucky.headline.contains("noisy = true")
    );
}
