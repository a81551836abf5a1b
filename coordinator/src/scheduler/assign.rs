//! The policy: whose turn it is, how large a batch is, and when to repeat one.

use std::cmp::Reverse;

use super::queue::JobQueue;
use super::roster::{Lease, Worker};
use super::{Action, Assignment, Attempt, Scheduler};
use crate::ids::{BatchId, JobId, RoundId, WorkerId};

/// Long enough to hide a message's cost, short enough that pausing and sharing feel instant.
const BATCH_SECONDS: f64 = 0.05;
/// Splitting work finer than this costs more in messages than it gains in balance.
const SHORTEST_BATCH_SECONDS: f64 = 0.002;
const MAX_BATCH_TASKS: usize = 10_000;
/// Tasks longer than this are not sent ahead: a round trip is nothing beside them.
const PREFETCH_BELOW_SECONDS: f64 = 0.5;
/// How much service a job may save up while it has nothing to ask.
const CREDIT_SECONDS: f64 = 0.5;
/// What a task is taken to cost before any has been measured.
const UNMEASURED_SECONDS: f64 = 0.5;
/// A batch is overdue after this many times its estimate, plus the slack.
const OVERDUE_FACTOR: f64 = 2.5;
const OVERDUE_SLACK_SECONDS: f64 = 0.2;

impl JobQueue {
    fn estimate(&self, tasks: usize) -> f64 {
        self.cost.unwrap_or(UNMEASURED_SECONDS) * tasks as f64
    }

    /// Batches shrink as the queue does, so that all threads finish a generation together.
    fn batch_size(&self, round_size: usize, threads: usize) -> usize {
        let Some(cost) = self.cost else { return 1 };
        let fitting = |seconds: f64| (seconds / cost.max(1e-9)) as usize;
        let floor = fitting(SHORTEST_BATCH_SECONDS).min(round_size.div_ceil(threads));
        let share = self.queued.div_ceil(2 * threads).max(floor);
        share.min(fitting(BATCH_SECONDS)).clamp(1, MAX_BATCH_TASKS)
    }
}

impl Scheduler {
    pub(super) fn assign_queued(&mut self) {
        self.isolate_suspects();
        while let Some((job, worker)) = self.next_turn() {
            let queue = self.jobs.get_mut(&job).expect("it has the turn");
            let frontier = self.frontier.entry(queue.rank).or_default();
            queue.served = queue.served.max(*frontier - CREDIT_SECONDS);
            *frontier = frontier.max(queue.served);

            let (_, &id) = queue.waiting.first_key_value().expect("it has the turn");
            let round = self.rounds.get_mut(&id).expect("a waiting round is open");
            let limit = queue.batch_size(round.tasks.encoded.len(), self.roster.threads());
            let (indices, attempt) = round.next_batch(limit);
            self.assign(worker, id, indices, attempt);
        }
    }

    /// The highest-ranked job that has had the least, and a worker with room for it.
    fn next_turn(&self) -> Option<(JobId, WorkerId)> {
        let ready = self.jobs.iter().filter(|(_, job)| !job.paused && job.queued > 0);
        let (&id, job) = ready.min_by(|(_, a), (_, b)| {
            Reverse(a.rank).cmp(&Reverse(b.rank)).then(a.served.total_cmp(&b.served))
        })?;
        if job.rank.urgent {
            // Workers put urgent batches first, so only other urgent ones are in the way.
            let urgent = |worker: &Worker| worker.leases.values().filter(|l| l.urgent).count();
            let free = self.roster.available().find(|(_, worker)| urgent(worker) < worker.threads);
            return free.map(|(worker, _)| (id, worker));
        }
        // A second batch a thread hides the round trip, but near the end of the queue it would
        // wait behind one worker while another idles.
        let plenty = job.queued > self.roster.threads();
        let prefetch = plenty && job.cost.is_some_and(|cost| cost < PREFETCH_BELOW_SECONDS);
        let (worker, least_loaded) = self.roster.available().next()?;
        let room = least_loaded.threads * if prefetch { 2 } else { 1 };
        (least_loaded.leases.len() < room).then_some((id, worker))
    }

