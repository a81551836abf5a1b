//! An evaluator's process. Nothing that it starts outlives us.

use std::io;
use std::os::unix::process::CommandExt;
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use ludoforge_kind::input::parse_answer;
use rustix::process::{Pid, Signal, kill_process_group};

use super::socket::Invitation;
use super::streams::{Streams, Wait};

/// How often a quiet evaluator is looked at.
const LOOK_INTERVAL: Duration = Duration::from_millis(500);
const START_LOOK_INTERVAL: Duration = Duration::from_millis(50);
/// Waits for its input to end, which happens however the worker dies, and then kills its group.
const GUARDIAN: &str = "trap '' HUP INT TERM; read _; kill -KILL 0";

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

/// What to start, and where.
pub(super) struct Launch<'a> {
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
    guardian: Child,
    streams: Streams,
    /// Nothing once it has chosen its pipes or its socket, or on a machine with no loopback.
    invitation: Option<Invitation>,
    /// How long it may take to read its first request. Nothing once it has.
    start_timeout: Option<Duration>,
}

impl Process {
    pub(super) fn start(launch: &Launch, start_timeout: Duration) -> io::Result<Self> {
        let Launch { name, command, folder, slot } = *launch;
        let shell = |script: &str| {
            let mut shell = Command::new("/bin/sh");
            shell.args(["-c", script]).stdin(Stdio::piped());
            shell
        };
        let mut guardian =
            shell(GUARDIAN).process_group(0).stdout(Stdio::null()).stderr(Stdio::null()).spawn()?;
        // With `exec` the shell gets out of the way of a plain command, so that we see the program.
        let is_plain = !command.contains([';', '&', '|', '(', '{', '\n'])
            && command
                .split_whitespace()
                .next()
                .is_some_and(|first| !first.contains('=') && first != "exec");
        let mut evaluator = shell(&format!("{}{command}", if is_plain { "exec " } else { "" }));
        evaluator.process_group(guardian.id().cast_signed()).env("LUDOFORGE_EVALUATOR_NAME", name);
        evaluator.env("LUDOFORGE_SLOT", slot.to_string());
        if let Some(folder) = folder {
            evaluator.current_dir(folder);
        }
        let unset = THREAD_VARIABLES.into_iter().filter(|it| std::env::var_os(it).is_none());
        evaluator.envs(unset.map(|variable| (variable, "1")));
        let invitation = Invitation::extend_to(&mut evaluator).ok();

        let started = evaluator.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn();
        // Waiting closes the guardian's input, so it ends.
        let mut child = started.inspect_err(|_| drop(guardian.wait()))?;
        let process = Self {
            takes_calls: false,
            streams: Streams::of(&mut child, name),
            child,
            guardian,
            invitation,
            start_timeout: Some(start_timeout),
        };
        process.streams.make_nonblocking()?;
        Ok(process)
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
            let is_reading = request.is_empty() && waits_for_input(self.child.id());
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
                self.streams.switch_to(socket);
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
        matches!(self.child.try_wait(), Ok(None))
    }

    fn explain_exit(&mut self) -> String {
        let deadline = Instant::now() + LOOK_INTERVAL;
        while Instant::now() < deadline {
            if let Ok(Some(status)) = self.child.try_wait() {
                return format!("it ended without answering ({status})");
            }
            self.streams.read_logs();
            std::thread::sleep(Duration::from_millis(2));
        }
        let stream = if self.streams.is_socket() { "socket" } else { "standard output" };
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
                if self.streams.is_socket() { "its socket" } else { "standard output" }
            ),
        }
    }
}

fn is_answer(line: &str) -> bool {
    parse_answer(line).is_some_and(|fields| fields.contains_key("id"))
}

impl Drop for Process {
    fn drop(&mut self) {
        let _ = kill_process_group(Pid::from_child(&self.guardian), Signal::KILL);
        let _ = self.child.kill();
        let _ = (self.child.wait(), self.guardian.wait());
    }
}

/// Whether Linux shows the process doing nothing but reading its standard input. While we wait for
/// its answer, that is a deadlock, and there is no need to sit out the timeout.
fn waits_for_input(pid: u32) -> bool {
    let about = |name: &str| std::fs::read_to_string(format!("/proc/{pid}/{name}")).ok();
    let read_stdin = if cfg!(target_arch = "aarch64") { "63 0x0 " } else { "0 0x0 " };
    about("syscall").is_some_and(|call| call.starts_with(read_stdin))
        && about("status").is_some_and(|status| status.contains("\nThreads:\t1\n"))
        && about(&format!("task/{pid}/children")).is_some_and(|children| children.is_empty())
}
