//! The threads that evaluate, and the batches that wait for them.

use std::collections::{HashMap, VecDeque};
use std::io;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Weak};
use std::time::{Duration, Instant};

use ludoforge_proto::v1::{Answer, EvaluatorOutput, HeldBatch};
use parking_lot::{Condvar, Mutex};
use tokio::sync::mpsc::{UnboundedReceiver, UnboundedSender, unbounded_channel};

use crate::outside::{Evaluators, IDLE_TIMEOUT, JobToken};
use crate::work::Work;

/// The same as a main thread's, so that what runs in a tool runs on a worker.
const STACK_BYTES: usize = 8 << 20;

/// Dropping it ends each thread after its present task.
pub(crate) struct Pool(Arc<Shared>);

struct Shared {
    state: Mutex<State>,
    arrived: Condvar,
    /// Urgent batches in the queue, which running batches check between tasks.
    urgent: AtomicUsize,
    answers: UnboundedSender<Answer>,
    evaluators: Evaluators,
}

struct State {
    queue: VecDeque<Arc<Work>>,
    /// Every batch whose answer has not gone to a coordinator yet.
    held: HashMap<u64, Arc<Work>>,
    jobs: HashMap<u64, JobToken>,
    /// Counts them, so that each thread notices when another has ended.
    jobs_ended: u64,
    last_busy: Instant,
    closed: bool,
}

enum Turn {
    Evaluate(Arc<Work>),
    Tidy,
    Close,
}

impl Pool {
    pub(crate) fn start(
        threads: usize,
        evaluators: Evaluators,
    ) -> io::Result<(Self, UnboundedReceiver<Answer>)> {
        let (answers, receiver) = unbounded_channel();
        let state = Mutex::new(State {
            queue: VecDeque::new(),
            held: HashMap::new(),
            jobs: HashMap::new(),
            jobs_ended: 0,
            last_busy: Instant::now(),
            closed: false,
        });
        let pool = Self(Arc::new(Shared {
            state,
            arrived: Condvar::new(),
            urgent: 0.into(),
            answers,
            evaluators,
        }));
        (0..threads).try_for_each(|_| pool.add_thread())?;
        Ok((pool, receiver))
    }

    fn add_thread(&self) -> io::Result<()> {
        let shared = Arc::clone(&self.0);
        let builder = std::thread::Builder::new().name("evaluate".into()).stack_size(STACK_BYTES);
        builder.spawn(move || shared.evaluate_until_closed()).map(drop)
    }

    /// Stands for the job until it is forgotten.
    pub(crate) fn token_of(&self, job: u64) -> Weak<()> {
        Arc::downgrade(self.0.state.lock().jobs.entry(job).or_default())
    }

    /// Has the threads end the job's evaluators.
    pub(crate) fn forget(&self, job: u64) {
        let mut state = self.0.state.lock();
        state.jobs.remove(&job);
        state.jobs_ended += 1;
        self.0.arrived.notify_all();
    }

    pub(crate) fn add(&self, work: Work) {
        let work = Arc::new(work);
        let mut state = self.0.state.lock();
        state.held.insert(work.batch.id, Arc::clone(&work));
        if work.batch.urgent {
            let earlier = self.0.urgent.fetch_add(1, Ordering::Relaxed);
            state.queue.insert(earlier, work);
        } else {
            state.queue.push_back(work);
        }
        drop(state);
        self.0.arrived.notify_one();
    }

    /// Answers a waiting batch at once, and a running one after its present task.
    pub(crate) fn revoke(&self, batch: u64) {
        let mut state = self.0.state.lock();
        state.held.get(&batch).inspect(|work| work.revoke());
        let waiting = state.queue.iter().position(|work| work.batch.id == batch);
        if let Some(work) = waiting.and_then(|at| self.0.dequeue(&mut state, at)) {
            self.0.deliver(work.finish());
        }
    }

    /// Forgets a batch whose answer is on its way.
    pub(crate) fn release(&self, batch: u64) {
        let mut state = self.0.state.lock();
        state.held.remove(&batch);
        state.last_busy = Instant::now();
    }

    pub(crate) fn take_output(&self) -> Vec<EvaluatorOutput> {
        self.0.evaluators.output().take()
    }

    pub(crate) fn held(&self) -> Vec<HeldBatch> {
        self.0.state.lock().held.values().map(|work| work.held()).collect()
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.0.state.lock().held.is_empty()
    }

    /// How long it has had nothing to evaluate. Answers that wait for a coordinator do not count.
    pub(crate) fn idle_time(&self) -> Duration {
        let mut state = self.0.state.lock();
        if state.held.values().any(|work| !work.is_answered()) {
            state.last_busy = Instant::now();
        }
        state.last_busy.elapsed()
    }

    /// Answers for each thread that is past its job's timeout, and starts another in its place.
    pub(crate) fn abandon_hung(&self) {
        let held: Vec<_> = self.0.state.lock().held.values().cloned().collect();
        for answer in held.iter().filter_map(|work| work.abandon_if_hung()) {
            self.0.deliver(Some(answer));
            if let Err(error) = self.add_thread() {
                tracing::error!(%error, "cannot replace a hung thread; restart this worker");
            }
        }
    }
}

impl Drop for Pool {
    fn drop(&mut self) {
        let mut state = self.0.state.lock();
        state.closed = true;
        state.held.values().for_each(|work| work.revoke());
        self.0.arrived.notify_all();
    }
}

impl Shared {
    fn evaluate_until_closed(&self) {
        let mut jobs_ended = 0;
        loop {
            match self.next(&mut jobs_ended) {
                Turn::Evaluate(work) => {
                    let give_way = || !work.batch.urgent && self.urgent.load(Ordering::Relaxed) > 0;
                    // With no answer, this thread was taken for hung and has been replaced.
                    let Some(answer) = work.run(&self.evaluators, give_way) else { return };
                    self.deliver(Some(answer));
                }
                Turn::Tidy => {}
                Turn::Close => return self.evaluators.close(),
            }
            self.evaluators.tidy();
        }
    }

    fn next(&self, jobs_ended: &mut u64) -> Turn {
        let mut state = self.state.lock();
        let is_idle = |state: &mut State| {
            state.queue.is_empty() && !state.closed && state.jobs_ended == *jobs_ended
        };
        self.arrived.wait_while_for(&mut state, is_idle, IDLE_TIMEOUT);

        *jobs_ended = state.jobs_ended;
        if state.closed {
            return Turn::Close;
        }
        self.dequeue(&mut state, 0).map_or(Turn::Tidy, Turn::Evaluate)
    }

    fn dequeue(&self, state: &mut State, at: usize) -> Option<Arc<Work>> {
        let work = state.queue.remove(at)?;
        self.urgent.fetch_sub(work.batch.urgent.into(), Ordering::Relaxed);
        Some(work)
    }

    fn deliver(&self, answer: Option<Answer>) {
        // Nobody is listening once the worker has stopped.
        let _ = answer.map(|answer| self.answers.send(answer));
    }
}
