//! The part of a job file that every kind shares.

use serde::{Deserialize, Serialize};

use crate::Kind;
use crate::input::{Document, InputError, Invalid, known_format, within};

const FORMAT: u32 = 1;
const MAX_RUNS: u32 = 10_000;
const MAX_GENERATIONS: u32 = 1_000_000_000;
const MAX_POPULATION: u32 = 1_000_000;
/// Genomes held at once, over all of a job's runs.
const MAX_GENOMES: u64 = 10_000_000;
const YEAR: f64 = 365.0 * 24.0 * 3600.0;

/// How much searching a job does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Size {
    /// Independent searches, side by side.
    pub runs: u32,
    /// Generations in each run.
    pub generations: u32,
    /// Genomes in each generation.
    pub population: u32,
}

/// A job's shared settings, with every default filled in.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Job {
    /// The name of its kind.
    pub kind: String,
    /// The root of every random choice.
    pub seed: u64,
    /// Independent searches, side by side.
    pub runs: u32,
    /// Generations in each run.
    pub generations: u32,
    /// Genomes in each generation.
    pub population: u32,
    /// Seconds after which one evaluation counts as hung.
    pub evaluation_timeout: f64,
    /// Reasons to end before the last generation.
    #[serde(skip_serializing_if = "Stop::is_never")]
    pub stop: Stop,
}

/// Reasons to end a job early. It still finishes the generations that are out, and its checks.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Stop {
    /// Seconds of running. This is the one setting that makes a result depend on the machines.
    pub seconds: Option<f64>,
    /// Evaluations, shared equally among the runs.
    pub evaluations: Option<u64>,
    /// A fitness at which a run is good enough.
    pub fitness: Option<f64>,
}

impl Stop {
    fn is_never(&self) -> bool {
        *self == Self::default()
    }
}

#[derive(Deserialize)]
struct JobFile {
    format: Option<u32>,
    #[serde(rename = "kind")]
    _kind: String,
    seed: Option<u64>,
    runs: Option<u32>,
    generations: Option<u32>,
    population: Option<u32>,
    evaluation_timeout: Option<f64>,
    stop: Option<Stop>,
}

impl Job {
    /// Reads a job whose `kind` names `K`.
    pub(crate) fn read<K: Kind>(document: &Document) -> Result<(Self, K::Settings), InputError> {
        let file: JobFile = document.deserialize_beside(K::NAME)?;
        known_format(file.format.unwrap_or(FORMAT), FORMAT).map_err(|e| document.locate(e))?;
        let settings = document.deserialize_key(K::NAME)?.unwrap_or_default();
        let size = K::default_size(&settings);
        let job = Self {
            kind: K::NAME.to_owned(),
            seed: file.seed.unwrap_or(1),
            runs: file.runs.unwrap_or(size.runs),
            generations: file.generations.unwrap_or(size.generations),
            population: file.population.unwrap_or(size.population),
            evaluation_timeout: file.evaluation_timeout.unwrap_or(K::DEFAULT_TIMEOUT),
            stop: file.stop.unwrap_or_default(),
        };
        job.check().map_err(|invalid| document.locate(invalid))?;
        Ok((job, settings))
    }

    fn check(&self) -> Result<(), Invalid> {
        within("runs", self.runs, 1..=MAX_RUNS)?;
        within("generations", self.generations, 1..=MAX_GENERATIONS)?;
        within("population", self.population, 1..=MAX_POPULATION)?;
        if u64::from(self.runs) * u64::from(self.population) > MAX_GENOMES {
            let cure = format!("runs times population is over {MAX_GENOMES}; lower one of them");
            return Err(Invalid::new("population", cure));
        }
        within("evaluation_timeout", self.evaluation_timeout, 0.1..=YEAR)?;
        within("stop.seconds", self.stop.seconds.unwrap_or(YEAR), 0.1..=YEAR)?;
        within("stop.evaluations", self.stop.evaluations.unwrap_or(1), 1..=i64::MAX as u64)
    }

    /// The job file with nothing left to defaults. Equal jobs give equal text.
    pub(crate) fn resolve(&self, settings: &impl Serialize) -> Result<String, toml::ser::Error> {
        let mut table = toml::Table::from_iter([("format".to_owned(), FORMAT.into())]);
        table.extend(toml::Table::try_from(self)?);
        table.insert(self.kind.clone(), toml::Value::try_from(settings)?);
        Ok(format!("{}\n{}", crate::engine::RESOLVED_HEADING, toml::to_string(&table)?))
    }
}
