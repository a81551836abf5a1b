//! The trait that every kind implements, and the stored state that its signatures name.

mod checkpoint;
mod records;

use std::borrow::Cow;

use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::{Map, Value};

pub use self::checkpoint::Checkpoint;
pub use self::records::Records;
use crate::input::Invalid;
use crate::{Export, Footprint, Goal, History, Job, Overlap, Rng, Seed, Size, Stop, Summary};

/// One sort of content, set up for one job.
///
/// A job is several independent runs. For each, the cluster calls [`start`](Self::start), then
/// [`ask`](Self::ask) and [`tell`](Self::tell) once a generation, then [`closing`](Self::closing)
/// until that has no more tasks. The order of those calls depends on the job alone. Every method
/// must be a pure function of its arguments: no clock, thread, file or hash-map order. A step that
/// can take seconds calls [`ludoforge_evolve::interrupt::check`], so that cancelling stops it.
///
/// [`evaluate`](Self::evaluate) runs on the workers, so the heavy work belongs there. Breeding and
/// selection run on the coordinator, which stores each run's [`Search`](Self::Search). To offer the
/// kind to jobs, add it to a [`Catalog`](crate::Catalog).
///
/// ```
/// use ludoforge_kind::input::Invalid;
/// use ludoforge_kind::{Export, History, Job, Kind, Rng, Scored, Seed, Size, Summary, finite};
/// use rand::RngExt;
///
/// /// Evolves a word of 32 bits until every bit is set.
/// struct OneMax {
///     population: u32,
/// }
///
/// #[derive(Default, serde::Serialize, serde::Deserialize)]
/// struct Settings {}
///
/// impl Kind for OneMax {
///     const NAME: &str = "one_max";
///     const TEMPLATE: &str = "kind = \"one_max\"\n";
///     const STATE_FORMAT: u32 = 1;
///
///     type Settings = Settings;
///     type Search = u32; // The best word so far.
///     type Task = u32;
///     type Score = f64;
///
///     fn default_size(_: &Settings) -> Size {
///         Size { runs: 1, generations: 100, population: 20 }
///     }
///
///     fn new(job: &Job, _: Settings) -> Result<Self, Invalid> {
///         Ok(Self { population: job.population })
///     }
///
///     fn start(&self, _: &mut Rng) -> u32 {
///         0
///     }
///
///     fn ask(&self, best: &mut u32, rng: &mut Rng) -> Vec<u32> {
///         (0..self.population).map(|_| *best ^ (1 << rng.random_range(0..32_u32))).collect()
///     }
///
///     fn evaluate(&self, word: &u32, _: Seed) -> Result<f64, String> {
///         Ok(word.count_ones().into())
///     }
///
///     fn check(&self, score: &f64) -> Result<(), String> {
///         finite("fitness", *score)
///     }
///
///     fn tell(&self, best: &mut u32, results: Vec<Scored<Self>>) -> Summary {
///         for result in &results {
///             if result.score > Some(best.count_ones().into()) {
///                 *best = result.task;
///             }
///         }
///         Summary::of(results.iter().filter_map(|result| result.score))
///     }
///
///     fn export(&self, runs: &[u32], _: &History) -> Export {
///         let most = runs.iter().map(|word| word.count_ones()).max().unwrap_or(0);
///         Export { headline: format!("{most} bits are set."), ..Export::default() }
///     }
/// }
///
/// // What the cluster does for one run.
/// let kind = OneMax { population: 20 };
/// let mut rng = Seed(1).rng();
/// let mut search = kind.start(&mut rng);
/// for _ in 0..200 {
///     let score = |task| Scored { task, score: kind.evaluate(&task, Seed(0)).ok() };
///     let results = kind.ask(&mut search, &mut rng).into_iter().map(score).collect();
///     kind.tell(&mut search, results);
/// }
/// assert_eq!(kind.export(&[search], &History::default()).headline, "32 bits are set.");
/// ```
pub trait Kind: Sized + Send + Sync + 'static {
    /// The job's `kind`, and the name of its table of settings.
    const NAME: &'static str;
    /// A commented job file, which `ludoforge new` prints.
    const TEMPLATE: &'static str;
    /// The version of the stored [`Search`](Self::Search) and [`Task`](Self::Task). They are stored
    /// with their field names, so a new field with a serde default needs no new version.
    const STATE_FORMAT: u32;
    /// The `evaluation_timeout` of a job that gives none, in seconds.
    const DEFAULT_TIMEOUT: f64 = 24.0 * 3600.0;

    /// The job's table. Give every field a default: only `kind` is required of a job.
    type Settings: Serialize + DeserializeOwned + Default;
    /// All that one run remembers between generations.
    type Search: Serialize + DeserializeOwned + Send;
    /// What a worker is given. It travels as postcard, which has no `flatten`, `untagged`, `tag`
    /// or `skip_serializing_if`.
    type Task: Serialize + DeserializeOwned + Send;
    /// What a worker sends back, also as postcard.
    type Score: Serialize + DeserializeOwned;

    /// The size of a job that does not give its own.
    fn default_size(settings: &Self::Settings) -> Size;

    /// The same, for a kind whose size depends on whether the job has a budget.
    fn default_size_within(settings: &Self::Settings, _stop: &Stop) -> Size {
        Self::default_size(settings)
    }

    /// Checks a job before any work starts. Keys in the error count from the top of the job file.
    fn new(job: &Job, settings: Self::Settings) -> Result<Self, Invalid>;

    /// Which way is better for the fitness in its summaries and its export, and for `stop.fitness`.
    fn goal(&self) -> Goal {
        Goal::Maximise
    }

    /// How large a run will grow. A coordinator refuses a job that it could not hold, and fails
    /// one that outgrows its memory. The default suits genomes of up to a few hundred bytes.
    fn footprint(&self, job: &Job) -> Footprint {
        Footprint::of_tasks(job.population.into(), 200).keeping(job.population.into(), 200)
    }

    /// A run before its first generation.
    fn start(&self, rng: &mut Rng) -> Self::Search;

    /// How many generations of a run may be out at once. Above one, `ask` runs that far ahead of
    /// `tell`, and workers stay busy while a generation's last tasks finish.
    fn window(&self) -> usize {
        1
    }

    /// Whether it can have still more out, so that a job can be as wide as its cluster.
    fn overlap(&self) -> Overlap {
        Overlap::Never
    }

    /// Up to 16 numbers on which the time of a task may depend, each within a few units of 0.
    /// The coordinator learns how, and sends the tasks that look longest first. No result depends on it.
    fn cost_features(&self, _task: &Self::Task) -> Vec<f64> {
        Vec::new()
    }

    /// Breeds the next generation. No tasks means that the search has ended early.
    fn ask(&self, search: &mut Self::Search, rng: &mut Rng) -> Vec<Self::Task>;

    /// Does the heavy work, on a worker.
    fn evaluate(&self, task: &Self::Task, seed: Seed) -> Result<Self::Score, String>;

    /// The name of the outside program that scores this job's tasks, if one does. They then go only
    /// to workers that offer it, and to [`evaluate_outside`](Self::evaluate_outside).
    fn evaluator(&self) -> Option<&str> {
        None
    }

    /// Does the heavy work with the help of the job's [`evaluator`](Self::evaluator).
    fn evaluate_outside(
        &self,
        task: &Self::Task,
        seed: Seed,
        evaluator: &mut dyn Evaluator,
    ) -> Result<Self::Score, String> {
        match self.sole_request(task, seed) {
            Some(request) => self.score_of_answer(&evaluator.ask(&request)?),
            None => self.evaluate(task, seed),
        }
    }

    /// Whether workers should use [`evaluate_together`](Self::evaluate_together) when they have
    /// several tasks. A generation is then shared equally among the evaluator's children.
    fn evaluates_together(&self) -> bool {
        false
    }

    /// Scores the first few of `tasks` at once, each just as `evaluate_outside` would alone.
    ///
    /// After an outer error, which is a fault of the whole evaluator, they are tried one at a time.
    fn evaluate_together(
        &self,
        _tasks: &[(Self::Task, Seed)],
        _evaluator: &mut dyn Evaluator,
    ) -> Result<Vec<Result<Self::Score, String>>, String> {
        Ok(Vec::new())
    }

    /// The JSON object to send, if a task is one request to the evaluator. Give this and
    /// [`score_of_answer`](Self::score_of_answer) in place of `evaluate_outside`, and workers can
    /// send quick tasks several at a time.
    fn sole_request(&self, _task: &Self::Task, _seed: Seed) -> Option<String> {
        None
    }

    /// The [`sole_request`](Self::sole_request)'s `seed` and `genome`, if the genome is a list of
    /// reals. Workers then send a batch evaluator raw floats, which is several times as fast.
    ///
    /// The tasks for which this gives something must agree on every other field of their requests.
    fn vector_request<'t>(&self, _task: &'t Self::Task, _seed: Seed) -> Option<VectorRequest<'t>> {
        None
    }

    /// Reads the answer to a [`sole_request`](Self::sole_request).
    fn score_of_answer(&self, _answer: &Map<String, Value>) -> Result<Self::Score, String> {
        Err(format!("the kind `{}` has a `sole_request` but no `score_of_answer`", Self::NAME))
    }

    /// Refuses a score that the search must not see, such as NaN. See [`finite`].
    fn check(&self, score: &Self::Score) -> Result<(), String>;

    /// Takes the results of the oldest generation that is out, in task order.
    fn tell(&self, search: &mut Self::Search, results: Vec<Scored<Self>>) -> Summary;

    /// Whether the latest [`Summary::best`] is sure enough to meet `stop.fitness`.
    fn is_best_confirmed(&self, _search: &Self::Search) -> bool {
        true
    }

    /// The names of [`Summary::extra`], as columns of `history.csv`.
    fn columns(&self) -> Vec<String> {
        Vec::new()
    }

    /// Tasks that check the winners once the search is over, such as certificates and proofs.
    fn closing(&self, _search: &mut Self::Search) -> Vec<Self::Task> {
        Vec::new()
    }

    /// Takes the results of [`closing`](Self::closing).
    fn tell_closing(&self, _search: &mut Self::Search, _results: Vec<Scored<Self>>) {}

    /// The best so far. It is called for unfinished jobs too, even before any result.
    fn export(&self, runs: &[Self::Search], history: &History) -> Export;

    /// Like [`export`](Self::export), for the studio, which needs no [`Export::body`]. A kind whose
    /// report is slow to make leaves it out here.
    fn preview(&self, runs: &[Self::Search], history: &History) -> Export {
        self.export(runs, history)
    }

    /// Whether this job is live: it has no runs, and serves players until it is cancelled.
    /// The kind's own gRPC service then asks for evaluations and keeps records.
    fn is_live(&self) -> bool {
        false
    }

    /// What a live job has made so far.
    fn export_live(&self, _records: &Records) -> Result<Export, String> {
        Ok(Export::default())
    }
}

