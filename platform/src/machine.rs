//! What the machine has, and what a process has used of it.

use std::io;
use std::time::Duration;

use crate::native;

/// What a process has used so far.
pub struct Usage {
    /// The most memory that it has had resident.
    pub peak_bytes: u64,
    /// Its user and system time.
    pub cpu_time: Duration,
}

/// The machine's own name for itself.
pub fn host_name() -> String {
    gethostname::gethostname().to_string_lossy().into_owned()
}

/// The least of the machine's memory and `ulimit`'s limits on it, if the system says.
pub fn memory_bytes() -> Option<u64> {
    native::machine::memory_bytes()
}

/// Lets this process open as many files as it may. Returns the limit that then holds, if any.
pub fn raise_file_limit() -> Option<u64> {
    native::machine::raise_file_limit()
}

/// The processor time that this thread has used. Windows counts it in steps of about 16 ms.
pub fn thread_cpu_time() -> Duration {
    native::machine::thread_cpu_time()
}

/// Fails on macOS, which does not tell another process's peak.
pub fn usage(process: u32) -> io::Result<Usage> {
    native::machine::usage(process)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_machine_has_a_name_and_memory_and_counts_our_work() {
        assert!(!host_name().is_empty());
        assert!(memory_bytes().unwrap() > 100 << 20);

        let began = thread_cpu_time();
        while thread_cpu_time() - began < Duration::from_millis(50) {}

        if !cfg!(target_os = "macos") {
            let used = usage(std::process::id()).unwrap();
            assert!(used.cpu_time >= Duration::from_millis(20) && used.peak_bytes > 100_000);
        }
    }
}
