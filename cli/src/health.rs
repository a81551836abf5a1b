//! Plain HTTP for Prometheus and for an orchestrator's probes.

use anyhow::{Context, Result};
use axum::Router;
use axum::http::{StatusCode, header};
use axum::routing::get;
use ludoforge_coordinator::Monitor;
use ludoforge_worker::Readiness;
use tokio::net::TcpListener;

const OPENMETRICS: &str = "application/openmetrics-text; version=1.0.0; charset=utf-8";

/// A port that is bound, and not yet served.
pub(crate) struct HealthServer(TcpListener);

impl HealthServer {
    pub(crate) async fn bind(flag: &str, address: Option<&str>) -> Result<Option<Self>> {
        let Some(address) = address else { return Ok(None) };
        let listener = TcpListener::bind(address).await.with_context(|| {
            format!("cannot listen on {address}; give {flag} a host:port that is free")
        })?;
        tracing::info!(http = %listener.local_addr()?, "serving probes");
        Ok(Some(Self(listener)))
    }

    pub(crate) fn serve_coordinator(self, monitor: Monitor) {
        let metrics = async move || ([(header::CONTENT_TYPE, OPENMETRICS)], monitor.metrics());
        self.serve(Router::new().route("/metrics", get(metrics)), || true);
    }

    pub(crate) fn serve_worker(self, readiness: Readiness) {
        self.serve(Router::new(), move || readiness.is_ready());
    }

    fn serve(self, router: Router, is_ready: impl Fn() -> bool + Clone + Send + Sync + 'static) {
        let ready = async move || match is_ready() {
            true => (StatusCode::OK, "ready\n"),
            false => (StatusCode::SERVICE_UNAVAILABLE, "not connected to the coordinator\n"),
        };
        let router = router.route("/healthz", get(async || "alive\n")).route("/readyz", get(ready));
        tokio::spawn(axum::serve(self.0, router).into_future());
    }
}
