//! Sets jobs going: new ones, resumed ones, and those found in the store.

use std::collections::VecDeque;
use std::sync::Arc;

use ludoforge_kind::engine::Plan;
use ludoforge_proto::v1::JobState;

use super::mailbox::Mailbox;
use super::thread::JobThread;
use super::{Engine, Entry, Jobs, LiveState};
use crate::Error;
use crate::dispatcher::{OpenJob, Sink};
use crate::scheduler::{Event, Rank};

impl Jobs {
    /// Starts every job that has not ended. Each is read on its own thread, so this does not wait.
    pub(crate) fn restore(self: &Arc<Self>) -> Result<(), Error> {
        let _changing = self.changing.lock();
        let mut unfinished = self.all().into_iter().filter(|entry| !entry.state().has_ended());
        unfinished.try_for_each(|entry| self.restart(&entry))
    }

    /// Waits until the scheduler has the rounds of every job that was starting.
    pub(crate) async fn started(&self) {
        self.starting.closed().await;
    }

    pub(super) fn start(
        self: &Arc<Self>,
        entry: &Arc<Entry>,
        plan: &Arc<dyn Plan>,
    ) -> Result<(), Error> {
        if !plan.is_live() {
            return self.spawn(entry, true);
        }
        let live = Arc::new(LiveState::new(Arc::clone(plan)));
        *entry.engine.lock() = Some(Engine::Live(Arc::clone(&live)));
        self.schedule(entry, plan, Box::new(move |report| live.take(report)));
        Ok(())
    }

    pub(super) fn restart(self: &Arc<Self>, entry: &Arc<Entry>) -> Result<(), Error> {
        let is_live = entry.record.lock().planned_generations == 0;
        if !is_live {
            return self.spawn(entry, false);
        }
        match self.stored_plan(entry.id) {
            Ok(Ok(plan)) => self.start(entry, &plan),
            Ok(Err(error)) => self.set_state(entry, JobState::Failed, &error.to_string()),
            Err(error) => self.set_state(entry, JobState::Failed, &error.to_string()),
        }
    }

    /// Makes the job known to the scheduler. The caller holds `changing`.
    pub(super) fn schedule(&self, entry: &Entry, plan: &Arc<dyn Plan>, sink: Sink) {
        let job = entry.id;
        let rank = Rank { urgent: plan.is_live(), priority: entry.record.lock().priority };
        let bundle = entry.record.lock().bundle.clone();
        // A live job's few batches say little, and it has no thread to write them.
        let diagnostics = (!plan.is_live()).then(|| Arc::clone(&entry.diagnostics));
        let open = OpenJob { plan: Arc::clone(plan), bundle, sink, diagnostics };
        self.dispatcher.open_job(job, rank, open);
        self.dispatcher.handle(Event::JobPaused { job, paused: entry.state() == JobState::Paused });
    }

    fn spawn(self: &Arc<Self>, entry: &Arc<Entry>, is_new: bool) -> Result<(), Error> {
        let (mailbox, inbox) = Mailbox::new();
        *entry.engine.lock() = Some(Engine::Thread(mailbox.clone()));
        let thread = JobThread {
            jobs: Arc::clone(self),
            entry: Arc::clone(entry),
            mailbox,
            inbox,
            postponed: VecDeque::new(),
            is_new,
            starting: (!is_new).then(|| self.starting.subscribe()),
        };
        match std::thread::Builder::new().name(format!("job {}", entry.id)).spawn(|| thread.run()) {
            Ok(_) => Ok(()),
            Err(cause) => self.set_state(entry, JobState::Failed, &format!("no thread: {cause}")),
        }
    }
}
