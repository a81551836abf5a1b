//! The evaluators' children, which a worker's threads share. A thread borrows one for a batch.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::sync::{Arc, Weak};
use std::time::{Duration, Instant};

use parking_lot::{Condvar, Mutex, MutexGuard};
use tempfile::TempDir;

use super::process::Process;

/// This ends the evaluators of a paused job, and of one whose end the worker was not there to hear.
pub(crate) const IDLE_TIMEOUT: Duration = Duration::from_secs(15 * 60);

/// Each job has its own, so it runs the code that is there when it starts.
pub(super) struct Child {
    pub(super) job: Weak<()>,
    evaluator: String,
    /// The lowest number that no other child of its evaluator had when it was made.
    pub(super) slot: usize,
    /// It starts when it is first needed, and again after it misbehaves.
    pub(super) process: Option<Process>,
    /// The job's copy of its bundle, if it has one.
    pub(super) folder: Option<Arc<TempDir>>,
    /// Requests sent so far.
    pub(super) asked: u64,
    /// False once a burst of requests has gone wrong.
    pub(super) takes_bursts: bool,
    /// The most tasks to send in one call, if it scores many at once.
    pub(super) largest_call: usize,
    used_at: Instant,
}

impl Child {
    fn is_done(&self) -> bool {
        self.job.strong_count() == 0 || self.used_at.elapsed() >= IDLE_TIMEOUT
    }
}

pub(super) struct Children {
    /// The most children of each evaluator that has a limit.
    limits: BTreeMap<String, usize>,
    /// The most children in all.
    most: usize,
    state: Mutex<State>,
    changed: Condvar,
}

#[derive(Default)]
struct State {
    /// The most recently used is last.
    idle: Vec<Child>,
    /// For each evaluator, the slots of its children, busy and idle.
    slots: HashMap<String, BTreeSet<usize>>,
}

impl Children {
    pub(super) fn new(limits: BTreeMap<String, usize>, most: usize) -> Self {
        Self { limits, most, state: Mutex::default(), changed: Condvar::new() }
    }

    /// One of the job's children, or a new one. At a limit, it ends another job's or waits.
    pub(super) fn take(&self, job: &Weak<()>, evaluator: &str) -> Child {
        let limit = self.limits.get(evaluator).copied().unwrap_or(usize::MAX);
        let mut state = self.state.lock();
        loop {
            if let Some(at) = state.idle.iter().rposition(|child| child.job.ptr_eq(job)) {
                return state.idle.remove(at);
            }

            let is_worker_full =
                state.slots.values().map(BTreeSet::len).sum::<usize>() >= self.most;
            let slots = state.slots.entry(evaluator.to_owned()).or_default();
            let is_evaluator_full = slots.len() >= limit;
            if !is_worker_full && !is_evaluator_full {
                let slot = (0..slots.len()).find(|it| !slots.contains(it)).unwrap_or(slots.len());
                slots.insert(slot);
                return Child {
                    job: job.clone(),
                    evaluator: evaluator.to_owned(),
                    slot,
                    process: None,
                    folder: None,
                    asked: 0,
                    takes_bursts: true,
                    largest_call: usize::MAX,
                    used_at: Instant::now(),
                };
            }

            let makes_room = |child: &Child| !is_evaluator_full || child.evaluator == evaluator;
            if !self.end_one(&mut state, makes_room) {
                self.changed.wait(&mut state);
            }
        }
    }

    pub(super) fn put_back(&self, mut child: Child) {
        child.used_at = Instant::now();
        self.state.lock().idle.push(child);
        self.changed.notify_all();
    }

    /// Ends those that are no longer needed. Threads that call it together share them out.
    pub(super) fn tidy(&self) {
        let mut state = self.state.lock();
        while self.end_one(&mut state, Child::is_done) {}
    }

    /// Kills those that are idle.
    pub(super) fn close(&self) {
        let mut state = self.state.lock();
        for child in std::mem::take(&mut state.idle) {
            state.slots.entry(child.evaluator).or_default().remove(&child.slot);
        }
        self.changed.notify_all();
    }

    /// Ends the least recently used of the idle children that suit, if there is one.
    fn end_one(&self, state: &mut MutexGuard<State>, suits: impl Fn(&Child) -> bool) -> bool {
        let Some(at) = state.idle.iter().position(suits) else { return false };
        let Child { evaluator, slot, process, folder, .. } = state.idle.remove(at);

        // Its slot may stand for a port or a device, so nobody gets that until the process is gone.
        MutexGuard::unlocked(state, || {
            process.into_iter().for_each(Process::finish);
            drop(folder);
        });
        state.slots.entry(evaluator).or_default().remove(&slot);
        self.changed.notify_all();
        true
    }
}
