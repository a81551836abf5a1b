//! CMA-ES with negative weights, after Hansen's tutorial (2016), and the searches built on it.
//!
//! [`CmaEs`] searches an unbounded space that is folded into the unit box by reflection, so the
//! update never sees a repaired sample. [`Unbounded`] does without the fold. The others search a
//! [`Space`](crate::space::Space), which may have whole numbers and choices:
//!
//! - [`Ipop`] looks for one optimum, and restarts with growing populations.
//! - [`NoisyCma`] does so when each score is only a sample.
//! - [`Emitters`] fill a map.
//!
//! Symbols and equation numbers are the tutorial's (arXiv:1604.00772).

mod covariance;
mod emitters;
mod ipop;
mod mixed;
mod noisy;
mod parameters;
mod surrogate;
mod triangle;
mod unbounded;
mod vector;

use rand::RngExt;
use serde::{Deserialize, Serialize};

use self::covariance::{Covariance, MAX_FULL};
pub use self::emitters::Emitters;
pub use self::ipop::Ipop;
pub use self::mixed::{Rank, saved_numbers, usual_population};
pub use self::noisy::{NoisyCma, Trial};
use self::parameters::Parameters;
pub use self::unbounded::Unbounded;
use self::vector::{blend, dot};
use crate::math::exp;
use crate::random::Rng;
use crate::{interrupt, ziggurat};

/// Steps this small no longer change a value near 1.
const SMALLEST_STEP: f64 = 1e-15;
/// Steps this large wrap round the box many times, and are no better than random.
const LARGEST_STEP: f64 = 10.0;
/// A coordinate whose deviation is this share of another's is rescaled.
const UNEVEN_SCALE: f64 = 1e-4;

#[derive(Clone, Copy, PartialEq)]
enum Sampling {
    Independent,
    /// In opposite pairs, which measure a slope better and shrink the steps sooner.
    Mirrored,
}

/// The state of one search. Call [`ask`](Self::ask) and [`tell`](Self::tell) in turn.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct CmaEs {
    /// The step size that each restart begins with.
    #[serde(rename = "first_step")]
    sigma_0: f64,
    mean: Vec<f64>,
    /// The step size.
    #[serde(rename = "step")]
    sigma: f64,
    #[serde(rename = "shape")]
    covariance: Covariance,
    /// The evolution path of the step size.
    #[serde(rename = "step_path")]
    p_sigma: Vec<f64>,
    /// The evolution path of the covariance.
    #[serde(rename = "shape_path")]
    p_c: Vec<f64>,
    /// `(1 - c_sigma)^(2g)` after `g` generations: how much `p_sigma` still leans to its initial zero.
    #[serde(rename = "path_memory")]
    p_sigma_bias: f64,
    /// The standard normal draws behind the samples that are out.
    #[serde(rename = "draws")]
    z: Vec<Vec<f64>>,
    /// What each coordinate's steps are stretched by, if any has been.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    stretch: Vec<f64>,
}

impl CmaEs {
    /// A search around `mean`, a point of the unit box, with the initial step size `sigma`.
    pub fn new(mean: Vec<f64>, sigma: f64) -> Self {
        Self::with_covariance(Covariance::identity(mean.len(), MAX_FULL), mean, sigma)
    }

    fn with_covariance(covariance: Covariance, mean: Vec<f64>, sigma: f64) -> Self {
        let n = mean.len();
        Self {
            sigma_0: sigma,
            mean,
            sigma,
            covariance,
            p_sigma: vec![0.0; n],
            p_c: vec![0.0; n],
            p_sigma_bias: 1.0,
            z: Vec::new(),
            stretch: Vec::new(),
        }
    }

    /// `count` points of the unit box, at least two. Once it has converged it starts afresh.
    pub fn ask(&mut self, count: usize, rng: &mut Rng) -> Vec<Vec<f64>> {
        if self.is_spent() {
            *self = Self::new(self.mean.iter().map(|_| rng.random()).collect(), self.sigma_0);
        }
        self.sample(count, Sampling::Independent, rng)
    }

