//! The commands that every kind shares.

mod admin;
mod compare;
mod coordinator;
mod jobs;
mod listing;
mod logs;
mod run;
mod studio;
mod submit;
mod trace;
mod worker;

use anyhow::Result;
use clap::{Args, Subcommand};
use ludoforge_kind::input::InputError;

use self::jobs::{Change, OneJob};
use crate::bench;
use crate::program::Program;
use crate::telemetry::{LogFormat, Role};
use ludoforge_host::print;
use ludoforge_host::runtime::{block_on, block_on_threads};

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
    Submit(submit::Submit),
    /// Show a job's progress until it ends. Exits with 0 if it succeeded
    Watch(OneJob),
    /// Write a job's output folder; for an unfinished job, the best so far
    Export(jobs::Export),
    /// List the jobs, and what is slowing any of them
    Jobs(listing::Listing),
    /// List the workers
    Workers(listing::Listing),
    /// Say where a job's time went, and write its timeline for Perfetto
    Trace(trace::Trace),
    /// Show a job's errors and its evaluators' output, from all workers
    Logs(logs::Logs),
    /// Compare settings over their seeds, with medians, bands and a rank test
    Compare(compare::Compare),
    /// Stop giving a job workers
    Pause(OneJob),
    /// Carry on with a paused or failed job
    Resume(OneJob),
    /// Carry a job on with a larger budget, as if it had had that from the start
    Extend(jobs::Extend),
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

    pub(crate) fn run(self, program: &Program) -> Result<()> {
        match self {
            Self::Run(run) => block_on(run.run(program)),
            Self::Studio(open) => block_on(open.run(program)),
            Self::New { kind } => {
                let template = program.catalog.template(&kind);
                print::line(
                    template.map_err(|bad| InputError::new("ludoforge new", bad))?.trim_end(),
                )
            }
            Self::Coordinator(serve) => block_on_threads(serve.run(program)),
            Self::Worker(work) => block_on(work.run(program)),
            Self::Submit(submit) => block_on(submit.run(program)),
            Self::Watch(job) => block_on(job.watch()),
            Self::Export(export) => block_on(export.run(program)),
            Self::Jobs(listing) => block_on(listing.jobs()),
            Self::Workers(listing) => block_on(listing.workers()),
            Self::Trace(trace) => block_on(trace.run()),
            Self::Logs(logs) => block_on(logs.run()),
            Self::Compare(compare) => block_on(compare.run()),
            Self::Pause(job) => block_on(job.change(Change::Pause)),
            Self::Resume(job) => block_on(job.change(Change::Resume)),
            Self::Extend(extend) => block_on(extend.run()),
            Self::Cancel(job) => block_on(job.change(Change::Cancel)),
            Self::Delete(job) => block_on(job.delete()),
            Self::Backup(backup) => backup.run(),
            Self::Access(access) => access.run(),
            Self::RotateToken(rotate) => block_on(rotate.run()),
            Self::Bench(bench) => bench.run(program),
            Self::Completions { shell } => {
                let mut script = Vec::new();
                clap_complete::generate(shell, &mut describe(program), "ludoforge", &mut script);
                print::line(String::from_utf8_lossy(&script).trim_end())
            }
        }
    }
}

#[derive(clap::Args)]
pub(crate) struct Logging {
    /// How to write logs to standard error. RUST_LOG filters them
    #[arg(long, global = true, env = "LUDOFORGE_LOG_FORMAT", default_value = "text")]
    #[arg(value_name = "FORMAT", ignore_case = true, help_heading = "Logging")]
    pub(crate) log_format: LogFormat,
}

/// The whole command line: the shared commands, and then each kind's.
pub(crate) fn describe(program: &Program) -> clap::Command {
    let of_kinds = program
        .plugins
        .iter()
        .filter_map(|plugin| Some((plugin.commands?.describe)(clap::Command::new(plugin.name))));
    let first_kind = program.plugins[0].name;

    let shared = Command::augment_subcommands(clap::Command::new("ludoforge"));
    Logging::augment_args(shared.subcommands(of_kinds))
        .about("Evolves game content on a laptop or a cluster")
        .version(program.release)
        .subcommand_required(true)
        .arg_required_else_help(true)
        .after_help(format!(
            "Start with:\n  ludoforge new {first_kind} > job.toml\n  ludoforge run job.toml --out out"
        ))
}
