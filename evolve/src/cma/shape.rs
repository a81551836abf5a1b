//! The covariance of the search distribution, and its axes.
//!
//! The decomposition is ours because it feeds results: it uses only correctly rounded operations.

use serde::{Deserialize, Serialize};

use super::{blend, dot};

/// Above this many dimensions only the diagonal is learnt, since the axes cost their cube.
const MAX_FULL: usize = 128;
/// The longest axis over the shortest, past which rounding swamps the short one.
const MAX_ELONGATION: f64 = 1e7;
const MAX_SWEEPS: usize = 30;

type Matrix = Vec<Vec<f64>>;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Shape {
    /// The standard deviation along each axis.
    lengths: Vec<f64>,
    /// Both are empty when only the diagonal is learnt. An axis is a row.
    covariance: Matrix,
    axes: Matrix,
    /// How much the covariance has changed since the axes were found.
    drift: f64,
}

impl Shape {
    pub(super) fn sphere(n: usize) -> Self {
        let unit = |row| (0..n).map(|column| f64::from(row == column)).collect();
        let identity: Matrix = if n <= MAX_FULL { (0..n).map(unit).collect() } else { Vec::new() };
        Self { lengths: vec![1.0; n], covariance: identity.clone(), axes: identity, drift: 0.0 }
    }

    pub(super) fn is_diagonal(&self) -> bool {
        self.axes.is_empty()
    }

    pub(super) fn longest_axis(&self) -> f64 {
        self.lengths.iter().copied().fold(0.0, f64::max)
    }

    pub(super) fn is_degenerate(&self) -> bool {
        let shortest_allowed = (self.longest_axis() / MAX_ELONGATION).max(1e-100);
        !self.lengths.iter().all(|length| (shortest_allowed..1e100).contains(length))
    }

    /// From coordinates along the axes to the problem's own.
    pub(super) fn rotate(&self, along_axes: &[f64]) -> Vec<f64> {
        if self.is_diagonal() {
            return along_axes.to_vec();
        }
        let mut rotated = vec![0.0; along_axes.len()];
        self.axes
            .iter()
            .zip(along_axes)
            .for_each(|(axis, &amount)| blend(&mut rotated, 1.0, axis, amount));
        rotated
    }

    /// From a standard normal draw to a draw of this shape.
    pub(super) fn stretch(&self, draw: &[f64]) -> Vec<f64> {
        self.rotate(
            &draw.iter().zip(&self.lengths).map(|(z, length)| z * length).collect::<Vec<_>>(),
        )
    }

    /// Keeps a share of the covariance, and adds each vector's outer product by its weight.
    pub(super) fn update(&mut self, kept: f64, terms: &[(f64, Vec<f64>)], rate: f64) {
        if self.is_diagonal() {
            for (at, length) in self.lengths.iter_mut().enumerate() {
                let added: f64 =
                    terms.iter().map(|(weight, vector)| weight * vector[at] * vector[at]).sum();
                *length = (kept * *length * *length + added).max(0.0).sqrt();
            }
            return;
        }
        for (at, row) in self.covariance.iter_mut().enumerate() {
            row.iter_mut().for_each(|entry| *entry *= kept);
            terms.iter().for_each(|(weight, vector)| blend(row, 1.0, vector, weight * vector[at]));
        }
        self.drift += rate * self.lengths.len() as f64;
        if self.drift >= 0.5 {
            self.drift = 0.0;
            self.find_axes();
        }
    }

    /// Jacobi's method, starting from the last axes, which are nearly right already.
    fn find_axes(&mut self) {
        let images: Matrix = self
            .axes
            .iter()
            .map(|axis| self.covariance.iter().map(|row| dot(row, axis)).collect())
            .collect();
        let mut seen: Matrix = self
            .axes
            .iter()
            .map(|axis| images.iter().map(|image| dot(axis, image)).collect())
            .collect();
        let n = seen.len();
        for _ in 0..MAX_SWEEPS {
            let mut settled = true;
            for (p, q) in (0..n).flat_map(|q| (0..q).map(move |p| (p, q))) {
                if seen[p][q].abs() <= 1e-6 * (seen[p][p] * seen[q][q]).abs().sqrt() {
                    continue;
                }
                settled = false;
                let slope = (seen[q][q] - seen[p][p]) / (2.0 * seen[p][q]);
                let tangent = slope.signum() / (slope.abs() + (slope * slope + 1.0).sqrt());
                let cosine = 1.0 / (tangent * tangent + 1.0).sqrt();
                let turn =
                    |a: f64, b: f64| (cosine * (a - tangent * b), cosine * (b + tangent * a));
                for rows in [&mut seen, &mut self.axes] {
                    (0..n)
                        .for_each(|at| (rows[p][at], rows[q][at]) = turn(rows[p][at], rows[q][at]));
                }
                seen.iter_mut().for_each(|row| (row[p], row[q]) = turn(row[p], row[q]));
            }
            if settled {
                break;
            }
        }
        self.lengths = (0..n).map(|at| seen[at][at].max(0.0).sqrt()).collect();
    }
}
