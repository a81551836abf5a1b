//! Connections to a collector, for either protocol.

use std::fmt;
use std::io;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::task::{Context, Poll};
use std::time::Duration;

use anyhow::Result;
use axum::body::{Body, to_bytes};
use bytes::Bytes;
use hyper::header::HOST;
use hyper::{Request, Response, Uri};
use hyper_util::rt::TokioIo;
use opentelemetry_http::{HttpClient, HttpError};
use tokio::io::{AsyncRead, AsyncWrite};
use tokio::net::TcpStream;
use tokio::runtime::Handle;
use tokio::time::timeout;
use tokio_rustls::TlsConnector;
use tokio_rustls::rustls::pki_types::ServerName;
use tonic::codegen::{BoxFuture, Service};
use tonic::transport::{Channel, Endpoint};

use super::settings::Collector;
use super::tls;

/// A collector answers with a few bytes. One that sends more than this is something else.
const MAX_RESPONSE_BYTES: usize = 4 << 20;

pub(super) trait Stream: AsyncRead + AsyncWrite + Send + Unpin {}

impl<T: AsyncRead + AsyncWrite + Send + Unpin> Stream for T {}

type Connection = TokioIo<Box<dyn Stream>>;

#[derive(Clone)]
pub(super) struct Transport {
    host: String,
    port: u16,
    url: Uri,
    tls: Option<TlsConnector>,
    timeout: Duration,
    runtime: Handle,
    /// Whether the last try to connect failed, so that an outage is explained once.
    is_failing: Arc<AtomicBool>,
}

impl Transport {
    pub(super) fn new(collector: &Collector) -> Result<Self> {
        Ok(Self {
            host: collector.host.clone(),
            port: collector.port,
            url: collector.url.clone(),
            tls: collector.uses_tls.then(|| tls::connector(collector.protocol)).transpose()?,
            timeout: collector.timeout,
            runtime: Handle::current(),
            is_failing: Arc::default(),
        })
    }

    pub(super) fn grpc_channel(self) -> Result<Channel> {
        // Tonic adds TLS of its own to an `https` endpoint, so only the origin may say that.
        let endpoint = Endpoint::from_shared(format!("http://{}", self.authority()))?;
        let endpoint = endpoint.origin(self.url.clone()).timeout(self.timeout);
        Ok(endpoint.connect_timeout(self.timeout).connect_with_connector_lazy(self))
    }

    fn authority(&self) -> &str {
        self.url.authority().map_or("", |authority| authority.as_str())
    }

    async fn connect(&self) -> io::Result<Connection> {
        let stream = self.open_stream().await;

        let was_failing = self.is_failing.swap(stream.is_err(), Ordering::Relaxed);
        if let (Err(error), false) = (&stream, was_failing) {
            let cure = match error.to_string() {
                cause if cause.contains("certificate") => {
                    "give its authority's PEM file to OTEL_EXPORTER_OTLP_CERTIFICATE, and use a \
                     name that it was issued for"
                }
                _ if self.tls.is_some() => "if it has no TLS, start its endpoint with http://",
                _ => "check OTEL_EXPORTER_OTLP_ENDPOINT",
            };
            tracing::warn!("cannot reach the collector at {}: {error}; {cure}", self.authority());
        }
        stream.map(TokioIo::new)
    }

    async fn open_stream(&self) -> io::Result<Box<dyn Stream>> {
        let stream = TcpStream::connect((self.host.as_str(), self.port)).await?;
        stream.set_nodelay(true)?;

        let Some(tls) = &self.tls else { return Ok(Box::new(stream)) };
        let name = ServerName::try_from(self.host.clone()).map_err(io::Error::other)?;
        Ok(Box::new(tls.connect(name, stream).await?))
    }

    /// One request on a connection of its own. Batches are seconds apart, so a pool gains little.
    async fn post(self, request: Request<Bytes>) -> Result<Response<Bytes>, HttpError> {
        let mut request = request.map(Body::from);
        let path = self.url.path_and_query().map_or("/", |path| path.as_str());
        *request.uri_mut() = path.parse()?;
        request.headers_mut().entry(HOST).or_insert(self.authority().parse()?);

        let (mut sender, connection) =
            hyper::client::conn::http1::handshake(self.connect().await?).await?;
        tokio::spawn(connection);

        let (head, body) = sender.send_request(request).await?.into_parts();
        // The status is the verdict. Failing on a body that ends rudely would send the spans twice.
        let body = to_bytes(Body::new(body), MAX_RESPONSE_BYTES).await.unwrap_or_default();
        Ok(Response::from_parts(head, body))
    }
}

impl Service<Uri> for Transport {
    type Response = Connection;
    type Error = io::Error;
    type Future = BoxFuture<Connection, io::Error>;

    fn poll_ready(&mut self, _: &mut Context<'_>) -> Poll<io::Result<()>> {
        Poll::Ready(Ok(()))
    }

    fn call(&mut self, _: Uri) -> Self::Future {
        let transport = self.clone();
        Box::pin(async move { transport.connect().await })
    }
}

#[tonic::async_trait]
impl HttpClient for Transport {
    async fn send_bytes(&self, request: Request<Bytes>) -> Result<Response<Bytes>, HttpError> {
        // The caller's thread has no runtime, which sockets and timers need.
        let limit = self.timeout;
        let post = self.clone().post(request);
        self.runtime.spawn(async move { timeout(limit, post).await }).await??
    }
}

impl fmt::Debug for Transport {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.authority())
    }
}
