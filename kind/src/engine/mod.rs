//! A job with its kind's types erased: all that the coordinator and the worker know of a game.
//!
//! This is the seam between our own crates, not a supported interface.

mod budget;
mod folder;
mod history;
pub mod map;
mod packing;
mod run;
#[cfg(test)]
mod tests;

use std::any::Any;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;

pub use budget::Budget;
pub use folder::{
    Extent, FAILURES_FILE, Folder, HISTORY_FILE, JOB_FILE, REPORT_FILE, RESULTS_FILE,
    RESULTS_FORMAT, is_artifact_path, is_output_path,
};
pub use history::read_history;
pub use packing::{pack, unpack};
pub use run::{Failure, Progress, Round, Run, Told};
use serde_json::{Map, Value};

pub use crate::contract::Checkpoint;
pub use crate::footprint::Demand;
use crate::input::{Document, InputError, Invalid};
pub use crate::job::MAX_WIDTH;
pub use crate::job_file::{MAX_RUNS, RESOLVED_HEADING};
use crate::{Evaluator, Goal, Job, Kind, Overlap, Records, Row, Seed};

/// A checked job, ready to run or evaluate.
pub trait Plan: Any + Send + Sync {
    fn job(&self) -> &Job;

    /// The job file with every default filled in.
    fn resolved(&self) -> &str;

    fn is_live(&self) -> bool;

    fn goal(&self) -> Goal;

    /// What it is expected to ask of a coordinator. A live job has no runs, so this is not for one.
    fn demand(&self) -> Demand;

    fn overlap(&self) -> Overlap {
        Overlap::Never
    }

    /// What [`Kind::cost_features`] says of an encoded task.
    fn cost_features(&self, _task: &[u8]) -> Vec<f64> {
        Vec::new()
    }

    fn start(self: Arc<Self>, run: u32) -> Box<dyn Run>;

    fn restore(self: Arc<Self>, run: u32, saved: &Checkpoint) -> Result<Box<dyn Run>, String>;

    /// A run that was saved under a smaller budget, made ready to carry on under this plan's.
    ///
    /// `saved` is what [`Run::take_budget_checkpoint`] gave, or with no such thing, the run's latest.
    fn reopen(&self, saved: &Checkpoint) -> Result<(Checkpoint, Progress), String>;

    /// The name of the outside program that its tasks need, if any.
    fn evaluator(&self) -> Option<&str>;

    /// Scores an encoded task. A panic, or a score that the kind refuses, is an error.
    fn evaluate(
        &self,
        task: &[u8],
        seed: Seed,
        outside: Option<&mut dyn Evaluator>,
    ) -> Result<Vec<u8>, String>;

    fn evaluates_together(&self) -> bool {
        false
    }

    /// Scores the first few of some encoded tasks. The outer error blames none of them.
    fn evaluate_together(
        &self,
        _tasks: &[(&[u8], Seed)],
        _outside: &mut dyn Evaluator,
    ) -> Result<Vec<Result<Vec<u8>, String>>, String> {
        Ok(Vec::new())
    }

    /// The one request that scores an encoded task, if it can be read and there is such a request.
    fn sole_request(&self, task: &[u8], seed: Seed) -> Option<String>;

    /// If that request's genome is a list of reals, adds them to `numbers` and returns its seed.
    fn vector_request(&self, task: &[u8], seed: Seed, numbers: &mut Vec<u8>) -> Option<u64>;

    /// The encoded score in the answer to a [`sole_request`](Self::sole_request).
    fn score_of_answer(&self, answer: &Map<String, Value>) -> Result<Vec<u8>, String>;

    /// Whether bytes from a worker are a score that the search may see.
    fn check(&self, score: &[u8]) -> Result<(), String>;

    /// The output folder of `runs`, which has a checkpoint for each run that has begun.
    fn export(
        &self,
        runs: &[Option<Checkpoint>],
        rows: Vec<Row>,
        failures: &[Failure],
    ) -> Result<Folder, String> {
        self.export_part(runs, rows, failures, Extent::Whole)
    }

