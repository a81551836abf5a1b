//! Gaussian process regression on the ratings themselves.
//!
//! A player's personalised maps are much alike. Naive Bayes takes each as fresh evidence, and so
//! comes to expect a dislike of everything else. A kernel knows that they say the same thing.

use super::Example;
use crate::content::Features;

/// Between a dislike and a like. A map unlike all the rated ones is expected to be here.
const NEUTRAL_RATING: f64 = 3.5;
/// The variances of a player's opinions, and of a rating about the opinion behind it.
const SIGNAL: f64 = 6.0;
const NOISE: f64 = 0.3;
/// The squared distance between two maps at which opinions of them are half correlated.
const REACH: f64 = 20.0;
/// What a point of expected rating is worth in log odds of a like.
const SLOPE: f64 = 2.0;

/// Each rated map, with its coefficient.
pub(crate) struct Process(Vec<(Features, f64)>);

/// The rational quadratic kernel. It keeps six sums, so that the additions need not queue.
fn kernel(a: &Features, b: &Features) -> f64 {
    let mut sums = [0.0; 6];
    for (a, b) in a.as_chunks::<6>().0.iter().zip(b.as_chunks::<6>().0) {
        sums = std::array::from_fn(|at| sums[at] + (a[at] - b[at]) * (a[at] - b[at]));
    }
    SIGNAL * REACH / (REACH + sums.iter().sum::<f64>())
}

impl Process {
    /// The noise makes the matrix positive definite, so elimination needs no pivoting.
    pub(super) fn train(examples: &[Example]) -> Self {
        let count = examples.len();
        let equation = |(at, one): (usize, &Example)| {
            let kernels = examples.iter().map(|other| kernel(&one.features, &other.features));
            let mut row = Vec::from_iter(kernels.chain([f64::from(one.rating) - NEUTRAL_RATING]));
            row[at] += NOISE;
            row
        };
        let mut rows = Vec::from_iter(examples.iter().enumerate().map(equation));
        for at in 0..count {
            let pivot = rows[at][at..].to_vec();
            for (_, row) in rows.iter_mut().enumerate().filter(|(other, _)| *other != at) {
                let factor = row[at] / pivot[0];
                row[at..].iter_mut().zip(&pivot).for_each(|(cell, part)| *cell -= factor * part);
            }
        }
        Self((0..count).map(|at| (examples[at].features, rows[at][count] / rows[at][at])).collect())
    }

    pub(super) fn log_odds(&self, features: &Features) -> f64 {
        SLOPE * self.0.iter().map(|(rated, share)| share * kernel(rated, features)).sum::<f64>()
    }
}
