//! Starts the parts, serves them, and stops them in order.

use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use ludoforge_kind::input::InputError;
use ludoforge_proto::v1::Role;
use ludoforge_proto::v1::bundles_server::BundlesServer;
use ludoforge_proto::v1::cluster_server::ClusterServer;
use ludoforge_proto::v1::diagnostics_server::DiagnosticsServer;
use ludoforge_proto::v1::jobs_server::JobsServer;
use ludoforge_proto::v1::maps_server::MapsServer;
use ludoforge_proto::v1::work_server::WorkServer;
use ludoforge_proto::{Access, DESCRIPTORS, MAX_WORK_MESSAGE_BYTES, SILENCE};
use tokio::task::{JoinHandle, spawn_blocking};
use tokio::time::{Instant, sleep, timeout};
use tokio_util::sync::CancellationToken;
use tonic::codegen::BoxFuture;
use tonic::service::Routes;
use tonic::transport::Server;

use crate::authoriser::Authoriser;
use crate::dispatcher::Dispatcher;
use crate::identity::Identity;
use crate::job::{JobSettings, Jobs};
use crate::metrics::Metrics;
use crate::scheduler::Event;
use crate::service::Services;
use crate::store::Store;
use crate::{Config, Error, LiveJobs, LiveServices, LocalHandle, listener};

const TICK: Duration = Duration::from_millis(100);
/// How long workers may be kept waiting while jobs are restored.
const RESTORING_HEAD_START: Duration = Duration::from_secs(3);
const MAX_STREAMS_A_CONNECTION: u32 = 1024;
/// How long a stop waits for calls in progress, and then for jobs to save.
const CALLS_DEADLINE: Duration = Duration::from_secs(1);
const SAVE_DEADLINE: Duration = Duration::from_secs(8);

/// A coordinator that is serving.
pub struct Coordinator {
    services: Services,
    metrics: Arc<Metrics>,
    routes: Routes,
    server: JoinHandle<()>,
}

/// Reads a coordinator's metrics.
#[derive(Clone)]
pub struct Monitor {
    jobs: Arc<Jobs>,
    metrics: Arc<Metrics>,
}

impl Monitor {
    /// The metrics now, as OpenMetrics text.
    pub fn metrics(&self) -> String {
        self.metrics.render(&self.jobs.list(), &self.jobs.dispatcher.workers())
    }
}

impl Coordinator {
    /// Opens the data folder, serves, and writes the access files. Its jobs are restored meanwhile.
    pub async fn start(config: Config) -> Result<Self, Error> {
        Self::open_boxed(config).await.map_err(Error::into_fatal)
    }

    /// Boxed so that it is compiled once, here, and not in each crate that awaits it.
    fn open_boxed(config: Config) -> BoxFuture<Self, Error> {
        Box::pin(Self::open(config))
    }

    async fn open(config: Config) -> Result<Self, Error> {
        // The usual limit of 1,024 open files would cap the cluster at about that many workers.
        ludoforge_platform::machine::raise_file_limit();
        let store = Store::open(&config.data)?;
        let listener = listener::bind(&config.listen).await?;
        let bound = listener.local_addr().map_err(|error| Error::Network(error.to_string()))?;
        let identity = Arc::new(Identity::open(&config, bound, Arc::clone(&store))?);
        let mut server = tls_server(&identity)?;

        let kinds = config.catalog.names();
        let metrics = Arc::new(Metrics::new(&kinds));
        let dispatcher = Arc::new(Dispatcher::new(Arc::clone(&metrics), config.waits_for_repairs));
        let settings = JobSettings {
            data: config.data.clone(),
            catalog: config.catalog.clone(),
            release: config.release.clone(),
            memory_bytes: config.memory_bytes,
            waits_for_repairs: config.waits_for_repairs,
        };
        let services = Services {
            jobs: Jobs::open(Arc::clone(&store), Arc::clone(&dispatcher), settings)?,
            identity,
            map_sessions: Arc::default(),
            release: config.release.clone(),
            kinds,
            workers_admitted_at: Instant::now() + RESTORING_HEAD_START,
            stopping: CancellationToken::new(),
        };

        let routes = routes(&services, &config).await;
        let router = server.add_routes(routes.clone());
        let incoming = listener::accept(listener, config.max_connections);
        let stopping = services.stopping.clone();
        tokio::spawn(stopping.clone().run_until_cancelled_owned(async move {
            loop {
                sleep(TICK).await;
                dispatcher.handle(Event::Tick);
            }
        }));
        // The listener is bound, so a caller who comes sooner only waits for this.
        Role::ALL.into_iter().try_for_each(|role| services.identity.write_access_file(role))?;
        services.jobs.restore()?;
        let server = tokio::spawn(async move {
            let served = router.serve_with_incoming_shutdown(incoming, stopping.cancelled()).await;
            served.unwrap_or_else(|error| tracing::error!(%error, "the server failed"));
        });
        if config.waits_for_repairs {
            store.keep_reserve();
        }
        spawn_blocking(move || {
            if let Err(error) = store.purge() {
                tracing::warn!(%error, "cannot finish removing what was deleted");
            }
        });

        let coordinator = Self { services, metrics, routes, server };
        let access = coordinator.access(Role::Worker);
        tracing::info!(listen = %bound, advertise = access.address(), release = config.release, "serving");
        Ok(coordinator)
    }

