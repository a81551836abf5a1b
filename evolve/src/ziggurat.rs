//! Normal noise in bulk, by the ziggurat of Marsaglia and Tsang (2000).
//!
//! Mutating a network takes hundreds of draws, and nearly all of these need no logarithm.

use std::array::from_fn;
use std::sync::LazyLock;

use rand::{RngExt, SeedableRng};

use crate::math::{exp, ln};
use crate::random::Rng;

const LAYERS: usize = 256;
const POINTS: f64 = (1_u32 << 31) as f64;
/// Where the tail begins, and the area of each layer, for that many layers.
const TAIL: f64 = 3.654_152_885_361_009;
const AREA: f64 = 4.928_673_233_99e-3;

/// Layers of equal area that cover the bell curve, from the base up to the peak.
struct Ziggurat {
    /// The width of each of the [`POINTS`] across half of a layer.
    spacings: [f32; LAYERS],
    /// How many of those are under the layer above, and so surely under the curve.
    covered: [u32; LAYERS],
    floors: [f64; LAYERS + 1],
}

static ZIGGURAT: LazyLock<Ziggurat> = LazyLock::new(|| {
    let mut widths = [0.0; LAYERS + 1];
    widths[0] = AREA / density(TAIL);
    widths[1] = TAIL;
    for layer in 2..LAYERS {
        let below = widths[layer - 1];
        widths[layer] = (-2.0 * ln(AREA / below + density(below))).sqrt();
    }
    Ziggurat {
        spacings: from_fn(|layer| (widths[layer] / POINTS) as f32),
        covered: from_fn(|layer| (widths[layer + 1] / widths[layer] * POINTS) as u32),
        floors: widths.map(density),
    }
});

fn density(x: f64) -> f64 {
    exp(-0.5 * x * x)
}

/// Adds independent normal noise of standard deviation `deviation` to every value.
pub(crate) fn add_noise(values: &mut [f32], deviation: f32, rng: &mut Rng) {
    let ziggurat = &*ZIGGURAT;
    // The common path has a generator to itself, which can then stay in registers.
    let mut source = Rng::from_rng(rng);
    let (pairs, odd_one) = values.as_chunks_mut();
    for [first, second] in pairs {
        let bits = source.random::<u64>();
        *first += deviation * ziggurat.draw(bits as u32, rng);
        *second += deviation * ziggurat.draw((bits >> 32) as u32, rng);
    }
    for value in odd_one {
        *value += deviation * ziggurat.draw(source.random(), rng);
    }
}

impl Ziggurat {
    /// The low byte picks a layer, and the whole a point across it, which that byte barely moves.
    #[inline(always)]
    fn draw(&self, bits: u32, rng: &mut Rng) -> f32 {
        let layer = bits as usize % LAYERS;
        let x = bits as i32 as f32 * self.spacings[layer];
        if (bits as i32).unsigned_abs() < self.covered[layer] {
            x
        } else {
            self.settle(layer, x, rng)
        }
    }

    /// Decides about a point in the part of a layer that the curve passes through.
    #[cold]
    fn settle(&self, layer: usize, x: f32, rng: &mut Rng) -> f32 {
        if layer == 0 {
            return tail(rng).copysign(x);
        }
        let floor = self.floors[layer];
        let ceiling = self.floors[layer + 1];
        let under_curve = floor + (ceiling - floor) * rng.random::<f64>() < density(x.into());
        if under_curve { x } else { self.draw(rng.random(), rng) }
    }
}

fn tail(rng: &mut Rng) -> f32 {
    loop {
        let beyond = -ln(1.0 - rng.random::<f64>()) / TAIL;
        if -2.0 * ln(1.0 - rng.random::<f64>()) > beyond * beyond {
            return (TAIL + beyond) as f32;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::Seed;

    #[test]
    fn noise_follows_the_normal_distribution_into_its_tails() {
        let mut draws = vec![0.0; 1_000_000];
        add_noise(&mut draws, 2.0, &mut Seed(1).rng());
        for edge in [-3.7, -3.0, -2.0, -1.0, -0.1, 0.0, 0.3, 1.5, 2.5, 3.7] {
            let expected = 0.5 * libm::erfc(-edge / 2_f64.sqrt());
            let share = draws.iter().filter(|&&x| f64::from(x) < 2.0 * edge).count() as f64 / 1e6;
            let error = (expected * (1.0 - expected) / 1e6).sqrt();
            assert!((share - expected).abs() < 4.0 * error, "{share} below {edge}");
        }
    }
}
