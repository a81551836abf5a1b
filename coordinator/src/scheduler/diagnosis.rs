//! Answers "why is my job slow?" from the scheduler's state.

use super::{Need, Scheduler};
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
    /// The age of its oldest batch that is long overdue.
    pub(crate) lagging_seconds: Option<f64>,
}

impl Scheduler {
    pub(crate) fn job_load(&self, id: JobId) -> JobLoad {
        let Some(job) = self.jobs.get(&id) else { return JobLoad::default() };
        let queued = job.queued + job.quarantine.len();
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
            lagging_seconds: worker.leases.values().filter_map(|l| self.lag(l)).reduce(f64::max),
        })
    }

    fn lag(&self, lease: &super::Lease) -> Option<f64> {
        let seconds = (self.now - lease.since).as_secs_f64();
        let measured = || self.jobs[&self.rounds[&lease.round].tasks.job].cost.is_some();
        (seconds > STRAGGLER_SECONDS && self.is_overdue(lease) && measured()).then_some(seconds)
    }
}
