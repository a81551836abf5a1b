//! `ludoforge arcade ...`.

mod learn;
mod play;
mod screen;
mod test;

use anyhow::Result;
use ludoforge_host::Commands;

#[derive(clap::Subcommand)]
pub(crate) enum Tool {
    /// Measure a game with the naive players, the chasers and, if given, a controller
    Test(test::Test),
    /// Train a controller for a game
    Learn(learn::Learn),
    /// Play a game in the terminal, or watch a controller play it
    Play(play::Play),
}

impl Commands for Tool {
    const ABOUT: &str = "Test, learn or play one arcade game";

    fn run(self) -> Result<()> {
        match self {
            Self::Test(tool) => tool.run(),
            Self::Learn(tool) => tool.run(),
            Self::Play(tool) => tool.run(),
        }
    }
}