    /// The largest standard deviation of any coordinate, before its stretch.
    fn widest(&self) -> f64 {
        self.sigma * self.covariance.widest()
    }

    /// Whether it has shrunk, grown or thinned so far that its samples are of no more use.
    fn is_spent(&self) -> bool {
        !(SMALLEST_STEP..LARGEST_STEP).contains(&self.widest()) || self.covariance.is_degenerate()
    }

    fn sample(&mut self, count: usize, sampling: Sampling, rng: &mut Rng) -> Vec<Vec<f64>> {
        self.sample_through(reflect, count, sampling, rng)
    }

    fn sample_through(
        &mut self,
        fold: impl Fn(f64) -> f64,
        count: usize,
        sampling: Sampling,
        rng: &mut Rng,
    ) -> Vec<Vec<f64>> {
        let mut draws = vec![0.0_f32; self.mean.len()];
        let draw = |k: usize| {
            if sampling == Sampling::Mirrored && k % 2 == 1 {
                draws.iter_mut().for_each(|draw| *draw = -*draw);
            } else {
                draws.fill(0.0);
                ziggurat::add_noise(&mut draws, 1.0, rng);
            }
            draws.iter().copied().map(f64::from).collect()
        };
        self.z = (0..count).map(draw).collect();

        let sample = |z_k: &Vec<f64>| {
            interrupt::check();
            let y_k = self.stretched(self.covariance.times_bd(z_k));
            y_k.into_iter().zip(&self.mean).map(|(y, m)| fold(m + self.sigma * y)).collect()
        };
        self.z.iter().map(sample).collect()
    }

    fn stretched(&self, mut y: Vec<f64>) -> Vec<f64> {
        y.iter_mut().zip(&self.stretch).for_each(|(y, factor)| *y *= factor);
        y
    }

    /// The standard deviation of one coordinate.
    fn deviation(&self, at: usize) -> f64 {
        self.sigma * self.covariance.deviation(at) * self.stretch.get(at).unwrap_or(&1.0)
    }

    /// Moves great differences of scale out of the covariance, where rounding would swamp the
    /// smallest, and into the stretch. The samples' distribution stays the same.
    fn even_out_scales(&mut self) {
        let deviations: Vec<f64> =
            (0..self.mean.len()).map(|at| self.covariance.deviation(at)).collect();
        let largest = deviations.iter().copied().fold(0.0, f64::max);
        let factors: Vec<f64> = deviations.iter().map(|deviation| deviation / largest).collect();
        if factors.iter().all(|&factor| factor > 0.0)
            && factors.iter().any(|&factor| factor < UNEVEN_SCALE)
        {
            self.covariance.rescale(&factors);
            self.stretch.resize(factors.len(), 1.0);
            for (at, factor) in factors.into_iter().enumerate() {
                self.stretch[at] *= factor;
                self.p_c[at] /= factor;
            }
        }
    }

    /// Stretches one coordinate until its standard deviation is within these bounds.
    fn keep_deviation_within(&mut self, at: usize, least: f64, most: f64) {
        let deviation = self.deviation(at);
        if deviation > 0.0 && !(least..=most).contains(&deviation) {
            self.stretch.resize(self.mean.len(), 1.0);
            self.stretch[at] *= deviation.max(least).min(most) / deviation;
        }
    }

