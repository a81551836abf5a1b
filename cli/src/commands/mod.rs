//! The commands that every kind shares.

mod admin;
mod coordinator;
mod jobs;
mod listing;
mod run;
mod studio;
mod worker;

use anyhow::Result;
use clap::CommandFactory;
use ludoforge_kind::input::InputError;

use self::jobs::{Change, OneJob};
use crate::runtime::{block_on, block_on_threads};
use crate::telemetry::Role;
use crate::{bench, kinds, print};

#[derive(clap::Subcommand)]
pub(crate) enum Command {
    /// Run a job on this machine. Run it again to resume
    Run(run::Run),
    /// Open an output folder in a browser, to look at its results and play them
    Studio(studio::Open),
    /// Print a commented job file
    New {
        /// The kind of content
        #[arg(value_name = "KIND")]
        kind: String,
    },
    /// Hold jobs, and hand their evaluations to workers
    Coordinator(coordinator::Serve),
    /// Evaluate for a coordinator until stopped
    Worker(worker::Work),
    /// Give a job to a coordinator, and print its id
    Submit(jobs::Submit),
    /// Show a job's progress until it ends. Exits with 0 if it succeeded
    Watch(OneJob),
    /// Write a job's output folder; for an unfinished job, the best so far
    Export(jobs::Export),
    /// List the jobs, and what is slowing any of them
    Jobs(listing::Listing),
    /// List the workers
    Workers(listing::Listing),
    /// Stop giving a job workers
    Pause(OneJob),
    /// Carry on with a paused or failed job
    Resume(OneJob),
    /// End a job for good. Its best so far can still be exported
    Cancel(OneJob),
    /// Remove an ended job and its data
    Delete(OneJob),
    /// Copy a coordinator's data folder, even while it runs
    Backup(admin::Backup),
    /// Print a role's access file, as from a container that has no shell
    Access(admin::ShowAccess),
    /// Give a role a new token
    RotateToken(admin::RotateToken),
    /// Run the benchmarks behind the published figures
    Bench(bench::Bench),
    /// Print a completion script for a shell
    Completions { shell: clap_complete::Shell },
    #[command(flatten)]
    Kind(kinds::Tool),
}

impl Command {
    pub(crate) fn role(&self) -> Role {
        match self {
            Self::Coordinator(_) => Role::Coordinator,
            Self::Worker(_) => Role::Worker,
            Self::Run(_) => Role::Run,
            _ => Role::Client,
        }
    }

    pub(crate) fn run(self) -> Result<()> {
        match self {
            Self::Run(run) => block_on(run.run()),
            Self::Studio(open) => block_on(open.run()),
            Self::New { kind } => {
                let template = kinds::catalog().template(&kind);
                print::line(
                    template.map_err(|bad| InputError::new("ludoforge new", bad))?.trim_end(),
                )
            }
            Self::Coordinator(serve) => block_on_threads(serve.run()),
            Self::Worker(work) => block_on(work.run()),
            Self::Submit(submit) => block_on(submit.run()),
            Self::Watch(job) => block_on(job.watch()),
            Self::Export(export) => block_on(export.run()),
            Self::Jobs(listing) => block_on(listing.jobs()),
            Self::Workers(listing) => block_on(listing.workers()),
            Self::Pause(job) => block_on(job.change(Change::Pause)),
            Self::Resume(job) => block_on(job.change(Change::Resume)),
            Self::Cancel(job) => block_on(job.change(Change::Cancel)),
            Self::Delete(job) => block_on(job.delete()),
            Self::Backup(backup) => backup.run(),
            Self::Access(access) => access.run(),
            Self::RotateToken(rotate) => block_on(rotate.run()),
            Self::Bench(bench) => bench.run(),
            Self::Completions { shell } => {
                let mut script = Vec::new();
                clap_complete::generate(
                    shell,
                    &mut crate::Cli::command(),
                    "ludoforge",
                    &mut script,
                );
                print::line(String::from_utf8_lossy(&script).trim_end())
            }
            Self::Kind(tool) => tool.run(),
        }
    }
}

/// The parser of every `--threads`.
pub(crate) fn thread_count() -> clap::builder::RangedU64ValueParser<usize> {
    (1..=u64::from(ludoforge_proto::MAX_THREADS)).into()
}
