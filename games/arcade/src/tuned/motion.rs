//! Where the pieces of a wave are, and how they move.

use super::lanes::{Backend, Bytes, LANES, Mask};
use crate::board::{Board, IN_A_WALL};
use crate::cell::{Cell, Direction, SIZE};
use crate::dice::{Roll, SEATS};
use crate::movement::Movement;
use crate::playout::LONGEST_RUN;

/// A table for [`Bytes::look_up`], from an expression in its index.
macro_rules! table {
    (|$index:ident| $entry:expr) => {{
        let (mut table, mut $index) = ([0_u8; 16], 0_u8);
        while $index < 16 {
            table[$index as usize] = $entry;
            $index += 1;
        }
        table
    }};
}

pub(super) use table;

const STEP_X: [u8; 16] = table!(|heading| Direction::from_bits(heading).offset().0 as u8);
const STEP_Y: [u8; 16] = table!(|heading| Direction::from_bits(heading).offset().1 as u8);
const ROW_START: [u8; 16] = table!(|y| Cell::new(0, y).0);
const LOW_BIT: [u8; 16] = table!(|x| (1_u16 << x) as u8);
const HIGH_BIT: [u8; 16] = table!(|x| (1_u16 << x >> 8) as u8);
/// Anything further than this from the agent is dead.
pub(super) const FURTHEST: u8 = 32;

/// A cell in each lane.
#[derive(Clone, Copy)]
pub(super) struct Spot<B: Backend> {
    pub(super) x: Bytes<B>,
    pub(super) y: Bytes<B>,
}

impl<B: Backend> Spot<B> {
    #[inline(always)]
    pub(super) fn splat(x: u8, y: u8) -> Self {
        Self { x: Bytes::splat(x), y: Bytes::splat(y) }
    }

    /// Where the dead lie. It packs to [`Cell::NOWHERE`], is beyond [`FURTHEST`] from every cell,
    /// and has walls all round, so most code needs no mask for them.
    #[inline(always)]
    pub(super) fn grave() -> Self {
        Self::splat(0x4f, 0x0f)
    }

    /// Each lane's [`Cell`].
    #[inline(always)]
    pub(super) fn packed(self) -> Bytes<B> {
        self.x | if B::SHUFFLES { self.y.look_up(&ROW_START) } else { self.y.shift_left(4) }
    }

    #[inline(always)]
    pub(super) fn distance(self, other: Self) -> Bytes<B> {
        (self.x - other.x).abs() + (self.y - other.y).abs()
    }

    #[inline(always)]
    pub(super) fn replace(&mut self, mask: Mask<B>, new: Self) {
        *self = Self { x: mask.select(new.x, self.x), y: mask.select(new.y, self.y) };
    }
}

#[derive(Clone, Copy)]
pub(super) struct Course<B: Backend> {
    pub(super) heading: Bytes<B>,
    steps_left: Bytes<B>,
}

impl<B: Backend> Course<B> {
    #[inline(always)]
    pub(super) fn facing(heading: Bytes<B>) -> Self {
        Self { heading, steps_left: Bytes::splat(0) }
    }

    /// One step of a `random-long` mover's choices, in the lanes of `mask`.
    #[inline(always)]
    pub(super) fn roam(&mut self, mask: Mask<B>, dice: &WaveDice, mut roll: Roll) {
        let mut choosing = mask & self.steps_left.equals(0);
        // Two rolls nearly always settle every lane, which makes the branch easy to predict.
        while choosing.any() {
            for _ in 0..2 {
                let byte = dice.bytes::<B>(roll);
                let mut length = byte.shift_right(2);
                let taken = choosing & length.below(6 * LONGEST_RUN);
                for multiple in [3, 1, 1] {
                    length = length.min(length - multiple * LONGEST_RUN);
                }
                self.heading = taken.select(byte & 3, self.heading);
                self.steps_left = taken.select(length + 1, self.steps_left);
                choosing = choosing & !taken;
                roll = roll.again();
            }
        }
        self.steps_left = self.steps_left - 1;
    }
}

