//! A worker's private folder, which goes when the worker does.

use std::fs;
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use ludoforge_platform::lock::FolderLock;
use ludoforge_platform::{files, private};

const PREFIX: &str = "ludoforge-worker-";

pub(crate) struct Scratch {
    path: PathBuf,
    /// Released however the process ends, which tells the next worker to clear the folder away.
    lock: Option<FolderLock>,
}

impl Scratch {
    pub(crate) fn create(parent: &Path) -> io::Result<Self> {
        fs::create_dir_all(parent)?;
        let parent = files::canonicalize(parent)?;
        remove_abandoned(&parent);

        // Until it is locked, a worker that is starting too may take it for abandoned.
        loop {
            let path = parent.join(format!("{PREFIX}{:016x}", rand::random::<u64>()));
            private::create_new_folder(&path)?;
            let lock = FolderLock::try_take(&path);

            // A file system that has no locks refuses the other workers' too.
            let is_taken = lock.as_ref().is_err_and(|error| error.kind() == ErrorKind::WouldBlock);
            if !is_taken && path.is_dir() {
                return Ok(Self { path, lock: lock.ok() });
            }
        }
    }

    pub(crate) fn path(&self) -> &Path {
        &self.path
    }
}

impl Drop for Scratch {
    fn drop(&mut self) {
        // Whatever stays is removed by the next worker.
        let _ = match self.lock.take() {
            Some(lock) => lock.remove_folder(),
            None => fs::remove_dir_all(&self.path),
        };
    }
}

fn remove_abandoned(parent: &Path) {
    let is_ours = |entry: &fs::DirEntry| {
        let name = entry.file_name();
        let number = name.to_str().and_then(|name| name.strip_prefix(PREFIX));
        number.is_some_and(|it| it.len() == 16 && u64::from_str_radix(it, 16).is_ok())
            && entry.metadata().is_ok_and(|about| about.is_dir() && private::is_ours(&about))
    };

    for entry in fs::read_dir(parent).into_iter().flatten().flatten().filter(is_ours) {
        let _ = FolderLock::try_take(&entry.path()).and_then(FolderLock::remove_folder);
    }
}
