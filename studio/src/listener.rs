//! The port, its TLS and its connections.

use std::io;
use std::net::SocketAddr;
use std::sync::Arc;
use std::time::Duration;

use axum::Router;
use hyper::server::conn::http1;
use hyper_util::rt::{TokioIo, TokioTimer};
use hyper_util::service::TowerToHyperService;
use ludoforge_kind::input::InputError;
use tokio::io::{AsyncRead, AsyncWrite};
use tokio::net::{TcpListener, lookup_host};
use tokio::sync::Semaphore;
use tokio::time::{sleep, timeout};
use tokio_rustls::TlsAcceptor;
use tokio_rustls::rustls::pki_types::pem::PemObject;
use tokio_rustls::rustls::pki_types::{CertificateDer, PrivateKeyDer};
use tokio_rustls::rustls::{ServerConfig, crypto};
use tokio_util::sync::CancellationToken;

use crate::Error;

const LOOPBACK: &str = "127.0.0.1";
const USUAL_PORT: u16 = 7421;
/// Past this many, connections wait, and leave the coordinator's other sockets alone.
const MAX_CONNECTIONS: usize = 2048;
/// How long a connection may take over its handshake, or go without a request.
const BROWSER_TIMEOUT: Duration = Duration::from_secs(20);

pub(crate) async fn bind(given: Option<&str>) -> Result<(TcpListener, SocketAddr), Error> {
    let bound = match given {
        Some(address) => TcpListener::bind(resolve(address).await.map_err(Error::Input)?).await,
        None => match TcpListener::bind((LOOPBACK, USUAL_PORT)).await {
            Err(_) => TcpListener::bind((LOOPBACK, 0)).await,
            usual => usual,
        },
    };
    bound.and_then(|listener| listener.local_addr().map(|at| (listener, at))).map_err(|cause| {
        let cure = match cause.kind() {
            io::ErrorKind::AddrInUse => "Stop the program that has the port, or give --web another",
            _ => "Give --web one of this machine's addresses, and a port above 1023",
        };
        Error::Network(format!("cannot listen on {}: {cause}. {cure}", given.unwrap_or(LOOPBACK)))
    })
}

async fn resolve(given: &str) -> Result<SocketAddr, InputError> {
    let port = given.trim().trim_start_matches(':').parse::<u16>();
    let address = port.map_or(given.trim().to_owned(), |port| format!("{LOOPBACK}:{port}"));
    let found = lookup_host(address).await.ok().and_then(|mut all| all.next());
    found.ok_or_else(|| {
        InputError::new(format!("--web {given}"), "write host:port, or a port alone")
    })
}

#[allow(deprecated, reason = "gRPC uses ring too, and the other providers need more build tools")]
pub(crate) fn tls((chain, key): &(String, String)) -> Result<TlsAcceptor, InputError> {
    let read = || -> Result<_, Box<dyn std::error::Error>> {
        let chain = CertificateDer::pem_slice_iter(chain.as_bytes()).collect::<Result<_, _>>()?;
        let key = PrivateKeyDer::from_pem_slice(key.as_bytes())?;
        let builder = ServerConfig::builder_with_provider(crypto::ring::default_provider().into());
        Ok(builder
            .with_safe_default_protocol_versions()?
            .with_no_client_auth()
            .with_single_cert(chain, key)?)
    };
    read().map(|config| Arc::new(config).into()).map_err(|cause| {
        InputError::new(
            "--tls-cert",
            format!("{cause}; give a certificate and its own key, as PEM"),
        )
    })
}

pub(crate) async fn serve(
    listener: TcpListener,
    tls: Option<TlsAcceptor>,
    router: Router,
    stopping: CancellationToken,
) {
    let free_games = Arc::new(Semaphore::new(MAX_CONNECTIONS));
    while let Ok(live) = Arc::clone(&free_games).acquire_owned().await {
        let Ok((stream, _)) = listener.accept().await else {
            // Out of files, most likely. The coordinator's own listener says so.
            sleep(Duration::from_millis(250)).await;
            continue;
        };
        // Without it a frame can wait 40 ms; failing to set it costs only that.
        let _ = stream.set_nodelay(true);
        let (tls, router) = (tls.clone(), router.clone());
        tokio::spawn(stopping.clone().run_until_cancelled_owned(async move {
            let _place = live;
            let Some(tls) = tls else { return answer(stream, router).await };
            if let Ok(Ok(stream)) = timeout(BROWSER_TIMEOUT, tls.accept(stream)).await {
                answer(stream, router).await;
            }
        }));
    }
}

async fn answer(stream: impl AsyncRead + AsyncWrite + Send + Unpin + 'static, router: Router) {
    let connection = http1::Builder::new()
        .timer(TokioTimer::new())
        .header_read_timeout(BROWSER_TIMEOUT)
        .serve_connection(TokioIo::new(stream), TowerToHyperService::new(router));
    if let Err(error) = connection.with_upgrades().await {
        tracing::debug!(%error, "a browser's connection ended");
    }
}
