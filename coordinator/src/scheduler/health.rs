//! How each worker is doing with one job's tasks, and which workers are resting from it.

use std::collections::BTreeMap;
use std::time::Duration;

use super::Time;
use crate::ids::WorkerId;

/// The blame for failing a task that another worker then scores. Each score takes one away.
const BLAME_FOR_A_FAILURE: u32 = 2;
const BLAME_TO_REST: u32 = 3 * BLAME_FOR_A_FAILURE;
/// Each rest is twice as long as the one before, up to about a minute.
const FIRST_REST: Duration = Duration::from_secs(1);
const MOST_DOUBLINGS: u32 = 6;

/// One failure of a task, and where its worker's record then stood.
pub(super) struct FailedTry {
    pub(super) worker: WorkerId,
    pub(super) reason: String,
    scores: u64,
    rests: u32,
}

#[derive(Default)]
pub(super) struct Health {
    pub(super) scores: u64,
    pub(super) failures: u64,
    /// Controls that it has failed since it last passed one.
    pub(super) failed_controls: u32,
    pub(super) has_control: bool,
    blame: u32,
    rests: u32,
}

/// A worker gets none of the job's tasks from the start of a rest until it passes a control.
pub(super) struct Rest {
    pub(super) control_due: Time,
    pub(super) reason: String,
}

#[derive(Default)]
pub(super) struct HealthRecords {
    of_worker: BTreeMap<WorkerId, Health>,
    pub(super) resting: BTreeMap<WorkerId, Rest>,
}

impl HealthRecords {
    pub(super) fn get(&self, worker: WorkerId) -> Option<&Health> {
        self.of_worker.get(&worker)
    }

    pub(super) fn entry(&mut self, worker: WorkerId) -> &mut Health {
        self.of_worker.entry(worker).or_default()
    }

    pub(super) fn remove(&mut self, worker: WorkerId) {
        self.of_worker.remove(&worker);
        self.resting.remove(&worker);
    }

    pub(super) fn is_resting(&self, worker: WorkerId) -> bool {
        self.resting.contains_key(&worker)
    }

    pub(super) fn is_blameless(&self, worker: WorkerId) -> bool {
        self.get(worker).is_none_or(|health| health.blame == 0)
    }

    pub(super) fn has_scored(&self, worker: WorkerId) -> bool {
        self.get(worker).is_some_and(|health| health.scores > 0)
    }

    pub(super) fn record_scores(&mut self, worker: WorkerId, count: u32) {
        let health = self.entry(worker);
        health.scores += u64::from(count);
        health.blame = health.blame.saturating_sub(count);
    }

    /// What a resting worker fails says nothing about the task, so it gives no try.
    pub(super) fn record_failure(&mut self, worker: WorkerId, reason: String) -> Option<FailedTry> {
        let health = self.entry(worker);
        health.failures += 1;
        let failed = FailedTry { worker, reason, scores: health.scores, rests: health.rests };
        (!self.is_resting(worker)).then_some(failed)
    }

    /// Whether the failure may still be the task's: its worker is here, and has not rested since.
    pub(super) fn stands(&self, failed: &FailedTry) -> bool {
        self.get(failed.worker).is_some_and(|health| health.rests == failed.rests)
    }

    /// Whether its worker has since shown that it can score.
    pub(super) fn is_confirmed(&self, failed: &FailedTry) -> bool {
        self.get(failed.worker).is_some_and(|health| health.scores > failed.scores)
    }

    /// Notes that another worker scored the task. Returns whether this one has earned a rest.
    pub(super) fn blame(&mut self, failed: &FailedTry) -> bool {
        if !self.stands(failed) {
            return false;
        }
        let health = self.entry(failed.worker);
        health.blame += BLAME_FOR_A_FAILURE;
        health.blame >= BLAME_TO_REST
    }

    /// Returns whether it was working until now.
    pub(super) fn rest(&mut self, worker: WorkerId, reason: String, now: Time) -> bool {
        let health = self.entry(worker);
        let control_due = now + FIRST_REST * (1 << health.rests.min(MOST_DOUBLINGS));
        health.rests += 1;
        self.resting.insert(worker, Rest { control_due, reason }).is_none()
    }
}
