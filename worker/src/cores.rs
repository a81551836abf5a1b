//! How many cores this process may use.

use std::num::NonZero;

/// The least of the CPU affinity, the cgroup's quota and Slurm's allocation.
pub fn allowed_threads() -> usize {
    // The standard library looks at the affinity and the quota.
    let available = std::thread::available_parallelism().map_or(1, NonZero::get);
    // Without its task plugins, Slurm tells a job its share but does not hold it to it.
    let allocated = ["SLURM_CPUS_PER_TASK", "SLURM_CPUS_ON_NODE"]
        .into_iter()
        .find_map(|name| std::env::var(name).ok()?.trim().parse::<NonZero<usize>>().ok());
    allocated.map_or(available, |cores| cores.get().min(available))
}
