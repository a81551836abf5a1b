//! An evaluator's process. Nothing that it starts outlives us.

use std::io;
use std::path::Path;
use std::time::{Duration, Instant};

use ludoforge_kind::input::parse_answer;
use ludoforge_platform::child::Child;
use ludoforge_platform::shell;

use super::output::Output;
use super::socket::Invitation;
use super::stderr::Stderr;
use super::streams::{Streams, Wait};

/// How often a quiet evaluator is looked at.
const LOOK_INTERVAL: Duration = Duration::from_millis(500);
const START_LOOK_INTERVAL: Duration = Duration::from_millis(50);
/// How long an evaluator has to exit once its input has ended.
const EXIT_TIMEOUT: Duration = Duration::from_secs(1);
/// There is an evaluator on every core, and each of these libraries would start a thread a core.
const THREAD_VARIABLES: [&str; 8] = [
    "OMP_NUM_THREADS",
    "OPENBLAS_NUM_THREADS",
    "MKL_NUM_THREADS",
    "BLIS_NUM_THREADS",
    "VECLIB_MAXIMUM_THREADS",
    "NUMEXPR_NUM_THREADS",
    "NUMBA_NUM_THREADS",
    "RAYON_NUM_THREADS",
];
/// Requests are UTF-8, and on Windows Python would read them in the system's code page.
const ENCODING: (&str, &str) = ("PYTHONIOENCODING", "utf-8");

/// What to start, and where.
pub(super) struct Launch<'a> {
    pub(super) job_id: u64,
    pub(super) name: &'a str,
    pub(super) command: &'a str,
    /// Nothing for the worker's own.
    pub(super) folder: Option<&'a Path>,
    pub(super) slot: usize,
}

pub(super) struct Process {
    /// It has offered to score many tasks in one call.
    pub(super) takes_calls: bool,
    child: Child,
    streams: Streams,
    /// Nothing once it has chosen its pipes or its socket, or on a machine with no loopback.
    invitation: Option<Invitation>,
    /// How long it may take to read its first request. Nothing once it has.
    start_timeout: Option<Duration>,
}

impl Process {
    pub(super) fn start(
        launch: &Launch,
        start_timeout: Duration,
        output: Output,
    ) -> io::Result<Self> {
        let Launch { job_id, name, command, folder, slot } = *launch;
        let mut evaluator = shell::command(command);
        evaluator.env("LUDOFORGE_EVALUATOR_NAME", name);
        evaluator.env("LUDOFORGE_SLOT", slot.to_string());
        if let Some(folder) = folder {
            evaluator.current_dir(folder);
        }
        let defaults =
            THREAD_VARIABLES.map(|variable| (variable, "1")).into_iter().chain([ENCODING]);
        evaluator.envs(defaults.filter(|(variable, _)| std::env::var_os(variable).is_none()));
        let invitation = Invitation::extend_to(&mut evaluator).ok();

        let (child, streams) = Child::start(evaluator)?;
        Ok(Self {
            takes_calls: false,
            child,
            streams: Streams::new(streams, Stderr::new(name, job_id, output)),
            invitation,
            start_timeout: Some(start_timeout),
        })
    }

    /// Sends a request, and returns the next line of output or the reason for there being none.
    pub(super) fn exchange(
        &mut self,
        mut request: &[u8],
        timeout: Duration,
    ) -> Result<String, String> {
        if let Some(start_timeout) = self.start_timeout.take()
            && let Some(line) = self.await_start(&mut request, start_timeout.max(timeout))?
        {
            return Ok(line);
        }

        let deadline = Instant::now() + timeout;
        let mut was_reading = false;
        loop {
            match self.streams.line(&mut request, deadline.min(Instant::now() + LOOK_INTERVAL))? {
                Wait::Got(line) => return Ok(line),
                Wait::Quiet if self.is_running() => {}
                Wait::Quiet | Wait::Closed => return Err(self.explain_exit()),
            }
            // While we wait for its answer that is a deadlock, so we need not sit out the timeout.
            let is_reading = request.is_empty() && self.child.waits_for_input();
            if Instant::now() >= deadline || (was_reading && is_reading) {
                return Err(self.explain_silence(is_reading, timeout));
            }
            was_reading = is_reading;
        }
    }

