//! The thread on which one job is restored, breeds and saves, away from the network.

use std::collections::VecDeque;
use std::sync::Arc;
use std::time::{Duration, Instant};

use ludoforge_evolve::interrupt;
use ludoforge_kind::engine::{Demand, Plan, contain_panic};
use ludoforge_proto::v1::{Activity, JobState, Outcome};
use tokio::sync::watch;
use tracing::{info, info_span, warn};

use super::capacity::check_checkpoint;
use super::crash_guard::CrashGuard;
use super::diagnostics::DiagnosticsWriter;
use super::mailbox::{Inbox, Mailbox, Message};
use super::{Entry, Jobs, Populations};
use crate::Error;
use crate::dispatcher::Report;
use crate::ids::RoundId;
use crate::memory::{Claim, in_words};
use crate::store::Save;

/// A crash repeats the evaluations of at most this long.
const SAVE_INTERVAL: Duration = Duration::from_secs(1);
/// A large population saves less often, so that saving takes about a tenth of its time at most.
const LONGEST_SAVE_INTERVAL: Duration = Duration::from_secs(5);
/// With nothing else to save, the job's clock is saved this seldom.
const CLOCK_SAVE_SECONDS: f64 = 10.0;
const PROGRESS_INTERVAL: Duration = Duration::from_millis(100);
/// How often a job tries to save on a full disk.
const FULL_DISK_INTERVAL: Duration = Duration::from_secs(2);

pub(super) struct JobThread {
    pub(super) jobs: Arc<Jobs>,
    pub(super) entry: Arc<Entry>,
    pub(super) mailbox: Mailbox,
    pub(super) inbox: Inbox,
    /// Messages that came while the job could not act on them.
    pub(super) postponed: VecDeque<Message>,
    pub(super) is_new: bool,
    /// Held until the job's rounds are with the scheduler, or it has to wait.
    pub(super) starting: Option<watch::Receiver<()>>,
}

/// Why a job's thread ends without the job having succeeded.
enum Halt {
    Stopped,
    Failed(String),
    StoreFailed(Error),
}

impl From<Error> for Halt {
    fn from(error: Error) -> Self {
        Self::StoreFailed(error)
    }
}

impl From<String> for Halt {
    fn from(reason: String) -> Self {
        Self::Failed(reason)
    }
}

/// A job that is in memory.
struct Running {
    plan: Arc<dyn Plan>,
    populations: Populations,
    demand: Demand,
    memory: Claim,
    crash_guard: CrashGuard,
    /// When its clock was last advanced.
    published: Instant,
}

impl JobThread {
    pub(super) fn run(mut self) {
        let (job, kind) = (self.entry.id, self.entry.record.lock().kind.clone());
        let _span = info_span!(parent: None, "job", %job, kind).entered();

        // After a panic or an interruption nothing is saved: the last checkpoint is the last sound one.
        let mailbox = self.mailbox.clone();
        let mut diagnostics = DiagnosticsWriter::begin(&self.jobs, &self.entry);
        let conduct = || self.conduct(&mut diagnostics);
        let work = || interrupt::unless(move || mailbox.is_past_stopping(), conduct);
        let ending = match contain_panic(|| Ok(work())) {
            Ok(ending) => ending.unwrap_or(Err(Halt::Stopped)),
            Err(panic) => Err(Halt::Failed(panic)),
        };
        self.entry.delay.lock().clear();
        diagnostics.end(&self.jobs, &self.entry);

        let recorded = match ending {
            Ok(()) => self.jobs.end(&self.entry, JobState::Succeeded, ""),
            Err(Halt::Failed(reason)) => self.jobs.end(&self.entry, JobState::Failed, &reason),
            Err(Halt::Stopped) => Ok(()),
            Err(Halt::StoreFailed(error)) => Err(error),
        };
        if let Err(error) = recorded {
            self.jobs.fail_coordinator(error);
        }
    }

    fn conduct(&mut self, diagnostics: &mut DiagnosticsWriter) -> Result<(), Halt> {
        let mut running = self.restore()?;
        let ending = self.breed(&mut running, diagnostics)?;
        self.save_to_disk(&mut running).and(ending)
    }

