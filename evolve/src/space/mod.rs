//! Genomes that mix real numbers, whole numbers and choices, alone or in grids.

mod domain;
mod grid;

use rand::RngExt;

pub use self::domain::{Domain, Range};
pub use self::grid::Grid;
use crate::population::Variation;
use crate::random::{Rng, normal};

/// The odds of one more change, after each.
const ANOTHER_CHANGE: f64 = 0.4;
/// The share of children that take genes from their second parent.
const CROSSING_SHARE: f64 = 0.3;
/// The spread along the line between two parents, as a share of their distance.
const LINE_SPREAD: f64 = 0.3;
const SUMMARY_LENGTH: usize = 16;
/// Its multiples, modulo any smaller count, take every value once.
const SCATTERING_PRIME: u64 = 2_654_435_761;

/// The genomes that are the cells of some grids, end to end, each rows first.
///
/// ```
/// use ludoforge_evolve::population::Variation;
/// use ludoforge_evolve::random::Seed;
/// use ludoforge_evolve::space::{Domain, Grid, Range, Space};
///
/// let health = Grid { domain: Domain::Integer(Range::linear([50.0, 400.0])), rows: 1, columns: 1 };
/// let level = Grid { domain: Domain::Choice(3), rows: 7, columns: 11 };
/// let space = Space::new(vec![health, level], 0.25);
///
/// let genes = space.create(&mut Seed(1).rng());
/// assert_eq!(genes.len(), 1 + 7 * 11);
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Space {
    grids: Vec<Grid>,
    step: f64,
}

impl Space {
    /// There must be a grid. `step` is the first or largest move, as a share of a gene's range.
    pub fn new(grids: Vec<Grid>, step: f64) -> Self {
        Self { grids, step }
    }

    /// Its grids, in order.
    pub fn grids(&self) -> &[Grid] {
        &self.grids
    }

    /// The first or largest move, as a share of a gene's range.
    pub fn step(&self) -> f64 {
        self.step
    }

    /// How many genes a genome has.
    pub fn length(&self) -> usize {
        self.grids.iter().map(Grid::cells).sum()
    }

    /// Each gene's domain.
    pub fn domains(&self) -> impl Iterator<Item = Domain> {
        self.grids.iter().flat_map(|grid| std::iter::repeat_n(grid.domain, grid.cells()))
    }

    /// At most 16 numbers from 0 to 1 that sum a genome up: where each gene is in its range, or
    /// the mean of that over each stretch of a longer genome.
    pub fn summary(&self, genes: &[f64]) -> Vec<f64> {
        let position = |(domain, &gene): (Domain, &f64)| domain.position_of(gene);
        let positions: Vec<f64> = self.domains().zip(genes).map(position).collect();
        let stretches = positions.chunks(positions.len().div_ceil(SUMMARY_LENGTH).max(1));
        stretches.map(|stretch| stretch.iter().sum::<f64>() / stretch.len() as f64).collect()
    }

    /// Each grid, with the indexes of its genes.
    pub fn places(&self) -> impl Iterator<Item = (&Grid, std::ops::Range<usize>)> {
        self.grids.iter().scan(0, |end, grid| {
            let start = std::mem::replace(end, *end + grid.cells());
            Some((grid, start..*end))
        })
    }

    /// `parent` with one gene changed, unless no gene has only a few values. Successive turns make
    /// every such change once, in a scattered order, before they repeat.
    pub(crate) fn neighbour(&self, parent: &[f64], turn: u64) -> Option<Vec<f64>> {
        let neighbours = |grid: &Grid| grid.cells() as u64 * grid.other_tiles();
        let count: u64 = self.grids.iter().map(neighbours).sum();
        let mut index = turn.checked_rem(count)? * SCATTERING_PRIME % count;

        for (grid, place) in self.places() {
            if index < neighbours(grid) {
                let others = grid.other_tiles();
                let lowest = grid.domain.value_at(0.0);
                let mut genes = parent.to_vec();
                let gene = &mut genes[place.start + (index / others) as usize];
                let tile = ((*gene - lowest) as u64 + 1 + index % others) % (others + 1);
                *gene = lowest + tile as f64;
                return Some(genes);
            }
            index -= neighbours(grid);
        }
        None
    }

