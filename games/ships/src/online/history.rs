//! A player's past choices, as their record keeps them.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::learning::Choice;
use crate::Taste;

/// Older choices are forgotten, which bounds the size of a record and the time of a round.
const MAX_CHOICES: usize = 200;

/// Oldest first.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(super) struct History(Vec<PastChoice>);

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct PastChoice {
    /// Each hull's score by the property's name, so that it outlives additions to the pool.
    scores: BTreeMap<String, Vec<f32>>,
    hulls: usize,
    chosen: usize,
}

impl History {
    pub(super) fn push(&mut self, choice: &Choice, taste: &Taste) {
        let column = |(index, (name, _)): (usize, (&str, f64))| {
            (name.to_owned(), choice.scores.iter().map(|row| row[index] as f32).collect())
        };
        let scores = taste.weights().enumerate().map(column).collect();
        self.0.push(PastChoice { scores, hulls: choice.scores.len(), chosen: choice.chosen });
        self.0.drain(..self.0.len().saturating_sub(MAX_CHOICES));
    }

    /// With a score for each property of the taste's pool.
    pub(super) fn choices(&self, taste: &Taste) -> Vec<Choice> {
        let choice = |past: &PastChoice| {
            let score = |name, hull: usize| past.scores.get(name)?.get(hull).copied();
            let row = |hull| {
                taste.weights().map(|(name, _)| score(name, hull).unwrap_or(0.0).into()).collect()
            };
            Choice { scores: (0..past.hulls).map(row).collect(), chosen: past.chosen }
        };
        self.0.iter().map(choice).collect()
    }

    pub(super) fn is_sound(&self) -> bool {
        let is_share = |score: &f32| (0.0..=1.0).contains(score);
        self.0.iter().all(|past| {
            let mut columns = past.scores.values();
            past.chosen < past.hulls
                && columns.all(|column| column.len() == past.hulls && column.iter().all(is_share))
        })
    }
}
