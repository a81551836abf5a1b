//! Numbers, keys and limits, as every reader of a user's file meets them.

use serde::Deserialize;
use serde_json::{Value, json};

use super::*;

#[derive(Debug, Default, PartialEq, Deserialize)]
#[serde(default)]
struct Sample {
    count: Option<u32>,
    steps: Vec<i8>,
    seed: u64,
    weight: f32,
}

#[test]
fn a_float_with_no_fraction_is_a_whole_number() {
    let expected = Sample { count: Some(73), steps: vec![-1, 0], seed: 1_000_000, weight: 0.0 };
    let toml = Document::parse("a", "count = 73.0\nsteps = [-1.0, -0.0]\nseed = 1e6").unwrap();
    assert_eq!(toml.deserialize().as_ref(), Ok(&expected));
    let json = r#"{"count": 73.0, "steps": [-1.0, -0.0], "seed": 1E6}"#;
    assert_eq!(parse_json("a", json), Ok(expected));
}

#[test]
fn a_number_that_does_not_fit_is_never_rounded_or_wrapped() {
    for (text, phrase) in [
        ("count = 73.5", "found 73.5; write a whole number"),
        ("count = -1.0", "0 or more"),
        ("count = 5e9", "5000000000 is far too large"),
        ("count = inf", "finite"),
        ("steps = [-200]", "-200 is far too low"),
        ("seed = 9007199254740993.0", "too large to be exact"),
        ("weight = 1e39", "1e39 is far too large"),
    ] {
        let error = Document::parse("a", text).unwrap().deserialize::<Sample>().unwrap_err();
        assert!(error.to_string().contains(phrase), "{error}");
    }
}

#[test]
fn a_change_finds_our_keys_in_any_case_and_the_users_own_exactly() {
    let text = "[Mine]\nStep-Size = 1\nmap = { x = 1, X = 2 }\n\
                [Mine.Params]\ng = 1\nG = 2\nmax_hp = 3\nboss = { hp = 4 }";
    let mut document = Document::parse("a", text).unwrap();
    for change in ["step_size=5", "map.X=6", "params.G=7", "params.max-hp=8", "params.boss.HP=9"] {
        document.set(&format!("mine.{change}")).unwrap();
    }
    document.set("mine.params.'v1.2'=0").unwrap();

    let params =
        json!({"g": 1, "G": 7, "max_hp": 3, "max-hp": 8, "boss": {"hp": 4, "HP": 9}, "v1.2": 0});
    let expected = json!({"Mine": {"Step-Size": 5, "map": {"x": 1, "X": 6}, "Params": params}});
    assert_eq!(document.deserialize::<Value>(), Ok(expected));
}

#[test]
fn a_range_is_short_and_never_backwards() {
    let problem = |value: f64, low, high| within("a", value, low..=high).unwrap_err().to_string();
    assert_eq!(problem(1e300, 0.0, 1.0), "`a`: 1e300 is out of range; use 0 to 1");
    assert_eq!(problem(2.0, 1.0, 1.0), "`a`: 2 is out of range; use 1");
    assert!(problem(2.0, 2.0, 1.0).contains("no value fits"));
}

#[test]
fn an_answer_keeps_its_infinities_as_text_and_its_text_as_it_is() {
    let line = r#"{"a": -Infinity, "b": [nan,+Inf, 1e999, 1e99], "NaN": "é \" inf \\", "c": NaN}"#;
    let expected = json!({"a": "-Infinity", "b": ["nan", "+Inf", "1e999", 1e99], "NaN": "é \" inf \\", "c": "NaN"});
    assert_eq!(parse_answer(line).map(Value::Object), Some(expected));
    for other in ["inf", "loading…", "{\"a\": info}", "{\"a\": \"inf"] {
        assert_eq!(parse_answer(other), None, "{other}");
    }
}

#[test]
fn what_people_take_for_json_is_refused_with_its_cause() {
    for (text, phrase) in [
        (" \n", "is empty"),
        ("```json\n{}\n```", "Markdown fence"),
        ("{\n  // the seed\n}", "no comments"),
        (r#"{"é": -Infinity}"#, "finite number"),
        (r#"{"é": NaN}"#, "finite number"),
        ("{“seed”: 1}", "straight double quotes"),
    ] {
        let error = parse_json::<Value>("a", text).unwrap_err().to_string();
        assert!(error.contains(phrase), "{error}");
    }
}
