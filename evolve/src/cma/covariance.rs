//! The covariance of the search distribution, and its Cholesky factor.
//!
//! The factor stands in for the tutorial's eigendecomposition, at a small part of the cost.
//! It is ours because it feeds results: it uses only correctly rounded operations.

use serde::{Deserialize, Serialize};

use super::vector::{GROUP, add_weighted, blend, vectorised};

/// Above this many dimensions only the diagonal is learnt, since each sample costs their square.
pub(super) const MAX_FULL: usize = 128;
/// The longest axis over the shortest, past which rounding swamps the short one.
const MAX_ELONGATION: f64 = 1e7;

type Matrix = Vec<Vec<f64>>;

/// The matrix `C`, factored as `B D² Bᵀ`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Covariance {
    /// The diagonal of `D`: each coordinate's standard deviation, given those before it.
    #[serde(rename = "lengths")]
    d: Vec<f64>,
    /// Only the upper triangle is kept up. Empty when only the diagonal is learnt.
    #[serde(rename = "covariance")]
    c: Matrix,
    /// The columns of `B`, one to a row. Empty when `c` is.
    #[serde(rename = "axes")]
    b: Matrix,
    /// Whether `B` is lower triangular. Release 0.1.0 saved eigenvectors.
    #[serde(default)]
    is_triangular: bool,
    /// How much `c` has changed since it was last factored.
    drift: f64,
}

impl Covariance {
    /// Above `max_full` dimensions it learns only the diagonal.
    pub(super) fn identity(n: usize, max_full: usize) -> Self {
        let unit = |row| (0..n).map(|column| f64::from(row == column)).collect();
        let identity: Matrix = if n <= max_full { (0..n).map(unit).collect() } else { Vec::new() };
        Self { d: vec![1.0; n], c: identity.clone(), b: identity, is_triangular: true, drift: 0.0 }
    }

    pub(super) fn is_diagonal(&self) -> bool {
        self.b.is_empty()
    }

    /// The largest deviation of any coordinate.
    pub(super) fn widest(&self) -> f64 {
        (0..self.d.len()).map(|at| self.deviation(at)).fold(0.0, f64::max)
    }

    /// The root of an entry of the diagonal.
    pub(super) fn deviation(&self, at: usize) -> f64 {
        if self.is_diagonal() { self.d[at] } else { self.c[at][at].max(0.0).sqrt() }
    }

    pub(super) fn is_degenerate(&self) -> bool {
        let shortest_allowed = (self.widest() / MAX_ELONGATION).max(1e-100);
        !self.d.iter().all(|length| (shortest_allowed..1e100).contains(length))
    }

    /// From a standard normal draw to a draw with this covariance.
    pub(super) fn times_bd(&self, z: &[f64]) -> Vec<f64> {
        let dz: Vec<f64> = z.iter().zip(&self.d).map(|(z, d)| z * d).collect();
        if self.is_diagonal() {
            return dz;
        }

        let mut y = vec![0.0; z.len()];
        let groups = dz.chunks(GROUP).zip(self.b.chunks(GROUP));
        vectorised(
            #[inline(always)]
            || {
                for (group, (amounts, columns)) in groups.enumerate() {
                    let from = if self.is_triangular { group * GROUP } else { 0 };
                    add_weighted(&mut y, from, amounts, columns);
                }
            },
        );
        y
    }

    /// Multiplies `C` by `decay`, and adds each vector's outer product by its weight.
    pub(super) fn update(&mut self, decay: f64, weights: &[f64], vectors: &[Vec<f64>], rate: f64) {
        if self.is_diagonal() {
            let mut variances: Vec<f64> = self.d.iter().map(|d| decay * d * d).collect();
            for (weight, vector) in weights.iter().zip(vectors) {
                variances.iter_mut().zip(vector).for_each(|(sum, y)| *sum += weight * y * y);
            }
            self.d = variances.into_iter().map(|variance| variance.max(0.0).sqrt()).collect();
            return;
        }

        self.c.iter_mut().flatten().for_each(|entry| *entry *= decay);
        for (weights, vectors) in weights.chunks(GROUP).zip(vectors.chunks(GROUP)) {
            vectorised(
                #[inline(always)]
                || self.add_outer_products(weights, vectors),
            );
        }

        self.drift += rate * self.d.len() as f64;
        if self.drift >= 0.1 {
            self.factor();
        }
    }

    /// Adds those of up to [`GROUP`] vectors.
    #[inline(always)]
    fn add_outer_products(&mut self, weights: &[f64], vectors: &[Vec<f64>]) {
        for (at, row) in self.c.iter_mut().enumerate() {
            let mut scales = [0.0; GROUP];
            for (scale, (weight, vector)) in scales.iter_mut().zip(weights.iter().zip(vectors)) {
                *scale = weight * vector[at];
            }
            add_weighted(row, at - at % GROUP, &scales[..weights.len()], vectors);
        }
    }

    /// Divides each coordinate by its factor.
    pub(super) fn rescale(&mut self, factors: &[f64]) {
        if self.is_diagonal() {
            return self.d.iter_mut().zip(factors).for_each(|(length, factor)| *length /= factor);
        }
        for (row, own) in self.c.iter_mut().zip(factors) {
            row.iter_mut().zip(factors).for_each(|(entry, other)| *entry /= own * other);
        }
        self.factor();
    }

    /// Gaussian elimination. If rounding has left no positive pivot, the result is degenerate.
    fn factor(&mut self) {
        self.b.clone_from(&self.c);
        for at in 0..self.b.len() {
            let (done, later) = self.b.split_at_mut(at + 1);
            let column = &mut done[at];
            let pivot = column[at].max(0.0);
            self.d[at] = pivot.sqrt();

            column[..at].fill(0.0);
            let scale = if pivot > 0.0 { 1.0 / pivot } else { 0.0 };
            column.iter_mut().for_each(|entry| *entry *= scale);
            for (other, row) in (at + 1..).zip(later) {
                blend(&mut row[other..], 1.0, &column[other..], -pivot * column[other]);
            }
        }
        self.is_triangular = true;
        self.drift = 0.0;
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::{Seed, normal};

    #[test]
    fn the_factor_gives_back_the_covariance() {
        let n = 11;
        let mut rng = Seed(1).rng();
        let vectors: Matrix = (0..7).map(|_| (0..n).map(|_| normal(&mut rng)).collect()).collect();
        let mut covariance = Covariance::identity(n, MAX_FULL);
        covariance.update(0.5, &[0.25; 7], &vectors, 1.0);

        let units = Covariance::identity(n, MAX_FULL).c;
        let columns: Matrix = units.iter().map(|unit| covariance.times_bd(unit)).collect();
        for (i, j) in (0..n).flat_map(|i| (0..n).map(move |j| (i, j))) {
            let products = |vectors: &Matrix| vectors.iter().map(|it| it[i] * it[j]).sum::<f64>();
            let expected = 0.5 * units[i][j] + 0.25 * products(&vectors);
            assert!((products(&columns) - expected).abs() < 1e-12, "at {i}, {j}");
        }
    }
}
