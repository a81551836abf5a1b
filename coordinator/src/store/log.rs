//! SQLite's write-ahead log, whose waits for the disk happen here and not under the store's lock.
//!
//! Otherwise every player's call would queue behind each job's save.

use std::fs::File;
use std::sync::Arc;
use std::time::Duration;

use rusqlite::Connection;

use super::{Store, explain};
use crate::Error;

const TENDING_INTERVAL: Duration = Duration::from_secs(1);
/// 16 MiB.
const LONG_LOG_PAGES: i64 = 4096;

impl Store {
    /// Waits until every transaction so far is on disk.
    pub(crate) fn sync(&self) -> Result<(), Error> {
        // SQLite takes no lock on this file, so opening and closing it releases none.
        let log = self.path.with_extension("sqlite-wal");
        File::open(&log)
            .and_then(|file| file.sync_data())
            .map_err(|cause| Error::writing(&log, cause))
    }

    /// Starts a thread that syncs the log and folds it into the database, while the store lives.
    pub(super) fn tend_log(self: &Arc<Self>) -> Result<(), Error> {
        let own = Connection::open(&self.path).map_err(|error| explain(&self.path, &error))?;
        let store = Arc::downgrade(self);
        let pause = move || {
            std::thread::sleep(TENDING_INTERVAL);
            store.upgrade()
        };
        let tend = move || {
            while let Some(store) = pause() {
                // A failure here loses nothing, and the next write reports a full disk.
                let folded = store.fold_log(&own).map_err(|error| explain(&store.path, &error));
                if let Err(error) = folded.and(store.sync()) {
                    tracing::debug!(%error, "cannot tend the log");
                }
            }
        };
        let thread = std::thread::Builder::new().name("store".into()).spawn(tend);
        thread.map(drop).map_err(|cause| Error::Store(format!("cannot start a thread: {cause}")))
    }

    fn fold_log(&self, own: &Connection) -> rusqlite::Result<()> {
        let pages = |mode| {
            own.query_row(&format!("PRAGMA wal_checkpoint({mode})"), [], |row| row.get::<_, i64>(1))
        };
        // Seldom, because the write that starts a folded log afresh waits for the disk.
        if pages("NOOP")? > LONG_LOG_PAGES {
            pages("PASSIVE")?;
            // It must be wholly folded for that, which steady writes would prevent.
            let _writers_wait = self.connection.lock();
            pages("PASSIVE")?;
        }
        Ok(())
    }
}