    /// Brings the job into memory, once it is not paused and there is room.
    fn restore(&mut self) -> Result<Running, Halt> {
        let (jobs, job) = (Arc::clone(&self.jobs), self.entry.id);
        // Damage to this job's data is no reason to stop the others.
        let unreadable = |error: Error| Halt::Failed(error.to_string());
        let read_plan = || {
            let plan = jobs.stored_plan(job).map_err(unreadable)?;
            plan.map_err(|error| Halt::Failed(error.to_string()))
        };

        let demand = read_plan()?.demand();
        let saved_bytes = jobs.store.stored_size(job).map_err(unreadable)?.checkpoint_bytes;
        let bytes = jobs.capacity.running_bytes(&demand, saved_bytes)?;
        let crash_guard = CrashGuard::new(&jobs, job, bytes, self.is_new)?;
        let memory = self.await_memory(bytes)?;

        // The plan is read again, so that a job that waits holds nothing.
        let plan = read_plan()?;
        self.open_in_scheduler(&plan)?;
        *self.entry.delay.lock() = if self.is_new { "starting" } else { "being restored" }.into();
        let populations = crash_guard.cover(|| {
            let saved = jobs.store.saved_runs(job).map_err(unreadable)?;
            Ok::<_, Halt>(Populations::resume(job, &plan, &jobs.release, saved)?)
        })?;
        self.entry.delay.lock().clear();
        Ok(Running { plan, populations, demand, memory, crash_guard, published: Instant::now() })
    }

    fn await_memory(&mut self, bytes: u64) -> Result<Claim, Halt> {
        loop {
            let is_paused = self.entry.state() == JobState::Paused;
            if !is_paused && let Some(claim) = self.jobs.capacity.running.try_claim(bytes) {
                return Ok(claim);
            }
            self.starting = None;
            let note = format!(
                "waiting for {} of the coordinator's memory, which other jobs hold; let one end, \
                 or cancel one",
                in_words(bytes)
            );
            self.wait(if is_paused { String::new() } else { note }, PROGRESS_INTERVAL)?;
        }
    }

    fn open_in_scheduler(&self, plan: &Arc<dyn Plan>) -> Result<(), Halt> {
        let mailbox = self.mailbox.clone();
        let sink = move |report| mailbox.send(Message::Report(report));
        let _changing = self.jobs.changing.lock();
        if self.entry.state().has_ended() {
            return Err(Halt::Stopped);
        }
        self.jobs.schedule(&self.entry, plan, Box::new(sink));
        Ok(())
    }

    /// Shows `note` and lets time pass. An export meanwhile gets what was last saved.
    fn wait(&mut self, note: String, time: Duration) -> Result<(), Halt> {
        *self.entry.delay.lock() = note;
        let deadline = Instant::now() + time;
        while let Some(left) = deadline.checked_duration_since(Instant::now()) {
            match self.inbox.messages.recv_timeout(left) {
                Ok(Message::Stop) => return Err(Halt::Stopped),
                Ok(Message::Save(_)) | Err(_) => {}
                Ok(other) => self.postponed.push_back(other),
            }
        }
        Ok(())
    }

    /// The inner result is how the job ended. With an outer error it must not be saved.
    fn breed(
        &mut self,
        running: &mut Running,
        diagnostics: &mut DiagnosticsWriter,
    ) -> Result<Result<(), Halt>, Halt> {
        let mut save_at = Instant::now() + SAVE_INTERVAL;
        let mut saved_seconds = 0.0;
        loop {
            interrupt::check();
            let opened = running.populations.take_opened();
            opened.into_iter().for_each(|event| self.jobs.dispatcher.handle(event));
            self.starting = None;
            if let Some(verdict) = running.populations.verdict() {
                return Ok(verdict.map_err(Halt::Failed));
            }
            if running.published.elapsed() >= PROGRESS_INTERVAL {
                self.publish(running);
            }

            let seconds = self.entry.record.lock().tally.seconds;
            let is_worth_saving = || {
                running.populations.has_unsaved() || seconds > saved_seconds + CLOCK_SAVE_SECONDS
            };
            if Instant::now() >= save_at && is_worth_saving() {
                saved_seconds = seconds;
                let began = Instant::now();
                self.save(running)?;
                let rest = (began.elapsed() * 10).clamp(SAVE_INTERVAL, LONGEST_SAVE_INTERVAL);
                save_at = Instant::now() + rest;
                if diagnostics.is_due() {
                    diagnostics.write(&self.jobs, &self.entry);
                }
                self.record(Activity::Saving, began);
            }

            let message = self.postponed.pop_front();
            match message.or_else(|| self.inbox.messages.recv_timeout(PROGRESS_INTERVAL).ok()) {
                Some(Message::Report(Report::Settled(round, outcomes))) => {
                    self.take_outcomes(running, round, outcomes);
                }
                Some(Message::Save(_done)) => self.save_to_disk(running)?,
                Some(Message::Report(Report::Unscorable(reason))) => {
                    return Ok(Err(Halt::Failed(reason)));
                }
                Some(Message::Stop) => return Ok(Err(Halt::Stopped)),
                None => {}
            }
        }
    }

