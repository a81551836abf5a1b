//! The `ludoforge` program, which evolves game content on a laptop or a cluster.

mod bench;
mod client;
mod commands;
mod evaluators;
mod folder;
mod job_file;
mod kinds;
mod print;
mod probes;
mod progress;
mod runtime;
mod telemetry;
mod terminal;
mod web;
mod written;

use std::process::ExitCode;
use std::sync::OnceLock;

use clap::Parser;
use ludoforge_kind::Catalog;
use ludoforge_kind::input::InputError;

use crate::client::CallError;
use crate::commands::Command;
use crate::telemetry::{LogFormat, Telemetry};

/// What a user's own program adds to ours.
struct Extension {
    release: String,
    add_kinds: fn(Catalog) -> Catalog,
}

static EXTENSION: OnceLock<Extension> = OnceLock::new();

/// The version, and a fingerprint of the sources that decide results.
fn release() -> &'static str {
    EXTENSION.get().map_or(env!("LUDOFORGE_RELEASE"), |extension| &extension.release)
}

/// Evolves game content on a laptop or a cluster.
#[derive(Parser)]
#[command(
    name = "ludoforge",
    version = release(),
    after_help = "Start with:\n  ludoforge new arcade > job.toml\n  ludoforge run job.toml --out out"
)]
struct Cli {
    #[command(subcommand)]
    command: Command,
    /// How to write logs to standard error. RUST_LOG filters them
    #[arg(long, global = true, env = "LUDOFORGE_LOG_FORMAT", default_value = "text")]
    #[arg(value_name = "FORMAT", ignore_case = true, help_heading = "Logging")]
    log_format: LogFormat,
}

/// Runs the command line of this process. It exits with 0 when done, 2 for bad input, and else 1.
pub fn main() -> ExitCode {
    let Cli { command, log_format } = Cli::parse();
    let Err(error) = run(command, log_format) else { return ExitCode::SUCCESS };
    let message = format!("{error:#}");
    match log_format {
        LogFormat::Text => print::note(format_args!("error: {}", print::printable(&message))),
        LogFormat::Json => print::note(serde_json::json!({"level": "ERROR", "message": message})),
    }
    ExitCode::from(if is_bad_input(&error) { 2 } else { 1 })
}

/// Like [`main`], with kinds of your own beside the built-in ones.
///
/// A coordinator refuses workers of another `version`, so change it whenever your kinds' results do.
pub fn main_with(version: &str, add_kinds: fn(Catalog) -> Catalog) -> ExitCode {
    let release = format!("{} with {version}", release());
    EXTENSION.get_or_init(|| Extension { release, add_kinds });
    main()
}

fn run(command: Command, log_format: LogFormat) -> anyhow::Result<()> {
    ludoforge_evolve::simd::ceiling().map_err(|cure| InputError::new("LUDOFORGE_SIMD", cure))?;
    let _telemetry = Telemetry::start(command.role(), log_format);
    command.run()
}

fn is_bad_input(error: &anyhow::Error) -> bool {
    error.chain().any(|cause| {
        cause.is::<InputError>()
            || cause.downcast_ref().is_some_and(CallError::is_bad_input)
            || matches!(cause.downcast_ref(), Some(ludoforge_coordinator::Error::Input(_)))
            || matches!(cause.downcast_ref(), Some(ludoforge_worker::Error::Access(_)))
            || matches!(cause.downcast_ref(), Some(ludoforge_studio::Error::Input(_)))
    })
}
