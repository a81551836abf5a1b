//! Files, as POSIX has them.

use std::fs::{self, File, Metadata};
use std::io;
use std::os::unix::fs::{MetadataExt, OpenOptionsExt, symlink};
use std::path::Path;

pub(crate) fn rename(from: &Path, to: &Path) -> io::Result<()> {
    fs::rename(from, to)
}

pub(crate) fn sync_name(path: &Path) -> io::Result<()> {
    File::open(path.with_file_name("."))?.sync_all()
}

pub(crate) fn is_executable(_: &Path, about: &Metadata) -> bool {
    about.mode() & 0o100 != 0
}

pub(crate) fn create_new(path: &Path, is_executable: bool) -> io::Result<File> {
    let mode = if is_executable { 0o755 } else { 0o644 };
    File::options().write(true).create_new(true).mode(mode).open(path)
}

pub(crate) fn link(target: &str, path: &Path) -> io::Result<()> {
    symlink(target, path)
}

pub(crate) fn is_stream(path: &Path) -> bool {
    ["/dev/stdout", "/dev/stderr", "/dev/fd"].iter().any(|stream| path.starts_with(stream))
}
