//! Paths, and the work on files that the standard library leaves to each system.

use std::fs::{File, Metadata};
use std::io;
use std::path::Path;

/// Like [`std::fs::canonicalize`], in the form that Windows' users and its shell understand.
pub use dunce::canonicalize;

use crate::native;

/// Renames a file, over any that has the name. Windows refuses while another program has either
/// open, so there it tries for a few seconds.
pub fn rename(from: &Path, to: &Path) -> io::Result<()> {
    native::files::rename(from, to)
}

/// Like [`rename`], and the contents and then the name reach the disk.
pub fn rename_durably(from: &Path, to: &Path) -> io::Result<()> {
    open_to_sync(from)?.sync_all()?;
    rename(from, to)?;
    native::files::sync_name(to)
}

/// Windows syncs a file only through a handle that could write to it.
pub fn open_to_sync(path: &Path) -> io::Result<File> {
    File::options().read(true).write(cfg!(windows)).open(path)
}

/// Whether a file is a program. Windows has no mark for that, so there its first bytes decide.
pub fn is_executable(path: &Path, about: &Metadata) -> bool {
    native::files::is_executable(path, about)
}

/// Fails if anything has that name.
pub fn create_new(path: &Path, is_executable: bool) -> io::Result<File> {
    native::files::create_new(path, is_executable)
}

/// Makes `path` lead to `target`, which is given from the link's folder with `/` between names.
/// On Windows the target must be there already.
pub fn link(target: &str, path: &Path) -> io::Result<()> {
    native::files::link(target, path)
}

/// Whether a path names a stream, such as `/dev/stdout` or `NUL`, wherever that has been sent.
pub fn is_stream(path: &Path) -> bool {
    native::files::is_stream(path)
}

/// A relative path as our formats have it, with `/` between its names. Nothing if it is not UTF-8.
pub fn with_slashes(path: &Path) -> Option<String> {
    let names: Option<Vec<&str>> = path.iter().map(|name| name.to_str()).collect();
    Some(names?.join("/"))
}

/// Whether this system would take `name` for one ordinary file in a folder.
pub fn is_usable_name(name: &str) -> bool {
    !cfg!(windows) || suits_windows(name)
}

fn suits_windows(name: &str) -> bool {
    let has_meaning = |letter: char| letter < ' ' || r#"<>:"/\|?*"#.contains(letter);
    let stem = name.split('.').next().unwrap_or_default().trim_end().to_ascii_uppercase();
    let port = stem.strip_prefix("COM").or(stem.strip_prefix("LPT"));
    let is_device = ["CON", "PRN", "AUX", "NUL", "CONIN$", "CONOUT$"].contains(&stem.as_str())
        || port.is_some_and(|it| it.parse::<char>().is_ok_and(char::is_numeric));

    !name.contains(has_meaning) && !name.ends_with(['.', ' ']) && !is_device
}

#[cfg(test)]
mod tests {
    use std::fs;
    use std::io::Write;

    use super::*;

    #[test]
    fn windows_takes_no_name_that_leads_elsewhere_or_to_a_device() {
        for name in ["game.py", ".ignore", "console.txt", "com10", "über spiel", "a.nul"] {
            assert!(suits_windows(name), "{name}");
        }
        for name in
            [r"..\up", "C:file", "a:stream", "nul", "Aux.c", "con .txt", "LPT²", ".. ", "a."]
        {
            assert!(!suits_windows(name), "{name}");
        }
    }

    #[test]
    fn a_file_is_replaced_while_a_reader_has_it_for_a_moment() {
        let folder = tempfile::tempdir().unwrap();
        let [new, old] = ["new", "old"].map(|name| folder.path().join(name));
        fs::write(&new, "new").and(fs::write(&old, "old")).unwrap();

        let mut options = File::options();
        // As most programs open a file there: it may not be renamed or removed.
        #[cfg(windows)]
        std::os::windows::fs::OpenOptionsExt::share_mode(&mut options, 1);
        let reader = options.read(true).open(&old).unwrap();
        std::thread::spawn(move || {
            std::thread::sleep(std::time::Duration::from_millis(100));
            drop(reader);
        });

        rename_durably(&new, &old).unwrap();
        assert_eq!(fs::read_to_string(old).unwrap(), "new");
    }

    #[test]
    fn a_script_is_executable_and_a_link_leads_to_it() {
        let folder = tempfile::tempdir().unwrap();
        let at = |path| folder.path().join(path);
        fs::create_dir(at("bin")).unwrap();
        create_new(&at("play"), true).unwrap().write_all(b"#!/bin/sh").unwrap();
        create_new(&at("notes"), false).unwrap().write_all(b"# Notes").unwrap();
        link("../play", &at("bin/game")).unwrap();

        let is_program = |path| is_executable(&at(path), &at(path).metadata().unwrap());
        assert_eq!(["play", "notes", "bin/game"].map(is_program), [true, false, true]);
        assert_eq!(with_slashes(&Path::new("bin").join("game")).unwrap(), "bin/game");
    }
}
