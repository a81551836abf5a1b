//! The units and laws of motion, in whole numbers.
//!
//! Lengths are in 3,600ths of a pixel. At 60 frames a second, every speed and every gravity that
//! is whole in pixels and seconds is then whole in these units too.

use std::ops::RangeInclusive;

use ludoforge_kind::input::{Invalid, within};
use serde::{Deserialize, Serialize};

use crate::cell::Cell;

pub(crate) const FRAMES_A_SECOND: u32 = 60;
pub(crate) const CELL_PIXELS: u32 = 8;
pub(crate) const PIXEL: i32 = 3600;
pub(crate) const CELL: i32 = CELL_PIXELS as i32 * PIXEL;
/// The player is one cell high.
pub(crate) const PLAYER_WIDTH: i32 = CELL / 2;
const FASTEST_FALL: i32 = speed(240);

/// No stride is longer than the room beside the player in a cell.
const RUNS: RangeInclusive<u32> = 40..=240;
/// No frame of a jump covers a whole cell.
pub(crate) const JUMPS: RangeInclusive<u32> = 1..=470;
pub(crate) const GRAVITIES: RangeInclusive<u32> = 20..=5000;

/// From pixels a second to units a frame.
pub(crate) const fn speed(pixels_a_second: u32) -> i32 {
    pixels_a_second as i32 * (PIXEL / FRAMES_A_SECOND as i32)
}

/// The speed of a fall, one frame later.
pub(crate) fn accelerate(fall: i32, gravity: u32) -> i32 {
    (fall + gravity as i32).min(FASTEST_FALL)
}

/// The cells that a body covers along one axis.
pub(crate) fn covered(from: i32, length: i32) -> RangeInclusive<i32> {
    from.div_euclid(CELL)..=(from + length - 1).div_euclid(CELL)
}

/// The player's powers before any power-up, in pixels and seconds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Physics {
    pub(crate) run: u32,
    pub(crate) gravity: u32,
    pub(crate) jump: u32,
}

impl Default for Physics {
    fn default() -> Self {
        Self { run: 80, gravity: 420, jump: 200 }
    }
}

impl Physics {
    pub(crate) fn check(self) -> Result<(), Invalid> {
        within("run", self.run, RUNS)?;
        within("gravity", self.gravity, GRAVITIES)?;
        within("jump", self.jump, JUMPS)
    }

    pub(crate) fn lanes(self) -> Lanes {
        Lanes { stride: speed(self.run), body: PLAYER_WIDTH }
    }
}

/// The places across a map where a body can be, given that it moves by whole strides.
#[derive(Clone, Copy)]
pub(crate) struct Lanes {
    pub(crate) stride: i32,
    body: i32,
}

impl Lanes {
    /// One for each column.
    pub(crate) const COLUMNS: Self = Self { stride: CELL, body: CELL };

    /// The first and last lane that lie wholly in a range of columns.
    pub(crate) fn inside(self, first: i32, last: i32) -> [i32; 2] {
        let left = (first * CELL + self.stride - 1) / self.stride;
        [left, ((last + 1) * CELL - self.body) / self.stride]
    }

    /// The first and last lane that overlap a column.
    pub(crate) fn touching(self, column: i32) -> [i32; 2] {
        let left = (column * CELL - self.body).div_euclid(self.stride) + 1;
        [left.max(0), ((column + 1) * CELL - 1) / self.stride]
    }

    pub(crate) fn in_a_cell(self) -> i32 {
        (CELL + self.stride - 1) / self.stride
    }

    pub(crate) fn middle_of(self, cell: Cell) -> i32 {
        let [left, right] = self.inside(cell.x.into(), cell.x.into());
        (left + right) / 2
    }

    pub(crate) fn columns(self, lane: i32) -> RangeInclusive<i32> {
        covered(lane * self.stride, self.body)
    }
}
