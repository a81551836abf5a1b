//! Decides which worker evaluates which tasks.
//!
//! A plain state machine: events and the time go in, actions come out. It reads no clock, opens no
//! socket and knows no game, so a simulation can drive it through any fault.

mod answer;
mod assign;
mod diagnosis;
mod forecast;
mod health;
mod queue;
mod retry;
mod roster;
#[cfg(test)]
mod simulation;
#[cfg(test)]
mod tests;
mod timing;

use std::collections::BTreeMap;
use std::sync::Arc;
use std::time::Duration;

use bytes::Bytes;
use ludoforge_proto::v1::{Answer, HeldBatch, Outcome};
use ludoforge_proto::{HEARTBEAT, SILENCE};

pub(crate) use self::diagnosis::{JobLoad, Slowness};
pub(crate) use self::forecast::CostFeatures;
use self::forecast::Forecast;
use self::queue::{JobQueue, Loss, Round};
pub(crate) use self::roster::Fault;
use self::roster::{Lease, Roster};
use crate::ids::{BatchId, JobId, RoundId, WorkerId};

/// Time since some fixed moment.
pub(crate) type Time = Duration;

/// The outside evaluator that a job needs of a worker, if any.
pub(crate) type Need = Option<Arc<str>>;

/// An outside evaluator that a worker can run.
pub(crate) struct Offer {
    pub(crate) name: Arc<str>,
    /// How many of the worker's threads can use it at once.
    pub(crate) threads: usize,
}

/// The tasks of one round.
#[derive(Debug)]
pub(crate) struct Tasks {
    pub(crate) job: JobId,
    pub(crate) round: RoundId,
    /// The round's number in its run, if it has one.
    pub(crate) generation: u32,
    pub(crate) seed: u64,
    pub(crate) encoded: Vec<Bytes>,
    /// The parent of its batches' spans.
    pub(crate) span: tracing::Span,
}

/// Higher ranks are served first, and equal ranks share.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Rank {
    /// A person is waiting for these tasks.
    pub(crate) urgent: bool,
    pub(crate) priority: i32,
}

pub(crate) enum Event {
    JobOpened {
        job: JobId,
        rank: Rank,
        need: Need,
    },
    /// With this, the job's tasks that look longest go first.
    CostFeaturesGiven {
        job: JobId,
        features: CostFeatures,
    },
    JobPaused {
        job: JobId,
        paused: bool,
    },
    JobClosed {
        job: JobId,
    },
    /// A task of the job that had a score before a restart.
    ControlRestored {
        job: JobId,
        seed: u64,
        index: u32,
        task: Bytes,
    },
    /// `settled` lists the tasks that were answered before a restart.
    RoundOpened {
        tasks: Arc<Tasks>,
        settled: Vec<u32>,
    },
    /// Nobody wants the round's results any longer.
    RoundAbandoned {
        round: RoundId,
    },
    WorkerJoined {
        worker: WorkerId,
        threads: usize,
        offers: Vec<Offer>,
        held: Vec<HeldBatch>,
    },
    WorkerHeard {
        worker: WorkerId,
    },
    WorkerAnswered {
        worker: WorkerId,
        answer: Answer,
    },
    WorkerLeaving {
        worker: WorkerId,
    },
    WorkerLost {
        worker: WorkerId,
    },
    Tick,
}

#[derive(Debug)]
pub(crate) enum Action {
    Assign(Assignment),
    /// Ask for a batch's answer now, whole or not.
    Revoke {
        worker: WorkerId,
        batch: BatchId,
    },
    /// The worker has fallen silent. The scheduler has already forgotten it.
    Disconnect {
        worker: WorkerId,
    },
    /// Each task of a round is settled exactly once: by its first score, or by its last failure.
    Settle {
        job: JobId,
        round: RoundId,
        outcomes: Vec<Outcome>,
    },
    /// The worker fails tasks that can be scored, so it gets no more of the job's for now.
    Rest {
        worker: WorkerId,
        job: JobId,
        reason: String,
    },
    /// A resting worker has passed a control.
    Recovered {
        worker: WorkerId,
        job: JobId,
    },
    /// Every worker keeps failing the job's control. Its tasks wait, unless it is closed.
    Unscorable {
        job: JobId,
        reason: String,
    },
}

