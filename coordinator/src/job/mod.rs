//! The coordinator's jobs, and every change to their states.
//!
//! A change is on disk before it takes effect or is acknowledged. Methods here may block on that.

mod breeder;
mod thread;
mod view;

use std::collections::HashMap;
use std::sync::Arc;
use std::time::SystemTime;

use ludoforge_kind::Catalog;
use ludoforge_kind::engine::Plan;
use ludoforge_kind::input::{Document, InputError};
use ludoforge_proto::v1::{JobState, SubmitRequest};
use parking_lot::{Mutex, RwLock};
use tokio::sync::watch;
use tonic::Status;
use tracing::{info, warn};

pub(crate) use self::breeder::Breeder;
use self::thread::{JobThread, Mailbox, Message};
use crate::Error;
use crate::dispatcher::{Dispatcher, Sink};
use crate::ids::JobId;
use crate::live::LiveState;
use crate::scheduler::{Event, Rank};
use crate::store::{JobRecord, Store, Tally};

const MAX_OPEN_JOBS: usize = 1_000;
const MAX_JOB_BYTES: usize = 1 << 20;
const MAX_LABEL_BYTES: usize = 256;

pub(crate) struct Jobs {
    pub(crate) store: Arc<Store>,
    pub(crate) dispatcher: Arc<Dispatcher>,
    catalog: Catalog,
    release: String,
    entries: RwLock<HashMap<JobId, Arc<Entry>>>,
    /// Held through each change of state, which makes them one at a time. Counts the jobs added.
    changing: Mutex<u64>,
    /// Set when the store fails, which stops the coordinator.
    pub(crate) fatal: watch::Sender<Option<Error>>,
}

pub(crate) struct Entry {
    pub(crate) id: JobId,
    position: u64,
    pub(crate) record: Mutex<JobRecord>,
    engine: Mutex<Option<Engine>>,
    /// Wakes watchers at a change of state.
    pub(crate) changed: watch::Sender<()>,
}

#[derive(Clone)]
enum Engine {
    Thread(Mailbox),
    Live(Arc<LiveState>),
}

impl Entry {
    pub(crate) fn state(&self) -> JobState {
        self.record.lock().state
    }

    pub(crate) fn live(&self) -> Option<Arc<LiveState>> {
        match self.engine.lock().clone()? {
            Engine::Live(state) => Some(state),
            Engine::Thread(_) => None,
        }
    }

    fn mailbox(&self) -> Option<Mailbox> {
        match self.engine.lock().clone()? {
            Engine::Thread(mailbox) => Some(mailbox),
            Engine::Live(_) => None,
        }
    }

    fn stop(&self) {
        self.mailbox().inspect(|mailbox| mailbox.send(Message::Stop));
    }

    fn flush(&self) {
        self.mailbox().inspect(|mailbox| mailbox.flush());
    }
}

impl Jobs {
    /// Carries on with every job in the store. Returns once their rounds are with the scheduler,
    /// so that the batches which rejoining workers still hold are recognised.
    pub(crate) fn open(
        store: Arc<Store>,
        dispatcher: Arc<Dispatcher>,
        catalog: Catalog,
        release: String,
    ) -> Result<Arc<Self>, Error> {
        let (entries, changing, fatal) = Default::default();
        let jobs = Arc::new(Self { store, dispatcher, catalog, release, entries, changing, fatal });
        for record in jobs.store.jobs()? {
            let mut added = jobs.changing.lock();
            let entry = jobs.add(record, &mut added);
            if !entry.state().has_ended() {
                jobs.restart(&entry)?;
            }
        }
        jobs.all().iter().for_each(|entry| entry.flush());
        let fatal = jobs.fatal.borrow().clone();
        fatal.map_or(Ok(jobs), Err)
    }

    /// Has every job save and stop.
    pub(crate) fn close(&self) {
        let entries = self.all();
        entries.iter().for_each(|entry| entry.stop());
        for entry in entries {
            entry.flush();
            self.dispatcher.close_job(entry.id);
        }
    }

