//! The mean of some samples, and how far it can be trusted.

use serde::{Deserialize, Serialize};

/// Student's t for a 95% interval, at 1 to 5 degrees of freedom.
const SMALL_T: [f64; 5] = [12.706, 4.303, 3.182, 2.776, 2.571];
/// The same for the normal distribution.
const Z: f64 = 1.959_964;

/// A mean, with its 95% interval.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Checked {
    /// The mean of the samples.
    pub mean: f64,
    /// The lower end of the interval.
    pub low: f64,
    /// The upper end.
    pub high: f64,
    /// How many samples there were.
    pub samples: u32,
}

impl Checked {
    /// Nothing with fewer than two samples.
    pub fn of(samples: &[f64]) -> Option<Self> {
        let count = samples.len() as f64;
        let first = *samples.first().filter(|_| samples.len() > 1)?;
        // In units of the largest, so that no square overflows. From the first, so that equal
        // samples give their own value.
        let unit = samples.iter().fold(f64::MIN_POSITIVE, |unit, sample| unit.max(sample.abs()));
        let offsets = || samples.iter().map(|sample| sample / unit - first / unit);
        let offset = offsets().sum::<f64>() / count;
        let variance =
            offsets().map(|it| (it - offset) * (it - offset)).sum::<f64>() / (count - 1.0);
        let margin = student_t(samples.len() - 1) * (variance / count).sqrt();

        let at = |offset: f64| (first + offset * unit).clamp(f64::MIN, f64::MAX);
        let samples = samples.len() as u32;
        Some(Self {
            mean: at(offset),
            low: at(offset - margin),
            high: at(offset + margin),
            samples,
        })
    }

    /// The same, with every value passed through a change of sign or none.
    #[must_use]
    pub fn signed(self, sign: impl Fn(f64) -> f64) -> Self {
        let [low, high] = [self.low, self.high].map(&sign);
        Self { mean: sign(self.mean), low: low.min(high), high: low.max(high), ..self }
    }
}

/// Past the table, the first terms of its series in one over the degrees of freedom.
fn student_t(degrees: usize) -> f64 {
    SMALL_T.get(degrees - 1).copied().unwrap_or_else(|| {
        let n = degrees as f64;
        let square = Z * Z;
        let first = (square + 1.0) / 4.0;
        let second = ((5.0 * square + 16.0) * square + 3.0) / 96.0;
        let third = (((3.0 * square + 19.0) * square + 17.0) * square - 15.0) / 384.0;
        Z * (1.0 + (first + (second + third / n) / n) / n)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_series_gives_the_tables_values() {
        for (degrees, t) in [(6, 2.447), (10, 2.228), (30, 2.042), (120, 1.980)] {
            assert!((student_t(degrees) - t).abs() < 2e-3, "{degrees}");
        }
    }

    #[test]
    fn equal_samples_give_their_value_and_huge_ones_stay_finite() {
        let exact = Checked { mean: 0.1, low: 0.1, high: 0.1, samples: 3 };
        assert_eq!(Checked::of(&[0.1; 3]), Some(exact));
        let wide = Checked::of(&[f64::MAX, f64::MIN]).unwrap();
        assert_eq!([wide.low, wide.mean, wide.high], [f64::MIN, 0.0, f64::MAX]);
        assert_eq!(Checked::of(&[1.0]), None);
    }
}
