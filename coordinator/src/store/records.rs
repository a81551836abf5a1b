//! The keyed records of live jobs.

use ludoforge_kind::engine::Checkpoint;
use rusqlite::{OptionalExtension, Row};

use super::jobs::write_tally;
use super::{Priority, Store, Tally, checked_blob, checksum};
use crate::Error;
use crate::ids::JobId;

impl Store {
    pub(crate) fn record(&self, job: JobId, key: &str) -> Result<Option<Checkpoint>, Error> {
        let sql = "SELECT format, checksum, state FROM records WHERE job = ? AND key = ?";
        self.read(|store| store.prepare_cached(sql)?.query_row((job.key(), key), read).optional())
    }

    /// The records whose keys start with `prefix`, in key order.
    pub(crate) fn records(
        &self,
        job: JobId,
        prefix: &str,
    ) -> Result<Vec<(String, Checkpoint)>, Error> {
        let sql = "SELECT format, checksum, state, key FROM records
                   WHERE job = ?1 AND key >= ?2 AND key < ?2 || x'f5' ORDER BY key";
        let keyed = |row: &Row| Ok((row.get(3)?, read(row)?));
        self.snapshot(|tx| tx.prepare(sql)?.query_map((job.key(), prefix), keyed)?.collect())
    }

    /// Writes each record, or removes it if it has no value. It does not [`sync`](Self::sync).
    ///
    /// With `erasing`, what it removes is marked for the next [`purge`](Self::purge).
    pub(crate) fn change_records(
        &self,
        job: JobId,
        changes: &[(String, Option<Checkpoint>)],
        erasing: bool,
        tally: &Tally,
    ) -> Result<(), Error> {
        let priority = if erasing { Priority::Essential } else { Priority::Ordinary };
        self.transact(priority, |tx| {
            if !write_tally(tx, job, tally)? {
                return Ok(());
            }
            let mut put =
                tx.prepare_cached("INSERT OR REPLACE INTO records VALUES (?, ?, ?, ?, ?)")?;
            let mut remove = tx.prepare_cached("DELETE FROM records WHERE job = ? AND key = ?")?;
            for (key, value) in changes {
                match value {
                    Some(Checkpoint { format, bytes }) => {
                        put.execute((job.key(), key, format, checksum(bytes), bytes))?;
                    }
                    None => {
                        if remove.execute((job.key(), key))? > 0 && erasing {
                            super::erase::require_scrub(tx)?;
                        }
                    }
                }
            }
            Ok(())
        })
    }
}

fn read(row: &Row) -> rusqlite::Result<Checkpoint> {
    Ok(Checkpoint { format: row.get(0)?, bytes: checked_blob(row, 2)? })
}
