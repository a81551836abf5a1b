//! The gRPC services. They translate and check; the gate has already let each call in.

mod cluster;
mod jobs;
mod work;

use std::sync::Arc;

use tokio::time::Instant;
use tokio_util::sync::CancellationToken;
use tonic::Status;

use crate::identity::Identity;
use crate::job::Jobs;

#[derive(Clone)]
pub(crate) struct Services {
    pub(crate) jobs: Arc<Jobs>,
    pub(crate) identity: Arc<Identity>,
    pub(crate) release: String,
    pub(crate) kinds: Vec<&'static str>,
    /// From then on, workers are let in even if jobs are still being restored.
    pub(crate) workers_admitted_at: Instant,
    /// Ends every stream, which a graceful shutdown would otherwise wait on for ever.
    pub(crate) stopping: CancellationToken,
}

/// Runs work that may wait for the disk, away from the network's threads.
pub(crate) async fn blocking<T: Send + 'static>(
    work: impl FnOnce() -> Result<T, Status> + Send + 'static,
) -> Result<T, Status> {
    tokio::task::spawn_blocking(work).await.map_err(|error| Status::internal(error.to_string()))?
}

fn stopping() -> Status {
    Status::unavailable(ludoforge_proto::STOPPING)
}
