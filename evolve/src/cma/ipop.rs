//! CMA-ES that restarts with a doubled population: Auger and Hansen's IPOP (2005).

use std::collections::VecDeque;

use serde::{Deserialize, Serialize};

use super::covariance::MAX_FULL;
use super::mixed::{MixedCma, Rank, best_first, usual_population};
use super::{CmaEs, Sampling};
use crate::random::Rng;
use crate::space::Space;

/// The population doubles this often, and then starts again from its first size.
const MAX_DOUBLINGS: u32 = 8;
/// It does so sooner if a generation would hold more genes than this.
const MAX_GENES: usize = 1 << 18;
/// Scores that differ by less than this have converged, unless they were close from the start.
const TOLERANCE: f64 = 1e-10;
/// Scores that differ by less than this share of their size differ only by rounding.
const ROUNDING: f64 = 1e-14;
/// A start is given up once its scores differ by this share of their distance from the record.
const HOPELESS_SHARE: f64 = 1e-3;

/// The best and the median that one generation scored.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
struct Spread {
    best: Rank,
    median: Rank,
}

/// A search for one optimum. Call [`ask`](Self::ask) and [`tell`](Self::tell) in turn.
///
/// ```
/// use ludoforge_evolve::cma::Ipop;
/// use ludoforge_evolve::random::Seed;
/// use ludoforge_evolve::space::{Domain, Grid, Range, Space};
///
/// let lone = |domain| Grid { domain, rows: 1, columns: 1 };
/// let health = lone(Domain::Integer(Range::linear([0.0, 1000.0])));
/// let space = Space::new(vec![health, lone(Domain::Choice(3))], 0.25);
/// let fitness = |genes: &Vec<f64>| -(genes[0] - 120.0).abs() - f64::from(genes[1] != 2.0);
///
/// let mut rng = Seed(1).rng();
/// let mut search = Ipop::new(&space, &[None, None], 10);
/// let mut best = f64::MIN;
/// for _ in 0..60 {
///     let scores: Vec<f64> = search.ask(&space, &mut rng).iter().map(fitness).collect();
///     search.tell(&space, &scores.iter().map(|&score| Some((0.0, score))).collect::<Vec<_>>());
///     best = scores.into_iter().fold(best, f64::max);
/// }
/// assert_eq!(best, 0.0);
/// ```
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Ipop {
    search: MixedCma,
    first_lambda: usize,
    lambda: usize,
    /// The best of all the earlier starts.
    record: Rank,
    /// The best of this start.
    best: Rank,
    /// How far the best fitness of this start's first generation was above the median.
    first_spread: Option<f64>,
    /// This start's latest generations.
    recent: VecDeque<Spread>,
    has_converged: bool,
}

impl Ipop {
    /// Starts around `centre`, whose missing genes are in the middle of their ranges. Its first
    /// generations have `population` samples, or the usual number if that is more.
    pub fn new(space: &Space, centre: &[Option<f64>], population: usize) -> Self {
        let lambda = population.max(usual_population(space.length()));
        Self::begin(MixedCma::new(space, centre, space.step(), MAX_FULL), lambda)
    }

    /// Carries on a search of real numbers, which may have a generation out.
    pub fn carrying_on(search: CmaEs, population: usize) -> Self {
        let lambda = population.max(usual_population(search.mean.len()));
        Self::begin(MixedCma::of_numbers(search), lambda)
    }

    fn begin(search: MixedCma, lambda: usize) -> Self {
        Self {
            search,
            first_lambda: lambda,
            lambda,
            record: None,
            best: None,
            first_spread: None,
            recent: VecDeque::new(),
            has_converged: false,
        }
    }

    /// The most samples that a generation will ever have.
    pub fn largest_population(genes: usize, population: usize) -> usize {
        let first = population.max(usual_population(genes));
        (first << MAX_DOUBLINGS).min(MAX_GENES / genes).max(first)
    }

    /// The middle of the search, which is often better than any of its samples.
    pub fn centre(&self, space: &Space) -> Vec<f64> {
        self.search.centre(space)
    }

    /// The next generation.
    pub fn ask(&mut self, space: &Space, rng: &mut Rng) -> Vec<Vec<f64>> {
        if self.has_converged || self.search.is_spent() {
            self.restart(space, rng);
        }
        self.search.ask(space, self.lambda, Sampling::Independent, rng)
    }

    /// Takes the rank of each sample, in order. Any further ranks are ignored.
    pub fn tell(&mut self, space: &Space, ranks: &[Rank]) {
        let ranking = best_first(&ranks[..self.search.asked()]);
        self.search.tell(space, &ranking);

        let best = ranks[ranking[0]];
        let median = ranks[ranking[ranking.len() / 2]];
        if best > self.best {
            self.best = best;
        }
        self.first_spread = self.first_spread.or_else(|| gap(best, median));
        self.recent.push_back(Spread { best, median });

        let n = space.length() as f64;
        let lambda = self.lambda as f64;
        let memory = (100.0 + 100.0 * n * n.sqrt() / lambda).min(2000.0) as usize;
        if self.recent.len() > memory {
            self.recent.pop_front();
        }
        self.has_converged = self.is_level((3.0 + 10.0 * n / lambda) as usize)
            || (self.recent.len() == memory && self.has_stagnated());
    }

