use rand::RngExt;

use super::*;
use crate::settings::online::{Rule, Settings};
use crate::silhouette;
use crate::taste::weighted_sum;
use crate::tests::ships;

fn choice(scores: &[[f64; 3]], chosen: usize) -> Choice {
    Choice { scores: scores.iter().map(|row| row.to_vec()).collect(), chosen }
}

#[test]
fn a_step_of_the_papers_rule_follows_the_gradient_of_its_squared_error() {
    let choice = choice(&[[0.9, 0.1, 0.4], [0.2, 0.8, 0.6], [0.3, 0.7, 0.9]], 0);
    let error = |weights: [f64; 3]| {
        let total: f64 = weights.iter().sum();
        let misses = choice.scores.iter().zip([1.0, 0.0, 0.0]);
        let misses = misses.map(|(row, goal)| weighted_sum(&weights, row) / total - goal);
        misses.map(|miss| miss * miss / 2.0).sum::<f64>()
    };
    let before = [0.2, 0.3, 0.5];
    let rate = 0.01;
    let mut expected: [f64; 3] = std::array::from_fn(|property| {
        let mut nudged = before;
        nudged[property] += 1e-7;
        before[property] - rate * (error(nudged) - error(before)) / 1e-7
    });
    learning::normalise(&mut expected);
    let mut after = before;
    let settings = Settings { max_steps: 1, ..Settings::default() };
    assert_eq!(choice.teach(&mut after, &settings), 1);
    assert!(after.iter().zip(expected).all(|(a, b)| (a - b).abs() < 1e-8), "{after:?}");
}

#[test]
fn learning_stops_when_the_choice_is_explained_or_else_at_the_bound() {
    let settings = Settings { max_steps: 5000, ..Settings::default() };
    let scores = [[0.9, 0.1, 0.4], [0.2, 0.8, 0.6], [0.2, 0.7, 0.6]];
    for (chosen, steps, explained) in [(1, 0..1, true), (0, 1..100, true), (2, 5000..5001, false)] {
        let choice = choice(&scores, chosen);
        let mut weights = [1.0 / 3.0; 3];
        assert!(steps.contains(&choice.teach(&mut weights, &settings)), "{chosen}");
        assert_eq!(choice.is_explained_by(&weights), explained);
        assert!(weights.iter().all(|&weight| weight >= 0.0));
        assert!((weights.iter().sum::<f64>() - 1.0).abs() < 1e-12);
    }
}

#[test]
fn the_paper_focuses_on_differences_and_the_advantage_rule_on_leads() {
    let choice = choice(&[[0.1, 0.6, 0.9], [0.9, 0.5, 0.6], [1.0, 0.5, 0.5]], 0);
    let focus = |rule| choice.telling_properties(&Settings { rule, ..Settings::default() });
    assert_eq!((focus(Rule::Paper), focus(Rule::Advantage)), (vec![0, 2], vec![2, 1]));
}

#[test]
fn every_round_shows_feasible_distinct_hulls_and_keeps_the_chosen_one() {
    let armed = "population = 16\n[ships]\nmode = 'online'\nconstraints.min_weapons = 1";
    play_rounds(&ships(armed));
    play_rounds(&ships(&format!("{armed}\nencoding = 'mirrored'\nonline.rule = 'preference'")));
}

fn play_rounds(ships: &Ships) {
    let mut round = ships.play(&Request::Opening, Seed(1)).unwrap();
    assert_eq!(ships.play(&Request::Opening, Seed(2)).as_ref(), Ok(&round));
    assert_eq!(round.hulls.len(), 8);
    for number in 1..12 {
        assert_eq!((round.number, round.check(ships)), (number, Ok(())));
        let shapes: Vec<_> =
            round.hulls.iter().map(|it| silhouette::pictured(&ships.judge.grow(it))).collect();
        for (index, genome) in round.hulls.iter().enumerate() {
            assert!(ships.judge.assess(&ships.judge.grow(genome)).feasible);
            assert!(shapes[..index].iter().all(|other| other.likeness(&shapes[index]) <= 0.8));
        }
        let chosen = number as usize % round.hulls.len();
        let favourite = round.hulls[chosen].clone();
        round = ships.play(&Request::After { round, chosen }, Seed(number.into())).unwrap();
        assert_eq!(round.hulls[0], favourite);
    }
    assert!(ships.play(&Request::After { round, chosen: 8 }, Seed(0)).is_err());
}

#[test]
fn constraints_that_nothing_keeps_are_an_error_and_not_an_empty_round() {
    let ships = ships("population = 4\n[ships]\nmode = 'online'\nconstraints.min_thrusters = 60");
    assert!(ships.play(&Request::Opening, Seed(1)).unwrap_err().contains("loosen"));
}

#[test]
fn simulated_players_end_up_with_hulls_they_like_better_than_a_random_choosers() {
    for rule in ["paper", "advantage"] {
        let ships = ships(&format!("[ships]\nmode = 'online'\nonline.rule = '{rule}'"));
        let trials = (0..12).map(|seed| simulation::trial(&ships, 6, Seed(seed)).unwrap());
        let gain = trials.map(|trial| trial.player.best - trial.random.best).sum::<f64>() / 12.0;
        assert!(gain > 0.05, "{rule}: {gain}");
    }
}

#[test]
fn the_preference_model_recovers_a_taste_from_choices_despite_a_slip() {
    let hidden = [0.0, 0.6, 0.0, 0.1, 0.3, 0.0];
    let rng = &mut Seed(1).rng();
    let mut choose = |_| {
        let scores: Vec<Vec<f64>> = (0..8).map(|_| hidden.map(|_| rng.random()).into()).collect();
        let liking = |&hull: &usize| weighted_sum(&hidden, &scores[hull]);
        Choice { chosen: (0..8).max_by(|a, b| liking(a).total_cmp(&liking(b))).unwrap(), scores }
    };
    let mut choices: Vec<Choice> = (0..60).map(&mut choose).collect();
    choices[0].chosen = (choices[0].chosen + 1) % 8;

    let learnt = preference::estimate(&preference::infer(&choices, rng));
    assert!(learnt.iter().zip(hidden).all(|(a, b)| (a - b).abs() < 0.05), "{learnt:?}");
}

#[test]
fn the_preference_rule_orders_unseen_hulls_better_than_the_papers_rule_or_none() {
    let [modelled, paper] = ["preference", "paper"].map(|rule| {
        ships(&format!("population = 12\n[ships]\nmode = 'online'\nonline.rule = '{rule}'"))
    });
    let mut means = [0.0; 3];
    for seed in 0..6 {
        let study = simulation::Study::new(&modelled, Seed(seed)).unwrap();
        let [ours, theirs] =
            [&modelled, &paper].map(|it| study.session(it, Default::default(), 8).unwrap());
        let shares = [ours.agreement, theirs.agreement, ours.agreement_of_equal_weights];
        means = std::array::from_fn(|at| means[at] + shares[at] / 6.0);
    }
    assert!(means[0] > means[1] && means[0] > means[2] + 0.15, "{means:?}");
}
