//! Whether a job fits in the coordinator's memory and its store.

use std::sync::Arc;

use ludoforge_kind::engine::Demand;

use crate::memory::{Budget, Claim, in_words};
use crate::store::MAX_CHECKPOINT_BYTES;

/// The shares of memory for running jobs and for exports. The rest is for connections.
const RUNNING_PERCENT: u64 = 55;
const EXPORTING_PERCENT: u64 = 35;
/// A job holds its state decoded and encoded, and makes more copies as it saves.
const LEAST_MEMORY_A_SAVED_BYTE: u64 = 5;
/// A row of history as it is read, in `history.csv` and in the charts.
const EXPORTED_ROW_BYTES: u64 = 300;
/// A failure as it is read, and twice in `failures.json` as that grows.
const EXPORTED_FAILURE_COPIES: u64 = 3;

const MORE_MEMORY: &str = "give the coordinator more memory";

pub(super) struct Capacity {
    memory_bytes: u64,
    pub(super) running: Arc<Budget>,
    exporting: Arc<Budget>,
}

impl Capacity {
    pub(super) fn new(memory_bytes: u64) -> Self {
        let share = |percent| Budget::new(memory_bytes / 100 * percent);
        Self { memory_bytes, running: share(RUNNING_PERCENT), exporting: share(EXPORTING_PERCENT) }
    }

    /// Refuses a new job that could not run and be exported, even with the coordinator to itself.
    pub(super) fn admit(&self, demand: &Demand) -> Result<(), String> {
        check_checkpoint(demand, demand.checkpoint_bytes)?;
        self.check("running it", demand.memory_bytes, &self.running, demand)?;
        self.check("exporting it", demand.export_bytes, &self.exporting, demand)
    }

    /// The memory to claim for a job whose runs now take `saved_bytes` to save.
    pub(super) fn running_bytes(&self, demand: &Demand, saved_bytes: u64) -> Result<u64, String> {
        let measured = saved_bytes * LEAST_MEMORY_A_SAVED_BYTE;
        self.check("running it", measured, &self.running, demand)?;
        // One that another release or a larger machine accepted gets its chance, alone.
        Ok(measured.max(demand.memory_bytes.min(self.running.total)))
    }

    /// Waits for the memory to export a job as it now stands.
    pub(super) fn claim_export(
        &self,
        demand: &Demand,
        saved_bytes: u64,
        rows: u64,
        failure_bytes: u64,
    ) -> Result<Claim, String> {
        let grown = saved_bytes as f64 / demand.saved_bytes.max(1) as f64;
        let bytes = (demand.export_bytes as f64 * grown) as u64
            + rows * EXPORTED_ROW_BYTES
            + failure_bytes * EXPORTED_FAILURE_COPIES;
        self.exporting.claim(bytes).ok_or_else(|| {
            format!("{}; {MORE_MEMORY}", self.shortfall("that", bytes, &self.exporting))
        })
    }

    fn check(
        &self,
        task: &str,
        bytes: u64,
        budget: &Budget,
        demand: &Demand,
    ) -> Result<(), String> {
        if bytes <= budget.total {
            return Ok(());
        }
        Err(format!(
            "the job is too large: {}. Lower `runs`, {}, or {MORE_MEMORY}",
            self.shortfall(task, bytes, budget),
            demand.settings
        ))
    }

    fn shortfall(&self, task: &str, bytes: u64, budget: &Budget) -> String {
        format!(
            "{task} takes about {} of memory, and the coordinator can spare {} of its {}",
            in_words(bytes),
            in_words(budget.total),
            in_words(self.memory_bytes)
        )
    }
}

pub(super) fn check_checkpoint(demand: &Demand, bytes: u64) -> Result<(), String> {
    if bytes <= MAX_CHECKPOINT_BYTES {
        return Ok(());
    }
    Err(format!(
        "the job is too large: a run takes about {} to save, and the store holds up to {} for one. \
         Lower {}",
        in_words(bytes),
        in_words(MAX_CHECKPOINT_BYTES),
        demand.settings
    ))
}
