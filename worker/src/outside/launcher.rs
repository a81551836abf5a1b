//! Starts evaluators, within the limit on open files.

use std::collections::BTreeMap;
use std::time::Duration;

use ludoforge_platform::machine::raise_file_limit;
use parking_lot::Mutex;

use super::output::Output;
use super::process::{Launch, Process};
use crate::{Config, Error};

/// A worker that needs more than this restarts evaluators as it goes from one job to another.
const MAX_PROCESSES_A_THREAD: u64 = 16;
/// Its three standard streams, or two and its socket, and its guardian's pipe.
const FILES_A_PROCESS: u64 = 4;
/// For listening for an evaluator that is starting, or looking into a silent one.
const FILES_A_THREAD: u64 = 1;
/// For sockets, logs, and the one process that is being started.
const SPARE_FILES: u64 = 64;

pub(super) struct Launcher {
    commands: BTreeMap<String, String>,
    start_timeout: Duration,
    pub(super) most_processes: usize,
    pub(super) output: Output,
    /// Starting a process takes twice the files that keeping it does.
    starting: Mutex<()>,
}

impl Launcher {
    /// Fails if some thread could not keep an evaluator open.
    pub(super) fn new(config: &Config) -> Result<Self, Error> {
        let runs_programs = config.accept_bundles || !config.evaluators.is_empty();
        let limit = runs_programs.then(raise_file_limit).flatten().unwrap_or(u64::MAX);
        let threads = config.threads.max(1) as u64;
        let files_a_thread = limit.saturating_sub(SPARE_FILES) / threads;
        let processes = files_a_thread.saturating_sub(FILES_A_THREAD) / FILES_A_PROCESS;
        if processes == 0 {
            let needed = SPARE_FILES + threads * (FILES_A_THREAD + FILES_A_PROCESS);
            return Err(Error::Threads(std::io::Error::other(format!(
                "their evaluators need {needed} open files, and the hard limit (`ulimit -Hn`) is {limit}"
            ))));
        }
        Ok(Self {
            commands: config.evaluators.clone(),
            start_timeout: config.evaluator_start,
            most_processes: (threads * processes.min(MAX_PROCESSES_A_THREAD)) as usize,
            output: Output::default(),
            starting: Mutex::new(()),
        })
    }

    pub(super) fn command(&self, name: &str) -> Result<&str, String> {
        let command = self.commands.get(name).map(String::as_str);
        command.ok_or_else(|| format!("this worker has no evaluator `{name}`"))
    }

    pub(super) fn start(&self, launch: &Launch) -> Result<Process, String> {
        let _one_at_a_time = self.starting.lock();
        Process::start(launch, self.start_timeout, self.output.clone())
            .map_err(|error| format!("the evaluator `{}` cannot be started: {error}", launch.name))
    }
}
