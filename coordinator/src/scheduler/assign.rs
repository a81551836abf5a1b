//! The policy: whose turn it is, how large a batch is, and when to repeat one.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use super::queue::JobQueue;
use super::roster::{Lease, Worker};
use super::{Action, Assignment, Attempt, Need, Scheduler};
use crate::ids::{BatchId, JobId, RoundId, WorkerId};

/// Long enough to hide a message's cost, short enough that pausing and sharing feel instant.
const BATCH_SECONDS: f64 = 0.05;
/// A distant worker's batch lasts this many round trips, so that the next arrives in time even if a
/// packet is lost. A worker would cut a batch of over a second short.
const ROUND_TRIPS_A_BATCH: f64 = 6.0;
const LONGEST_BATCH_SECONDS: f64 = 0.7;
/// Splitting work finer than this costs more in messages than it gains in balance.
const SHORTEST_BATCH_SECONDS: f64 = 0.002;
const MAX_BATCH_TASKS: usize = 10_000;
/// Tasks longer than both of these are not sent ahead: a round trip is nothing beside them.
const PREFETCH_BELOW_SECONDS: f64 = 0.5;
const PREFETCH_BELOW_ROUND_TRIPS: f64 = 20.0;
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
    pub(super) fn batch_size(
        &self,
        waiting: usize,
        round_size: usize,
        threads: usize,
        round_trip: f64,
    ) -> usize {
        let Some(cost) = self.cost else { return 1 };
        if self.scores_together {
            // A call may cost the same for one task as for a thousand, so each thread gets one call.
            return round_size.div_ceil(threads).clamp(1, MAX_BATCH_TASKS);
        }

        let fitting = |seconds: f64| (seconds / cost.max(1e-9)) as usize;
        let floor =
            fitting(SHORTEST_BATCH_SECONDS.max(round_trip)).min(round_size.div_ceil(threads));
        let share = waiting.div_ceil(2 * threads).max(floor);
        let longest =
            (ROUND_TRIPS_A_BATCH * round_trip).clamp(BATCH_SECONDS, LONGEST_BATCH_SECONDS);
        share.min(fitting(longest)).clamp(1, MAX_BATCH_TASKS)
    }
}

impl Scheduler {
    pub(super) fn assign_queued(&mut self) {
        self.isolate_suspects();
        self.retry_failed();
        while let Some((job, worker)) = self.next_turn() {
            let queue = self.jobs.get_mut(&job).expect("it has the turn");
            let frontier = self.frontier.entry(queue.rank).or_default();
            queue.served = queue.served.max(*frontier - CREDIT_SECONDS);
            *frontier = frontier.max(queue.served);

            let (_, &id) = queue.waiting.first_key_value().expect("it has the turn");
            let round = self.rounds.get_mut(&id).expect("a waiting round is open");
            let limit = queue.batch_size(
                queue.queued,
                round.tasks.encoded.len(),
                self.roster.threads(&queue.need),
                self.roster.round_trip(worker),
            );
            let (indices, attempt) = round.next_batch(limit);
            self.assign(worker, id, indices, attempt);
        }
    }

    /// Of the jobs that some worker has room for, the highest-ranked one that has had the least.
    fn next_turn(&self) -> Option<(JobId, WorkerId)> {
        let ready = || self.jobs.iter().filter(|(_, job)| !job.paused && job.queued > 0);
        let order = |(_, a): &(_, &JobQueue), (_, b): &(_, &JobQueue)| {
            Reverse(a.rank).cmp(&Reverse(b.rank)).then(a.served.total_cmp(&b.served))
        };
        // Only a need's first job is looked at, so that a later one cannot slip past it as a prefetch.
        // A job that has workers resting stands aside from that, or it would keep them from others.
        let in_line = || ready().filter(|(_, job)| job.health.resting.is_empty());
        let needs: BTreeSet<&Need> = in_line().map(|(_, job)| &job.need).collect();
        let firsts = needs
            .into_iter()
            .filter_map(|need| in_line().filter(|(_, job)| job.need == *need).min_by(order))
            .chain(ready().filter(|(_, job)| !job.health.resting.is_empty()));
        let (&id, job) = firsts.filter(|(_, job)| self.worker_for(job).is_some()).min_by(order)?;
        self.worker_for(job).map(|worker| (id, worker))
    }

