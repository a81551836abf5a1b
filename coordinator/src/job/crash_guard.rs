//! Sets aside a job that kills the coordinator each time that it is restored.
//!
//! Until a restored job has saved a new generation, each of its heavy steps is counted in the store
//! as a crash, and struck out again if the process lives through it.

use std::sync::Arc;

use super::Jobs;
use crate::ids::JobId;

/// A job that needs this much memory is set aside after one crash.
const LARGE_JOB_BYTES: u64 = 256 << 20;
/// A smaller one is likely to be a bystander, as when a coordinator is killed just after it starts.
const CRASHES_OF_A_SMALL_JOB: u32 = 3;

const SET_ASIDE: &str = "set aside, because the coordinator crashed while it was restoring this \
    job. Its data is whole. If it ran out of memory, give it more; then `resume` the job";

pub(super) struct CrashGuard {
    jobs: Arc<Jobs>,
    job: JobId,
    is_large: bool,
    /// Crashes so far, or nothing once the job needs no guard.
    crashes: Option<u32>,
}

impl CrashGuard {
    /// Fails with the job's note if it must be set aside.
    pub(super) fn new(
        jobs: &Arc<Jobs>,
        job: JobId,
        memory_bytes: u64,
        is_new: bool,
    ) -> Result<Self, String> {
        let is_large = memory_bytes >= LARGE_JOB_BYTES;
        let crashes = jobs.store.crashes(job).map_err(|error| error.to_string())?;
        if crashes >= if is_large { 1 } else { CRASHES_OF_A_SMALL_JOB } {
            return Err(SET_ASIDE.to_owned());
        }
        Ok(Self { jobs: Arc::clone(jobs), job, is_large, crashes: (!is_new).then_some(crashes) })
    }

    pub(super) fn cover<T>(&self, step: impl FnOnce() -> T) -> T {
        let Some(crashes) = self.crashes else { return step() };
        // One large job at a time, so that a crash has one suspect.
        let _turn = self.is_large.then(|| self.jobs.restoring_large_job.lock());

        self.store(crashes + 1);
        let _survived = StrikeOut { guard: self, crashes };
        step()
    }

    pub(super) fn on_progress_saved(&mut self) {
        if self.crashes.take().is_some_and(|crashes| crashes > 0) {
            self.store(0);
        }
    }

    /// A store that cannot be written will say so at the job's next save.
    fn store(&self, crashes: u32) {
        let _ = self.jobs.store.set_crashes(self.job, crashes);
    }
}

/// Runs however the step ends, unless the process dies.
struct StrikeOut<'a> {
    guard: &'a CrashGuard,
    crashes: u32,
}

impl Drop for StrikeOut<'_> {
    fn drop(&mut self) {
        self.guard.store(self.crashes);
    }
}
