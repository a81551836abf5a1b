//! What a search reports after each generation.

use serde::{Deserialize, Serialize};

use crate::mean::Mean;

/// How a run stands after a generation.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Summary {
    /// The best fitness, if anything has one yet. The kind's [`goal`](crate::Kind::goal) says which way is better.
    pub best: Option<f64>,
    /// The mean fitness.
    pub mean: Option<f64>,
    /// A value for each of [`Kind::columns`](crate::Kind::columns).
    pub extra: Vec<f64>,
}

impl Summary {
    /// The best and the mean of some fitnesses.
    pub fn of(fitnesses: impl IntoIterator<Item = f64>) -> Self {
        let mut best = None::<f64>;
        let mut mean = Mean::default();
        for fitness in fitnesses {
            best = Some(best.map_or(fitness, |best| best.max(fitness)));
            mean.add(fitness);
        }
        Self { best, mean: best.map(|_| mean.value()), extra: Vec::new() }
    }
}
