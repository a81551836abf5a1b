//! One process's sole use of a folder, which ends however the process does.

use std::fs::File;
use std::io;
use std::path::{Path, PathBuf};

use crate::native;

/// It keeps out only those who ask for it too.
pub struct FolderLock {
    folder: PathBuf,
    file: File,
}

impl FolderLock {
    /// Waits for whoever has it. Fails on a file system that has no locks.
    pub fn take(folder: &Path) -> io::Result<Self> {
        Ok(Self { folder: folder.to_owned(), file: native::lock::take(folder)? })
    }

    /// Fails with [`io::ErrorKind::WouldBlock`] if someone has it.
    pub fn try_take(folder: &Path) -> io::Result<Self> {
        Ok(Self { folder: folder.to_owned(), file: native::lock::try_take(folder)? })
    }

    /// Removes the folder, and all that is in it.
    pub fn remove_folder(self) -> io::Result<()> {
        native::lock::remove_folder(&self.folder, self.file)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn one_holder_has_a_folder_at_a_time_and_leaves_nothing_in_it() {
        let top = tempfile::tempdir().unwrap();
        let folder = top.path().join("out");
        std::fs::create_dir(&folder).unwrap();

        let first = FolderLock::take(&folder).unwrap();
        let refusal = FolderLock::try_take(&folder).err().unwrap();
        assert_eq!(refusal.kind(), io::ErrorKind::WouldBlock);

        std::thread::scope(|scope| {
            let second = scope.spawn(|| FolderLock::take(&folder).map(drop));
            drop(first);
            second.join().unwrap().unwrap();
        });
        assert_eq!(folder.read_dir().unwrap().count(), 0);

        FolderLock::take(&folder).unwrap().remove_folder().unwrap();
        assert!(!folder.exists());
    }
}
