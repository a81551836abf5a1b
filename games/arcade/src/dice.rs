//! A playout's random numbers, each a hash of what it is for.
//!
//! No draw depends on how many came before it. So playouts can run side by side in any grouping,
//! and two players, or two nearly equal rule sets, can be given the same luck.

use ludoforge_kind::Seed;

use super::rules::{MAX_COUNT, Piece};

/// Playouts that share a key. Each reads its own byte of the hash.
pub(super) const SEATS: usize = 4;
/// The slot of the agent, and of the player that moves it.
pub(super) const AGENT: usize = slot(Piece::Agent, 0);

/// A piece's number, which does not depend on the counts of the other colours.
pub(super) const fn slot(piece: Piece, index: usize) -> usize {
    piece as usize * MAX_COUNT as usize + index
}

#[derive(Clone, Copy)]
pub(super) enum Purpose {
    Cell,
    Heading,
}

/// Names one random byte of a playout.
#[derive(Clone, Copy)]
pub(super) struct Roll(u32);

impl Roll {
    /// Step 0 is the set-up.
    #[inline(always)]
    pub(super) fn new(step: u8, slot: usize, purpose: Purpose) -> Self {
        Self(u32::from(step) << 7 | (slot as u32) << 1 | purpose as u32)
    }

    /// The roll to try if this one does not fit.
    #[inline(always)]
    pub(super) fn again(self) -> Self {
        Self(self.0.wrapping_add(1 << 14))
    }

    /// A byte for each seat. The multipliers are from Wellons's hash prospector.
    #[inline(always)]
    pub(super) fn hash(self, low_key: u32, high_key: u32) -> [u8; SEATS] {
        let mut bits = low_key ^ self.0.wrapping_mul(0x9e37_79b9);
        bits = (bits ^ bits >> 16).wrapping_mul(0x21f0_aaad).wrapping_add(high_key);
        bits = (bits ^ bits >> 15).wrapping_mul(0x735a_2d97);
        (bits ^ bits >> 15).to_le_bytes()
    }
}

/// The luck of one playout.
#[derive(Clone, Copy)]
pub(super) struct Dice {
    pub(super) low_key: u32,
    pub(super) high_key: u32,
    seat: usize,
}

impl Dice {
    /// The `deal`th playout of `seed`.
    pub(super) fn new(seed: Seed, deal: usize) -> Self {
        let Seed(key) = seed.child((deal / SEATS) as u64);
        Self { low_key: key as u32, high_key: (key >> 32) as u32, seat: deal % SEATS }
    }

    pub(super) fn byte(&self, roll: Roll) -> u8 {
        roll.hash(self.low_key, self.high_key)[self.seat]
    }

    /// Rolls until `accept` takes a byte, which keeps every choice exactly uniform.
    pub(super) fn until<T>(&self, mut roll: Roll, accept: impl Fn(u8) -> Option<T>) -> T {
        loop {
            match accept(self.byte(roll)) {
                Some(choice) => return choice,
                None => roll = roll.again(),
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn neighbouring_rolls_and_seats_are_independent() {
        let roll = Roll::new(3, 5, Purpose::Cell);
        let neighbours = [
            (0, roll.again()),
            (0, Roll::new(4, 5, Purpose::Cell)),
            (0, Roll::new(3, 6, Purpose::Cell)),
            (0, Roll::new(3, 5, Purpose::Heading)),
            (1, roll),
        ];
        for (shift, (next_seat, other)) in
            [0, 4].into_iter().flat_map(|s| neighbours.map(|n| (s, n)))
        {
            let mut counts = [0.0; 256];
            for deal in (0..51_200).step_by(2) {
                let a = Dice::new(Seed(1), deal).byte(roll) >> shift;
                let b = Dice::new(Seed(1), deal + next_seat).byte(other) >> shift;
                counts[usize::from(a << 4 | b & 15)] += 1.0;
            }
            let chi_squared: f64 = counts.iter().map(|n| (n - 100.0) * (n - 100.0) / 100.0).sum();
            assert!((165.0..345.0).contains(&chi_squared), "{chi_squared}");
        }
    }
}
