//! Bayesian linear regression of ratings on the pacing features, averaged over what a player may care about.
//!
//! A few ratings cannot fix 18 weights. But most tastes are about one topic, so each topic has a
//! prior in which only its weights are large. Each fit then counts as much as it explains the ratings.

use ludoforge_evolve::math::{exp, ln};

use super::Example;
use crate::content::{FEATURE_NAMES, Features};
use crate::pacing::{CONSTANT, SAMENESS, SHORTFALL, TOPICS};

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
    [(SHORTFALL, -0.4, 0.05), (SAMENESS, -0.3, 0.01), (CONSTANT, 0.0, 0.5)];
/// What a point of expected rating is worth in log odds of a like.
const SLOPE: f64 = 2.0;

/// The posterior mean of the weights.
pub(crate) struct Linear(Box<Features>);

struct Fit {
    /// The weights, less their prior means.
    shift: Features,
    /// The log of the marginal likelihood, but for what all fits share.
    log_evidence: f64,
}

impl Linear {
    pub(super) fn train(examples: &[Example]) -> Self {
        let mut weights = [0.0; WIDTH];
        for (feature, mean, _) in COMMON_PRIORS {
            weights[feature] = mean;
        }

        // `XᵀX / σ²` and `Xᵀy / σ²`, where `y` is what the prior means leave unexplained.
        let mut gram = [[0.0; WIDTH]; WIDTH];
        let mut moments = [0.0; WIDTH];
        for Example { features, rating } in examples {
            let residual = f64::from(*rating) - NEUTRAL_RATING - dot(&weights, features);
            for (row, &x) in features.iter().enumerate() {
                moments[row] += x * residual / NOISE_VARIANCE;
                for (cell, other) in gram[row].iter_mut().zip(features) {
                    *cell += x * other / NOISE_VARIANCE;
                }
            }
        }

        let fits = Vec::from_iter(priors().map(|variances| Fit::new(gram, &moments, &variances)));
        let likeliest = fits.iter().map(|fit| fit.log_evidence).fold(f64::MIN, f64::max);
        let odds = |fit: &Fit| exp(fit.log_evidence - likeliest);
        let total: f64 = fits.iter().map(odds).sum();
        for fit in &fits {
            let share = odds(fit) / total;
            weights.iter_mut().zip(fit.shift).for_each(|(weight, shift)| *weight += share * shift);
        }
        Self(Box::new(weights))
    }

    pub(super) fn log_odds(&self, features: &Features) -> f64 {
        SLOPE * dot(&*self.0, features)
    }
}

/// The weights' prior variances: for each topic, and for a broad taste.
fn priors() -> impl Iterator<Item = Features> {
    let narrow = TOPICS.into_iter().map(|topic| {
        let mut variances = [OTHER_VARIANCE; WIDTH];
        variances[topic].fill(TOPIC_VARIANCE);
        variances
    });
    narrow.chain([[BROAD_VARIANCE; WIDTH]]).map(|mut variances| {
        for (feature, _, variance) in COMMON_PRIORS {
            variances[feature] = variance;
        }
        variances
    })
}

impl Fit {
    /// Solves `(gram + diag(1 / variances)) shift = moments`, by Cholesky's `L Lᵀ` in place.
    fn new(mut lower: [Features; WIDTH], moments: &Features, variances: &Features) -> Self {
        let mut log_evidence = 0.0;
        let mut shift = *moments;
        for row in 0..WIDTH {
            lower[row][row] += variances[row].recip();
            for column in 0..=row {
                let rest = lower[row][column] - dot(&lower[row][..column], &lower[column]);
                lower[row][column] =
                    if column < row { rest / lower[column][column] } else { rest.sqrt() };
            }
            shift[row] = (shift[row] - dot(&lower[row][..row], &shift)) / lower[row][row];
            log_evidence +=
                0.5 * shift[row] * shift[row] - ln(lower[row][row] * variances[row].sqrt());
        }

        for row in (0..WIDTH).rev() {
            let known: f64 = (row + 1..WIDTH).map(|later| lower[later][row] * shift[later]).sum();
            shift[row] = (shift[row] - known) / lower[row][row];
        }
        Self { shift, log_evidence }
    }
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}
