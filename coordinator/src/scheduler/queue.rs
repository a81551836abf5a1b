//! The tasks that wait for workers, and the record of each one's tries.

use std::collections::{BTreeMap, BTreeSet, VecDeque};
use std::sync::Arc;

use ludoforge_proto::FULL_BATCH_BYTES;
use ludoforge_proto::v1::Outcome;

use super::forecast::Forecast;
use super::health::{FailedTry, HealthRecords};
use super::timing::Timing;
use super::{Attempt, Need, Rank, Tasks};
use crate::ids::{BatchId, RoundId, WorkerId};

/// One lost worker is usually pre-emption. After two, a task travels without batch-mates.
const LOSSES_BEFORE_SINGLE: u8 = 2;
/// After three, it gets a whole worker to itself.
const LOSSES_BEFORE_ISOLATION: u8 = 3;
/// The evidence that convicts a task. Only losses in isolation add to it, so a task is never given
/// up for its neighbour's fault.
const CONVICTION: u8 = 3 * Loss::Death as u8;
/// The weight of the newest batch in a job's estimate of its cost.
const COST_SMOOTHING: f64 = 0.25;
/// Quicker tasks travel many to a batch, so their order gains nothing.
pub(super) const FORECAST_ABOVE_SECONDS: f64 = 0.005;

/// How a worker went, weighted by what it says about the task that it held.
#[derive(Clone, Copy)]
pub(super) enum Loss {
    /// Usually the network's doing, though a task that exhausts a machine looks the same.
    Silence = 1,
    Death = 3,
}

/// One job's waiting work, and its account with the cluster.
pub(super) struct JobQueue {
    pub(super) rank: Rank,
    pub(super) need: Need,
    pub(super) paused: bool,
    /// Measured seconds a task.
    pub(super) cost: Option<f64>,
    pub(super) timing: Timing,
    pub(super) forecast: Option<Forecast>,
    /// The share of its workers' threads that it has lately left idle.
    pub(super) idle_share: f64,
    /// How many of its tasks have lately been with workers.
    pub(super) usual_running: Option<f64>,
    /// Its evaluator scores a whole batch in one call.
    pub(super) scores_together: bool,
    /// Worker seconds used, for sharing fairly.
    pub(super) served: f64,
    /// Rounds that have tasks waiting, by age.
    pub(super) waiting: BTreeMap<u64, RoundId>,
    /// Tasks that wait for a worker to themselves.
    pub(super) quarantine: BTreeSet<(RoundId, u32)>,
    /// Tasks that a worker has reported as failed, as by a panic, NaN or a timeout.
    pub(super) retries: BTreeSet<RetryKey>,
    /// Its last task is one that has had a score.
    pub(super) control: Option<Arc<Tasks>>,
    pub(super) health: HealthRecords,
    pub(super) queued: usize,
    pub(super) unsettled: usize,
}

/// Tasks with fewer failures come first, since the others mostly wait for a verdict.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct RetryKey {
    failures: u8,
    pub(super) round: RoundId,
    pub(super) index: u32,
}

impl JobQueue {
    pub(super) fn new(rank: Rank, need: Need) -> Self {
        Self {
            rank,
            need,
            paused: false,
            cost: None,
            timing: Timing::default(),
            forecast: None,
            idle_share: 0.0,
            usual_running: None,
            scores_together: false,
            served: 0.0,
            waiting: BTreeMap::new(),
            quarantine: BTreeSet::new(),
            retries: BTreeSet::new(),
            control: None,
            health: HealthRecords::default(),
            queued: 0,
            unsettled: 0,
        }
    }

    /// Whether every unsettled task has failed at least so often, and is with no worker.
    pub(super) fn has_only_failures(&self, times: usize) -> bool {
        self.unsettled == self.retries.len()
            && self.retries.first().is_some_and(|key| usize::from(key.failures) >= times)
    }

    /// Replaces what a batch was `charged` in advance with what it took.
    pub(super) fn measure(&mut self, charged: f64, tasks: usize, seconds: f64) {
        self.served += seconds - charged;
        if tasks > 0 {
            let sample = seconds / tasks as f64;
            self.cost = Some(self.cost.map_or(sample, |old| old + (sample - old) * COST_SMOOTHING));
        }
    }
}

#[derive(Clone, Copy, Default)]
struct Task {
    settled: bool,
    queued: bool,
    /// Leases that hold it now.
    copies: u32,
    /// Its failures when it was last queued.
    failures: u8,
    losses: u8,
    evidence: u8,
}

