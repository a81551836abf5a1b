//! The state of a job's runs: checkpoints, the journal of open rounds, history and failures.

use std::collections::BTreeMap;

use bytes::Bytes;
use ludoforge_kind::engine::{Checkpoint, Failure};
use ludoforge_kind::{Row, Summary};
use ludoforge_proto::v1::Answer;
use prost::Message;
use rusqlite::{OptionalExtension, Transaction};

use super::erase::without_zeroing;
use super::jobs::write_tally;
use super::{Priority, Store, Tally, checked_blob, checksum, unsigned};
use crate::Error;
use crate::ids::{JobId, RoundId};

/// SQLite holds a billion bytes in a row.
pub(crate) const MAX_CHECKPOINT_BYTES: u64 = 999_000_000;

/// A task that has had a score. A worker that fails it is at fault, and not the task.
#[derive(Clone)]
pub(crate) struct Control {
    /// A hash of the release that encoded it.
    pub(crate) release: u64,
    /// Its round's seed, and its place in that round.
    pub(crate) seed: u64,
    pub(crate) index: u32,
    pub(crate) task: Bytes,
}

/// The memory that a job's stored data will take to read.
pub(crate) struct StoredSize {
    pub(crate) checkpoint_bytes: u64,
    pub(crate) failure_bytes: u64,
}

/// What a job has gained since it last saved. All of it is written, or none.
#[derive(Default)]
pub(crate) struct Save {
    pub(crate) checkpoints: Vec<(u32, Checkpoint)>,
    /// Of the runs that have just reached the end of their budgets.
    pub(crate) budget_checkpoints: Vec<(u32, Checkpoint)>,
    pub(crate) journal: Vec<Answer>,
    /// Rounds whose outcomes are now part of a checkpoint.
    pub(crate) told: Vec<RoundId>,
    pub(crate) rows: Vec<Row>,
    pub(crate) failures: Vec<Failure>,
    pub(crate) control: Option<Control>,
}

/// Where a job carries on from.
#[derive(Clone, Default)]
pub(crate) struct SavedRuns {
    pub(crate) checkpoints: BTreeMap<u32, Checkpoint>,
    pub(crate) journal: Vec<Answer>,
    pub(crate) control: Option<Control>,
}

/// All that an export is made from, as of one moment.
pub(crate) struct RunRecords {
    pub(crate) checkpoints: BTreeMap<u32, Checkpoint>,
    pub(crate) rows: Vec<Row>,
    pub(crate) failures: Vec<Failure>,
}

impl Store {
    /// Does not wait for the disk. The log is synced each second, or by [`sync`](Self::sync).
    pub(crate) fn save(&self, job: JobId, save: &Save, tally: &Tally) -> Result<(), Error> {
        self.transact(Priority::Ordinary, |tx| {
            if !write_tally(tx, job, tally)? {
                return Ok(());
            }
            without_zeroing(tx, || write_runs(tx, job.key(), save))?;
            write_history(tx, job.key(), save)
        })
    }

    /// Takes a job back to before its first generation.
    pub(crate) fn discard_runs(&self, job: JobId) -> Result<(), Error> {
        self.write(Priority::Ordinary, |tx| {
            for table in
                ["checkpoints", "budget_checkpoints", "journal", "controls", "history", "failures"]
            {
                tx.execute(&format!("DELETE FROM {table} WHERE job = ?"), [job.key()])?;
            }
            write_tally(tx, job, &Tally::default()).map(drop)
        })
    }

    /// Reads no data, only its lengths.
    pub(crate) fn stored_size(&self, job: JobId) -> Result<StoredSize, Error> {
        let sql = "SELECT (SELECT total(length(state)) FROM checkpoints WHERE job = ?1),
                          (SELECT total(octet_length(reason) + 100) FROM failures WHERE job = ?1)";
        let read = |row: &rusqlite::Row| {
            let bytes = |at| row.get::<_, f64>(at).map(|total| total as u64);
            Ok(StoredSize { checkpoint_bytes: bytes(0)?, failure_bytes: bytes(1)? })
        };
        self.snapshot(|tx| tx.query_row(sql, [job.key()], read))
    }

    pub(crate) fn saved_runs(&self, job: JobId) -> Result<SavedRuns, Error> {
        self.snapshot(|tx| {
            let mut select = tx.prepare("SELECT checksum, answer FROM journal WHERE job = ?")?;
            // The journal only saves time: an entry that cannot be read is evaluated again.
            let entries = select.query_map([job.key()], |row| Ok(checked_blob(row, 1).ok()))?;
            let entries = entries.collect::<rusqlite::Result<Vec<_>>>()?.into_iter().flatten();
            let journal = entries.filter_map(|bytes| Answer::decode(&*bytes).ok()).collect();
            Ok(SavedRuns {
                checkpoints: read_checkpoints(tx, "checkpoints", job)?,
                journal,
                control: read_control(tx, job)?,
            })
        })
    }

    pub(crate) fn run_records(&self, job: JobId) -> Result<RunRecords, Error> {
        self.snapshot(|tx| {
            Ok(RunRecords {
                checkpoints: read_checkpoints(tx, "checkpoints", job)?,
                rows: read_history(tx, job)?,
                failures: read_failures(tx, job)?,
            })
        })
    }
}