    /// Takes the indexes of the last points, best first.
    pub fn tell(&mut self, ranking: &[usize]) {
        let n = self.mean.len() as f64;
        let Parameters { weights, mu_eff, c_sigma, d_sigma, c_c, c_1, c_mu } =
            Parameters::new(n, ranking.len(), self.covariance.is_diagonal());
        let z = std::mem::take(&mut self.z);
        let ranked = || weights.iter().copied().zip(ranking.iter().map(|&index| &z[index]));
        let normaliser = |c: f64| (c * (2.0 - c) * mu_eff).sqrt();

        // Selection and recombination (equation 41).
        let mut z_w = vec![0.0; self.mean.len()];
        for (w_i, z_i) in ranked().filter(|&(w_i, _)| w_i > 0.0) {
            blend(&mut z_w, 1.0, z_i, w_i);
        }
        let y_w = self.covariance.times_bd(&z_w);
        let step = self.stretched(y_w.clone());
        blend(&mut self.mean, 1.0, &step, self.sigma);

        // The step size's path. `z_w` is `y_w` whitened, and so stands for `C^(-1/2) y_w`.
        blend(&mut self.p_sigma, 1.0 - c_sigma, &z_w, normaliser(c_sigma));
        self.p_sigma_bias *= (1.0 - c_sigma) * (1.0 - c_sigma);

        // Its length, as a multiple of `chi_n`, the expected length of a standard normal draw.
        let chi_n = n.sqrt() * (1.0 - 1.0 / (4.0 * n) + 1.0 / (21.0 * n * n));
        let path_length = dot(&self.p_sigma, &self.p_sigma).sqrt() / chi_n;

        // The covariance's path (equation 45). It stalls while the step size is still catching up,
        // or it would stretch the covariance too fast.
        let h_sigma = path_length / (1.0 - self.p_sigma_bias).sqrt() < 1.4 + 2.0 / (n + 1.0);
        blend(&mut self.p_c, 1.0 - c_c, &y_w, if h_sigma { normaliser(c_c) } else { 0.0 });

        // The rank-one and rank-μ updates (equation 47).
        let delta_h_sigma = if h_sigma { 0.0 } else { c_c * (2.0 - c_c) };
        let decay = 1.0 - c_1 * (1.0 - delta_h_sigma) - c_mu * weights.iter().sum::<f64>();
        let mut terms = (vec![c_1], vec![self.p_c.clone()]);
        terms.extend(ranked().map(|(w_i, z_i)| {
            interrupt::check();
            // Equation 46, which keeps the covariance positive definite.
            let scale = if w_i < 0.0 { n / dot(z_i, z_i).max(f64::EPSILON) } else { 1.0 };
            (c_mu * w_i * scale, self.covariance.times_bd(z_i))
        }));
        self.covariance.update(decay, &terms.0, &terms.1, c_1 + c_mu);

        // Step-size control, with growth capped at a factor of e.
        self.sigma *= exp((c_sigma / d_sigma * (path_length - 1.0)).min(1.0));
    }
}

/// The distance to the nearest even number.
fn reflect(x: f64) -> f64 {
    // Numbers this large are all even, so the sum rounds to one. A remainder is much slower.
    const EVEN: f64 = (3_u64 << 52) as f64;
    (x - ((x + EVEN) - EVEN)).abs().min(1.0)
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
            // A start near a wall may linger between the optimum and its mirror image.
            let mut counts =
                [1, 2, 3, 4, 5].map(|seed| evaluations(1, population, seed, |x| dot(x, x)));
            counts.sort_unstable();
            assert!(counts[2] < 20_000 && counts[4] < 100_000, "{population}: {counts:?}");
        }
    }

    #[test]
    fn the_walls_are_mirrors() {
        let points = [0.0, 1e-300, 0.25, 1.0, 1.25, 2.0, -0.25, -1.25, 7.0, -40.5];
        assert_eq!(points.map(reflect), [0.0, 1e-300, 0.25, 1.0, 0.75, 0.0, 0.25, 0.75, 1.0, 0.5]);
    }

    #[test]
    fn a_flat_or_solved_landscape_never_gives_a_point_outside_the_box() {
        for cost in [|_: f64| 0.0, |x: f64| (x - 0.5).abs()] {
            let mut search = CmaEs::new(vec![0.5; 3], 0.2);
            let mut rng = Seed(1).rng();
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
