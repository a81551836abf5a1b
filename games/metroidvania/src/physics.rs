//! How the player moves, frame by frame, in whole numbers.
//!
//! Lengths are in 3,600ths of a pixel. At 60 frames a second, every speed and every gravity that
//! is whole in pixels and seconds is then whole in these units too.

use std::ops::RangeInclusive;

use ludoforge_kind::input::{Invalid, within};
use serde::{Deserialize, Serialize};

use crate::keys::Keys;
use crate::level::{Cell, Held, Level};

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

    pub(crate) fn middle_of(self, cell: Cell) -> i32 {
        let [left, right] = self.inside(cell.x.into(), cell.x.into());
        (left + right) / 2
    }

    pub(crate) fn columns(self, lane: i32) -> RangeInclusive<i32> {
        covered(lane * self.stride, self.body)
    }
}

/// How a game ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Ending {
    /// The player touched the exit.
    Won,
    /// The player fell out of the bottom of the map.
    Fell,
    /// Enemies took the player's last heart.
    Killed,
    /// The start is in a solid cell.
    Buried,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Player {
    pub(crate) lane: i32,
    /// Of the head, downward from the top of the map.
    pub(crate) y: i32,
    fall: i32,
    pub(crate) held: Held,
    pub(crate) ending: Option<Ending>,
}

impl Player {
    pub(crate) fn new(level: &Level) -> Self {
        let ending = level.is_walled_in(level.start).then_some(Ending::Buried);
        Self { ending, ..Self::at_rest(level, level.start, 0) }
    }

    fn at_rest(level: &Level, cell: Cell, held: Held) -> Self {
        let (lane, y) = (level.physics.lanes().middle_of(cell), i32::from(cell.y) * CELL);
        Self { lane, y, fall: 0, held, ending: None }
    }

    /// The row that the player fills, if neither rising nor falling.
    pub(crate) fn resting_row(self) -> Option<i32> {
        (self.fall == 0 && self.y % CELL == 0).then_some(self.y / CELL)
    }

    pub(crate) fn is_standing(self, level: &Level) -> bool {
        self.resting_row().is_some() && Self { y: self.y + 1, ..self }.collides(level)
    }

    /// One frame later: first across, then up or down.
    pub(crate) fn step(mut self, level: &Level, keys: Keys) -> Self {
        // A stage may begin on top of another item.
        if let Some(touched) = self.touch(level) {
            return touched;
        }
        let abilities = level.abilities(self.held);
        if keys.jump && self.is_standing(level) {
            self.fall = -speed(abilities.jump);
        }
        let across = Self { lane: self.lane + keys.direction(), ..self };
        if !across.collides(level) {
            self = across;
        }
        if let Some(touched) = self.touch(level) {
            return touched;
        }
        self.fall = accelerate(self.fall, abilities.gravity);
        self.y += self.fall;
        if self.collides(level) {
            self.y = (self.y.div_euclid(CELL) + i32::from(self.fall < 0)) * CELL;
            self.fall = 0;
        }
        if self.y > (level.height - 1) * CELL {
            return Self { ending: Some(Ending::Fell), ..self };
        }
        self.touch(level).unwrap_or(self)
    }

    fn collides(self, level: &Level) -> bool {
        let index = level.abilities(self.held).collision_index;
        let mut columns = level.physics.lanes().columns(self.lane);
        columns.any(|x| covered(self.y, CELL).any(|y| level.is_solid(x, y, index)))
    }

    /// Taking a power-up stops the player in its cell, so each stage has a single beginning.
    fn touch(self, level: &Level) -> Option<Self> {
        let (columns, rows) = (level.physics.lanes().columns(self.lane), covered(self.y, CELL));
        let touches =
            |cell: Cell| columns.contains(&cell.x.into()) && rows.contains(&cell.y.into());
        if touches(level.exit) {
            return Some(Self { ending: Some(Ending::Won), ..self });
        }
        let taken = level.members(!self.held).find(|&index| touches(level.powerups[index].at))?;
        Some(Self::at_rest(level, level.powerups[taken].at, self.held | 1 << taken))
    }
}