    /// What the role's access file holds.
    pub fn access(&self, role: Role) -> Access {
        self.services.identity.access(role)
    }

    /// Where the role's access file is.
    pub fn access_file(&self, role: Role) -> PathBuf {
        self.services.identity.access_file(role)
    }

    /// A handle on its metrics.
    pub fn monitor(&self) -> Monitor {
        Monitor { jobs: Arc::clone(&self.services.jobs), metrics: Arc::clone(&self.metrics) }
    }

    /// The way in for the studio.
    #[doc(hidden)]
    pub fn local_handle(&self) -> LocalHandle {
        let Services { jobs, identity, .. } = self.services.clone();
        LocalHandle { jobs, identity, routes: self.routes.clone() }
    }

    #[doc(hidden)]
    #[deprecated = "use `local_handle`"]
    pub fn door(&self) -> LocalHandle {
        self.local_handle()
    }

    /// Waits until the store fails. Jobs make no progress after that, so [`stop`](Self::stop) it.
    pub async fn failed(&self) {
        let _ = self.services.jobs.fatal.subscribe().wait_for(Option::is_some).await;
    }

    /// Ends every stream and saves every job, within ten seconds. Returns the store's failure, if any.
    pub async fn stop(mut self) -> Result<(), Error> {
        self.services.stopping.cancel();
        if timeout(CALLS_DEADLINE, &mut self.server).await.is_err() {
            self.server.abort();
        }
        let jobs = Arc::clone(&self.services.jobs);
        if timeout(SAVE_DEADLINE, spawn_blocking(move || jobs.close())).await.is_err() {
            tracing::warn!("a job was too busy to save; it will carry on from its last save");
        }
        self.services.jobs.fatal.borrow().clone().map_or(Ok(()), Err)
    }
}

fn tls_server(identity: &Identity) -> Result<Server, InputError> {
    let server = Server::builder()
        .max_concurrent_streams(MAX_STREAMS_A_CONNECTION)
        .http2_keepalive_interval(Some(2 * SILENCE))
        .http2_keepalive_timeout(Some(2 * SILENCE));
    server.tls_config(identity.tls()).map_err(|error| {
        let cause = std::error::Error::source(&error).unwrap_or(&error).to_string();
        InputError::new(
            "--tls-cert",
            format!("{cause}; give a certificate and its own key, as PEM"),
        )
    })
}

/// Every service, behind the authoriser.
async fn routes(services: &Services, config: &Config) -> Routes {
    let jobs = LiveJobs(Arc::clone(&services.jobs));
    let mut live = LiveServices {
        jobs,
        routes: Routes::builder(),
        names: Vec::new(),
        descriptors: vec![DESCRIPTORS, tonic_health::pb::FILE_DESCRIPTOR_SET],
    };
    config.live_services.iter().for_each(|add| add(&mut live));

    let (reporter, health) = tonic_health::server::health_reporter();
    reporter.set_serving::<JobsServer<Services>>().await;
    reporter.set_serving::<BundlesServer<Services>>().await;
    reporter.set_serving::<MapsServer<Services>>().await;
    reporter.set_serving::<ClusterServer<Services>>().await;
    reporter.set_serving::<DiagnosticsServer<Services>>().await;
    reporter.set_serving::<WorkServer<Services>>().await;
    for name in &live.names {
        reporter.set_service_status(name, tonic_health::ServingStatus::Serving).await;
    }
    let reflection = || {
        let builder = tonic_reflection::server::Builder::configure();
        live.descriptors
            .iter()
            .fold(builder, |all, set| all.register_encoded_file_descriptor_set(set))
    };
    let routes = (live.routes.routes())
        .add_service(JobsServer::new(services.clone()))
        .add_service(BundlesServer::new(services.clone()))
        .add_service(MapsServer::new(services.clone()))
        .add_service(ClusterServer::new(services.clone()))
        .add_service(DiagnosticsServer::new(services.clone()))
        .add_service(
            WorkServer::new(services.clone()).max_decoding_message_size(MAX_WORK_MESSAGE_BYTES),
        )
        .add_service(health)
        .add_service(reflection().build_v1().expect("the descriptors come from the build"))
        // Python's reflection client knows only this older version.
        .add_service(reflection().build_v1alpha().expect("the descriptors come from the build"));
    let authoriser =
        Authoriser::new(Arc::clone(&services.identity), live.names, config.max_calls_per_second);
    let guard = axum::middleware::from_fn_with_state(Arc::new(authoriser), Authoriser::guard);
    routes.into_axum_router().layer(guard).into()
}
