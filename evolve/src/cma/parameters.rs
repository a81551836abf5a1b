//! The default strategy parameters.

use super::vector::dot;
use crate::math::ln;

/// The strategy parameters for one dimension and population size.
pub(super) struct Parameters {
    /// The recombination weight of each rank, best first. The worse half's are negative.
    pub(super) weights: Vec<f64>,
    /// The variance effective selection mass.
    pub(super) mu_eff: f64,
    /// The learning rate of the step size's evolution path.
    pub(super) c_sigma: f64,
    /// The damping of the step size's update.
    pub(super) d_sigma: f64,
    /// The learning rate of the covariance's evolution path.
    pub(super) c_c: f64,
    /// The learning rate of the rank-one update.
    pub(super) c_1: f64,
    /// The learning rate of the rank-μ update.
    pub(super) c_mu: f64,
}

impl Parameters {
    /// For `n` dimensions and `lambda` samples a generation.
    pub(super) fn new(n: f64, lambda: usize, is_diagonal: bool) -> Self {
        // Equation 49.
        let raw_weight = |rank: usize| ln((lambda as f64 + 1.0) / 2.0) - ln(rank as f64);
        let mut weights: Vec<f64> = (1..=lambda).map(raw_weight).collect();
        let (positive, negative) = weights.split_at_mut(lambda / 2);
        let mu_eff = selection_mass(positive);
        let mu_eff_minus = selection_mass(negative);

        // A diagonal has fewer entries to learn, so it can learn faster (Ros and Hansen 2008).
        let speedup = if is_diagonal { (n + 2.0) / 3.0 } else { 1.0 };
        let c_1 = speedup * 2.0 / ((n + 1.3) * (n + 1.3) + mu_eff);
        // With 1.75 in place of 2, this stays above zero when `mu_eff` is 1.
        let c_mu =
            speedup * 2.0 * (mu_eff - 1.75 + 1.0 / mu_eff) / ((n + 2.0) * (n + 2.0) + mu_eff);
        let c_mu = c_mu.min(1.0 - c_1);

        // Equations 50 to 52: three limits on the negative weights.
        let alpha_mu = 1.0 + c_1 / c_mu;
        let alpha_mu_eff = 1.0 + 2.0 * mu_eff_minus / (mu_eff + 2.0);
        let alpha_pos_def = (1.0 - c_1 - c_mu) / (n * c_mu);

        // Equation 53.
        scale_to_sum(positive, 1.0);
        scale_to_sum(negative, alpha_mu.min(alpha_mu_eff).min(alpha_pos_def));

        // Equation 55, but with 3 in the denominator where the tutorial has 5.
        let c_sigma = (mu_eff + 2.0) / (n + mu_eff + 3.0);
        let d_sigma = 1.0 + 2.0 * (((mu_eff - 1.0) / (n + 1.0)).sqrt() - 1.0).max(0.0) + c_sigma;

        // Equation 56.
        let c_c = (4.0 + mu_eff / n) / (n + 4.0 + 2.0 * mu_eff / n);

        Self { weights, mu_eff, c_sigma, d_sigma, c_c, c_1, c_mu }
    }
}

fn selection_mass(weights: &[f64]) -> f64 {
    let sum: f64 = weights.iter().sum();
    sum * sum / dot(weights, weights)
}

/// Keeps the weights' sign.
fn scale_to_sum(weights: &mut [f64], magnitude: f64) {
    let scale = magnitude / weights.iter().sum::<f64>().abs();
    weights.iter_mut().for_each(|weight| *weight *= scale);
}
