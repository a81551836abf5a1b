//! What a comparison needs of one job's output folder.

use std::collections::BTreeMap;

use ludoforge_kind::engine::{HISTORY_FILE, JOB_FILE, RESULTS_FILE, RESULTS_FORMAT, read_history};
use ludoforge_kind::input::{InputError, known_format};
use ludoforge_kind::{Goal, History, Summary};
use serde::Deserialize;

pub(crate) const FITNESS: &str = "fitness";
pub(crate) const BEST: &str = "best";
pub(crate) const MEAN: &str = "mean";

/// One job's settings, results and history.
pub struct JobOutput {
    pub(crate) name: String,
    pub(crate) kind: String,
    pub(crate) goal: Goal,
    pub(crate) is_finished: bool,
    pub(crate) settings: toml::Table,
    pub(crate) history: History,
    /// The fitness of each run's first entry in the results.
    reported: BTreeMap<u32, f64>,
}

#[derive(Deserialize)]
struct Results {
    format: u32,
    kind: String,
    #[serde(default)]
    goal: Goal,
    finished: Option<bool>,
    best: Vec<Entry>,
}

#[derive(Deserialize)]
struct Entry {
    run: u32,
    fitness: Option<f64>,
    feasible: Option<serde_json::Value>,
}

/// One column of one run.
pub(crate) struct Curve {
    /// Its values, each with the evaluations until then.
    points: Vec<(u64, f64)>,
    pub(crate) evaluations: u64,
    pub(crate) reported: Option<f64>,
}

impl Curve {
    /// A run that has ended keeps its last value.
    pub(crate) fn at(&self, evaluations: u64) -> Option<f64> {
        let count = self.points.partition_point(|&(until, _)| until <= evaluations);
        Some(self.points[..count].last()?.1)
    }
}

impl JobOutput {
    /// `text_of` reads one of the folder's files.
    pub fn read(
        name: &str,
        text_of: impl Fn(&str) -> Result<String, InputError>,
    ) -> Result<Self, InputError> {
        let place = |file: &str| format!("{name}/{file}");
        let damaged = |file: &str, problem: &str| {
            InputError::new(place(file), format!("{problem}; export the job again"))
        };

        let results: Results = serde_json::from_str(&text_of(RESULTS_FILE)?)
            .map_err(|error| damaged(RESULTS_FILE, &error.to_string()))?;
        known_format(results.format, RESULTS_FORMAT)
            .map_err(|invalid| InputError::new(place(RESULTS_FILE), invalid))?;
        let settings = toml::from_str(&text_of(JOB_FILE)?);

        let mut history = read_history(&place(HISTORY_FILE), &text_of(HISTORY_FILE)?)?;
        history.rows.sort_by_key(|row| (row.run, row.evaluations));
        let feasible = results.best.iter().filter(|entry| entry.feasible != Some(false.into()));
        Ok(Self {
            name: name.to_owned(),
            reported: feasible
                .rev()
                .filter_map(|entry| Some((entry.run, entry.fitness?)))
                .collect(),
            kind: results.kind,
            goal: results.goal,
            is_finished: results.finished != Some(false),
            settings: settings
                .map_err(|error: toml::de::Error| damaged(JOB_FILE, error.message()))?,
            history,
        })
    }

    pub(crate) fn reports_every_run(&self) -> bool {
        self.history.rows.iter().all(|row| self.reported.contains_key(&row.run))
    }

    /// A column of its history, run by run.
    pub(crate) fn curves(&self, column: &str) -> Vec<Curve> {
        let own = self.history.columns.iter().position(|name| name == column);
        let value = |summary: &Summary| match column {
            BEST => summary.best,
            MEAN => summary.mean,
            _ => summary.extra.get(own?).copied(),
        };

        let runs = self.history.rows.chunk_by(|a, b| a.run == b.run);
        let curves = runs.map(|rows| {
            let points =
                rows.iter().filter_map(|row| Some((row.evaluations, value(&row.summary)?)));
            Curve {
                points: points.filter(|(_, value)| value.is_finite()).collect(),
                evaluations: rows[rows.len() - 1].evaluations,
                reported: self.reported.get(&rows[0].run).copied(),
            }
        });
        curves.collect()
    }
}
