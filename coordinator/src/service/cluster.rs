//! `ludoforge.v1.Cluster`.

use std::sync::Arc;
use std::time::Duration;

use ludoforge_proto::v1::cluster_server::Cluster;
use ludoforge_proto::v1::{
    ListWorkersRequest, ListWorkersResponse, Role, RotateTokenRequest, RotateTokenResponse,
};
use tonic::{Request, Response, Status};

use super::Services;
use crate::blocking::blocking;

#[tonic::async_trait]
impl Cluster for Services {
    async fn list_workers(
        &self,
        _: Request<ListWorkersRequest>,
    ) -> Result<Response<ListWorkersResponse>, Status> {
        Ok(Response::new(ListWorkersResponse { workers: self.jobs.dispatcher.workers() }))
    }

    async fn rotate_token(
        &self,
        request: Request<RotateTokenRequest>,
    ) -> Result<Response<RotateTokenResponse>, Status> {
        let (role, grace_seconds) = (request.get_ref().role(), request.get_ref().grace_seconds);
        if role == Role::Unspecified {
            return Err(Status::invalid_argument("name a role: operator, worker or player"));
        }
        let (identity, grace) =
            (Arc::clone(&self.identity), Duration::from_secs(grace_seconds.into()));
        let access = blocking(move || Ok(identity.rotate(role, grace)?)).await?;
        tracing::info!(role = role.name(), grace_seconds, "rotated a token");
        Ok(Response::new(RotateTokenResponse { access_file: access.to_toml() }))
    }
}
