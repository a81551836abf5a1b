//! The Ludoforge worker: takes batches, evaluates them, keeps nothing.
//!
//! Its threads go on evaluating while the coordinator is away, and it hands their answers over
//! when it has rejoined.

mod bundles;
mod connection;
mod cores;
mod outside;
mod pool;
mod work;

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

pub use cores::allowed_threads;
use ludoforge_kind::Catalog;
use ludoforge_kind::input::InputError;
use ludoforge_proto::{Access, bundle, describe};
use tokio::time::{Instant, sleep};
use tokio_util::sync::CancellationToken;
use tonic::codegen::BoxFuture;
use tonic::{Code, Status};
use tracing::{info, warn};

use crate::bundles::{Bundles, Scratch};
use crate::connection::CoordinatorClient;
use crate::outside::Evaluators;
use crate::pool::Pool;

const FIRST_RETRY: Duration = Duration::from_millis(50);
const LONGEST_RETRY: Duration = Duration::from_secs(2);
const WATCH_INTERVAL: Duration = Duration::from_secs(1);
/// While it stays away, the coordinator's absence is logged again this often.
const REMINDER: Duration = Duration::from_secs(60);

/// How a worker is set up. Start from [`Config::new`].
#[derive(Clone)]
#[non_exhaustive]
pub struct Config {
    /// The access file. It is read afresh for every connection, so it may change.
    pub access: PathBuf,
    /// A `host:port` to use in place of the access file's.
    pub address: Option<String>,
    /// The kinds that it evaluates.
    pub catalog: Catalog,
    /// The outside programs that it offers: a shell command for each name.
    pub evaluators: BTreeMap<String, String>,
    /// How long an evaluator may take to read its first request, if the job's timeout is shorter.
    pub evaluator_start: Duration,
    /// The most children to keep of each evaluator that is named here.
    pub evaluator_children: BTreeMap<String, usize>,
    /// The same for any other evaluator, and for all bundles together.
    pub default_children: Option<usize>,
    /// Whether it runs the code that jobs bring with them, as whichever user runs the worker.
    pub accept_bundles: bool,
    /// Where bundles are cached and unpacked. Without one, a temporary folder goes with the worker.
    pub bundle_cache: Option<PathBuf>,
    /// The most that the cached bundles may take.
    pub bundle_cache_bytes: u64,
    /// Its build, which must be the coordinator's.
    pub release: String,
    /// What `ludoforge workers` calls it.
    pub name: String,
    /// Evaluations that it runs at once.
    pub threads: usize,
    /// How long it waits for an access file that is not there yet.
    pub wait_for_access: Duration,
    /// How long it lets running evaluations finish once it is told to stop.
    pub drain: Duration,
    /// It stops after this long with nothing to do.
    pub exit_when_idle: Option<Duration>,
}

impl Config {
    /// The default of [`Config::evaluator_start`].
    pub const EVALUATOR_START: Duration = Duration::from_secs(120);
    /// The default of [`Config::bundle_cache_bytes`].
    pub const BUNDLE_CACHE_BYTES: u64 = 2_000_000_000;

    /// A worker that uses all the cores that it is allowed.
    pub fn new(access: impl Into<PathBuf>, catalog: Catalog, release: &str) -> Self {
        let host = ludoforge_platform::machine::host_name();
        Self {
            access: access.into(),
            address: None,
            catalog,
            evaluators: BTreeMap::new(),
            evaluator_start: Self::EVALUATOR_START,
            evaluator_children: BTreeMap::new(),
            default_children: None,
            accept_bundles: false,
            bundle_cache: None,
            bundle_cache_bytes: Self::BUNDLE_CACHE_BYTES,
            release: release.to_owned(),
            name: format!("{host}/{}", std::process::id()),
            threads: allowed_threads(),
            wait_for_access: Duration::ZERO,
            drain: Duration::ZERO,
            exit_when_idle: None,
        }
    }

    /// The most children of each evaluator that has a limit.
    fn child_limits(&self) -> BTreeMap<String, usize> {
        let limit = |name: &str| {
            let most = self.evaluator_children.get(name).copied().or(self.default_children)?;
            Some((name.to_owned(), most.clamp(1, u32::MAX as usize)))
        };
        let names = self.evaluators.keys().map(String::as_str);
        names.chain([bundle::EVALUATOR_NAME]).filter_map(limit).collect()
    }
}

/// Why a worker gave up.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// Its access file cannot be used.
    #[error(transparent)]
    Access(#[from] InputError),
    /// The coordinator will not have it.
    #[error("the coordinator refused this worker: {0}")]
    Refused(String),
    /// The operating system will not give it its threads.
    #[error("cannot start the worker's threads: {0}; ask for fewer with --threads")]
    Threads(std::io::Error),
    /// It has nowhere to keep bundles.
    #[error("cannot keep bundles in {}: {}; set TMPDIR or --bundle-cache", .0.display(), .1)]
    BundleCache(PathBuf, std::io::Error),
}

