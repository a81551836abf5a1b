//! Files, as Windows has them.

use std::fs::{self, File, Metadata};
use std::io::{self, ErrorKind, Read};
use std::os::windows::fs::symlink_dir;
use std::path::Path;
use std::time::{Duration, Instant};

use winsafe::co::ERROR;

/// Virus scanners and indexers open every new file for a moment.
const BUSY_TIMEOUT: Duration = Duration::from_secs(3);
pub(super) const BUSY_INTERVAL: Duration = Duration::from_millis(10);

/// How a script, a Linux program, and a macOS program for one processor or for several, begin.
const PROGRAM_MARKS: [&[u8]; 4] = [b"#!", b"\x7fELF", b"\xcf\xfa\xed\xfe", b"\xca\xfe\xba\xbe"];

pub(super) fn is_sharing_violation(error: &io::Error) -> bool {
    error.raw_os_error() == Some(ERROR::SHARING_VIOLATION.raw().cast_signed())
}

/// Repeats `attempt` for a while if its file is in use. One that is being removed denies access.
pub(super) fn when_free<T>(
    is_busy: fn(&io::Error) -> bool,
    mut attempt: impl FnMut() -> io::Result<T>,
) -> io::Result<T> {
    let deadline = Instant::now() + BUSY_TIMEOUT;
    loop {
        match attempt() {
            Err(error) if is_busy(&error) && Instant::now() < deadline => {
                std::thread::sleep(BUSY_INTERVAL);
            }
            ended => return ended,
        }
    }
}

pub(crate) fn rename(from: &Path, to: &Path) -> io::Result<()> {
    let is_busy = |error: &io::Error| {
        error.kind() == ErrorKind::PermissionDenied || is_sharing_violation(error)
    };
    when_free(is_busy, || fs::rename(from, to)).map_err(|error| match is_busy(&error) {
        true => {
            let cure = "close the program that has it open, or check that it is not read-only";
            io::Error::new(ErrorKind::ResourceBusy, format!("{error}; {cure}"))
        }
        false => error,
    })
}

/// A file's name is part of what Windows flushes with it.
pub(crate) fn sync_name(path: &Path) -> io::Result<()> {
    File::options().write(true).open(path)?.sync_all()
}

pub(crate) fn is_executable(path: &Path, _: &Metadata) -> bool {
    let mut start = Vec::new();
    let read = File::open(path).and_then(|file| file.take(4).read_to_end(&mut start));
    read.is_ok() && PROGRAM_MARKS.iter().any(|mark| start.starts_with(mark))
}

pub(crate) fn create_new(path: &Path, _is_executable: bool) -> io::Result<File> {
    File::create_new(path)
}

/// A symbolic link needs a privilege that few users have, so a file gets a second name instead.
pub(crate) fn link(target: &str, path: &Path) -> io::Result<()> {
    let target = target.replace('/', r"\");
    let found = path.with_file_name(&target);
    if !found.is_dir() {
        return fs::hard_link(&found, path).or_else(|_| fs::copy(&found, path).map(drop));
    }

    match symlink_dir(target, path) {
        Ok(()) if path.is_dir() => Ok(()),
        _ => Err(io::Error::new(
            ErrorKind::Unsupported,
            "Windows links to a folder only in Developer Mode; turn that on, or use a copy",
        )),
    }
}

pub(crate) fn is_stream(path: &Path) -> bool {
    let name = path.to_string_lossy().to_ascii_uppercase();
    ["NUL", "CON", "CONOUT$"].contains(&name.as_str()) || name.starts_with(r"\\.\PIPE\")
}
