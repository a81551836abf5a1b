//! Turns a bundle into a folder: the whole of it, or none.

use std::fs::{self, File};
use std::io::{self, BufRead, BufReader, Read, Seek};
use std::os::unix::fs::{OpenOptionsExt, symlink};
use std::path::Path;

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

    let cannot_write = |path: &Path, error: io::Error| {
        format!(
            "cannot write {}: {error}; free some room, or set TMPDIR or --bundle-cache",
            path.display()
        )
    };
    let folder = tempfile::Builder::new().prefix("job-").tempdir_in(parent);
    let folder = folder.map_err(|error| cannot_write(parent, error))?;

    // Every folder comes first. Where letter case does not count, a link `A` could else stand for `a/`.
    for entry in &entries {
        let Some((above, _)) = entry.path.rsplit_once('/') else { continue };
        let above = folder.path().join(above);
        fs::create_dir_all(&above).map_err(|error| cannot_write(&above, error))?;
    }
    for entry in &entries {
        let path = folder.path().join(&entry.path);
        write_entry(entry, &path, &mut reader).map_err(|error| cannot_write(&path, error))?;
    }
    Ok(folder)
}

fn write_entry(entry: &Entry, path: &Path, contents: &mut impl Read) -> io::Result<()> {
    if let Some(target) = &entry.link {
        return symlink(target, path);
    }

    let mode = if entry.executable { 0o755 } else { 0o644 };
    let mut file = File::options().write(true).create_new(true).mode(mode).open(path)?;
    io::copy(&mut contents.take(entry.bytes), &mut file).map(drop)
}
