//! One batch, from its arrival to its answer.

use std::borrow::Cow;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Weak};
use std::time::{Duration, Instant};

use ludoforge_kind::Seed;
use ludoforge_kind::engine::{Plan, unpack};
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
    job: Weak<()>,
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
    pub(crate) fn new(batch: Batch, plan: Planned, job: Weak<()>, worker: u64) -> Self {
        let outcomes = Vec::with_capacity(batch.indices.len());
        let progress = Mutex::new(Some(Progress { outcomes, ..Progress::default() }));
        Self { batch, plan, job, worker, revoked: AtomicBool::new(false), progress }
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
        let (mut now, mut bytes, mut done) = (began, 0, 0);
        let (indices, mut fresh) = (&self.batch.indices, Vec::new());
        let tasks = unpack(&self.batch.tasks).filter(|tasks| tasks.len() == indices.len());
        while done < indices.len() {
            let enough = now - began > LONGEST_BATCH || bytes >= FULL_BATCH_BYTES;
            if enough || self.revoked.load(Ordering::Relaxed) || (now > began && should_give_way())
            {
                break;
            }
            self.progress.lock().as_mut()?.running = Some((now, thread));
            match (&self.plan, &tasks) {
                (Ok(plan), Some(tasks)) => {
                    self.evaluate(
                        &**plan,
                        &indices[done..],
                        &tasks[done..],
                        evaluators,
                        &mut fresh,
                    );
                }
                (Err(reason), _) => fresh.push(outcome(indices[done], Err(reason.clone()))),
                (_, None) => fresh.push(outcome(indices[done], Err("its batch is damaged".into()))),
            }
            let size = |it: &Outcome| it.score.len() + it.failure.as_ref().map_or(0, String::len);
            bytes += fresh.iter().map(size).sum::<usize>();
            (now, done) = (Instant::now(), done + fresh.len());
            let mut progress = self.progress.lock();
            let progress = progress.as_mut()?;
            progress.outcomes.append(&mut fresh);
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

    /// Evaluates the first task, and some after it if they can go to an evaluator together.
    fn evaluate(
        &self,
        plan: &dyn Plan,
        indices: &[u32],
        tasks: &[Cow<[u8]>],
        evaluators: &mut Evaluators,
        fresh: &mut Vec<Outcome>,
    ) {
        let _span = debug_span!("evaluation", task = indices[0]).entered();
        let seed = |index: u32| Seed(self.batch.seed).child(index.into());
        let seeded = tasks.iter().zip(indices).map(|(task, &index)| (&task[..], seed(index)));
        let scores = evaluators.evaluate_burst(&self.job, plan, seeded);
        fresh.extend(indices.iter().zip(scores).map(|(&index, score)| outcome(index, Ok(score))));
        if fresh.is_empty() {
            let score = evaluators.evaluate(&self.job, plan, &tasks[0], seed(indices[0]));
            fresh.push(outcome(indices[0], score));
        }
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

fn outcome(index: u32, score: Result<Vec<u8>, String>) -> Outcome {
    let failure = match score {
        Ok(score) if score.len() <= MAX_TASK_BYTES => {
            return Outcome { index, score: score.into(), failure: None };
        }
        Ok(_) => format!("its score is over the limit of {} MiB", MAX_TASK_BYTES >> 20),
        Err(reason) => reason,
    };
    warn!(task = index, reason = failure, "an evaluation failed");
    Outcome { index, failure: Some(failure), ..Outcome::default() }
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
