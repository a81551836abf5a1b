//! A quadratic model of the latest scores, which says more about a sample than its own noisy score.
//!
//! It is a ridge regression on the scores' ranks, so no scale or outlier matters. Its coordinates
//! make the latest samples a round cloud, and samples count for less the further outside it they lie.

use std::collections::VecDeque;

use serde::{Deserialize, Serialize};

use super::mixed::{Rank, centred_places, choices_of, number_domains};
use super::triangle::Triangle;
use super::vector::{blend, dot};
use crate::interrupt;
use crate::math::ln;
use crate::space::Space;

/// Samples that share a seed.
pub(super) const GROUP_SIZE: usize = 8;
/// It remembers this share of all that it has seen, within these bounds.
const REMEMBERED_SHARE: f64 = 0.45;
const MIN_REMEMBERED: usize = 152;
pub(super) const MAX_REMEMBERED: usize = 1600;
/// Sooner than this, the samples range too widely for a quadratic to fit.
const FEWEST_SEEN: u64 = 300;
/// So many of the latest samples set the coordinates.
const CLOUD_SAMPLES: usize = 200;
/// With more terms than this it drops the products of two numbers. With more even so, it is unused.
const MAX_TERMS: usize = 200;
const RIDGE: f64 = 1.5;
/// The ridge holds a term back less, the more it is scaled up. So a round bowl is the first guess.
const FREE_SCALE: f64 = 3.0;
const PRODUCT_SCALE: f64 = 0.3;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(super) struct Surrogate {
    /// Whole groups, oldest first.
    scored: VecDeque<(Vec<f64>, Rank)>,
    out: Vec<Vec<f64>>,
    seen: u64,
}

impl Surrogate {
    pub(super) fn suits(space: &Space) -> bool {
        number_domains(space).next().is_some() && count_terms(space, false) <= MAX_TERMS
    }

    /// Takes the genomes whose ranks will come next.
    pub(super) fn expect(&mut self, space: &Space, genomes: &[Vec<f64>]) {
        self.out = if Self::suits(space) { genomes.to_vec() } else { Vec::new() };
    }

    /// Takes their ranks. The latest generation is always remembered whole.
    pub(super) fn learn(&mut self, ranks: &[Rank]) {
        self.seen += ranks.len() as u64;
        self.scored.extend(self.out.drain(..).zip(ranks.iter().copied()));

        let share = (REMEMBERED_SHARE * self.seen as f64) as usize;
        let kept = share.clamp(MIN_REMEMBERED, MAX_REMEMBERED).max(ranks.len());
        let forgotten = self.scored.len().saturating_sub(kept) / GROUP_SIZE * GROUP_SIZE;
        self.scored.drain(..forgotten);
    }

    /// What it makes of the latest `count` samples, higher being better, once it has seen enough.
    /// `seeds_share` is how much of a group's mean is down to its seed.
    pub(super) fn estimates(
        &self,
        space: &Space,
        count: usize,
        seeds_share: f64,
    ) -> Option<Vec<f64>> {
        let first = self.scored.len().checked_sub(count)?;
        if self.seen < FEWEST_SEEN {
            return None;
        }

        let points = self.whitened(space, count.max(CLOUD_SAMPLES));
        let has_products = count_terms(space, true) <= MAX_TERMS;
        let samples = self.scored.iter().zip(&points);
        let rows: Vec<_> =
            samples.map(|((genes, _), u)| terms(space, genes, u, has_products)).collect();
        let weight = |u: &Vec<f64>| {
            let remoteness = 1.0 + mean_square(u) / 2.0;
            1.0 / remoteness / remoteness
        };
        let weights: Vec<f64> = points.iter().map(weight).collect();

        let coefficients = regress(&rows, &self.logits(), &weights, seeds_share);
        let estimates = Vec::from_iter(rows[first..].iter().map(|row| dot(row, &coefficients)));
        estimates.iter().all(|estimate| estimate.is_finite()).then_some(estimates)
    }

    /// The log odds of each score's being above another.
    fn logits(&self) -> Vec<f64> {
        let ranks: Vec<Rank> = self.scored.iter().map(|&(_, rank)| rank).collect();
        let half = ranks.len() as f64 / 2.0;
        centred_places(&ranks)
            .into_iter()
            .map(|place| ln((half + place) / (half - place)))
            .collect()
    }

