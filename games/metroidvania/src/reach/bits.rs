//! Sets of lanes, a bit for each.

use std::array::from_fn;
use std::ops::{BitAnd, BitOr, Sub};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Bits<const N: usize>(pub(super) [u64; N]);

impl<const N: usize> Bits<N> {
    pub(super) const NONE: Self = Self([0; N]);

    /// The lanes from `left` to `right`, both included.
    pub(super) fn span([left, right]: [i32; 2]) -> Self {
        let below = |count: i32| !u64::MAX.unbounded_shl(count.max(0) as u32);
        Self(from_fn(|at| below(right + 1 - 64 * at as i32) & !below(left - 64 * at as i32)))
    }

    pub(super) fn is_empty(self) -> bool {
        self.0.iter().fold(0, |any, word| any | word) == 0
    }

    pub(super) fn contains(self, lane: i32) -> bool {
        self.0[lane as usize / 64] >> (lane % 64) & 1 == 1
    }

    pub(super) fn first(self) -> Option<i32> {
        let at = self.0.iter().position(|&word| word != 0)?;
        Some(64 * at as i32 + self.0[at].trailing_zeros() as i32)
    }

    fn last(self) -> Option<i32> {
        let at = self.0.iter().rposition(|&word| word != 0)?;
        Some(64 * at as i32 + self.0[at].ilog2() as i32)
    }

    /// `W` of its words, from the one at `start`.
    #[inline(always)]
    pub(super) fn window<const W: usize>(&self, start: usize) -> Bits<W> {
        let words = &self.0[start..start + W];
        Bits(from_fn(|at| words[at]))
    }

    /// Adds the lanes of a [`window`](Self::window).
    #[inline(always)]
    pub(super) fn add_window<const W: usize>(&mut self, start: usize, window: Bits<W>) {
        let both = self.window(start) | window;
        self.0[start..start + W].copy_from_slice(&both.0);
    }

    /// The start of a smaller window that holds every member and its neighbours, if one does.
    pub(super) fn fitting_window<const W: usize>(self) -> Option<usize> {
        let last_start = N.checked_sub(W).filter(|&spare| spare > 0)?;
        let left = self.first()? as usize;
        let right = self.last()? as usize;
        let latest = last_start.min(left.saturating_sub(1) / 64);
        let earliest = last_start.min(((right + 1) / 64 + 1).saturating_sub(W));
        let centred = ((left + right) / 2 + 32).saturating_sub(32 * W) / 64;
        (earliest <= latest).then(|| centred.clamp(earliest, latest))
    }

    /// The lanes that are one to the left or to the right of a member.
    pub(super) fn neighbours(self) -> Self {
        let word = |at: usize| self.0.get(at).copied().unwrap_or(0);
        let from_left = |at: usize| word(at) << 1 | word(at.wrapping_sub(1)) >> 63;
        Self(from_fn(|at| from_left(at) | word(at) >> 1 | word(at + 1) << 63))
    }

    /// The ends of the unbroken run of members that includes `lane`.
    pub(super) fn run_around(self, lane: i32) -> [i32; 2] {
        let gaps = Self([u64::MAX; N]) - self;
        let before = Self::span([0, lane]);
        let left = (gaps & before).last().map_or(0, |gap| gap + 1);
        [left, (gaps - before).first().unwrap_or(64 * N as i32) - 1]
    }
}

impl<const N: usize> BitAnd for Bits<N> {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Self(from_fn(|at| self.0[at] & other.0[at]))
    }
}

impl<const N: usize> BitOr for Bits<N> {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(from_fn(|at| self.0[at] | other.0[at]))
    }
}

impl<const N: usize> Sub for Bits<N> {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self(from_fn(|at| self.0[at] & !other.0[at]))
    }
}