    fn export_part(
        &self,
        runs: &[Option<Checkpoint>],
        rows: Vec<Row>,
        failures: &[Failure],
        extent: Extent,
    ) -> Result<Folder, String>;

    fn export_live(
        &self,
        records: &Records,
        evaluations: u64,
        has_ended: bool,
    ) -> Result<Folder, String>;
}

/// The kind behind a plan, if it is `K`.
pub fn kind_of<K: Kind>(plan: &dyn Plan) -> Option<&K> {
    (plan as &dyn Any).downcast_ref::<Typed<K>>().map(|typed| &typed.kind)
}

/// A task as it travels to a worker.
pub fn encode_task<K: Kind>(task: &K::Task) -> Vec<u8> {
    postcard::to_stdvec(task).expect("a kind's tasks encode as postcard")
}

fn encode_score<K: Kind>(kind: &K, score: &K::Score) -> Result<Vec<u8>, String> {
    kind.check(score)?;
    postcard::to_stdvec(score).map_err(|e| format!("unsendable score: {e}"))
}

/// A score as it came from a worker, once its kind has checked it.
pub fn decode_score<K: Kind>(kind: &K, bytes: &[u8]) -> Result<K::Score, String> {
    let score = postcard::from_bytes(bytes).map_err(|e| format!("unreadable score: {e}"))?;
    kind.check(&score).map(|()| score)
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
    if job.width.is_some() && (kind.overlap() == Overlap::Never || kind.is_live()) {
        let cure = "has no use in this job, whose generations cannot overlap; remove it. To keep \
                    more threads busy, raise `runs` or `population`";
        return Err(document.locate(Invalid::new("width", cure)));
    }
    Ok(Arc::new(Typed { kind, job, resolved }))
}

impl<K: Kind> Plan for Typed<K> {
    fn job(&self) -> &Job {
        &self.job
    }

    fn resolved(&self) -> &str {
        &self.resolved
    }

    fn is_live(&self) -> bool {
        self.kind.is_live()
    }

    fn goal(&self) -> Goal {
        self.kind.goal()
    }

    fn demand(&self) -> Demand {
        let overlap = self.kind.overlap();
        let window = self.kind.window().max(if overlap == Overlap::ByDefault { 2 } else { 1 });
        let width = overlap.width_of_a_run(&self.job);
        let demand = self.kind.footprint(&self.job).demand(self.job.runs, window, width);
        match self.job.width {
            Some(_) => Demand { settings: "`width`, `population` or the genome's size", ..demand },
            None => demand,
        }
    }

    fn overlap(&self) -> Overlap {
        self.kind.overlap()
    }

    fn cost_features(&self, task: &[u8]) -> Vec<f64> {
        let features = || Some(self.kind.cost_features(&postcard::from_bytes(task).ok()?));
        contain_panic(|| Ok(features())).ok().flatten().unwrap_or_default()
    }

    fn start(self: Arc<Self>, run: u32) -> Box<dyn Run> {
        let state = run::State::new(&self, run);
        Box::new(run::TypedRun::new(self, run, state))
    }

    fn restore(self: Arc<Self>, run: u32, saved: &Checkpoint) -> Result<Box<dyn Run>, String> {
        Ok(Box::new(run::TypedRun::new(self, run, saved.decode::<K, _>()?)))
    }

    fn reopen(&self, saved: &Checkpoint) -> Result<(Checkpoint, Progress), String> {
        let mut state: run::State<K> = saved.decode::<K, _>()?;
        state.reopen(self.kind.window())?;
        Ok((Checkpoint::encode::<K>(&state), state.progress))
    }

    fn evaluator(&self) -> Option<&str> {
        self.kind.evaluator()
    }

