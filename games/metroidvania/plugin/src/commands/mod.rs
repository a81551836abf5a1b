//! `ludoforge metroidvania ...`.

mod check;
mod replay;

use anyhow::Result;
use ludoforge_host::Commands;

#[derive(clap::Subcommand)]
pub(crate) enum Tool {
    /// Prove whether a game can be won, and score it
    Check(check::Check),
    /// Play a file of key presses through a game
    Replay(replay::Replay),
}

impl Commands for Tool {
    const ABOUT: &str = "Prove that a platform game can be won, or replay key presses in it";

    fn run(self) -> Result<()> {
        match self {
            Self::Check(tool) => tool.run(),
            Self::Replay(tool) => tool.run(),
        }
    }
}
