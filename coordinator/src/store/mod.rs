//! The SQLite database that holds everything a coordinator must not lose.

mod backup;
mod jobs;
mod log;
mod records;
mod runs;

use std::fs::{self, File, TryLockError};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use parking_lot::Mutex;
use rusqlite::types::Type;
use rusqlite::{Connection, ErrorCode, OpenFlags, OptionalExtension, Row, Transaction};
use xxhash_rust::xxh3::xxh3_64;

pub use self::backup::backup;
pub(crate) use self::jobs::{JobRecord, Tally};
pub(crate) use self::runs::{Save, SavedRuns};
use crate::Error;
use crate::private;

const FILE: &str = "store.sqlite";
/// "Ludo" in ASCII, which tells our files from other programs'.
const APPLICATION_ID: i32 = 0x4c75_646f;
/// Each takes a store from the format of its index to the next.
const MIGRATIONS: [&str; 1] = [include_str!("schema.sql")];
/// Checked at every start. History is left to `backup`, so that starting stays quick as it grows.
const WORKING_TABLES: [&str; 4] = ["secrets", "jobs", "checkpoints", "journal"];
const BUSY_TIMEOUT: Duration = Duration::from_secs(10);

pub(crate) struct Store {
    path: PathBuf,
    connection: Mutex<Connection>,
    /// Released by the operating system however the process ends.
    _lock: File,
}

impl Store {
    /// Opens the store in `folder`, or makes one.
    pub(crate) fn open(folder: &Path) -> Result<Arc<Self>, Error> {
        private::create_folder(folder).map_err(|cause| Error::writing(folder, cause))?;
        let lock = lock(folder)?;
        let path = folder.join(FILE);
        let has_served = folder.join(crate::identity::ACCESS_FOLDER).exists();
        if has_served && fs::metadata(&path).map_or(true, |file| file.len() == 0) {
            return Err(Error::damaged(
                &path,
                "it is missing or empty, in a folder that was in use",
            ));
        }
        private::open(&path).map_err(|cause| Error::writing(&path, cause))?;
        let mut connection = Connection::open(&path).map_err(|e| explain(&path, &e))?;
        let format = examine(&connection, &path, &WORKING_TABLES)?;
        prepare(&mut connection, format).map_err(|error| explain(&path, &error))?;
        let store = Arc::new(Self { path, connection: Mutex::new(connection), _lock: lock });
        store.tend_log().map(|()| store)
    }

    /// Runs `work` as one transaction, which is on disk when this returns.
    fn write<T>(&self, work: impl FnOnce(&Transaction) -> rusqlite::Result<T>) -> Result<T, Error> {
        self.transact(work).and_then(|result| self.sync().map(|()| result))
    }

    /// Runs `work` as one transaction. What it writes survives the process, but not yet a power cut.
    fn transact<T>(
        &self,
        work: impl FnOnce(&Transaction) -> rusqlite::Result<T>,
    ) -> Result<T, Error> {
        in_transaction(&mut self.connection.lock(), work).map_err(|e| explain(&self.path, &e))
    }

    /// Runs a long read on a snapshot of its own, so that writers need not wait for it.
    fn snapshot<T>(
        &self,
        work: impl FnOnce(&Transaction) -> rusqlite::Result<T>,
    ) -> Result<T, Error> {
        in_transaction(&mut open_to_read(&self.path)?, work).map_err(|e| explain(&self.path, &e))
    }

    pub(crate) fn secret(&self, name: &str) -> Result<Option<String>, Error> {
        let sql = "SELECT value FROM secrets WHERE name = ?";
        self.transact(|tx| tx.query_row(sql, [name], |row| row.get(0)).optional())
    }

    pub(crate) fn set_secrets(&self, secrets: &[(&str, &str)]) -> Result<(), Error> {
        let sql = "INSERT OR REPLACE INTO secrets VALUES (?, ?)";
        self.write(|tx| secrets.iter().try_for_each(|&secret| tx.execute(sql, secret).map(drop)))
    }
}

fn in_transaction<T>(
    connection: &mut Connection,
    work: impl FnOnce(&Transaction) -> rusqlite::Result<T>,
) -> rusqlite::Result<T> {
    let transaction = connection.transaction()?;
    let result = work(&transaction)?;
    transaction.commit().map(|()| result)
}

