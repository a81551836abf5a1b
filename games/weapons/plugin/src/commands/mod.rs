//! `ludoforge weapons ...`.

mod calls;
mod duel;
mod flags;

use std::path::PathBuf;

use anyhow::Result;
use ludoforge_host::Commands;
use ludoforge_weapons::preview;

use ludoforge_host::print::{self, Format};
use ludoforge_host::written::OutputFile;

use self::flags::BallisticsFlag;

#[derive(clap::Subcommand)]
pub(crate) enum Tool {
    /// Show where a weapon's particles go
    Fire(Fire),
    /// Have two simulated pilots duel, each with a weapon
    Duel(duel::Duels),
    #[command(flatten)]
    Call(calls::Call),
}

#[derive(clap::Args)]
pub(crate) struct Fire {
    /// The weapon's genome file
    genome: PathBuf,
    /// Write an animated preview here, as SVG
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
    #[command(flatten)]
    ballistics: BallisticsFlag,
    #[command(flatten)]
    format: Format,
}

impl Commands for Tool {
    const ABOUT: &str = "Fire one weapon, set two against each other, or talk to a live armoury";

    fn run(self) -> Result<()> {
        match self {
            Self::Fire(fire) => fire.run(),
            Self::Duel(duels) => duels.run(),
            Self::Call(call) => ludoforge_host::runtime::block_on(call.run()),
        }
    }
}

impl Fire {
    fn run(self) -> Result<()> {
        let pattern = self.ballistics.fly(&self.genome)?;
        if let Some(out) = &self.out {
            let picture = preview(&pattern).into_string();
            OutputFile::new(out, "weapons fire", "--out").write(picture.as_bytes())?;
        }
        self.format.print(&pattern, || {
            let last = pattern.frames().last().into_iter().flatten();
            print::table(
                ["ENDS AT X", "Z"],
                last.map(|particle| particle.place.map(|at| format!("{at:.3}"))),
            )
        })
    }
}
