use ludoforge_kind::engine::run_bare;
use ludoforge_kind::input::Document;
use ludoforge_kind::{Catalog, History, Kind, Lineage, Scored, Seed};
use serde_json::Value;

use super::simplify::simplify;
use super::tidy::tidy;
use super::*;
use crate::engine::Series;
use crate::learning::Learner;
use crate::movement::Movement;
use crate::outcome::Ending;
use crate::players::naive::Naive;
use crate::players::{Players, Policy};
use crate::rules::{Effect, Herd, Impact, Piece};
use crate::tests::{example_game, game, random_game};

fn arcade(method: Method) -> Arcade {
    let training = Training::new(Learner::Symmetric, 5, 5, 100).unwrap();
    Arcade {
        method,
        fitness: Fitness::Skill,
        rooms: Rooms::Fixed,
        population: 1,
        keep: 100,
        training,
        board: Board::standard(),
    }
}

fn found(rules: Rules, fitness: f64) -> Found {
    let controller = Some(Controller(Policy::Symmetric(Default::default())));
    Found {
        rules,
        controller,
        fitness,
        certificate_seed: Seed(1),
        certificate: None,
        member: None,
        walls: None,
    }
}

fn task(rules: Rules, parent: Option<u32>) -> Task {
    Task::Judge { rules: Stored(rules), ancestor: None, parent, walls: None, has_new_walls: false }
}

fn scored(score: Option<Found>) -> Scored<Arcade> {
    Scored { task: task(example_game().rules, None), score }
}

#[test]
fn tidying_changes_no_outcome_and_hopeless_games_are_never_won() {
    let mut rng = Seed(1).rng();
    let mut shortened = 0;
    let mut hopeless = 0;
    let outcomes = |game: &Game| {
        let series = Series::new(game, Players::Naive(&Naive::RANDOM), 32, Seed(1));
        let played = series.play_on(&Tuned::default()).into_iter();
        played
            .map(|outcome| (outcome.ending, outcome.steps, outcome.fitness(game)))
            .collect::<Vec<_>>()
    };
    for game in (0..500).map(|_| random_game(&mut rng)) {
        let tidied = game.with_rules(tidy(&game.rules));
        let before = outcomes(&game);
        assert_eq!(outcomes(&tidied), before, "{}", game.to_toml());
        assert_eq!(tidy(&tidied.rules), tidied.rules);
        shortened += usize::from(tidied.rules.colours().count() < game.rules.colours().count());
        if !breed::could_be_won(&game.rules) {
            assert!(before.iter().all(|&(ending, ..)| ending != Ending::Won), "{}", game.to_toml());
            hopeless += 1;
        }
    }
    assert!(shortened > 10 && hopeless > 10, "{shortened} and {hopeless}");
}

#[test]
fn simplifying_drops_a_rule_that_seldom_fires_and_keeps_a_hazard_that_the_controller_avoids() {
    let game = game(
        "time_limit = 60\ntarget_score = 3\nred.count = 9\ngreen.count = 1\nblue.count = 9\ncollision = [
            { between = ['red', 'agent'], effects = ['none', 'death'] },
            { between = ['blue', 'agent'], effects = ['death', 'none'], scores = [0, 1] },
            { between = ['green', 'red'], effects = ['none', 'teleport'] },
        ]",
    );
    let engine = Tuned::default();
    let controller = arcade(Method::MapElites).training.learn(&engine, &game, Seed(1)).controller;
    let expected = [
        "Reach 3 points within 60 steps.",
        "9 red things stay still. Touch one and you die.",
        "9 blue things stay still. When you touch one, you gain 1 point and it vanishes.",
    ];
    assert_eq!(
        game.with_rules(simplify(
            &engine,
            &game,
            controller.as_players(),
            breed::could_be_won,
            Seed(2)
        ))
        .describe(),
        expected
    );
}

#[test]
fn mechanics_ignore_colour_order_numbers_and_handedness_but_nothing_else() {
    let original = example_game().rules;
    let is_same = |change: fn(&mut Rules)| {
        let mut rules = original;
        change(&mut rules);
        Mechanics::of(&rules) == Mechanics::of(&original)
    };
    assert!(is_same(
        |rules| rules.herds[2] = Herd { count: 9, movement: Movement::Counterclockwise }
    ));
    assert!(is_same(|rules| rules.impact_mut(Piece::Blue, Piece::Agent).score = 1));
    assert!(is_same(|rules| *rules.impact_mut(Piece::Green, Piece::Red) = Impact::default()));
    assert!(is_same(|rules| {
        let before = *rules;
        rules.herds.swap(0, 2);
        for (to, from) in [(Piece::Red, Piece::Blue), (Piece::Blue, Piece::Red)] {
            *rules.impact_mut(to, Piece::Agent) = before.impact(from, Piece::Agent);
            *rules.impact_mut(Piece::Agent, to) = before.impact(Piece::Agent, from);
        }
    }));
    assert!(!is_same(|rules| rules.herds[2].movement = Movement::RandomLong));
    assert!(!is_same(|rules| rules.herds[0].count = 0));
    assert!(!is_same(|rules| rules.impact_mut(Piece::Blue, Piece::Agent).score = -1));
    assert!(!is_same(|rules| rules.impact_mut(Piece::Blue, Piece::Agent).effect = Effect::Death));
    assert!(!is_same(|rules| rules.impact_mut(Piece::Agent, Piece::Blue).effect = Effect::None));
}

