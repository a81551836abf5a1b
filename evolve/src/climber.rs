//! A hill climber for grids of tiles, where a good level is many small steps from a random one.
//!
//! A child that ties replaces its parent, so it drifts along a plateau until it finds the way up.
//! When several children improve on their parent, the next generation tries their changes together.
//! When progress slows, half of the children try each single change in turn, which finds the last
//! faults much sooner than chance does. When nothing has improved for long, it starts again.

use rand::RngExt;
use serde::{Deserialize, Serialize};

use crate::cma::Rank;
use crate::interrupt;
use crate::population::Variation;
use crate::random::Rng;
use crate::space::Space;

/// A start begins with the best of this many random genomes, or of a generation if that is more.
const FIRST_GENERATION: usize = 32;
/// The sweep of single changes begins once this many children in a row have brought no gain.
const CHILDREN_BEFORE_A_SWEEP: u64 = 32;
/// A start ends after this many fruitless children for each single change that a genome could have.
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
    /// The single changes that this start has tried.
    #[serde(default)]
    swept: u64,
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
        let is_slow = self.children - self.improved_at >= CHILDREN_BEFORE_A_SWEEP;
        let child = |number: usize| {
            interrupt::check();
            if is_slow
                && rng.random()
                && let Some(neighbour) = space.neighbour(parent, self.swept)
            {
                self.swept += 1;
                return neighbour;
            }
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
    use crate::space::{Domain, Grid, Range};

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
    fn a_sweep_makes_every_single_change_once() {
        let grid = |domain, columns| Grid { domain, rows: 1, columns };
        let numbers = Range::linear([-2.0, 2.0]);
        let grids =
            [(Domain::Choice(4), 6), (Domain::Real(numbers), 2), (Domain::Integer(numbers), 1)];
        let space = Space::new(grids.map(|(domain, columns)| grid(domain, columns)).into(), 0.25);
        let parent = space.create(&mut Seed(1).rng());

        let mut changes = Vec::new();
        for turn in 100..100 + 6 * 3 + 4 {
            let genes = space.neighbour(&parent, turn).unwrap();
            let changed = Vec::from_iter((0..genes.len()).filter(|&at| genes[at] != parent[at]));
            let [at] = changed[..] else { panic!("turn {turn} changed {changed:?}") };
            assert!(if at < 6 { 0.0..=3.0 } else { -2.0..=2.0 }.contains(&genes[at]));
            assert!(!changes.contains(&(at, genes[at])), "turn {turn} is a repeat");
            changes.push((at, genes[at]));
        }
        assert_eq!(
            Space::new(vec![grid(Domain::Real(numbers), 2)], 0.25).neighbour(&[0.0; 2], 0),
            None
        );
    }

    #[test]
    fn it_drifts_across_plateaus() {
        let in_steps = |genes: &[f64]| -(wrong_cells(&genes[..12]) / 3.0).floor();
        assert!((0..5).all(|seed| generations(4, seed, in_steps) < 5000));
    }
}
