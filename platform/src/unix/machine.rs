//! Limits and clocks from POSIX, and the rest from `/proc` or `sysctl`.

use std::process::Command;
use std::time::Duration;
use std::{fs, io};

use rustix::process::{Resource, Rlimit, getrlimit, setrlimit};
use rustix::time::{ClockId, clock_gettime};

use crate::machine::Usage;

/// macOS may refuse a limit on open files above this, whatever its hard limit is.
const OPEN_MAX: u64 = 10_240;
/// The unit of the times in `/proc`.
const TICK_MILLISECONDS: u64 = 10;

pub(crate) fn memory_bytes() -> Option<u64> {
    let limits = [Resource::Data, Resource::As].map(|resource| getrlimit(resource).current);
    limits.into_iter().chain([physical_bytes()]).flatten().min()
}

fn physical_bytes() -> Option<u64> {
    if cfg!(target_os = "macos") {
        let asked = Command::new("/usr/sbin/sysctl").args(["-n", "hw.memsize"]).output().ok()?;
        return String::from_utf8_lossy(&asked.stdout).trim().parse().ok();
    }
    bytes_in(&fs::read_to_string("/proc/meminfo").ok()?, "MemTotal:")
}

fn bytes_in(table: &str, label: &str) -> Option<u64> {
    let size = table.lines().find_map(|line| line.strip_prefix(label))?;
    size.trim().strip_suffix(" kB")?.parse::<u64>().ok().map(|count| count << 10)
}

pub(crate) fn raise_file_limit() -> Option<u64> {
    let limit = getrlimit(Resource::Nofile);
    let raise_to = |current| setrlimit(Resource::Nofile, Rlimit { current, ..limit });
    if raise_to(limit.maximum).is_err() && limit.current.is_some_and(|now| now < OPEN_MAX) {
        let _ = raise_to(Some(OPEN_MAX));
    }
    getrlimit(Resource::Nofile).current
}

pub(crate) fn thread_cpu_time() -> Duration {
    clock_gettime(ClockId::ThreadCPUTime).try_into().unwrap_or_default()
}

pub(crate) fn usage(process: u32) -> io::Result<Usage> {
    let status = fs::read_to_string(format!("/proc/{process}/status"))?;
    let stat = fs::read_to_string(format!("/proc/{process}/stat"))?;

    // The program's name comes in brackets, and may hold anything.
    let fields = stat.rsplit(')').next().unwrap_or_default().split_whitespace();
    let ticks: Option<u64> = fields.skip(11).take(2).map(|it| it.parse::<u64>().ok()).sum();
    let (peak_bytes, ticks) =
        bytes_in(&status, "VmHWM:").zip(ticks).ok_or(io::ErrorKind::NotFound)?;
    Ok(Usage { peak_bytes, cpu_time: Duration::from_millis(ticks * TICK_MILLISECONDS) })
}
