//! What a kind's gRPC service gets from the coordinator: records that last, and urgent evaluations.

use std::any::Any;
use std::convert::Infallible;
use std::marker::PhantomData;
use std::sync::{Arc, Weak};
use std::time::Duration;

use ludoforge_kind::engine::{Checkpoint, decode_score, encode_task, kind_of};
use ludoforge_kind::{Job, Kind, Records, Seed};
use ludoforge_proto::MAX_TASK_BYTES;
use ludoforge_proto::v1::JobState;
use serde::Serialize;
use serde::de::DeserializeOwned;
use tokio::sync::{OwnedMutexGuard, oneshot};
use tonic::Status;
use tonic::body::Body;
use tonic::codegen::{Service, http};
use tonic::server::NamedService;
use tonic::service::RoutesBuilder;

use crate::blocking::blocking;
use crate::dispatcher::JobStanding;
use crate::ids::RoundId;
use crate::job::{Entry, Jobs, LiveState};
use crate::scheduler::{Event, Slowness, Tasks};

/// How long a caller waits for workers, which covers their rejoining after a restart.
const WORKER_TIMEOUT: Duration = Duration::from_secs(3);

/// Collects the kinds' own gRPC services.
pub struct LiveServices {
    pub(crate) jobs: LiveJobs,
    pub(crate) routes: RoutesBuilder,
    pub(crate) names: Vec<&'static str>,
    pub(crate) descriptors: Vec<&'static [u8]>,
}

/// A gRPC server, as tonic generates them.
pub trait Server:
    Service<http::Request<Body>, Response = http::Response<Body>, Error = Infallible, Future: Send>
    + NamedService
    + Clone
    + Send
    + Sync
    + 'static
{
}

impl<S> Server for S where
    S: Service<
            http::Request<Body>,
            Response = http::Response<Body>,
            Error = Infallible,
            Future: Send,
        > + NamedService
        + Clone
        + Send
        + Sync
        + 'static
{
}

impl LiveServices {
    /// Adds the server that `make` builds, for players and the operator.
    pub fn add<S: Server>(&mut self, make: impl FnOnce(LiveJobs) -> S) {
        self.names.push(S::NAME);
        self.add_for_operator(make);
    }

    /// Lists a service in gRPC reflection, which the Python client reads. `descriptors` is the
    /// encoded `FileDescriptorSet` of its `.proto` file.
    pub fn describe(&mut self, descriptors: &'static [u8]) {
        self.descriptors.push(descriptors);
    }

    /// Adds a server that only the operator may call.
    pub fn add_for_operator<S: Server>(&mut self, make: impl FnOnce(LiveJobs) -> S) {
        self.routes.add_service(make(self.jobs.clone()));
    }
}

/// The way from a job's id to the job.
#[derive(Clone)]
pub struct LiveJobs(pub(crate) Arc<Jobs>);

impl LiveJobs {
    /// A running live job of kind `K`, or a status that says why `id` is not one.
    pub fn open<K: Kind>(&self, id: &str) -> Result<LiveJob<K>, Status> {
        let entry = self.0.find(id)?;
        require_running(&entry)?;
        let state =
            entry.live().filter(|live| kind_of::<K>(&*live.plan).is_some()).ok_or_else(|| {
                Status::failed_precondition(format!(
                    "job {} is not a live {} job",
                    entry.id,
                    K::NAME
                ))
            })?;
        Ok(LiveJob { jobs: Arc::clone(&self.0), entry, state, kind: PhantomData })
    }
}

fn require_running(entry: &Entry) -> Result<(), Status> {
    match entry.state() {
        JobState::Running => Ok(()),
        other => Err(Status::failed_precondition(format!("job {} is {}", entry.id, other.name()))),
    }
}

/// A live job, for the length of one call.
pub struct LiveJob<K> {
    jobs: Arc<Jobs>,
    entry: Arc<Entry>,
    state: Arc<LiveState>,
    kind: PhantomData<fn() -> K>,
}

impl<K: Kind> LiveJob<K> {
    /// Its kind, set up with its settings.
    pub fn kind(&self) -> &K {
        kind_of(&*self.state.plan).expect("`open` checked the kind")
    }

    /// Its shared settings, such as the seed.
    pub fn job(&self) -> &Job {
        self.state.plan.job()
    }

    /// What the service keeps in memory for this job. The first call since a start runs `load`.
    pub async fn memory<T: Any + Send + Sync>(
        &self,
        load: impl Future<Output = Result<T, Status>>,
    ) -> Result<Arc<T>, Status> {
        let load = async || load.await.map(|loaded| Arc::new(loaded) as _);
        let memory = Arc::clone(self.state.memory.get_or_try_init(load).await?);
        memory.downcast().map_err(|_| Status::internal("a job has one type of memory"))
    }

    /// The record under `key`, as last committed.
    pub async fn get<T: DeserializeOwned>(&self, key: &str) -> Result<Option<T>, Status> {
        let (jobs, id, key) = (Arc::clone(&self.jobs), self.entry.id, key.to_owned());
        let saved = blocking(move || Ok(jobs.store.record(id, &key)?)).await?;
        saved.map(|saved| saved.decode::<K, T>()).transpose().map_err(Status::data_loss)
    }

