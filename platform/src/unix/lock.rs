//! A lock on the folder itself.

use std::fs::{self, File};
use std::io;
use std::path::Path;

pub(crate) fn take(folder: &Path) -> io::Result<File> {
    let file = File::open(folder)?;
    file.lock().map(|()| file)
}

pub(crate) fn try_take(folder: &Path) -> io::Result<File> {
    let file = File::open(folder)?;
    file.try_lock()?;
    Ok(file)
}

pub(crate) fn remove_folder(folder: &Path, _lock: File) -> io::Result<()> {
    fs::remove_dir_all(folder)
}