#[derive(Debug)]
pub(crate) struct Assignment {
    pub(crate) worker: WorkerId,
    pub(crate) batch: BatchId,
    pub(crate) tasks: Arc<Tasks>,
    pub(crate) indices: Vec<u32>,
    pub(crate) urgent: bool,
    pub(crate) attempt: Attempt,
}

/// Why tasks are going out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Attempt {
    First,
    /// After a failure, or the loss of a worker.
    Retry,
    /// Beside a worker that is slow with them.
    Repeat,
    /// Alone on a worker, to see whether this is what kills them.
    Isolated,
    /// Again, though it has had a score, to see whether the worker can score at all.
    Control,
}

impl Attempt {
    pub(crate) const ALL: [Self; 5] =
        [Self::First, Self::Retry, Self::Repeat, Self::Isolated, Self::Control];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::First => "first",
            Self::Retry => "retry",
            Self::Repeat => "repeat",
            Self::Isolated => "isolated",
            Self::Control => "control",
        }
    }
}

pub(crate) struct Scheduler {
    jobs: BTreeMap<JobId, JobQueue>,
    rounds: BTreeMap<RoundId, Round>,
    roster: Roster,
    /// For each rank, the service that its most recently served job had had.
    frontier: BTreeMap<Rank, f64>,
    /// A worker that gets nothing new, so that a suspect can have it alone.
    held_back: Option<WorkerId>,
    rounds_opened: u64,
    next_batch: u64,
    now: Time,
    actions: Vec<Action>,
}

impl Scheduler {
    /// Batch ids count up from `first_batch`, which must be far from any earlier coordinator's.
    pub(crate) fn new(first_batch: u64) -> Self {
        Self {
            jobs: BTreeMap::new(),
            rounds: BTreeMap::new(),
            roster: Roster::default(),
            frontier: BTreeMap::new(),
            held_back: None,
            rounds_opened: 0,
            next_batch: first_batch,
            now: Time::ZERO,
            actions: Vec::new(),
        }
    }

    /// Takes one event. A [`Event::Tick`] is due several times a second.
    pub(crate) fn handle(&mut self, now: Time, event: Event) -> Vec<Action> {
        self.advance(now);
        let is_tick = matches!(event, Event::Tick);
        match event {
            Event::JobOpened { job, rank, need } => {
                drop(self.jobs.insert(job, JobQueue::new(rank, need)))
            }
            Event::CostFeaturesGiven { job, features } => {
                self.jobs.entry(job).and_modify(|it| it.forecast = Some(Forecast::new(features)));
            }
            Event::JobPaused { job, paused } => self.pause(job, paused),
            Event::JobClosed { job } => self.close_job(job),
            Event::ControlRestored { job, seed, index, task } => {
                self.jobs.entry(job).and_modify(|queue| queue.set_control(job, seed, index, &task));
            }
            Event::RoundOpened { tasks, settled } => self.open_round(tasks, &settled),
            Event::RoundAbandoned { round } => self.close_round(round),
            Event::WorkerJoined { worker, threads, offers, held } => {
                self.roster.add(worker, threads, offers, now + SILENCE);
                self.adopt(worker, held);
            }
            Event::WorkerHeard { worker } => self.roster.extend_deadline(worker, now + SILENCE),
            Event::WorkerAnswered { worker, answer } => self.on_answer(worker, answer),
            Event::WorkerLeaving { worker } => self.drain(worker),
            Event::WorkerLost { worker } => self.on_worker_lost(worker, Loss::Death),
            Event::Tick => self.expire_workers(),
        }
        self.assign_queued();
        if is_tick {
            self.test_rested_workers();
            self.repeat_overdue();
            self.sample_loads();
        }
        std::mem::take(&mut self.actions)
    }

    fn advance(&mut self, now: Time) {
        // If the coordinator itself stood still, the workers' silence says nothing about them.
        if now.saturating_sub(self.now) > 2 * HEARTBEAT {
            self.roster.extend_all_deadlines(now + SILENCE);
        }
        self.now = now;
    }

    fn pause(&mut self, job: JobId, paused: bool) {
        let Some(queue) = self.jobs.get_mut(&job) else { return };
        queue.paused = paused;
        if paused {
            for round in self.rounds_of(job) {
                self.revoke_round(round);
            }
        }
    }