#[test]
fn both_screens_turn_away_a_game_that_wins_itself() {
    let walkover = game(
        "time_limit = 99\ntarget_score = 1\nred.count = 20\n[[collision]]\nbetween = ['red', 'agent']\nscores = [1, 1]",
    );
    for method in [Method::HillClimb, Method::MapElites] {
        let judge =
            |game: &Game| arcade(method).evaluate(&task(game.rules, None), Seed(1)).unwrap();
        let rejected = judge(&walkover);
        assert_eq!((rejected.fitness, rejected.controller), (-1.0, None));
        assert!(judge(&example_game()).fitness > 0.5);
    }
}

#[test]
fn riding_a_thing_that_pays_at_every_step_earns_less_than_catching_things_among_hazards() {
    let fitness = |on_touch: &str| {
        let game = game(&format!(
            "time_limit = 90\ntarget_score = 8\nred = {{ count = 15, movement = 'counterclockwise' }}
            blue = {{ count = 7, movement = 'clockwise' }}\ncollision = [
                {{ between = ['red', 'agent'], effects = ['none', 'death'] }},
                {{ between = ['blue', 'agent'], effects = ['{on_touch}', 'none'], scores = [0, 1] }},
            ]"
        ));
        let task = task(game.rules, None);
        arcade(Method::MapElites).evaluate(&task, Seed(1)).unwrap().fitness
    };
    let riding = fitness("none");
    let catching = fitness("teleport");
    assert!(riding > 0.5 && catching > riding + 0.2, "{riding} and {catching}");
}

#[test]
fn merely_collecting_two_colours_beats_the_chasers_but_earns_little_for_it() {
    let game = game(
        "time_limit = 100\ntarget_score = 8\nred.count = 4\nblue.count = 4\ncollision = [
            { between = ['red', 'agent'], effects = ['death', 'none'], scores = [0, 1] },
            { between = ['blue', 'agent'], effects = ['death', 'none'], scores = [0, 1] },
        ]",
    );
    let kind = arcade(Method::MapElites);
    let found = kind.evaluate(&task(game.rules, None), Seed(1)).unwrap();
    assert!(found.fitness < 1.2, "{}", found.fitness);
    assert!(kind.certify(found).certificate.unwrap().verdict().unwrap().deep);
}

#[test]
fn the_climber_takes_a_copy_that_ties_and_stays_put_when_both_evaluations_fail() {
    let kind = arcade(Method::HillClimb);
    let mut rng = Seed(1).rng();
    let [original, copy] = [(); 2].map(|()| Rules::random(&mut rng));
    let mut search = kind.start(&mut rng);
    let mut step = |scores: [Option<f64>; 2]| {
        let results = [original, copy].into_iter().zip(scores);
        kind.tell(
            &mut search,
            results.map(|(rules, f)| scored(f.map(|f| found(rules, f)))).collect(),
        );
        let Task::Judge { rules, .. } = &kind.ask(&mut search, &mut rng)[0] else { panic!() };
        rules.0
    };
    assert_eq!(step([Some(0.5), Some(0.4)]), original);
    assert_eq!(step([Some(-1.0), Some(-1.0)]), copy);
    assert_eq!(step([None, None]), copy);
}

#[test]
fn an_unfinished_export_never_passes_off_a_fitness_as_a_certificate() {
    let kind = arcade(Method::MapElites);
    let mut rng = Seed(1).rng();
    let mut search = kind.start(&mut rng);
    assert!(kind.export(std::slice::from_ref(&search), &History::default()).best.is_empty());
    // The search is told that these are all excellent, though their controllers only go up.
    let flattered = (0..30).map(|_| Rules::random(&mut rng));
    kind.tell(&mut search, flattered.map(|rules| scored(Some(found(rules, 2.0)))).collect());
    let export = kind.export(&[search], &History::default());
    let checked = export.best.iter().filter(|best| !best.details["skill_gap"].is_null());
    assert_eq!((export.best.len(), checked.count()), (30, CERTIFIED_EARLY));
    assert!(export.best.iter().all(|best| best.details["certified"] == false));
    assert!(export.headline.starts_with("No game was certified"), "{}", export.headline);
}

#[test]
fn scores_that_no_honest_worker_sends_are_refused() {
    let kind = arcade(Method::MapElites);
    let rules = example_game().rules;
    assert_eq!(kind.check(&found(rules, 1.0)), Ok(()));
    assert!(kind.check(&found(rules, f64::NAN)).is_err());
    let stunted = Some(Controller(Policy::Network(vec![0.0; 3])));
    assert!(kind.check(&Found { controller: stunted, ..found(rules, 1.0) }).is_err());
}

