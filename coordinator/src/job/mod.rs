//! The coordinator's jobs, and every change to their states.
//!
//! A change is on disk before it takes effect or is acknowledged. Methods here may block on that.

mod bundles;
mod capacity;
mod crash_guard;
mod diagnostics;
mod extend;
mod live_state;
mod mailbox;
mod populations;
mod start;
mod thread;
mod view;

use std::collections::HashMap;
use std::path::PathBuf;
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

use self::capacity::Capacity;
pub(crate) use self::live_state::LiveState;
use self::mailbox::Mailbox;
pub(crate) use self::populations::Populations;
use crate::Error;
use crate::diagnostics::{DiagnosticFiles, Diagnostics};
use crate::dispatcher::Dispatcher;
use crate::ids::JobId;
use crate::scheduler::Event;
use crate::store::{HeldBundle, JobRecord, Store, Tally};

const MAX_OPEN_JOBS: usize = 1_000;
const MAX_JOB_BYTES: usize = 1 << 20;
const MAX_LABEL_BYTES: usize = 256;

/// The part of a coordinator's configuration that its jobs need.
pub(crate) struct JobSettings {
    pub(crate) data: PathBuf,
    pub(crate) catalog: Catalog,
    pub(crate) release: String,
    pub(crate) memory_bytes: u64,
    pub(crate) waits_for_repairs: bool,
}

pub(crate) struct Jobs {
    pub(crate) store: Arc<Store>,
    pub(crate) dispatcher: Arc<Dispatcher>,
    catalog: Catalog,
    release: String,
    capacity: Capacity,
    diagnostic_files: DiagnosticFiles,
    waits_for_repairs: bool,
    entries: RwLock<HashMap<JobId, Arc<Entry>>>,
    /// Held through each change of state, which makes them one at a time. Counts the jobs added.
    changing: Mutex<u64>,
    restoring_large_job: Mutex<()>,
    /// Bundles that have been sent for jobs that have not come yet, by name.
    pub(crate) unclaimed_bundles: Mutex<HashMap<String, HeldBundle>>,
    /// Has a receiver for each job that is being brought into memory.
    starting: watch::Sender<()>,
    /// Set when the store fails, which stops the coordinator.
    pub(crate) fatal: watch::Sender<Option<Error>>,
}

pub(crate) struct Entry {
    pub(crate) id: JobId,
    position: u64,
    pub(crate) record: Mutex<JobRecord>,
    engine: Mutex<Option<Engine>>,
    diagnostics: Arc<Diagnostics>,
    /// What its thread is waiting for, if anything.
    delay: Mutex<String>,
    /// How near it is to a `stop` setting, from 0 to 1.
    budget_used: Mutex<f64>,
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
        self.mailbox().inspect(|mailbox| mailbox.stop());
    }

    fn flush(&self) {
        self.mailbox().inspect(|mailbox| mailbox.flush());
    }
}

impl Jobs {
    /// Lists every job in the store. [`restore`](Self::restore) then carries on with them.
    pub(crate) fn open(
        store: Arc<Store>,
        dispatcher: Arc<Dispatcher>,
        settings: JobSettings,
    ) -> Result<Arc<Self>, Error> {
        let jobs = Arc::new(Self {
            store,
            dispatcher,
            catalog: settings.catalog,
            release: settings.release,
            capacity: Capacity::new(settings.memory_bytes),
            diagnostic_files: DiagnosticFiles::of(&settings.data),
            waits_for_repairs: settings.waits_for_repairs,
            entries: RwLock::default(),
            changing: Mutex::default(),
            restoring_large_job: Mutex::default(),
            unclaimed_bundles: Mutex::default(),
            starting: watch::Sender::default(),
            fatal: watch::Sender::default(),
        });
        for record in jobs.store.jobs()? {
            jobs.add(record, &mut jobs.changing.lock());
        }
        jobs.diagnostic_files.keep_only(|job| jobs.entries.read().contains_key(&job));
        Ok(jobs)
    }

    /// Has every job save and stop.
    pub(crate) fn close(&self) {
        let entries = self.all();
        entries.iter().for_each(|entry| entry.stop());
        for entry in entries {
            entry.flush();
            self.dispatcher.close_job(entry.id);
        }
        self.store.close();
    }

