//! One batch, from its arrival to its answer.

use std::borrow::Cow;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Weak};
use std::time::{Duration, Instant};

use ludoforge_kind::Seed;
use ludoforge_kind::engine::{Plan, unpack};
use ludoforge_proto::trace::continue_trace;
use ludoforge_proto::v1::{Answer, Batch, HeldBatch, JobBundle, Outcome};
use ludoforge_proto::{FULL_BATCH_BYTES, MAX_TASK_BYTES};
use parking_lot::Mutex;
use tracing::{Span, debug_span, info_span, warn};

use crate::bundles::Unavailable;
use crate::outside::{Evaluator, Evaluators, Score};

/// A batch that runs past this is answered as it stands: its estimate was wrong, and a crash
/// should not take much finished work with it.
const LONGEST_BATCH: Duration = Duration::from_secs(1);

/// The wait before handing back a batch whose bundle could not be fetched, which will come again.
const FETCH_RETRY_PAUSE: Duration = Duration::from_millis(500);

/// What a worker has been told of a job.
pub(crate) struct JobSetup {
    /// Its plan, or why this worker cannot make one.
    pub(crate) plan: Result<Arc<dyn Plan>, String>,
    pub(crate) bundle: Option<JobBundle>,
}

pub(crate) struct Work {
    pub(crate) batch: Batch,
    setup: Arc<JobSetup>,
    job: Weak<()>,
    worker: u64,
    arrived: Instant,
    revoked: AtomicBool,
    /// Taken by whoever answers: the thread that runs it, or the watch for hung threads.
    progress: Mutex<Option<Progress>>,
}

#[derive(Default)]
struct Progress {
    outcomes: Vec<Outcome>,
    seconds: f64,
    scored_together: bool,
    started_evaluator: bool,
    running: Option<(Instant, Thread)>,
}

impl Work {
    pub(crate) fn new(batch: Batch, setup: Arc<JobSetup>, job: Weak<()>, worker: u64) -> Self {
        let outcomes = Vec::with_capacity(batch.indices.len());
        let progress = Mutex::new(Some(Progress { outcomes, ..Progress::default() }));
        Self {
            batch,
            setup,
            job,
            worker,
            arrived: Instant::now(),
            revoked: AtomicBool::new(false),
            progress,
        }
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
        evaluators: &Evaluators,
        should_give_way: impl Fn() -> bool,
    ) -> Option<Answer> {
        let _span = self.span().entered();

        // Before the clock starts: a wait for a bundle or a child says nothing of what a task costs.
        let (plan, mut evaluator) = match self.borrow_evaluator(evaluators) {
            Ok(evaluator) => (self.setup.plan.clone(), evaluator),
            Err(Unavailable::Failed(reason)) => (Err(reason), None),
            Err(Unavailable::Interrupted(reason)) => {
                warn!(reason, "cannot fetch a bundle. Trying again");
                std::thread::sleep(FETCH_RETRY_PAUSE);
                return self.finish();
            }
        };

        self.progress.lock().as_mut()?.started_evaluator =
            evaluator.as_ref().is_some_and(|evaluator| !evaluator.is_running());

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
            match (&plan, &tasks) {
                (Ok(plan), Some(tasks)) => {
                    self.evaluate(
                        &**plan,
                        &indices[done..],
                        &tasks[done..],
                        evaluator.as_mut(),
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
            if let (Ok(plan), Some(evaluator)) = (&plan, &evaluator) {
                progress.scored_together |= evaluator.scores_together(&**plan);
            }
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
        let plan = self.setup.plan.as_ref().ok().filter(|plan| plan.evaluator().is_none())?;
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

    /// Nothing if the job needs none.
    fn borrow_evaluator<'a>(
        &'a self,
        evaluators: &'a Evaluators,
    ) -> Result<Option<Evaluator<'a>>, Unavailable> {
        let JobSetup { plan, bundle } = &*self.setup;
        let name = plan.as_ref().ok().and_then(|plan| plan.evaluator());
        name.map(|name| evaluators.borrow(self.batch.job, &self.job, name, bundle.as_ref()))
            .transpose()
    }

    /// Evaluates the first task, and some after it if they can go to an evaluator together.
    fn evaluate(
        &self,
        plan: &dyn Plan,
        indices: &[u32],
        tasks: &[Cow<[u8]>],
        evaluator: Option<&mut Evaluator>,
        fresh: &mut Vec<Outcome>,
    ) {
        let _span = debug_span!("evaluation", task = indices[0]).entered();
        let seed = |index: u32| Seed(self.batch.seed).child(index.into());
        let Some(evaluator) = evaluator else {
            return fresh
                .push(outcome(indices[0], plan.evaluate(&tasks[0], seed(indices[0]), None)));
        };

        let seeded = tasks.iter().zip(indices).map(|(task, &index)| (&task[..], seed(index)));
        let scores = evaluator.evaluate(plan, seeded);
        fresh.extend(indices.iter().zip(scores).map(|(&index, score)| outcome(index, score)));
    }

    fn answer(&self, progress: Progress) -> Answer {
        let Progress { outcomes, seconds, scored_together, started_evaluator, .. } = progress;
        let held_seconds = self.arrived.elapsed().as_secs_f64();
        let Batch { id, job, round, .. } = self.batch;
        Answer {
            batch: id,
            job,
            round,
            outcomes,
            seconds,
            scored_together,
            held_seconds,
            started_evaluator,
        }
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

fn outcome(index: u32, score: Score) -> Outcome {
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
