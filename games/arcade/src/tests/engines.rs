//! Every vector path against the straightforward engine, over random rules, walls and players.

use std::sync::Arc;

use ludoforge_evolve::random::normal;
use ludoforge_evolve::simd::Simd;
use ludoforge_kind::{Rng, Seed};
use rand::RngExt;

use crate::board::Board;
use crate::players::naive::Naive;
use crate::players::planner::{ColourValues, Values};
use crate::players::script::Script;
use crate::players::{Players, network, symmetric};
use crate::rules::{Effect, Herd, MAX_COUNT, Piece, Rules};
use crate::{Ending, Engine, Game, Learner, Reference, Series, Training, Tuned};

const ENDINGS: [Ending; 3] = [Ending::Won, Ending::Died, Ending::OutOfTime];

/// Standard, scattered with open borders, or nearly solid.
fn random_board(rng: &mut Rng) -> Arc<Board> {
    let walls = [0.0, 0.0, 0.15, 0.4, 0.96][rng.random_range(0..5)];
    if walls == 0.0 {
        return Board::standard();
    }
    loop {
        let mut row = |_| (0..15).map(|_| if rng.random_bool(walls) { '#' } else { '.' }).collect();
        if let Ok(board) = Board::from_rows(Some(&(0..15).map(&mut row).collect::<Vec<String>>())) {
            return board;
        }
    }
}

/// Most uniform rule sets end within a few steps, so most of these are thinned out.
pub(crate) fn random_game(rng: &mut Rng) -> Game {
    let mut rules = Rules::random(rng);
    let thinning = [0.0, 0.5, 0.8][rng.random_range(0..3)];
    for (a, b) in Piece::ALL.into_iter().flat_map(|a| Piece::ALL.map(|b| (a, b))) {
        let impact = rules.impact_mut(a, b);
        impact.effect = if rng.random_bool(thinning) { Effect::None } else { impact.effect };
        impact.score = if rng.random_bool(thinning) { 0 } else { impact.score };
    }
    for herd in &mut rules.herds {
        herd.count = if rng.random_bool(thinning) { herd.count / 6 } else { herd.count };
    }
    Game { rules, board: random_board(rng) }
}

/// Checks some playouts that start and end anywhere in a wave, and returns their endings.
fn assert_engines_agree(game: &Game, players: Players, rng: &mut Rng) -> Vec<Ending> {
    let each = 4 * rng.random_range(1..=96_usize.div_ceil(4 * players.count()));
    let series = match rng.random() {
        true => Series::new(game, players, each, Seed(rng.random())).with_shared_deals(),
        false => Series::new(game, players, each - rng.random_range(0..4), Seed(rng.random())),
    };
    let total = series.each * players.count();
    let playouts = rng.random_range(0..total.min(6))..total;
    let expected = Reference.play(&series, playouts.clone());
    for simd in Simd::available() {
        let outcomes = Tuned(simd).play(&series, playouts.clone());
        assert_eq!(outcomes, expected, "{} on\n{}", simd.name(), game.to_toml());
    }
    expected.iter().map(|outcome| outcome.ending).collect()
}

fn for_random_games(seed: u64, check: impl Fn(&Game, &mut Rng) -> Vec<Ending>) {
    let mut rng = Seed(seed).rng();
    let endings: Vec<_> = (0..200).flat_map(|_| check(&random_game(&mut rng), &mut rng)).collect();
    for ending in ENDINGS {
        let count = endings.iter().filter(|&&other| other == ending).count();
        assert!(count > endings.len() / 20, "too few playouts test {ending:?}");
    }
}

#[test]
fn paths_agree_for_naive_players() {
    for_random_games(1, |game, rng| assert_engines_agree(game, Players::Naive(&Naive::ALL), rng));
}

#[test]
fn paths_agree_for_chasers() {
    for_random_games(2, |game, rng| {
        assert_engines_agree(game, Players::Chaser(Piece::COLOURS[rng.random_range(0..3)]), rng)
    });
}

