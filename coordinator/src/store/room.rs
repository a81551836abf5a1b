//! Disk space that is claimed ahead, so that a job can be deleted when there is none left.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Read};
use std::path::{Path, PathBuf};

use ludoforge_platform::private;
use parking_lot::Mutex;

use crate::Error;

/// Deleting writes about a 400th of what it frees, and a few pages besides.
const LEAST_RESERVE_BYTES: u64 = 512 << 10;
const RESERVE_SHARE: u64 = 100;
/// Space is claimed in steps, so that few writes need to ask.
const STEP_BYTES: u64 = 256 << 10;

pub(super) struct Room {
    store: File,
    reserve: PathBuf,
    claims: Mutex<Claims>,
}

#[derive(Default)]
struct Claims {
    keeps_reserve: bool,
    reserve_bytes: u64,
    store_bytes: u64,
}

fn reserve_beside(store: &Path) -> PathBuf {
    store.with_file_name("reserve")
}

impl Room {
    pub(super) fn new(store: &Path) -> Result<Self, Error> {
        let file = private::open(store).map_err(|cause| Error::writing(store, cause))?;
        Ok(Self { store: file, reserve: reserve_beside(store), claims: Mutex::default() })
    }

    /// Frees what an earlier coordinator kept, so that this one can start on a full disk.
    pub(super) fn release_reserve_of(store: &Path) {
        let _ = fs::remove_file(reserve_beside(store));
    }

    pub(super) fn keep_reserve(&self) {
        self.claims.lock().keeps_reserve = true;
    }

    pub(super) fn release_reserve(&self) {
        let mut claims = self.claims.lock();
        let _ = fs::remove_file(&self.reserve);
        claims.reserve_bytes = 0;
    }

    /// Claims the reserve, and the space that the log will need when it is folded into the store.
    pub(super) fn make_for(&self, store_bytes: u64) -> io::Result<()> {
        let mut claims = self.claims.lock();
        let reserve = (store_bytes / RESERVE_SHARE).next_multiple_of(STEP_BYTES);
        let reserve = reserve.max(LEAST_RESERVE_BYTES);
        if claims.keeps_reserve && claims.reserve_bytes < reserve {
            let mut file = private::open(&self.reserve)?;
            unless_out_of_room(io::copy(&mut io::repeat(0xff).take(reserve), &mut file))?;
            claims.reserve_bytes = reserve;
        }

        if claims.store_bytes < store_bytes {
            let bytes = store_bytes.next_multiple_of(STEP_BYTES);
            unless_out_of_room(allocate(&self.store, bytes))?;
            claims.store_bytes = bytes;
        }
        Ok(())
    }

    /// Folding the log trims the store's file, and with it the space claimed past its end.
    pub(super) fn on_log_folded(&self) {
        self.claims.lock().store_bytes = 0;
    }
}

/// A file system that cannot claim space ahead is used without.
fn unless_out_of_room<T>(result: io::Result<T>) -> io::Result<()> {
    match result {
        Err(cause) if matches!(cause.kind(), ErrorKind::StorageFull | ErrorKind::QuotaExceeded) => {
            Err(cause)
        }
        _ => Ok(()),
    }
}

#[cfg(target_os = "linux")]
fn allocate(file: &File, bytes: u64) -> io::Result<()> {
    let start = file.metadata()?.len();
    if bytes > start {
        rustix::fs::fallocate(file, rustix::fs::FallocateFlags::KEEP_SIZE, start, bytes - start)?;
    }
    Ok(())
}

#[cfg(not(target_os = "linux"))]
fn allocate(_: &File, _: u64) -> io::Result<()> {
    Ok(())
}
