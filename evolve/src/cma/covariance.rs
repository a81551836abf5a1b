//! The covariance of the search distribution, and its axes.
//!
//! The decomposition is ours because it feeds results: it uses only correctly rounded operations.

use serde::{Deserialize, Serialize};

use super::vector::{blend, dot};

/// Above this many dimensions only the diagonal is learnt, since the axes cost their cube.
pub(super) const MAX_FULL: usize = 128;
/// The longest axis over the shortest, past which rounding swamps the short one.
const MAX_ELONGATION: f64 = 1e7;
const MAX_SWEEPS: usize = 30;

type Matrix = Vec<Vec<f64>>;

/// The matrix `C`, with its eigendecomposition `B D² Bᵀ`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Covariance {
    /// The diagonal of `D`: the standard deviation along each axis.
    #[serde(rename = "lengths")]
    d: Vec<f64>,
    /// Empty when only the diagonal is learnt.
    #[serde(rename = "covariance")]
    c: Matrix,
    /// The axes, which are the columns of `B`, one to a row. Empty when `c` is.
    #[serde(rename = "axes")]
    b: Matrix,
    /// How much `c` has changed since it was last decomposed.
    drift: f64,
}

impl Covariance {
    /// Above `max_full` dimensions it learns only the diagonal.
    pub(super) fn identity(n: usize, max_full: usize) -> Self {
        let unit = |row| (0..n).map(|column| f64::from(row == column)).collect();
        let identity: Matrix = if n <= max_full { (0..n).map(unit).collect() } else { Vec::new() };
        Self { d: vec![1.0; n], c: identity.clone(), b: identity, drift: 0.0 }
    }

    pub(super) fn is_diagonal(&self) -> bool {
        self.b.is_empty()
    }

    pub(super) fn longest_axis(&self) -> f64 {
        self.d.iter().copied().fold(0.0, f64::max)
    }

    /// The root of an entry of the diagonal.
    pub(super) fn deviation(&self, at: usize) -> f64 {
        if self.is_diagonal() { self.d[at] } else { self.c[at][at].max(0.0).sqrt() }
    }

    pub(super) fn is_degenerate(&self) -> bool {
        let shortest_allowed = (self.longest_axis() / MAX_ELONGATION).max(1e-100);
        !self.d.iter().all(|length| (shortest_allowed..1e100).contains(length))
    }

    /// From coordinates along the axes to the problem's own.
    pub(super) fn times_b(&self, along_axes: &[f64]) -> Vec<f64> {
        if self.is_diagonal() {
            return along_axes.to_vec();
        }

        let mut rotated = vec![0.0; along_axes.len()];
        self.b
            .iter()
            .zip(along_axes)
            .for_each(|(axis, &amount)| blend(&mut rotated, 1.0, axis, amount));
        rotated
    }

    /// From a standard normal draw to a draw with this covariance.
    pub(super) fn times_bd(&self, z: &[f64]) -> Vec<f64> {
        let dz: Vec<f64> = z.iter().zip(&self.d).map(|(z, d)| z * d).collect();
        self.times_b(&dz)
    }

    /// Multiplies `C` by `decay`, and adds each vector's outer product by its weight.
    pub(super) fn update(&mut self, decay: f64, terms: &[(f64, Vec<f64>)], rate: f64) {
        if self.is_diagonal() {
            for (at, length) in self.d.iter_mut().enumerate() {
                let added: f64 =
                    terms.iter().map(|(weight, vector)| weight * vector[at] * vector[at]).sum();
                *length = (decay * *length * *length + added).max(0.0).sqrt();
            }
            return;
        }

        for (at, row) in self.c.iter_mut().enumerate() {
            row.iter_mut().for_each(|entry| *entry *= decay);
            terms.iter().for_each(|(weight, vector)| blend(row, 1.0, vector, weight * vector[at]));
        }

        self.drift += rate * self.d.len() as f64;
        if self.drift >= 0.5 {
            self.drift = 0.0;
            self.decompose();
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
        self.decompose();
    }

    /// Jacobi's method, starting from the last axes, which are nearly right already.
    fn decompose(&mut self) {
        // `a` is `Bᵀ C B`, which the rotations make diagonal.
        let images: Matrix =
            self.b.iter().map(|axis| self.c.iter().map(|row| dot(row, axis)).collect()).collect();
        let mut a: Matrix = self
            .b
            .iter()
            .map(|axis| images.iter().map(|image| dot(axis, image)).collect())
            .collect();

        let n = a.len();
        for _ in 0..MAX_SWEEPS {
            let mut has_converged = true;
            for (p, q) in (0..n).flat_map(|q| (0..q).map(move |p| (p, q))) {
                if a[p][q].abs() <= 1e-6 * (a[p][p] * a[q][q]).abs().sqrt() {
                    continue;
                }
                has_converged = false;

                let theta = (a[q][q] - a[p][p]) / (2.0 * a[p][q]);
                let t = theta.signum() / (theta.abs() + (theta * theta + 1.0).sqrt());
                let cosine = 1.0 / (t * t + 1.0).sqrt();
                let rotate = |x: f64, y: f64| (cosine * (x - t * y), cosine * (y + t * x));

                for rows in [&mut a, &mut self.b] {
                    (0..n).for_each(|at| {
                        (rows[p][at], rows[q][at]) = rotate(rows[p][at], rows[q][at])
                    });
                }
                a.iter_mut().for_each(|row| (row[p], row[q]) = rotate(row[p], row[q]));
            }
            if has_converged {
                break;
            }
        }

        self.d = (0..n).map(|at| a[at][at].max(0.0).sqrt()).collect();
    }
}
