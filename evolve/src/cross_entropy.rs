//! The cross-entropy method: fit a normal distribution to the best samples, and sample again.

use serde::{Deserialize, Serialize};

use crate::random::Rng;
use crate::strategy::ranking;
use crate::ziggurat::add_noise;

/// A search distribution whose genes are independent.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct CrossEntropy {
    mean: Vec<f32>,
    /// The standard deviation of each gene.
    #[serde(rename = "deviation")]
    sigma: Vec<f32>,
    /// Its square is added to every fitted variance.
    extra_noise: f32,
}

impl CrossEntropy {
    /// Starts around `mean`. No deviation falls below `extra_noise`, which keeps a noisy fitness
    /// from freezing the search early (Szita and Lőrincz, 2006).
    pub fn new(mean: Vec<f32>, sigma: f32, extra_noise: f32) -> Self {
        Self { sigma: vec![sigma; mean.len()], mean, extra_noise }
    }

    /// Draws `count` genomes.
    pub fn ask(&self, count: usize, rng: &mut Rng) -> Vec<Vec<f32>> {
        let sample = |_| {
            let mut genome = vec![0.0; self.mean.len()];
            add_noise(&mut genome, 1.0, rng);
            for ((gene, mean), sigma) in genome.iter_mut().zip(&self.mean).zip(&self.sigma) {
                *gene = mean + *gene * sigma;
            }
            genome
        };
        (0..count).map(sample).collect()
    }

    /// Refits to the `elite` fittest of `genomes`.
    pub fn tell(&mut self, genomes: &[Vec<f32>], fitness: &[f64], elite: usize) {
        assert_eq!(fitness.len(), genomes.len(), "every genome needs a fitness");
        assert!((1..=genomes.len()).contains(&elite), "the elite are some of the genomes");

        let order = ranking(fitness);
        for (gene, (centre, sigma)) in self.mean.iter_mut().zip(&mut self.sigma).enumerate() {
            let values = order[..elite].iter().map(|&index| genomes[index][gene]);
            let mean = values.clone().sum::<f32>() / elite as f32;
            let variance = values.map(|x| (x - mean) * (x - mean)).sum::<f32>() / elite as f32;

            *centre = mean;
            *sigma = (variance + self.extra_noise * self.extra_noise).sqrt();
        }
    }

    /// The centre of the distribution, which is the method's answer.
    pub fn mean(&self) -> &[f32] {
        &self.mean
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::{Seed, normal};

    #[test]
    fn it_finds_a_distant_optimum_through_noise() {
        let goal = [8.0, -5.0, 0.0];
        let mut rng = Seed(1).rng();
        let mut search = CrossEntropy::new(vec![0.0; 3], 1.0, 0.3);
        for _ in 0..60 {
            let genomes = search.ask(40, &mut rng);
            let miss =
                |genome: &[f32]| genome.iter().zip(goal).map(|(x, g)| (x - g).abs()).sum::<f32>();
            let noisy = |genome: &Vec<f32>| 0.3 * normal(&mut rng) - f64::from(miss(genome));
            let fitness: Vec<f64> = genomes.iter().map(noisy).collect();
            search.tell(&genomes, &fitness, 10);
        }
        assert!(search.mean().iter().zip(goal).all(|(x, g)| (x - g).abs() < 0.3), "{search:?}");
    }
}
