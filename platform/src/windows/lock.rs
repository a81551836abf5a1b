//! Windows cannot lock a folder. The lock is a file in it, which goes when it is closed.

use std::fs::{self, File};
use std::io::{self, ErrorKind};
use std::os::windows::fs::OpenOptionsExt;
use std::path::Path;

use winsafe::co::FILE_FLAG;

use super::files::{BUSY_INTERVAL, is_sharing_violation, when_free};

const LOCK_FILE: &str = ".ludoforge-lock";

pub(crate) fn take(folder: &Path) -> io::Result<File> {
    loop {
        match when_free(|error| error.kind() == ErrorKind::PermissionDenied, || try_take(folder)) {
            Err(error) if error.kind() == ErrorKind::WouldBlock => {
                std::thread::sleep(BUSY_INTERVAL)
            }
            taken => return taken,
        }
    }
}

pub(crate) fn try_take(folder: &Path) -> io::Result<File> {
    let mut options = File::options();
    options.write(true).create(true).truncate(false).share_mode(0);
    let opened =
        options.custom_flags(FILE_FLAG::DELETE_ON_CLOSE.raw()).open(folder.join(LOCK_FILE));
    opened.map_err(|it| if is_sharing_violation(&it) { ErrorKind::WouldBlock.into() } else { it })
}

/// A program that has only just been killed may still have files open there.
pub(crate) fn remove_folder(folder: &Path, lock: File) -> io::Result<()> {
    drop(lock);
    when_free(is_sharing_violation, || fs::remove_dir_all(folder))
}
