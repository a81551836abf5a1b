//! Gaussian process regression on the ratings themselves.
//!
//! A player's personalised maps are much alike. Naive Bayes takes each as fresh evidence, and so
//! comes to expect a dislike of everything else. A kernel knows that they say the same thing.

use super::Example;
use crate::content::Features;

/// Between a dislike and a like. A map unlike all the rated ones is expected to be here.
const NEUTRAL_RATING: f64 = 3.5;
/// `σ_f²`, the variance of a player's opinions.
const SIGNAL_VARIANCE: f64 = 6.0;
/// `σ_n²`, the variance of a rating about the opinion behind it.
const NOISE_VARIANCE: f64 = 0.3;
/// The squared distance between two maps at which opinions of them are half correlated.
const SQUARED_LENGTH_SCALE: f64 = 20.0;
/// What a point of expected rating is worth in log odds of a like.
const SLOPE: f64 = 2.0;

/// Each rated map, with its entry of `alpha`, the solution of `(K + σ_n² I) alpha = y`.
pub(crate) struct Process(Vec<(Features, f64)>);

/// The rational quadratic kernel. It keeps six sums, so that the additions need not queue.
fn kernel(a: &Features, b: &Features) -> f64 {
    let mut sums = [0.0; 6];
    for (a, b) in a.as_chunks::<6>().0.iter().zip(b.as_chunks::<6>().0) {
        sums = std::array::from_fn(|at| sums[at] + (a[at] - b[at]) * (a[at] - b[at]));
    }
    SIGNAL_VARIANCE * SQUARED_LENGTH_SCALE / (SQUARED_LENGTH_SCALE + sums.iter().sum::<f64>())
}

impl Process {
    /// The noise makes the matrix positive definite, so elimination needs no pivoting.
    pub(super) fn train(examples: &[Example]) -> Self {
        let n = examples.len();
        let equation = |(at, one): (usize, &Example)| {
            let kernels = examples.iter().map(|other| kernel(&one.features, &other.features));
            let mut row = Vec::from_iter(kernels.chain([f64::from(one.rating) - NEUTRAL_RATING]));
            row[at] += NOISE_VARIANCE;
            row
        };
        let mut rows = Vec::from_iter(examples.iter().enumerate().map(equation));

        // Gauss-Jordan elimination.
        for at in 0..n {
            let pivot = rows[at][at..].to_vec();
            for (_, row) in rows.iter_mut().enumerate().filter(|(other, _)| *other != at) {
                let factor = row[at] / pivot[0];
                row[at..].iter_mut().zip(&pivot).for_each(|(cell, part)| *cell -= factor * part);
            }
        }

        Self((0..n).map(|at| (examples[at].features, rows[at][n] / rows[at][at])).collect())
    }

    pub(super) fn log_odds(&self, features: &Features) -> f64 {
        SLOPE * self.0.iter().map(|(rated, alpha)| alpha * kernel(rated, features)).sum::<f64>()
    }
}