    fn take_outcomes(&self, running: &mut Running, round: RoundId, outcomes: Vec<Outcome>) {
        if running.populations.record(round, outcomes) {
            let began = Instant::now();
            running.crash_guard.cover(|| running.populations.advance_past(round));
            self.record(Activity::Breeding, began);
        }
    }

    fn record(&self, activity: Activity, began: Instant) {
        self.entry.diagnostics.timeline.lock().add_phase(activity, began);
    }

    /// Updates the job's progress and its clock, which stands still while it is paused.
    fn publish(&self, running: &mut Running) {
        let since = std::mem::replace(&mut running.published, Instant::now());
        if self.entry.state() == JobState::Paused {
            self.record(Activity::Paused, since);
        }

        let elapsed = since.elapsed();
        let mut record = self.entry.record.lock();
        let elapsed = if record.state == JobState::Running { elapsed.as_secs_f64() } else { 0.0 };
        record.tally = running.populations.tally(record.tally.seconds + elapsed);

        let stop = &running.plan.job().stop;
        let of_time = stop.seconds.map_or(0.0, |limit| record.tally.seconds / limit);
        let of_evaluations =
            stop.evaluations.map_or(0.0, |limit| record.tally.evaluations as f64 / limit as f64);
        *self.entry.budget_used.lock() = of_time.max(of_evaluations).min(1.0);
        if stop.seconds.is_some_and(|limit| record.tally.seconds >= limit) {
            running.populations.stop();
        }
    }

    fn save_to_disk(&mut self, running: &mut Running) -> Result<(), Halt> {
        self.save(running)?;
        Ok(self.jobs.store.sync()?)
    }

    /// Survives the process at once, and a power cut about a second later. Workers would run dry
    /// while a job of quick tasks waited for the disk.
    fn save(&mut self, running: &mut Running) -> Result<(), Halt> {
        self.publish(running);
        let save = running.crash_guard.cover(|| running.populations.take_save());
        for (_, checkpoint) in save.checkpoints.iter().chain(&save.budget_checkpoints) {
            check_checkpoint(&running.demand, checkpoint.bytes.len() as u64)?;
        }
        if let Some(failure) = save.failures.last() {
            self.entry.record.lock().last_failure.clone_from(&failure.reason);
        }
        self.write(running, &save)?;

        if !save.rows.is_empty() {
            running.crash_guard.on_progress_saved();
        }
        let capacity = &self.jobs.capacity;
        let bytes = capacity.running_bytes(&running.demand, running.populations.saved_bytes())?;
        if !running.memory.grow_to(bytes) {
            return Err(Halt::Failed(format!(
                "it has grown to need about {} of the coordinator's memory, which other jobs \
                 hold. Resume it, and it will wait for them",
                in_words(bytes)
            )));
        }
        Ok(())
    }

    fn write(&mut self, running: &mut Running, save: &Save) -> Result<(), Halt> {
        let (jobs, job) = (Arc::clone(&self.jobs), self.entry.id);
        let tally = self.entry.record.lock().tally;
        let mut has_waited = false;
        loop {
            match running.crash_guard.cover(|| jobs.store.save(job, save, &tally)) {
                Err(Error::Full(reason)) if jobs.waits_for_repairs => {
                    if !std::mem::replace(&mut has_waited, true) {
                        warn!(reason, "a job is waiting for room on the disk");
                    }
                    let note = "waiting for room on the coordinator's disk; free some, or delete \
                                an ended job";
                    self.wait(note.to_owned(), FULL_DISK_INTERVAL)?;
                }
                saved => break saved?,
            }
        }

        if has_waited {
            info!("there is room on the disk again");
            self.entry.delay.lock().clear();
            running.published = Instant::now();
        }
        Ok(())
    }
}
