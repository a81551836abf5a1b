//! Seeds that form a tree, and the generator that they start.

use rand::{RngExt, SeedableRng};
use serde::{Deserialize, Serialize};

use crate::math;

/// The generator behind every result. Its algorithm is named, so an upgrade cannot swap it.
pub type Rng = rand_xoshiro::Xoshiro256PlusPlus;

/// A place in a tree of independent random streams.
///
/// Work that takes its seed from its place gives the same result wherever and whenever it runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Seed(pub u64);

impl Seed {
    /// The seed of this one's `index`th branch.
    #[must_use]
    pub const fn child(self, index: u64) -> Self {
        const GOLDEN_GAMMA: u64 = 0x9e37_79b9_7f4a_7c15;
        let step = index.wrapping_add(1).wrapping_mul(GOLDEN_GAMMA);
        Self(scramble(scramble(self.0).wrapping_add(step)))
    }

    /// A generator that starts here.
    pub fn rng(self) -> Rng {
        Rng::seed_from_u64(self.0)
    }
}

/// SplitMix64's finaliser: a bijection in which every input bit reaches every output bit.
const fn scramble(mut bits: u64) -> u64 {
    bits = (bits ^ (bits >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    bits = (bits ^ (bits >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    bits ^ (bits >> 31)
}

/// A draw from the standard normal distribution, by Marsaglia's polar method.
pub fn normal(rng: &mut Rng) -> f64 {
    loop {
        let x = rng.random::<f64>() * 2.0 - 1.0;
        let y = rng.random::<f64>() * 2.0 - 1.0;
        let square = x * x + y * y;
        if square > 0.0 && square < 1.0 {
            return x * (-2.0 * math::ln(square) / square).sqrt();
        }
    }
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use super::*;

    #[test]
    fn places_in_the_tree_have_distinct_seeds() {
        let mut seen = HashSet::new();
        for root in (0..30).map(Seed) {
            for branch in (0..30).map(|index| root.child(index)) {
                assert!(seen.insert(branch));
                assert!((0..30).all(|index| seen.insert(branch.child(index))));
            }
        }
    }

    #[test]
    fn normal_draws_have_the_right_centre_spread_and_tails() {
        let mut rng = Seed(1).rng();
        let draws: Vec<f64> = (0..100_000).map(|_| normal(&mut rng)).collect();
        let mean_of = |f: fn(f64) -> f64| draws.iter().map(|&x| f(x)).sum::<f64>() / 1e5;
        assert!(mean_of(|x| x).abs() < 0.01);
        assert!((mean_of(|x| x * x) - 1.0).abs() < 0.02);
        assert!((mean_of(|x| f64::from(x.abs() > 1.96)) - 0.05).abs() < 0.003);
    }
}