    pub(crate) fn submit(self: &Arc<Self>, request: &SubmitRequest) -> Result<Arc<Entry>, Status> {
        let plan =
            self.check(request).map_err(|error| Status::invalid_argument(error.to_string()))?;
        let request_id = Some(request.request_id.as_str()).filter(|id| !id.is_empty());
        let mut added = self.changing.lock();
        if let Some(id) = request_id.map(|id| self.store.job_of_request(id)).transpose()?.flatten()
        {
            if self.stored_plan(id)?.is_ok_and(|earlier| earlier.resolved() == plan.resolved()) {
                return self.find(&id.to_string());
            }
            let clash =
                format!("that request id already made job {id}, which differs; use another");
            return Err(Status::already_exists(clash));
        }
        if self.entries.read().values().filter(|job| !job.state().has_ended()).count()
            >= MAX_OPEN_JOBS
        {
            let full =
                format!("{MAX_OPEN_JOBS} jobs are open already; wait for some, or cancel some");
            return Err(Status::resource_exhausted(full));
        }
        let job = plan.job();
        let generations = u64::from(job.runs) * u64::from(job.generations);
        let record = JobRecord {
            id: JobId::random(),
            name: request.name.clone(),
            kind: job.kind.clone(),
            priority: request.priority,
            submitted_at: SystemTime::UNIX_EPOCH
                .elapsed()
                .unwrap_or_default()
                .as_secs()
                .cast_signed(),
            planned_generations: if plan.is_live() { 0 } else { generations },
            state: JobState::Running,
            note: String::new(),
            last_failure: String::new(),
            tally: Tally::default(),
        };
        self.store.insert_job(&record, plan.resolved(), request_id)?;
        info!(job = %record.id, kind = record.kind, name = record.name, "accepted a job");
        let entry = self.add(record, &mut added);
        self.start(&entry, plan)?;
        Ok(entry)
    }

    pub(crate) fn pause(&self, entry: &Entry) -> Result<(), Status> {
        let _changing = self.changing.lock();
        match entry.state() {
            JobState::Paused => Ok(()),
            JobState::Running => Ok(self.set_state(entry, JobState::Paused, "")?),
            _ => Err(wrong_state(entry, "only a running job can be paused")),
        }
    }

    pub(crate) fn resume(self: &Arc<Self>, entry: &Arc<Entry>) -> Result<(), Status> {
        let _changing = self.changing.lock();
        match entry.state() {
            JobState::Running => Ok(()),
            JobState::Paused => Ok(self.set_state(entry, JobState::Running, "")?),
            JobState::Failed => {
                self.set_state(entry, JobState::Running, "")?;
                Ok(self.restart(entry)?)
            }
            _ => Err(wrong_state(entry, "only a paused or failed job can be resumed")),
        }
    }

    pub(crate) fn cancel(&self, entry: &Entry) -> Result<(), Status> {
        let _changing = self.changing.lock();
        match entry.state() {
            JobState::Cancelled => Ok(()),
            state if state.has_ended() => {
                Err(wrong_state(entry, "there is nothing left to cancel"))
            }
            _ => Ok(self.set_state(entry, JobState::Cancelled, "")?),
        }
    }

    pub(crate) fn delete(&self, entry: &Entry) -> Result<(), Status> {
        let _changing = self.changing.lock();
        if !entry.state().has_ended() {
            return Err(wrong_state(entry, "cancel it before you delete it"));
        }
        self.store.delete_job(entry.id)?;
        self.entries.write().remove(&entry.id);
        Ok(())
    }

    /// Records how a job's thread ended, unless the job was cancelled first.
    fn end(&self, entry: &Entry, state: JobState, note: &str) -> Result<(), Error> {
        let _changing = self.changing.lock();
        if entry.state().has_ended() { Ok(()) } else { self.set_state(entry, state, note) }
    }

