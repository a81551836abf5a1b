//! Looking at jobs without changing them: finding, describing and exporting.

use std::sync::Arc;

use ludoforge_kind::Records;
use ludoforge_kind::engine::{Extent, Folder};
use ludoforge_proto::v1::{Job, JobState};
use tonic::Status;

use super::{Entry, Jobs};
use crate::dispatcher::JobStanding;

impl Jobs {
    pub(crate) fn find(&self, id: &str) -> Result<Arc<Entry>, Status> {
        id.parse().ok().and_then(|id| self.entries.read().get(&id).cloned()).ok_or_else(|| {
            let shown: String = id.chars().take(40).collect();
            Status::not_found(format!("there is no job {shown:?}; `ludoforge jobs` lists them"))
        })
    }

    /// Oldest first.
    pub(super) fn all(&self) -> Vec<Arc<Entry>> {
        let mut entries: Vec<_> = self.entries.read().values().cloned().collect();
        entries.sort_by_key(|entry| entry.position);
        entries
    }

    pub(crate) fn list(&self) -> Vec<Job> {
        self.all().iter().map(|entry| self.describe(entry)).collect()
    }

    pub(crate) fn describe(&self, entry: &Entry) -> Job {
        let record = entry.record.lock().clone();
        let JobStanding { load, note, advised_setting } = self.dispatcher.job_standing(entry.id);
        let delay = Some(entry.delay.lock().clone()).filter(|delay| !delay.is_empty());
        Job {
            id: entry.id.to_string(),
            name: record.name,
            kind: record.kind,
            state: record.state.into(),
            priority: record.priority,
            submitted_at: record.submitted_at,
            seconds: record.tally.seconds,
            generations: record.tally.generations,
            planned_generations: record.planned_generations,
            evaluations: record.tally.evaluations,
            failures: record.tally.failures,
            best_fitness: record.tally.best,
            queued_tasks: load.queued as u64,
            running_tasks: load.running as u64,
            last_failure: record.last_failure,
            bundle: record.bundle,
            advised_setting,
            budget_used: *entry.budget_used.lock(),
            note: if record.state == JobState::Running {
                delay.unwrap_or(note)
            } else {
                record.note
            },
        }
    }

    /// The job's output folder as of now.
    pub(crate) fn export(&self, entry: &Entry, extent: Extent) -> Result<Folder, Status> {
        let fail =
            |cause| Status::internal(format!("job {} cannot be exported: {cause}", entry.id));
        entry.flush();
        let plan = self.stored_plan(entry.id)?.map_err(|error| fail(error.to_string()))?;
        if plan.is_live() {
            let records = Records::new(self.store.records(entry.id, "")?);
            let evaluations = entry.record.lock().tally.evaluations;
            return plan
                .export_live(&records, evaluations, entry.state().has_ended())
                .map_err(fail);
        }

        let size = self.store.stored_size(entry.id)?;
        let rows = entry.record.lock().tally.generations;
        let _memory = (self.capacity)
            .claim_export(&plan.demand(), size.checkpoint_bytes, rows, size.failure_bytes)
            .map_err(fail)?;
        let mut saved = self.store.run_records(entry.id)?;
        let runs: Vec<_> = (0..plan.job().runs).map(|run| saved.checkpoints.remove(&run)).collect();
        plan.export_part(&runs, saved.rows, &saved.failures, extent).map_err(fail)
    }
}
