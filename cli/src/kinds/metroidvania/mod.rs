//! `metroidvania`: tools for one game.

mod bench;
mod check;
mod replay;

use anyhow::Result;

pub(super) use self::bench::BENCHMARKS;

#[derive(clap::Subcommand)]
pub(crate) enum Tool {
    /// Prove whether a game can be won, and score it
    Check(check::Check),
    /// Play a file of key presses through a game
    Replay(replay::Replay),
}

impl Tool {
    pub(crate) fn run(self) -> Result<()> {
        match self {
            Self::Check(tool) => tool.run(),
            Self::Replay(tool) => tool.run(),
        }
    }
}
