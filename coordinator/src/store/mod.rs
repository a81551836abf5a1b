//! The SQLite database that holds everything a coordinator must not lose.

mod backup;
mod bundles;
mod erase;
mod extend;
mod file;
mod jobs;
mod log;
mod receipt;
mod records;
mod room;
mod runs;

use std::fs::File;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use ludoforge_platform::private;
use parking_lot::Mutex;
use rusqlite::types::Type;
use rusqlite::{Connection, ErrorCode, OptionalExtension, Row, Transaction};
use xxhash_rust::xxh3::xxh3_64;

pub use self::backup::{backup, backup_archive};
pub(crate) use self::bundles::HeldBundle;
pub(crate) use self::extend::Extension;
pub(crate) use self::jobs::{JobRecord, Tally};
use self::receipt::Receipt;
use self::room::Room;
pub(crate) use self::runs::{Control, MAX_CHECKPOINT_BYTES, Save, SavedRuns};
use crate::Error;

const FILE: &str = "store.sqlite";

pub(crate) struct Store {
    path: PathBuf,
    connection: Mutex<Connection>,
    /// Transactions that have changed the store, in all its life.
    commits: AtomicU64,
    /// Held while the log is folded. SQLite would fail a second folder, and not have it wait.
    folding: Mutex<()>,
    purging: Mutex<()>,
    bundle_holds: bundles::Holds,
    receipt: Receipt,
    /// After `connection`: closing any descriptor of the file would drop SQLite's lock on it.
    room: Room,
    /// Released by the operating system however the process ends.
    _lock: File,
}

/// What a change may do when the disk is full.
#[derive(Clone, Copy, PartialEq)]
enum Priority {
    /// It adds data, so it must wait for room.
    Ordinary,
    /// It is small, or it frees room, so it may use the reserve.
    Essential,
}

impl Store {
    /// Opens the store in `folder`, or makes one.
    pub(crate) fn open(folder: &Path) -> Result<Arc<Self>, Error> {
        private::create_folder(folder).map_err(|cause| Error::writing(folder, cause))?;
        let lock = file::lock(folder)?;
        let path = folder.join(FILE);
        Room::release_reserve_of(&path);
        let connection = file::open(&path)?;

        let ledger = receipt::Ledger::read(&connection).map_err(|error| explain(&path, &error))?;
        let store = Arc::new(Self {
            connection: Mutex::new(connection),
            commits: AtomicU64::new(ledger.commits),
            folding: Mutex::default(),
            purging: Mutex::default(),
            bundle_holds: Mutex::default(),
            receipt: Receipt::open(&path, ledger.epoch)?,
            room: Room::new(&path)?,
            path,
            _lock: lock,
        });
        store.tend_log().map(|()| store)
    }

    /// Like [`transact`](Self::transact), and the change is on disk when this returns.
    fn write<T>(
        &self,
        priority: Priority,
        work: impl Fn(&Transaction) -> rusqlite::Result<T>,
    ) -> Result<T, Error> {
        self.transact(priority, work).and_then(|result| self.sync().map(|()| result))
    }

    /// Runs `work` as one transaction. What it writes survives the process, but not yet a power cut.
    fn transact<T>(
        &self,
        priority: Priority,
        work: impl Fn(&Transaction) -> rusqlite::Result<T>,
    ) -> Result<T, Error> {
        let connection = &mut *self.connection.lock();
        match self.commit(connection, priority, &work) {
            Err(Error::Full(_)) => {
                if priority == Priority::Essential {
                    self.room.release_reserve();
                }
                // The log takes room that it can give back. If it cannot, the second try says so.
                let _ = self.empty_log(connection);
                self.commit(connection, priority, &work)
            }
            done => done,
        }
    }

    fn commit<T>(
        &self,
        connection: &mut Connection,
        priority: Priority,
        work: &impl Fn(&Transaction) -> rusqlite::Result<T>,
    ) -> Result<T, Error> {
        let commits = self.commits.load(Ordering::Acquire) + 1;
        let change = || {
            let transaction = connection.unchecked_transaction()?;
            let result = work(&transaction)?;
            receipt::Ledger::count(&transaction, commits)?;
            Ok((file::size(&transaction)?, transaction, result))
        };
        let (size, transaction, result) = change().map_err(|e| explain_write(&self.path, &e))?;

        if priority == Priority::Ordinary {
            self.room.make_for(size).map_err(|cause| Error::full(&self.path, cause))?;
        }
        transaction.commit().map_err(|error| explain_write(&self.path, &error))?;
        self.commits.store(commits, Ordering::Release);
        Ok(result)
    }

    /// Runs a short read.
    fn read<T>(&self, work: impl FnOnce(&Connection) -> rusqlite::Result<T>) -> Result<T, Error> {
        work(&self.connection.lock()).map_err(|error| explain(&self.path, &error))
    }

    /// Runs a long read on a snapshot of its own, so that writers need not wait for it.
    fn snapshot<T>(
        &self,
        work: impl FnOnce(&Transaction) -> rusqlite::Result<T>,
    ) -> Result<T, Error> {
        let read = || work(&file::connect(&self.path)?.transaction()?);
        read().map_err(|error| explain(&self.path, &error))
    }

    pub(crate) fn secret(&self, name: &str) -> Result<Option<String>, Error> {
        let sql = "SELECT value FROM secrets WHERE name = ?";
        self.read(|store| store.query_row(sql, [name], |row| row.get(0)).optional())
    }

    pub(crate) fn set_secrets(&self, secrets: &[(&str, &str)]) -> Result<(), Error> {
        let sql = "INSERT OR REPLACE INTO secrets VALUES (?, ?)";
        self.write(Priority::Essential, |tx| {
            secrets.iter().try_for_each(|&secret| tx.execute(sql, secret).map(drop))
        })
    }
}

fn explain(path: &Path, error: &rusqlite::Error) -> Error {
    match error.sqlite_error_code() {
        Some(ErrorCode::DatabaseCorrupt | ErrorCode::NotADatabase | ErrorCode::Unknown) | None => {
            Error::damaged(path, error)
        }
        Some(ErrorCode::DatabaseBusy) => Error::Store(format!(
            "another program has {} open. Close it, and try again",
            path.display()
        )),
        Some(_) => Error::writing(path, error),
    }
}

fn explain_write(path: &Path, error: &rusqlite::Error) -> Error {
    match error.sqlite_error_code() {
        // SQLite reports a quota, or a limit on file size, as an I/O error.
        Some(ErrorCode::DiskFull | ErrorCode::SystemIoFailure) => Error::full(path, error),
        _ => explain(path, error),
    }
}

/// SQLite checks the shape of its pages but not their contents, so blobs carry their own sum.
fn checksum(bytes: &[u8]) -> i64 {
    xxh3_64(bytes).cast_signed()
}

fn wrong_checksum(column: usize) -> rusqlite::Error {
    rusqlite::Error::FromSqlConversionFailure(column, Type::Blob, "wrong checksum".into())
}

/// The blob in column `at`, whose checksum is in the column before it.
fn checked_blob(row: &Row, at: usize) -> rusqlite::Result<Vec<u8>> {
    let bytes: Vec<u8> = row.get(at)?;
    if checksum(&bytes) == row.get::<_, i64>(at - 1)? { Ok(bytes) } else { Err(wrong_checksum(at)) }
}

fn unsigned(row: &Row, at: usize) -> rusqlite::Result<u64> {
    row.get(at).map(i64::cast_unsigned)
}
