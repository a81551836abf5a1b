//! Memory and clocks from the Windows API.

use std::cell::Cell;
use std::io;
use std::time::Duration;

use winsafe::co::{ERROR, PROCESS};
use winsafe::{FILETIME, GlobalMemoryStatusEx, HPROCESS, HTHREAD};

use crate::machine::Usage;

const TICK_NANOSECONDS: u64 = 100;

pub(crate) fn memory_bytes() -> Option<u64> {
    GlobalMemoryStatusEx().ok().map(|memory| memory.ullTotalPhys)
}

/// A process may have some millions of handles.
pub(crate) fn raise_file_limit() -> Option<u64> {
    None
}

/// It never gives the same time twice, so that a rate is finite even within one of its long steps.
#[allow(clippy::missing_const_for_thread_local, reason = "it is const, which MinGW's macro hides")]
pub(crate) fn thread_cpu_time() -> Duration {
    thread_local!(static LATEST: Cell<Duration> = const { Cell::new(Duration::ZERO) });

    let counted = HTHREAD::GetCurrentThread().GetThreadTimes().map(cpu_time).unwrap_or_default();
    LATEST.set(counted.max(LATEST.get() + Duration::from_nanos(TICK_NANOSECONDS)));
    LATEST.get()
}

pub(crate) fn usage(process: u32) -> io::Result<Usage> {
    let ask = || {
        let rights = PROCESS::QUERY_INFORMATION | PROCESS::VM_READ;
        let process = HPROCESS::OpenProcess(rights, false, process)?;
        let peak_bytes = process.GetProcessMemoryInfo()?.PeakWorkingSetSize as u64;
        Ok(Usage { peak_bytes, cpu_time: cpu_time(process.GetProcessTimes()?) })
    };
    ask().map_err(io_error)
}

pub(super) fn io_error(error: ERROR) -> io::Error {
    io::Error::from_raw_os_error(error.raw().cast_signed())
}

fn cpu_time((_, _, kernel, user): (FILETIME, FILETIME, FILETIME, FILETIME)) -> Duration {
    Duration::from_nanos((u64::from(kernel) + u64::from(user)) * TICK_NANOSECONDS)
}
