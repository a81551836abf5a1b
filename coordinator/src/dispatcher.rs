//! The shell around the scheduler: it supplies the time, and turns actions into messages.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::net::SocketAddr;
use std::sync::Arc;
use std::time::Instant;

use ludoforge_kind::engine::{Plan, map, pack};
use ludoforge_proto::trace::traceparent;
use ludoforge_proto::v1::to_worker::Message;
use ludoforge_proto::v1::{self, Answer, Batch, Hello, JobBundle, Outcome, ToWorker, Welcome};
use ludoforge_proto::{SILENCE, bundle, v1::HeldBatch};
use parking_lot::Mutex;
use tokio::sync::mpsc::UnboundedSender;
use tonic::Status;
use tracing::{Span, field, info, info_span, warn};

use crate::ids::{BatchId, JobId, RoundId, WorkerId};
use crate::metrics::Metrics;
use crate::scheduler::{Action, Assignment, Event, JobLoad, Offer, Rank, Scheduler, Slowness};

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
}

pub(crate) struct Dispatcher(Mutex<State>);

struct State {
    started: Instant,
    scheduler: Scheduler,
    jobs: HashMap<JobId, OpenJob>,
    connections: BTreeMap<WorkerId, WorkerConnection>,
    joined: u64,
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
    batches: HashMap<BatchId, (Instant, Span)>,
    evaluations: u64,
    busy_seconds: f64,
    bundle_bytes: u64,
    leaving: bool,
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
            joined: 0,
            metrics,
            waits_for_repairs,
        }))
    }

    pub(crate) fn handle(&self, event: Event) {
        self.0.lock().handle(event);
    }

    pub(crate) fn open_job(&self, job: JobId, rank: Rank, open: OpenJob) {
        let mut state = self.0.lock();
        let own_code = open.bundle.as_ref().map(|_| bundle::EVALUATOR_NAME);
        let need = own_code.or(open.plan.evaluator()).map(Arc::from);
        state.jobs.insert(job, open);
        state.handle(Event::JobOpened { job, rank, need });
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
        let earlier =
            state.connections.iter().find(|(_, other)| other.hello.instance == hello.instance);
        if let Some((&earlier, _)) = earlier {
            state.dismiss(earlier, Status::aborted("this worker has connected again"));
        }
        state.joined += 1;
        let worker = WorkerId(state.joined);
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
            state.metrics.busy_seconds.inc_by(answer.seconds);
            if let Some((sent, span)) = connection.batches.remove(&BatchId(answer.batch)) {
                state.metrics.batch_seconds.observe(sent.elapsed().as_secs_f64());
                span.record("answered", answer.outcomes.len());
            }
        }
        state.handle(Event::WorkerAnswered { worker, answer });
    }

    /// Part of a bundle has gone to the worker whose `Hello` had this `instance`.
    pub(crate) fn count_bundle_bytes(&self, instance: u64, bytes: u64) {
        let mut state = self.0.lock();
        if let Some(to) = state.connections.values_mut().find(|it| it.hello.instance == instance) {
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

    pub(crate) fn job_load(&self, job: JobId) -> (JobLoad, String) {
        let state = self.0.lock();
        let load = state.scheduler.job_load(job);
        let note = load.slowness.as_ref().map(|slowness| state.explain(slowness));
        (load, note.unwrap_or_default())
    }

    pub(crate) fn workers(&self) -> Vec<v1::Worker> {
        let state = self.0.lock();
        state.connections.iter().map(|(&id, connection)| state.describe(id, connection)).collect()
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
        let encoded: Vec<&[u8]> = indices.iter().map(|&at| &*tasks.encoded[at as usize]).collect();
        connection.send(Message::Batch(Batch {
            id: batch.0,
            job: tasks.job.0,
            bundle: job_file.as_ref().and_then(|_| bundle.clone()),
            is_map: job_file.is_some() && map::is_map(&**plan),
            job_file,
            round: tasks.round.0,
            seed: tasks.seed,
            tasks: pack(&encoded),
            indices,
            urgent,
            traceparent: traceparent(&span),
        }));
        connection.batches.insert(batch, (Instant::now(), span));
    }

    fn dismiss(&mut self, worker: WorkerId, reason: Status) {
        let Some(connection) = self.connections.remove(&worker) else { return };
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
        let Some(connection) = self.connections.remove(&worker) else { return };
        let (worker, name, batches) = (worker.0, &connection.hello.name, connection.batches.len());
        if connection.leaving {
            return info!(worker, name, "a worker left");
        }
        warn!(worker, name, batches, "lost a worker, as {cause}; its tasks go to others");
        self.metrics.workers_lost.inc();
        for (_, span) in connection.batches.values() {
            span.record("otel.status_description", "its worker was lost");
        }
        let _ = connection.outbox.send(Err(Status::unavailable(format!("given up, as {cause}"))));
    }

    fn explain(&self, slowness: &Slowness) -> String {
        match *slowness {
            Slowness::NoWorkers(Some(ref name)) if **name == *bundle::EVALUATOR_NAME => {
                "no worker accepts bundles; start one with --accept-bundles".into()
            }
            Slowness::NoWorkers(Some(ref name)) => format!(
                "no worker offers the evaluator `{name}`; start one with --evaluator {name}=COMMAND"
            ),
            Slowness::NoWorkers(None) => {
                "no workers are connected; start one with `ludoforge worker`".into()
            }
            Slowness::AllResting(ref reason) => format!(
                "waiting for a sound worker, as all that could take it are resting: {}",
                gist(reason)
            ),
            Slowness::Outranked => "waiting for jobs of higher priority".into(),
            Slowness::Straggler { worker, seconds } => {
                let name = self.name_of(worker);
                format!("waiting for a straggler: worker {name} has had a batch for {seconds:.0} s")
            }
            Slowness::TooNarrow { tasks, threads } => format!(
                "too little parallel work: {tasks} at a time for {threads} threads; raise \
                 `population` or `runs`"
            ),
        }
    }

    fn describe(&self, id: WorkerId, connection: &WorkerConnection) -> v1::Worker {
        let load = self.scheduler.worker_load(id);
        let Hello { name, threads, simd, evaluators, .. } = connection.hello.clone();
        let connected_seconds = connection.since.elapsed().as_secs_f64();
        let note = match load.lagging_seconds {
            _ if connection.leaving => "draining".to_owned(),
            _ if load.isolating => "trying a suspect task alone".to_owned(),
            _ if let Some((fault, is_resting)) = &load.fault => format!(
                "{} job {}, as it failed tasks that can be scored: {}",
                if *is_resting { "resting from" } else { "rested from" },
                fault.job,
                gist(&fault.reason)
            ),
            Some(seconds) => format!("straggling: it has had a batch for {seconds:.0} s"),
            None => String::new(),
        };
        v1::Worker {
            id: id.0,
            name,
            address: connection.address.map(|address| address.to_string()).unwrap_or_default(),
            threads,
            simd,
            connected_seconds,
            batches: load.batches as u32,
            evaluations: connection.evaluations,
            utilisation: (connection.busy_seconds / (connected_seconds * f64::from(threads)))
                .min(1.0),
            note,
            evaluators,
            accepts_bundles: connection.hello.accepts_bundles,
            bundle_bytes: connection.bundle_bytes,
        }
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

/// A failure's reason on one line: its first, and its last, which is where a traceback names the cause.
fn gist(reason: &str) -> String {
    let mut lines = reason.lines().map(str::trim).filter(|line| !line.is_empty());
    let first = lines.next().unwrap_or_default();
    lines.next_back().map_or_else(|| first.to_owned(), |last| format!("{first}: {last}"))
}
