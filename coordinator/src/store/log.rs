//! SQLite's write-ahead log, whose waits for the disk happen here and not under the store's lock.
//!
//! Otherwise every player's call would queue behind each job's save.

use std::fs::TryLockError;
use std::sync::Arc;
use std::sync::atomic::Ordering;
use std::time::Duration;

use ludoforge_platform::files::open_to_sync;
use rusqlite::Connection;

use super::{Store, explain, explain_write, file};
use crate::Error;

const TENDING_INTERVAL: Duration = Duration::from_secs(1);
/// 16 MiB.
const LONG_LOG_PAGES: i64 = 4096;
/// 4 GiB. A backup that has let the log grow this long must begin again.
const LONGEST_LOG_PAGES: i64 = 1 << 20;

impl Store {
    /// Waits until every transaction so far is on disk.
    pub(crate) fn sync(&self) -> Result<(), Error> {
        let commits = self.commits.load(Ordering::Acquire);
        if commits <= self.receipt.commits() {
            return Ok(());
        }
        // SQLite takes no lock on this file, so opening and closing it releases none.
        let log = file::log_path(&self.path);
        open_to_sync(&log)
            .and_then(|file| file.sync_data())
            .and_then(|()| self.receipt.sign(commits))
            .map_err(|cause| Error::writing(&log, cause))
    }

    /// Leaves everything in the one file, if the disk has room. Nothing is lost if it has not.
    pub(crate) fn close(&self) {
        if let Err(error) = self.empty_log(&self.connection.lock()) {
            tracing::debug!(%error, "cannot fold the log");
        }
    }

    /// From now on, keeps some room aside for steering and deleting jobs on a full disk.
    pub(crate) fn keep_reserve(&self) {
        self.room.keep_reserve();
        self.restore_reserve();
    }

    /// If there is no room for it now, the next ordinary write tries again.
    pub(super) fn restore_reserve(&self) {
        let connection = self.connection.lock();
        let _ = file::size(&connection).map(|size| self.room.make_for(size));
    }

    /// Folds the whole log into the store, and cuts it to nothing.
    pub(super) fn empty_log(&self, connection: &Connection) -> Result<(), Error> {
        let _folding = self.folding.lock();
        let is_busy = connection.query_row("PRAGMA wal_checkpoint(TRUNCATE)", [], |row| row.get(0));
        self.room.on_log_folded();
        match is_busy.map_err(|error| explain_write(&self.path, &error))? {
            true => Err(Error::Store("the store is busy with a long export; try again".into())),
            false => Ok(()),
        }
    }

    /// Starts a thread that syncs the log and folds it into the database, while the store lives.
    pub(super) fn tend_log(self: &Arc<Self>) -> Result<(), Error> {
        let store = Arc::downgrade(self);
        let pause = move || {
            std::thread::sleep(TENDING_INTERVAL);
            store.upgrade()
        };
        let tend = move || {
            let mut signed = 0;
            while let Some(store) = pause() {
                // A failure here loses nothing, and the next write reports a full disk.
                let folded = store.fold_log().map_err(|error| explain(&store.path, &error));
                if let Err(error) = folded.and(store.sync()) {
                    tracing::debug!(%error, "cannot tend the log");
                }
                if std::mem::replace(&mut signed, store.receipt.commits()) < signed {
                    let _ = store.receipt.file.sync_data();
                }
            }
        };
        let thread = std::thread::Builder::new().name("store".into()).spawn(tend);
        thread.map(drop).map_err(|cause| Error::Store(format!("cannot start a thread: {cause}")))
    }

    fn fold_log(&self) -> rusqlite::Result<()> {
        let pages = |connection: &Connection, mode| {
            let sql = format!("PRAGMA wal_checkpoint({mode})");
            connection.query_row(&sql, [], |row| row.get::<_, i64>(1))
        };
        // Seldom, because the write that starts a folded log afresh waits for the disk.
        let length = pages(&self.connection.lock(), "NOOP")?;
        if length <= LONG_LOG_PAGES || (self.is_being_copied() && length <= LONGEST_LOG_PAGES) {
            return Ok(());
        }

        let folding = self.folding.lock();
        pages(&file::connect(&self.path)?, "PASSIVE")?;
        drop(folding);
        // It must be wholly folded for that, which steady writes would prevent.
        let connection = self.connection.lock();
        pages(&connection, "PASSIVE")?;
        self.room.on_log_folded();
        Ok(())
    }

    fn is_being_copied(&self) -> bool {
        let locked = self.receipt.copying_lock.try_lock();
        let _ = self.receipt.copying_lock.unlock();
        matches!(locked, Err(TryLockError::WouldBlock))
    }
}
