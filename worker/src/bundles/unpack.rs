//! Turns a bundle into a folder: the whole of it, or none.

use std::fs::{self, File};
use std::io::{self, BufRead, BufReader, ErrorKind, Read, Seek};
use std::path::Path;

use ludoforge_platform::files;
use ludoforge_proto::bundle::{CHUNK_BYTES, Checker, Entry, Manifest};
use tempfile::TempDir;

/// Makes a new folder in `parent`, once `file` has proved to be a sound bundle of that name.
pub(super) fn unpack(file: File, name: &str, parent: &Path) -> Result<TempDir, String> {
    let mut reader = BufReader::with_capacity(CHUNK_BYTES, file);
    let unreadable = |error: io::Error| format!("it cannot be read: {error}");

    let mut checker = Checker::default();
    reader.rewind().map_err(unreadable)?;
    while let piece @ [_, ..] = reader.fill_buf().map_err(unreadable)? {
        checker.push(piece)?;
        let length = piece.len();
        reader.consume(length);
    }
    checker.finish_as(name)?;

    let mut line = Vec::new();
    reader.rewind().and_then(|()| reader.read_until(b'\n', &mut line)).map_err(unreadable)?;
    let Manifest { entries, .. } = Manifest::parse(&line)?;
    entries.iter().try_for_each(check_names)?;

    let folder = tempfile::Builder::new().prefix("job-").tempdir_in(parent);
    let folder = folder.map_err(|error| cannot_write(parent, error))?;

    // Every folder comes first. Where letter case does not count, a link `A` could else stand for `a/`.
    for entry in &entries {
        let Some((above, _)) = entry.path.rsplit_once('/') else { continue };
        let above = folder.path().join(above);
        fs::create_dir_all(&above).map_err(|error| cannot_write(&above, error))?;
    }

    // Links come last, since on Windows they need their targets.
    let (links, plain): (Vec<_>, Vec<_>) = entries.iter().partition(|entry| entry.link.is_some());
    for entry in plain.into_iter().chain(links) {
        let path = folder.path().join(&entry.path);
        write_entry(entry, &path, &mut reader).map_err(|error| cannot_write(&path, error))?;
    }
    Ok(folder)
}

/// A name that is plain where the bundle was made may lead out of its folder on Windows.
fn check_names(entry: &Entry) -> Result<(), String> {
    let names = entry.link.iter().chain([&entry.path]).flat_map(|path| path.split('/'));
    match names.filter(|name| !matches!(*name, "." | "..")).find(|it| !files::is_usable_name(it)) {
        None => Ok(()),
        Some(name) => Err(format!(
            "this system allows no file called {name:?}, as in {:?}; rename it, or name it in a \
             .ludoforgeignore file",
            entry.path
        )),
    }
}

fn write_entry(entry: &Entry, path: &Path, contents: &mut impl Read) -> io::Result<()> {
    if let Some(target) = &entry.link {
        return files::link(target, path);
    }

    let mut file = files::create_new(path, entry.executable)?;
    io::copy(&mut contents.take(entry.bytes), &mut file).map(drop)
}

fn cannot_write(path: &Path, error: io::Error) -> String {
    let cure = match error.kind() {
        ErrorKind::AlreadyExists => "; rename one of the two files whose names differ only in case",
        // It names its own cure.
        ErrorKind::Unsupported => "",
        _ => "; free some room, or set TMPDIR or --bundle-cache",
    };
    format!("cannot write {}: {error}{cure}", path.display())
}
