//! A bundle's bytes: one line of JSON that lists its entries, and then each file's contents.
//!
//! The list comes first so that a bundle can be refused before any of it is written.
//! This is the seam between our own crates, not a supported interface.

use std::collections::HashSet;

use ludoforge_kind::input::known_format;
use ring::digest::{Context, SHA256};
use serde::{Deserialize, Serialize};

pub const FORMAT: u32 = 1;
/// The most that a bundle's files may hold together.
pub const MAX_BYTES: u64 = 500_000_000;
pub const MAX_ENTRIES: usize = 100_000;
/// The size of the pieces in which a bundle travels and is stored.
pub const CHUNK_BYTES: usize = 1 << 20;
/// What all bundles are called where a worker's evaluators go by name.
pub const EVALUATOR_NAME: &str = "(any bundle)";

const MAX_MANIFEST_BYTES: usize = 32 << 20;
const MAX_PATH_BYTES: usize = 1024;

#[derive(Debug, Serialize, Deserialize)]
pub struct Manifest {
    pub format: u32,
    pub entries: Vec<Entry>,
}

/// A file or a symbolic link. Folders are implied by their contents.
#[derive(Debug, Default, Serialize, Deserialize)]
pub struct Entry {
    /// From the top of the bundle, with `/` between folders.
    pub path: String,
    pub bytes: u64,
    pub executable: bool,
    /// For a link, its target from the folder that it is in.
    pub link: Option<String>,
}

impl Manifest {
    /// The first line of a bundle.
    pub fn to_line(&self) -> Vec<u8> {
        let mut line = serde_json::to_vec(self).expect("text and numbers are valid JSON");
        line.push(b'\n');
        line
    }

    /// Reads and checks the first line of a bundle.
    pub fn parse(line: &[u8]) -> Result<Self, String> {
        #[derive(Deserialize)]
        struct Version {
            format: u32,
        }

        let unreadable = |error| format!("its list of files cannot be read: {error}");
        let Version { format } = serde_json::from_slice(line).map_err(unreadable)?;
        known_format(format, FORMAT).map_err(|invalid| invalid.to_string())?;

        let manifest: Self = serde_json::from_slice(line).map_err(unreadable)?;
        manifest.check().map(|()| manifest)
    }

    /// The size of all its files.
    pub fn bytes(&self) -> u64 {
        self.entries.iter().fold(0, |sum, entry| sum.saturating_add(entry.bytes))
    }

    /// Refuses a bundle that is too large, or that could write or lead outside its folder.
    pub fn check(&self) -> Result<(), String> {
        const CURE: &str = "name what the game does not need in a .ludoforgeignore file";
        if self.entries.len() > MAX_ENTRIES {
            return Err(format!("it has over {MAX_ENTRIES} files; {CURE}"));
        }
        let largest = self.entries.iter().max_by_key(|entry| entry.bytes);
        if let Some(largest) = largest.filter(|_| self.bytes() > MAX_BYTES) {
            return Err(format!(
                "it holds {} MB, and the limit is {} MB. Its largest file is {:.200?}; {CURE}",
                self.bytes().div_ceil(1_000_000),
                MAX_BYTES / 1_000_000,
                largest.path
            ));
        }

        let mut paths = HashSet::new();
        for entry in &self.entries {
            entry.check()?;
            if !paths.insert(entry.path.as_str()) {
                return Err(format!("it lists {:?} twice", entry.path));
            }
        }

        // With only true folders above each entry, a link's `..` goes where it seems to.
        for Entry { path, .. } in &self.entries {
            let mut folders = path.match_indices('/').map(|(end, _)| &path[..end]);
            if let Some(folder) = folders.find(|folder| paths.contains(folder)) {
                return Err(format!("the path {path:?} goes through the file or link {folder:?}"));
            }
        }
        Ok(())
    }
}

impl Entry {
    fn check(&self) -> Result<(), String> {
        let path = &self.path;
        if path.len().max(self.link.as_ref().map_or(0, String::len)) > MAX_PATH_BYTES {
            let start = &path[..path.floor_char_boundary(100)];
            return Err(format!("a path at {start:?} has over {MAX_PATH_BYTES} bytes; shorten it"));
        }
        if !path.split('/').all(is_plain_name) {
            return Err(format!("the path {path:?} leaves its folder, or is not a plain path"));
        }

        let Some(target) = &self.link else { return Ok(()) };
        if self.bytes > 0 {
            return Err(format!("the link {path:?} has contents"));
        }

        // After a name, which may be another link, there is no telling where a `..` would lead.
        let climbs = target.split('/').take_while(|&part| part == "..").count();
        let only_descends = target == "." || target.split('/').skip(climbs).all(is_plain_name);
        if climbs > path.matches('/').count() || !only_descends {
            return Err(format!("the link {path:?} to {target:?} leaves its folder"));
        }
        Ok(())
    }
}