/// A round with unsettled tasks. Each of those is queued, leased, quarantined or to be retried.
pub(super) struct Round {
    pub(super) tasks: Arc<Tasks>,
    pub(super) holders: BTreeSet<(WorkerId, BatchId)>,
    age: u64,
    states: Vec<Task>,
    failures: BTreeMap<u32, Vec<FailedTry>>,
    /// May still list tasks that are no longer queued; they are skipped.
    order: VecDeque<u32>,
    queued: usize,
    unsettled: usize,
}

impl Round {
    pub(super) fn open(tasks: Arc<Tasks>, age: u64, settled: &[u32], job: &mut JobQueue) -> Self {
        let mut states = vec![Task::default(); tasks.encoded.len()];
        for &index in settled {
            states[index as usize].settled = true;
        }
        let unsettled = states.iter().filter(|task| !task.settled).count();
        job.unsettled += unsettled;
        let mut round = Self {
            tasks,
            holders: BTreeSet::new(),
            age,
            states,
            failures: BTreeMap::new(),
            order: VecDeque::new(),
            queued: 0,
            unsettled,
        };
        let is_worth_ordering =
            !job.scores_together && job.cost.is_some_and(|cost| cost >= FORECAST_ABOVE_SECONDS);
        let forecast = job.forecast.as_ref().filter(|_| is_worth_ordering);
        let order = forecast.and_then(|forecast| forecast.longest_first(&round.tasks.encoded));
        for index in
            order.unwrap_or_else(|| (0..round.states.len() as u32).collect()).into_iter().rev()
        {
            round.enqueue(index, job);
        }
        round
    }

    pub(super) fn is_settled(&self) -> bool {
        self.unsettled == 0
    }

    pub(super) fn is_unsettled(&self, index: u32) -> bool {
        self.states.get(index as usize).is_some_and(|task| !task.settled)
    }

    /// Whether a task that is out may go to one more worker. A suspect may not: it could kill both.
    pub(super) fn is_repeatable(&self, index: u32) -> bool {
        let task = self.states[index as usize];
        !task.settled && task.copies < 3 && task.losses < LOSSES_BEFORE_SINGLE
    }

    /// Takes the round out of its job's queue.
    pub(super) fn withdraw(&mut self, job: &mut JobQueue) {
        job.waiting.remove(&self.age);
        job.quarantine.retain(|&(round, _)| round != self.tasks.round);
        for &index in self.failures.keys() {
            job.retries.remove(&self.retry_key(index));
        }
        job.queued -= self.queued;
        job.unsettled -= self.unsettled;
    }

    /// Picks up to `limit` tasks from the front of the queue, to be leased at once.
    pub(super) fn next_batch(&mut self, limit: usize) -> (Vec<u32>, Attempt) {
        let (mut indices, mut bytes, mut attempt) = (Vec::new(), 0, Attempt::First);
        while let Some(&index) = self.order.front() {
            let task = self.states[index as usize];
            if !task.queued {
                self.order.pop_front();
                continue;
            }
            let single = task.losses >= LOSSES_BEFORE_SINGLE;
            if single && !indices.is_empty() {
                break;
            }
            self.order.pop_front();
            indices.push(index);
            bytes += self.tasks.encoded[index as usize].len();
            if task.losses > 0 {
                attempt = Attempt::Retry;
            }
            if single || indices.len() >= limit || bytes >= FULL_BATCH_BYTES {
                break;
            }
        }
        (indices, attempt)
    }

    /// The first of `indices`, and as many more as may travel with it.
    pub(super) fn within_one_batch(&self, indices: impl Iterator<Item = u32>) -> Vec<u32> {
        let (mut batch, mut bytes) = (Vec::new(), 0);
        for index in indices {
            let single = self.states[index as usize].losses >= LOSSES_BEFORE_SINGLE;
            if !single || batch.is_empty() {
                batch.push(index);
            }
            bytes += self.tasks.encoded[index as usize].len();
            if single || bytes >= FULL_BATCH_BYTES {
                break;
            }
        }
        batch
    }

    pub(super) fn lease(
        &mut self,
        worker: WorkerId,
        batch: BatchId,
        indices: &[u32],
        job: &mut JobQueue,
    ) {
        self.holders.insert((worker, batch));
        for &index in indices {
            self.dequeue(index, job);
            self.states[index as usize].copies += 1;
        }
    }

    pub(super) fn release(
        &mut self,
        worker: WorkerId,
        batch: BatchId,
        indices: &[u32],
        job: &mut JobQueue,
    ) {
        if self.holders.remove(&(worker, batch)) {
            for &index in indices.iter().rev() {
                self.states[index as usize].copies -= 1;
                self.enqueue(index, job);
            }
        }
    }

