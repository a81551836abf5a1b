use ludoforge_kind::Seed;
use ludoforge_kind::engine::run_bare;
use serde_json::Value;

use super::{plan, rules};
use crate::Player;
use crate::condition::{Assign, Condition, Study};

const METHOD: &str = "dungeons.model.classifier = 'pacing'\ndungeons.simulation.plays = true\n\
                      dungeons.search = { encoding = 'direct', evaluations = 200 }\n";

/// A simulated study's mean rating of each condition, from the tenth map on.
fn ratings<const N: usize>(conditions: [&str; N], settings: &str) -> [f64; N] {
    let size = format!("population = {}\ngenerations = 18", 8 * N);
    let job = format!("{size}\n{METHOD}dungeons.study.conditions = {conditions:?}\n{settings}");
    let folder = run_bare(&plan(&job).unwrap()).unwrap();
    let study: Value = serde_json::from_slice(&folder.files["best/study.json"]).unwrap();
    conditions.map(|it| study["from_tenth_map"][it]["rating"]["mean"].as_f64().unwrap())
}

#[test]
fn players_who_play_prefer_personalised_maps_and_tire_of_repeats() {
    let [personalised, random, repeat, remix] =
        ratings(["personalised", "random", "repeat", "remix"], "");
    assert!(personalised > random.max(repeat).max(remix) + 0.5);

    let [tireless] = ratings(["repeat"], "dungeons.simulation.boredom = 0");
    assert!(tireless > repeat + 0.5 && tireless > random + 0.5);
}

#[test]
fn conditions_are_drawn_evenly_for_players_and_in_shuffled_blocks_for_maps() {
    let conditions = vec![Condition::Personalised, Condition::Random, Condition::Remix];
    let drawn = |assign, player| {
        let study = Study { conditions: conditions.clone(), assign };
        Vec::from_iter((0..30).filter_map(|choices| study.assign(Seed(player), choices)))
    };

    let kept = Vec::from_iter((0..300).map(|player| drawn(Assign::Player, player)));
    assert!(kept.iter().all(|own| own.iter().all(|it| *it == own[0])));
    let shuffled = drawn(Assign::Map, 1);
    for condition in &conditions {
        assert!((75..125).contains(&kept.iter().filter(|own| own[0] == *condition).count()));
        assert!(shuffled.chunks(3).all(|block| block.contains(condition)));
        assert!(shuffled.chunks(3).any(|block| block[0] == *condition));
    }

    let twice = plan("dungeons.study.conditions = ['random', 'random']").err().unwrap();
    assert!(twice.to_string().contains("name each once"));
}

#[test]
fn the_repeat_rival_serves_the_best_map_until_it_palls() {
    let plan = plan("dungeons.study.conditions = ['repeat']").unwrap();
    let rules = rules(&plan);
    let mut player = Player::new(Seed(1), "a");
    for (number, rating) in (1..).zip([2, 6, 5]) {
        player.receive(player.random_map(rules));
        player.rate(rules, number, rating).unwrap();
    }

    for (number, (source, rating)) in (4..).zip([(2, 6), (2, 1), (3, 5)]) {
        player.receive(player.order(rules, 3).unwrap().fill(rules, &mut Seed(1).rng()));
        player.rate(rules, number, rating).unwrap();
        let [served, source] = [number, source].map(|it| player.map(it).unwrap());
        assert_eq!((&served.geometry, &served.content), (&source.geometry, &source.content));
        assert!(!served.is_personalised());
    }
}
