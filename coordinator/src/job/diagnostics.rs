//! A job's timeline and log: in memory while it runs, and in files after that.

use std::time::{Duration, Instant};

use ludoforge_kind::input::InputError;
use ludoforge_proto::v1::{JobLog, Timeline};
use tonic::Status;

use super::{Entry, Jobs};
use crate::diagnostics::{Log, Recorder, explain};

const FIRST_WRITE: Duration = Duration::from_secs(1);
const WRITE_INTERVAL: Duration = Duration::from_secs(5);
/// All jobs together spend one part in this many of a core's time on writing them.
const TIME_FOR_EACH_WRITING: u32 = 300;

impl Jobs {
    /// It blocks.
    pub(crate) fn timeline(&self, entry: &Entry) -> Result<Timeline, Status> {
        let running = self.dispatcher.timeline(entry.id, &entry.diagnostics);
        let timeline = running.map_or_else(|| self.diagnostic_files.timeline(entry.id), Ok);
        timeline.map(explain).map_err(unreadable)
    }

    /// It blocks.
    pub(crate) fn log(&self, entry: &Entry, after: u64) -> Result<JobLog, Status> {
        let running = entry.diagnostics.log.lock();
        if running.last_number > 0 {
            return Ok(running.after(after));
        }
        drop(running);

        let mut log = self.diagnostic_files.log(entry.id).map_err(unreadable)?;
        log.lines.retain(|line| line.number > after);
        Ok(log)
    }
}

fn unreadable(error: InputError) -> Status {
    Status::data_loss(error.to_string())
}

/// Writes a running job's diagnostics now and then, so that a crash leaves them.
pub(super) struct DiagnosticsWriter {
    due: Instant,
    last_line: u64,
}

impl DiagnosticsWriter {
    /// The log carries on from any earlier one. The timeline begins afresh.
    pub(super) fn begin(jobs: &Jobs, entry: &Entry) -> Self {
        let log = Log::carrying_on(jobs.diagnostic_files.log(entry.id).unwrap_or_default());
        let last_line = log.last_number;
        *entry.diagnostics.log.lock() = log;
        *entry.diagnostics.timeline.lock() = Recorder::default();
        Self { due: Instant::now() + FIRST_WRITE, last_line }
    }

    pub(super) fn is_due(&self) -> bool {
        Instant::now() >= self.due
    }

    pub(super) fn write(&mut self, jobs: &Jobs, entry: &Entry) {
        let began = Instant::now();
        let files = &jobs.diagnostic_files;
        let timeline = jobs.dispatcher.timeline(entry.id, &entry.diagnostics);
        let log = Some(entry.diagnostics.log.lock()).filter(|log| log.last_number > self.last_line);
        let log = log.map(|log| (log.last_number, log.after(0)));

        let mut written = timeline.map_or(Ok(()), |it| files.write_timeline(entry.id, &it));
        if let Some((last_line, log)) = log {
            written =
                written.and(files.write_log(entry.id, &log).map(|()| self.last_line = last_line));
        }
        if let Err(error) = written {
            tracing::debug!(%error, "cannot write a job's timeline or log");
        }
        if !jobs.entries.read().contains_key(&entry.id) {
            // It was deleted meanwhile.
            files.remove(entry.id);
        }

        let rest = began.elapsed() * TIME_FOR_EACH_WRITING * jobs.dispatcher.open_jobs() as u32;
        self.due = Instant::now() + rest.max(WRITE_INTERVAL);
    }

    /// Leaves them in their files alone.
    pub(super) fn end(mut self, jobs: &Jobs, entry: &Entry) {
        self.write(jobs, entry);
        *entry.diagnostics.log.lock() = Log::default();
        *entry.diagnostics.timeline.lock() = Recorder::default();
    }
}
