//! A filled dungeon, with what the model expected of it and how it was rated.

use serde::{Deserialize, Serialize};

use crate::attempt::{Attempt, Outcome};
use crate::condition::Condition;
use crate::content::{Amounts, Features, features};
use crate::geometry::Geometry;

/// A map that was served.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Map {
    /// Its rooms and corridors.
    pub geometry: Geometry,
    /// What each room holds.
    pub content: Vec<Amounts>,
    /// The shape of the offer that it was made from. A random map that was asked for has none.
    pub shape: Option<u32>,
    /// The model's chance that the player would like it, when it was made.
    pub predicted: f64,
    /// The candidates that its search scored.
    pub evaluations: u32,
    /// From 1, very bad, to 6, very good.
    pub rating: Option<u8>,
    /// The model's leave-one-out accuracy, once it had this rating.
    pub leave_one_out: Option<f64>,
    /// Each time that the player played it, in order.
    #[serde(default)]
    pub attempts: Vec<Attempt>,
    /// Keys that survive it, if it was playtested.
    #[serde(default)]
    pub(crate) moves: Option<String>,
    /// What a study assigned.
    #[serde(default)]
    pub(crate) condition: Option<Condition>,
}

impl Map {
    pub(crate) fn new(geometry: Geometry, content: Vec<Amounts>, predicted: f64) -> Self {
        Self {
            geometry,
            content,
            shape: None,
            predicted,
            evaluations: 0,
            rating: None,
            leave_one_out: None,
            attempts: Vec::new(),
            moves: None,
            condition: None,
        }
    }

    /// Whether it came from a search, and not from chance.
    pub fn is_personalised(&self) -> bool {
        self.origin() == Condition::Personalised
    }

    /// How it was made, in a study or out of one.
    pub(crate) fn origin(&self) -> Condition {
        let unassigned = self.shape.map_or(Condition::Random, |_| Condition::Personalised);
        self.condition.unwrap_or(unassigned)
    }

    pub(crate) fn deaths(&self) -> usize {
        self.attempts.iter().filter(|attempt| attempt.outcome == Outcome::Died).count()
    }

    pub(crate) fn is_completed(&self) -> bool {
        self.attempts.iter().any(|attempt| attempt.outcome == Outcome::Escaped)
    }

    pub(crate) fn turns(&self) -> u64 {
        self.attempts.iter().map(|attempt| u64::from(attempt.turns)).sum()
    }

    pub(crate) fn seconds(&self) -> Option<f64> {
        self.attempts.iter().filter_map(|attempt| attempt.seconds).reduce(|a, b| a + b)
    }

    pub(crate) fn features(&self) -> Features {
        features(&self.geometry.sites(), &self.content)
    }

    /// The content of the rooms from the start to the exit.
    pub(crate) fn along_path(&self) -> Vec<Amounts> {
        let rooms = self.geometry.sites().into_iter().zip(&self.content);
        rooms.filter(|(site, _)| site.on_path).map(|(_, amounts)| *amounts).collect()
    }
}
