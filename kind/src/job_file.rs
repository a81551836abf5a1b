//! Reading and checking a job file for its kind, and writing it back with its defaults.

use serde::{Deserialize, Serialize};

use crate::Kind;
use crate::input::{Document, InputError, Invalid, known_format, within};
use crate::job::{Job, MAX_GENOMES, MAX_POPULATION, MAX_WIDTH, Stop};

const FORMAT: u32 = 1;
/// The largest `runs`.
pub const MAX_RUNS: u32 = 10_000;
const MAX_GENERATIONS: u32 = 1_000_000_000;
const YEAR: f64 = 365.0 * 24.0 * 3600.0;

/// The first line of a resolved job, which tells it from a file that a person wrote.
pub const RESOLVED_HEADING: &str = "# A Ludoforge job, with every default filled in.";

#[derive(Deserialize)]
struct JobFile {
    format: Option<u32>,
    #[serde(rename = "kind")]
    _kind: String,
    seed: Option<u64>,
    // Wider than they may be, so that any mistake gets to hear the true range.
    runs: Option<i64>,
    generations: Option<i64>,
    population: Option<i64>,
    width: Option<i64>,
    evaluation_timeout: Option<f64>,
    stop: Option<Stop>,
}

impl Job {
    /// Reads a job whose `kind` names `K`.
    pub(crate) fn read<K: Kind>(document: &Document) -> Result<(Self, K::Settings), InputError> {
        let file: JobFile = document.deserialize_beside(K::NAME)?;
        known_format(file.format.unwrap_or(FORMAT), FORMAT).map_err(|e| document.locate(e))?;
        let settings = document.deserialize_key(K::NAME)?.unwrap_or_default();
        let stop = file.stop.unwrap_or_default();
        let size = K::default_size_within(&settings, &stop);
        let runs = file.runs.unwrap_or(size.runs.into());
        let generations = file.generations.unwrap_or(size.generations.into());
        let population = file.population.unwrap_or(size.population.into());

        let job = Self {
            kind: K::NAME.to_owned(),
            seed: file.seed.unwrap_or(1),
            runs: runs.clamp(1, MAX_RUNS.into()) as u32,
            generations: generations.clamp(1, MAX_GENERATIONS.into()) as u32,
            population: population.clamp(1, MAX_POPULATION.into()) as u32,
            width: file.width.map(|width| width.clamp(1, MAX_WIDTH.into()) as u32),
            evaluation_timeout: file.evaluation_timeout.unwrap_or(K::DEFAULT_TIMEOUT),
            stop,
        };

        job.check::<K>(document, runs, generations, population)
            .and_then(|()| within("width", file.width.unwrap_or(1), 1..=MAX_WIDTH.into()))
            .map_err(|invalid| document.locate(invalid))?;
        Ok((job, settings))
    }

    /// The counts are as they were written, before they were brought into range.
    fn check<K: Kind>(
        &self,
        document: &Document,
        runs: i64,
        generations: i64,
        population: i64,
    ) -> Result<(), Invalid> {
        let count =
            |key, value, most, field| self.check_count::<K>(document, key, value, most, field);
        count("runs", runs, MAX_RUNS, |job| &mut job.runs)?;
        count("generations", generations, MAX_GENERATIONS, |job| &mut job.generations)?;

        let most = self.max_population();
        count("population", population, most, |job| &mut job.population).map_err(|invalid| {
            match population > most.into() && most < MAX_POPULATION {
                true => {
                    invalid.or_else(&format!("keep runs times population within {MAX_GENOMES}"))
                }
                false => invalid,
            }
        })?;

        within("evaluation_timeout", self.evaluation_timeout, 0.1..=YEAR)?;
        within("stop.seconds", self.stop.seconds.unwrap_or(YEAR), 0.1..=YEAR)?;
        within("stop.evaluations", self.stop.evaluations.unwrap_or(1), 1..=i64::MAX as u64)
    }

    /// Refuses a count outside `1..=most`. If the kind allows less, the message has the kind's range.
    fn check_count<K: Kind>(
        &self,
        document: &Document,
        key: &str,
        value: i64,
        most: u32,
        field: fn(&mut Self) -> &mut u32,
    ) -> Result<(), Invalid> {
        let Err(shared) = within(key, value, 1..=most.into()) else { return Ok(()) };

        // A kind tells its range only by refusing a value, so it is offered both ends of ours.
        let range_of_kind = |end| {
            let mut trial = self.clone();
            *field(&mut trial) = end;
            let settings = document.deserialize_key(K::NAME).ok()?.unwrap_or_default();
            K::new(&trial, settings).err()?.allowed_for(key)
        };
        let narrower = [1, most].into_iter().find_map(range_of_kind);
        Err(narrower.map_or(shared, |allowed| Invalid::out_of_range(key, value, allowed)))
    }

    /// The job file with nothing left to defaults. Equal jobs give equal text.
    pub(crate) fn resolve(&self, settings: &impl Serialize) -> Result<String, toml::ser::Error> {
        let mut table = toml::Table::from_iter([("format".to_owned(), FORMAT.into())]);
        table.extend(toml::Table::try_from(self)?);
        table.insert(self.kind.clone(), toml::Value::try_from(settings)?);
        Ok(format!("{RESOLVED_HEADING}\n{}", toml::to_string(&table)?))
    }
}
