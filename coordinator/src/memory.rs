//! The memory that this process may use, and the shares of it that jobs and exports claim.

use std::fs;
use std::path::Path;
use std::sync::Arc;

use ludoforge_platform::machine;
use parking_lot::{Condvar, Mutex};

/// For a system that does not say.
const ASSUMED_BYTES: u64 = 8 << 30;

/// The least of the machine's memory and the limits set by a cgroup, Slurm and `ulimit`.
pub(crate) fn allowed_bytes() -> u64 {
    let slurm = |name| std::env::var(name).ok()?.parse::<u64>().ok().filter(|&count| count > 0);
    let slurm_mebibytes = slurm("SLURM_MEM_PER_NODE")
        .or_else(|| slurm("SLURM_MEM_PER_CPU")?.checked_mul(slurm("SLURM_CPUS_ON_NODE")?));
    let groups = fs::read_to_string("/proc/self/cgroup").unwrap_or_default();

    let limits = [
        cgroup_limit(&groups, Path::new("/sys/fs/cgroup")),
        slurm_mebibytes.map(|count| count.saturating_mul(1 << 20)),
    ];
    limits.into_iter().flatten().fold(machine::memory_bytes().unwrap_or(ASSUMED_BYTES), u64::min)
}

/// The lowest limit on any of `groups` or their parents, in either version of cgroups.
fn cgroup_limit(groups: &str, root: &Path) -> Option<u64> {
    let limit_of = |line: &str| {
        let (controllers, group) = line.split_once(':')?.1.split_once(':')?;
        let (mount, file) = match controllers {
            "" => (root.to_owned(), "memory.max"),
            "memory" => (root.join("memory"), "memory.limit_in_bytes"),
            _ => return None,
        };
        let read = |group: &Path| fs::read_to_string(mount.join(group).join(file)).ok();
        let groups = Path::new(group.trim_start_matches('/')).ancestors();
        groups.filter_map(|group| read(group)?.trim().parse::<u64>().ok()).min()
    };
    groups.lines().filter_map(limit_of).min()
}

/// Memory to be shared out.
pub(crate) struct Budget {
    pub(crate) total: u64,
    claimed: Mutex<u64>,
    freed: Condvar,
}

/// A part of a budget, which goes back when this is dropped.
pub(crate) struct Claim {
    budget: Arc<Budget>,
    bytes: u64,
}

impl Budget {
    pub(crate) fn new(total: u64) -> Arc<Self> {
        Arc::new(Self { total, claimed: Mutex::new(0), freed: Condvar::new() })
    }

    pub(crate) fn try_claim(self: &Arc<Self>, bytes: u64) -> Option<Claim> {
        let mut claim = Claim { budget: Arc::clone(self), bytes: 0 };
        claim.grow_to(bytes).then_some(claim)
    }

    /// Waits for others to finish. Returns nothing if even the whole budget is too little.
    pub(crate) fn claim(self: &Arc<Self>, bytes: u64) -> Option<Claim> {
        let spare = self.total.checked_sub(bytes)?;
        let mut claimed = self.claimed.lock();
        self.freed.wait_while(&mut claimed, |claimed| *claimed > spare);
        *claimed += bytes;
        Some(Claim { budget: Arc::clone(self), bytes })
    }
}

impl Claim {
    /// Whether it now has at least `bytes`.
    pub(crate) fn grow_to(&mut self, bytes: u64) -> bool {
        let more = bytes.saturating_sub(self.bytes);
        let mut claimed = self.budget.claimed.lock();
        let fits = more <= self.budget.total - *claimed;
        if fits {
            *claimed += more;
            self.bytes += more;
        }
        fits
    }
}

impl Drop for Claim {
    fn drop(&mut self) {
        *self.budget.claimed.lock() -= self.bytes;
        self.budget.freed.notify_all();
    }
}

/// A size for people.
pub(crate) fn in_words(bytes: u64) -> String {
    match bytes as f64 {
        bytes if bytes < 999.5e6 => format!("{:.0} MB", (bytes / 1e6).max(1.0)),
        bytes => format!("{:.1} GB", bytes / 1e9),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_cgroups_limit_is_the_lowest_on_the_way_to_the_root() {
        let root = tempfile::tempdir().unwrap();
        for (file, text) in [
            ("pods/one/memory.max", "max\n"),
            ("pods/memory.max", "2000\n"),
            ("memory/memory.limit_in_bytes", "3000\n"),
        ] {
            let path = root.path().join(file);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, text).unwrap();
        }
        let limit = |groups| cgroup_limit(groups, root.path());
        assert_eq!(limit("0::/pods/one\n"), Some(2000));
        // In a container, version 1 names a group that is mounted as the root.
        assert_eq!(limit("5:cpu:/pods\n4:memory:/docker/abc\n"), Some(3000));
        assert_eq!(limit("0::/\n"), None);
    }

    #[test]
    fn claims_share_a_budget_and_give_it_back() {
        let budget = Budget::new(10);
        let mut first = budget.try_claim(6).unwrap();
        assert!(budget.try_claim(5).is_none() && budget.claim(11).is_none());
        assert!(first.grow_to(10) && !first.grow_to(11) && first.grow_to(3));
        drop(first);
        assert!(budget.claim(10).is_some());
    }
}
