//! An OTLP collector on loopback that accepts every export, and only counts them.

use std::future::{Ready, ready};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use anyhow::Result;
use tonic::server::{Grpc, UnaryService};
use tonic::transport::Server;
use tonic::transport::server::TcpIncoming;
use tonic::{Request, Response, Status};
use tonic_prost::ProstCodec;

#[derive(Clone)]
pub(super) struct Collector {
    pub(super) url: String,
    exports: Arc<AtomicU64>,
}

impl Collector {
    /// It serves for as long as the present runtime lasts.
    pub(super) fn start() -> Result<Self> {
        let incoming = TcpIncoming::bind(([127, 0, 0, 1], 0).into())?;
        let collector =
            Self { url: format!("http://{}", incoming.local_addr()?), exports: Arc::default() };
        let service = collector.clone();
        let export = async move |request: axum::extract::Request| {
            Grpc::new(ProstCodec::<(), ()>::default()).unary(service, request).await
        };
        let routes = axum::Router::new().fallback(export).into();
        tokio::spawn(Server::builder().add_routes(routes).serve_with_incoming(incoming));
        Ok(collector)
    }

    pub(super) fn exports(&self) -> u64 {
        self.exports.load(Ordering::Relaxed)
    }
}

impl UnaryService<()> for Collector {
    type Response = ();
    type Future = Ready<Result<Response<()>, Status>>;

    fn call(&mut self, _: Request<()>) -> Self::Future {
        self.exports.fetch_add(1, Ordering::Relaxed);
        ready(Ok(Response::new(())))
    }
}