    fn close_job(&mut self, job: JobId) {
        for round in self.rounds_of(job) {
            self.close_round(round);
        }
        self.jobs.remove(&job);
    }

    fn rounds_of(&self, job: JobId) -> Vec<RoundId> {
        self.rounds.iter().filter(|(_, round)| round.tasks.job == job).map(|(&id, _)| id).collect()
    }

    fn open_round(&mut self, tasks: Arc<Tasks>, settled: &[u32]) {
        let Some(queue) = self.jobs.get_mut(&tasks.job) else { return };
        self.rounds_opened += 1;
        let round = Round::open(tasks, self.rounds_opened, settled, queue);
        if !round.is_settled() {
            self.rounds.insert(round.tasks.round, round);
        }
    }

    fn close_round(&mut self, id: RoundId) {
        self.revoke_round(id);
        if let Some((round, queue)) = self.round_and_queue(id) {
            round.withdraw(queue);
        }
        self.rounds.remove(&id);
    }

    fn round_and_queue(&mut self, id: RoundId) -> Option<(&mut Round, &mut JobQueue)> {
        let round = self.rounds.get_mut(&id)?;
        let queue = self.jobs.get_mut(&round.tasks.job)?;
        Some((round, queue))
    }

    fn revoke_round(&mut self, id: RoundId) {
        let holders = self.rounds.get(&id).map(|round| round.holders.clone()).unwrap_or_default();
        for (worker, batch) in holders {
            self.revoke(worker, batch);
        }
    }

    fn revoke(&mut self, worker: WorkerId, batch: BatchId) {
        if self.roster.lease_mut(worker, batch).is_some_and(Lease::revoke) {
            self.actions.push(Action::Revoke { worker, batch });
        }
    }

    /// Adopts the batches that the worker kept through a broken connection or a restart.
    fn adopt(&mut self, worker: WorkerId, held: Vec<HeldBatch>) {
        for HeldBatch { id, round, mut indices } in held {
            let (batch, round) = (BatchId(id), RoundId(round));
            if self.roster.lease_mut(worker, batch).is_some() {
                continue;
            }
            let mut wanted = false;
            match self.round_and_queue(round) {
                Some((round, queue)) => {
                    indices.retain(|&index| round.is_unsettled(index));
                    round.clear_losses(&indices);
                    round.lease(worker, batch, &indices, queue);
                    wanted = !indices.is_empty() && !queue.paused;
                }
                None => indices.clear(),
            }
            self.roster.grant(worker, batch, Lease::new(round, indices, self.now));
            if !wanted {
                self.revoke(worker, batch);
            }
        }
    }

    /// Requeues what the lease leaves unsettled. A `loss` counts against those tasks.
    fn end_lease(&mut self, worker: WorkerId, batch: BatchId, lease: &Lease, loss: Option<Loss>) {
        let Some((round, queue)) = self.round_and_queue(lease.round) else { return };
        let mut convicted = Vec::new();
        if loss.is_some() {
            let isolated = loss.filter(|_| lease.isolated);
            let blame = |&index| round.record_loss(index, isolated, queue);
            convicted.extend(lease.indices.iter().filter_map(blame));
        }
        round.release(worker, batch, &lease.indices, queue);
        self.settle(lease.round, convicted);
    }

    fn settle(&mut self, id: RoundId, outcomes: Vec<Outcome>) {
        let Some(round) = self.rounds.get(&id).filter(|_| !outcomes.is_empty()) else { return };
        self.actions.push(Action::Settle { job: round.tasks.job, round: id, outcomes });
        if round.is_settled() {
            self.close_round(id);
        }
    }

    fn drain(&mut self, worker: WorkerId) {
        for batch in self.roster.mark_leaving(worker) {
            self.revoke(worker, batch);
        }
    }

    fn on_worker_lost(&mut self, id: WorkerId, loss: Loss) {
        let Some(worker) = self.roster.remove(id) else { return };
        for job in self.jobs.values_mut() {
            job.health.remove(id);
            job.timing.forget(id);
        }
        for (batch, lease) in worker.leases {
            self.end_lease(id, batch, &lease, (!worker.leaving).then_some(loss));
        }
    }

    fn expire_workers(&mut self) {
        for worker in self.roster.silent_at(self.now) {
            self.on_worker_lost(worker, Loss::Silence);
            self.actions.push(Action::Disconnect { worker });
        }
    }
}
