//! Files and folders that only their owner can read.

use std::fs::{self, File, Metadata};
use std::io::{self, ErrorKind, Write};
use std::path::Path;

use crate::{files, native};

/// Any folders above it are ordinary ones: one of them may be the user's output folder.
/// A folder that is already there is left as it is.
pub fn create_folder(path: &Path) -> io::Result<()> {
    if path.is_dir() || path.as_os_str().is_empty() {
        return Ok(());
    }
    path.parent().map_or(Ok(()), fs::create_dir_all)?;
    match create_new_folder(path) {
        Err(cause) if cause.kind() == ErrorKind::AlreadyExists && path.is_dir() => Ok(()),
        created => created,
    }
}

/// Fails if anything has that name, as someone else's folder might in a shared place.
pub fn create_new_folder(path: &Path) -> io::Result<()> {
    native::private::create_new_folder(path)
}

/// Opens a file to write, creating it if need be, and keeps its contents.
pub fn open(path: &Path) -> io::Result<File> {
    native::private::open(path)
}

/// Replaces a file in one step, so that a reader never sees half of it.
pub fn replace(path: &Path, text: &str) -> io::Result<()> {
    create_folder(path.parent().unwrap_or(path))?;
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    let partial = path.with_file_name(format!(".{name}.partial"));

    let mut file = open(&partial)?;
    file.set_len(0)?;
    file.write_all(text.as_bytes())?;
    drop(file);
    files::rename(&partial, path)
}

/// Whether a private file or folder is this user's.
pub fn is_ours(about: &Metadata) -> bool {
    native::private::is_ours(about)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::native::private::is_private;

    #[test]
    fn a_replaced_file_and_its_folder_are_private_and_the_folders_above_are_not() {
        let top = tempfile::tempdir().unwrap();
        let path = top.path().join("out/access/worker.toml");
        replace(&path, "a longer token").unwrap();
        replace(&path, "token").unwrap();

        assert_eq!(fs::read_to_string(&path).unwrap(), "token");
        assert!(is_private(&path) && is_private(path.parent().unwrap()));
        assert!(!is_private(&top.path().join("out")));
        assert!(create_new_folder(path.parent().unwrap()).is_err());
    }
}
