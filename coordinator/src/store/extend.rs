//! Taking a job's runs back to where its budget stopped them, with a larger one.

use std::collections::BTreeMap;

use ludoforge_kind::engine::Checkpoint;
use rusqlite::params;

use super::erase::without_zeroing;
use super::jobs::write_tally;
use super::runs::{read_checkpoints, write_checkpoint};
use super::{JobRecord, Priority, Store, checksum};
use crate::Error;
use crate::ids::JobId;

/// Where one run carries on from.
pub(crate) struct Extension {
    pub(crate) run: u32,
    pub(crate) checkpoint: Checkpoint,
    /// The generations that it has been told. Whatever is on record after those is dropped.
    pub(crate) generations: u32,
}

impl Store {
    /// Each run as it stood when its budget first held it back, or else as it stands.
    pub(crate) fn checkpoints_to_extend(
        &self,
        job: JobId,
    ) -> Result<BTreeMap<u32, Checkpoint>, Error> {
        self.snapshot(|tx| {
            let mut checkpoints = read_checkpoints(tx, "checkpoints", job)?;
            checkpoints.append(&mut read_checkpoints(tx, "budget_checkpoints", job)?);
            Ok(checkpoints)
        })
    }

    pub(crate) fn extend_job(
        &self,
        job: &JobRecord,
        resolved: &str,
        runs: &[Extension],
    ) -> Result<(), Error> {
        let key = job.id.key();
        let update =
            "UPDATE jobs SET resolved = ?, checksum = ?, planned_generations = ?, state = ?,
                      note = ?, crashes = 0 WHERE id = ?";
        let values = params![
            resolved,
            checksum(resolved.as_bytes()),
            job.planned_generations.cast_signed(),
            i32::from(job.state),
            job.note,
            key
        ];

        self.write(Priority::Ordinary, |tx| {
            tx.execute(update, values)?;
            write_tally(tx, job.id, &job.tally)?;

            without_zeroing(tx, || {
                tx.execute("DELETE FROM budget_checkpoints WHERE job = ?", [key])?;
                for Extension { run, checkpoint, generations } in runs {
                    write_checkpoint(tx, "checkpoints", key, *run, checkpoint)?;
                    for table in ["history", "failures"] {
                        let later = "job = ? AND run = ? AND generation > ?";
                        let sql = format!("DELETE FROM {table} WHERE {later}");
                        tx.prepare_cached(&sql)?.execute((key, run, generations))?;
                    }
                }
                Ok(())
            })
        })
    }
}
