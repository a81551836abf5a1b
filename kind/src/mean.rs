//! A mean that stays finite however large its values are.

/// A power of two, so that scaling by it rounds nothing, and larger than any count.
const SCALE: f64 = (1_u128 << 64) as f64;

#[derive(Default)]
pub(crate) struct Mean {
    sum: f64,
    /// Stands in for a sum that has overflowed.
    scaled_sum: f64,
    count: f64,
}

impl Mean {
    pub(crate) fn of(values: &[f64]) -> f64 {
        let mut mean = Self::default();
        values.iter().for_each(|&value| mean.add(value));
        mean.value()
    }

    pub(crate) fn add(&mut self, value: f64) {
        self.sum += value;
        self.scaled_sum += value / SCALE;
        self.count += 1.0;
    }

    pub(crate) fn value(&self) -> f64 {
        if self.sum.is_finite() || !self.scaled_sum.is_finite() {
            return self.sum / self.count;
        }
        (self.scaled_sum / self.count * SCALE).clamp(f64::MIN, f64::MAX)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn values_whose_sum_overflows_have_their_true_mean() {
        assert_eq!(Mean::of(&[1.0, 2.0, 6.0]), 3.0);
        assert_eq!(Mean::of(&[-1e308, -1e308, 0.0, 0.0]), -5e307);
        assert_eq!(Mean::of(&[f64::MAX, f64::MAX, f64::MIN, f64::MIN]), 0.0);
        assert_eq!(Mean::of(&[f64::MIN; 4]), f64::MIN);
    }
}
