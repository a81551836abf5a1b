//! The shell around the scheduler: it supplies the time, and turns actions into messages.

mod notes;
mod recording;

use std::collections::{BTreeMap, HashMap, HashSet};
use std::net::SocketAddr;
use std::sync::Arc;
use std::time::Instant;

use ludoforge_kind::engine::{Plan, map, pack};
use ludoforge_proto::trace::traceparent;
use ludoforge_proto::v1::to_worker::Message;
use ludoforge_proto::v1::{Answer, Batch, Hello, JobBundle, Outcome, ToWorker, Welcome};
use ludoforge_proto::{SILENCE, bundle, v1::HeldBatch};
use parking_lot::Mutex;
use tokio::sync::mpsc::UnboundedSender;
use tonic::Status;
use tracing::{Span, field, info, info_span, warn};

pub(crate) use self::notes::JobStanding;
use crate::diagnostics::Diagnostics;
use crate::ids::{BatchId, JobId, RoundId, WorkerId};
use crate::metrics::Metrics;
use crate::scheduler::{Action, Assignment, Attempt, Event, Offer, Rank, Scheduler};

/// What the scheduler has to tell a job.
pub(crate) enum Report {
    Settled(RoundId, Vec<Outcome>),
    /// No worker can score the job's tasks, for this reason.
    Unscorable(String),
}

/// Takes a job's reports. It is called under the lock, so it must only pass them on.
pub(crate) type Sink = Box<dyn Fn(Report) + Send>;
pub(crate) type Outbox = UnboundedSender<Result<ToWorker, Status>>;

/// What the dispatcher needs of a job.
pub(crate) struct OpenJob {
    pub(crate) plan: Arc<dyn Plan>,
    pub(crate) bundle: Option<JobBundle>,
    pub(crate) sink: Sink,
    pub(crate) diagnostics: Option<Arc<Diagnostics>>,
}

impl OpenJob {
    /// The evaluator that a worker must offer.
    fn need(&self) -> Option<&str> {
        self.bundle.as_ref().map(|_| bundle::EVALUATOR_NAME).or(self.plan.evaluator())
    }
}

pub(crate) struct Dispatcher(Mutex<State>);

struct State {
    started: Instant,
    scheduler: Scheduler,
    jobs: HashMap<JobId, OpenJob>,
    connections: BTreeMap<WorkerId, WorkerConnection>,
    /// The connection of each worker's process, by the `instance` in its `Hello`.
    of_instance: HashMap<u64, WorkerId>,
    joined: u64,
    /// The thread time of every answer so far.
    busy_seconds: f64,
    metrics: Arc<Metrics>,
    waits_for_repairs: bool,
}

/// One connection of a worker.
struct WorkerConnection {
    outbox: Outbox,
    hello: Hello,
    address: Option<SocketAddr>,
    since: Instant,
    /// The jobs whose files it has been sent.
    knows: HashSet<JobId>,
    batches: HashMap<BatchId, SentBatch>,
    answered_at: Instant,
    evaluations: u64,
    busy_seconds: f64,
    bundle_bytes: u64,
    leaving: bool,
}

struct SentBatch {
    at: Instant,
    span: Span,
    job: JobId,
    generation: u32,
    tasks: u32,
    is_repeat: bool,
}

impl WorkerConnection {
    fn send(&self, message: Message) {
        // If the stream has closed, its reader is about to report the loss.
        let _ = self.outbox.send(Ok(ToWorker { message: Some(message) }));
    }
}

impl Dispatcher {
    pub(crate) fn new(metrics: Arc<Metrics>, waits_for_repairs: bool) -> Self {
        Self(Mutex::new(State {
            started: Instant::now(),
            scheduler: Scheduler::new(rand::random::<u64>() >> 1),
            jobs: HashMap::new(),
            connections: BTreeMap::new(),
            of_instance: HashMap::new(),
            joined: 0,
            busy_seconds: 0.0,
            metrics,
            waits_for_repairs,
        }))
    }

    pub(crate) fn handle(&self, event: Event) {
        self.0.lock().handle(event);
    }

    pub(crate) fn open_job(&self, job: JobId, rank: Rank, open: OpenJob) {
        let mut state = self.0.lock();
        let need = open.need().map(Arc::from);
        let plan = Arc::clone(&open.plan);
        state.jobs.insert(job, open);
        state.handle(Event::JobOpened { job, rank, need });
        let features = Box::new(move |task: &[u8]| plan.cost_features(task));
        state.handle(Event::CostFeaturesGiven { job, features });
    }