    fn assign(&mut self, worker: WorkerId, id: RoundId, indices: Vec<u32>, attempt: Attempt) {
        self.next_batch = self.next_batch.wrapping_add(1);
        let batch = BatchId(self.next_batch);
        let mut lease = Lease::new(id, indices.clone(), self.now);
        let (round, queue) = self.round_and_queue(id).expect("only open rounds are assigned");
        round.lease(worker, batch, &indices, queue);
        lease.charged = queue.estimate(indices.len());
        lease.urgent = queue.rank.urgent;
        lease.isolated = attempt == Attempt::Isolated;
        queue.served += lease.charged;
        let (tasks, urgent) = (round.tasks.clone(), lease.urgent);
        self.roster.grant(worker, batch, lease);
        self.actions.push(Action::Assign(Assignment {
            worker,
            batch,
            tasks,
            indices,
            urgent,
            attempt,
        }));
    }

    /// Gives each suspect an empty worker, holding one worker back until it empties if need be.
    fn isolate_suspects(&mut self) {
        while let Some((round, index)) = self.next_suspect() {
            let held_back =
                self.held_back.filter(|&id| self.roster.get(id).is_some_and(|w| !w.leaving));
            let candidates = self.roster.available().map(|(id, _)| id).take(1).chain(held_back);
            let load = |&id: &WorkerId| self.roster.get(id).map(|worker| worker.leases.len());
            let candidates: Vec<_> = candidates.collect();
            match candidates.iter().find(|id| load(id) == Some(0)) {
                Some(&worker) => {
                    self.held_back = held_back.filter(|&id| id != worker);
                    self.assign(worker, round, vec![index], Attempt::Isolated);
                }
                None => {
                    self.held_back = candidates.last().copied();
                    self.held_back.inspect(|&worker| self.roster.reserve(worker, true));
                    return;
                }
            }
        }
        if let Some(worker) = self.held_back.take() {
            self.roster.reserve(worker, false);
        }
    }

    fn next_suspect(&self) -> Option<(RoundId, u32)> {
        self.jobs.values().filter(|job| !job.paused).find_map(|job| job.quarantine.first().copied())
    }

    /// Lets idle threads race the workers that are late. The first answer counts.
    pub(super) fn repeat_overdue(&mut self) {
        let is_idle = |worker: &Worker| worker.leases.len() < worker.threads;
        if !self.roster.available().next().is_some_and(|(_, worker)| is_idle(worker)) {
            return;
        }
        let mut overdue = Vec::new();
        for (id, worker) in self.roster.all() {
            let late = worker.leases.iter().filter(|(_, l)| !l.repeated && self.is_overdue(l));
            overdue.extend(late.map(|(&batch, lease)| (lease.since, id, batch)));
        }
        overdue.sort_unstable();
        for (_, owner, batch) in overdue {
            let lease = &self.roster.get(owner).expect("it was just listed").leases[&batch];
            let (id, round) = (lease.round, &self.rounds[&lease.round]);
            let mut indices = lease.indices.clone();
            indices.retain(|&index| round.is_repeatable(index));
            let idle = self.roster.available().take_while(|(_, worker)| is_idle(worker));
            let mut others = idle.filter(|(_, worker)| {
                !worker.leases.values().any(|held| held.round == id && self.is_overdue(held))
            });
            let helper = others.next().map(|(helper, _)| helper).filter(|_| !indices.is_empty());
            drop(others);
            if let Some(helper) = helper {
                self.roster.lease_mut(owner, batch).expect("it was just listed").repeated = true;
                self.assign(helper, id, indices, Attempt::Repeat);
            }
        }
    }

    /// Whether a batch that is still wanted has taken much longer than its job's others.
    pub(super) fn is_overdue(&self, lease: &Lease) -> bool {
        let job = self.rounds.get(&lease.round).and_then(|round| self.jobs.get(&round.tasks.job));
        job.filter(|job| !job.paused).is_some_and(|job| {
            let allowed =
                OVERDUE_FACTOR * job.estimate(lease.indices.len()) + OVERDUE_SLACK_SECONDS;
            (self.now - lease.since).as_secs_f64() > allowed
        })
    }
}
