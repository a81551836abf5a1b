//! Genomes that are lists of numbers, each within its bounds.

use rand::RngExt;

use crate::population::Variation;
use crate::random::{Rng, normal};

/// The spread along the line between two parents, as a share of their distance.
const LINE_SPREAD: f64 = 0.2;
/// Over more whole numbers than this, steps of one and blind jumps would take too long to converge.
const MAX_NARROW_VALUES: i64 = 32;

/// Real numbers.
#[derive(Clone, Debug, PartialEq)]
pub struct Reals {
    bounds: Vec<[f64; 2]>,
    noise: Noise,
}

/// What a child of [`Reals`] gets on top of its parents' genes. Sizes are shares of a gene's range.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Noise {
    /// This much on every gene: with the line between the parents, Vassiliades and Mouret's
    /// Iso+LineDD (2018), which suits MAP-Elites.
    Everywhere(f64),
    /// Up to this much on a few genes, after uniform crossover. The size varies over three orders
    /// of magnitude, so that some children explore while others refine.
    Sparse(f64),
}

impl Reals {
    /// Genes with these lowest and highest values, of which there must be at least one.
    pub fn new(bounds: Vec<[f64; 2]>, noise: Noise) -> Self {
        Self { bounds, noise }
    }

    /// Each gene's lowest and highest value.
    pub fn bounds(&self) -> &[[f64; 2]] {
        &self.bounds
    }

    fn perturb(&self, mut genes: Vec<f64>, rng: &mut Rng) -> Vec<f64> {
        let range = |at: usize| self.bounds[at][1] - self.bounds[at][0];
        match self.noise {
            Noise::Everywhere(size) => {
                (0..genes.len()).for_each(|at| genes[at] += size * range(at) * normal(rng))
            }
            Noise::Sparse(largest) => {
                let size = largest / f64::from(1_u32 << rng.random_range(0..=10_u32));
                a_few(genes.len(), rng, |at, rng| genes[at] += size * range(at) * normal(rng));
            }
        }
        genes.iter().zip(&self.bounds).map(|(gene, &[low, high])| gene.clamp(low, high)).collect()
    }
}

impl Variation for Reals {
    type Genome = Vec<f64>;

    fn create(&self, rng: &mut Rng) -> Vec<f64> {
        self.bounds
            .iter()
            .map(|&[low, high]| (low + (high - low) * rng.random::<f64>()).min(high))
            .collect()
    }

    fn mutate(&self, parent: &Vec<f64>, rng: &mut Rng) -> Vec<f64> {
        self.perturb(parent.clone(), rng)
    }

    fn mate(&self, fitter: &Vec<f64>, other: &Vec<f64>, rng: &mut Rng) -> Vec<f64> {
        let pairs = fitter.iter().zip(other);
        let genes = if matches!(self.noise, Noise::Sparse(_)) && rng.random() {
            pairs.map(|(&ours, &theirs)| if rng.random() { ours } else { theirs }).collect()
        } else {
            let along = LINE_SPREAD * normal(rng);
            pairs.map(|(ours, theirs)| ours + along * (theirs - ours)).collect()
        };
        self.perturb(genes, rng)
    }
}

/// Whole numbers, such as tiles or the entries of a rule table.
#[derive(Clone, Debug, PartialEq)]
pub struct Integers {
    bounds: Vec<[i32; 2]>,
}

impl Integers {
    /// Genes with these lowest and highest values, of which there must be at least one.
    pub fn new(bounds: Vec<[i32; 2]>) -> Self {
        Self { bounds }
    }
}

impl Variation for Integers {
    type Genome = Vec<i32>;

    fn create(&self, rng: &mut Rng) -> Vec<i32> {
        self.bounds.iter().map(|&[low, high]| rng.random_range(low..=high)).collect()
    }

    /// A gene takes a step, which suits a quantity, or any other value, which suits a category.
    /// Over a wide range the steps are of every size.
    fn mutate(&self, parent: &Vec<i32>, rng: &mut Rng) -> Vec<i32> {
        let mut genes = parent.clone();
        a_few(genes.len(), rng, |at, rng| {
            let [low, high] = self.bounds[at].map(i64::from);
            let values = high - low + 1;
            let jump = rng.random_range(1..values.max(2));
            let step = [1, -1, jump, jump][rng.random_range(0..4_u8) as usize];
            if values > MAX_NARROW_VALUES && rng.random_bool(0.75) {
                let size = (jump >> rng.random_range(0..=values.ilog2())).max(1);
                let step = if rng.random() { size } else { -size };
                genes[at] = (i64::from(genes[at]) + step).clamp(low, high) as i32;
                return;
            }
            genes[at] = (low + (i64::from(genes[at]) - low + step).rem_euclid(values)) as i32;
        });
        genes
    }

    /// Half of the children take a stretch from the other parent, which keeps neighbours together.
    fn mate(&self, fitter: &Vec<i32>, other: &Vec<i32>, rng: &mut Rng) -> Vec<i32> {
        let mut genes = fitter.clone();
        if rng.random() {
            let [from, to] = crate::population::ordered_pair(genes.len() + 1, rng);
            genes[from..to].copy_from_slice(&other[from..to]);
        }
        self.mutate(&genes, rng)
    }
}

/// Visits one random place, and each time one more with even odds.
fn a_few(length: usize, rng: &mut Rng, mut change: impl FnMut(usize, &mut Rng)) {
    loop {
        change(rng.random_range(0..length as u32) as usize, rng);
        if rng.random() {
            return;
        }
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;
    use crate::random::Seed;

    fn lineage<V: Variation>(variation: &V) -> Vec<V::Genome> {
        let mut rng = Seed(1).rng();
        let mut all = vec![variation.create(&mut rng), variation.create(&mut rng)];
        for at in 0..2000 {
            all.push(variation.mate(&all[at + 1], &all[at], &mut rng));
        }
        all
    }

    #[test]
    fn reals_stay_in_bounds_and_reach_both_ends() {
        for noise in [Noise::Everywhere(0.2), Noise::Sparse(1.0)] {
            let all = lineage(&Reals::new(vec![[-3.0, -2.0], [5.0, 5.0]], noise));
            assert!(all.iter().all(|genes| (-3.0..=-2.0).contains(&genes[0]) && genes[1] == 5.0));
            assert!([-3.0, -2.0].iter().all(|&end| all.iter().any(|genes| genes[0] == end)));
        }
    }

    #[test]
    fn integers_take_every_value_in_their_bounds_and_no_other() {
        let all = lineage(&Integers::new(vec![[-2, 3], [7, 7], [i32::MIN, i32::MAX]]));
        let values =
            |at: usize| Vec::from_iter(all.iter().map(|genes| genes[at]).collect::<BTreeSet<_>>());
        assert_eq!((values(0), values(1)), (vec![-2, -1, 0, 1, 2, 3], vec![7]));
    }
}
