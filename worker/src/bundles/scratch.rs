//! A worker's private folder, which goes when the worker does.

use std::fs::{self, File};
use std::io;
use std::os::unix::fs::{MetadataExt, PermissionsExt};
use std::path::{Path, PathBuf};

const PREFIX: &str = "ludoforge-worker-";

pub(crate) struct Scratch {
    path: PathBuf,
    /// Released however the process ends, which tells the next worker to clear the folder away.
    _lock: File,
}

impl Scratch {
    pub(crate) fn create(parent: &Path) -> io::Result<Self> {
        fs::create_dir_all(parent)?;
        let parent = parent.canonicalize()?;
        remove_abandoned(&parent);

        // It gets its name only once it is locked, or another worker could take it for abandoned.
        let private = fs::Permissions::from_mode(0o700);
        let unnamed = tempfile::Builder::new().permissions(private).tempdir_in(&parent)?;
        let lock = File::open(unnamed.path())?;
        // A file system that has no locks refuses the other workers' too.
        let _ = lock.try_lock();

        let path = parent.join(format!("{PREFIX}{:016x}", rand::random::<u64>()));
        fs::rename(unnamed.path(), &path)?;
        Ok(Self { path, _lock: lock })
    }

    pub(crate) fn path(&self) -> &Path {
        &self.path
    }
}

impl Drop for Scratch {
    fn drop(&mut self) {
        // Whatever stays is removed by the next worker.
        let _ = fs::remove_dir_all(&self.path);
    }
}

fn remove_abandoned(parent: &Path) {
    let is_ours = |entry: &fs::DirEntry| {
        let name = entry.file_name();
        let number = name.to_str().and_then(|name| name.strip_prefix(PREFIX));
        let user = rustix::process::geteuid().as_raw();
        number.is_some_and(|it| it.len() == 16 && u64::from_str_radix(it, 16).is_ok())
            && entry.metadata().is_ok_and(|about| about.is_dir() && about.uid() == user)
    };

    for entry in fs::read_dir(parent).into_iter().flatten().flatten().filter(is_ours) {
        if File::open(entry.path()).is_ok_and(|folder| folder.try_lock().is_ok()) {
            let _ = fs::remove_dir_all(entry.path());
        }
    }
}
