//! One caller's use of one evaluator, through `Maps.Map`.
//!
//! To the scheduler and the workers it is a job, whose rounds are the calls. It is never stored.

use std::collections::HashMap;
use std::sync::Arc;
use std::time::Duration;

use bytes::Bytes;
use ludoforge_kind::engine::{Plan, map};
use ludoforge_proto::v1::{JobBundle, Outcome};
use parking_lot::Mutex;
use tokio::sync::mpsc::{UnboundedSender, unbounded_channel};
use tokio::time::{Instant, timeout};
use tonic::Status;

use crate::dispatcher::{Dispatcher, JobStanding, OpenJob, Report};
use crate::ids::{JobId, RoundId};
use crate::scheduler::{Event, Rank, Slowness, Tasks};
use crate::store::HeldBundle;

/// How often a call that hears nothing looks for the reason.
const LOOK_INTERVAL: Duration = Duration::from_millis(100);
/// The most that one call's answers may take.
const MAX_ANSWER_BYTES: usize = 256 << 20;

type Waiting = Mutex<HashMap<RoundId, UnboundedSender<Vec<Outcome>>>>;

/// Calls that agree on all of this share their evaluators.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct SessionKey {
    pub(crate) session: String,
    pub(crate) resolved: String,
    pub(crate) bundle: Option<JobBundle>,
    pub(crate) priority: i32,
}

/// Dropping it ends its evaluators.
pub(crate) struct MapSession {
    job: JobId,
    dispatcher: Arc<Dispatcher>,
    waiting: Arc<Waiting>,
    used_at: Mutex<Instant>,
    _bundle: Option<HeldBundle>,
}

impl MapSession {
    pub(crate) fn open(
        dispatcher: Arc<Dispatcher>,
        key: &SessionKey,
        plan: Arc<dyn Plan>,
        bundle: Option<HeldBundle>,
    ) -> Self {
        let waiting = Arc::<Waiting>::default();
        let calls = Arc::clone(&waiting);
        // When no worker can score, each call finds that out for itself, after its own timeout.
        let sink = Box::new(move |report| {
            if let Report::Settled(round, outcomes) = report {
                let _ = calls.lock().get(&round).map(|call| call.send(outcomes));
            }
        });

        let job = JobId::random();
        let rank = Rank { urgent: false, priority: key.priority };
        dispatcher.open_job(
            job,
            rank,
            OpenJob { plan, bundle: key.bundle.clone(), sink, diagnostics: None },
        );
        Self { job, dispatcher, waiting, used_at: Mutex::new(Instant::now()), _bundle: bundle }
    }

    /// How long it has had no call in progress.
    pub(crate) fn idle_time(&self) -> Duration {
        if self.waiting.lock().is_empty() { self.used_at.lock().elapsed() } else { Duration::ZERO }
    }

    /// The answer to each task, in order.
    pub(crate) async fn evaluate(
        &self,
        encoded: Vec<Bytes>,
        worker_timeout: Duration,
    ) -> Result<Vec<String>, Status> {
        let mut answers = vec![String::new(); encoded.len()];
        let mut missing = encoded.len();
        let mut bytes = 0;

        let round = RoundId(rand::random());
        let (sender, mut settled) = unbounded_channel();
        self.waiting.lock().insert(round, sender);
        let _withdraw = Withdraw { session: self, round };

        let span = tracing::info_span!("generation", job = %self.job, tasks = missing);
        let tasks = Arc::new(Tasks { job: self.job, round, generation: 0, seed: 0, encoded, span });
        self.dispatcher.handle(Event::RoundOpened { tasks, settled: Vec::new() });

        let mut stuck_since = None;
        while missing > 0 {
            let Ok(Some(outcomes)) = timeout(LOOK_INTERVAL, settled.recv()).await else {
                self.check_workers(&mut stuck_since, worker_timeout)?;
                continue;
            };

            stuck_since = None;
            missing -= outcomes.len();
            for Outcome { index, score, failure } in outcomes {
                let answer = map::answer_of(failure.as_deref().map_or(Ok(&score), Err));
                bytes += answer.len();
                answers[index as usize] = answer;
            }
            if bytes > MAX_ANSWER_BYTES {
                let limit = MAX_ANSWER_BYTES >> 20;
                let cure = format!("the answers are over {limit} MiB; ask for fewer at a time");
                return Err(Status::resource_exhausted(cure));
            }
        }
        Ok(answers)
    }

    fn check_workers(&self, since: &mut Option<Instant>, limit: Duration) -> Result<(), Status> {
        let JobStanding { load, note, .. } = self.dispatcher.job_standing(self.job);
        if !matches!(load.slowness, Some(Slowness::NoWorkers(_) | Slowness::AllResting(_))) {
            *since = None;
        } else if since.get_or_insert_with(Instant::now).elapsed() >= limit {
            return Err(Status::failed_precondition(note));
        }
        Ok(())
    }
}

impl Drop for MapSession {
    fn drop(&mut self) {
        self.dispatcher.close_job(self.job);
    }
}

/// Takes a call's tasks back however it ends, a hang-up included.
struct Withdraw<'a> {
    session: &'a MapSession,
    round: RoundId,
}

impl Drop for Withdraw<'_> {
    fn drop(&mut self) {
        self.session.dispatcher.handle(Event::RoundAbandoned { round: self.round });
        *self.session.used_at.lock() = Instant::now();
        self.session.waiting.lock().remove(&self.round);
    }
}
