//! Deleting jobs and erasing records, so that neither their space nor their contents stay.

use rusqlite::{Connection, Transaction};

use super::{Priority, Store, file, unsigned};
use crate::Error;
use crate::ids::JobId;

/// The rows or pages of one step. A full disk takes smaller steps, down to one.
const LARGEST_STEP: u32 = 4096;

/// Each table that has a job's rows, with the columns that tell those apart.
const TABLES: [(&str, &str); 6] = [
    ("checkpoints", "run"),
    ("budget_checkpoints", "run"),
    ("journal", "rowid"),
    ("history", "run, generation"),
    ("failures", "run, generation, task"),
    ("records", "key"),
];

pub(super) fn require_scrub(connection: &Connection) -> rusqlite::Result<()> {
    connection.execute("UPDATE ledger SET must_scrub = 1", []).map(drop)
}

/// Freed pages are normally zeroed. Populations hold nothing personal, and are too large for that.
pub(super) fn without_zeroing<T>(
    connection: &Connection,
    work: impl FnOnce() -> rusqlite::Result<T>,
) -> rusqlite::Result<T> {
    connection.pragma_update(None, "secure_delete", "FAST")?;
    let result = work();
    connection.pragma_update(None, "secure_delete", "ON").and(result)
}

impl Store {
    /// Makes a job vanish. [`purge`](Self::purge) then removes its data.
    pub(crate) fn delete_job(&self, job: JobId) -> Result<(), Error> {
        let sql = "UPDATE jobs SET deleted = 1, request_id = NULL WHERE id = ?";
        self.write(Priority::Essential, |tx| tx.execute(sql, [job.key()]).map(drop))
    }

    /// Removes what is left of deleted jobs, unused bundles and erased records, and gives the space back.
    pub(crate) fn purge(&self) -> Result<(), Error> {
        let _one_at_a_time = self.purging.lock();
        let sql = "SELECT id FROM jobs WHERE deleted";
        let id = |row: &rusqlite::Row| unsigned(row, 0).map(JobId);
        let deleted: Vec<JobId> = self.read(|it| it.prepare(sql)?.query_map([], id)?.collect())?;
        for &job in &deleted {
            self.remove_rows(job)?;
        }

        let unused = self.give_up_unused_bundles()?;
        for &bundle in &unused {
            self.remove_bundle(bundle)?;
        }

        if !deleted.is_empty() || !unused.is_empty() {
            self.shrink()?;
        }
        self.scrub()?;
        self.restore_reserve();
        Ok(())
    }

    /// Leaves no copy of an erased record in the store or its log.
    fn scrub(&self) -> Result<(), Error> {
        let sql = "SELECT must_scrub FROM ledger";
        if !self.read(|store| store.query_row(sql, [], |row| row.get(0)))? {
            return Ok(());
        }

        // A row that moves between pages can leave a copy in the unused middle of the old one.
        // Only emptying the table zeroes those. The 2 shows whether more is erased meanwhile.
        let rebuild = "CREATE TABLE kept AS SELECT * FROM records; DELETE FROM records;
                       INSERT INTO records SELECT * FROM kept; DROP TABLE kept;
                       UPDATE ledger SET must_scrub = 2";
        self.transact(Priority::Essential, |tx| tx.execute_batch(rebuild))?;
        self.shrink()?;

        let done = "UPDATE ledger SET must_scrub = 0 WHERE must_scrub = 2";
        self.write(Priority::Essential, |tx| tx.execute_batch(done))
    }

    fn remove_rows(&self, job: JobId) -> Result<(), Error> {
        for (table, key) in TABLES {
            let sql = format!(
                "DELETE FROM {table} WHERE job = ?1
                 AND ({key}) IN (SELECT {key} FROM {table} WHERE job = ?1 LIMIT ?2)"
            );
            self.in_steps(|tx, rows| {
                let delete = || tx.execute(&sql, (job.key(), rows)).map(|count| count > 0);
                if table != "records" {
                    return without_zeroing(tx, delete);
                }
                let found_some = delete()?;
                if found_some {
                    require_scrub(tx)?;
                }
                Ok(found_some)
            })?;
        }
        let delete = |tx: &Transaction| tx.execute("DELETE FROM jobs WHERE id = ?", [job.key()]);
        self.write(Priority::Essential, |tx| without_zeroing(tx, || delete(tx)).map(drop))
    }

    fn remove_bundle(&self, id: i64) -> Result<(), Error> {
        let sql = "DELETE FROM bundle_chunks WHERE rowid IN
                   (SELECT rowid FROM bundle_chunks WHERE bundle = ? LIMIT ?)";
        self.in_steps(|tx, rows| {
            without_zeroing(tx, || tx.execute(sql, (id, rows)).map(|count| count > 0))
        })?;

        let sql = "DELETE FROM bundles WHERE id = ?";
        self.write(Priority::Essential, |tx| tx.execute(sql, [id]).map(drop))
    }

    /// Moves the last pages into the free ones, and cuts the file and its log short.
    fn shrink(&self) -> Result<(), Error> {
        if self.read(file::can_shrink)? {
            self.in_steps(|tx, pages| {
                let mut vacuum = tx.prepare(&format!("PRAGMA incremental_vacuum({pages})"))?;
                // It gives a row for each page, and does nothing until that is asked for.
                let moved = vacuum.query_map([], |_| Ok(()))?;
                Ok(!moved.collect::<rusqlite::Result<Vec<()>>>()?.is_empty())
            })?;
        }
        self.empty_log(&self.connection.lock())
    }

    /// Repeats `step` until it finds nothing to do. Other writers get their turns in between.
    fn in_steps(
        &self,
        step: impl Fn(&Transaction, u32) -> rusqlite::Result<bool>,
    ) -> Result<(), Error> {
        let mut size = LARGEST_STEP;
        loop {
            match self.transact(Priority::Essential, |tx| step(tx, size)) {
                Ok(true) => size = (size + size.div_ceil(4)).min(LARGEST_STEP),
                Ok(false) => return Ok(()),
                Err(Error::Full(_)) if size > 1 => size = size.div_ceil(8),
                Err(error) => return Err(error),
            }
        }
    }
}
