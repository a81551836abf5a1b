//! The policy for failures: whether the task or the worker is at fault, and what follows.
//!
//! A failed task goes to other workers first. If one of them scores it, the worker that failed is
//! blamed. If none does, each worker that failed it must show that it can still score, on other
//! tasks or on a *control*: a task of the same job that has had a score. A worker that fails a
//! control, or collects blame, rests, and its failures are struck out.

use std::collections::BTreeSet;
use std::ops::Bound;
use std::sync::Arc;

use bytes::Bytes;
use ludoforge_proto::v1::Outcome;

use super::health::FailedTry;
use super::queue::{JobQueue, RetryKey};
use super::roster::{Fault, Lease, Worker};
use super::{Action, Assignment, Attempt, Scheduler, Tasks};
use crate::ids::{JobId, RoundId, WorkerId};

/// A task is given up after this many failures, on as many different workers if there are that many.
const TRIES: usize = 3;
/// Controls that every worker must fail in a row before the job counts as unscorable.
const UNSCORABLE_AFTER_CONTROLS: u32 = 3;
/// The most failed tasks that one event looks at in vain.
const LOOKAHEAD: usize = 64;

enum Step {
    Send(WorkerId),
    /// These workers must pass a control first.
    Confirm(Vec<WorkerId>),
    GiveUp,
    Wait,
}

impl JobQueue {
    pub(super) fn set_control(&mut self, job: JobId, seed: u64, index: u32, task: &[u8]) {
        let mut encoded = vec![Bytes::new(); index as usize];
        // A copy, which lets the rest of its round be freed.
        encoded.push(Bytes::copy_from_slice(task));
        let span = tracing::Span::none();
        self.control = Some(Arc::new(Tasks {
            job,
            round: RoundId::CONTROL,
            generation: 0,
            seed,
            encoded,
            span,
        }));
    }
}

impl Scheduler {
    pub(super) fn retry_failed(&mut self) {
        let failing = self.jobs.iter().filter(|(_, job)| !job.paused && !job.retries.is_empty());
        for job in failing.map(|(&id, _)| id).collect::<Vec<_>>() {
            let (mut passed, mut in_vain) = (Bound::Unbounded, 0);
            while in_vain < LOOKAHEAD
                && let Some(&key) = self.jobs[&job].retries.range((passed, Bound::Unbounded)).next()
            {
                passed = Bound::Excluded(key);
                in_vain += usize::from(!self.take_step(job, key));
            }
        }
    }

    /// Whether the task has left the queue of retries.
    fn take_step(&mut self, job: JobId, key: RetryKey) -> bool {
        let (round, queue) = self.round_and_queue(key.round).expect("a retry's round is open");
        round.strike_out_failures(key.index, &queue.health);

        match self.next_step(job, key) {
            Step::Send(worker) => {
                let indices = self.retry_batch(job, key, worker);
                self.assign(worker, key.round, indices, Attempt::Retry);
                true
            }
            Step::GiveUp => {
                let (round, queue) = self.round_and_queue(key.round).expect("it is still open");
                let outcome = round.give_up(key.index, queue);
                self.settle(key.round, vec![outcome]);
                true
            }
            Step::Confirm(workers) => {
                workers.into_iter().for_each(|worker| self.send_control(job, worker));
                false
            }
            Step::Wait => false,
        }
    }

    fn next_step(&self, job: JobId, key: RetryKey) -> Step {
        let queue = &self.jobs[&job];
        let tries = self.rounds[&key.round].failures_of(key.index);
        let health = &queue.health;

        // Before the last try as well as after it, so that one short outage cannot account for all.
        if queue.control.is_some() && tries.len() >= TRIES - 1 {
            let unconfirmed = tries.iter().filter(|failed| !health.is_confirmed(failed));
            let workers: Vec<WorkerId> = unconfirmed.map(|failed| failed.worker).collect();
            if !workers.is_empty() {
                return Step::Confirm(workers);
            }
        }

        let is_untried = |worker| tries.iter().all(|failed| failed.worker != worker);
        let blameless = tries.iter().map(|it| it.worker).filter(|&it| health.is_blameless(it));
        let lacks_witnesses = blameless.collect::<BTreeSet<_>>().len() < TRIES;
        let is_wanted = |worker| match queue.control {
            Some(_) => lacks_witnesses && health.is_blameless(worker),
            // Nothing has had a score yet, so any worker may be the only sound one.
            None => {
                lacks_witnesses || health.get(worker).is_none_or(|it| it.failures < TRIES as u64)
            }
        };

        let best_choice = self.offer(queue, |worker| is_untried(worker) && is_wanted(worker));
        best_choice.unwrap_or_else(|| {
            if tries.len() < TRIES || is_last_try_odd(tries) {
                let step = self.offer(queue, is_untried).or_else(|| self.offer(queue, |_| true));
                return step.unwrap_or(Step::Wait);
            }
            if queue.control.is_some() || queue.has_only_failures(TRIES) {
                Step::GiveUp
            } else {
                Step::Wait
            }
        })
    }

