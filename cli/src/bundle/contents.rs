//! A folder's files as a bundle's bytes, a chunk at a time.

use std::fmt::Display;
use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use ludoforge_kind::input::InputError;
use ludoforge_kind::report::thousands;
use ludoforge_proto::bundle::{CHUNK_BYTES, Checker, FORMAT, Manifest};

use super::walk;

pub(super) struct Contents {
    folder: PathBuf,
    manifest: Manifest,
}

impl Contents {
    pub(super) fn list(folder: &Path, left_out: &[&Path]) -> Result<Self, InputError> {
        let manifest = Manifest { format: FORMAT, entries: walk::entries(folder, left_out)? };
        let contents = Self { folder: folder.to_owned(), manifest };

        if contents.manifest.entries.is_empty() {
            return Err(contents.refusal(
                "it has no files, or its ignore files leave them all out; a line `!*` in a \
                 .ludoforgeignore file takes them back",
            ));
        }
        contents.manifest.check().map_err(|problem| contents.refusal(problem))?;
        Ok(contents)
    }

    /// Reads every file.
    pub(super) fn name(&self) -> Result<String, InputError> {
        let mut checker = Checker::default();
        let mut checked = Ok(());
        self.read(|chunk| {
            checked = checker.push(&chunk);
            checked.is_ok()
        })?;
        checked.and_then(|()| checker.finish()).map_err(|problem| self.refusal(problem))
    }

    /// Gives `take` each chunk, for as long as it returns true.
    pub(super) fn read(&self, mut take: impl FnMut(Vec<u8>) -> bool) -> Result<(), InputError> {
        if !self.manifest.to_line().chunks(CHUNK_BYTES).all(|chunk| take(chunk.to_vec())) {
            return Ok(());
        }

        let mut chunk = Vec::with_capacity(CHUNK_BYTES);
        for entry in self.manifest.entries.iter().filter(|entry| entry.bytes > 0) {
            let path = self.folder.join(&entry.path);
            let unreadable = |error| walk::unreadable(&path, &error);
            let mut file = File::open(&path).map_err(unreadable)?.take(entry.bytes);

            while file.limit() > 0 {
                let room = (CHUNK_BYTES - chunk.len()) as u64;
                if file.by_ref().take(room).read_to_end(&mut chunk).map_err(unreadable)? == 0 {
                    return Err(InputError::new(
                        path.display(),
                        "changed as it was read; try again",
                    ));
                }
                if chunk.len() == CHUNK_BYTES
                    && !take(std::mem::replace(&mut chunk, Vec::with_capacity(CHUNK_BYTES)))
                {
                    return Ok(());
                }
            }
        }

        take(chunk);
        Ok(())
    }

    pub(super) fn describe(&self) -> String {
        let files = self.manifest.entries.len() as u64;
        let noun = if files == 1 { "file" } else { "files" };
        let kilobytes = self.manifest.bytes().div_ceil(1000);
        format!("{} {noun}, {} kB", thousands(files), thousands(kilobytes))
    }

    fn refusal(&self, problem: impl Display) -> InputError {
        InputError::new(format!("--bundle {}", self.folder.display()), problem)
    }
}
