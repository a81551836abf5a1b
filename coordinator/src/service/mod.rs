//! The gRPC services. They translate and check; the authoriser has already let each call in.

mod bundles;
mod cluster;
mod diagnostics;
mod jobs;
mod maps;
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
    pub(crate) map_sessions: Arc<maps::Sessions>,
    pub(crate) release: String,
    pub(crate) kinds: Vec<&'static str>,
    /// From then on, workers are let in even if jobs are still being restored.
    pub(crate) workers_admitted_at: Instant,
    /// Ends every stream, which a graceful shutdown would otherwise wait on for ever.
    pub(crate) stopping: CancellationToken,
}

fn stopping() -> Status {
    Status::unavailable(ludoforge_proto::STOPPING)
}
