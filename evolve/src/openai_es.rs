//! The evolution strategy of Salimans and others (2017), for many weights.
//!
//! It measures the slope along random directions, and climbs it with Adam (Kingma and Ba 2015).
//! A direction is known by its seed, so whoever has the centre can make its two candidates.

use serde::{Deserialize, Serialize};

use crate::random::Seed;
use crate::{interrupt, ziggurat};

/// How slowly Adam's averages of the gradient and of its square forget.
const BETA_1: f32 = 0.9;
const BETA_2: f32 = 0.999;
const EPSILON: f32 = 1e-8;

/// The state of one search.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct OpenAiEs {
    centre: Vec<f32>,
    learning_rate: f32,
    decay: f32,
    /// Adam's average of the gradient.
    m: Vec<f32>,
    /// Its average of the gradient's square.
    v: Vec<f32>,
    /// Each beta to the power of the steps taken: how much the averages still lean to zero.
    biases: [f32; 2],
}

/// Moves `weights` along a direction, by `distance` standard deviations. It may be negative.
pub fn perturb(weights: &mut [f32], direction: Seed, distance: f32) {
    ziggurat::add_noise(weights, distance, &mut direction.rng());
}

impl OpenAiEs {
    /// A search that starts at `centre`. No step changes a weight by much more than `learning_rate`.
    ///
    /// Each step also takes away the share `decay` of every weight. Without that, weights outgrow
    /// the perturbations, which then change nothing.
    pub fn new(centre: Vec<f32>, learning_rate: f32, decay: f32) -> Self {
        let zeros = vec![0.0; centre.len()];
        Self { centre, learning_rate, decay, m: zeros.clone(), v: zeros, biases: [1.0; 2] }
    }

    /// Where it stands.
    pub fn centre(&self) -> &[f32] {
        &self.centre
    }

    /// Takes a step. Each direction comes with the fitness ahead along it, minus the fitness behind.
    ///
    /// Only the signs and the order of the differences count, so one huge score cannot take over.
    pub fn tell(&mut self, differences: &[(Seed, f64)]) {
        let mut telling: Vec<_> = differences.iter().filter(|(_, it)| it.abs() > 0.0).collect();
        if telling.is_empty() {
            return;
        }
        telling.sort_by(|a, b| a.1.abs().total_cmp(&b.1.abs()));

        let mut gradient = vec![0.0; self.centre.len()];
        let mut smaller = 0;
        for tied in telling.chunk_by(|a, b| a.1.abs() == b.1.abs()) {
            let rank = (smaller as f32 + tied.len() as f32 / 2.0) / telling.len() as f32;
            for &&(direction, difference) in tied {
                interrupt::check();
                perturb(&mut gradient, direction, rank * difference.signum() as f32);
            }
            smaller += tied.len();
        }

        let scale = 1.0 / (telling.len() as f32).sqrt();
        self.climb(gradient.into_iter().map(|slope| slope * scale));
    }

    fn climb(&mut self, gradient: impl Iterator<Item = f32>) {
        self.biases = [self.biases[0] * BETA_1, self.biases[1] * BETA_2];
        let alpha = self.learning_rate * (1.0 - self.biases[1]).sqrt() / (1.0 - self.biases[0]);

        let kept = 1.0 - self.decay;

        let averages = self.m.iter_mut().zip(&mut self.v);
        for ((weight, (m, v)), g) in self.centre.iter_mut().zip(averages).zip(gradient) {
            *m = BETA_1 * *m + (1.0 - BETA_1) * g;
            *v = BETA_2 * *v + (1.0 - BETA_2) * g * g;
            *weight = *weight * kept + alpha * *m / (v.sqrt() + EPSILON);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_climbs_a_bowl_of_many_dimensions_from_seeds_and_differences_alone() {
        let cost = |weights: &[f32]| weights.iter().map(|w| f64::from(w - 1.0).abs()).sum::<f64>();
        let mut search = OpenAiEs::new(vec![0.0; 500], 0.03, 0.0);
        for generation in 0..300 {
            let cost_along = |direction, distance| {
                let mut weights = search.centre().to_vec();
                perturb(&mut weights, direction, distance);
                cost(&weights)
            };
            let directions = (0..40).map(|index| Seed(generation).child(index));
            let differences: Vec<_> =
                directions.map(|it| (it, cost_along(it, -0.1) - cost_along(it, 0.1))).collect();
            search.tell(&differences);
        }
        assert!(cost(search.centre()) < 60.0, "{}", cost(search.centre()));
    }

    #[test]
    fn ties_and_nan_leave_it_where_it_is() {
        let mut search = OpenAiEs::new(vec![0.5; 3], 0.1, 0.01);
        search.tell(&[(Seed(1), 0.0), (Seed(2), f64::NAN)]);
        assert_eq!(search.centre(), [0.5; 3]);
    }
}
