//! Ludoforge's web pages: watch, play and steer in a browser.
//!
//! Rust writes every page and steps every game. The browser sends keys and paints frames.
//! It knows no game: each kind brings its own pages, through [`kinds`].

mod app;
mod game_key;
mod guard;
mod keys;
mod kind_pages;
pub mod kinds;
mod listener;
mod output;
mod output_cache;
mod page;
mod pages;
mod play_session;
mod problem;
mod released;
mod routes;
mod selection;
mod throughput;
mod timeline_chart;
mod touch_pad;

use std::net::SocketAddr;
use std::path::PathBuf;
use std::sync::Arc;

use ludoforge_coordinator::LocalHandle;
use ludoforge_kind::Catalog;
use ludoforge_kind::input::InputError;
use ludoforge_proto::v1::Role;
use tokio_util::sync::DropGuard;
use tonic::codegen::BoxFuture;

use self::app::App;
use self::kind_pages::KindPages;

/// What a studio shows.
pub enum Source {
    /// A running coordinator.
    Cluster(LocalHandle),
    /// One output folder.
    Folder(PathBuf),
}

/// How a studio is set up.
pub struct Config {
    /// What it shows.
    pub source: Source,
    /// The kinds that can be submitted.
    pub catalog: Catalog,
    /// The kinds that have pages of their own.
    pub exhibits: Vec<KindPages>,
    /// `host:port`, or a port on loopback. By default it is 7421, or any free port if that is taken.
    pub listen: Option<String>,
    /// A certificate chain and its private key, as PEM. With them it serves HTTPS.
    pub certificate: Option<(String, String)>,
    /// Names that browsers may call it by, besides `localhost` and any IP address.
    pub hosts: Vec<String>,
    /// Games that may be played at once.
    pub max_sessions: usize,
}

/// Why a studio did not start.
#[derive(Debug, thiserror::Error)]
pub enum Error {
    /// A flag or the folder is wrong.
    #[error(transparent)]
    Input(InputError),
    /// The port cannot be had.
    #[error("{0}")]
    Network(String),
}

/// A studio that serves until it is dropped.
pub struct Studio {
    app: Arc<App>,
    address: SocketAddr,
    _stop: DropGuard,
}

impl Studio {
    /// Binds the port, and serves.
    pub async fn start(config: Config) -> Result<Self, Error> {
        Self::open_boxed(config).await
    }

    /// Boxed so that it is compiled once, here, and not in each crate that awaits it.
    fn open_boxed(config: Config) -> BoxFuture<Self, Error> {
        Box::pin(Self::open(config))
    }

    async fn open(config: Config) -> Result<Self, Error> {
        if let Source::Folder(path) = &config.source {
            output::Output::check(path).map_err(Error::Input)?;
        }
        let tls =
            config.certificate.as_ref().map(listener::tls).transpose().map_err(Error::Input)?;
        let (listener, address) = listener::bind(config.listen.as_deref()).await?;
        let app = Arc::new(App::new(config, address.port()));
        let stopping = app.stopping.clone();
        let serve = listener::serve(listener, tls, routes::router(&app), stopping.clone());
        tokio::spawn(stopping.clone().run_until_cancelled_owned(serve));
        if let Source::Cluster(coordinator) = &*app.source {
            let sample = Arc::clone(&app.throughput).watch(coordinator.clone());
            tokio::spawn(stopping.clone().run_until_cancelled_owned(sample));
        }
        Ok(Self { app, address, _stop: stopping.drop_guard() })
    }

    /// Where a browser on this machine finds it. That page asks for a token.
    pub fn url(&self) -> String {
        match self.address.ip().is_unspecified() {
            true => format!("{}://localhost:{}", self.app.scheme(), self.address.port()),
            false => format!("{}://{}", self.app.scheme(), self.address),
        }
    }

    /// Whether other machines can reach it with no encryption.
    pub fn is_exposed(&self) -> bool {
        !self.app.is_secure && !self.address.ip().is_loopback()
    }

    /// A link that signs in as `role`, and opens a job's page or else the first page.
    pub fn link(&self, role: Role, job: Option<&str>) -> String {
        let section = if role == Role::Player { "live" } else { "jobs" };
        let path = job.map(|id| format!("{section}/{id}")).unwrap_or_default();
        format!("{}/{path}?token={}", self.url(), self.app.keys.key_of(role))
    }
}
