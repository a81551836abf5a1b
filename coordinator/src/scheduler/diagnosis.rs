//! Answers "why is my job slow?" from the scheduler's state.

use super::{Fault, Need, Scheduler};
use crate::ids::{JobId, WorkerId};
use crate::widening::Fit;

/// A batch must be this old to be worth telling a person about.
const STRAGGLER_SECONDS: f64 = 2.0;
/// A job is too narrow if it leaves this share of the threads idle, and its tasks are not trivial.
const NOTABLE_IDLE_SHARE: f64 = 0.2;
const TRIVIAL_TASK_SECONDS: f64 = 0.002;
/// The weight of the latest tick in a job's loads.
const LOAD_SMOOTHING: f64 = 0.04;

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
    /// It has fewer tasks than the cluster has threads, or too few to outlast its slowest.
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
        let narrow = || {
            let is_notable = job.cost.is_some_and(|cost| cost >= TRIVIAL_TASK_SECONDS);
            let tasks = rounds().map(|round| round.tasks.encoded.len()).sum();
            let is_narrow = (queued == 0 && tasks < threads)
                || (is_notable && job.idle_share > NOTABLE_IDLE_SHARE);
            is_narrow.then_some(Slowness::TooNarrow { tasks, threads })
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
            outranked().then_some(Slowness::Outranked).or_else(narrow)
        } else {
            let lagging =
                rounds().flat_map(|round| &round.holders).filter_map(|&(worker, batch)| {
                    let seconds = self.lag(worker, self.roster.get(worker)?.leases.get(&batch)?)?;
                    Some((worker, seconds))
                });
            (lagging.max_by(|a, b| a.1.total_cmp(&b.1)))
                .map(|(worker, seconds)| Slowness::Straggler { worker, seconds })
                .or_else(narrow)
        };
        JobLoad { queued, running, slowness }
    }

    pub(crate) fn fit(&self, id: JobId) -> Fit {
        self.jobs.get(&id).map_or_else(Fit::default, |job| {
            let threads = self.roster.threads(&job.need);
            let not_idle = (1.0 - job.idle_share) * threads as f64;
            Fit {
                threads,
                busy_threads: not_idle.min(job.usual_running.unwrap_or(job.unsettled as f64)),
                seconds_a_task: job.cost,
                spread: job.timing.cautious_spread(),
            }
        })
    }

    pub(super) fn sample_loads(&mut self) {
        for job in self.jobs.values_mut().filter(|job| !job.paused) {
            let threads = self.roster.threads(&job.need);
            if threads == 0 {
                continue;
            }
            let idle = if job.queued > 0 { 0 } else { self.roster.idle_threads(&job.need) };
            job.idle_share += LOAD_SMOOTHING * (idle as f64 / threads as f64 - job.idle_share);

            let running = (job.unsettled - job.queued) as f64;
            let usual = job.usual_running.get_or_insert(running);
            *usual += LOAD_SMOOTHING * (running - *usual);
        }
    }

    pub(crate) fn worker_load(&self, id: WorkerId) -> WorkerLoad {
        self.roster.get(id).map_or_else(WorkerLoad::default, |worker| WorkerLoad {
            batches: worker.leases.len(),
            isolating: worker.is_isolating(),
            fault: worker.fault.clone().map(|fault| {
                let job = self.jobs.get(&fault.job);
                (fault, job.is_some_and(|job| job.health.is_resting(id)))
            }),
            lagging_seconds: worker
                .leases
                .values()
                .filter_map(|l| self.lag(id, l))
                .reduce(f64::max),
        })
    }

    pub(super) fn lag(&self, worker: WorkerId, lease: &super::Lease) -> Option<f64> {
        let seconds = (self.now - lease.since).as_secs_f64();
        let measured = || self.jobs[&self.rounds[&lease.round].tasks.job].cost.is_some();
        (seconds > STRAGGLER_SECONDS && self.is_overdue(worker, lease) && measured())
            .then_some(seconds)
    }
}