    pub(crate) fn close_job(&self, job: JobId) {
        let mut state = self.0.lock();
        state.handle(Event::JobClosed { job });
        state.jobs.remove(&job);
        for connection in state.connections.values_mut() {
            if connection.knows.remove(&job) {
                connection.send(Message::Forget(job.0));
            }
        }
    }

    pub(crate) fn plan(&self, job: JobId) -> Option<Arc<dyn Plan>> {
        self.0.lock().jobs.get(&job).map(|open| Arc::clone(&open.plan))
    }

    pub(crate) fn join(
        &self,
        mut hello: Hello,
        address: Option<SocketAddr>,
        outbox: Outbox,
    ) -> WorkerId {
        let mut state = self.0.lock();
        if let Some(&earlier) = state.of_instance.get(&hello.instance) {
            state.dismiss(earlier, Status::aborted("this worker has connected again"));
        }
        state.joined += 1;
        let worker = WorkerId(state.joined);
        state.of_instance.insert(hello.instance, worker);
        let held: Vec<HeldBatch> = std::mem::take(&mut hello.held);
        let threads = hello.threads as usize;
        let offers = offers_of(&hello);
        info!(worker = worker.0, name = hello.name, threads, simd = hello.simd, "a worker joined");
        let connection = WorkerConnection {
            outbox,
            hello,
            address,
            since: Instant::now(),
            knows: HashSet::new(),
            batches: HashMap::new(),
            answered_at: Instant::now(),
            evaluations: 0,
            busy_seconds: 0.0,
            bundle_bytes: 0,
            leaving: false,
        };
        connection.send(Message::Welcome(Welcome { worker: worker.0 }));
        state.connections.insert(worker, connection);
        state.handle(Event::WorkerJoined { worker, threads, offers, held });
        worker
    }

    pub(crate) fn answer(&self, worker: WorkerId, answer: Answer) {
        let state = &mut *self.0.lock();
        if let Some(connection) = state.connections.get_mut(&worker) {
            connection.evaluations += answer.outcomes.len() as u64;
            connection.busy_seconds += answer.seconds;
            connection.answered_at = Instant::now();
            state.metrics.busy_seconds.inc_by(answer.seconds);
            if let Some(sent) = connection.batches.remove(&BatchId(answer.batch)) {
                state
                    .metrics
                    .batch_seconds
                    .observe((connection.answered_at - sent.at).as_secs_f64());
                sent.span.record("answered", answer.outcomes.len());
                state.busy_seconds += answer.seconds;
                state.record_answer(worker, &sent, &answer);
            }
        }
        state.handle(Event::WorkerAnswered { worker, answer });
    }

    /// Part of a bundle has gone to the worker whose `Hello` had this `instance`.
    pub(crate) fn count_bundle_bytes(&self, instance: u64, bytes: u64) {
        let state = &mut *self.0.lock();
        if let Some(to) =
            state.of_instance.get(&instance).and_then(|it| state.connections.get_mut(it))
        {
            to.bundle_bytes += bytes;
        }
    }

    pub(crate) fn leaving(&self, worker: WorkerId) {
        let mut state = self.0.lock();
        state.connections.entry(worker).and_modify(|connection| connection.leaving = true);
        state.handle(Event::WorkerLeaving { worker });
    }

    /// The worker's stream has ended.
    pub(crate) fn on_worker_lost(&self, worker: WorkerId) {
        let mut state = self.0.lock();
        state.end_connection(worker, "its connection closed");
        state.handle(Event::WorkerLost { worker });
    }

    /// Ends a worker's connection for a reason that is no task's fault.
    pub(crate) fn dismiss(&self, worker: WorkerId, reason: Status) {
        self.0.lock().dismiss(worker, reason);
    }
}

impl State {
    fn handle(&mut self, event: Event) {
        for action in self.scheduler.handle(self.started.elapsed(), event) {
            match action {
                Action::Assign(assignment) => self.send_batch(assignment),
                Action::Revoke { worker, batch } => {
                    self.connections.get(&worker).inspect(|to| to.send(Message::Revoke(batch.0)));
                }
                Action::Disconnect { worker } => {
                    self.end_connection(
                        worker,
                        &format!("it was silent for {} s", SILENCE.as_secs()),
                    );
                }
                Action::Settle { job, round, outcomes } => {
                    if let Some(OpenJob { plan, sink, .. }) = self.jobs.get(&job) {
                        self.metrics.count_outcomes(&plan.job().kind, &outcomes);
                        sink(Report::Settled(round, outcomes));
                    }
                }
                Action::Rest { worker, job, reason } => warn!(
                    worker = worker.0,
                    name = self.name_of(worker),
                    %job,
                    reason,
                    "resting a worker, as it fails tasks that can be scored"
                ),
                Action::Recovered { worker, job } => {
                    let name = self.name_of(worker);
                    info!(worker = worker.0, name, %job, "a resting worker can score again");
                }
                Action::Unscorable { job, reason } => {
                    if let Some(OpenJob { sink, .. }) =
                        self.jobs.get(&job).filter(|_| !self.waits_for_repairs)
                    {
                        sink(Report::Unscorable(format!(
                            "a task that had a score now fails, so the fault is not the genomes'. \
                             Nothing is spoilt: mend it, and carry on with the job. {reason}"
                        )));
                    }
                }
            }
        }
    }