/// Tells whether a worker is connected now.
#[derive(Clone, Default)]
pub struct Readiness(Arc<AtomicBool>);

impl Readiness {
    /// Whether the coordinator has welcomed it, and it has not been cut off since.
    pub fn is_ready(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

/// A worker that has yet to run.
pub struct Worker {
    config: Config,
    readiness: Readiness,
}

impl Worker {
    /// Sets a worker up.
    pub fn new(config: Config) -> Self {
        Self { config, readiness: Readiness::default() }
    }

    /// A handle for a readiness probe.
    pub fn readiness(&self) -> Readiness {
        self.readiness.clone()
    }

    /// Evaluates until `stop` is cancelled, and then drains. It reconnects for ever.
    pub async fn run(self, stop: CancellationToken) -> Result<(), Error> {
        self.work_boxed(stop).await
    }

    /// Boxed so that it is compiled once, here, and not in each crate that awaits it.
    fn work_boxed(self, stop: CancellationToken) -> BoxFuture<(), Error> {
        Box::pin(self.work(stop))
    }

    async fn work(self, stop: CancellationToken) -> Result<(), Error> {
        let Self { config, readiness } = self;
        let instance = rand::random();
        let scratch = config.accept_bundles.then(|| create_scratch(&config)).transpose()?;
        let bundles = scratch.as_ref().map(|scratch| Bundles::new(&config, instance, scratch));
        let evaluators = Evaluators::new(&config, bundles)?;

        let stop = stop.child_token();
        let Some(access) = stop.run_until_cancelled(first_access(&config)).await else {
            return Ok(());
        };
        let access = access?;
        let (pool, answers) = Pool::start(config.threads, evaluators).map_err(Error::Threads)?;
        let client =
            CoordinatorClient { config: &config, pool: &pool, answers, instance, readiness };
        tokio::select! {
            ended = stay_connected(client, access, &stop) => ended,
            never = watch_threads(&pool, config.exit_when_idle, &stop) => match never {},
        }
    }
}

fn create_scratch(config: &Config) -> Result<Scratch, Error> {
    let parent = config.bundle_cache.clone().unwrap_or_else(std::env::temp_dir);
    Scratch::create(&parent).map_err(|error| Error::BundleCache(parent, error))
}

async fn first_access(config: &Config) -> Result<Access, InputError> {
    let deadline = Instant::now() + config.wait_for_access;
    while !config.access.exists() && Instant::now() < deadline {
        sleep(FIRST_RETRY).await;
    }
    read_access(config)
}

fn read_access(config: &Config) -> Result<Access, InputError> {
    Access::read(&config.access)?.at(config.address.as_deref())
}

async fn stay_connected(
    mut client: CoordinatorClient<'_>,
    mut access: Access,
    stop: &CancellationToken,
) -> Result<(), Error> {
    let (mut pause, mut has_joined) = (FIRST_RETRY, false);
    let mut last_logged: Option<(String, Instant)> = None;
    loop {
        let Err(status) = client.serve(&access, stop).await else { return Ok(()) };
        if client.readiness.0.swap(false, Ordering::Relaxed) {
            (pause, has_joined, last_logged) = (FIRST_RETRY, true, None);
        }
        let reason = describe(&status);
        if is_final(&status, has_joined) {
            return Err(Error::Refused(reason));
        }
        if last_logged.as_ref().is_none_or(|(said, at)| *said != reason || at.elapsed() > REMINDER)
        {
            warn!("{reason}. Trying again");
            last_logged = Some((reason, Instant::now()));
        }
        // The jitter spreads out a whole cluster that lost its coordinator at the same moment.
        let jittered = pause.mul_f64(rand::random_range(0.5..1.0));
        if stop.run_until_cancelled(sleep(jittered)).await.is_none() {
            return Ok(());
        }
        pause = (pause * 2).min(LONGEST_RETRY);
        access = read_access(client.config).unwrap_or(access);
    }
}

/// A token that once worked has been rotated, and its new file may be on its way.
fn is_final(status: &Status, has_joined: bool) -> bool {
    match status.code() {
        Code::FailedPrecondition | Code::PermissionDenied | Code::InvalidArgument => true,
        Code::Unauthenticated => !has_joined,
        _ => false,
    }
}

/// Looks for hung evaluations and for idleness, connected or not.
async fn watch_threads(
    pool: &Pool,
    idle_limit: Option<Duration>,
    stop: &CancellationToken,
) -> std::convert::Infallible {
    loop {
        sleep(WATCH_INTERVAL).await;
        pool.abandon_hung();
        if !stop.is_cancelled() && idle_limit.is_some_and(|limit| pool.idle_time() >= limit) {
            info!("stopping, as there is nothing to do");
            stop.cancel();
        }
    }
}
