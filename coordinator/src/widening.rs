//! Works out the setting that would let a job fill a cluster.

use std::f64::consts::SQRT_2;

use ludoforge_evolve::math::{erfc, ln};
use ludoforge_kind::Overlap;
use ludoforge_kind::engine::{MAX_RUNS, MAX_WIDTH, Plan};

/// The share of its time for which an advised job would leave the cluster waiting for one task.
const STALLED_SHARE: f64 = 0.015;
/// Quick tasks travel in batches, and a thread needs about this much work out to stay busy.
const LEAST_SECONDS_A_THREAD: f64 = 0.01;
/// Runs do not take turns evenly, so a few spare ones are advised.
const SPARE_RUNS: f64 = 1.25;

/// How a job sits on its workers.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Fit {
    pub(crate) threads: usize,
    /// How many of them it keeps busy, on average.
    pub(crate) busy_threads: f64,
    pub(crate) seconds_a_task: Option<f64>,
    /// The sigma of a log-normal distribution of its tasks' times.
    pub(crate) spread: f64,
}

/// As `key=value`. Nothing if the job already has as much as would be advised.
pub(crate) fn setting_to_fill(plan: &dyn Plan, fit: Fit) -> Option<String> {
    let job = plan.job();
    let threads = fit.threads as f64;
    if plan.is_live() || fit.threads == 0 {
        return None;
    }

    if plan.overlap() == Overlap::Never {
        let busy = fit.busy_threads.max(1.0);
        let runs = round_up(SPARE_RUNS * f64::from(job.runs) * threads / busy).min(MAX_RUNS.into());
        return (runs > job.runs.into()).then(|| format!("runs={runs}"));
    }

    let for_batches = fit.seconds_a_task.map_or(0.0, |it| LEAST_SECONDS_A_THREAD / it.max(1e-5));
    let generation = f64::from(job.runs) * f64::from(job.population);
    let tasks = threads * tasks_a_thread(threads, fit.spread).max(for_batches);
    let width = round_up(tasks.max(generation) + generation).min(MAX_WIDTH.into());
    let present = plan.overlap().width_of_a_run(job) * u64::from(job.runs);
    (width > present).then(|| format!("width={width}"))
}

/// Scores are applied in order, so every thread stalls once the oldest task has outlasted all that
/// were bred behind it. This finds how many mean tasks it must be able to last, for that to be rare.
fn tasks_a_thread(threads: f64, sigma: f64) -> f64 {
    let sigma = sigma.max(0.01);
    let above = |z: f64| 0.5 * erfc(z / SQRT_2);
    // The mean of a log-normal time's excess over `limit`, both in units of the mean time.
    let excess = |limit: f64| {
        let z = ln(limit) / sigma + sigma / 2.0;
        above(z - sigma) - limit * above(z)
    };

    let mut limit = 2.0;
    while threads * excess(limit) > STALLED_SHARE && limit < 1000.0 {
        limit *= 1.05;
    }
    limit
}

/// To two figures.
fn round_up(value: f64) -> u64 {
    let whole = (value.ceil() as u64).max(1);
    let unit = 10_u64.pow(whole.ilog10().saturating_sub(1));
    whole.div_ceil(unit).saturating_mul(unit)
}

#[cfg(test)]
mod tests {
    use std::cmp::Reverse;
    use std::collections::BinaryHeap;

    use ludoforge_evolve::math::exp;
    use ludoforge_evolve::random::{Seed, normal};

    use super::*;

    /// The share of its time that a cluster is busy, if a task waits for the one `width` before it.
    fn busy_share(threads: usize, width: usize, sigma: f64) -> f64 {
        let mut rng = Seed(1).rng();
        let mut free_at = BinaryHeap::from(vec![Reverse(0); threads]);
        let mut told_at: Vec<u64> = Vec::new();
        let mut work = 0;

        for task in 0..200_000_usize {
            let length = (1000.0 * exp(sigma * normal(&mut rng))) as u64;
            let bred_at = task.checked_sub(width).map_or(0, |earlier| told_at[earlier]);
            let end = free_at.pop().unwrap().0.max(bred_at) + length;
            free_at.push(Reverse(end));
            told_at.push(end.max(told_at.last().copied().unwrap_or(0)));
            work += length;
        }
        work as f64 / (threads as u64 * told_at.last().unwrap()) as f64
    }

    #[test]
    fn the_advised_width_fills_a_simulated_cluster_and_a_quarter_of_it_does_not() {
        // At a sigma of 1.3 a few tasks decide the share, which is 0.77 to 0.84 by seed.
        let cases = [(8, 0.5, 0.8), (32, 1.0, 0.8), (64, 1.3, 0.85), (128, 0.0, 0.8)];
        for (threads, sigma, most) in cases {
            let width = (threads as f64 * tasks_a_thread(threads as f64, sigma)) as usize;
            assert!(busy_share(threads, width, sigma) > 0.9, "{threads} {sigma} {width}");
            assert!(busy_share(threads, width / 4, sigma) < most, "{threads} {sigma} {width}");
        }
    }
}
