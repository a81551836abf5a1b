//! The table of jobs.

use ludoforge_kind::Goal;
use ludoforge_kind::engine::Progress;
use ludoforge_proto::v1::{JobBundle, JobState};
use rusqlite::{OptionalExtension, Row, Transaction, params};

use super::{Priority, Store, checksum, unsigned, wrong_checksum};
use crate::Error;
use crate::ids::JobId;

/// All that listing a job needs.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct JobRecord {
    pub(crate) id: JobId,
    pub(crate) name: String,
    pub(crate) kind: String,
    pub(crate) priority: i32,
    pub(crate) submitted_at: i64,
    pub(crate) planned_generations: u64,
    pub(crate) state: JobState,
    pub(crate) note: String,
    pub(crate) last_failure: String,
    pub(crate) tally: Tally,
    pub(crate) bundle: Option<JobBundle>,
}

/// A job's progress, summed over its runs.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Tally {
    pub(crate) seconds: f64,
    pub(crate) generations: u64,
    pub(crate) evaluations: u64,
    pub(crate) failures: u64,
    pub(crate) best: Option<f64>,
}

impl Tally {
    /// Counts one more run.
    pub(crate) fn add(&mut self, progress: &Progress, goal: Goal) {
        self.generations += u64::from(progress.generations);
        self.evaluations += progress.evaluations;
        self.failures += progress.failures;
        self.best = self.best.into_iter().chain(progress.best).reduce(|a, b| goal.better(a, b));
    }
}

impl JobId {
    pub(super) fn key(self) -> i64 {
        self.0.cast_signed()
    }
}

impl Store {
    pub(crate) fn insert_job(
        &self,
        job: &JobRecord,
        resolved: &str,
        request_id: Option<&str>,
    ) -> Result<(), Error> {
        let sql = "INSERT INTO jobs (id, request_id, name, kind, resolved, priority, submitted_at,
                   planned_generations, state, checksum, bundle, command)
                   VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)";
        let values = params![
            job.id.key(),
            request_id,
            job.name,
            job.kind,
            resolved,
            job.priority,
            job.submitted_at,
            job.planned_generations.cast_signed(),
            i32::from(job.state),
            checksum(resolved.as_bytes()),
            job.bundle.as_ref().map(|bundle| &bundle.name),
            job.bundle.as_ref().map(|bundle| &bundle.command),
        ];
        self.write(Priority::Ordinary, |tx| tx.execute(sql, values).map(drop))
    }

    /// Oldest first.
    pub(crate) fn jobs(&self) -> Result<Vec<JobRecord>, Error> {
        let sql = "SELECT id, name, kind, priority, submitted_at, planned_generations, state, note,
                   seconds, generations, evaluations, failures, best,
                   (SELECT reason FROM failures WHERE job = id ORDER BY run DESC, generation DESC),
                   bundle, command
                   FROM jobs WHERE NOT deleted ORDER BY position";
        let read = |row: &Row| {
            let bundle = row.get::<_, Option<_>>(14)?.zip(row.get::<_, Option<_>>(15)?);
            Ok(JobRecord {
                id: JobId(unsigned(row, 0)?),
                name: row.get(1)?,
                kind: row.get(2)?,
                priority: row.get(3)?,
                submitted_at: row.get(4)?,
                planned_generations: unsigned(row, 5)?,
                state: row.get::<_, i32>(6)?.try_into().unwrap_or(JobState::Failed),
                note: row.get(7)?,
                last_failure: row.get::<_, Option<_>>(13)?.unwrap_or_default(),
                tally: Tally {
                    seconds: row.get(8)?,
                    generations: unsigned(row, 9)?,
                    evaluations: unsigned(row, 10)?,
                    failures: unsigned(row, 11)?,
                    best: row.get(12)?,
                },
                bundle: bundle.map(|(name, command)| JobBundle { name, command }),
            })
        };
        self.read(|store| store.prepare(sql)?.query_map([], read)?.collect())
    }

    pub(crate) fn job_file(&self, job: JobId) -> Result<String, Error> {
        let sql = "SELECT checksum, resolved FROM jobs WHERE id = ?";
        self.read(|store| store.query_row(sql, [job.key()], checked_job_file))
    }

    pub(crate) fn job_of_request(&self, request_id: &str) -> Result<Option<JobId>, Error> {
        let sql = "SELECT id FROM jobs WHERE request_id = ?";
        let id = |row: &Row| unsigned(row, 0).map(JobId);
        self.read(|store| store.query_row(sql, [request_id], id).optional())
    }

    pub(crate) fn set_state(&self, job: JobId, state: JobState, note: &str) -> Result<(), Error> {
        let sql = "UPDATE jobs SET state = ?, note = ?, crashes = 0 WHERE id = ?";
        let values = (i32::from(state), note, job.key());
        self.write(Priority::Essential, |tx| tx.execute(sql, values).map(drop))
    }

    pub(crate) fn set_bundle(&self, job: JobId, bundle: &JobBundle) -> Result<(), Error> {
        let sql = "UPDATE jobs SET bundle = ?, command = ? WHERE id = ?";
        let values = (&bundle.name, &bundle.command, job.key());
        self.write(Priority::Ordinary, |tx| tx.execute(sql, values).map(drop))
    }

    /// How many coordinators in a row have died while they were restoring the job.
    pub(crate) fn crashes(&self, job: JobId) -> Result<u32, Error> {
        let sql = "SELECT crashes FROM jobs WHERE id = ?";
        self.read(|store| store.query_row(sql, [job.key()], |row| row.get(0)))
    }

    /// This need only outlive the process, so it does not wait for the disk.
    pub(crate) fn set_crashes(&self, job: JobId, crashes: u32) -> Result<(), Error> {
        let sql = "UPDATE jobs SET crashes = ? WHERE id = ?";
        self.transact(Priority::Essential, |tx| tx.execute(sql, (crashes, job.key())).map(drop))
    }
}

/// Reads the columns `checksum` and `resolved`.
pub(super) fn checked_job_file(row: &Row) -> rusqlite::Result<String> {
    let text: String = row.get(1)?;
    match row.get::<_, Option<i64>>(0)? {
        Some(stored) if stored != checksum(text.as_bytes()) => Err(wrong_checksum(1)),
        _ => Ok(text),
    }
}

/// Returns whether the job is still there: it may have been deleted since it was cancelled.
pub(super) fn write_tally(tx: &Transaction, job: JobId, tally: &Tally) -> rusqlite::Result<bool> {
    let sql =
        "UPDATE jobs SET seconds = ?, generations = ?, evaluations = ?, failures = ?, best = ?
               WHERE id = ? AND NOT deleted";
    let [generations, evaluations, failures] =
        [tally.generations, tally.evaluations, tally.failures].map(u64::cast_signed);
    let values = (tally.seconds, generations, evaluations, failures, tally.best, job.key());
    tx.prepare_cached(sql)?.execute(values).map(|changed| changed > 0)
}
