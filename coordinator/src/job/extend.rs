//! Gives a job a larger budget.
//!
//! Each run goes back to where its old budget first held it back. What it did after that, such as
//! checking its winners, is dropped, so it goes on as if it had always had the new one.

use std::sync::Arc;

use ludoforge_kind::engine::{Budget, Plan, contain_panic};
use ludoforge_kind::input::Document;
use ludoforge_proto::v1::{ExtendRequest, JobState};
use parking_lot::MutexGuard;
use tonic::Status;
use tracing::info;

use super::{Entry, Jobs};
use crate::store::{Extension, Tally};

impl Jobs {
    pub(crate) fn extend(
        self: &Arc<Self>,
        entry: &Arc<Entry>,
        request: &ExtendRequest,
    ) -> Result<(), Status> {
        // A mistake is found before the job is disturbed.
        if self.extended_plan(entry, request)?.is_none() {
            return Ok(());
        }

        let _changing = self.halt(entry);
        self.dispatcher.close_job(entry.id);
        let extended = self.rewind(entry, request);

        if !entry.state().has_ended() {
            self.restart(entry)?;
        }
        extended
    }

    /// Waits until the job has saved and has no thread, and returns the lock that keeps it so.
    fn halt(&self, entry: &Entry) -> MutexGuard<'_, u64> {
        loop {
            let changing = self.changing.lock();
            let Some(mailbox) = entry.mailbox().filter(|it| !it.has_exited()) else {
                return changing;
            };

            // The thread may need the lock in order to end.
            drop(changing);
            mailbox.stop();
            mailbox.await_exit();
        }
    }

    /// Nothing if the job is already running with that budget, as when a call is repeated.
    fn extended_plan(
        &self,
        entry: &Entry,
        request: &ExtendRequest,
    ) -> Result<Option<Arc<dyn Plan>>, Status> {
        let id = self.find(&entry.id.to_string())?.id;
        let plan =
            self.stored_plan(id)?.map_err(|it| Status::failed_precondition(it.to_string()))?;
        let refusal = |problem: &str| Status::invalid_argument(format!("job {id} {problem}"));
        if plan.is_live() {
            return Err(refusal("is live, so it has no budget to extend"));
        }
        if request.generations.is_none() && request.evaluations.is_none() {
            return Err(refusal("needs a new budget; give generations, evaluations or both"));
        }

        let old = Budget::of(plan.job());
        let new = Budget {
            generations: request.generations.unwrap_or(old.generations),
            evaluations: request.evaluations.map_or(old.evaluations, |n| (n > 0).then_some(n)),
        };
        if new == old && !entry.state().has_ended() {
            return Ok(None);
        }

        // A job with no limit on its evaluations may be given one, beyond those that it has had.
        let had = old.evaluations.unwrap_or(entry.record.lock().tally.evaluations);
        let is_lower =
            new.generations < old.generations || new.evaluations.is_some_and(|n| n < had);
        if is_lower || new == old {
            return Err(refusal(&format!(
                "already has {} generations and {had} evaluations; give the new total, which must \
                 be larger",
                old.generations
            )));
        }

        let text = new.apply(plan.resolved()).unwrap_or_default();
        let plan = Document::parse("the extended job", &text).and_then(|it| self.catalog.plan(&it));
        let plan = plan.map_err(|error| Status::invalid_argument(error.to_string()))?;
        self.capacity.admit(&plan.demand()).map_err(Status::invalid_argument)?;
        Ok(Some(plan))
    }

    /// The job has no thread, and the caller holds `changing`.
    fn rewind(&self, entry: &Entry, request: &ExtendRequest) -> Result<(), Status> {
        let Some(plan) = self.extended_plan(entry, request)? else { return Ok(()) };
        let id = entry.id;
        if entry.state().has_ended() {
            self.check_room_for_a_job()?;
        }
        if entry.state() == JobState::Failed {
            self.discard_if_never_scored(entry)?;
        }

        let cannot =
            |why| Status::failed_precondition(format!("job {id} cannot be extended: {why}"));
        let saved_bytes = self.store.stored_size(id)?.checkpoint_bytes;
        let _memory =
            self.capacity.claim_export(&plan.demand(), saved_bytes, 0, 0).map_err(cannot)?;

        let mut record = entry.record.lock().clone();
        record.tally = Tally { seconds: record.tally.seconds, ..Tally::default() };
        let mut runs = Vec::new();
        for (run, saved) in self.store.checkpoints_to_extend(id)? {
            let (checkpoint, progress) = contain_panic(|| plan.reopen(&saved)).map_err(cannot)?;
            record.tally.add(&progress, plan.goal());
            runs.push(Extension { run, checkpoint, generations: progress.generations });
        }

        let job = plan.job();
        record.planned_generations = u64::from(job.runs) * u64::from(job.generations);
        if record.state.has_ended() {
            record.state = JobState::Running;
            record.note.clear();
        }
        if record.tally.failures == 0 {
            record.last_failure.clear();
        }

        let is_out_of_generations = record.tally.generations >= record.planned_generations;
        if request.generations.is_none() && is_out_of_generations {
            let cure = format!("has had all its {} generations; give more too", job.generations);
            return Err(Status::invalid_argument(format!("job {id} {cure}, with --generations")));
        }
        let spent = job.stop.evaluations.filter(|&most| record.tally.evaluations >= most);
        if let (None, Some(most)) = (request.evaluations, spent) {
            let cure = format!("has had all its {most} evaluations; give more too");
            return Err(Status::invalid_argument(format!("job {id} {cure}, with --evaluations")));
        }

        self.store.extend_job(&record, plan.resolved(), &runs)?;
        *entry.record.lock() = record;
        *entry.budget_used.lock() = 0.0;
        entry.changed.send_replace(());
        info!(job = %id, job.generations, evaluations = job.stop.evaluations, "extended a job");
        Ok(())
    }
}