    /// The task must be leased, so that it is in no queue.
    pub(super) fn record_failure(&mut self, index: u32, failed: FailedTry) {
        self.failures.entry(index).or_default().push(failed);
        // A worker has lived through it, so it leaves quarantine for the queue of retries.
        let task = &mut self.states[index as usize];
        task.losses = task.losses.min(LOSSES_BEFORE_ISOLATION - 1);
    }

    pub(super) fn failures_of(&self, index: u32) -> &[FailedTry] {
        self.failures.get(&index).map_or(&[], Vec::as_slice)
    }

    /// Drops the failures that no longer count against a task.
    pub(super) fn strike_out_failures(&mut self, index: u32, health: &HealthRecords) {
        self.failures.entry(index).or_default().retain(|failed| health.stands(failed));
    }

    /// Settles a task by its last failure.
    pub(super) fn give_up(&mut self, index: u32, job: &mut JobQueue) -> Outcome {
        let reason = self.settle(index, job).pop().map(|failed| failed.reason);
        Outcome { index, failure: Some(reason.unwrap_or_default()), ..Outcome::default() }
    }

    fn retry_key(&self, index: u32) -> RetryKey {
        RetryKey { failures: self.states[index as usize].failures, round: self.tasks.round, index }
    }

    /// Notes that a worker died holding the task. Returns a failure once the task is convicted.
    pub(super) fn record_loss(
        &mut self,
        index: u32,
        isolated: Option<Loss>,
        job: &mut JobQueue,
    ) -> Option<Outcome> {
        let task = self.states.get_mut(index as usize).filter(|task| !task.settled)?;
        task.losses = task.losses.saturating_add(1);
        task.evidence += isolated.map_or(0, |loss| loss as u8);
        (task.evidence >= CONVICTION).then(|| {
            self.settle(index, job);
            let failure = Some("it kills the worker that evaluates it".to_owned());
            Outcome { index, failure, ..Outcome::default() }
        })
    }

    /// The worker that was lost with these tasks has come back, so they did not kill it.
    pub(super) fn clear_losses(&mut self, indices: &[u32]) {
        for &index in indices {
            let task = &mut self.states[index as usize];
            task.losses = task.losses.saturating_sub(1);
            task.evidence = 0;
        }
    }

    /// Settles an unsettled task, and returns the failures that it had.
    pub(super) fn settle(&mut self, index: u32, job: &mut JobQueue) -> Vec<FailedTry> {
        self.dequeue(index, job);
        self.states[index as usize].settled = true;
        self.unsettled -= 1;
        job.unsettled -= 1;
        self.failures.remove(&index).unwrap_or_default()
    }

    /// Puts a task at the front of the queue, unless it is settled or someone else has it.
    fn enqueue(&mut self, index: u32, job: &mut JobQueue) {
        let task = &mut self.states[index as usize];
        if task.settled || task.copies > 0 {
            return;
        }
        if task.losses >= LOSSES_BEFORE_ISOLATION {
            job.quarantine.insert((self.tasks.round, index));
            return;
        }
        if let Some(failures) = self.failures.get(&index) {
            task.failures = failures.len().try_into().unwrap_or(u8::MAX);
            job.retries.insert(self.retry_key(index));
            return;
        }
        task.queued = true;
        self.order.push_front(index);
        self.queued += 1;
        job.queued += 1;
        if self.queued == 1 {
            job.waiting.insert(self.age, self.tasks.round);
        }
    }

    fn dequeue(&mut self, index: u32, job: &mut JobQueue) {
        if !std::mem::take(&mut self.states[index as usize].queued) {
            job.quarantine.remove(&(self.tasks.round, index));
            job.retries.remove(&self.retry_key(index));
            return;
        }
        self.queued -= 1;
        job.queued -= 1;
        if self.queued == 0 {
            job.waiting.remove(&self.age);
            self.order.clear();
        }
    }

    /// Panics unless every unsettled task is in exactly one place, given the leases that hold it.
    #[cfg(test)]
    pub(super) fn assert_accounted_for(&self, leased: &[u32], job: &JobQueue) {
        for (index, task) in (0..).zip(&self.states) {
            let copies = leased.iter().filter(|&&held| held == index).count();
            assert_eq!(task.copies as usize, copies);
            let queued = task.queued && self.order.contains(&index);
            let queued = queued && job.waiting.contains_key(&self.age);
            let quarantined = job.quarantine.contains(&(self.tasks.round, index));
            let to_retry = job.retries.contains(&self.retry_key(index));
            let places = [queued, quarantined, to_retry, copies > 0 && !task.settled, task.settled];
            assert_eq!(places.iter().filter(|&&there| there).count(), 1, "{places:?}");
        }
    }
}