    fn fail_coordinator(&self, error: Error) {
        self.fatal.send_modify(|fatal| _ = fatal.get_or_insert(error));
    }

    fn set_state(&self, entry: &Entry, state: JobState, note: &str) -> Result<(), Error> {
        let job = entry.id;
        self.store.set_state(job, state, note)?;
        let mut record = entry.record.lock();
        (record.state, record.note) = (state, note.to_owned());
        drop(record);
        if state.has_ended() {
            self.dispatcher.close_job(job);
            entry.stop();
        } else {
            self.dispatcher.handle(Event::JobPaused { job, paused: state == JobState::Paused });
        }
        entry.changed.send_replace(());
        match state {
            JobState::Failed => warn!(%job, reason = note, "a job failed"),
            _ => info!(%job, state = state.name(), "a job changed state"),
        }
        Ok(())
    }

    fn check(&self, request: &SubmitRequest) -> Result<Arc<dyn Plan>, InputError> {
        for (field, text, limit) in [
            ("job", &request.job, MAX_JOB_BYTES),
            ("name", &request.name, MAX_LABEL_BYTES),
            ("request_id", &request.request_id, MAX_LABEL_BYTES),
        ] {
            if text.len() > limit {
                return Err(InputError::new(field, format!("is over {limit} bytes; shorten it")));
            }
        }
        self.catalog.plan(&Document::parse("job", request.job.trim_start_matches('\u{feff}'))?)
    }

    /// The inner error means that this build does not accept the job, as when it lacks the kind.
    fn stored_plan(&self, job: JobId) -> Result<Result<Arc<dyn Plan>, InputError>, Error> {
        let text = self.store.job_file(job)?;
        Ok(Document::parse("the stored job", &text).and_then(|job| self.catalog.plan(&job)))
    }

    fn add(&self, record: JobRecord, added: &mut u64) -> Arc<Entry> {
        *added += 1;
        let (id, (engine, changed)) = (record.id, Default::default());
        let entry =
            Arc::new(Entry { id, position: *added, record: record.into(), engine, changed });
        self.entries.write().insert(id, Arc::clone(&entry));
        entry
    }

    fn restart(self: &Arc<Self>, entry: &Arc<Entry>) -> Result<(), Error> {
        match self.stored_plan(entry.id)? {
            Ok(plan) => self.start(entry, plan),
            Err(error) => self.set_state(entry, JobState::Failed, &error.to_string()),
        }
    }

    fn start(self: &Arc<Self>, entry: &Arc<Entry>, plan: Arc<dyn Plan>) -> Result<(), Error> {
        let job = entry.id;
        let open = |engine: Engine, sink: Sink| {
            let rank = Rank { urgent: plan.is_live(), priority: entry.record.lock().priority };
            self.dispatcher.open_job(job, rank, Arc::clone(&plan), sink);
            self.dispatcher
                .handle(Event::JobPaused { job, paused: entry.state() == JobState::Paused });
            *entry.engine.lock() = Some(engine);
        };
        if plan.is_live() {
            let live = Arc::new(LiveState::new(Arc::clone(&plan)));
            open(Engine::Live(Arc::clone(&live)), Box::new(move |id, all| live.settle(id, all)));
            return Ok(());
        }
        let (mailbox, inbox) = Mailbox::new();
        let engine = Engine::Thread(mailbox.clone());
        open(engine, Box::new(move |id, all| mailbox.send(Message::Settled(id, all))));
        let thread = JobThread { jobs: Arc::clone(self), entry: Arc::clone(entry), plan, inbox };
        match std::thread::Builder::new().name(format!("job {job}")).spawn(|| thread.run()) {
            Ok(_) => Ok(()),
            Err(cause) => self.set_state(entry, JobState::Failed, &format!("no thread: {cause}")),
        }
    }
}

fn wrong_state(entry: &Entry, cure: &str) -> Status {
    Status::failed_precondition(format!("job {} is {}; {cure}", entry.id, entry.state().name()))
}
