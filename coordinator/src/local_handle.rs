//! The way in for a server in the same process, such as the studio.

use std::sync::Arc;

use ludoforge_kind::engine::{Extent, Folder};
use ludoforge_proto::v1::{Job, JobLog, Role, Timeline, Worker};
use tonic::Status;
use tonic::service::Routes;

use crate::identity::Identity;
use crate::job::Jobs;

/// A running coordinator, seen from inside. Only [`LocalHandle::services`] asks for a token.
#[doc(hidden)]
#[derive(Clone)]
pub struct LocalHandle {
    pub(crate) jobs: Arc<Jobs>,
    pub(crate) identity: Arc<Identity>,
    pub(crate) routes: Routes,
}

impl LocalHandle {
    /// Every gRPC service behind the authoriser, with no socket in between.
    pub fn services(&self) -> Routes {
        self.routes.clone()
    }

    /// The tokens that work now. Each role's current one comes after any that it is replacing.
    pub fn tokens(&self) -> Vec<(Role, String)> {
        self.identity.working_tokens()
    }

    /// The certificate chain and the private key that it serves, as PEM.
    pub fn certificate(&self) -> &(String, String) {
        self.identity.certificate()
    }

    /// The names by which clients know its machine.
    pub fn host_names(&self) -> &[String] {
        self.identity.host_names()
    }

    /// Oldest first.
    pub fn jobs(&self) -> Vec<Job> {
        self.jobs.list()
    }

    pub fn job(&self, id: &str) -> Result<Job, Status> {
        self.jobs.find(id).map(|entry| self.jobs.describe(&entry))
    }

    pub fn workers(&self) -> Vec<Worker> {
        self.jobs.dispatcher.workers()
    }

    /// It blocks.
    pub fn timeline(&self, id: &str) -> Result<Timeline, Status> {
        self.jobs.timeline(&*self.jobs.find(id)?)
    }

    /// It blocks.
    pub fn log(&self, id: &str) -> Result<JobLog, Status> {
        self.jobs.log(&*self.jobs.find(id)?, 0)
    }

    /// A job's output folder as of now. It blocks.
    pub fn export(&self, id: &str, extent: Extent) -> Result<Folder, Status> {
        self.jobs.export(&*self.jobs.find(id)?, extent)
    }
}
