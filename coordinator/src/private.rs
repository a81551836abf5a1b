//! Files and folders that only their owner can read.

use std::fs::{self, DirBuilder, File, OpenOptions};
use std::io::{self, Write};
use std::os::unix::fs::{DirBuilderExt, OpenOptionsExt};
use std::path::Path;

/// Any folders above it are ordinary ones: one of them may be the user's output folder.
pub(crate) fn create_folder(path: &Path) -> io::Result<()> {
    path.parent().map_or(Ok(()), fs::create_dir_all)?;
    DirBuilder::new().recursive(true).mode(0o700).create(path)
}

/// Opens a file to write, creating it if need be, and keeps its contents.
pub(crate) fn open(path: &Path) -> io::Result<File> {
    OpenOptions::new().create(true).write(true).truncate(false).mode(0o600).open(path)
}

/// Replaces a file in one step, so that a reader never sees half of it.
pub(crate) fn replace(path: &Path, text: &str) -> io::Result<()> {
    create_folder(path.parent().unwrap_or(path))?;

    let name = path.file_name().unwrap_or_default().to_string_lossy();
    let partial = path.with_file_name(format!(".{name}.partial"));
    let mut file = open(&partial)?;
    file.set_len(0)?;
    file.write_all(text.as_bytes())?;
    fs::rename(partial, path)
}