    pub(crate) fn submit(self: &Arc<Self>, request: &SubmitRequest) -> Result<Arc<Entry>, Status> {
        let plan =
            self.check(request).map_err(|error| Status::invalid_argument(error.to_string()))?;
        let request_id = Some(request.request_id.as_str()).filter(|id| !id.is_empty());
        let mut added = self.changing.lock();
        if let Some(id) = request_id.map(|id| self.store.job_of_request(id)).transpose()?.flatten()
        {
            if self.stored_plan(id)?.is_ok_and(|earlier| earlier.resolved() == plan.resolved()) {
                let entry = self.find(&id.to_string())?;
                if entry.record.lock().bundle != request.bundle {
                    self.replace_broken_bundle(&entry, request.bundle.as_ref())?;
                }
                return Ok(entry);
            }
            let clash =
                format!("that request id already made job {id}, which differs; use another");
            return Err(Status::already_exists(clash));
        }
        if !plan.is_live() {
            self.capacity.admit(&plan.demand()).map_err(Status::invalid_argument)?;
        }
        self.check_room_for_a_job()?;
        let _held = request.bundle.as_ref().map(|it| self.claim_bundle(it)).transpose()?;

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
            bundle: request.bundle.clone(),
        };
        self.store.insert_job(&record, plan.resolved(), request_id)?;
        info!(job = %record.id, kind = record.kind, name = record.name, "accepted a job");
        let entry = self.add(record, &mut added);
        self.start(&entry, &plan)?;
        Ok(entry)
    }

    fn check_room_for_a_job(&self) -> Result<(), Status> {
        let open = self.entries.read().values().filter(|job| !job.state().has_ended()).count();
        if open < MAX_OPEN_JOBS {
            return Ok(());
        }
        let full = format!("{MAX_OPEN_JOBS} jobs are open already; wait for some, or cancel some");
        Err(Status::resource_exhausted(full))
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
                self.discard_if_never_scored(entry)?;
                self.set_state(entry, JobState::Running, "")?;
                Ok(self.restart(entry)?)
            }
            _ => Err(wrong_state(entry, "only a paused or failed job can be resumed")),
        }
    }

    /// A job whose evaluator was broken from the start begins again, so that it is not spoilt.
    fn discard_if_never_scored(&self, entry: &Entry) -> Result<(), Error> {
        let Tally { evaluations, failures, .. } = entry.record.lock().tally;
        if failures > 0 && failures == evaluations {
            self.discard_runs(entry)?;
        }
        Ok(())
    }

    fn discard_runs(&self, entry: &Entry) -> Result<(), Error> {
        self.store.discard_runs(entry.id)?;

        let mut record = entry.record.lock();
        record.tally = Tally::default();
        record.last_failure.clear();
        Ok(())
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
        let changing = self.changing.lock();
        if !entry.state().has_ended() {
            return Err(wrong_state(entry, "cancel it before you delete it"));
        }
        self.store.delete_job(entry.id)?;
        self.entries.write().remove(&entry.id);
        drop(changing);

        self.diagnostic_files.remove(entry.id);
        self.store.purge().map_err(|error| {
            let id = entry.id;
            Status::internal(format!(
                "job {id} is deleted, but some of its data stays until the next `delete` or \
                 restart: {error}"
            ))
        })
    }

    /// Records how a job's thread ended, unless the job was cancelled first.
    fn end(&self, entry: &Entry, state: JobState, note: &str) -> Result<(), Error> {
        let _changing = self.changing.lock();
        if entry.state().has_ended() { Ok(()) } else { self.set_state(entry, state, note) }
    }

    fn fail_coordinator(&self, error: Error) {
        let error = error.into_fatal();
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

        let document = Document::parse("job", request.job.trim_start_matches('\u{feff}'))?;
        let plan = self.catalog.plan(&document)?;
        if request.bundle.is_some() && plan.evaluator().is_none() {
            let cure = format!("this `{}` job runs no evaluator; leave it out", plan.job().kind);
            return Err(InputError::new("bundle", cure));
        }
        Ok(plan)
    }

    /// The inner error means that this build does not accept the job, as when it lacks the kind.
    fn stored_plan(&self, job: JobId) -> Result<Result<Arc<dyn Plan>, InputError>, Error> {
        let text = self.store.job_file(job)?;
        Ok(Document::parse("the stored job", &text).and_then(|job| self.catalog.plan(&job)))
    }

    fn add(&self, record: JobRecord, added: &mut u64) -> Arc<Entry> {
        *added += 1;
        let id = record.id;
        let entry = Arc::new(Entry {
            id,
            position: *added,
            record: record.into(),
            engine: Mutex::default(),
            diagnostics: Arc::default(),
            delay: Mutex::default(),
            budget_used: Mutex::default(),
            changed: watch::Sender::default(),
        });
        self.entries.write().insert(id, Arc::clone(&entry));
        entry
    }
}

fn wrong_state(entry: &Entry, cure: &str) -> Status {
    Status::failed_precondition(format!("job {} is {}; {cure}", entry.id, entry.state().name()))
}