fn is_plain_name(name: &str) -> bool {
    !matches!(name, "" | "." | "..") && !name.contains('\0')
}

/// Whether `name` could be a bundle's. It is then safe as a file's name.
pub fn is_name(name: &str) -> bool {
    name.len() == 64 && name.bytes().all(|digit| matches!(digit, b'0'..=b'9' | b'a'..=b'f'))
}

/// Checks a bundle as it goes by. [`push`](Self::push) each piece, and then [`finish`](Self::finish).
pub struct Checker {
    hash: Context,
    first_line: Vec<u8>,
    /// The contents still to come, once the first line is whole.
    bytes_left: Option<u64>,
}

impl Default for Checker {
    fn default() -> Self {
        Self { hash: Context::new(&SHA256), first_line: Vec::new(), bytes_left: None }
    }
}

impl Checker {
    pub fn push(&mut self, mut piece: &[u8]) -> Result<(), String> {
        self.hash.update(piece);

        if self.bytes_left.is_none() {
            let end = piece.iter().position(|&byte| byte == b'\n');
            self.first_line.extend(&piece[..end.unwrap_or(piece.len())]);
            if self.first_line.len() > MAX_MANIFEST_BYTES {
                let limit = MAX_MANIFEST_BYTES >> 20;
                return Err(format!("its list of files is over {limit} MiB; send fewer"));
            }

            let Some(end) = end else { return Ok(()) };
            self.bytes_left = Some(Manifest::parse(&std::mem::take(&mut self.first_line))?.bytes());
            piece = &piece[end + 1..];
        }

        let left = self.bytes_left.and_then(|left| left.checked_sub(piece.len() as u64));
        self.bytes_left = Some(left.ok_or("it is longer than its list of files says")?);
        Ok(())
    }

    /// The bundle's name.
    pub fn finish(self) -> Result<String, String> {
        if self.bytes_left != Some(0) {
            return Err("it is cut short".to_owned());
        }
        Ok(self.hash.finish().as_ref().iter().map(|byte| format!("{byte:02x}")).collect())
    }

    /// Like [`finish`](Self::finish), for a bundle that must have this name.
    pub fn finish_as(self, name: &str) -> Result<(), String> {
        if self.finish()? == name {
            return Ok(());
        }
        Err("its contents do not match its name, as when a file changes while it is sent".into())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Each entry is `PATH` or `PATH>TARGET`.
    fn check(entries: &[&str]) -> Result<(), String> {
        let entry = |text: &&str| match text.split_once('>') {
            Some((path, to)) => {
                Entry { path: path.into(), link: Some(to.into()), ..Entry::default() }
            }
            None => Entry { path: (*text).into(), ..Entry::default() },
        };
        Manifest { format: FORMAT, entries: entries.iter().map(entry).collect() }.check()
    }

    #[test]
    fn only_paths_and_links_that_stay_inside_pass() {
        assert_eq!(check(&["a/b", "a/c>b", "a/d>../e", "a/top>..", "here>.", "..f"]), Ok(()));

        let leaving: [&[&str]; 12] = [
            &["../a"],
            &["/a"],
            &["a/../../b"],
            &["a//b"],
            &[""],
            &["a\0"],
            &["a>/b"],
            &["a>.."],
            &["a/b>../../c"],
            &["here>.", "a>here/.."],
            &["here>.", "here/a>.."],
            &["a>b", "a"],
        ];
        for entries in leaving {
            assert!(check(entries).is_err(), "{entries:?}");
        }
    }

    #[test]
    fn a_bundle_has_one_name_however_it_is_cut_and_must_be_as_long_as_it_says() {
        let entry = Entry { path: "a".into(), bytes: 3, ..Entry::default() };
        let line = Manifest { format: FORMAT, entries: vec![entry] }.to_line();
        let name = |contents: &[u8], size| {
            let mut checker = Checker::default();
            [&line, contents].concat().chunks(size).try_for_each(|piece| checker.push(piece))?;
            checker.finish()
        };

        assert!(is_name(&name(b"1\n3", 1).unwrap()));
        assert_eq!(name(b"1\n3", 1), name(b"1\n3", 1000));
        assert_ne!(name(b"1\n3", 1), name(b"1\n4", 1));
        assert!(name(b"12", 7).unwrap_err().contains("cut short"));
        assert!(name(b"1234", 7).unwrap_err().contains("longer"));
        assert!(Manifest::parse(br#"{"format":2}"#).unwrap_err().contains("formats up to 1"));
    }
}
