//! Gaussian naive Bayes over weighted examples.

use ludoforge_evolve::math::ln;

use super::Example;
use crate::content::{Features, feature_range};

/// Weka's precision for a feature that has had only one value.
const DEFAULT_PRECISION: f64 = 0.01;

pub(crate) struct Bayes {
    liked: Class,
    disliked: Class,
}

struct Class {
    means: Features,
    /// One over the standard deviations.
    inverse_sigmas: Features,
    /// The log of the prior and of the Gaussians' heights, but for what both classes share.
    log_normaliser: f64,
}

impl Bayes {
    pub(super) fn train(examples: &[Example], min_deviation: f64) -> Self {
        let floors = std::array::from_fn(|feature| {
            (precision(examples, feature) / 6.0).max(min_deviation * feature_range(feature))
        });
        let class = |liked| {
            let members: Vec<_> = examples.iter().filter(|one| one.is_liked() == liked).collect();
            Class::fit(&members, &floors)
        };
        Self { liked: class(true), disliked: class(false) }
    }

    pub(super) fn log_odds(&self, features: &Features) -> f64 {
        self.liked.log_density(features) - self.disliked.log_density(features)
    }
}

/// The mean gap between a feature's distinct values.
fn precision(examples: &[Example], feature: usize) -> f64 {
    let mut values: Vec<f64> = examples.iter().map(|one| one.features[feature]).collect();
    values.sort_by(f64::total_cmp);
    values.dedup();
    match values[..] {
        [least, .., most] => (most - least) / (values.len() - 1) as f64,
        _ => DEFAULT_PRECISION,
    }
}

impl Class {
    /// A class with no members is spread over each feature's whole range. So a player who has only
    /// liked maps gets more like them, and one who has only disliked gets something else.
    fn fit(members: &[&Example], floors: &Features) -> Self {
        let weight: f64 = members.iter().map(|one| one.weight()).sum();
        let mut class =
            Self { means: *floors, inverse_sigmas: *floors, log_normaliser: ln(weight + 1.0) };
        for (feature, &floor) in floors.iter().enumerate() {
            let mean_of = |value: &dyn Fn(f64) -> f64| {
                let weighted =
                    members.iter().map(|one| one.weight() * value(one.features[feature]));
                weighted.sum::<f64>() / weight
            };
            let (mean, sigma) = if members.is_empty() {
                (feature_range(feature) / 2.0, feature_range(feature) / 2.0)
            } else {
                let mean = mean_of(&|x| x);
                (mean, mean_of(&|x| (x - mean) * (x - mean)).sqrt().max(floor))
            };

            class.means[feature] = mean;
            class.inverse_sigmas[feature] = sigma.recip();
            class.log_normaliser -= ln(sigma);
        }
        class
    }

    fn log_density(&self, features: &Features) -> f64 {
        let square = |at: usize| {
            let z = (features[at] - self.means[at]) * self.inverse_sigmas[at];
            z * z
        };
        self.log_normaliser - 0.5 * (0..features.len()).map(square).sum::<f64>()
    }
}
