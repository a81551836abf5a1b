//! `ludoforge dungeons`: the live service and its client, the game, and benchmarks.

mod bench;
mod calls;
mod play;
mod service;
mod sketch;

use std::path::Path;

use anyhow::Result;
use ludoforge_dungeons::{BUILT_IN_TEMPLATES, TemplateFile};
use ludoforge_kind::input::{Document, InputError, read_text};

pub(super) use self::bench::BENCHMARKS;
pub(super) use self::service::serve;

const LEGEND: &str = "@ you  > exit  s spider  b buzzer  m mech  a ammo  h health  w weapon";

#[derive(clap::Subcommand)]
pub(crate) enum Tool {
    /// Play a map in the terminal
    Play(play::Play),
    /// Print the built-in rooms and corridors, as a template file to start from
    Templates,
    #[command(flatten)]
    Call(calls::Call),
}

impl Tool {
    pub(super) fn run(self) -> Result<()> {
        match self {
            Self::Play(play) => play.run(),
            Self::Templates => crate::print::line(BUILT_IN_TEMPLATES.trim_end()),
            Self::Call(call) => crate::runtime::block_on(call.run()),
        }
    }
}

/// Puts the template files that a job names into the job, since no other machine may read a path.
pub(super) fn read_templates(job: &mut Document, beside: &Path) -> Result<(), InputError> {
    const KEY: &str = "dungeons.templates";
    let is_text = |entry: &String| entry.contains('\n');
    let mut entries = job.strings(KEY);
    if entries.iter().all(is_text) {
        return Ok(());
    }
    for entry in entries.iter_mut().filter(|entry| !is_text(entry)) {
        let path = beside.join(&entry);
        *entry = format!("{}\n", read_text(&path)?.trim_end());
        TemplateFile::parse(&path.display().to_string(), entry)?;
    }
    job.set_value(KEY, entries, KEY)
}
