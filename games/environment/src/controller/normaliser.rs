//! Brings every input to a mean of 0 and a deviation of 1, after Mania, Guy and Recht (2018).

use serde::{Deserialize, Serialize};

/// No input reaches the network as more than this many deviations.
pub(super) const CLIP: f32 = 5.0;
/// An input whose deviation is a smaller share of its size than this has not varied.
const SMALLEST_SPREAD: f64 = 1e-6;
/// A bit that is 1 less often than this is left as it is.
const RARE_BIT: f64 = 0.5;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Normaliser {
    pub(super) mean: Vec<f32>,
    pub(super) scale: Vec<f32>,
}

impl Normaliser {
    /// Whether any input's centre differs by a deviation, or its spread by a factor of three.
    pub(crate) fn is_far_from(&self, other: &Self) -> bool {
        (0..self.mean.len()).any(|at| {
            let shift = (self.mean[at] - other.mean[at]) * other.scale[at];
            let ratio = self.scale[at] / other.scale[at];
            shift.abs() > 1.0 || !(1.0 / 3.0..=3.0).contains(&ratio)
        })
    }

    #[inline(always)]
    pub(super) fn apply(&self, senses: &[f32], inputs: &mut [f32]) {
        inputs.iter_mut().zip(self.each(senses)).for_each(|(input, value)| *input = value);
    }

    #[inline(always)]
    pub(super) fn each(&self, senses: &[f32]) -> impl Iterator<Item = f32> {
        let terms = senses.iter().zip(&self.mean).zip(&self.scale);
        terms.map(|((sense, mean), scale)| ((sense - mean) * scale).clamp(-CLIP, CLIP))
    }
}

/// Sums over the inputs that have been seen.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Moments {
    count: f64,
    sums: Vec<f64>,
    squares: Vec<f64>,
}

impl Moments {
    pub(crate) fn new(inputs: usize) -> Self {
        Self { count: 0.0, sums: vec![0.0; inputs], squares: vec![0.0; inputs] }
    }

    pub(crate) fn add(&mut self, senses: &[f32]) {
        self.count += 1.0;
        for ((sum, square), &sense) in self.sums.iter_mut().zip(&mut self.squares).zip(senses) {
            *sum += f64::from(sense);
            *square += f64::from(sense) * f64::from(sense);
        }
    }

    pub(crate) fn merge(&mut self, other: &Self) {
        self.count += other.count;
        self.sums.iter_mut().zip(&other.sums).for_each(|(sum, more)| *sum += more);
        self.squares.iter_mut().zip(&other.squares).for_each(|(sum, more)| *sum += more);
    }

    pub(crate) fn is_finite(&self) -> bool {
        self.sums.iter().chain(&self.squares).chain([&self.count]).all(|sum| sum.is_finite())
    }

    pub(crate) fn normaliser(&self) -> Normaliser {
        let (mean, scale) = (0..self.sums.len()).map(|at| self.mean_and_scale(at)).unzip();
        Normaliser { mean, scale }
    }

    fn mean_and_scale(&self, at: usize) -> (f32, f32) {
        // A bit is not scaled, or a rare 1 would become huge.
        if let Some(share) = self.share_of_ones(at) {
            return (bit_offset(share) as f32, 1.0);
        }

        let mean = self.sums[at] / self.count;
        let deviation = (self.squares[at] / self.count - mean * mean).max(0.0).sqrt();
        let has_varied = deviation > (SMALLEST_SPREAD * mean.abs()).max(f32::MIN_POSITIVE.into());
        let spread = if has_varied { deviation } else { mean.abs().max(1.0) };
        (mean as f32, (1.0 / spread) as f32)
    }

    /// Nothing unless this input has only ever been 0 or 1.
    fn share_of_ones(&self, at: usize) -> Option<f64> {
        (self.sums[at] == self.squares[at]).then(|| self.sums[at] / self.count.max(1.0))
    }

    /// The usual length of the normalised inputs with a bias, by which weights are scaled.
    pub(crate) fn input_length(&self) -> f64 {
        let of_bit = |share: f64| {
            let offset = bit_offset(share);
            share * (1.0 - 2.0 * offset) + offset * offset
        };
        let squares = (0..self.sums.len()).map(|at| self.share_of_ones(at).map_or(1.0, of_bit));
        (1.0 + squares.sum::<f64>()).sqrt()
    }
}

/// A bit that is mostly 0 stays so, which costs a network nothing. One that is mostly 1 is centred,
/// or a wall of them would drown the few that move.
fn bit_offset(share_of_ones: f64) -> f64 {
    ((share_of_ones - RARE_BIT) / (1.0 - RARE_BIT)).max(0.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_are_standardised_and_clipped_while_bits_and_constants_stay_tame() {
        let mut moments = Moments::new(3);
        moments.add(&[90.0, 0.0, 7.0]);
        moments.add(&[110.0, 1.0, 7.0]);

        let mut inputs = [0.0; 3];
        moments.normaliser().apply(&[120.0, 1.0, 14.0], &mut inputs);
        assert_eq!(inputs, [2.0, 1.0, 1.0]);
        moments.normaliser().apply(&[f32::MIN, 0.0, 7.0], &mut inputs);
        assert_eq!(inputs, [-CLIP, 0.0, 0.0]);
    }
}