#[test]
fn a_job_reports_certified_games_that_differ_in_mechanics_across_its_runs() {
    let job = "kind = 'arcade'\nruns = 2\ngenerations = 8\npopulation = 25\narcade.keep = 12";
    let plan = Catalog::default().with::<Arcade>().plan(&Document::parse("job", job).unwrap());
    let folder = run_bare(&plan.unwrap()).unwrap();
    let results: Value = serde_json::from_slice(&folder.files["results.json"]).unwrap();
    let best = results["best"].as_array().unwrap();
    let rules = |entry: &Value| {
        game(str::from_utf8(&folder.files[entry["files"]["rules"].as_str().unwrap()]).unwrap())
            .rules
    };
    assert_eq!(
        best.iter().map(|entry| Mechanics::of(&rules(entry))).collect::<BTreeSet<_>>().len(),
        12
    );
    assert!(best.iter().all(|entry| entry["certified"] == true));
    assert!(best.is_sorted_by_key(|entry| entry["deep"] == false));
}

#[test]
fn a_games_lineage_follows_its_parents_even_when_one_has_been_displaced() {
    let kind = arcade(Method::MapElites);
    let mut rng = Seed(1).rng();
    let mut search = kind.start(&mut rng);
    let first = example_game().rules;
    for (time_limit, fitness) in [(30, 0.6), (31, 0.8), (32, 0.7), (33, 0.9)] {
        // They have the same mechanics, so each is a child of the only elite.
        let parent = search.archive.ranked().first().and_then(|elite| elite.value.member);
        let mut rules = first;
        rules.time_limit = time_limit;
        let task = task(rules, parent);
        kind.tell(&mut search, vec![Scored { task, score: Some(found(rules, fitness)) }]);
    }
    let export = kind.preview(&[search], &History::default());
    let lineage = Lineage::parse(&export.files[Lineage::PATH]).unwrap();
    let [root, middle, last] = lineage.line(0)[..] else { panic!("{lineage:?}") };
    let titles = [root, middle, last].map(|forebear| &forebear.title[11..]);
    assert_eq!(titles, ["1, fitness 0.600", "2, fitness 0.800", "4, fitness 0.900"]);
    assert!(root.notes.len() > 1);
    assert!(matches!(&last.notes[..], [only] if only.ends_with("within 33 steps.")));
}

fn strategist() -> Arcade {
    let training = Training::new(Learner::Planner, 4, 4, 3).unwrap();
    Arcade { fitness: Fitness::Strategy, training, ..arcade(Method::MapElites) }
}

#[test]
fn a_game_that_rewards_foresight_is_fitter_than_one_that_a_script_masters() {
    let kind = Arcade { board: game(crate::tests::RESCUE).board, ..strategist() };
    let judged = |text: &str| kind.evaluate(&task(game(text).rules, None), Seed(1)).unwrap();
    let stroll = judged(
        "time_limit = 40\ntarget_score = 1\nblue.count = 1
        collision = [{ between = ['blue', 'agent'], effects = ['death', 'none'], scores = [0, 1] }]",
    );
    let rescue = judged(crate::tests::RESCUE);
    assert!((0.5..1.0).contains(&stroll.fitness), "{}", stroll.fitness);
    assert!(rescue.fitness > 1.3, "{}", rescue.fitness);

    let verdict = kind.certify(rescue).certificate.unwrap().verdict().unwrap();
    assert!(verdict.strategic && verdict.hangs_on_key_rule(), "{verdict:?}");
}

#[test]
fn themes_ignore_movement_and_nothing_else() {
    let original = example_game().rules;
    let mut slower = original;
    slower.herds[2].movement = Movement::Still;
    let mut harmless = original;
    harmless.forget(Piece::Red, Piece::Agent);

    let [original, slower, harmless] = [original, slower, harmless].map(|it| Mechanics::of(&it));
    assert!(original != slower && original.theme() == slower.theme());
    assert_ne!(original.theme(), harmless.theme());
}

#[test]
fn given_walls_are_where_evolved_ones_start_and_every_search_can_evolve_them() {
    let mut rng = Seed(1).rng();
    let given = Walls::random(&mut rng);
    for method in [Method::MapElites, Method::HillClimb] {
        let kind = Arcade { rooms: Rooms::From(given), population: 40, method, ..strategist() };
        let mut search = kind.start(&mut rng);
        let mut rooms = |search: &mut Search| -> Vec<Option<Walls>> {
            let walls_of = |task| match task {
                Task::Judge { walls, .. } => walls,
                Task::Certify(_) => None,
            };
            kind.ask(search, &mut rng).into_iter().map(walls_of).collect()
        };
        assert!(rooms(&mut search).iter().all(|&walls| walls == Some(given)));

        let parent = Found { walls: Some(given), ..found(example_game().rules, 1.0) };
        kind.tell(&mut search, vec![scored(Some(parent))]);
        let changed = rooms(&mut search).iter().filter(|&&walls| walls != Some(given)).count();
        assert!((5..30).contains(&changed), "{changed}");
    }
}
