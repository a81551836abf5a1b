//! How much a job's tasks vary in length by nature, as opposed to from one worker to another.

use std::collections::BTreeMap;

use ludoforge_evolve::math::{exp, ln};

use crate::ids::WorkerId;

/// The averages are over about this many batches: of the job, and of one worker.
const JOB_MEMORY: u32 = 500;
const WORKER_MEMORY: u32 = 30;
/// A job's last answers, one from each thread, are its longest. They must not decide its spread.
const VARIANCE_MEMORY: u32 = 20_000;
const LARGEST_MARGIN: f64 = 0.15;
/// About one task in 30,000 is this many deviations above the mean.
const RARE_DEVIATIONS: f64 = 4.0;
/// A worker is slow once this many of its batches have taken this many times the usual.
const BATCHES_TO_JUDGE: u32 = 5;
const SLOW_FACTOR: f64 = 4.0;

/// It works with the logarithm of a task's seconds.
#[derive(Default)]
pub(super) struct Timing {
    mean: Average,
    /// About each worker's own mean, so that a slow machine does not add to it.
    variance: Average,
    of_worker: BTreeMap<WorkerId, Average>,
}

#[derive(Default)]
struct Average {
    value: f64,
    count: u32,
}

impl Average {
    fn add(&mut self, sample: f64, memory: u32) {
        self.count = (self.count + 1).min(memory);
        self.value += (sample - self.value) / f64::from(self.count);
    }
}

impl Timing {
    pub(super) fn add(&mut self, worker: WorkerId, seconds_a_task: f64) {
        let sample = ln(seconds_a_task.max(1e-9));
        let own = self.of_worker.entry(worker).or_default();
        if own.count > 0 {
            // The mean of a few samples has an error of its own, which this takes out.
            let correction = f64::from(own.count) / f64::from(own.count + 1);
            let deviation = sample - own.value;
            self.variance.add(correction * deviation * deviation, VARIANCE_MEMORY);
        }
        own.add(sample, WORKER_MEMORY);
        self.mean.add(sample, JOB_MEMORY);
    }

    pub(super) fn forget(&mut self, worker: WorkerId) {
        self.of_worker.remove(&worker);
    }

    /// The sigma of a log-normal distribution of the tasks' times.
    fn spread(&self) -> f64 {
        self.variance.value.sqrt()
    }

    /// Two standard errors above that, within reason. A young job's longest tasks are still out,
    /// and a width that is advised too low leaves the cluster idle.
    pub(super) fn cautious_spread(&self) -> f64 {
        let margin = (2.0 / f64::from(self.variance.count.max(1))).sqrt();
        self.spread() * (1.0 + margin.min(LARGEST_MARGIN))
    }

    /// The seconds that one task may take on this worker with no fault of the worker's.
    pub(super) fn longest_by_nature(&self, worker: WorkerId) -> f64 {
        let is_slow = self.of_worker.get(&worker).is_some_and(|own| {
            own.count >= BATCHES_TO_JUDGE && own.value > self.mean.value + ln(SLOW_FACTOR)
        });
        if is_slow || self.mean.count == 0 {
            return 0.0;
        }
        exp(self.mean.value + RARE_DEVIATIONS * self.spread())
    }
}
