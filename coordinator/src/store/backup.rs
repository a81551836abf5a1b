//! Copying a store while it is in use, from any machine that can read its folder.
//!
//! SQLite never opens the original. Its file is copied, and then its log. Until the log starts
//! afresh it has every page that changes in the file, so the two copies make one whole store.

use std::fs::File;
use std::io::{self, ErrorKind, Read, Write};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use ludoforge_kind::input::InputError;
use ludoforge_platform::{files, private};
use rusqlite::{Connection, Row};
use tempfile::TempDir;

use super::receipt::{self, Ledger};
use super::{FILE, checked_blob, explain, file, jobs};
use crate::Error;

/// It has two numbers that change whenever the log starts afresh.
const LOG_HEADER_BYTES: u64 = 32;
const TRIES: usize = 10;

/// Copies the data folder `data` as of one moment into `out`, which a coordinator can start from.
///
/// It is safe while a coordinator runs. The copy holds the tokens, so only its owner can read it.
pub fn backup(data: &Path, out: &Path) -> Result<(), Error> {
    let source = store_in(data)?;
    let target = out.join(FILE);
    if target.exists() || file::log_path(&target).exists() {
        let cure = "already holds a store; back up into a new folder";
        return Err(InputError::new(out.display(), cure).into());
    }

    let scratch = private::create_folder(out).and_then(|()| scratch_in(out));
    let scratch = scratch.map_err(|cause| Error::writing(out, cause))?;
    // By way of `out`, so that the rename cannot seem to cross from one mount to another.
    let copy = checked_copy(&source, &out.join(scratch.path().file_name().unwrap_or_default()))?;
    files::rename_durably(&copy, &target).map_err(|cause| Error::writing(&target, cause))
}

/// Like [`backup`], as a tar archive of the folder's contents.
///
/// It needs room for one copy in the temporary folder, or else in `data`, or else in this one.
pub fn backup_archive(data: &Path, out: impl Write) -> Result<(), Error> {
    let source = store_in(data)?;
    let scratch = scratch_in(&std::env::temp_dir())
        .or_else(|_| scratch_in(data))
        .or_else(|_| scratch_in(Path::new(".")))
        .map_err(|cause| {
            Error::Store(format!("there is nowhere to check the copy: {cause}. Set TMPDIR"))
        })?;
    let copy = checked_copy(&source, scratch.path())?;
    let copy = File::open(&copy).map_err(|cause| Error::writing(&copy, cause))?;
    // Now nothing is left behind, however the reader of the archive goes away. Windows cannot
    // always remove a folder that has an open file.
    if cfg!(unix) {
        drop(scratch);
    }

    write_archive(&source, copy, out)
        .map_err(|cause| Error::Store(format!("the backup was cut short: {cause}. Take it again")))
}

fn write_archive(source: &Path, copy: File, out: impl Write) -> io::Result<()> {
    // With the store's own owner, so that a container's user can read what is restored.
    let mut header = tar::Header::new_gnu();
    header.set_metadata(&source.metadata()?);
    header.set_mode(0o600);
    header.set_size(copy.metadata()?.len());

    let mut archive = tar::Builder::new(out);
    archive.append_data(&mut header, FILE, copy)?;
    archive.into_inner()?.flush()
}

fn store_in(data: &Path) -> Result<PathBuf, InputError> {
    let cure = "holds no store; name the folder that the coordinator's --data names";
    Some(data.join(FILE)).filter(|it| it.is_file()).ok_or(InputError::new(data.display(), cure))
}

fn scratch_in(folder: &Path) -> io::Result<TempDir> {
    tempfile::Builder::new().prefix(".partial-backup-").tempdir_in(folder)
}

/// A sound copy of `source`, as one file in `scratch`.
fn checked_copy(source: &Path, scratch: &Path) -> Result<PathBuf, Error> {
    let copy = scratch.join(FILE);
    let promised = receipt::read(source);
    copy_files(source, &copy).map_err(|cause| {
        let (source, scratch) = (source.display(), scratch.display());
        Error::Store(format!(
            "cannot copy {source} to {scratch}: {cause}. Check that you may read the one, and \
             that the other's disk has room"
        ))
    })?;

    let failed = |error: rusqlite::Error| explain(source, &error);
    let connection = file::connect(&copy).map_err(failed)?;
    // A number in place of a table's name checks them all.
    let format = file::examine(&connection, source, &["1"])?;
    if format == 0 {
        return Err(Error::damaged(source, "it is empty"));
    }
    let mut blobs = vec![("checkpoints", "state"), ("records", "state")];
    if format >= file::BUNDLES_FORMAT {
        blobs.extend([("bundle_chunks", "data"), ("budget_checkpoints", "state")]);
    }
    for (table, column) in blobs {
        let sql = format!("SELECT checksum, {column} FROM {table}");
        check_rows(&connection, &sql, |row| checked_blob(row, 1).map(drop)).map_err(failed)?;
    }

    let mut finish = "PRAGMA journal_mode = DELETE;".to_owned();
    if format >= file::LEDGER_FORMAT {
        Ledger::read(&connection).map_err(failed)?.check(promised, source)?;
        let sql = "SELECT checksum, resolved FROM jobs";
        check_rows(&connection, sql, |row| jobs::checked_job_file(row).map(drop))
            .map_err(failed)?;
        finish += "UPDATE ledger SET epoch = random(); UPDATE jobs SET crashes = 0";
    }
    connection.execute_batch(&finish).map_err(|cause| Error::writing(&copy, cause))?;
    Ok(copy)
}

fn check_rows(
    connection: &Connection,
    sql: &str,
    check: fn(&Row) -> rusqlite::Result<()>,
) -> rusqlite::Result<()> {
    connection.prepare(sql)?.query_map([], check)?.collect()
}

fn copy_files(source: &Path, copy: &Path) -> io::Result<()> {
    // This asks a coordinator not to start its log afresh. Without it we may only need more tries.
    let lock = File::open(receipt::copying_lock_beside(source));
    let _ = lock.as_ref().map(File::lock_shared);

    for _ in 0..TRIES {
        let before = LogIdentity::of(source)?;
        copy_file(source, copy)?;
        copy_file(&file::log_path(source), &file::log_path(copy))?;
        if LogIdentity::of(source)? == before {
            return Ok(());
        }
    }
    Err(io::Error::other("it kept changing, so pause its jobs for a moment"))
}

/// A file that is not there is copied as an empty one.
fn copy_file(from: &Path, to: &Path) -> io::Result<()> {
    let mut target = private::open(to)?;
    target.set_len(0)?;
    open_if_there(from)?.map_or(Ok(0), |mut file| io::copy(&mut file, &mut target)).map(drop)
}

fn open_if_there(path: &Path) -> io::Result<Option<File>> {
    match File::open(path) {
        Err(cause) if cause.kind() == ErrorKind::NotFound => Ok(None),
        opened => opened.map(Some),
    }
}

/// Stays the same for as long as the log is only added to.
#[derive(PartialEq)]
enum LogIdentity {
    Header(Vec<u8>),
    /// One empty log looks like another, so this has the time at which the store last changed.
    Empty(SystemTime),
}

impl LogIdentity {
    /// It opens the files afresh, which is what makes a network file system look again.
    fn of(store: &Path) -> io::Result<Self> {
        let mut header = Vec::new();
        if let Some(log) = open_if_there(&file::log_path(store))? {
            log.take(LOG_HEADER_BYTES).read_to_end(&mut header)?;
        }
        match header.is_empty() {
            true => File::open(store)?.metadata()?.modified().map(Self::Empty),
            false => Ok(Self::Header(header)),
        }
    }
}