    /// The records whose keys start with `prefix`, in key order, each with the rest of its key.
    pub async fn scan<T: DeserializeOwned>(
        &self,
        prefix: &str,
    ) -> Result<Vec<(String, T)>, Status> {
        let (jobs, id, start) = (Arc::clone(&self.jobs), self.entry.id, prefix.to_owned());
        let saved = blocking(move || Ok(jobs.store.records(id, &start)?)).await?;
        Records::new(saved).with_prefix::<K, T>(prefix).map_err(Status::data_loss)
    }

    /// Waits until no other call has a turn on `key`, such as a player's name.
    pub async fn turn(&self, key: &str) -> Turn<K> {
        let lock = {
            let mut locks = self.state.locks.lock();
            locks.get(key).and_then(Weak::upgrade).unwrap_or_else(|| {
                locks.retain(|_, lock| lock.strong_count() > 0);
                let lock = Arc::default();
                locks.insert(key.to_owned(), Arc::downgrade(&lock));
                lock
            })
        };
        let (jobs, entry) = (Arc::clone(&self.jobs), Arc::clone(&self.entry));
        Turn {
            jobs,
            entry,
            changes: Vec::new(),
            erases: false,
            _guard: lock.lock_owned().await,
            kind: PhantomData,
        }
    }

    /// Evaluates a task on a worker, ahead of batch jobs. The worker's seed is `seed.child(0)`.
    ///
    /// With no worker connected it fails with `UNAVAILABLE` within a few seconds.
    pub async fn evaluate(&self, task: K::Task, seed: Seed) -> Result<K::Score, Status> {
        let (job, round) = (self.entry.id, RoundId(rand::random()));
        let task = encode_task::<K>(&task);
        if task.len() > MAX_TASK_BYTES {
            return Err(Status::resource_exhausted("the task is too large for a worker"));
        }
        let (sender, mut receiver) = oneshot::channel();
        self.state.waiting.lock().insert(round, sender);
        let _withdraw = Withdraw { job: self, round };
        let span = tracing::info_span!("generation", %job, tasks = 1);
        let tasks = Arc::new(Tasks {
            job,
            round,
            generation: 0,
            seed: seed.0,
            encoded: vec![task.into()],
            span,
        });
        self.jobs.dispatcher.handle(Event::RoundOpened { tasks, settled: Vec::new() });
        let outcome = loop {
            if let Ok(Ok(outcome)) = tokio::time::timeout(WORKER_TIMEOUT, &mut receiver).await {
                break outcome;
            }
            require_running(&self.entry)?;
            let JobStanding { load, note, .. } = self.jobs.dispatcher.job_standing(job);
            if matches!(load.slowness, Some(Slowness::NoWorkers(_) | Slowness::AllResting(_))) {
                return Err(Status::unavailable(note));
            }
        };
        self.entry.record.lock().tally.evaluations += 1;
        let score = outcome.failure.map_or_else(|| decode_score(self.kind(), &outcome.score), Err);
        score.map_err(|reason| Status::internal(format!("the evaluation failed: {reason}")))
    }
}

/// Takes a task back however its call ends, a hang-up included.
struct Withdraw<'a, K> {
    job: &'a LiveJob<K>,
    round: RoundId,
}

impl<K> Drop for Withdraw<'_, K> {
    fn drop(&mut self) {
        self.job.jobs.dispatcher.handle(Event::RoundAbandoned { round: self.round });
        self.job.state.waiting.lock().remove(&self.round);
    }
}

/// One call's exclusive turn on a key, and the changes that it means to make.
/// Dropping it without [`commit`](Self::commit) changes nothing.
pub struct Turn<K> {
    jobs: Arc<Jobs>,
    entry: Arc<Entry>,
    changes: Vec<(String, Option<Checkpoint>)>,
    erases: bool,
    _guard: OwnedMutexGuard<()>,
    kind: PhantomData<fn() -> K>,
}

impl<K: Kind> Turn<K> {
    /// Sets a record. It is stored with its field names, under the kind's `STATE_FORMAT`.
    pub fn put(&mut self, key: &str, value: &impl Serialize) {
        self.changes.push((key.to_owned(), Some(Checkpoint::encode::<K>(value))));
    }

    /// Removes a record.
    pub fn remove(&mut self, key: &str) {
        self.changes.push((key.to_owned(), None));
    }

    /// Removes a record and every trace of it in the data folder, as when a player asks to be
    /// forgotten. Committing then rewrites every live record, so it is slow.
    pub fn erase(&mut self, key: &str) {
        self.remove(key);
        self.erases = true;
    }

    /// Writes all the changes to disk, or none. The turn lasts until then, even if the caller goes.
    pub async fn commit(self) -> Result<(), Status> {
        blocking(move || Ok(self.write()?.jobs.store.sync()?)).await
    }

    /// Like [`commit`](Self::commit), but it does not wait for the disk, and the turn goes on.
    ///
    /// The changes survive the process being killed at once, and a power cut after about a second.
    pub async fn commit_quickly(self) -> Result<Self, Status> {
        blocking(move || self.write()).await
    }

    fn write(mut self) -> Result<Self, Status> {
        let (changes, tally) = (std::mem::take(&mut self.changes), self.entry.record.lock().tally);
        let erases = std::mem::take(&mut self.erases);
        self.jobs.store.change_records(self.entry.id, &changes, erases, &tally)?;
        if erases {
            self.jobs.store.purge()?;
        }
        Ok(self)
    }
}
