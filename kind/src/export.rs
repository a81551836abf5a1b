//! What a kind hands over at the end, and the history that it may draw on.

use std::collections::BTreeMap;

use maud::Markup;
use serde::Serialize;

use crate::Summary;
use crate::mean::Mean;

/// A kind's share of an output folder. The rest is the same for every kind.
#[derive(Default)]
pub struct Export {
    /// The `best` list of `results.json`, best first.
    pub best: Vec<Best>,
    /// Artifacts by path. Paths start with `best/`, and use `/` between folders.
    pub files: BTreeMap<String, Vec<u8>>,
    /// One sentence on the outcome, for the terminal and the top of the report.
    pub headline: String,
    /// A command to try next.
    pub suggestion: Option<Suggestion>,
    /// The report's sections, below the chart of fitness.
    pub body: Markup,
    /// Style rules for `body`, added to the shared ones.
    pub style: &'static str,
    /// A script for `body`. It gets its data from the page, never by splicing.
    pub script: &'static str,
}

impl Export {
    /// Adds an artifact under `best/`, and returns its path in the folder.
    pub fn add_file(&mut self, name: &str, contents: impl Into<Vec<u8>>) -> String {
        let path = format!("best/{name}");
        self.files.insert(path.clone(), contents.into());
        path
    }
}

/// An entry of `best` in `results.json`.
#[derive(Clone, Debug, Default, Serialize)]
pub struct Best {
    /// The run that found it, counting from 0.
    pub run: u32,
    /// Its fitness in the search.
    pub fitness: f64,
    /// The paths of its artifacts, by role.
    pub files: BTreeMap<String, String>,
    /// The kind's own fields.
    #[serde(flatten)]
    pub details: serde_json::Map<String, serde_json::Value>,
}

/// A command that does something with an export.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Suggestion {
    /// What it does, such as "Play the best game".
    pub purpose: String,
    /// The words after the program's name. One that is an artifact's path gets the folder in front.
    pub arguments: Vec<String>,
}

/// Every generation of a job so far.
#[derive(Clone, Debug, Default)]
pub struct History {
    /// The names of each summary's extra values.
    pub columns: Vec<String>,
    /// Ordered by run, then generation.
    pub rows: Vec<Row>,
}

/// One generation of one run.
#[derive(Clone, Debug, PartialEq)]
pub struct Row {
    /// Counting from 0.
    pub run: u32,
    /// Counting from 1.
    pub generation: u32,
    /// The run's evaluations so far.
    pub evaluations: u64,
    /// What the search reported.
    pub summary: Summary,
}

impl History {
    /// For each generation, `combine` of the values that the runs had there.
    pub fn series(
        &self,
        value: impl Fn(&Summary) -> Option<f64>,
        combine: impl Fn(&[f64]) -> f64,
    ) -> Vec<(f64, f64)> {
        let known = self.rows.iter().filter_map(|row| Some((row.generation, value(&row.summary)?)));
        let mut known: Vec<(u32, f64)> = known.collect();
        known.sort_by_key(|&(generation, _)| generation);
        let mut values = Vec::new();
        let point = |same: &[(u32, f64)]| {
            values.clear();
            values.extend(same.iter().map(|&(_, value)| value));
            (f64::from(same[0].0), combine(&values))
        };
        known.chunk_by(|a, b| a.0 == b.0).map(point).collect()
    }

    /// For each generation, the mean of a value over the runs.
    pub fn mean_series(&self, value: impl Fn(&Summary) -> Option<f64>) -> Vec<(f64, f64)> {
        self.series(value, Mean::of)
    }
}
