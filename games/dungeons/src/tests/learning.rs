use ludoforge_evolve::cppn::{Activation, Genome, Link, Node};
use ludoforge_evolve::random::normal;
use ludoforge_kind::Seed;
use ludoforge_kind::engine::run_bare;
use serde_json::Value;

use super::{plan, rules};
use crate::Player;
use crate::content::features;
use crate::geometry::Site;
use crate::model::{Example, Model};
use crate::search::{ContentDecoder, SHAPE};
use crate::settings::{Classifier, ModelSettings};

/// A room with two children, the first of which has a child.
fn sites() -> Vec<Site> {
    let site =
        |(depth, sibling, parent)| Site { depth, sibling, parent, on_path: true, template: 0 };
    [(1, 0, None), (2, 0, Some(0)), (3, 1, Some(1)), (2, 2, Some(0))].map(site).into()
}

#[test]
fn features_count_rooms_and_follow_the_trees_edges() {
    let content = [[3, 2, 0, 0, 0, 0], [2, 2, 0, 1, 2, 2], [0, 0, 0, 3, 3, 3], [3, 3, 3, 0, 1, 0]];
    let counts = [8, 7, 3, 4, 6, 5, 0, 2, 2, 0, 1, 0, 1, 1, 1, 1, 0, 1];
    assert_eq!(features(&sites(), &content), counts.map(|count| f64::from(count) / 4.0));
}

#[test]
fn outputs_are_cut_into_four_amounts_and_an_unconnected_one_is_medium() {
    let nodes =
        Vec::from_iter(SHAPE.output_ids().map(|id| Node { id, activation: Activation::Linear }));
    let links = [(0, 3, 0.6), (1, 4, 2.0), (2, 5, -0.6), (2, 6, -0.4), (2, 7, 0.6)];
    let links = links.map(|(from, to, weight)| Link { from, to, weight });
    let mut decoder = ContentDecoder::new(&sites());
    let content = decoder.decode(&Genome::from_parts(SHAPE, &nodes, &links).unwrap());
    let expected = [[2, 2], [2, 2], [3, 2], [2, 3]].map(|[a, b]| [a, b, 0, 1, 3, 2]);
    assert_eq!(content, expected);
}

#[test]
fn models_behave_with_no_ratings_one_class_and_constant_features() {
    for classifier in [Classifier::Bayes, Classifier::Forest] {
        let settings = ModelSettings { classifier, min_deviation: 0.0, ..ModelSettings::default() };
        let chances = |rated: &[(f64, u8)]| {
            let example = |&(value, rating)| Example { features: [value; 18], rating };
            let model = Model::train(&settings, &Vec::from_iter(rated.iter().map(example)));
            [0.2, 0.8].map(|value| model.chance(&[value; 18]))
        };
        assert_eq!(chances(&[]), [0.5; 2]);
        assert!(matches!(chances(&[(0.2, 6)]), [0.9..=1.0, 0.0..0.1]));
        assert!(matches!(chances(&[(0.2, 1), (0.2, 2)]), [0.0..0.1, 0.9..=1.0]));
        assert!(matches!(chances(&[(0.2, 6), (0.2, 3)]), [0.55..0.85, 0.55..0.85]));
        assert!(matches!(chances(&[(0.2, 1), (0.8, 5)].repeat(3)), [0.0..0.1, 0.9..=1.0]));
    }
}

#[test]
fn the_pacing_model_finds_the_one_feature_that_a_player_cares_about() {
    let settings = ModelSettings { classifier: Classifier::Pacing, ..ModelSettings::default() };
    let rng = &mut Seed(1).rng();
    for cared_for in [0, 6, 9, 13] {
        let example = |_| {
            let features: [f64; 18] = std::array::from_fn(|_| normal(rng));
            Example { features, rating: (3.5 + features[cared_for]).round().clamp(1.0, 6.0) as u8 }
        };
        let model = Model::train(&settings, &Vec::from_iter((0..20).map(example)));

        let liking = |feature| model.chance(&std::array::from_fn(|at| f64::from(at == feature)));
        assert!(liking(cared_for) > 0.75, "{cared_for}: {}", liking(cared_for));
        assert!((0..15).filter(|&it| it != cared_for).all(|it| (liking(it) - 0.5).abs() < 0.2));
    }
}

#[test]
fn a_search_keeps_to_its_budget_and_starts_from_the_last_population() {
    let plan = plan("dungeons.search = { evaluations = 1020, stop_when_certain = false }").unwrap();
    let rules = rules(&plan);
    let mut player = Player::new(Seed(3), "a");
    for number in 1..=6 {
        player.receive(player.random_map(rules));
        player.rate(rules, number, number).unwrap();
    }
    let first = player.order(rules, 1).unwrap().fill(rules, &mut Seed(1).rng());
    assert_eq!(first.map.evaluations, 1020);
    player.receive(first.clone());
    let brief = super::plan("dungeons.search.evaluations = 50").unwrap();
    let order = player.order(rules, 1).unwrap();
    let fill =
        |order: &crate::Order| order.fill(super::rules(&brief), &mut Seed(2).rng()).map.predicted;
    assert!(fill(&order) >= first.map.predicted);
    assert!(fill(&crate::Order { population: Vec::new(), ..order }) < first.map.predicted);
}

#[test]
fn simulated_players_prefer_personalised_maps_and_novelty_varies_them() {
    let study = |setting: &str| {
        let size = "population = 12\ngenerations = 18\ndungeons.search.evaluations = 300";
        let folder = run_bare(&plan(&format!("{size}\n{setting}")).unwrap()).unwrap();
        let analysis: Value = serde_json::from_slice(&folder.files["best/analysis.json"]).unwrap();
        let late = &analysis["from_tenth_map"];
        let wins = late["mann_whitney"]["effect_size"].as_f64().unwrap();
        assert!(wins > 0.6, "{setting}: {wins}");
        late["change"].as_f64().unwrap()
    };
    study("dungeons.model.classifier = 'forest'");
    assert!(study("dungeons.search.novelty = true") > 1.3 * study(""));
}

#[test]
fn a_player_keeps_the_networks_that_filled_their_favourite_map_and_their_latest() {
    let plan = plan("dungeons.search.evaluations = 100").unwrap();
    let rules = rules(&plan);
    let mut player = Player::new(Seed(3), "a");
    for (number, rating) in (1..).zip([2, 6, 3, 1]) {
        player.receive(player.order(rules, 2).unwrap().fill(rules, &mut Seed(1).rng()));
        player.rate(rules, number, rating).unwrap();
    }
    assert_eq!(Vec::from_iter(player.networks.keys()), [&2, &4]);
    for (&number, genome) in &player.networks {
        let map = player.map(number).unwrap();
        let mut decoder = ContentDecoder::new(&map.geometry.sites());
        assert_eq!(decoder.decode(genome), map.content);
    }
}
