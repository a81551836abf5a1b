//! `ludoforge.v1.Diagnostics`.

use std::sync::Arc;

use ludoforge_proto::v1::diagnostics_server::Diagnostics;
use ludoforge_proto::v1::{JobLog, JobRequest, LogRequest, Timeline};
use tonic::{Request, Response, Status};

use super::Services;
use crate::blocking::blocking;

#[tonic::async_trait]
impl Diagnostics for Services {
    async fn get_timeline(
        &self,
        request: Request<JobRequest>,
    ) -> Result<Response<Timeline>, Status> {
        let jobs = Arc::clone(&self.jobs);
        let entry = jobs.find(&request.get_ref().id)?;
        blocking(move || jobs.timeline(&entry)).await.map(Response::new)
    }

    async fn get_log(&self, request: Request<LogRequest>) -> Result<Response<JobLog>, Status> {
        let jobs = Arc::clone(&self.jobs);
        let entry = jobs.find(&request.get_ref().id)?;
        blocking(move || jobs.log(&entry, request.get_ref().after)).await.map(Response::new)
    }
}
