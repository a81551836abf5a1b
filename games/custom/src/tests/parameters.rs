//! Named parameters, and the goal.

use super::*;

const DUEL: &str = "goal = 'minimize'\n[custom.parameters]
    health = { range = [50, 400], integer = true, start = 120 }
    cooldown = { range = [0.01, 10.0], log = true }
    targeting = { choices = ['nearest', 'weakest', 3] }
    '<i>idle' = { range = [0, 1] }";

fn score_duel(ask: &Value) -> Value {
    let genome = &ask["genome"];
    let health = (genome["health"].as_i64().unwrap() - 333).abs() as f64;
    let cooldown = (number(&genome["cooldown"]) - 0.02).abs();
    json!({"fitness": 5.0 + health / 20.0 + cooldown + f64::from(genome["targeting"] != "weakest")})
}

#[test]
fn a_budget_alone_finds_named_values_in_the_users_units_and_sign() {
    let mut first_healths = Vec::new();
    let folder = run(&budgeted(2000, 1, DUEL), |ask| {
        first_healths.push(ask["genome"]["health"].clone());
        score_duel(ask)
    });
    assert!(first_healths[..12].contains(&json!(120)));

    let best = entries(&folder);
    let genome = &best[0]["genome"];
    assert_eq!((&genome["health"], &genome["targeting"]), (&json!(333), &json!("weakest")));
    assert!((5.0..5.001).contains(&number(&best[0]["fitness"])), "{}", best[0]);
    assert!(best.iter().map(|entry| number(&entry["fitness"])).is_sorted());
    assert_eq!(file(&folder, "best/0001-genome.json")["genome"], *genome);
    assert_eq!(file(&folder, "results.json")["goal"], "minimise");

    let history = text(&folder, "history.csv");
    let bests =
        history.lines().skip(1).map(|row| row.split(',').nth(3).unwrap().parse::<f64>().unwrap());
    assert!(bests.is_sorted_by(|a, b| a >= b && *b >= 5.0));
}

#[test]
fn a_minimising_job_stops_when_it_is_low_enough() {
    let mut job = budgeted(2000, 1, DUEL);
    job.set("stop.fitness=5.5").unwrap();
    let results = file(&run(&job, score_duel), "results.json");
    assert!(
        number(&results["best"][0]["fitness"]) <= 5.5 && number(&results["evaluations"]) < 600.0
    );
}

#[test]
fn the_report_says_which_parameters_matter() {
    let folder = run(&budgeted(1000, 1, DUEL), score_duel);
    let shares = file(&folder, "best/importance.json")["shares"].take();
    assert!(number(&shares["health"]) > 0.4 && number(&shares["<i>idle"]) < 0.05, "{shares}");
    let report = text(&folder, "report.html");
    assert!(report.contains("Which parameters matter") && !report.contains("<i>idle"));
}

const LEVEL: &str = "noisy = false\n[custom.parameters]
    level = { choices = ['.', '#', 'k'], shape = [4, 6] }
    size = { range = [1, 3], integer = true }";

/// Wants walls along the top, one key, and nothing else.
fn score_level(ask: &Value) -> Value {
    let rows = ask["genome"]["level"].as_array().unwrap();
    assert!(rows.len() == 4 && rows.iter().all(|row| row.as_array().unwrap().len() == 6));
    let count = |rows: &[Value], tile: &str| {
        rows.iter().flat_map(|row| row.as_array().unwrap()).filter(|it| *it == tile).count() as i32
    };
    let wrong = 6 - count(&rows[..1], "#") + count(&rows[1..], "#") + (count(rows, "k") - 1).abs();
    json!({"fitness": -wrong})
}

#[test]
fn a_grid_is_rows_first_and_is_drawn_as_tiles() {
    let folder = run(&budgeted(600, 1, LEVEL), score_level);
    let best = &entries(&folder)[0];
    assert_eq!(
        (&best["fitness"], &best["genome"]["level"][0]),
        (&json!(0.0), &json!(["#"; 6].to_vec()))
    );
    let picture = text(&folder, best["files"]["picture"].as_str().unwrap());
    assert!(picture.contains("viewBox=\"0 0 6 4\"") && picture.matches("h1v1").count() == 24);
}

#[test]
fn a_job_starts_from_earlier_results_whose_parameters_have_changed() {
    let earlier = run(&budgeted(600, 1, LEVEL), score_level);
    let changed =
        LEVEL.replace("[1, 3]", "[7, 9]") + "\nnew = { choices = [false, true], start = true }";
    let mut job = budgeted(1, 2, &changed);
    let files = json!([{"genome": text(&earlier, "best/0001-genome.json")}]);
    job.set_value("custom.start", files, "--from").unwrap();
    job.set("population=32").unwrap();

    let best = &entries(&run(&job, score_level))[0];
    assert_eq!(best["genome"]["level"], entries(&earlier)[0]["genome"]["level"]);
    assert_eq!((&best["genome"]["size"], &best["genome"]["new"]), (&json!(7), &json!(true)));
}

#[test]
fn a_bad_parameter_is_named_with_its_line_and_cure() {
    for (parameter, phrase) in [
        ("{ range = [5, 1] }", ".range`: [5.0, 1.0] is empty"),
        ("{ range = [5, 5] }", "`choices = [5]`"),
        ("{ range = [0, 1], log = true }", "raise its lowest above 0"),
        ("{ range = [0.5, 2], integer = true }", "whole ends"),
        ("{ range = [0, 1e16], integer = true }", "within ±1e15"),
        (
            "{ range = [1, 9], start = 10 }",
            ".start`: 10 is outside its range; use a number from 1 to 9",
        ),
        ("{ range = [1, 9], integer = true, start = 2.5 }", "use a whole number"),
        ("{ range = [1, 9], start = 'a' }", "is not a number"),
        ("{ choices = ['a'], start = 'b' }", "use one of [\"a\"]"),
        ("{ choices = [1, 2], shape = [2, 2], start = [[1, 2]] }", "of the shape [2, 2]"),
        ("{ choices = [] }", "give 1 to 1000"),
        ("{ choices = [1, 1.0] }", "is given twice"),
        ("{ choices = [1], log = true }", "only for a `range`"),
        ("{ choices = [1], range = [0, 1] }", "keep one"),
        ("{ choices = [1], shape = [3, 0] }", ".shape`"),
        ("{ choices = [1], shape = [4000000000, 4000000000, 4000000000] }", ".shape`"),
        ("{ rnage = [0, 1] }", "did you mean `range`?"),
        ("{}", "give it `range"),
        ("7", "write a table"),
    ] {
        let error = refusal(&document(&format!(
            "[custom.parameters]\nok = {{ range = [0, 1] }}\nSpeed = {parameter}"
        )));
        assert!(
            error.starts_with("job.toml:6: `custom.parameters.Speed") && error.contains(phrase),
            "{error}"
        );
    }
    assert!(refusal(&document("genome = 'parameters'")).contains("is empty; add one"));
    assert!(refusal(&document("length = 2\nparameters.a.range = [0, 1]")).contains("has no use"));
}
