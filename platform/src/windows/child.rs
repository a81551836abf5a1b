//! A child in a job object, which Windows ends when our handle to it closes, however we die.

use std::io;
use std::process::{Command, ExitStatus};

use process_wrap::std::{ChildWrapper, CommandWrap, CreationFlags, JobObject, KillOnDrop};
use winsafe::co::CREATE;

use super::streams::Streams;

pub(crate) struct Child(Box<dyn ChildWrapper>);

impl Child {
    pub(crate) fn start(mut command: Command) -> io::Result<(Self, Streams)> {
        let streams = Streams::for_command(&mut command)?;

        // With a group and a console of its own, it gets neither Ctrl-C nor Ctrl-Break.
        let flags = CreationFlags((CREATE::NEW_PROCESS_GROUP | CREATE::NO_WINDOW).raw());

        // It is held still until it is in the job, so that nothing that it starts gets away.
        let mut command = CommandWrap::from(command);
        let child = command.wrap(flags).wrap(KillOnDrop).wrap(JobObject).spawn()?;
        Ok((Self(child), streams))
    }

    /// Of the program itself, whatever else is still in its job.
    pub(crate) fn status(&mut self) -> io::Result<Option<ExitStatus>> {
        self.0.inner_mut().try_wait()
    }

    pub(crate) fn waits_for_input(&self) -> bool {
        false
    }
}

impl Drop for Child {
    /// It waits for the whole job, whose folder cannot be removed before.
    fn drop(&mut self) {
        let _ = self.0.kill();
    }
}