    /// Sends a retry to a worker that `suits`, or waits for one to have room. There may be none.
    fn offer(&self, queue: &JobQueue, suits: impl Fn(WorkerId) -> bool) -> Option<Step> {
        let is_stuck =
            |id, worker: &Worker| worker.leases.values().any(|it| self.lag(id, it).is_some());
        let mut suitable = self.workers_of(queue).filter(|&(id, _)| suits(id));
        // The least loaded comes first, so if it has no room then none has.
        let (id, worker) = suitable.next()?;
        if queue.rank.urgent || worker.leases.len() < 2 * worker.threads {
            return Some(Step::Send(id));
        }
        (!is_stuck(id, worker) || suitable.any(|(id, other)| !is_stuck(id, other)))
            .then_some(Step::Wait)
    }

    /// The task, and those after it in its round that would go to the same worker.
    fn retry_batch(&self, job: JobId, first: RetryKey, worker: WorkerId) -> Vec<u32> {
        let (queue, round) = (&self.jobs[&job], &self.rounds[&first.round]);
        let limit = queue.batch_size(
            queue.retries.len(),
            round.tasks.encoded.len(),
            self.roster.threads(&queue.need),
            self.roster.round_trip(worker),
        );
        let goes_along = |key: &&RetryKey| {
            key.round == first.round
                && matches!(self.next_step(job, **key), Step::Send(other) if other == worker)
        };
        let alike = queue.retries.range(first..).take(limit).take_while(goes_along);
        round.within_one_batch(alike.map(|key| key.index))
    }

    /// Tests each worker whose rest is over.
    pub(super) fn test_rested_workers(&mut self) {
        let mut due = Vec::new();
        for (&job, queue) in self.jobs.iter().filter(|(_, queue)| !queue.paused) {
            let rested = queue.health.resting.iter().filter(|(_, it)| it.control_due <= self.now);
            due.extend(rested.map(|(&worker, _)| (job, worker)));
        }
        due.into_iter().for_each(|(job, worker)| self.send_control(job, worker));
    }

    fn send_control(&mut self, job: JobId, worker: WorkerId) {
        let queue = self.jobs.get_mut(&job).expect("only open jobs have controls");
        let takes_work = self.roster.get(worker).is_some_and(Worker::takes_work);
        let Some(tasks) = queue.control.clone().filter(|_| takes_work) else { return };
        if std::mem::replace(&mut queue.health.entry(worker).has_control, true) {
            return;
        }

        let (urgent, indices) = (queue.rank.urgent, vec![tasks.encoded.len() as u32 - 1]);
        let mut lease = Lease::new(RoundId::CONTROL, Vec::new(), self.now);
        lease.control_of = Some(job);
        let batch = self.grant(worker, lease);
        let attempt = Attempt::Control;
        self.actions.push(Action::Assign(Assignment {
            worker,
            batch,
            tasks,
            indices,
            urgent,
            attempt,
        }));
    }

    pub(super) fn on_control_answered(
        &mut self,
        job: JobId,
        worker: WorkerId,
        outcome: Option<Outcome>,
    ) {
        let Some(queue) = self.jobs.get_mut(&job) else { return };
        let health = queue.health.entry(worker);
        health.has_control = false;

        match outcome.map(|outcome| outcome.failure) {
            None => {}
            Some(None) => {
                health.failed_controls = 0;
                queue.health.record_scores(worker, 1);
                // One that began to rest while this control was out must sit its rest out.
                if queue.health.resting.get(&worker).is_some_and(|it| it.control_due <= self.now) {
                    queue.health.resting.remove(&worker);
                    self.roster.clear_fault(worker, &queue.need);
                    self.actions.push(Action::Recovered { worker, job });
                }
            }
            Some(Some(reason)) => {
                health.failed_controls += 1;
                self.rest(job, worker, reason.clone());
                if self.is_unscorable(&self.jobs[&job]) {
                    self.actions.push(Action::Unscorable { job, reason });
                }
            }
        }
    }

    /// `scorer` has scored tasks that had these failures.
    pub(super) fn blame_workers(&mut self, job: JobId, scorer: WorkerId, tries: Vec<FailedTry>) {
        for failed in tries.into_iter().filter(|failed| failed.worker != scorer) {
            let health = &mut self.jobs.get_mut(&job).expect("it has just had a score").health;
            // Blame alone never rests the last worker: the scorer is left.
            let is_left = self.roster.get(scorer).is_some() && !health.is_resting(scorer);
            if health.blame(&failed) && is_left {
                self.rest(job, failed.worker, failed.reason);
            }
        }
    }

    fn rest(&mut self, job: JobId, worker: WorkerId, reason: String) {
        let queue = self.jobs.get_mut(&job).expect("only open jobs rest workers");
        let fault = Fault { job, need: queue.need.clone(), reason: reason.clone() };
        self.roster.set_fault(worker, fault);
        if queue.health.rest(worker, reason.clone(), self.now) {
            self.actions.push(Action::Rest { worker, job, reason });
        }
    }

    fn is_unscorable(&self, queue: &JobQueue) -> bool {
        let is_hopeless = |worker| {
            queue
                .health
                .get(worker)
                .is_some_and(|it| it.failed_controls >= UNSCORABLE_AFTER_CONTROLS)
        };
        self.roster.meeting(&queue.need).all(|(worker, _)| is_hopeless(worker))
    }
}

/// Whether the last try failed in a new way. That may be its worker's doing, so it earns one more.
fn is_last_try_odd(tries: &[FailedTry]) -> bool {
    let Some((last, earlier)) = tries.split_last() else { return false };
    let is_alike = |other: &FailedTry| other.reason.lines().next() == last.reason.lines().next();
    tries.len() == TRIES && !earlier.iter().any(is_alike)
}
