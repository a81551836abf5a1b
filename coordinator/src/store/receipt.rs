//! A note, outside the store, of how many changes have reached the disk.
//!
//! SQLite takes a damaged log for one that a crash cut short, and silently drops the rest of it.
//! A store that has fewer changes than its receipt has lost some that were acknowledged.

use std::fs::{self, File};
use std::io::{self, Seek, Write};
use std::path::{Path, PathBuf};

use ludoforge_platform::private;
use parking_lot::Mutex;
use rusqlite::Connection;

use super::{checksum, unsigned};
use crate::Error;

const FORMAT: u32 = 1;

/// How far a store has got.
#[derive(Clone, Copy)]
pub(super) struct Ledger {
    /// Tells this store from a backup that has been put in its place.
    pub(super) epoch: u64,
    pub(super) commits: u64,
}

impl Ledger {
    pub(super) fn read(connection: &Connection) -> rusqlite::Result<Self> {
        connection.query_row("SELECT epoch, commits FROM ledger", [], |row| {
            Ok(Self { epoch: unsigned(row, 0)?, commits: unsigned(row, 1)? })
        })
    }

    pub(super) fn count(connection: &Connection, commits: u64) -> rusqlite::Result<()> {
        let mut update = connection.prepare_cached("UPDATE ledger SET commits = ?")?;
        update.execute([commits.cast_signed()]).map(drop)
    }

    pub(super) fn check(self, receipt: Option<Self>, store: &Path) -> Result<(), Error> {
        let promised = receipt.filter(|it| it.epoch == self.epoch).map_or(0, |it| it.commits);
        if promised <= self.commits {
            return Ok(());
        }
        Err(Error::Store(format!(
            "{} is damaged: its log has lost changes that were acknowledged, the last {} of \
             {promised}. It has been left as it is. Restore a backup into an empty folder; or, \
             to go on without those changes, remove {}",
            store.display(),
            promised - self.commits,
            path_beside(store).display()
        )))
    }

    /// Always of one length, so that it can be written in place on a full disk.
    fn to_line(self) -> String {
        let fields = format!("{FORMAT} {:016x} {:016x}", self.epoch, self.commits);
        format!("{fields} {:016x}\n", checksum(fields.as_bytes()))
    }
}

pub(super) fn path_beside(store: &Path) -> PathBuf {
    store.with_file_name("receipt")
}

/// A backup holds a shared lock on this file while it copies. On Windows a lock stops writes, so
/// there it is not the receipt.
pub(super) fn copying_lock_beside(store: &Path) -> PathBuf {
    if cfg!(windows) { store.with_file_name("copying") } else { path_beside(store) }
}

/// A receipt that is missing or torn promises nothing.
pub(super) fn read(store: &Path) -> Option<Ledger> {
    let line = fs::read_to_string(path_beside(store)).ok()?;
    let mut numbers = line.split(' ').skip(1).map(|field| u64::from_str_radix(field, 16).ok());
    let ledger = Ledger { epoch: numbers.next()??, commits: numbers.next()?? };
    (ledger.to_line() == line).then_some(ledger)
}

pub(super) struct Receipt {
    pub(super) file: File,
    pub(super) copying_lock: File,
    signed: Mutex<Ledger>,
}

impl Receipt {
    pub(super) fn open(store: &Path, epoch: u64) -> Result<Self, Error> {
        let open =
            |path: PathBuf| private::open(&path).map_err(|cause| Error::writing(&path, cause));
        Ok(Self {
            file: open(path_beside(store))?,
            copying_lock: open(copying_lock_beside(store))?,
            signed: Mutex::new(Ledger { epoch, commits: 0 }),
        })
    }

    /// The changes that are known to be on disk.
    pub(super) fn commits(&self) -> u64 {
        self.signed.lock().commits
    }

    /// Notes that this many changes are on disk. The note itself may get there later.
    pub(super) fn sign(&self, commits: u64) -> io::Result<()> {
        let mut signed = self.signed.lock();
        signed.commits = signed.commits.max(commits);
        (&self.file).rewind()?;
        (&self.file).write_all(signed.to_line().as_bytes())
    }
}