    fn restart(&mut self, space: &Space, rng: &mut Rng) {
        let largest = Self::largest_population(space.length(), self.first_lambda);
        let doubled = 2 * self.lambda;
        *self = Self {
            lambda: if doubled <= largest { doubled } else { self.first_lambda },
            record: if self.best > self.record { self.best } else { self.record },
            ..Self::begin(MixedCma::somewhere(space, rng), self.first_lambda)
        };
    }

    /// Whether the better halves of the latest generations have all scored alike.
    fn is_level(&self, generations: usize) -> bool {
        let Some(first) = self.recent.len().checked_sub(generations) else { return false };
        let latest = || self.recent.range(first..);
        let highest = latest().map(|it| it.best).fold(None, |a, b| if b > a { b } else { a });
        let lowest = latest().map(|it| it.median).fold(highest, |a, b| if b < a { b } else { a });
        let (Some(spread), Some((violation, fitness))) = (gap(highest, lowest), highest) else {
            return false;
        };

        let size = if violation < 0.0 { violation } else { fitness }.abs();
        let scale = self.first_spread.unwrap_or(0.0).min(1.0);
        let behind = gap(self.record, highest).unwrap_or(0.0);
        spread <= (TOLERANCE * scale).max(ROUNDING * size).max(HOPELESS_SHARE * behind)
    }

    /// Whether the last third of its memory is no better than the first, at the top or in the middle.
    fn has_stagnated(&self) -> bool {
        let third = self.recent.len() / 3;
        let typical = |from: usize, part: fn(&Spread) -> Rank| {
            let ranks: Vec<Rank> = self.recent.range(from..from + third).map(part).collect();
            ranks[best_first(&ranks)[third / 2]]
        };
        let parts: [fn(&Spread) -> Rank; 2] = [|it| it.best, |it| it.median];
        parts.into_iter().all(|part| typical(self.recent.len() - third, part) <= typical(0, part))
    }
}

/// How far `higher` is above `lower`, if both are feasible or both are not.
fn gap(higher: Rank, lower: Rank) -> Option<f64> {
    let (higher, lower) = higher.zip(lower)?;
    match (higher.0 < 0.0, lower.0 < 0.0) {
        (false, false) => Some(higher.1 - lower.1),
        (true, true) => Some(higher.0 - lower.0),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::cos;
    use crate::random::Seed;
    use crate::space::tests::lone;
    use crate::space::{Domain, Grid, Range};

    /// The evaluations that it takes to bring `cost` below 1e-8, and the last population.
    fn solve(space: &Space, seed: u64, cost: impl Fn(&[f64]) -> f64) -> (usize, usize) {
        let mut rng = Seed(seed).rng();
        let mut search = Ipop::new(space, &vec![None; space.length()], 2);
        let mut evaluations = 0;
        while evaluations < 200_000 {
            let costs: Vec<f64> = search.ask(space, &mut rng).iter().map(|it| cost(it)).collect();
            evaluations += costs.len();
            if costs.iter().any(|&cost| cost < 1e-8) {
                break;
            }
            search.tell(space, &Vec::from_iter(costs.iter().map(|cost| Some((0.0, -cost)))));
        }
        (evaluations, search.lambda)
    }

    #[test]
    fn growing_populations_find_the_best_of_many_optima() {
        let domain = Domain::Real(Range::linear([-5.12, 5.12]));
        let space = Space::new(vec![Grid { domain, rows: 1, columns: 6 }], 0.25);
        let bump = |x: f64| x * x + 10.0 - 10.0 * cos(std::f64::consts::TAU * x);
        for seed in 0..3 {
            let (evaluations, lambda) =
                solve(&space, seed, |x| x.iter().map(|x| bump(x - 1.3)).sum());
            assert!(evaluations < 100_000 && lambda > 9, "{evaluations} with {lambda}");
        }
    }

    #[test]
    fn it_finds_whole_numbers_choices_and_reals_together() {
        let grids = vec![
            lone(Domain::Integer(Range::linear([0.0, 1e12]))),
            lone(Domain::Integer(Range::linear([0.0, 1.0]))),
            lone(Domain::Integer(Range { low: 1.0, high: 1000.0, is_logarithmic: true })),
            lone(Domain::Real(Range::linear([0.0, 1.0]))),
            lone(Domain::Choice(7)),
            lone(Domain::Choice(2)),
        ];
        let space = Space::new(grids, 0.25);
        let best = [123_456_789.0, 1.0, 3.0, 0.7, 4.0, 0.0];
        let cost = |genes: &[f64]| {
            let miss =
                |(gene, best): (&f64, f64)| crate::math::ln(1.0 + (gene - best) * (gene - best));
            genes.iter().zip(best).map(miss).sum()
        };
        let mut counts: Vec<_> = (0..9).map(|seed| solve(&space, seed, cost).0).collect();
        counts.sort_unstable();
        assert!(counts[4] < 8000 && counts[8] < 50_000, "{counts:?}");
    }

    #[test]
    fn choices_alone_are_enough() {
        let space = Space::new(vec![lone(Domain::Choice(5)); 12], 0.25);
        let wrong = |genes: &[f64]| genes.iter().filter(|&&gene| gene != 3.0).count() as f64;
        assert!((0..5).all(|seed| solve(&space, seed, wrong).0 < 1500));
    }
}
