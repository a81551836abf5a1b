//! `ludoforge ships ...`.

mod braille;
mod cockpit;
mod fly;
mod hulls;
mod online;
mod sketch;

use anyhow::Result;
use ludoforge_host::Commands;

use ludoforge_host::runtime::block_on;

#[derive(clap::Subcommand)]
pub(crate) enum Tool {
    /// Check a hull's constraints, and score it
    Score(hulls::Score),
    /// Order hulls by a taste, best first
    Rank(hulls::Rank),
    /// Print the hull file of a genome
    Grow(hulls::Grow),
    /// Print an SVG picture of a hull, or of a genome's network
    Draw(hulls::Draw),
    /// Fly a hull in the weapons arena, with its own weapons and thrusters
    Fly(fly::Fly),
    /// Choose hulls of an online job in the terminal, round after round
    Play(online::Player),
    /// Show a player's round of an online job
    Show(online::Show),
    /// Choose a hull of a round, and show the next round
    Choose(online::Choose),
    /// Print a player's taste file
    Taste(online::TasteOf),
    /// Delete all that an online job knows of a player
    Forget(online::Player),
}

impl Commands for Tool {
    const ABOUT: &str =
        "Score, draw, rank and fly spaceship hulls, and teach an online job your taste";

    fn run(self) -> Result<()> {
        match self {
            Self::Score(score) => score.run(),
            Self::Rank(rank) => rank.run(),
            Self::Grow(grow) => grow.run(),
            Self::Draw(draw) => draw.run(),
            Self::Fly(fly) => fly.run(),
            Self::Play(player) => player.play(),
            Self::Show(show) => block_on(show.run()),
            Self::Choose(choose) => block_on(choose.run()),
            Self::Taste(taste) => block_on(taste.run()),
            Self::Forget(player) => block_on(player.forget()),
        }
    }
}
