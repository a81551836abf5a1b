//! `ludoforge weapons`: the armoury's calls, and a tool for one weapon.

mod bench;
mod calls;
mod keeper;
mod service;

use std::path::{Path, PathBuf};

use anyhow::Result;
use ludoforge_kind::input::{Document, InputError, read_text};
use ludoforge_weapons::{Ballistics, Pattern, parse_genome, preview};

pub(super) use self::bench::BENCHMARKS;
pub(super) use self::service::serve;
use crate::job_file::earlier_files;
use crate::print::{self, Format};
use crate::written::OutputFile;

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

impl Tool {
    pub(super) fn run(self) -> Result<()> {
        match self {
            Self::Fire(fire) => fire.run(),
            Self::Call(call) => crate::runtime::block_on(call.run()),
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

/// Puts the genomes that a job's pools name into the job, since no other machine may read a path.
pub(super) fn read_pools(job: &mut Document, beside: &Path) -> Result<(), InputError> {
    for key in ["weapons.starter_pool", "weapons.spawning_pool"] {
        let entries = job.strings(key);
        if entries.iter().all(|entry| entry.trim_start().starts_with('{')) {
            continue;
        }
        let mut genomes = Vec::new();
        for entry in entries {
            let path = beside.join(&entry);
            if entry.trim_start().starts_with('{') {
                genomes.push(entry);
            } else if path.is_dir() {
                genomes.extend(
                    earlier_files(&path, "weapons")?
                        .into_iter()
                        .filter_map(|mut files| files.remove("genome")),
                );
            } else {
                let text = read_text(&path)?;
                parse_genome(&path.display().to_string(), &text)?;
                genomes.push(text);
            }
        }
        job.set_value(key, genomes, key)?;
    }
    Ok(())
}
