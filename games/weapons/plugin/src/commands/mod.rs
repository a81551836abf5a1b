//! `ludoforge weapons ...`.

mod calls;

use std::path::PathBuf;

use anyhow::Result;
use ludoforge_host::Commands;
use ludoforge_kind::input::{Document, read_text};
use ludoforge_weapons::{Ballistics, Pattern, parse_genome, preview};

use ludoforge_host::print::{self, Format};
use ludoforge_host::written::OutputFile;

#[derive(clap::Subcommand)]
pub(crate) enum Tool {
    /// Show where a weapon's particles go
    Fire(Fire),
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
    /// Change one of the ballistics, as in particles=15. Repeat it for more
    #[arg(long, value_name = "KEY=VALUE")]
    set: Vec<String>,
    #[command(flatten)]
    format: Format,
}

impl Commands for Tool {
    const ABOUT: &str = "Fire one weapon, or talk to a live armoury";

    fn run(self) -> Result<()> {
        match self {
            Self::Fire(fire) => fire.run(),
            Self::Call(call) => ludoforge_host::runtime::block_on(call.run()),
        }
    }
}

impl Fire {
    fn run(self) -> Result<()> {
        let genome = parse_genome(&self.genome.display().to_string(), &read_text(&self.genome)?)?;
        let mut settings = Document::parse("--set", "")?;
        self.set.iter().try_for_each(|change| settings.set(change))?;
        let ballistics: Ballistics = settings.deserialize()?;
        ballistics.check().map_err(|invalid| settings.locate(invalid))?;
        let pattern = Pattern::new(&genome, &ballistics);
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
