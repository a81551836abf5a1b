//! The paper's two tests, on ratings from 1 to 6.

use std::f64::consts::{PI, SQRT_2};

use ludoforge_evolve::math::{erfc, exp};
use serde::Serialize;

/// How often each rating was given.
pub(crate) type Tally = [u32; 6];

pub(crate) fn tally(ratings: impl IntoIterator<Item = u8>) -> Tally {
    let mut tally = Tally::default();
    ratings.into_iter().for_each(|rating| tally[usize::from(rating) - 1] += 1);
    tally
}

pub(crate) fn total(tally: &Tally) -> f64 {
    tally.iter().copied().map(f64::from).sum()
}

pub(crate) fn mean(values: impl IntoIterator<Item = f64>) -> Option<f64> {
    let (count, sum) =
        values.into_iter().fold((0.0, 0.0), |(n, sum), value| (n + 1.0, sum + value));
    (count > 0.0).then(|| sum / count)
}

/// A mean, and how far to trust it.
#[derive(Serialize)]
pub(crate) struct Estimate {
    pub(crate) mean: f64,
    /// Nothing for a single value.
    pub(crate) standard_error: Option<f64>,
}

impl Estimate {
    pub(crate) fn of(values: &[f64]) -> Option<Self> {
        let mean = mean(values.iter().copied())?;
        let n = values.len() as f64;
        let squares: f64 = values.iter().map(|value| (value - mean) * (value - mean)).sum();
        Some(Self { mean, standard_error: (n > 1.0).then(|| (squares / (n - 1.0) / n).sqrt()) })
    }
}

/// Whether the first set is rated higher than the second.
#[derive(Serialize)]
pub(crate) struct MannWhitney {
    pub(crate) u: f64,
    /// One-sided, by the normal approximation, corrected for ties and for continuity.
    pub(crate) p: f64,
    /// The chance that one of the first set beats one of the second. A tie counts as half.
    pub(crate) effect_size: f64,
}

/// Nothing if either set is empty.
pub(crate) fn mann_whitney(first: &Tally, second: &Tally) -> Option<MannWhitney> {
    let n_1 = total(first);
    let n_2 = total(second);
    let n = n_1 + n_2;
    let pairs = n_1 * n_2;

    let mut u = 0.0;
    let mut second_below = 0.0;
    // The sum of t³ - t over each group of t equal ratings.
    let mut ties = 0.0;
    for (a, b) in first.map(f64::from).into_iter().zip(second.map(f64::from)) {
        let t = a + b;
        u += a * (second_below + b / 2.0);
        second_below += b;
        ties += t * (t * t - 1.0);
    }

    let variance = pairs / 12.0 * (n + 1.0 - ties / (n * (n - 1.0)));
    let z = (u - pairs / 2.0 - 0.5) / variance.max(0.0).sqrt();
    (pairs > 0.0).then(|| MannWhitney { u, p: erfc(z / SQRT_2) / 2.0, effect_size: u / pairs })
}

/// Whether a rating depends on its set.
#[derive(Serialize)]
pub(crate) struct ChiSquared {
    pub(crate) statistic: f64,
    pub(crate) degrees_of_freedom: u32,
    pub(crate) p: f64,
    pub(crate) phi: f64,
}

/// Ratings that nobody gave are left out. Nothing if a set is empty, or only one rating is left.
pub(crate) fn chi_squared(first: &Tally, second: &Tally) -> Option<ChiSquared> {
    let sizes = [total(first), total(second)];
    let n = sizes[0] + sizes[1];

    let mut statistic = 0.0;
    let mut categories = 0;
    for (&a, &b) in first.iter().zip(second).filter(|&(a, b)| a + b > 0) {
        categories += 1;
        for (observed, size) in [a, b].map(f64::from).into_iter().zip(sizes) {
            let expected = f64::from(a + b) * size / n;
            statistic += (observed - expected) * (observed - expected) / expected;
        }
    }

    (categories > 1 && !sizes.contains(&0.0)).then(|| ChiSquared {
        statistic,
        degrees_of_freedom: categories - 1,
        p: chi_squared_tail(statistic, categories - 1),
        phi: (statistic / n).sqrt(),
    })
}

/// For whole degrees of freedom the tail is a finite series, with a term for every two.
fn chi_squared_tail(x: f64, degrees: u32) -> f64 {
    let (mut tail, mut term) = match degrees % 2 {
        0 => (0.0, exp(-x / 2.0)),
        _ => (erfc((x / 2.0).sqrt()), (2.0 * x / PI).sqrt() * exp(-x / 2.0)),
    };
    for reached in (2 + degrees % 2..=degrees).step_by(2) {
        tail += term;
        term *= x / f64::from(reached);
    }
    tail
}