    /// Waits until it begins to read or connects, so that its imports do not count against an
    /// evaluation. Returns its first line of output, if that came meanwhile.
    fn await_start(
        &mut self,
        request: &mut &[u8],
        timeout: Duration,
    ) -> Result<Option<String>, String> {
        let deadline = Instant::now() + timeout;
        let whole_request = *request;
        let mut invitation = self.invitation.take();
        // An engine's greeting is no fault if the engine then connects.
        let mut greeting = None;

        while Instant::now() < deadline {
            let wait = self.streams.line(request, Instant::now() + START_LOOK_INTERVAL)?;
            let has_read = self.streams.has_read_from(whole_request.len() - request.len());
            match wait {
                Wait::Got(line) if has_read || is_answer(&line) => {
                    return Ok(greeting.or(Some(line)));
                }
                Wait::Got(line) => {
                    self.streams.said.push(format!("{line}\n").as_bytes());
                    greeting.get_or_insert(line);
                }
                _ if has_read => return Ok(greeting),
                _ if !self.is_running() => return Err(self.explain_exit()),
                Wait::Closed => std::thread::sleep(START_LOOK_INTERVAL / 10),
                Wait::Quiet => {}
            }

            if let Some(socket) = invitation.as_mut().and_then(Invitation::accepted) {
                let switched = self.streams.switch_to(socket);
                switched.map_err(|error| format!("its socket cannot be used: {error}"))?;
                *request = whole_request;
                return Ok(None);
            }
        }

        Err(match invitation.is_some_and(|invitation| invitation.has_refused) {
            true => "it connected to its socket with the wrong key; first send the value of \
                     LUDOFORGE_SOCKET_KEY, and a newline"
                .to_owned(),
            false => format!(
                "it did not read its first request within {} s of starting, or connect to its \
                 socket; if it needs longer, raise --evaluator-start",
                timeout.as_secs_f64()
            ),
        })
    }

    /// Adds to `bytes` the `count` bytes that follow its last line.
    pub(super) fn read_bytes(
        &mut self,
        count: usize,
        bytes: &mut Vec<u8>,
        timeout: Duration,
    ) -> Result<(), String> {
        match self.streams.bytes(count, bytes, Instant::now() + timeout)? {
            Wait::Got(()) => Ok(()),
            Wait::Closed => Err(self.explain_exit()),
            Wait::Quiet => Err(format!(
                "it announced {count} bytes and sent fewer within the job's evaluation_timeout; \
                 send them all, and flush"
            )),
        }
    }

    /// Ends its input and lets it exit by itself, so that it can close its own files.
    pub(super) fn finish(mut self) {
        self.streams.end_requests();
        let deadline = Instant::now() + EXIT_TIMEOUT;
        while Instant::now() < deadline && self.is_running() {
            self.streams.read_logs();
            std::thread::sleep(Duration::from_millis(2));
        }
    }

    /// Sends what it can of `unsent` while it waits for a line. It does not look into a silence.
    pub(super) fn next_line(
        &mut self,
        unsent: &mut &[u8],
        until: Instant,
    ) -> Result<String, String> {
        match self.streams.line(unsent, until)? {
            Wait::Got(line) => Ok(line),
            Wait::Quiet => Err("it was slow to answer several requests at once".to_owned()),
            Wait::Closed => Err(self.explain_exit()),
        }
    }

    /// The end of what it wrote to standard error since the last call.
    pub(super) fn take_stderr(&mut self, catch_up: bool) -> String {
        // A pipe holds 64 KiB. More than that is a flood, which need not end.
        for _ in 0..if catch_up { 8 } else { 0 } {
            self.streams.read_logs();
        }
        self.streams.said.take_tail()
    }

    fn is_running(&mut self) -> bool {
        matches!(self.child.status(), Ok(None))
    }

    fn explain_exit(&mut self) -> String {
        let deadline = Instant::now() + LOOK_INTERVAL;
        while Instant::now() < deadline {
            if let Ok(Some(status)) = self.child.status() {
                return format!("it ended without answering ({status})");
            }
            self.streams.read_logs();
            std::thread::sleep(Duration::from_millis(2));
        }
        let stream = if self.streams.is_socket { "socket" } else { "standard output" };
        format!("it closed its {stream} without answering")
    }

    /// Ending its input makes a program exit, which flushes any answer that it was sitting on.
    fn explain_silence(&mut self, is_reading: bool, timeout: Duration) -> String {
        let unfinished = self.streams.has_begun_a_line();
        self.streams.end_requests();
        let last_words = self.streams.line(&mut &[][..], Instant::now() + LOOK_INTERVAL);
        match last_words {
            _ if unfinished => {
                "it began a line and never ended it; end each answer with a newline".to_owned()
            }
            Ok(Wait::Got(_)) if is_reading => {
                "it did not flush its answer; flush standard output after each line".to_owned()
            }
            _ if is_reading => {
                "it asked for more input without answering; read one line, then answer it"
                    .to_owned()
            }
            _ => format!(
                "it gave no answer within the job's evaluation_timeout of {} s; it hangs, needs longer, \
                 or does not flush {}",
                timeout.as_secs_f64(),
                if self.streams.is_socket { "its socket" } else { "standard output" }
            ),
        }
    }
}

fn is_answer(line: &str) -> bool {
    parse_answer(line).is_some_and(|fields| fields.contains_key("id"))
}
