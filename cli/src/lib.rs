//! The `ludoforge` program, which evolves game content on a laptop or a cluster.
//!
//! To have the whole program with a kind of your own, call [`main_with_plugins`] from your `main`.
//! `examples/own-kind` in the repository does that.
//!
//! ```no_run
//! use ludoforge_host::Plugin;
//!
//! fn run<Maze: ludoforge_kind::Kind>() -> std::process::ExitCode {
//!     ludoforge::main_with_plugins(env!("CARGO_PKG_VERSION"), [Plugin::new::<Maze>()])
//! }
//! ```

mod bench;
mod bundle;
mod chrome_trace;
mod commands;
mod cryptography;
mod evaluators;
mod folder;
mod health;
mod job_file;
mod plugins;
mod probe;
mod program;
mod progress;
mod source;
mod sweep;
mod telemetry;
mod web;

use std::process::ExitCode;

use clap::{ArgMatches, FromArgMatches};
use ludoforge_host::client::CallError;
use ludoforge_host::{Plugin, print};
use ludoforge_kind::Catalog;
use ludoforge_kind::input::InputError;

use crate::commands::{Command, Logging};
use crate::program::Program;
use crate::telemetry::{LogFormat, Role, Telemetry};

const MAIN_STACK_BYTES: usize = 8 << 20;

/// Runs the command line of this process. It exits with 0 when done, 2 for bad input, and else 1.
pub fn main() -> ExitCode {
    run_program(&Program::new(plugins::built_in(), None))
}

/// Like [`main`], with kinds of your own beside the built-in ones, each with its commands, pages,
/// live service and benchmarks. One that has the name of a built-in kind takes its place.
///
/// A coordinator refuses workers of another `version`, so change it whenever your kinds' results do.
pub fn main_with_plugins(version: &str, own: impl IntoIterator<Item = Plugin>) -> ExitCode {
    let mut plugins = plugins::built_in();
    for plugin in own {
        match plugins.iter_mut().find(|ours| ours.name == plugin.name) {
            Some(ours) => *ours = plugin,
            None => plugins.push(plugin),
        }
    }
    run_program(&Program::new(plugins, Some(version)))
}

/// Like [`main_with_plugins`], for kinds that need only the shared commands and pages.
pub fn main_with(version: &str, add_kinds: fn(Catalog) -> Catalog) -> ExitCode {
    let mut program = Program::new(plugins::built_in(), Some(version));
    program.catalog = add_kinds(program.catalog);
    run_program(&program)
}

/// Windows gives the main thread an eighth of the stack that Linux does.
fn run_program(program: &Program) -> ExitCode {
    if cfg!(unix) {
        return run_and_report(program);
    }
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().name("main".into()).stack_size(MAIN_STACK_BYTES);
        match thread.spawn_scoped(scope, || run_and_report(program)) {
            Ok(thread) => thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
            Err(_) => run_and_report(program),
        }
    })
}

fn run_and_report(program: &Program) -> ExitCode {
    cryptography::install();
    let matches = commands::describe(program).get_matches();
    let Logging { log_format } = Logging::from_arg_matches(&matches).unwrap_or_else(|e| e.exit());
    let Err(error) = run_command(program, &matches, log_format) else { return ExitCode::SUCCESS };

    let message = format!("{error:#}");
    match log_format {
        LogFormat::Text => print::note(format_args!("error: {}", print::printable(&message))),
        LogFormat::Json => print::note(serde_json::json!({"level": "ERROR", "message": message})),
    }
    ExitCode::from(if is_bad_input(&error) { 2 } else { 1 })
}

fn run_command(
    program: &Program,
    matches: &ArgMatches,
    log_format: LogFormat,
) -> anyhow::Result<()> {
    ludoforge_evolve::simd::ceiling().map_err(|cure| InputError::new("LUDOFORGE_SIMD", cure))?;

    if let Some((kind, own_matches)) = matches.subcommand()
        && let Some(commands) = program.plugin(kind).and_then(|plugin| plugin.commands)
    {
        let _telemetry = Telemetry::start(Role::Client, log_format, program.release);
        return (commands.run)(own_matches);
    }

    let command = Command::from_arg_matches(matches)?;
    let _telemetry = Telemetry::start(command.role(), log_format, program.release);
    command.run(program)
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
