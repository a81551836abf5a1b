//! Which bundle a job runs.

use ludoforge_proto::bundle::is_name;
use ludoforge_proto::v1::{JobBundle, JobState};
use tonic::Status;

use super::{Entry, Jobs};
use crate::store::HeldBundle;

const MAX_COMMAND_BYTES: usize = 16 << 10;

impl Jobs {
    /// Checks a request's bundle, and keeps it in the store. `NOT_FOUND` asks the caller to send it.
    pub(crate) fn claim_bundle(&self, bundle: &JobBundle) -> Result<HeldBundle, Status> {
        let JobBundle { name, command } = bundle;
        if !is_name(name) {
            let cure = "bundle.name: give the bundle's SHA-256, in lower-case hexadecimal";
            return Err(Status::invalid_argument(cure));
        }
        if command.trim().is_empty() || command.len() > MAX_COMMAND_BYTES || command.contains('\0')
        {
            return Err(Status::invalid_argument(format!(
                "command: give a shell command of up to {MAX_COMMAND_BYTES} bytes, such as \
                 \"python3 fitness.py\""
            )));
        }

        let held = self.store.find_bundle(name)?.ok_or_else(|| {
            Status::not_found(format!("the coordinator has no bundle {name}; send it first"))
        })?;
        self.unclaimed_bundles.lock().remove(name);
        Ok(held)
    }

    /// Gives other code to a job that failed without one score, so that it can be resumed.
    ///
    /// Any other job keeps its code, or it would mix two versions' scores.
    pub(super) fn replace_broken_bundle(
        &self,
        entry: &Entry,
        bundle: Option<&JobBundle>,
    ) -> Result<(), Status> {
        let record = entry.record.lock().clone();
        let is_scoreless = record.tally.failures == record.tally.evaluations;
        let is_broken = record.state == JobState::Failed && is_scoreless && record.bundle.is_some();
        let Some(bundle) = bundle.filter(|_| is_broken) else {
            return Err(Status::already_exists(format!(
                "that request id already made job {}, which runs other code; use another",
                entry.id
            )));
        };

        let _held = self.claim_bundle(bundle)?;
        self.discard_runs(entry)?;
        self.store.set_bundle(entry.id, bundle)?;
        entry.record.lock().bundle = Some(bundle.clone());
        Ok(())
    }
}