    fn evaluate(
        &self,
        task: &[u8],
        seed: Seed,
        outside: Option<&mut dyn Evaluator>,
    ) -> Result<Vec<u8>, String> {
        contain_panic(|| {
            let task = postcard::from_bytes(task).map_err(|e| format!("unreadable task: {e}"))?;
            let score = match outside {
                Some(evaluator) => self.kind.evaluate_outside(&task, seed, evaluator)?,
                None => self.kind.evaluate(&task, seed)?,
            };
            encode_score(&self.kind, &score)
        })
    }

    fn evaluates_together(&self) -> bool {
        self.kind.evaluates_together()
    }

    fn evaluate_together(
        &self,
        tasks: &[(&[u8], Seed)],
        outside: &mut dyn Evaluator,
    ) -> Result<Vec<Result<Vec<u8>, String>>, String> {
        contain_panic(|| {
            let decode = |&(task, seed)| Some((postcard::from_bytes(task).ok()?, seed));
            let tasks: Vec<_> = tasks.iter().map_while(decode).collect();
            let scores = self.kind.evaluate_together(&tasks, outside)?;
            Ok(scores.into_iter().map(|score| encode_score(&self.kind, &score?)).collect())
        })
    }

    fn sole_request(&self, task: &[u8], seed: Seed) -> Option<String> {
        let request = || self.kind.sole_request(&postcard::from_bytes(task).ok()?, seed);
        contain_panic(|| Ok(request())).ok()?
    }

    fn vector_request(&self, task: &[u8], seed: Seed, numbers: &mut Vec<u8>) -> Option<u64> {
        let mut write = || {
            let task = postcard::from_bytes(task).ok()?;
            let request = self.kind.vector_request(&task, seed)?;
            numbers.extend(request.genome.iter().flat_map(|gene| gene.to_le_bytes()));
            Some(request.seed)
        };
        contain_panic(|| Ok(write())).ok()?
    }

    fn score_of_answer(&self, answer: &Map<String, Value>) -> Result<Vec<u8>, String> {
        contain_panic(|| encode_score(&self.kind, &self.kind.score_of_answer(answer)?))
    }

    fn check(&self, score: &[u8]) -> Result<(), String> {
        contain_panic(|| decode_score(&self.kind, score).map(drop))
    }

    fn export_part(
        &self,
        runs: &[Option<Checkpoint>],
        rows: Vec<Row>,
        failures: &[Failure],
        extent: Extent,
    ) -> Result<Folder, String> {
        contain_panic(|| folder::of_runs(self, runs, rows, failures, extent))
    }

    fn export_live(
        &self,
        records: &Records,
        evaluations: u64,
        has_ended: bool,
    ) -> Result<Folder, String> {
        contain_panic(|| folder::of_records(self, records, evaluations, has_ended))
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

/// Runs a job in a bare loop on this thread: the reference for the cluster's results and speed.
pub fn run_bare(plan: &Arc<dyn Plan>) -> Result<Folder, String> {
    run_bare_with(plan, |task, seed| plan.evaluate(task, seed, None))
}

/// The same, with a function that scores each encoded task.
pub fn run_bare_with(
    plan: &Arc<dyn Plan>,
    mut evaluate: impl FnMut(&[u8], Seed) -> Result<Vec<u8>, String>,
) -> Result<Folder, String> {
    let mut runs = Vec::new();
    let mut rows = Vec::new();
    let mut failures = Vec::new();

    for index in 0..plan.job().runs {
        let mut run = Arc::clone(plan).start(index);
        let mut out = std::collections::VecDeque::from(run.ask());
        while let Some(round) = out.pop_front() {
            let tasks = (0..).zip(&round.tasks);
            let scores: Vec<_> =
                tasks.map(|(index, task)| evaluate(task, round.seed.child(index))).collect();
            let told = run.tell(&mut scores.iter().map(|s| s.as_deref().map_err(String::as_str)));
            rows.extend(told.row);
            failures.extend(told.failures);
            out.extend(run.ask());
        }
        runs.push(Some(run.save()));
    }

    plan.export(&runs, rows, &failures)
}
