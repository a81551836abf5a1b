//! Solving symmetric linear systems, with only correctly rounded operations.

use super::vector::{blend, dot};

/// A lower triangle, by rows. It is a symmetric matrix until it is factored.
pub(super) struct Triangle(pub(super) Vec<Vec<f64>>);

impl Triangle {
    pub(super) fn zeros(n: usize) -> Self {
        Self((1..=n).map(|length| vec![0.0; length]).collect())
    }

    pub(super) fn add_outer_product(&mut self, vector: &[f64], weight: f64) {
        self.0
            .iter_mut()
            .zip(vector)
            .for_each(|(row, entry)| blend(row, 1.0, vector, weight * entry));
    }

    pub(super) fn cholesky(self) -> Self {
        let mut factor = Self(Vec::new());
        for mut row in self.0 {
            let (diagonal, before) = row.split_last_mut().expect("a row ends on the diagonal");
            factor.solve(before);
            *diagonal = (*diagonal - dot(before, before)).sqrt();
            factor.0.push(row);
        }
        factor
    }

    pub(super) fn solve(&self, x: &mut [f64]) {
        for (i, row) in self.0.iter().enumerate() {
            x[i] = (x[i] - dot(&row[..i], x)) / row[i];
        }
    }

    pub(super) fn solve_transposed(&self, x: &mut [f64]) {
        for (i, row) in self.0.iter().enumerate().rev() {
            x[i] /= row[i];
            let solved = x[i];
            blend(&mut x[..i], 1.0, row, -solved);
        }
    }
}
