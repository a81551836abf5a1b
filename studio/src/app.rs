//! What every request shares, and who is asking.

use std::sync::Arc;
use std::time::Duration;

use axum::extract::FromRequestParts;
use axum::http::StatusCode;
use axum::http::request::Parts;
use ludoforge_coordinator::LocalHandle;
use ludoforge_kind::Catalog;
use ludoforge_kind::input::MAX_JOB_BYTES;
use ludoforge_proto::v1::Role;
use maud::{Markup, html};
use tokio::sync::Semaphore;
use tokio_util::sync::CancellationToken;
use tonic::service::interceptor::InterceptedService;
use tonic::service::{Interceptor, Routes};

use crate::keys::Keys;
use crate::kind_pages::KindPages;
use crate::output::Output;
use crate::output_cache::OutputCache;
use crate::page::{Page, frame};
use crate::problem::{Problem, Result, blocking};
use crate::throughput::Throughput;
use crate::{Config, Source};

/// A job of the largest size, with every byte escaped.
pub(crate) const MAX_FORM_BYTES: usize = 4 * MAX_JOB_BYTES;

pub(crate) struct App {
    pub(crate) source: Arc<Source>,
    pub(crate) catalog: Catalog,
    pub(crate) kind_pages: Vec<KindPages>,
    pub(crate) keys: Keys,
    pub(crate) hosts: Vec<String>,
    pub(crate) is_secure: bool,
    /// Browsers share a host's cookies among its ports, so the name has the port in it.
    pub(crate) cookie: String,
    pub(crate) free_games: Semaphore,
    outputs: OutputCache,
    pub(crate) throughput: Arc<Throughput>,
    pub(crate) stopping: CancellationToken,
}

impl App {
    pub(crate) fn new(config: Config, port: u16) -> Self {
        let Config { source, catalog, exhibits, mut hosts, .. } = config;
        let keys = match &source {
            Source::Cluster(coordinator) => {
                hosts.extend_from_slice(coordinator.host_names());
                Keys::Cluster(coordinator.clone())
            }
            Source::Folder(_) => Keys::fresh(),
        };
        Self {
            source: Arc::new(source),
            catalog,
            kind_pages: exhibits,
            keys,
            hosts,
            is_secure: config.certificate.is_some(),
            cookie: format!("ludoforge-{port}"),
            free_games: Semaphore::new(config.max_sessions.min(Semaphore::MAX_PERMITS)),
            outputs: OutputCache::default(),
            throughput: Arc::default(),
            stopping: CancellationToken::new(),
        }
    }

    pub(crate) fn scheme(&self) -> &'static str {
        if self.is_secure { "https" } else { "http" }
    }

    pub(crate) fn pages_of(&self, kind: &str) -> &KindPages {
        static PLAIN: KindPages = KindPages::new("");
        self.kind_pages.iter().find(|pages| pages.kind == kind).unwrap_or(&PLAIN)
    }

    /// A job's output, without its report. A running job's may be older than usual by `grace`.
    pub(crate) async fn output(&self, job: &str, grace: Duration) -> Result<Arc<Output>> {
        self.outputs.output(&self.source, job, grace).await
    }
}

/// A request that has been let in.
#[derive(Clone)]
pub struct Visit {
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
pub type Connection = InterceptedService<Routes, Visit>;

impl Visit {
    /// A whole page, with the menu of its visitor.
    pub fn page(&self, title: &str, body: &Markup) -> Page {
        let links: &[_] = match (&*self.app.source, self.role) {
            (Source::Folder(_), _) => &[("/", "Results")],
            (_, Role::Operator) => &[
                ("/", "Cluster"),
                ("/compare", "Compare"),
                ("/live", "Live jobs"),
                ("/submit", "New job"),
            ],
            _ => &[("/live", "Live jobs")],
        };
        let menu = html! {
            nav aria-label="Sections" {
                @for &(path, name) in links {
                    a href=(path) aria-current=[(name == title).then_some("page")] { (name) }
                }
            }
            form method="post" action="/sign-out" { button.quiet { "Sign out" } }
        };
        frame(title, Some(&menu), self.role == Role::Operator, body)
    }

    pub(crate) fn coordinator(&self) -> Result<&LocalHandle> {
        match &*self.app.source {
            Source::Cluster(coordinator) => Ok(coordinator),
            Source::Folder(_) => Err(Problem::not_found(
                "this studio shows one output folder; start a coordinator for jobs of your own",
            )),
        }
    }

    /// A text file of a job's output, such as `results.json`. It is for the operator's pages.
    pub async fn read_output(&self, job: &str, path: &str) -> Result<String> {
        // As long as an artifact's page allows, so that the two agree on a running job.
        const GRACE: Duration = Duration::from_secs(10);
        if self.role != Role::Operator {
            return Err(Problem::new(StatusCode::FORBIDDEN, "results are the operator's"));
        }
        let output = self.app.output(job, GRACE).await?;
        let path = path.to_owned();
        blocking(move || Ok(output.files.text(&path)?)).await
    }

    /// The coordinator's services, which check this visitor's token as they would anyone's.
    pub fn connect(&self) -> Result<Connection> {
        Ok(InterceptedService::new(self.coordinator()?.services(), self.clone()))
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
