//! CMA-ES with no bounds, as for a network's weights.

use serde::{Deserialize, Serialize};

use super::{CmaEs, Sampling};
use crate::random::Rng;
use crate::strategy::ranking;

/// A search over all real vectors. Call [`ask`](Self::ask) and [`tell`](Self::tell) in turn.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Unbounded(CmaEs);

impl Unbounded {
    /// A search around `mean`, with the initial step size `sigma`.
    pub fn new(mean: Vec<f64>, sigma: f64) -> Self {
        Self(CmaEs::new(mean, sigma))
    }

    /// `count` points, at least two, in opposite pairs. Once it has converged or diverged, it
    /// starts afresh around its mean.
    pub fn ask(&mut self, count: usize, rng: &mut Rng) -> Vec<Vec<f64>> {
        if self.0.is_spent() {
            self.0 = CmaEs::new(std::mem::take(&mut self.0.mean), self.0.sigma_0);
        }
        self.0.sample_through(|x| x, count, Sampling::Mirrored, rng)
    }

    /// Takes the fitness of each of the last points. Higher is better.
    pub fn tell(&mut self, fitness: &[f64]) {
        // If both of a pair were selected they would cancel, and many such ties would shrink the
        // steps to nothing. So the second of a tied pair goes last.
        let mut order = ranking(fitness);
        let is_echo = |at: &mut usize| *at % 2 == 1 && fitness[*at] == fitness[*at - 1];
        let echoes: Vec<usize> = order.extract_if(.., is_echo).collect();
        order.extend(echoes);
        self.0.tell(&order);
    }

    /// The centre of its samples, which under noise is better than the best of them.
    pub fn mean(&self) -> &[f64] {
        &self.0.mean
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::Seed;

    #[test]
    fn it_finds_an_optimum_far_outside_the_unit_box() {
        let optimum = [-7.0, 12.0, 3.0];
        let fitness = |point: &[f64]| -> f64 {
            point.iter().zip(optimum).map(|(x, best)| -(x - best) * (x - best)).sum()
        };
        let mut rng = Seed(1).rng();
        let mut search = Unbounded::new(vec![0.0; 3], 1.0);
        for _ in 0..60 {
            let scores: Vec<f64> = search.ask(12, &mut rng).iter().map(|x| fitness(x)).collect();
            search.tell(&scores);
        }
        assert!(fitness(search.mean()) > -1e-4, "{:?}", search.mean());
    }
}
