//! A filled dungeon, with what the model expected of it and how it was rated.

use serde::{Deserialize, Serialize};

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
    /// The shape of the offer that it was made from. A random map has none.
    pub shape: Option<u32>,
    /// The model's chance that the player would like it, when it was made.
    pub predicted: f64,
    /// The candidates that its search scored.
    pub evaluations: u32,
    /// From 1, very bad, to 6, very good.
    pub rating: Option<u8>,
    /// The model's leave-one-out accuracy, once it had this rating.
    pub leave_one_out: Option<f64>,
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
        }
    }

    /// Whether it came from a search, and not from chance.
    pub fn is_personalised(&self) -> bool {
        self.shape.is_some()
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