    /// The workers that may take the job's tasks, least loaded first.
    pub(super) fn workers_of<'a>(
        &'a self,
        job: &'a JobQueue,
    ) -> impl Iterator<Item = (WorkerId, &'a Worker)> {
        self.roster.available(&job.need).filter(|&(id, _)| !job.health.is_resting(id))
    }

    fn worker_for(&self, job: &JobQueue) -> Option<WorkerId> {
        let mut available = self.workers_of(job).filter(|(_, it)| self.has_free_child(it, job));
        if job.rank.urgent {
            // Workers put urgent batches first, so only other urgent ones are in the way.
            let urgent = |worker: &Worker| worker.leases.values().filter(|l| l.urgent).count();
            return available.find(|(_, worker)| urgent(worker) < worker.threads).map(|(id, _)| id);
        }
        // A second batch a thread hides the round trip, but near the end of the queue it would
        // wait behind one worker while another idles.
        let plenty = job.queued > self.roster.threads(&job.need);
        let (id, least_loaded) = available.next()?;
        let short =
            PREFETCH_BELOW_SECONDS.max(PREFETCH_BELOW_ROUND_TRIPS * least_loaded.round_trip);
        let prefetch = plenty && job.cost.is_some_and(|cost| cost < short);
        let room = least_loaded.threads * if prefetch { 2 } else { 1 };
        (least_loaded.leases.len() < room).then_some(id)
    }

    /// A worker that keeps fewer children than threads would only have threads wait for one.
    fn has_free_child(&self, worker: &Worker, job: &JobQueue) -> bool {
        let children = worker.meets[&job.need];
        let uses_child = |lease: &&Lease| {
            let round = self.rounds.get(&lease.round);
            round.is_some_and(|round| self.jobs[&round.tasks.job].need == job.need)
        };
        children == worker.threads || worker.leases.values().filter(uses_child).count() < children
    }

    pub(super) fn assign(
        &mut self,
        worker: WorkerId,
        id: RoundId,
        indices: Vec<u32>,
        attempt: Attempt,
    ) {
        let batch = self.grant(worker, Lease::new(id, indices.clone(), self.now));
        let round = self.rounds.get_mut(&id).expect("only open rounds are assigned");
        let queue = self.jobs.get_mut(&round.tasks.job).expect("an open round's job is open");
        round.lease(worker, batch, &indices, queue);

        let lease = self.roster.lease_mut(worker, batch).expect("it was just granted");
        lease.charged = queue.estimate(indices.len());
        lease.urgent = queue.rank.urgent;
        lease.isolated = attempt == Attempt::Isolated;
        queue.served += lease.charged;

        let (tasks, urgent) = (round.tasks.clone(), lease.urgent);
        if lease.isolated {
            self.roster.reserve(worker, true);
        }
        let assignment = Assignment { worker, batch, tasks, indices, urgent, attempt };
        self.actions.push(Action::Assign(assignment));
    }

    pub(super) fn grant(&mut self, worker: WorkerId, lease: Lease) -> BatchId {
        self.next_batch = self.next_batch.wrapping_add(1);
        self.roster.grant(worker, BatchId(self.next_batch), lease);
        BatchId(self.next_batch)
    }

    /// Gives each suspect an empty worker, holding one worker back until it empties if need be.
    fn isolate_suspects(&mut self) {
        while let Some((job, (round, index))) = self.next_suspect() {
            let Some((worker, is_empty)) = self.isolator_for(&self.jobs[&job]) else { break };
            if !is_empty {
                return self.hold_back(Some(worker));
            }
            self.assign(worker, round, vec![index], Attempt::Isolated);
            self.hold_back(None);
        }
        self.hold_back(None);
    }

    /// The worker on which to try a suspect, and whether it is empty yet.
    ///
    /// A machine that dies of every task would convict them all. It never scores and is always the
    /// newest, so this takes one that has scored, or else the longest connected.
    fn isolator_for(&self, job: &JobQueue) -> Option<(WorkerId, bool)> {
        let working = || self.roster.meeting(&job.need).filter(|it| !job.health.is_resting(it.0));
        let proven = || working().filter(|&(id, _)| job.health.has_scored(id));
        let order = |&(id, worker): &(WorkerId, &Worker)| {
            (!worker.leases.is_empty(), worker.is_isolating(), self.held_back != Some(id))
        };
        let (id, worker) = proven().min_by_key(order).or_else(|| working().next())?;
        Some((id, worker.leases.is_empty()))
    }

    fn hold_back(&mut self, worker: Option<WorkerId>) {
        std::mem::replace(&mut self.held_back, worker)
            .inspect(|&id| self.roster.reserve(id, false));
        worker.inspect(|&id| self.roster.reserve(id, true));
    }

    fn next_suspect(&self) -> Option<(JobId, (RoundId, u32))> {
        let suspects =
            self.jobs.iter().filter_map(|(&id, job)| Some((id, job, *job.quarantine.first()?)));
        let mut triable =
            suspects.filter(|(_, job, _)| !job.paused && self.isolator_for(job).is_some());
        triable.next().map(|(id, _, suspect)| (id, suspect))
    }

    /// Lets idle threads race the workers that are late. The first answer counts.
    pub(super) fn repeat_overdue(&mut self) {
        let is_idle = |worker: &Worker| worker.leases.len() < worker.threads;
        if !self.roster.available(&None).next().is_some_and(|(_, worker)| is_idle(worker)) {
            return;
        }
        let mut overdue = Vec::new();
        for (id, worker) in self.roster.all() {
            let late = worker.leases.iter().filter(|(_, l)| !l.repeated && self.is_overdue(id, l));
            overdue.extend(late.map(|(&batch, lease)| (lease.since, id, batch)));
        }
        overdue.sort_unstable();
        for (_, owner, batch) in overdue {
            let lease = &self.roster.get(owner).expect("it was just listed").leases[&batch];
            let (id, round) = (lease.round, &self.rounds[&lease.round]);
            let mut indices = lease.indices.clone();
            indices.retain(|&index| round.is_repeatable(index));
            let job = &self.jobs[&round.tasks.job];
            let idle = self.workers_of(job).take_while(|(_, worker)| is_idle(worker));
            let mut others = idle.filter(|&(other, worker)| {
                let is_late = |held: &Lease| held.round == id && self.is_overdue(other, held);
                self.has_free_child(worker, job) && !worker.leases.values().any(is_late)
            });
            let helper = others.next().map(|(helper, _)| helper).filter(|_| !indices.is_empty());
            drop(others);
            if let Some(helper) = helper {
                self.roster.lease_mut(owner, batch).expect("it was just listed").repeated = true;
                self.assign(helper, id, indices, Attempt::Repeat);
            }
        }
    }

    /// Whether a batch that is still wanted has taken longer than its tasks can explain.
    ///
    /// A task that is slow by nature would be as slow on another thread. A repeat cannot be stopped
    /// in the middle, so it would only keep that thread from the next generation.
    pub(super) fn is_overdue(&self, worker: WorkerId, lease: &Lease) -> bool {
        let job = self.rounds.get(&lease.round).and_then(|round| self.jobs.get(&round.tasks.job));
        job.filter(|job| !job.paused).is_some_and(|job| {
            let age = (self.now - lease.since).as_secs_f64() - OVERDUE_SLACK_SECONDS;
            let estimate = job.estimate(lease.indices.len());
            age > OVERDUE_FACTOR * (estimate + self.roster.round_trip(worker))
                && age > estimate + job.timing.longest_by_nature(worker)
        })
    }
}
