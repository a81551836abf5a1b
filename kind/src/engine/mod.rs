//! A job with its kind's types erased: all that the coordinator and the worker know of a game.
//!
//! This is the seam between our own crates, not a supported interface.

mod folder;
mod run;

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;

pub use folder::{Folder, JOB_FILE, RESULTS_FILE, is_artifact_path};
pub use run::{Checkpoint, Failure, Progress, Round, Run, Told};

use crate::input::{Document, InputError};
use crate::{Job, Kind, Row, Seed};

/// The first line of a resolved job, which tells it from a file that a person wrote.
pub const RESOLVED_HEADING: &str = "# A Ludoforge job, with every default filled in.";

/// A checked job, ready to run or evaluate.
pub trait Plan: Send + Sync {
    fn job(&self) -> &Job;

    /// The job file with every default filled in.
    fn resolved(&self) -> &str;

    fn start(self: Arc<Self>, run: u32) -> Box<dyn Run>;

    fn restore(self: Arc<Self>, run: u32, saved: &Checkpoint) -> Result<Box<dyn Run>, String>;

    /// Scores an encoded task. A panic, or a score that the kind refuses, is an error.
    fn evaluate(&self, task: &[u8], seed: Seed) -> Result<Vec<u8>, String>;

    /// Whether bytes from a worker are a score that the search may see.
    fn check(&self, score: &[u8]) -> Result<(), String>;

    /// The output folder of `runs`, which has a checkpoint for each run that has begun.
    fn export(
        &self,
        runs: &[Option<Checkpoint>],
        rows: Vec<Row>,
        failures: &[Failure],
    ) -> Result<Folder, String>;
}

struct Typed<K: Kind> {
    kind: K,
    job: Job,
    resolved: String,
}

pub(crate) fn plan<K: Kind>(document: &Document) -> Result<Arc<dyn Plan>, InputError> {
    let (job, settings) = Job::read::<K>(document)?;
    let resolved = job.resolve(&settings).map_err(|error| InputError::new(K::NAME, error))?;
    let kind = K::new(&job, settings).map_err(|invalid| document.locate(invalid))?;
    Ok(Arc::new(Typed { kind, job, resolved }))
}

impl<K: Kind> Typed<K> {
    fn decode_score(&self, bytes: &[u8]) -> Result<K::Score, String> {
        let score = postcard::from_bytes(bytes).map_err(|e| format!("unreadable score: {e}"))?;
        self.kind.check(&score).map(|()| score)
    }
}

impl<K: Kind> Plan for Typed<K> {
    fn job(&self) -> &Job {
        &self.job
    }

    fn resolved(&self) -> &str {
        &self.resolved
    }

    fn start(self: Arc<Self>, run: u32) -> Box<dyn Run> {
        let state = run::State::new(&self, run);
        Box::new(run::TypedRun { plan: self, run, state })
    }

    fn restore(self: Arc<Self>, run: u32, saved: &Checkpoint) -> Result<Box<dyn Run>, String> {
        Ok(Box::new(run::TypedRun { state: run::State::decode(saved)?, plan: self, run }))
    }

    fn evaluate(&self, task: &[u8], seed: Seed) -> Result<Vec<u8>, String> {
        contain_panic(|| {
            let task = postcard::from_bytes(task).map_err(|e| format!("unreadable task: {e}"))?;
            let score = self.kind.evaluate(&task, seed)?;
            self.kind.check(&score)?;
            postcard::to_stdvec(&score).map_err(|e| format!("unsendable score: {e}"))
        })
    }

    fn check(&self, score: &[u8]) -> Result<(), String> {
        contain_panic(|| self.decode_score(score).map(drop))
    }

    fn export(
        &self,
        runs: &[Option<Checkpoint>],
        rows: Vec<Row>,
        failures: &[Failure],
    ) -> Result<Folder, String> {
        contain_panic(|| folder::assemble(self, runs, rows, failures))
    }
}

/// Turns a panic in a kind's code into an error, so that it ends one task or one job at most.
pub fn contain_panic<T>(work: impl FnOnce() -> Result<T, String>) -> Result<T, String> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|panic| {
        let text = panic.downcast_ref::<String>().map(String::as_str);
        let text = text.or(panic.downcast_ref::<&str>().copied()).unwrap_or("no message");
        Err(format!("it panicked: {text}"))
    })
}

/// Runs a job in a bare loop on this thread: the yardstick for the cluster's results and speed.
pub fn run_bare(plan: &Arc<dyn Plan>) -> Result<Folder, String> {
    let (mut runs, mut rows, mut failures) = (Vec::new(), Vec::new(), Vec::new());
    for index in 0..plan.job().runs {
        let mut run = Arc::clone(plan).start(index);
        let mut out = std::collections::VecDeque::from(run.ask());
        while let Some(round) = out.pop_front() {
            let tasks = (0..).zip(&round.tasks);
            let scores: Vec<_> =
                tasks.map(|(index, task)| plan.evaluate(task, round.seed.child(index))).collect();
            let told = run.tell(&mut scores.iter().map(|s| s.as_deref().map_err(String::as_str)));
            rows.extend(told.row);
            failures.extend(told.failures);
            out.extend(run.ask());
        }
        runs.push(Some(run.save()));
    }
    plan.export(&runs, rows, &failures)
}