fn write_runs(tx: &Transaction, job: i64, save: &Save) -> rusqlite::Result<()> {
    for (run, checkpoint) in &save.checkpoints {
        write_checkpoint(tx, "checkpoints", job, *run, checkpoint)?;
    }
    for (run, checkpoint) in &save.budget_checkpoints {
        write_checkpoint(tx, "budget_checkpoints", job, *run, checkpoint)?;
    }
    let mut delete = tx.prepare_cached("DELETE FROM journal WHERE job = ? AND round = ?")?;
    for round in &save.told {
        delete.execute((job, round.0.cast_signed()))?;
    }
    let mut append = tx.prepare_cached("INSERT INTO journal VALUES (?, ?, ?, ?)")?;
    for answer in &save.journal {
        let bytes = answer.encode_to_vec();
        append.execute((job, answer.round.cast_signed(), checksum(&bytes), &bytes))?;
    }
    if let Some(Control { release, seed, index, task }) = &save.control {
        let values =
            (job, release.cast_signed(), seed.cast_signed(), index, checksum(task), &**task);
        tx.execute("INSERT OR REPLACE INTO controls VALUES (?, ?, ?, ?, ?, ?)", values)?;
    }
    Ok(())
}

pub(super) fn write_checkpoint(
    tx: &Transaction,
    table: &str,
    job: i64,
    run: u32,
    Checkpoint { format, bytes }: &Checkpoint,
) -> rusqlite::Result<()> {
    let sql = format!("INSERT OR REPLACE INTO {table} VALUES (?, ?, ?, ?, ?)");
    tx.prepare_cached(&sql)?.execute((job, run, format, checksum(bytes), bytes)).map(drop)
}

fn write_history(tx: &Transaction, job: i64, save: &Save) -> rusqlite::Result<()> {
    let mut insert = tx.prepare_cached("INSERT INTO history VALUES (?, ?, ?, ?, ?, ?, ?)")?;
    for Row { run, generation, evaluations, summary } in &save.rows {
        let extra: Vec<u8> = summary.extra.iter().flat_map(|value| value.to_le_bytes()).collect();
        let evaluations = evaluations.cast_signed();
        insert.execute((job, run, generation, evaluations, summary.best, summary.mean, extra))?;
    }
    let mut insert = tx.prepare_cached("INSERT INTO failures VALUES (?, ?, ?, ?, ?)")?;
    for Failure { run, generation, task, reason } in &save.failures {
        insert.execute((job, run, generation, task, reason))?;
    }
    Ok(())
}

pub(super) fn read_checkpoints(
    tx: &Transaction,
    table: &str,
    job: JobId,
) -> rusqlite::Result<BTreeMap<u32, Checkpoint>> {
    let sql = &format!("SELECT run, format, checksum, state FROM {table} WHERE job = ?");
    let read = |row: &rusqlite::Row| {
        Ok((row.get(0)?, Checkpoint { format: row.get(1)?, bytes: checked_blob(row, 3)? }))
    };
    tx.prepare(sql)?.query_map([job.key()], read)?.collect()
}

/// One that cannot be read is left out: the next task to get a score takes its place.
fn read_control(tx: &Transaction, job: JobId) -> rusqlite::Result<Option<Control>> {
    let sql = "SELECT release, seed, position, checksum, task FROM controls WHERE job = ?";
    let read = |row: &rusqlite::Row| {
        let (release, seed, index) = (unsigned(row, 0)?, unsigned(row, 1)?, row.get(2)?);
        Ok(checked_blob(row, 4).ok().map(|task| Control {
            release,
            seed,
            index,
            task: task.into(),
        }))
    };
    tx.query_row(sql, [job.key()], read).optional().map(Option::flatten)
}

fn read_history(tx: &Transaction, job: JobId) -> rusqlite::Result<Vec<Row>> {
    let sql = "SELECT run, generation, evaluations, best, mean, extra FROM history WHERE job = ?
               ORDER BY run, generation";
    let read = |row: &rusqlite::Row| {
        let extra: Vec<u8> = row.get(5)?;
        let extra = extra.as_chunks().0.iter().map(|&bytes| f64::from_le_bytes(bytes)).collect();
        let summary = Summary { best: row.get(3)?, mean: row.get(4)?, extra };
        Ok(Row {
            run: row.get(0)?,
            generation: row.get(1)?,
            evaluations: unsigned(row, 2)?,
            summary,
        })
    };
    tx.prepare(sql)?.query_map([job.key()], read)?.collect()
}

fn read_failures(tx: &Transaction, job: JobId) -> rusqlite::Result<Vec<Failure>> {
    let sql = "SELECT run, generation, task, reason FROM failures WHERE job = ?
               ORDER BY run, generation, task";
    let read = |row: &rusqlite::Row| {
        let (run, generation, task, reason) = row.try_into()?;
        Ok(Failure { run, generation, task, reason })
    };
    tx.prepare(sql)?.query_map([job.key()], read)?.collect()
}
