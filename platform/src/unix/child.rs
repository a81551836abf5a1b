//! A child in a process group of its own, with a guardian that kills the group when we are gone.

use std::os::unix::process::CommandExt;
use std::process::{self, Command, ExitStatus, Stdio};
use std::{fs, io};

use rustix::process::{Pid, Signal, kill_process_group};

use super::shell;
use super::streams::Streams;

/// Waits for its input to end, which happens however we die, and then kills its group.
const GUARDIAN: &str = "trap '' HUP INT TERM; read _; kill -KILL 0";

pub(crate) struct Child {
    program: process::Child,
    guardian: process::Child,
}

impl Child {
    pub(crate) fn start(mut command: Command) -> io::Result<(Self, Streams)> {
        let mut guardian = shell::script(GUARDIAN);
        guardian.stdin(Stdio::piped()).stdout(Stdio::null()).stderr(Stdio::null());
        let mut guardian = guardian.process_group(0).spawn()?;

        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        let started = command.process_group(guardian.id().cast_signed()).spawn();
        // Waiting closes the guardian's input, so it ends.
        let program = started.inspect_err(|_| drop(guardian.wait()))?;

        let mut child = Self { program, guardian };
        let streams = Streams::of(&mut child.program)?;
        Ok((child, streams))
    }

    pub(crate) fn status(&mut self) -> io::Result<Option<ExitStatus>> {
        self.program.try_wait()
    }

    pub(crate) fn waits_for_input(&self) -> bool {
        let pid = self.program.id();
        let about = |name: &str| fs::read_to_string(format!("/proc/{pid}/{name}")).ok();
        let read_stdin = if cfg!(target_arch = "aarch64") { "63 0x0 " } else { "0 0x0 " };
        about("syscall").is_some_and(|call| call.starts_with(read_stdin))
            && about("status").is_some_and(|status| status.contains("\nThreads:\t1\n"))
            && about(&format!("task/{pid}/children")).is_some_and(|children| children.is_empty())
    }
}

impl Drop for Child {
    fn drop(&mut self) {
        let _ = kill_process_group(Pid::from_child(&self.guardian), Signal::KILL);
        let _ = self.program.kill();
        let _ = (self.program.wait(), self.guardian.wait());
    }
}