/// An outside program, which a worker keeps running.
pub trait Evaluator {
    /// Sends a JSON object, to which the worker adds an `id`, and returns the answer's fields.
    fn ask(&mut self, request: &str) -> Result<Map<String, Value>, String>;

    /// Like [`ask`](Self::ask), with raw bytes after each line. `sent` follows the request.
    /// `received` is set to what follows the answer, whose field `bytes` says how many there are.
    fn exchange(
        &mut self,
        _request: &str,
        _sent: &[u8],
        _received: &mut Vec<u8>,
    ) -> Result<Map<String, Value>, String> {
        Err("this evaluator takes only lines of JSON".to_owned())
    }
}

/// The fields of a request that differ from task to task. See [`Kind::vector_request`].
pub struct VectorRequest<'t> {
    /// Its `seed`.
    pub seed: u64,
    /// Its `genome`.
    pub genome: Cow<'t, [f64]>,
}

/// A task, back from the workers.
pub struct Scored<K: Kind> {
    /// The task as `ask` made it.
    pub task: K::Task,
    /// Nothing if every try failed. Such a task must never become the best.
    pub score: Option<K::Score>,
}

/// Refuses NaN and the infinities, for [`Kind::check`].
pub fn finite(name: &str, value: f64) -> Result<(), String> {
    if value.is_finite() { Ok(()) } else { Err(format!("its {name} is {value}")) }
}
