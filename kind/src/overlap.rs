//! How far a search may breed ahead of its scores.

use crate::Job;

/// The tasks that a job keeps out by default. That keeps about 32 threads busy when some
/// evaluations take twenty times as long as most.
const DEFAULT_WIDTH: u64 = 640;
/// By default a run has one task out for this many that it has been told, so that a small budget
/// is not bred all at once.
const TOLD_FOR_EACH_OUT: u64 = 2;

/// Whether [`ask`](crate::Kind::ask) may run further ahead of [`tell`](crate::Kind::tell) than the
/// kind's [`window`](crate::Kind::window).
///
/// If it may, the job's `width` says how many tasks to keep out, and two more things can happen:
///
/// - While some generations are out, `ask` may give no tasks. It is asked again after the next `tell`.
/// - At `stop.seconds`, the newest generations may be dropped and never told.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Overlap {
    /// It may not, and a job that has a `width` is refused.
    Never,
    /// Only if the job has a `width`. This suits a population, which then takes fewer steps.
    OnRequest,
    /// With no `width`, it grows to some hundreds of tasks. This suits a map, whose parents last long.
    ByDefault,
}

impl Overlap {
    /// The most tasks that one of the job's runs is asked to keep out, beyond the kind's window.
    pub fn width_of_a_run(self, job: &Job) -> u64 {
        let default = if self == Self::ByDefault { DEFAULT_WIDTH } else { 0 };
        job.width.map_or(default, u64::from).div_ceil(job.runs.into())
    }

    /// Whether a run that has so much out breeds another generation.
    pub(crate) fn has_room(self, job: &Job, window: usize, load: Load) -> bool {
        let width = self.width_of_a_run(job);
        match (self, job.width) {
            (_, Some(_)) => load.tasks_out < width,
            (Self::ByDefault, None) if load.tasks_told > 0 => {
                let width = width.min(load.tasks_told / TOLD_FOR_EACH_OUT);
                load.generations_out < window.max(2) || load.tasks_out < width
            }
            _ => load.generations_out < window,
        }
    }
}

/// What a run has asked for.
#[derive(Clone, Copy)]
pub(crate) struct Load {
    pub(crate) generations_out: usize,
    pub(crate) tasks_out: u64,
    pub(crate) tasks_told: u64,
}
