//! One batch, from its arrival to its answer.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use ludoforge_kind::Seed;
use ludoforge_kind::engine::Plan;
use ludoforge_proto::trace::continue_trace;
use ludoforge_proto::v1::{Answer, Batch, HeldBatch, Outcome};
use ludoforge_proto::{FULL_BATCH_BYTES, MAX_TASK_BYTES};
use parking_lot::Mutex;
use tracing::{Span, debug_span, info_span, warn};

use crate::outside::Evaluators;

/// A batch that runs past this is answered as it stands: its estimate was wrong, and a crash
/// should not take much finished work with it.
const LONGEST_BATCH: Duration = Duration::from_secs(1);

/// A job's plan, or why this worker cannot make one.
pub(crate) type Planned = Result<Arc<dyn Plan>, String>;

pub(crate) struct Work {
    pub(crate) batch: Batch,
    plan: Planned,
    worker: u64,
    revoked: AtomicBool,
    /// Taken by whoever answers: the thread that runs it, or the watch for hung threads.
    progress: Mutex<Option<Progress>>,
}

#[derive(Default)]
struct Progress {
    outcomes: Vec<Outcome>,
    seconds: f64,
    running: Option<(Instant, Thread)>,
}

impl Work {
    pub(crate) fn new(batch: Batch, plan: Planned, worker: u64) -> Self {
        let progress = Mutex::new(Some(Progress::default()));
        Self { batch, plan, worker, revoked: AtomicBool::new(false), progress }
    }

    pub(crate) fn held(&self) -> HeldBatch {
        HeldBatch {
            id: self.batch.id,
            round: self.batch.round,
            indices: self.batch.indices.clone(),
        }
    }

    pub(crate) fn is_answered(&self) -> bool {
        self.progress.lock().is_none()
    }

    /// Makes it answer as soon as its present task ends.
    pub(crate) fn revoke(&self) {
        self.revoked.store(true, Ordering::Relaxed);
    }

    /// Evaluates tasks until they end or it should give way. Returns nothing if it was abandoned.
    pub(crate) fn run(
        &self,
        evaluators: &mut Evaluators,
        should_give_way: impl Fn() -> bool,
    ) -> Option<Answer> {
        let _span = self.span().entered();
        let (thread, began) = (Thread::current(), Instant::now());
        let (mut now, mut bytes) = (began, 0);
        for (&index, task) in self.batch.indices.iter().zip(&self.batch.tasks) {
            let enough = now - began > LONGEST_BATCH || bytes >= FULL_BATCH_BYTES;
            if enough || self.revoked.load(Ordering::Relaxed) || (now > began && should_give_way())
            {
                break;
            }
            self.progress.lock().as_mut()?.running = Some((now, thread));
            let outcome = self.evaluate(index, task, evaluators);
            bytes += outcome.score.len() + outcome.failure.as_ref().map_or(0, String::len);
            now = Instant::now();
            let mut progress = self.progress.lock();
            let progress = progress.as_mut()?;
            progress.outcomes.push(outcome);
            (progress.seconds, progress.running) = ((now - began).as_secs_f64(), None);
        }
        self.finish()
    }

    /// The answer as it stands, unless it has been given.
    pub(crate) fn finish(&self) -> Option<Answer> {
        self.progress.lock().take().map(|progress| self.answer(progress))
    }

    /// If its task has run past the job's timeout, answers for the thread and leaves that behind.
    pub(crate) fn abandon_if_hung(&self) -> Option<Answer> {
        // An outside program can be killed, so its own thread sees to its timeout.
        let plan = self.plan.as_ref().ok().filter(|plan| plan.evaluator().is_none())?;
        let limit = plan.job().evaluation_timeout;
        let is_hung = |(since, _): (Instant, Thread)| since.elapsed().as_secs_f64() > limit;
        let mut progress = self.progress.lock().take_if(|now| now.running.is_some_and(is_hung))?;
        progress.running?.1.demote();
        let index = self.batch.indices[progress.outcomes.len()];
        let reason = format!("it ran past the job's evaluation_timeout of {limit} s");
        warn!(parent: self.span(), task = index, reason, "abandoned a thread");
        progress.outcomes.push(Outcome { index, failure: Some(reason), ..Outcome::default() });
        Some(self.answer(progress))
    }

    fn evaluate(&self, index: u32, task: &[u8], evaluators: &mut Evaluators) -> Outcome {
        let _span = debug_span!("evaluation", task = index).entered();
        let seed = Seed(self.batch.seed).child(index.into());
        let failure = match self.plan.as_ref().map(|plan| evaluators.evaluate(&**plan, task, seed))
        {
            Ok(Ok(score)) if score.len() <= MAX_TASK_BYTES => {
                return Outcome { index, score: score.into(), failure: None };
            }
            Ok(Ok(_)) => format!("its score is over the limit of {} MiB", MAX_TASK_BYTES >> 20),
            Ok(Err(reason)) => reason,
            Err(reason) => reason.clone(),
        };
        warn!(task = index, reason = failure, "an evaluation failed");
        Outcome { index, failure: Some(failure), ..Outcome::default() }
    }

    fn answer(&self, Progress { outcomes, seconds, .. }: Progress) -> Answer {
        let Batch { id, job, round, .. } = self.batch;
        Answer { batch: id, job, round, outcomes, seconds }
    }

    fn span(&self) -> Span {
        let span = info_span!(
            parent: None,
            "work",
            job = %format_args!("{:010x}", self.batch.job),
            batch = %format_args!("{:x}", self.batch.id),
            worker = self.worker,
            tasks = self.batch.tasks.len(),
        );
        continue_trace(&span, self.batch.traceparent.clone());
        span
    }
}

/// An evaluating thread, as the operating system knows it.
#[derive(Clone, Copy)]
struct Thread(#[cfg(target_os = "linux")] rustix::process::Pid);

#[cfg(target_os = "linux")]
impl Thread {
    fn current() -> Self {
        thread_local!(static CURRENT: Thread = Thread(rustix::thread::gettid()));
        CURRENT.with(|thread| *thread)
    }

    /// A thread cannot be killed, but it can be left only the cycles that nothing else wants.
    fn demote(self) {
        let _ = rustix::process::setpriority_process(Some(self.0), 19);
    }
}

#[cfg(not(target_os = "linux"))]
impl Thread {
    fn current() -> Self {
        Self()
    }

    fn demote(self) {}
}
