//! What every request shares, and the table of routes.

use std::sync::Arc;

use axum::extract::{DefaultBodyLimit, FromRequestParts};
use axum::handler::Handler;
use axum::http::request::Parts;
use axum::http::{StatusCode, header};
use axum::middleware::{from_fn, from_fn_with_state};
use axum::routing::{get, post};
use axum::{Extension, Router};
use ludoforge_coordinator::Door;
use ludoforge_kind::input::MAX_JOB_BYTES;
use ludoforge_kind::{Catalog, report};
use ludoforge_proto::v1::Role;
use tokio::sync::Semaphore;
use tokio_util::sync::CancellationToken;
use tonic::service::interceptor::InterceptedService;
use tonic::service::{Interceptor, Routes};

use crate::keys::Keys;
use crate::kinds::Exhibit;
use crate::pages::{artifact, cluster, download, job, live, sign_in, submit};
use crate::problem::{Problem, Result};
use crate::shelf::Shelf;
use crate::throughput::Throughput;
use crate::{Config, Source, guard};

/// A job of the largest size, with every byte escaped.
pub(crate) const MAX_FORM_BYTES: usize = 4 * MAX_JOB_BYTES;
const SCRIPT: &str = "text/javascript; charset=utf-8";
const ASSETS: [(&str, &str, &str); 7] = [
    ("/assets/report.css", "text/css", report::STYLE),
    ("/assets/studio.css", "text/css", include_str!("assets/studio.css")),
    ("/assets/stage.js", SCRIPT, report::STAGE_SCRIPT),
    ("/assets/page.js", SCRIPT, include_str!("assets/page.js")),
    ("/assets/play.js", SCRIPT, include_str!("assets/play.js")),
    ("/assets/screen.js", SCRIPT, include_str!("assets/screen.js")),
    ("/assets/icon.svg", "image/svg+xml", include_str!("assets/icon.svg")),
];

pub(crate) struct App {
    pub(crate) source: Source,
    pub(crate) catalog: Catalog,
    pub(crate) exhibits: Vec<Exhibit>,
    pub(crate) keys: Keys,
    pub(crate) hosts: Vec<String>,
    pub(crate) is_secure: bool,
    /// Browsers share a host's cookies among its ports, so the name has the port in it.
    pub(crate) cookie: String,
    pub(crate) seats: Semaphore,
    pub(crate) shelf: Shelf,
    pub(crate) throughput: Throughput,
    pub(crate) stopping: CancellationToken,
}

impl App {
    pub(crate) fn new(config: Config, port: u16) -> Self {
        let Config { source, catalog, exhibits, mut hosts, .. } = config;
        let keys = match &source {
            Source::Cluster(door) => {
                hosts.extend_from_slice(door.host_names());
                Keys::Cluster(door.clone())
            }
            Source::Folder(_) => Keys::fresh(),
        };
        Self {
            source,
            catalog,
            exhibits,
            keys,
            hosts,
            is_secure: config.certificate.is_some(),
            cookie: format!("ludoforge-{port}"),
            seats: Semaphore::new(config.max_sessions.min(Semaphore::MAX_PERMITS)),
            shelf: Shelf::default(),
            throughput: Throughput::default(),
            stopping: CancellationToken::new(),
        }
    }

    pub(crate) fn scheme(&self) -> &'static str {
        if self.is_secure { "https" } else { "http" }
    }

    pub(crate) fn exhibit(&self, kind: &str) -> Option<&Exhibit> {
        self.exhibits.iter().find(|exhibit| exhibit.kind == kind)
    }

    /// A player may use what is under `/live`, and nothing else.
    pub(crate) fn router(app: &Arc<Self>) -> Router {
        let pages = Router::new()
            .route("/", get(cluster::page))
            .route("/submit", get(submit::page).post(submit::submit.layer(from_fn(submit::limit))))
            .route("/jobs/{job}", get(job::page))
            .route("/jobs/{job}/results", get(job::results))
            .route("/jobs/{job}/steer", post(job::steer))
            .route("/jobs/{job}/best/{number}", get(artifact::page))
            .route("/jobs/{job}/files/{*path}", get(download::file))
            .route("/jobs/{job}/all.zip", get(download::archive))
            .route("/live", get(live::list))
            .route("/live/ping", get(StatusCode::NO_CONTENT))
            .route("/live/{job}", get(live::enter));
        let pages = app.exhibits.iter().fold(pages, |all, exhibit| all.merge((exhibit.routes)()));
        let mut router = pages
            .fallback(async || Problem::not_found("there is no such page; check the address"))
            .layer(from_fn_with_state(Arc::clone(app), guard::check_token))
            .route("/sign-in", get(sign_in::page).post(sign_in::enter))
            .route("/sign-out", post(sign_in::leave));
        for (path, sort, text) in ASSETS {
            router = router.route(path, get(([(header::CONTENT_TYPE, sort)], text)));
        }
        router
            .layer(Extension(Arc::clone(app)))
            .layer(DefaultBodyLimit::max(MAX_FORM_BYTES))
            .layer(from_fn_with_state(Arc::clone(app), guard::check_place))
    }
}

/// A request that has been let in.
#[derive(Clone)]
pub(crate) struct Visit {
    pub(crate) app: Arc<App>,
    pub(crate) role: Role,
    pub(crate) token: String,
    /// The `host:port` that the browser asked for.
    pub(crate) host: String,
}

impl<S: Sync> FromRequestParts<S> for Visit {
    type Rejection = StatusCode;

    async fn from_request_parts(parts: &mut Parts, _: &S) -> Result<Self, StatusCode> {
        parts.extensions.get().cloned().ok_or(StatusCode::UNAUTHORIZED)
    }
}

/// Give it to any generated gRPC client.
pub(crate) type Connection = InterceptedService<Routes, Visit>;

impl Visit {
    pub(crate) fn door(&self) -> Result<&Door> {
        match &self.app.source {
            Source::Cluster(door) => Ok(door),
            Source::Folder(_) => Err(Problem::not_found(
                "this studio shows one output folder; start a coordinator for jobs of your own",
            )),
        }
    }

    /// The coordinator's services, which check this visitor's token as they would anyone's.
    pub(crate) fn connect(&self) -> Result<Connection> {
        Ok(InterceptedService::new(self.door()?.services(), self.clone()))
    }
}

impl Interceptor for Visit {
    fn call(
        &mut self,
        mut request: tonic::Request<()>,
    ) -> Result<tonic::Request<()>, tonic::Status> {
        let bearer = format!("Bearer {}", self.token).parse();
        let bearer = bearer.map_err(|_| tonic::Status::unauthenticated("the token is damaged"))?;
        request.metadata_mut().insert("authorization", bearer);
        Ok(request)
    }
}