    /// Each sample's numbers, in coordinates that give the `latest` no mean and unit covariance.
    fn whitened(&self, space: &Space, latest: usize) -> Vec<Vec<f64>> {
        let positions = |(genes, _): &(Vec<f64>, Rank)| {
            let numbers = space.domains().zip(genes).filter(|(it, _)| choices_of(*it).is_none());
            numbers.map(|(domain, &gene)| domain.position_of(gene)).collect()
        };
        let mut points: Vec<Vec<f64>> = self.scored.iter().map(positions).collect();
        let cloud = points.len().saturating_sub(latest)..points.len();
        let n = points[0].len();
        let share = 1.0 / cloud.len() as f64;

        let mut mean = vec![0.0; n];
        points[cloud.clone()].iter().for_each(|point| blend(&mut mean, 1.0, point, share));
        points.iter_mut().for_each(|point| blend(point, 1.0, &mean, -1.0));

        let mut covariance = Triangle::zeros(n);
        points[cloud].iter().for_each(|point| covariance.add_outer_product(point, share));
        for (at, domain) in number_domains(space).enumerate() {
            // A whole number may have had one value throughout.
            let least = domain.count().map_or(1e-20, |count| 0.1 / (count * count));
            covariance.0[at][at] = 1.001 * covariance.0[at][at] + least;
        }

        let factor = covariance.cholesky();
        points.iter_mut().for_each(|point| factor.solve(point));
        points
    }
}

fn mean_square(u: &[f64]) -> f64 {
    dot(u, u) / u.len() as f64
}

fn count_terms(space: &Space, has_products: bool) -> usize {
    let n = number_domains(space).count();
    let choices: usize = space.domains().filter_map(choices_of).sum();
    2 + n + choices + if has_products { n.saturating_mul(n + 1) / 2 } else { n }
}

/// A constant, the squared radius, the numbers `u`, their products, and a flag for every choice.
fn terms(space: &Space, genes: &[f64], u: &[f64], has_products: bool) -> Vec<f64> {
    let mut terms = vec![FREE_SCALE * FREE_SCALE, FREE_SCALE * mean_square(u)];
    terms.extend(u);
    for (i, u_i) in u.iter().enumerate() {
        let partners = if has_products { &u[..=i] } else { &u[i..=i] };
        terms.extend(partners.iter().map(|u_j| PRODUCT_SCALE * u_i * u_j));
    }
    for (domain, &gene) in space.domains().zip(genes) {
        let choices = 0..choices_of(domain).unwrap_or(0);
        terms.extend(choices.map(|choice| FREE_SCALE * f64::from(gene == choice as f64)));
    }
    terms
}

/// Weighted least squares with a ridge. Each group first loses `seeds_share` of its own mean.
fn regress(rows: &[Vec<f64>], targets: &[f64], weights: &[f64], seeds_share: f64) -> Vec<f64> {
    let terms = rows[0].len();
    let mut gram = Triangle::zeros(terms);
    let mut moments = vec![0.0; terms];

    let groups = rows.chunks(GROUP_SIZE).zip(targets.chunks(GROUP_SIZE));
    for ((rows, targets), weights) in groups.zip(weights.chunks(GROUP_SIZE)) {
        interrupt::check();
        let scale = seeds_share / weights.iter().sum::<f64>();
        let target_offset = scale * dot(targets, weights);
        let mut offset = vec![0.0; terms];
        rows.iter()
            .zip(weights)
            .for_each(|(row, weight)| blend(&mut offset, 1.0, row, scale * weight));

        for ((row, target), &weight) in rows.iter().zip(targets).zip(weights) {
            let centred: Vec<f64> =
                row.iter().zip(&offset).map(|(term, offset)| term - offset).collect();
            gram.add_outer_product(&centred, weight);
            blend(&mut moments, 1.0, &centred, weight * (target - target_offset));
        }
    }

    (0..terms).for_each(|at| gram.0[at][at] += RIDGE);
    let factor = gram.cholesky();
    factor.solve(&mut moments);
    factor.solve_transposed(&mut moments);
    moments
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::population::Variation;
    use crate::random::{Seed, normal};
    use crate::space::{Domain, Grid, Range};

    #[test]
    fn its_order_is_nearer_the_truth_than_the_scores_are() {
        let grid = |domain, columns| Grid { domain, rows: 1, columns };
        let numbers = grid(Domain::Real(Range::linear([-1.0, 1.0])), 4);
        let space = Space::new(vec![numbers, grid(Domain::Choice(3), 1)], 0.25);
        let truth = |x: &Vec<f64>| x[2] - (x[0] + x[1]) * (x[0] + x[1]) + f64::from(x[4] == 1.0);

        let mut rng = Seed(1).rng();
        let genomes: Vec<_> = (0..400).map(|_| space.create(&mut rng)).collect();
        let truths: Vec<f64> = genomes.iter().map(truth).collect();
        let scores: Vec<f64> = truths.iter().map(|truth| truth + 1.5 * normal(&mut rng)).collect();
        let mut surrogate = Surrogate::default();
        surrogate.expect(&space, &genomes);
        surrogate.learn(&Vec::from_iter(scores.iter().map(|&score| Some((0.0, score)))));

        let places = centred_places(&truths);
        let correlation =
            |values: &[f64]| dot(&centred_places(values), &places) / dot(&places, &places);
        assert!(correlation(&scores) < 0.7);
        assert!(correlation(&surrogate.estimates(&space, 400, 0.0).unwrap()) > 0.88);
    }
}
