//! CMA-ES with negative weights, after Hansen's tutorial (2016), in a box and with restarts.
//!
//! It searches an unbounded space that is folded into the unit box by reflection, so the update
//! never sees a repaired sample. Scale the box to the problem's own bounds.

mod shape;

use rand::RngExt;
use serde::{Deserialize, Serialize};

use self::shape::Shape;
use crate::interrupt;
use crate::math::{exp, ln};
use crate::random::{Rng, normal};

/// Steps this small no longer change a value near 1.
const SMALLEST_STEP: f64 = 1e-15;
/// Steps this large wrap round the box many times, and are no better than random.
const LARGEST_STEP: f64 = 10.0;

/// The state of one search.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct CmaEs {
    first_step: f64,
    mean: Vec<f64>,
    step: f64,
    shape: Shape,
    step_path: Vec<f64>,
    shape_path: Vec<f64>,
    /// The share of the step path that is still its initial zero, squared.
    path_memory: f64,
    /// The standard normal draws behind the samples that are out.
    draws: Vec<Vec<f64>>,
}

/// The tutorial's default rates, for one dimension and population.
struct Rates {
    weights: Vec<f64>,
    mass: f64,
    step: f64,
    damping: f64,
    path: f64,
    rank_one: f64,
    rank_many: f64,
}

impl Rates {
    fn new(n: f64, population: usize, diagonal: bool) -> Self {
        let raw = |rank: usize| ln((population as f64 + 1.0) / 2.0) - ln(rank as f64);
        let mut weights: Vec<f64> = (1..=population).map(raw).collect();
        let (better, worse) = weights.split_at_mut(population / 2);
        let total = |part: &[f64]| part.iter().sum::<f64>();
        let mass_of = |part: &[f64]| total(part) * total(part) / dot(part, part);
        let mass = mass_of(better);
        // A diagonal has fewer entries to learn, so it can learn faster (Ros and Hansen 2008).
        let haste = if diagonal { (n + 2.0) / 3.0 } else { 1.0 };
        let rank_one = haste * 2.0 / ((n + 1.3) * (n + 1.3) + mass);
        let rank_many = haste * 2.0 * (mass - 1.75 + 1.0 / mass) / ((n + 2.0) * (n + 2.0) + mass);
        let rank_many = rank_many.min(1.0 - rank_one);
        let against = (1.0 + rank_one / rank_many)
            .min(1.0 + 2.0 * mass_of(worse) / (mass + 2.0))
            .min((1.0 - rank_one - rank_many) / (n * rank_many));
        for (part, sum) in [(better, 1.0), (worse, against)] {
            let scale = sum / total(part).abs();
            part.iter_mut().for_each(|weight| *weight *= scale);
        }
        let step = (mass + 2.0) / (n + mass + 3.0);
        let damping = 1.0 + 2.0 * (((mass - 1.0) / (n + 1.0)).sqrt() - 1.0).max(0.0) + step;
        let path = (4.0 + mass / n) / (n + 4.0 + 2.0 * mass / n);
        Self { weights, mass, step, damping, path, rank_one, rank_many }
    }
}

impl CmaEs {
    /// A search around `mean`, a point of the unit box, whose first steps have the size `step`.
    pub fn new(mean: Vec<f64>, step: f64) -> Self {
        let zeros = vec![0.0; mean.len()];
        Self {
            first_step: step,
            shape: Shape::sphere(mean.len()),
            mean,
            step,
            step_path: zeros.clone(),
            shape_path: zeros,
            path_memory: 1.0,
            draws: Vec::new(),
        }
    }

    /// `count` points of the unit box, at least two. Once it has converged it starts afresh.
    pub fn ask(&mut self, count: usize, rng: &mut Rng) -> Vec<Vec<f64>> {
        let widest = self.step * self.shape.longest_axis();
        if !(SMALLEST_STEP..LARGEST_STEP).contains(&widest) || self.shape.is_degenerate() {
            *self = Self::new(self.mean.iter().map(|_| rng.random()).collect(), self.first_step);
        }
        self.draws = (0..count).map(|_| self.mean.iter().map(|_| normal(rng)).collect()).collect();
        let sample = |draw: &Vec<f64>| {
            interrupt::check();
            let offsets = self.shape.stretch(draw);
            self.mean
                .iter()
                .zip(offsets)
                .map(|(mean, offset)| reflect(mean + self.step * offset))
                .collect()
        };
        self.draws.iter().map(sample).collect()
    }