#[derive(Clone, Copy)]
pub(super) struct Thing<B: Backend> {
    pub(super) spot: Spot<B>,
    pub(super) course: Course<B>,
}

/// The keys of a wave's [`Dice`].
#[derive(Default)]
pub(super) struct WaveDice {
    pub(super) low_keys: [u32; LANES / SEATS],
    pub(super) high_keys: [u32; LANES / SEATS],
}

impl WaveDice {
    #[inline(always)]
    pub(super) fn bytes<B: Backend>(&self, roll: Roll) -> Bytes<B> {
        let mut bytes = [0; LANES];
        for (key, seats) in bytes.as_chunks_mut().0.iter_mut().enumerate() {
            *seats = roll.hash(self.low_keys[key], self.high_keys[key]);
        }
        Bytes::from_array(bytes)
    }
}

/// A board, in the forms that a wave looks cells up in.
pub(super) struct Walls<'a> {
    board: &'a Board,
    /// The free cells of each row, split into bytes.
    low: [u8; 16],
    high: [u8; 16],
}

impl<'a> Walls<'a> {
    pub(super) fn new(board: &'a Board) -> Self {
        let [low, high] = [0, 8].map(|shift| board.free.map(|row| (row >> shift) as u8));
        Self { board, low, high }
    }

    /// For spots that are at most one step off the grid.
    #[inline(always)]
    pub(super) fn cover<B: Backend>(&self, Spot { x, y }: Spot<B>) -> Mask<B> {
        if !B::SHUFFLES {
            let cells = Spot { x: x & 15, y }.packed().to_array();
            return Bytes::from_array(wall_views(self.board, &cells)).equals(IN_A_WALL);
        }
        let low = y.look_up(&self.low) & x.look_up(&LOW_BIT);
        let high = y.look_up(&self.high) & x.look_up(&HIGH_BIT);
        (low | high).equals(0)
    }

    /// Each lane's entry in [`Board::wall_view_at`], for spots that are on the grid.
    #[inline(always)]
    pub(super) fn views<B: Backend>(&self, spot: Spot<B>) -> Bytes<B> {
        if !B::SHUFFLES {
            return Bytes::from_array(wall_views(self.board, &spot.packed().to_array()));
        }
        let mut views = Bytes::splat(0);
        for (y, row) in (0..SIZE).zip(self.board.wall_view_at.as_chunks().0) {
            views = spot.y.equals(y).select(spot.x.look_up(row), views);
        }
        views
    }

    /// Where a move ends, and whether a wall stopped it.
    #[inline(always)]
    pub(super) fn step<B: Backend>(&self, from: Spot<B>, heading: Bytes<B>) -> (Spot<B>, Mask<B>) {
        let mut end = from;
        if B::SHUFFLES {
            end =
                Spot { x: from.x + heading.look_up(&STEP_X), y: from.y + heading.look_up(&STEP_Y) };
        } else {
            for direction in Direction::ALL {
                let going = heading.equals(direction as u8);
                let (dx, dy) = direction.offset();
                end = Spot {
                    x: end.x + going.select(dx as u8, 0),
                    y: end.y + going.select(dy as u8, 0),
                };
            }
        }

        let blocked = self.cover(end);
        end.replace(blocked, from);
        (end, blocked)
    }

    /// A thing after a step forward or, at a wall, the turn of its `movement`.
    #[inline(always)]
    pub(super) fn advance<B: Backend>(&self, thing: Thing<B>, movement: Movement) -> Thing<B> {
        let (spot, blocked) = self.step(thing.spot, thing.course.heading);
        let heading = (thing.course.heading + blocked.select(movement.turn(), 0)) & 3;
        Thing { spot, course: Course { heading, ..thing.course } }
    }
}

#[inline(never)]
fn wall_views(board: &Board, cells: &[u8; LANES]) -> [u8; LANES] {
    cells.each_ref().map(|&cell| board.wall_view_at[usize::from(cell)])
}