    /// A grid gets changes by the root of its size, so that a level does not crowd out a lone number.
    fn change(&self, genes: &mut [f64], rng: &mut Rng) {
        let weight = |grid: &Grid| (grid.cells() as f64).sqrt();
        let mut left = rng.random::<f64>() * self.grids.iter().map(weight).sum::<f64>();
        let chosen = self.places().find(|(grid, _)| {
            left -= weight(grid);
            left <= 0.0
        });
        if let Some((grid, place)) = chosen {
            grid.change(&mut genes[place], self.step, rng);
        }
    }

    /// The genome at a share of the way from `one` to `other`. Its choices are those of `one`.
    pub(crate) fn along_line(&self, one: &[f64], other: &[f64], share: f64) -> Vec<f64> {
        let mut genes = one.to_vec();
        for (grid, place) in self.places().filter(|(it, _)| !matches!(it.domain, Domain::Choice(_)))
        {
            grid.move_toward(&mut genes[place.clone()], &other[place], share);
        }
        genes
    }

    fn cross(&self, genes: &mut [f64], other: &[f64], rng: &mut Rng) {
        let along = rng.random::<bool>().then(|| LINE_SPREAD * normal(rng));
        for (grid, place) in self.places() {
            let is_ordered = !matches!(grid.domain, Domain::Choice(_)) && !grid.is_of_tiles();
            if let Some(along) = along.filter(|_| is_ordered) {
                grid.move_toward(&mut genes[place.clone()], &other[place], along);
            } else if grid.cells() > 1 || rng.random() {
                grid.cross(&mut genes[place.clone()], &other[place], rng);
            }
        }
    }
}

impl Variation for Space {
    type Genome = Vec<f64>;

    fn create(&self, rng: &mut Rng) -> Vec<f64> {
        self.grids.iter().flat_map(|grid| grid.create(rng)).collect()
    }

    fn mutate(&self, parent: &Vec<f64>, rng: &mut Rng) -> Vec<f64> {
        let mut genes = parent.clone();
        self.change(&mut genes, rng);
        while rng.random_bool(ANOTHER_CHANGE) {
            self.change(&mut genes, rng);
        }
        genes
    }

    fn mate(&self, fitter: &Vec<f64>, other: &Vec<f64>, rng: &mut Rng) -> Vec<f64> {
        let mut genes = fitter.clone();
        if rng.random_bool(CROSSING_SHARE) {
            self.cross(&mut genes, other, rng);
        }
        self.mutate(&genes, rng)
    }
}

#[cfg(test)]
pub(crate) mod tests {
    use std::collections::BTreeSet;

    use super::*;
    use crate::random::Seed;

    pub(crate) fn lone(domain: Domain) -> Grid {
        Grid { domain, rows: 1, columns: 1 }
    }

    #[test]
    fn children_take_every_value_of_their_domains_and_no_other() {
        let logarithmic = Range { low: 1.0, high: 6.0, is_logarithmic: true };
        let grids = vec![
            lone(Domain::Integer(Range::linear([-2.0, 3.0]))),
            lone(Domain::Integer(logarithmic)),
            lone(Domain::Integer(Range::linear([7.0, 7.0]))),
            lone(Domain::Choice(1)),
            lone(Domain::Real(logarithmic)),
            Grid { domain: Domain::Choice(4), rows: 3, columns: 2 },
            Grid { domain: Domain::Integer(Range::linear([5.0, 7.0])), rows: 4, columns: 1 },
        ];
        let space = Space::new(grids, 0.25);
        let mut rng = Seed(1).rng();
        let mut all = vec![space.create(&mut rng), space.create(&mut rng)];
        for at in 0..5000 {
            all.push(space.mate(&all[at + 1], &all[at], &mut rng));
        }

        for (at, domain) in space.domains().enumerate() {
            let allowed = domain.value_at(0.0)..=domain.value_at(1.0);
            assert!(all.iter().all(|genes| allowed.contains(&genes[at])), "{domain:?}");
            let distinct: BTreeSet<u64> = all.iter().map(|genes| genes[at].to_bits()).collect();
            assert!(
                domain.count().is_none_or(|count| distinct.len() as f64 == count),
                "{domain:?}"
            );
        }
    }

    #[test]
    fn a_log_scale_gives_each_decade_an_equal_share() {
        let domain = Domain::Real(Range { low: 0.01, high: 100.0, is_logarithmic: true });
        for (position, value) in [(0.25, 0.1), (0.5, 1.0), (0.75, 10.0)] {
            assert!((domain.value_at(position) / value - 1.0).abs() < 1e-12);
            assert!((domain.position_of(value) - position).abs() < 1e-12);
        }
    }
}
