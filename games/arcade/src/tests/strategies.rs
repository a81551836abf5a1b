//! What the scripts and the planner can do, each on a game that needs it.

use ludoforge_kind::Seed;

use super::{RESCUE, game};
use crate::outcome::rate;
use crate::players::planner::Values;
use crate::players::script::Script;
use crate::players::{Controller, Players, Policy};
use crate::{Certificate, Ending, Game, Learner, Series, Training, Tuned};

const DEALS: usize = 256;
const DEADLY_RED: &str = "{ between = ['red', 'agent'], effects = ['none', 'death'] }";
const BLUE_PRIZE: &str =
    "{ between = ['blue', 'agent'], effects = ['teleport', 'none'], scores = [0, 1] }";

fn hunt(limits: [u8; 2], red: (u8, &str), blue: (u8, &str)) -> Game {
    game(&format!(
        "time_limit = {}\ntarget_score = {}
        red = {{ count = {}, movement = '{}' }}\nblue = {{ count = {}, movement = '{}' }}
        collision = [{DEADLY_RED}, {BLUE_PRIZE}]",
        limits[0], limits[1], red.0, red.1, blue.0, blue.1
    ))
}

fn how_often(ending: Ending, game: &Game, players: Players) -> f64 {
    rate(&Series::new(game, players, DEALS, Seed(1)).play_on(&Tuned::default()), ending)
}

fn script(ending: Ending, game: &Game, name: &str) -> f64 {
    let scripts = Script::all(&game.rules);
    let named = scripts.iter().find(|script| script.to_string() == name);
    how_often(ending, game, Players::Scripts(&[*named.expect(name)]))
}

fn planner(game: &Game, values: Values) -> f64 {
    how_often(Ending::Won, game, Players::Planners(&[values]))
}

#[test]
fn a_script_finds_its_way_through_a_minefield_and_never_steps_on_a_mine() {
    let minefield = hunt([100, 5], (20, "still"), (6, "still"));
    assert_eq!(script(Ending::Died, &minefield, "chase blue, avoid red"), 0.0);
    assert!(script(Ending::Won, &minefield, "chase blue, avoid red") > 0.85);
}

#[test]
fn a_wary_script_dies_less_among_things_that_jitter() {
    let swarm = hunt([100, 10], (20, "random-short"), (2, "still"));
    let bold = script(Ending::Died, &swarm, "chase blue, avoid red");
    let wary = script(Ending::Died, &swarm, "chase blue, avoid red warily");
    assert!(wary < bold / 2.0, "{wary} and {bold}");
}

#[test]
fn heading_off_catches_what_chasing_trails_whether_it_circles_or_jitters() {
    for (limits, movement) in [([50, 4], "clockwise"), ([55, 4], "random-short")] {
        let pursuit = hunt(limits, (0, "still"), (1, movement));
        let chasing = script(Ending::Won, &pursuit, "chase blue");
        let heading_off = script(Ending::Won, &pursuit, "head off blue");
        assert!(heading_off > chasing + 0.08, "{movement}: {heading_off} and {chasing}");
    }
}

#[test]
fn a_script_takes_shortcuts_to_far_prey_and_goes_through_what_bars_its_way() {
    let portals = |time_limit: u8| {
        game(&format!(
            "time_limit = {time_limit}\ntarget_score = 3\nred.count = 20\nblue.count = 1
            collision = [{BLUE_PRIZE}, {{ between = ['red', 'agent'], effects = ['none', 'teleport'] }}]"
        ))
    };
    let walking = script(Ending::Won, &portals(26), "chase blue, avoid red");
    let jumping = script(Ending::Won, &portals(26), "chase blue, take red as shortcuts");
    assert!(jumping > walking, "{jumping} and {walking}");

    // In three deals of ten, some prize lies on a red thing.
    assert!(script(Ending::Won, &portals(100), "chase blue, avoid red") > 0.95);
}

#[test]
fn the_certificates_scripts_are_as_good_as_the_best_of_all() {
    let rescue = game(RESCUE);
    let each = |script| how_often(Ending::Won, &rescue, Players::Scripts(&[script]));
    let best = Script::all(&rescue.rules).into_iter().map(each).fold(0.0, f64::max);

    let certificate = Certificate::new(&Tuned::default(), &rescue, None, DEALS as u32, Seed(1));
    let chosen = certificate.scripts().map(|(_, record)| record.win_rate).fold(0.0, f64::max);
    assert!(best > 0.1 && chosen > best - 0.05, "{chosen} and {best}");
}

#[test]
fn the_planner_never_dies_of_what_it_can_foresee() {
    let traffic = hunt([60, 10], (20, "clockwise"), (4, "still"));
    let face = [Values::at_face_value(&traffic.rules)];
    assert_eq!(how_often(Ending::Died, &traffic, Players::Planners(&face)), 0.0);
}

#[test]
fn the_planner_wins_more_by_preventing_meetings_than_by_ignoring_them() {
    let rescue = game(RESCUE);
    let face = Values::at_face_value(&rescue.rules);
    let heeding = planner(&rescue, face);
    let ignoring = planner(&rescue, Values { meeting: 0, ..face });
    assert!(heeding > ignoring + 0.04, "{heeding} and {ignoring}");
}

#[test]
fn learning_finds_that_things_which_score_nothing_are_worth_removing() {
    // Their meetings cannot be foreseen, so at face value there is no reason to touch them.
    let pests = game(&format!(
        "time_limit = 100\ntarget_score = 6\nblue.count = 2
        red = {{ count = 7, movement = 'random-long' }}\ncollision = [
            {BLUE_PRIZE},
            {{ between = ['red', 'agent'], effects = ['death', 'none'] }},
            {{ between = ['red', 'red'], scores = [-1, -1] }},
        ]"
    ));
    let training = Training::new(Learner::Planner, 5, 5, 40).unwrap();
    let learned = training.learn(&Tuned::default(), &pests, Seed(2));
    let Controller(Policy::Planner(values)) = learned.controller else { panic!() };

    let before = planner(&pests, Values::at_face_value(&pests.rules));
    let after = planner(&pests, values);
    assert!(values.red.touch > 0 && after > before + 0.1, "{values:?}: {before}, then {after}");
    assert!((1000..=2000).contains(&learned.playouts), "{}", learned.playouts);
}

#[test]
fn the_key_rule_is_the_one_that_matters_and_its_effect_is_what_its_removal_does() {
    let idle_rule = "[[collision]]\nbetween = ['blue', 'blue']\neffects = ['teleport', 'teleport']";
    let rescue =
        game(&format!("{RESCUE}\n{idle_rule}").replace("[blue]\ncount = 0", "[blue]\ncount = 2"));
    assert_eq!(rescue.rules.rules_between_things().count(), 2);
    let values = Values::at_face_value(&rescue.rules);
    let controller = Controller(Policy::Planner(values));

    let certificate =
        Certificate::new(&Tuned::default(), &rescue, Some(&controller), DEALS as u32, Seed(1));
    let verdict = certificate.verdict().unwrap();
    let [a, b] = verdict.key_rule.unwrap();
    assert_eq!([a.name(), b.name()], ["red", "red"]);

    let without = rescue.with_rules(rescue.rules.without((a, b)));
    let effect = planner(&rescue, values) - planner(&without, values);
    assert_eq!(verdict.key_rule_effect, Some(effect));
}
