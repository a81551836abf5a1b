//! The bundles that have been fetched, each in a file that never changes.
//!
//! Files come by renaming and go by unlinking, so several workers may share a folder with no lock.

use std::fs::{self, File};
use std::io;
use std::path::PathBuf;
use std::time::SystemTime;

use ludoforge_proto::bundle::is_name;
use tempfile::NamedTempFile;
use tracing::warn;

const ENDING: &str = ".bundle";

pub(super) struct Cache {
    pub(super) folder: PathBuf,
    pub(super) max_bytes: u64,
}

impl Cache {
    pub(super) fn open(&self, name: &str) -> Option<File> {
        let file = File::open(self.path(name)).ok()?;
        // The time says which was used last. A cache that is read-only still serves.
        let writable = File::options().write(true).open(self.path(name));
        let _ = writable.and_then(|file| file.set_modified(SystemTime::now()));
        Some(file)
    }

    /// The file that it returns can be read even if the cache has no room for it.
    pub(super) fn insert(&self, name: &str, fetched: NamedTempFile) -> File {
        let (file, path) = fetched.into_parts();
        if file.metadata().is_ok_and(|about| about.len() <= self.max_bytes)
            && let Err(error) = fs::rename(&path, self.path(name)).and_then(|()| self.trim())
        {
            warn!(%error, folder = %self.folder.display(), "cannot keep up the cache of bundles");
        }
        file
    }

    /// Keeps the most recently used that fit.
    fn trim(&self) -> io::Result<()> {
        let mut bundles = Vec::new();
        for entry in fs::read_dir(&self.folder)? {
            let entry = entry?;
            let name = entry.file_name();
            let is_ours = name.to_str().and_then(|it| it.strip_suffix(ENDING)).is_some_and(is_name);
            if let Some(about) = entry.metadata().ok().filter(|_| is_ours) {
                bundles.push((about.modified()?, about.len(), entry.path()));
            }
        }
        bundles.sort();

        let mut total = 0;
        for (_, bytes, path) in bundles.into_iter().rev() {
            total += bytes;
            if total > self.max_bytes {
                // Another worker may have been quicker.
                let _ = fs::remove_file(path);
            }
        }
        Ok(())
    }

    fn path(&self, name: &str) -> PathBuf {
        self.folder.join(format!("{name}{ENDING}"))
    }
}
