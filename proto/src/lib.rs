//! Ludoforge's gRPC interface, and the access files that open it.

mod access;
#[doc(hidden)]
pub mod bundle;
mod codec;
mod diagnostics;
mod names;
mod progress;
pub mod trace;

use std::time::Duration;

pub use access::{Access, Connection, describe};

/// The messages, clients and servers of the `ludoforge.v1` package.
#[allow(missing_docs, unreachable_pub)]
pub mod v1 {
    tonic::include_proto!("ludoforge.v1");
}

/// The encoded `FileDescriptorSet` of every service.
pub const DESCRIPTORS: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/descriptors.bin"));

/// The largest encoded task or score.
pub const MAX_TASK_BYTES: usize = 32 << 20;
/// A batch, or its answer, takes no further tasks once it is this large.
pub const FULL_BATCH_BYTES: usize = 1 << 20;
/// The largest message between a worker and its coordinator: a full batch, one more task, a job.
pub const MAX_WORK_MESSAGE_BYTES: usize = 40 << 20;
/// The most threads that one worker may offer. Tracing panics past 4,096 in a process.
pub const MAX_THREADS: u32 = 2048;

/// How often a worker and its coordinator each show that they are alive.
pub const HEARTBEAT: Duration = Duration::from_secs(2);
/// How long either waits in silence before it gives the other up.
pub const SILENCE: Duration = Duration::from_secs(7);

/// The message of the `UNAVAILABLE` status that ends each stream when a coordinator stops.
pub const STOPPING: &str = "the coordinator is stopping";
