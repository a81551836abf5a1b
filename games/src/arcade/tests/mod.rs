//! Tests that span the arcade's modules.

mod engines;

use super::{EXAMPLE_GAME, Game};

fn example_game() -> Game {
    Game::parse("example.toml", EXAMPLE_GAME).unwrap()
}
