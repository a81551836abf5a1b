//! An evaluator's process. No pipe can block us, and nothing that it starts outlives us.

use std::io::{self, ErrorKind, Read, Write};
use std::os::unix::process::CommandExt;
use std::path::Path;
use std::process::{Child, ChildStderr, ChildStdin, ChildStdout, Command, Stdio};
use std::time::{Duration, Instant};

use rustix::event::{PollFd, PollFlags, poll};
use rustix::io::{Errno, ioctl_fionbio, ioctl_fionread};
use rustix::process::{Pid, Signal, kill_process_group};

use super::stderr::Stderr;

const MAX_LINE_BYTES: usize = 16 << 20;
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
    stdin: Option<ChildStdin>,
    stdout: ChildStdout,
    /// Nothing once it has been closed.
    stderr: Option<ChildStderr>,
    /// Output that has been read, and is not yet a whole line.
    unread: Vec<u8>,
    /// How much of that is known to have no newline.
    searched: usize,
    said: Stderr,
    /// How long it may take to read its first request. Nothing once it has.
    start_timeout: Option<Duration>,
}

enum Wait {
    Line(String),
    Quiet,
    Closed,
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
        let started = evaluator.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn();
        // Waiting closes the guardian's input, so it ends.
        let mut child = started.inspect_err(|_| drop(guardian.wait()))?;
        let (stdin, stderr) = (child.stdin.take(), child.stderr.take());
        let stdout = child.stdout.take().expect("it is piped");
        let process = Self {
            takes_calls: false,
            child,
            guardian,
            stdin,
            stdout,
            stderr,
            unread: Vec::new(),
            searched: 0,
            said: Stderr::new(name),
            start_timeout: Some(start_timeout),
        };
        process.stdin.iter().try_for_each(|stdin| ioctl_fionbio(stdin, true))?;
        process.stderr.iter().try_for_each(|stderr| ioctl_fionbio(stderr, true))?;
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
            match self.wait(&mut request, deadline.min(Instant::now() + LOOK_INTERVAL))? {
                Wait::Line(line) => return Ok(line),
                Wait::Quiet if matches!(self.child.try_wait(), Ok(None)) => {}
                Wait::Quiet | Wait::Closed => return Err(self.explain_exit()),
            }
            let is_reading = request.is_empty() && waits_for_input(self.child.id());
            if Instant::now() >= deadline || (was_reading && is_reading) {
                return Err(self.explain_silence(is_reading, timeout));
            }
            was_reading = is_reading;
        }
    }

    /// Waits until it begins to read, so that its imports do not count against an evaluation.
    fn await_start(
        &mut self,
        request: &mut &[u8],
        timeout: Duration,
    ) -> Result<Option<String>, String> {
        let (deadline, length) = (Instant::now() + timeout, request.len());
        while Instant::now() < deadline {
            match self.wait(request, Instant::now() + START_LOOK_INTERVAL)? {
                Wait::Line(line) => return Ok(Some(line)),
                Wait::Quiet if matches!(self.child.try_wait(), Ok(None)) => {}
                Wait::Quiet | Wait::Closed => return Err(self.explain_exit()),
            }
            let in_pipe = self.stdin.as_ref().and_then(|stdin| ioctl_fionread(stdin).ok());
            if in_pipe.is_none_or(|bytes| (bytes as usize) < length - request.len()) {
                return Ok(None);
            }
        }
        Err(format!(
            "it did not read its first request within {} s of starting; if it needs longer, \
             raise --evaluator-start",
            timeout.as_secs_f64()
        ))
    }

    /// Ends its input and lets it exit by itself, so that it can close its own files.
    pub(super) fn finish(mut self) {
        self.stdin = None;
        let deadline = Instant::now() + EXIT_TIMEOUT;
        while Instant::now() < deadline && matches!(self.child.try_wait(), Ok(None)) {
            self.read_stderr();
            std::thread::sleep(Duration::from_millis(2));
        }
    }

    /// Sends what it can of `unsent` while it waits for a line. It does not look into a silence.
    pub(super) fn next_line(
        &mut self,
        unsent: &mut &[u8],
        until: Instant,
    ) -> Result<String, String> {
        match self.wait(unsent, until)? {
            Wait::Line(line) => Ok(line),
            Wait::Quiet => Err("it was slow to answer several requests at once".to_owned()),
            Wait::Closed => Err(self.explain_exit()),
        }
    }

    /// The end of what it wrote to standard error since the last call.
    pub(super) fn take_stderr(&mut self, catch_up: bool) -> String {
        // A pipe holds 64 KiB. More than that is a flood, which need not end.
        for _ in 0..if catch_up { 8 } else { 0 } {
            self.read_stderr();
        }
        self.said.take_tail()
    }

    /// Writes and reads whatever can be, until there is a line or it is `until`.
    fn wait(&mut self, request: &mut &[u8], until: Instant) -> Result<Wait, String> {
        loop {
            let searched = std::mem::take(&mut self.searched);
            if let Some(length) = self.unread[searched..].iter().position(|&byte| byte == b'\n') {
                let line: Vec<u8> = self.unread.drain(..=searched + length).collect();
                return Ok(Wait::Line(String::from_utf8_lossy(line.trim_ascii()).into_owned()));
            }
            self.searched = self.unread.len();
            if self.searched > MAX_LINE_BYTES {
                let limit = MAX_LINE_BYTES >> 20;
                return Err(format!(
                    "it wrote a line of over {limit} MiB; end each answer with a newline"
                ));
            }
            self.write(request);
            let Some(left) = until.checked_duration_since(Instant::now()) else {
                return Ok(Wait::Quiet);
            };
            let [output, errors] =
                self.poll(!request.is_empty(), left).map_err(|e| format!("poll: {e}"))?;
            if errors {
                self.read_stderr();
            }
            if output {
                let mut buffer = [0; 16_384];
                match self.stdout.read(&mut buffer) {
                    Ok(count @ 1..) => self.unread.extend(&buffer[..count]),
                    _ => return Ok(Wait::Closed),
                }
            }
        }
    }

    fn write(&mut self, request: &mut &[u8]) {
        let Some(stdin) = self.stdin.as_mut().filter(|_| !request.is_empty()) else { return };
        match stdin.write(request) {
            Ok(count) => *request = &request[count..],
            Err(error)
                if matches!(error.kind(), ErrorKind::WouldBlock | ErrorKind::Interrupted) => {}
            // It has closed its input. What it does next will say why.
            Err(_) => *request = &[],
        }
    }

    /// Whether standard output and standard error can be read.
    fn poll(&self, writing: bool, timeout: Duration) -> io::Result<[bool; 2]> {
        let mut watched = vec![PollFd::new(&self.stdout, PollFlags::IN)];
        watched.extend(self.stderr.iter().map(|stderr| PollFd::new(stderr, PollFlags::IN)));
        watched.extend(
            self.stdin.iter().filter(|_| writing).map(|stdin| PollFd::new(stdin, PollFlags::OUT)),
        );
        match poll(&mut watched, Some(&timeout.try_into().unwrap_or_default())) {
            Ok(_) | Err(Errno::INTR) => {}
            Err(error) => return Err(error.into()),
        }
        let is_ready = |at: usize| !watched[at].revents().is_empty();
        Ok([is_ready(0), self.stderr.is_some() && is_ready(1)])
    }

    fn read_stderr(&mut self) {
        let mut buffer = [0; 16_384];
        match self.stderr.as_mut().map(|stderr| stderr.read(&mut buffer)) {
            Some(Ok(0)) => self.stderr = None,
            Some(Ok(count)) => self.said.push(&buffer[..count]),
            Some(Err(_)) | None => {}
        }
    }

    fn explain_exit(&mut self) -> String {
        let deadline = Instant::now() + LOOK_INTERVAL;
        while Instant::now() < deadline {
            if let Ok(Some(status)) = self.child.try_wait() {
                return format!("it ended without answering ({status})");
            }
            self.read_stderr();
            std::thread::sleep(Duration::from_millis(2));
        }
        "it closed its standard output without answering".to_owned()
    }

    /// Ending its input makes a program exit, which flushes any answer that it was sitting on.
    fn explain_silence(&mut self, is_reading: bool, timeout: Duration) -> String {
        let unfinished = !self.unread.is_empty();
        self.stdin = None;
        let last_words = self.wait(&mut &[][..], Instant::now() + LOOK_INTERVAL);
        match last_words {
            _ if unfinished => {
                "it began a line and never ended it; end each answer with a newline".to_owned()
            }
            Ok(Wait::Line(_)) if is_reading => {
                "it did not flush its answer; flush standard output after each line".to_owned()
            }
            _ if is_reading => {
                "it asked for more input without answering; read one line, then answer it"
                    .to_owned()
            }
            _ => format!(
                "it gave no answer within the job's evaluation_timeout of {} s; it hangs, needs longer, \
                 or does not flush standard output",
                timeout.as_secs_f64()
            ),
        }
    }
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