fn lock(folder: &Path) -> Result<File, Error> {
    let path = folder.join("lock");
    let file = private::open(&path).map_err(|cause| Error::writing(&path, cause))?;
    match file.try_lock() {
        Ok(()) => Ok(file),
        Err(TryLockError::WouldBlock) => Err(Error::Store(format!(
            "another coordinator is using {}. Stop it first, or choose another folder",
            folder.display()
        ))),
        Err(TryLockError::Error(cause)) => Err(Error::Store(format!(
            "cannot lock {}: {cause}. Use a folder on a file system that has locks",
            path.display()
        ))),
    }
}

fn open_to_read(path: &Path) -> Result<Connection, Error> {
    Connection::open_with_flags(path, OpenFlags::SQLITE_OPEN_READ_ONLY)
        .and_then(|connection| connection.busy_timeout(BUSY_TIMEOUT).map(|()| connection))
        .map_err(|error| explain(path, &error))
}

/// Returns the store's format once `tables` prove sound. It writes nothing.
fn examine(connection: &Connection, path: &Path, tables: &[&str]) -> Result<usize, Error> {
    let number = |sql| {
        connection.query_row(sql, [], |row| row.get::<_, i32>(0)).map_err(|e| explain(path, &e))
    };
    if number("SELECT count(*) FROM sqlite_schema")? == 0 {
        return Ok(0);
    }
    if number("PRAGMA application_id")? != APPLICATION_ID {
        return Err(Error::damaged(path, "it is not a Ludoforge store"));
    }
    let format = number("PRAGMA user_version")? as usize;
    if format > MIGRATIONS.len() {
        return Err(Error::Store(format!(
            "{} has format {format}, and this release reads formats up to {}. Use the release \
             that wrote it, or a later one",
            path.display(),
            MIGRATIONS.len()
        )));
    }
    for table in tables {
        let sql = format!("PRAGMA quick_check({table})");
        let verdict: String =
            connection.query_row(&sql, [], |row| row.get(0)).map_err(|e| explain(path, &e))?;
        if verdict != "ok" {
            return Err(Error::damaged(path, verdict.replace('\n', " ")));
        }
    }
    Ok(format)
}

fn prepare(connection: &mut Connection, format: usize) -> rusqlite::Result<()> {
    connection.busy_timeout(BUSY_TIMEOUT)?;
    connection.execute_batch(
        "PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL; PRAGMA foreign_keys = ON;
         PRAGMA wal_autocheckpoint = 0; PRAGMA journal_size_limit = 33554432",
    )?;
    if format == MIGRATIONS.len() {
        return Ok(());
    }
    in_transaction(connection, |tx| {
        MIGRATIONS[format..].iter().try_for_each(|migration| tx.execute_batch(migration))?;
        tx.pragma_update(None, "application_id", APPLICATION_ID)?;
        tx.pragma_update(None, "user_version", MIGRATIONS.len() as i32)
    })
}

fn explain(path: &Path, error: &rusqlite::Error) -> Error {
    match error.sqlite_error_code() {
        Some(ErrorCode::DatabaseCorrupt | ErrorCode::NotADatabase | ErrorCode::Unknown) | None => {
            Error::damaged(path, error)
        }
        Some(_) => Error::writing(path, error),
    }
}

/// SQLite checks the shape of its pages but not their contents, so blobs carry their own sum.
fn checksum(bytes: &[u8]) -> i64 {
    xxh3_64(bytes).cast_signed()
}

/// The blob in column `at`, whose checksum is in the column before it.
fn checked_blob(row: &Row, at: usize) -> rusqlite::Result<Vec<u8>> {
    let bytes: Vec<u8> = row.get(at)?;
    if checksum(&bytes) == row.get::<_, i64>(at - 1)? {
        return Ok(bytes);
    }
    Err(rusqlite::Error::FromSqlConversionFailure(at, Type::Blob, "wrong checksum".into()))
}

fn unsigned(row: &Row, at: usize) -> rusqlite::Result<u64> {
    row.get(at).map(i64::cast_unsigned)
}
