//! A (μ + μ) evolution strategy without self-adaptation, for noisy fitness.

use serde::{Deserialize, Serialize};

use crate::random::Rng;
use crate::ziggurat::add_noise;

/// Each survivor has one child, and parents are scored afresh beside their children.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct EvolutionStrategy {
    /// The parents, then their children.
    population: Vec<Vec<f32>>,
    /// The standard deviation of a mutation.
    #[serde(rename = "deviation")]
    sigma: f32,
}

impl EvolutionStrategy {
    /// Starts with `mu` parents that are noise about zero. Mutation adds noise of the same `sigma`.
    pub fn new(mu: usize, genes: usize, sigma: f32, rng: &mut Rng) -> Self {
        assert!(mu > 0, "a strategy needs a parent");

        let mut population = vec![vec![0.0; genes]; 2 * mu];
        for parent in &mut population[..mu] {
            add_noise(parent, sigma, rng);
        }
        Self { population, sigma }
    }

    /// Breeds, and returns everyone to be scored: the parents, then their children.
    pub fn ask(&mut self, rng: &mut Rng) -> &[Vec<f32>] {
        let mu = self.population.len() / 2;
        let (parents, children) = self.population.split_at_mut(mu);
        for (parent, child) in parents.iter().zip(children) {
            child.copy_from_slice(parent);
            add_noise(child, self.sigma, rng);
        }
        &self.population
    }

    /// Keeps the fitter half, given a fitness for each genome of [`ask`](Self::ask).
    pub fn tell(&mut self, fitness: &[f64]) {
        assert_eq!(fitness.len(), self.population.len(), "every genome needs a fitness");
        let take = |index: usize| std::mem::take(&mut self.population[index]);
        self.population = ranking(fitness).into_iter().map(take).collect();
    }

    /// The fittest genome of the last generation.
    pub fn best(&self) -> &[f32] {
        &self.population[0]
    }
}

/// Indices from the fittest down. The earlier wins a tie.
pub(crate) fn ranking(fitness: &[f64]) -> Vec<usize> {
    let mut order: Vec<usize> = (0..fitness.len()).collect();
    order.sort_by(|&a, &b| fitness[b].total_cmp(&fitness[a]));
    order
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::Seed;

    #[test]
    fn it_climbs_to_an_optimum_and_never_loses_its_best() {
        let fitness =
            |genome: &[f32]| -genome.iter().map(|&x| f64::from(x - 1.0).abs()).sum::<f64>();
        let mut rng = Seed(1).rng();
        let mut strategy = EvolutionStrategy::new(5, 4, 0.1, &mut rng);
        let mut best = f64::MIN;
        for _ in 0..200 {
            let scores: Vec<f64> = strategy.ask(&mut rng).iter().map(|g| fitness(g)).collect();
            strategy.tell(&scores);
            assert!(fitness(strategy.best()) >= best);
            best = fitness(strategy.best());
        }
        assert!(best > -0.15, "{best}");
    }
}
