//! The thread on which one job breeds and saves, away from the network.

use std::sync::Arc;
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender, channel};
use std::time::{Duration, Instant};

use ludoforge_kind::engine::{Plan, contain_panic};
use ludoforge_proto::v1::{JobState, Outcome};
use tracing::info_span;

use super::{Breeder, Entry, Jobs};
use crate::Error;
use crate::ids::RoundId;

/// A crash repeats the evaluations of at most this long.
const SAVE_INTERVAL: Duration = Duration::from_secs(1);
/// A large population saves less often, so that saving takes about a tenth of its time at most.
const LONGEST_SAVE_INTERVAL: Duration = Duration::from_secs(5);
/// With nothing else to save, the job's clock is saved this seldom.
const CLOCK_SAVE_SECONDS: f64 = 10.0;
const PROGRESS_INTERVAL: Duration = Duration::from_millis(100);

pub(super) enum Message {
    Settled(RoundId, Vec<Outcome>),
    /// Save now. Dropping the sender says that it is done.
    Save(Sender<()>),
    Stop,
}

#[derive(Clone)]
pub(super) struct Mailbox(Sender<Message>);

impl Mailbox {
    pub(super) fn new() -> (Self, Receiver<Message>) {
        let (sender, receiver) = channel();
        (Self(sender), receiver)
    }

    pub(super) fn send(&self, message: Message) {
        // A thread that has ended has saved all that it will.
        let _ = self.0.send(message);
    }

    /// Waits until all that the job has been sent is on disk.
    pub(super) fn flush(&self) {
        let (done, wait) = channel();
        self.send(Message::Save(done));
        let _ = wait.recv();
    }
}

pub(super) struct JobThread {
    pub(super) jobs: Arc<Jobs>,
    pub(super) entry: Arc<Entry>,
    pub(super) plan: Arc<dyn Plan>,
    pub(super) inbox: Receiver<Message>,
}

enum Ending {
    Stopped,
    Succeeded,
    Failed(String),
}

impl JobThread {
    pub(super) fn run(self) {
        let job = self.entry.id;
        let _span = info_span!(parent: None, "job", %job, kind = self.plan.job().kind).entered();
        // After a panic the populations are not saved: the last checkpoint is the last sound one.
        let ending = contain_panic(|| Ok(self.breed())).unwrap_or_else(|e| Ok(Ending::Failed(e)));
        let recorded = ending.and_then(|ending| match ending {
            Ending::Stopped => Ok(()),
            Ending::Succeeded => self.jobs.end(&self.entry, JobState::Succeeded, ""),
            Ending::Failed(reason) => self.jobs.end(&self.entry, JobState::Failed, &reason),
        });
        if let Err(error) = recorded {
            self.jobs.fail_coordinator(error);
        }
    }

    fn breed(&self) -> Result<Ending, Error> {
        let (jobs, job) = (&self.jobs, self.entry.id);
        let saved = jobs.store.saved_runs(job)?;
        let mut breeder = match Breeder::resume(job, &self.plan, &jobs.release, saved) {
            Ok(breeder) => breeder,
            Err(reason) => return Ok(Ending::Failed(reason)),
        };
        let mut published = Instant::now();
        let mut save_at = Instant::now() + SAVE_INTERVAL;
        let mut saved_seconds = 0.0;
        let ending = loop {
            breeder.take_opened().into_iter().for_each(|event| jobs.dispatcher.handle(event));
            if let Some(verdict) = breeder.verdict() {
                break verdict.map_or_else(Ending::Failed, |()| Ending::Succeeded);
            }
            if published.elapsed() >= PROGRESS_INTERVAL {
                self.publish(&mut breeder, &mut published);
            }
            let seconds = self.entry.record.lock().tally.seconds;
            let is_worth_saving =
                || breeder.has_unsaved() || seconds > saved_seconds + CLOCK_SAVE_SECONDS;
            if Instant::now() >= save_at && is_worth_saving() {
                saved_seconds = seconds;
                let began = Instant::now();
                self.save(&mut breeder, &mut published)?;
                let rest = (began.elapsed() * 10).clamp(SAVE_INTERVAL, LONGEST_SAVE_INTERVAL);
                save_at = Instant::now() + rest;
            }
            match self.inbox.recv_timeout(PROGRESS_INTERVAL) {
                Ok(Message::Settled(round, outcomes)) => breeder.settle(round, outcomes),
                Ok(Message::Save(_done)) => self.save_to_disk(&mut breeder, &mut published)?,
                Ok(Message::Stop) | Err(RecvTimeoutError::Disconnected) => break Ending::Stopped,
                Err(RecvTimeoutError::Timeout) => {}
            }
        };
        self.save_to_disk(&mut breeder, &mut published).map(|()| ending)
    }

    /// Updates the job's progress and its clock, which stands still while it is paused.
    fn publish(&self, breeder: &mut Breeder, since: &mut Instant) {
        let elapsed = std::mem::replace(since, Instant::now()).elapsed().as_secs_f64();
        let mut record = self.entry.record.lock();
        let running = record.state == JobState::Running;
        record.tally = breeder.tally(record.tally.seconds + if running { elapsed } else { 0.0 });
        if self.plan.job().stop.seconds.is_some_and(|limit| record.tally.seconds >= limit) {
            breeder.stop();
        }
    }

    fn save_to_disk(&self, breeder: &mut Breeder, published: &mut Instant) -> Result<(), Error> {
        self.save(breeder, published).and_then(|()| self.jobs.store.sync())
    }

    /// Survives the process at once, and a power cut about a second later. Workers would run dry
    /// while a job of quick tasks waited for the disk.
    fn save(&self, breeder: &mut Breeder, published: &mut Instant) -> Result<(), Error> {
        self.publish(breeder, published);
        let save = breeder.take_save();
        let mut record = self.entry.record.lock();
        save.failures.last().inspect(|failure| record.last_failure.clone_from(&failure.reason));
        let tally = record.tally;
        drop(record);
        self.jobs.store.save(self.entry.id, &save, &tally)
    }
}
