//! What a job says of how to learn.

use super::contest::Enough;
use super::learner::breeder;
use crate::controller::{Shape, Sort};

const MAX_WEIGHTS: usize = 2_000_000;

#[derive(Clone)]
pub(crate) struct Method {
    /// Nothing to begin linear, and add the hidden layers when that stalls.
    pub(crate) sort: Option<Sort>,
    pub(crate) hidden: Vec<usize>,
    /// The candidates in the first generations.
    pub(crate) population: usize,
    pub(crate) slip: f64,
    pub(crate) enough: Enough,
}

impl Method {
    /// Refuses a game whose controller, with these inputs and outputs, would be too large.
    pub(crate) fn check(&self, sizes: [usize; 2]) -> Result<(), String> {
        let [inputs, outputs] = sizes;
        let hidden = match self.sort {
            Some(Sort::Neat) => return breeder(sizes).map(drop),
            Some(Sort::Linear) => Vec::new(),
            Some(Sort::Mlp) | None => self.hidden.clone(),
        };

        match (Shape { inputs, hidden, outputs }).weight_count() {
            ..=MAX_WEIGHTS => Ok(()),
            weights => Err(format!(
                "the game's {inputs} inputs and {outputs} outputs need {weights} weights, and the \
                 limit is {MAX_WEIGHTS}; observe less, or lower `environment.hidden`"
            )),
        }
    }
}