    fn name_of(&self, worker: WorkerId) -> &str {
        self.connections.get(&worker).map_or("", |connection| &connection.hello.name)
    }

    fn send_batch(&mut self, assignment: Assignment) {
        let Assignment { worker, batch, tasks, indices, urgent, attempt } = assignment;
        let (Some(connection), Some(OpenJob { plan, bundle, .. })) =
            (self.connections.get_mut(&worker), self.jobs.get(&tasks.job))
        else {
            return;
        };
        let span = info_span!(
            parent: &tasks.span,
            "batch",
            job = %tasks.job,
            batch = %format_args!("{:x}", batch.0),
            worker = worker.0,
            tasks = indices.len(),
            attempt = attempt.name(),
            answered = field::Empty,
            otel.status_description = field::Empty,
        );
        self.metrics.count_batch(attempt);
        let job_file = connection.knows.insert(tasks.job).then(|| plan.resolved().to_owned());
        let is_first = job_file.is_some();
        let sent = SentBatch {
            at: Instant::now(),
            span,
            job: tasks.job,
            generation: tasks.generation,
            tasks: indices.len() as u32,
            is_repeat: matches!(attempt, Attempt::Repeat | Attempt::Control),
        };
        let encoded: Vec<&[u8]> = indices.iter().map(|&at| &*tasks.encoded[at as usize]).collect();
        connection.send(Message::Batch(Batch {
            id: batch.0,
            job: tasks.job.0,
            bundle: job_file.as_ref().and_then(|_| bundle.clone()),
            is_map: is_first && map::is_map(&**plan),
            job_file,
            round: tasks.round.0,
            seed: tasks.seed,
            tasks: pack(&encoded),
            indices,
            urgent,
            traceparent: traceparent(&sent.span),
        }));
        connection.batches.insert(batch, sent);
        if is_first {
            self.record_lane(tasks.job, worker);
        }
    }

    /// `loss` is the cause, unless it was sent away.
    fn take_connection(
        &mut self,
        worker: WorkerId,
        loss: Option<&str>,
    ) -> Option<WorkerConnection> {
        let connection = self.connections.remove(&worker)?;
        self.of_instance.remove(&connection.hello.instance);
        self.record_departure(worker, &connection, loss.filter(|_| !connection.leaving));
        Some(connection)
    }

    fn dismiss(&mut self, worker: WorkerId, reason: Status) {
        let Some(connection) = self.take_connection(worker, None) else { return };
        info!(
            worker = worker.0,
            name = connection.hello.name,
            "dismissed a worker: {}",
            reason.message()
        );
        let _ = connection.outbox.send(Err(reason));
        self.handle(Event::WorkerLeaving { worker });
        self.handle(Event::WorkerLost { worker });
    }

    fn end_connection(&mut self, worker: WorkerId, cause: &str) {
        let Some(connection) = self.take_connection(worker, Some(cause)) else { return };
        let (worker, name, batches) = (worker.0, &connection.hello.name, connection.batches.len());
        if connection.leaving {
            return info!(worker, name, "a worker left");
        }
        warn!(worker, name, batches, "lost a worker, as {cause}; its tasks go to others");
        self.metrics.workers_lost.inc();
        for sent in connection.batches.values() {
            sent.span.record("otel.status_description", "its worker was lost");
        }
        let _ = connection.outbox.send(Err(Status::unavailable(format!("given up, as {cause}"))));
    }
}

fn offers_of(hello: &Hello) -> Vec<Offer> {
    let bundles = hello.accepts_bundles.then_some(bundle::EVALUATOR_NAME);
    let offer = |name: &str| {
        let children = hello.evaluator_children.get(name).copied().unwrap_or(u32::MAX);
        Offer { name: name.into(), threads: children.min(hello.threads).max(1) as usize }
    };
    hello.evaluators.iter().map(String::as_str).chain(bundles).map(offer).collect()
}
