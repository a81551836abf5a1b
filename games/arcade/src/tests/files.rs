//! Rule files, controller files, and rules in English.

use ludoforge_kind::Seed;
use serde_json::{Value, json};

use super::{EXAMPLE, example_game, game, random_game};
use crate::players::naive::Naive;
use crate::players::{Players, Policy, symmetric};
use crate::{Controller, Direction, Game, Learner, Piece, Playout, Series, Training, Tuned};

#[test]
fn a_written_rule_file_plays_exactly_as_its_game_did() {
    let mut rng = Seed(1).rng();
    let outcomes = |game: &Game| {
        Series::new(game, Players::Naive(&Naive::RANDOM), 16, Seed(1)).play_on(&Tuned::default())
    };
    for original in (0..100).map(|_| random_game(&mut rng)) {
        let text = original.to_toml();
        assert_eq!(outcomes(&game(&text)), outcomes(&original), "{text}");
        assert_eq!(game(&text).to_toml(), text);
        assert!(text.lines().all(|line| line.starts_with('#') || line.len() < 40), "{text}");
    }
}

#[test]
fn the_example_game_reads_as_english() {
    let expected = [
        "Reach 2 points within 50 steps.",
        "3 red things stay still. Touch one and you die.",
        "2 green things circle counterclockwise. When you touch one, you lose 1 point and it vanishes.",
        "1 blue thing circles clockwise. When you touch it, you gain 1 point and you are teleported.",
        "When red meets green, the green one teleports.",
        "When red meets blue, the blue one teleports.",
    ];
    assert_eq!(example_game().describe(), expected);
}

#[test]
fn mistakes_in_a_rule_file_are_located_and_explained() {
    let walls = |rows: Vec<&str>| format!("target_score = 2\nwalls = {rows:?}");
    let open = "...............";
    let solid = "###############";
    let cramped =
        [[solid; 5], ["#####..########", solid, solid, solid, solid], [solid; 5]].concat();
    for (from, to, message) in [
        (
            "time_limit = 50",
            "time_limt = 50".into(),
            ":4: `time_limt`: unknown key `time_limt`; did you mean `time_limit`?",
        ),
        (
            "time_limit = 50",
            "time_limit = 101".into(),
            ":4: `time_limit`: 101 is out of range; use 0 to 100",
        ),
        (
            "target_score = 2",
            "target_score = 0".into(),
            ":5: `target_score`: 0 is out of range; use 1 to 10",
        ),
        ("target_score = 2", String::new(), "`target_score`: is missing"),
        (
            "target_score = 2",
            "format = 2\nlives = 3".into(),
            ":5: `format`: this release reads formats up to 1",
        ),
        ("count = 3", "count = -1".into(), ":8: `red.count`: -1 is out of range; use 0 to 20"),
        ("[0, -1]", "[0, -2]".into(), ":37: `collision[3].scores[1]`: -2 is out of range"),
        (
            r#""red", "blue""#,
            r#""green", "red""#.into(),
            ":25: `collision[1].between`: green and red are listed twice",
        ),
        (r#""red", "blue""#, r#""agent", "agent""#.into(), "only one agent"),
        (
            r#""red", "blue""#,
            r#""red", "red""#.into(),
            ":26: `collision[1].effects`: differ, but both pieces are red",
        ),
        (
            r#""red", "blue""#,
            r#""red""#.into(),
            "`collision[1].between`: found 1 items; write a list of 2",
        ),
        ("target_score = 2", walls(vec![open; 14]), ":6: `walls`: has 14 rows; write 15"),
        ("target_score = 2", walls(vec!["......"; 15]), "`walls[0]`: has 6 cells; write 15"),
        ("target_score = 2", walls(vec!["...é"; 15]), "`walls[0]`: has 'é'"),
        ("target_score = 2", walls(vec![solid; 15]), "nowhere to start"),
        ("target_score = 2", walls(cramped), "nothing could teleport from (5, 5)"),
    ] {
        let error =
            Game::parse("game.toml", &EXAMPLE.replace(from, &to)).err().unwrap().to_string();
        assert!(error.starts_with("game.toml") && error.contains(message), "{error}");
    }
}

#[test]
fn learned_controllers_come_back_from_their_files_unchanged() {
    for learner in [Learner::Paper, Learner::Symmetric, Learner::Planner] {
        let learned = Training::new(learner, 5, 5, 10).unwrap().learn(
            &Tuned::default(),
            &example_game(),
            Seed(1),
        );
        assert_eq!(
            Controller::parse("c.json", &learned.controller.to_json()),
            Ok(learned.controller)
        );
    }
}

fn blank_network() -> Value {
    json!({"format": 1, "kind": "mlp", "hidden": vec![vec![0; 61]; 10], "output": vec![vec![0; 11]; 4]})
}

#[test]
fn files_written_by_hand_mean_what_they_say() {
    let game = example_game();
    let choice = |file: &Value| {
        Controller::parse("c.json", &file.to_string()).unwrap().choose(&Playout::new(
            &game,
            Seed(1),
            0,
        ))
    };
    let mut file = blank_network();
    assert_eq!(choice(&file), Direction::Up);
    file["output"][2][10] = json!(0.5);
    assert_eq!(choice(&file), Direction::Down);
    file["hidden"][7][60] = json!(-1);
    file["output"][3][7] = json!(-1);
    assert_eq!(choice(&file), Direction::Left);

    let hunter = r#"{"format": 1, "kind": "symmetric",
                     "weights": {"green": {"meet": 8, "approach": 1, "intercept": 2}}}"#;
    let expected = Controller(Policy::Symmetric(symmetric::hunter(Piece::Green)));
    assert_eq!(Controller::parse("c.json", hunter), Ok(expected));
}

#[test]
fn mistakes_in_a_controller_file_are_located_and_explained() {
    let error =
        |file: Value| Controller::parse("c.json", &file.to_string()).unwrap_err().to_string();
    for (pointer, value, message) in [
        ("/format", json!(2), "reads formats up to 1"),
        ("/kind", json!("mpl"), "did you mean `mlp`"),
        ("/kind", json!("symmetric"), "`hidden`: belongs to another kind"),
        ("/output", json!(null), "`output`: is missing"),
        ("/hidden", json!([[0]]), "`hidden`: has 1 rows; write 10"),
        ("/output/3", json!([0, 0]), "`output[3]`: has 2 weights; write 11"),
        ("/hidden/1/2", json!(1e300), "`hidden[1][2]`: 1e300 is far too large"),
        ("/hidden/1/2", json!(null), "`hidden[1][2]`: found NaN"),
    ] {
        let mut file = blank_network();
        *file.pointer_mut(pointer).unwrap() = value;
        assert!(error(file.clone()).contains(message), "{}", error(file));
    }
    let heavy = json!({"format": 1, "kind": "symmetric", "weights": {"blue": {"near": 128}}});
    assert!(error(heavy).contains("`weights.blue.near`: 128 is out of range"));
    let eager = json!({"format": 1, "kind": "planner", "values": {"red": {"fade": 101}}});
    assert!(error(eager).contains("`values.red.fade`: 101 is out of range"));
    assert!(error(json!({"format": 1, "kind": "planner"})).contains("`values`: is missing"));
}
