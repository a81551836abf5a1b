//! A hill climber for grids of tiles, where a good level is many small steps from a random one.
//!
//! A child that ties replaces its parent, so it drifts along a plateau until it finds the way up.
//! When several children improve on their parent, the next generation tries their changes together.
//! When nothing has improved for long, it starts again.

use rand::RngExt;
use serde::{Deserialize, Serialize};

use crate::cma::Rank;
use crate::interrupt;
use crate::population::Variation;
use crate::random::Rng;
use crate::space::Space;

/// A start begins with the best of this many random genomes, or of a generation if that is more.
const FIRST_GENERATION: usize = 32;
/// It ends after this many fruitless children for each single change that a genome could have.
const CHILDREN_A_NEIGHBOUR: f64 = 2.0;
const MIN_STALLED_CHILDREN: f64 = 300.0;
/// What a real number, or a long list of values, counts for among those single changes.
const MAX_NEIGHBOURS_A_GENE: f64 = 30.0;

/// The state of one search. Call [`ask`](Self::ask) and [`tell`](Self::tell) in turn.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Climber {
    parent: Option<(Vec<f64>, Rank)>,
    /// The changes of the last generation's other improved children, as places and values.
    spare_changes: Vec<Vec<(usize, f64)>>,
    /// The children of this start, and how many of those there were at its last improvement.
    children: u64,
    improved_at: u64,
}

impl Climber {
    /// The most genomes that a generation will have.
    pub fn largest_population(population: usize) -> usize {
        population.max(FIRST_GENERATION)
    }

    /// The next generation.
    pub fn ask(&mut self, space: &Space, population: usize, rng: &mut Rng) -> Vec<Vec<f64>> {
        if self.has_stalled(space) {
            *self = Self::default();
        }
        let Some((parent, _)) = &self.parent else {
            return (0..Self::largest_population(population)).map(|_| space.create(rng)).collect();
        };

        let merges = self.spare_changes.len().min(population / 4 + 1);
        let child = |number: usize| {
            interrupt::check();
            if number >= merges {
                return space.mutate(parent, rng);
            }
            let mut genes = parent.clone();
            for (at, changes) in self.spare_changes.iter().enumerate() {
                if at == number || rng.random() {
                    changes.iter().for_each(|&(place, value)| genes[place] = value);
                }
            }
            genes
        };
        (0..population).map(child).collect()
    }

    /// Takes genomes with their ranks. They need not all be ones that it asked for.
    pub fn tell(&mut self, mut children: Vec<(Vec<f64>, Rank)>) {
        self.children += children.len() as u64;
        children.sort_by(|a, b| b.1.partial_cmp(&a.1).expect("scores are finite"));
        self.spare_changes.clear();

        if let Some((parent, rank)) = &self.parent {
            // A copy of the parent would tie, and so end the drift.
            children.retain(|(genes, own)| own >= rank && genes != parent);
            let changes = |(genes, _): &(Vec<f64>, Rank)| {
                let cells = genes.iter().copied().enumerate();
                cells.filter(|&(place, value)| value != parent[place]).collect()
            };
            let improved = children.iter().skip(1).take_while(|(_, own)| own > rank);
            self.spare_changes.extend(improved.map(changes));
        }

        if let Some(best) = children.into_iter().next().filter(|(_, rank)| rank.is_some()) {
            if self.parent.as_ref().is_none_or(|(_, rank)| best.1 > *rank) {
                self.improved_at = self.children;
            }
            self.parent = Some(best);
        }
    }

    /// A start that took long to get where it is gets as long again.
    fn has_stalled(&self, space: &Space) -> bool {
        let neighbours = |grid: &crate::space::Grid| {
            let others = grid.domain.count().map_or(f64::MAX, |count| count - 1.0);
            grid.cells() as f64 * others.min(MAX_NEIGHBOURS_A_GENE)
        };
        let enough = CHILDREN_A_NEIGHBOUR * space.grids().iter().map(neighbours).sum::<f64>();
        let stalled = self.children - self.improved_at;
        stalled > self.improved_at && stalled as f64 > enough.max(MIN_STALLED_CHILDREN)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::Seed;
    use crate::space::{Domain, Grid};

    /// The generations that it takes to bring `fitness` to 0.
    fn generations(population: usize, seed: u64, fitness: fn(&[f64]) -> f64) -> usize {
        let space = Space::new(vec![Grid { domain: Domain::Choice(4), rows: 6, columns: 8 }], 0.25);
        let mut rng = Seed(seed).rng();
        let mut search = Climber::default();
        let is_solved = |_: &usize| {
            let children = search.ask(&space, population, &mut rng);
            let ranked = |genes: Vec<f64>| (genes.clone(), Some((0.0, fitness(&genes))));
            let is_solved = children.iter().any(|genes| fitness(genes) == 0.0);
            search.tell(children.into_iter().map(ranked).collect());
            is_solved
        };
        (1..5000).find(is_solved).unwrap_or(usize::MAX)
    }

    fn wrong_cells(genes: &[f64]) -> f64 {
        let is_wrong =
            |&(at, &gene): &(usize, &f64)| gene != (Seed(7).child(at as u64).0 % 4) as f64;
        genes.iter().enumerate().filter(is_wrong).count() as f64
    }

    #[test]
    fn a_large_generation_takes_many_steps_at_once() {
        // A random grid has about 33 cells wrong, and a child seldom mends more than two.
        assert!((0..5).all(|seed| generations(400, seed, |genes| -wrong_cells(genes)) < 16));
    }

    #[test]
    fn it_drifts_across_plateaus() {
        let in_steps = |genes: &[f64]| -(wrong_cells(&genes[..12]) / 3.0).floor();
        assert!((0..5).all(|seed| generations(4, seed, in_steps) < 5000));
    }
}
