//! Answers "why is my job slow?" from the scheduler's state.

use super::{Fault, Need, Scheduler};
use crate::ids::{JobId, WorkerId};

/// A batch must be this old to be worth telling a person about.
const STRAGGLER_SECONDS: f64 = 2.0;

#[derive(Debug, Default, PartialEq)]
pub(crate) struct JobLoad {
    pub(crate) queued: usize,
    pub(crate) running: usize,
    pub(crate) slowness: Option<Slowness>,
}

#[derive(Debug, PartialEq)]
pub(crate) enum Slowness {
    NoWorkers(Need),
    /// Every worker that could take it is resting, one of them for this reason.
    AllResting(String),
    Outranked,
    Straggler {
        worker: WorkerId,
        seconds: f64,
    },
    /// Even at its widest, the job has fewer tasks than the cluster has threads.
    TooNarrow {
        tasks: usize,
        threads: usize,
    },
}

#[derive(Debug, Default, PartialEq)]
pub(crate) struct WorkerLoad {
    pub(crate) batches: usize,
    pub(crate) isolating: bool,
    /// Why it last had to rest, and whether it still is.
    pub(crate) fault: Option<(Fault, bool)>,
    /// The age of its oldest batch that is long overdue.
    pub(crate) lagging_seconds: Option<f64>,
}

impl Scheduler {
    pub(crate) fn job_load(&self, id: JobId) -> JobLoad {
        let Some(job) = self.jobs.get(&id) else { return JobLoad::default() };
        let queued = job.queued + job.quarantine.len() + job.retries.len();
        let running = job.unsettled - queued;
        let threads = self.roster.threads(&job.need);
        let rounds = || self.rounds.values().filter(|round| round.tasks.job == id);
        let outranked = || {
            let busy = self.jobs.values().filter(|other| !other.paused && other.queued > 0);
            running == 0 && busy.into_iter().any(|other| other.rank > job.rank)
        };
        let slowness = if job.paused {
            None
        } else if threads == 0 {
            Some(Slowness::NoWorkers(job.need.clone()))
        } else if let Some(rest) = job.health.resting.values().next()
            && self.roster.meeting(&job.need).all(|(worker, _)| job.health.is_resting(worker))
        {
            Some(Slowness::AllResting(rest.reason.clone()))
        } else if job.rank.urgent || job.unsettled == 0 {
            None
        } else if queued > 0 {
            outranked().then_some(Slowness::Outranked)
        } else {
            let lagging =
                rounds().flat_map(|round| &round.holders).filter_map(|&(worker, batch)| {
                    let seconds = self.lag(self.roster.get(worker)?.leases.get(&batch)?)?;
                    Some((worker, seconds))
                });
            let tasks = rounds().map(|round| round.tasks.encoded.len()).sum();
            (lagging.max_by(|a, b| a.1.total_cmp(&b.1)))
                .map(|(worker, seconds)| Slowness::Straggler { worker, seconds })
                .or((tasks < threads).then_some(Slowness::TooNarrow { tasks, threads }))
        };
        JobLoad { queued, running, slowness }
    }

    pub(crate) fn worker_load(&self, id: WorkerId) -> WorkerLoad {
        self.roster.get(id).map_or_else(WorkerLoad::default, |worker| WorkerLoad {
            batches: worker.leases.len(),
            isolating: worker.is_isolating(),
            fault: worker.fault.clone().map(|fault| {
                let job = self.jobs.get(&fault.job);
                (fault, job.is_some_and(|job| job.health.is_resting(id)))
            }),
            lagging_seconds: worker.leases.values().filter_map(|l| self.lag(l)).reduce(f64::max),
        })
    }

    pub(super) fn lag(&self, lease: &super::Lease) -> Option<f64> {
        let seconds = (self.now - lease.since).as_secs_f64();
        let measured = || self.jobs[&self.rounds[&lease.round].tasks.job].cost.is_some();
        (seconds > STRAGGLER_SECONDS && self.is_overdue(lease) && measured()).then_some(seconds)
    }
}
