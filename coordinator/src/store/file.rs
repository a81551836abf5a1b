//! Opening the store's file: its lock, the checks on it, and its migrations.

use std::fs::{self, File, TryLockError};
use std::path::{Path, PathBuf};
use std::time::Duration;

use ludoforge_platform::files::{open_to_sync, rename_durably};
use ludoforge_platform::private;
use rusqlite::config::DbConfig;
use rusqlite::{Connection, OpenFlags};

use super::{explain, receipt};
use crate::Error;

/// "Ludo" in ASCII, which tells our files from other programs'.
const APPLICATION_ID: i32 = 0x4c75_646f;
/// Each takes a store from the format of its index to the next.
const MIGRATIONS: [&str; 3] =
    [include_str!("format-1.sql"), include_str!("format-2.sql"), include_str!("format-3.sql")];
/// The first format that has a ledger.
pub(super) const LEDGER_FORMAT: usize = 2;
/// The first format that has bundles, and checkpoints for extending a job.
pub(super) const BUNDLES_FORMAT: usize = 3;
/// Checked at every start. History is left to `backup`, so that starting stays quick as it grows.
const WORKING_TABLES: [&str; 5] = ["secrets", "jobs", "checkpoints", "journal", "records"];
const BUSY_TIMEOUT: Duration = Duration::from_secs(10);
/// SQLite's number for `auto_vacuum = INCREMENTAL`.
const INCREMENTAL: i32 = 2;

pub(super) fn log_path(store: &Path) -> PathBuf {
    store.with_extension("sqlite-wal")
}

pub(super) fn lock(folder: &Path) -> Result<File, Error> {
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

/// One more connection of this process, which shuts every other process out.
///
/// SQLite's processes normally share the log's index through a mapped file, which two hosts cannot
/// do. With `unix-excl` the index is in our own memory, so a network file system is safe.
/// Windows has no such mode, and there the folder's [`lock`] alone keeps other coordinators out.
pub(super) fn connect(path: &Path) -> rusqlite::Result<Connection> {
    // A read-only connection would take ordinary locks, and so undo the exclusive one.
    let flags = OpenFlags::SQLITE_OPEN_READ_WRITE | OpenFlags::SQLITE_OPEN_NO_MUTEX;
    let file_system = if cfg!(windows) { "win32" } else { "unix-excl" };
    let connection = Connection::open_with_flags_and_vfs(path, flags, file_system)?;
    connection.busy_timeout(BUSY_TIMEOUT)?;
    // Closing would otherwise fold a damaged log into the store, and remove it.
    connection.set_db_config(DbConfig::SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, true)?;
    // In a container, the data folder may be the only place that can be written.
    connection.pragma_update(None, "temp_store", "MEMORY")?;
    Ok(connection)
}

/// The connection that writes, to a store that has been checked and brought up to date.
pub(super) fn open(path: &Path) -> Result<Connection, Error> {
    let has_served = path.with_file_name(crate::access_files::ACCESS_FOLDER).exists();
    if has_served && fs::metadata(path).map_or(true, |file| file.len() == 0) {
        return Err(Error::damaged(path, "it is missing or empty, in a folder that was in use"));
    }
    private::open(path).map_err(|cause| Error::writing(path, cause))?;

    let failed = |error: rusqlite::Error| explain(path, &error);
    let mut connection = connect(path).map_err(failed)?;
    let format = examine(&connection, path, &WORKING_TABLES)?;
    if format >= LEDGER_FORMAT {
        receipt::Ledger::read(&connection).map_err(failed)?.check(receipt::read(path), path)?;
    }

    if format == 0 {
        connection.pragma_update(None, "auto_vacuum", INCREMENTAL).map_err(failed)?;
    } else if !can_shrink(&connection).map_err(failed)? {
        connection = rewrite(connection, path)?;
    }
    prepare(&mut connection, format).map_err(failed)?;
    Ok(connection)
}

/// Returns the store's format once `tables` prove sound. It writes nothing.
pub(super) fn examine(
    connection: &Connection,
    path: &Path,
    tables: &[&str],
) -> Result<usize, Error> {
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

/// The bytes that the file will have once the log is folded into it.
pub(super) fn size(connection: &Connection) -> rusqlite::Result<u64> {
    let number = |sql| connection.prepare_cached(sql)?.query_row([], |row| row.get::<_, u32>(0));
    Ok(u64::from(number("PRAGMA page_count")?) * u64::from(number("PRAGMA page_size")?))
}

pub(super) fn can_shrink(connection: &Connection) -> rusqlite::Result<bool> {
    connection.pragma_query_value(None, "auto_vacuum", |row| Ok(row.get::<_, i32>(0)? != 0))
}

/// Replaces a store of format 1 with a copy that can shrink, and that has no trace of deleted rows.
///
/// With no room for the copy the store is used as it is, and the next start tries again.
fn rewrite(connection: Connection, path: &Path) -> Result<Connection, Error> {
    let copy = path.with_extension("sqlite.partial");
    let make_copy = || -> Result<(), Box<dyn std::error::Error>> {
        private::open(&copy)?.set_len(0)?;
        connection.pragma_update(None, "auto_vacuum", INCREMENTAL)?;
        connection.execute("VACUUM INTO ?", [copy.to_string_lossy()])?;
        open_to_sync(&copy)?.sync_all()?;
        // The old file's log must be gone before the new file takes its name.
        Ok(connection.pragma_update(None, "journal_mode", "DELETE")?)
    };
    if let Err(cause) = make_copy() {
        let _ = fs::remove_file(&copy);
        tracing::warn!(
            "{} cannot shrink until it has been rewritten, which failed: {cause}. It needs room \
             for one copy; the next start tries again",
            path.display()
        );
        return Ok(connection);
    }

    drop(connection);
    rename_durably(&copy, path).map_err(|cause| Error::writing(path, cause))?;
    connect(path).map_err(|error| explain(path, &error))
}

fn prepare(connection: &mut Connection, format: usize) -> rusqlite::Result<()> {
    connection.execute_batch(
        "PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL; PRAGMA foreign_keys = ON;
         PRAGMA wal_autocheckpoint = 0; PRAGMA journal_size_limit = 33554432;
         PRAGMA secure_delete = ON",
    )?;
    if format == MIGRATIONS.len() {
        return Ok(());
    }

    let transaction = connection.transaction()?;
    MIGRATIONS[format..].iter().try_for_each(|migration| transaction.execute_batch(migration))?;
    transaction.pragma_update(None, "application_id", APPLICATION_ID)?;
    transaction.pragma_update(None, "user_version", MIGRATIONS.len() as i32)?;
    transaction.commit()?;

    // The ledger must outlast the log in order to tell that the log was lost. A full disk defers it.
    let _ = connection.execute_batch("PRAGMA wal_checkpoint(TRUNCATE)");
    Ok(())
}