    /// Takes the indexes of the last points, best first.
    pub fn tell(&mut self, ranking: &[usize]) {
        let n = self.mean.len() as f64;
        let rates = Rates::new(n, ranking.len(), self.shape.is_diagonal());
        let draws = std::mem::take(&mut self.draws);
        let ranked = || rates.weights.iter().zip(ranking.iter().map(|&index| &draws[index]));
        let mut chosen = vec![0.0; self.mean.len()];
        ranked()
            .filter(|(weight, _)| **weight > 0.0)
            .for_each(|(&weight, draw)| blend(&mut chosen, 1.0, draw, weight));
        let shift = self.shape.stretch(&chosen);
        blend(&mut self.mean, 1.0, &shift, self.step);

        let gain = |rate: f64| (rate * (2.0 - rate) * rates.mass).sqrt();
        blend(&mut self.step_path, 1.0 - rates.step, &self.shape.rotate(&chosen), gain(rates.step));
        self.path_memory *= (1.0 - rates.step) * (1.0 - rates.step);
        let expected = n.sqrt() * (1.0 - 1.0 / (4.0 * n) + 1.0 / (21.0 * n * n));
        let stride = dot(&self.step_path, &self.step_path).sqrt() / expected;
        // While the step size is still catching up, the path would stretch the shape too fast.
        let steady = stride / (1.0 - self.path_memory).sqrt() < 1.4 + 2.0 / (n + 1.0);
        blend(
            &mut self.shape_path,
            1.0 - rates.path,
            &shift,
            if steady { gain(rates.path) } else { 0.0 },
        );

        let skipped = if steady { 0.0 } else { rates.path * (2.0 - rates.path) };
        let kept = 1.0
            - rates.rank_one * (1.0 - skipped)
            - rates.rank_many * rates.weights.iter().sum::<f64>();
        let mut terms = vec![(rates.rank_one, self.shape_path.clone())];
        terms.extend(ranked().map(|(&weight, draw)| {
            interrupt::check();
            // Scaling a negative weight by its draw's length keeps the covariance positive.
            let scale = if weight < 0.0 { n / dot(draw, draw) } else { 1.0 };
            (rates.rank_many * weight * scale, self.shape.stretch(draw))
        }));
        self.shape.update(kept, &terms, rates.rank_one + rates.rank_many);
        self.step *= exp((rates.step / rates.damping * (stride - 1.0)).min(1.0));
    }
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

/// Sets `target` to `kept` times itself plus `added` times `source`.
fn blend(target: &mut [f64], kept: f64, source: &[f64], added: f64) {
    target.iter_mut().zip(source).for_each(|(old, new)| *old = kept * *old + added * new);
}

fn reflect(x: f64) -> f64 {
    let wrapped = x.rem_euclid(2.0);
    if wrapped > 1.0 { 2.0 - wrapped } else { wrapped }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::Seed;

    /// The evaluations that it takes to bring `cost`, of a point in -5..5, below 1e-8.
    fn evaluations(length: usize, population: usize, seed: u64, cost: fn(&[f64]) -> f64) -> usize {
        let mut rng = Seed(seed).rng();
        let mut search = CmaEs::new((0..length).map(|_| rng.random()).collect(), 0.2);
        for generation in 1..=5000 {
            let scaled =
                |point: &Vec<f64>| point.iter().map(|x| 10.0 * x - 5.0).collect::<Vec<_>>();
            let costs: Vec<f64> =
                search.ask(population, &mut rng).iter().map(|point| cost(&scaled(point))).collect();
            if costs.iter().any(|&cost| cost < 1e-8) {
                return generation * population;
            }
            let mut ranking: Vec<usize> = (0..population).collect();
            ranking.sort_by(|&a, &b| costs[a].total_cmp(&costs[b]));
            search.tell(&ranking);
        }
        usize::MAX
    }

    #[test]
    fn it_learns_a_curved_valley_in_the_usual_number_of_evaluations() {
        let rosenbrock = |x: &[f64]| {
            let term = |pair: &[f64]| [10.0 * (pair[1] - pair[0] * pair[0]), 1.0 - pair[0]];
            x.windows(2).map(term).map(|parts| dot(&parts, &parts)).sum()
        };
        let mut counts: Vec<_> = (0..7).map(|seed| evaluations(10, 10, seed, rosenbrock)).collect();
        counts.sort_unstable();
        assert!(counts[3] < 7000, "{counts:?}");
    }

    #[test]
    fn it_solves_corners_long_vectors_and_tiny_or_huge_populations() {
        assert!(evaluations(5, 10, 1, |x| x.iter().map(|x| 5.0 - x).sum()) < 5000);
        assert!(evaluations(300, 20, 1, |x| dot(x, x)) < 60_000);
        for population in [2, 3, 500] {
            assert!(evaluations(1, population, 1, |x| dot(x, x)) < 20_000, "{population}");
        }
    }

    #[test]
    fn a_flat_or_solved_landscape_never_gives_a_point_outside_the_box() {
        for cost in [|_: f64| 0.0, |x: f64| (x - 0.5).abs()] {
            let (mut search, mut rng) = (CmaEs::new(vec![0.5; 3], 0.2), Seed(1).rng());
            for _ in 0..5000 {
                let points = search.ask(6, &mut rng);
                assert!(points.iter().flatten().all(|x| (0.0..=1.0).contains(x)));
                let mut ranking: Vec<usize> = (0..6).collect();
                ranking.sort_by(|&a, &b| cost(points[a][0]).total_cmp(&cost(points[b][0])));
                search.tell(&ranking);
            }
        }
    }
}
