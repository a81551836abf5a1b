//! Bayesian linear regression of ratings on the pacing features, averaged over what a player may care about.
//!
//! A few ratings cannot fix 18 weights. But most tastes are about one topic, so each topic has a
//! prior in which only its weights are large. Each fit then counts as much as it explains the ratings.

use std::ops::Range;

use ludoforge_evolve::math::{exp, ln};

use super::Example;
use crate::content::{FEATURE_NAMES, Features};
use crate::pacing::{CONSTANT, DIFFICULTY_SQUARED, SAMENESS, SHORTFALL, TOPICS};

const WIDTH: usize = FEATURE_NAMES.len();
const NEUTRAL_RATING: f64 = 3.5;
/// `σ²`, the variance of a rating about what the features explain.
const NOISE_VARIANCE: f64 = 0.8;
/// The prior variance of a weight in the topic that a player cares about, and of any other.
const TOPIC_VARIANCE: f64 = 0.3;
const OTHER_VARIANCE: f64 = 0.004;
/// The same for a player who cares about everything a little.
const BROAD_VARIANCE: f64 = 0.06;
/// The prior mean and variance of the weights that every player has.
const COMMON_PRIORS: [(usize, f64, f64); 3] =
    [(SHORTFALL, -0.4, 0.05), (SAMENESS, -0.2, 0.01), (CONSTANT, 0.0, 0.5)];
/// Whoever cares about difficulty is expected to want neither too much nor too little.
const SWEET_SPOT: f64 = -0.8;
/// What a point of expected rating is worth in log odds of a like.
const SLOPE: f64 = 2.0;

/// The posterior mean of the weights.
pub(crate) struct Linear(Box<Features>);

/// Independent Gaussians over the weights.
struct Prior {
    means: Features,
    variances: Features,
}

struct Fit {
    weights: Features,
    /// The log of the marginal likelihood, but for what all fits share.
    log_evidence: f64,
}

impl Linear {
    pub(super) fn train(examples: &[Example]) -> Self {
        // `XᵀX / σ²` and `Xᵀy / σ²`.
        let mut gram = [[0.0; WIDTH]; WIDTH];
        let mut moments = [0.0; WIDTH];
        for Example { features, rating } in examples {
            for (row, &x) in features.iter().enumerate() {
                moments[row] += x * (f64::from(*rating) - NEUTRAL_RATING) / NOISE_VARIANCE;
                for (cell, other) in gram[row].iter_mut().zip(features) {
                    *cell += x * other / NOISE_VARIANCE;
                }
            }
        }

        let narrow = TOPICS.into_iter().map(Prior::of_topic);
        let priors = narrow.chain([Prior::new(BROAD_VARIANCE)]);
        let fits = Vec::from_iter(priors.map(|prior| prior.fit(&gram, &moments)));

        let likeliest = fits.iter().map(|fit| fit.log_evidence).fold(f64::MIN, f64::max);
        let odds = |fit: &Fit| exp(fit.log_evidence - likeliest);
        let total: f64 = fits.iter().map(odds).sum();
        let weight = |at| fits.iter().map(|fit| odds(fit) * fit.weights[at]).sum::<f64>() / total;
        Self(Box::new(std::array::from_fn(weight)))
    }

    pub(super) fn log_odds(&self, features: &Features) -> f64 {
        SLOPE * dot(&*self.0, features)
    }
}

impl Prior {
    fn new(variance: f64) -> Self {
        let mut prior = Self { means: [0.0; WIDTH], variances: [variance; WIDTH] };
        for (feature, mean, variance) in COMMON_PRIORS {
            prior.means[feature] = mean;
            prior.variances[feature] = variance;
        }
        prior
    }

    fn of_topic(topic: Range<usize>) -> Self {
        let mut prior = Self::new(OTHER_VARIANCE);
        if topic.contains(&DIFFICULTY_SQUARED) {
            prior.means[DIFFICULTY_SQUARED] = SWEET_SPOT;
        }
        prior.variances[topic].fill(TOPIC_VARIANCE);
        prior
    }

    /// Solves `(gram + diag(1 / variances)) shift = moments - gram means`, by Cholesky's `L Lᵀ`.
    fn fit(&self, gram: &[Features; WIDTH], moments: &Features) -> Fit {
        let explained = gram.map(|row| dot(&row, &self.means));
        let mut log_evidence = dot(&self.means, moments) - 0.5 * dot(&self.means, &explained);
        let mut shift: Features = std::array::from_fn(|at| moments[at] - explained[at]);

        let mut lower = *gram;
        for row in 0..WIDTH {
            lower[row][row] += self.variances[row].recip();
            for column in 0..=row {
                let rest = lower[row][column] - dot(&lower[row][..column], &lower[column]);
                lower[row][column] =
                    if column < row { rest / lower[column][column] } else { rest.sqrt() };
            }
            shift[row] = (shift[row] - dot(&lower[row][..row], &shift)) / lower[row][row];
            log_evidence +=
                0.5 * shift[row] * shift[row] - ln(lower[row][row] * self.variances[row].sqrt());
        }

        for row in (0..WIDTH).rev() {
            let known: f64 = (row + 1..WIDTH).map(|later| lower[later][row] * shift[later]).sum();
            shift[row] = (shift[row] - known) / lower[row][row];
        }
        Fit { weights: std::array::from_fn(|at| self.means[at] + shift[at]), log_evidence }
    }
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}