#[test]
fn paths_agree_for_networks() {
    for_random_games(3, |game, rng| {
        // Zeros make ties, and large weights saturate every hidden unit.
        let scale = [0.0, 1e-7, 0.1, 0.1, 1.0, 1.0, 30.0][rng.random_range(0..7)];
        let count = rng.random_range(1..24);
        let network = |_| (0..network::WEIGHTS).map(|_| (scale * normal(rng)) as f32).collect();
        let networks: Vec<Vec<f32>> = (0..count).map(network).collect();
        assert_engines_agree(game, Players::Networks(&networks), rng)
    });
}

#[test]
fn paths_agree_for_symmetric_controllers() {
    for_random_games(4, |game, rng| {
        let reach = [2, 30, 127][rng.random_range(0..3)];
        let count = rng.random_range(1..24);
        let controller = |_| std::array::from_fn(|_| rng.random_range(-reach..=reach));
        let controllers: Vec<symmetric::Weights> = (0..count).map(controller).collect();
        assert_engines_agree(game, Players::Symmetric(&controllers), rng)
    });
}

#[test]
fn paths_agree_for_scripts() {
    let mut rng = Seed(5).rng();
    let mut endings = Vec::new();
    for _ in 0..200 {
        let game = random_game(&mut rng);
        let all = Script::all(&game.rules);
        let scripts: Vec<Script> = (0..4).map(|_| all[rng.random_range(0..all.len())]).collect();
        endings.extend(assert_engines_agree(&game, Players::Scripts(&scripts), &mut rng));
    }
    assert!(ENDINGS.iter().all(|ending| endings.contains(ending)));
}

#[test]
fn paths_agree_for_planners_even_with_absurd_values() {
    let mut rng = Seed(6).rng();
    let mut endings = Vec::new();
    for _ in 0..40 {
        let game = random_game(&mut rng);
        let face = Values::at_face_value(&game.rules);
        let extreme = ColourValues { touch: [-120, 120][rng.random_range(0..2)], fade: 100 };
        let absurd =
            Values { meeting: -120, teleport: 120, red: extreme, green: extreme, blue: extreme };
        let planners = [face, face.mutated(&game.rules, &mut rng), absurd];
        endings.extend(assert_engines_agree(&game, Players::Planners(&planners), &mut rng));
    }
    assert!(ENDINGS.iter().all(|ending| endings.contains(ending)));
}

#[test]
fn paths_agree_when_every_thing_is_in_one_cell_and_scores() {
    // Of two free cells, the agent has one and all sixty things have the other.
    let mut rows = vec!["#".repeat(15); 15];
    rows[5] = "#####.###.#####".into();
    for score in [-1, 1] {
        let mut rules = Rules::empty(100, 10);
        rules.herds = [Herd { count: MAX_COUNT, ..Herd::default() }; 3];
        for (a, b) in Piece::COLOURS.into_iter().flat_map(|a| Piece::COLOURS.map(|b| (a, b))) {
            rules.impact_mut(a, b).score = score;
        }
        let game = Game { rules, board: Board::from_rows(Some(&rows)).unwrap() };
        let series = Series::new(&game, Players::Chaser(Piece::Red), 1, Seed(1));
        let expected = series.play_on(&Reference);
        assert_eq!(expected[0].score, if score > 0 { 60 * 59 } else { -60 * 59 * 100 });
        assert!(Simd::available().all(|simd| series.play_on(&Tuned(simd)) == expected));
    }
}

#[test]
fn learning_gives_the_same_bits_on_every_engine() {
    let game = super::example_game();
    for learner in [Learner::Paper, Learner::Symmetric, Learner::Planner] {
        let generations = if learner == Learner::Planner { 4 } else { 20 };
        let training = Training::new(learner, 5, 5, generations).unwrap();
        let expected = training.learn(&Reference, &game, Seed(1));
        for simd in Simd::available() {
            assert_eq!(training.learn(&Tuned(simd), &game, Seed(1)), expected, "{}", simd.name());
        }
    }
}
