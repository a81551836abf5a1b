//! Tests that span the arcade's modules.

mod engines;
mod files;
mod playing;
mod strategies;

pub(super) use self::engines::random_game;
use super::{Certificate, Game, Learner, Training, Tuned};
use ludoforge_kind::Seed;

const EXAMPLE: &str = include_str!("../../../../examples/rules/example.toml");
pub(super) const RESCUE: &str = include_str!("../../../../examples/rules/rescue.toml");

pub(super) fn game(text: &str) -> Game {
    Game::parse("game.toml", text).unwrap()
}

pub(super) fn example_game() -> Game {
    game(EXAMPLE)
}

#[test]
fn the_symmetric_learner_wins_the_example_game_where_the_papers_only_improves() {
    let engine = Tuned::default();
    let game = example_game();
    let learn = |learner, generations| {
        let learned =
            Training::new(learner, 50, 20, generations).unwrap().learn(&engine, &game, Seed(1));
        let certificate =
            Certificate::new(&engine, &game, Some(&learned.controller), 1000, Seed(2));
        (learned, certificate.controller().unwrap().win_rate)
    };
    let (paper, win_rate) = learn(Learner::Paper, 100);
    assert_eq!(paper.playouts, 200_000);
    let first = paper.first_best;
    let last = paper.last_best;
    assert!(first < 0.35 && last > first + 0.15, "from {first} to {last}");
    assert!((0.08..0.4).contains(&win_rate), "{win_rate}");
    let (_, win_rate) = learn(Learner::Symmetric, 10);
    assert!(win_rate > 0.8, "{win_rate}");
}
