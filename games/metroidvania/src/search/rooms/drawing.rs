//! The cells of a room: its walls, its furniture, and the ways out of it.

use serde::{Deserialize, Serialize};

use crate::level::{AIR, LEDGE, ROCK, VINE};
use crate::search::templates::Block;

/// What stands in a passage.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(super) enum Gate {
    Open,
    /// With its cell value.
    Door(u8),
    /// A step of 8 cells, where the usual jump is 5. It can always be dropped down.
    High,
    /// A step of 11 or 12.
    Higher,
}

/// A way through the wall or the floor between two rooms.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Passage {
    pub(super) gate: Gate,
    /// Below [`PLACES`]: how far up the wall, or how far along the floor.
    pub(super) place: u8,
}

pub(super) const PLACES: u8 = 3;

/// Each can be crossed both ways with the usual jump, and leaves the walls free for doorways.
pub(super) const FURNITURE: [&[Block]; 12] = [
    // A hall with a balcony.
    &[(VINE, [3, 1, 1, 5]), (VINE, [11, 1, 1, 3]), (LEDGE, [5, 11, 6, 1])],
    // A block, and two hurdles.
    &[(ROCK, [6, 11, 4, 4]), (VINE, [12, 1, 1, 6])],
    &[(ROCK, [4, 12, 2, 3]), (ROCK, [10, 11, 2, 4])],
    // A pyramid, and stairs up to a cliff with a foothold.
    &[(ROCK, [4, 12, 8, 3]), (ROCK, [6, 9, 4, 3]), (VINE, [2, 1, 1, 4])],
    &[(ROCK, [4, 12, 3, 3]), (ROCK, [7, 8, 3, 7]), (LEDGE, [10, 11, 2, 1]), (VINE, [10, 8, 1, 3])],
    // A tower, climbed by ledges on both sides.
    &[
        (ROCK, [7, 5, 2, 10]),
        (LEDGE, [3, 11, 2, 1]),
        (LEDGE, [5, 8, 6, 1]),
        (LEDGE, [11, 11, 2, 1]),
    ],
    // A crawl under a hanging rock, and a chicane.
    &[(ROCK, [6, 1, 4, 12]), (VINE, [5, 1, 1, 7])],
    &[(ROCK, [4, 10, 2, 5]), (ROCK, [9, 1, 2, 12]), (VINE, [11, 1, 1, 4])],
    // Two storeys, and a switchback.
    &[(ROCK, [4, 7, 11, 1]), (LEDGE, [1, 11, 3, 1]), (VINE, [9, 8, 1, 3])],
    &[(LEDGE, [1, 11, 10, 1]), (LEDGE, [5, 7, 10, 1]), (VINE, [13, 8, 1, 4])],
    // Stepping stones, and a cave.
    &[(LEDGE, [3, 11, 2, 1]), (LEDGE, [7, 8, 2, 1]), (LEDGE, [11, 5, 2, 1]), (VINE, [11, 6, 1, 4])],
    &[(ROCK, [1, 1, 14, 2]), (ROCK, [5, 3, 7, 3]), (ROCK, [7, 6, 3, 3]), (ROCK, [5, 13, 5, 2])],
];

pub(super) const WALLS: [Block; 4] =
    [(ROCK, [0, 0, 16, 1]), (ROCK, [15, 0, 1, 16]), (ROCK, [0, 15, 16, 1]), (ROCK, [0, 0, 1, 16])];

pub(super) fn mirrored((value, [x, y, across, down]): Block) -> Block {
    (value, [16 - x - across, y, across, down])
}

impl Passage {
    fn filling(self) -> u8 {
        if let Gate::Door(value) = self.gate { value } else { AIR }
    }

    /// As a doorway in a room's right wall. The room beyond has its mirror image.
    pub(super) fn doorway(self, mut fill: impl FnMut(Block)) {
        let [top, height] = match self.gate {
            Gate::High => [3, 4],
            Gate::Higher => [1, 3],
            _ => [11 - 4 * u32::from(self.place), 4],
        };
        let sill = top + height;

        // Furniture must not block it.
        fill((AIR, [12, top, 3, height]));
        fill((self.filling(), [15, top, 1, height]));
        if sill < 15 {
            fill((LEDGE, [14, sill, 1, 1]));
        }
        if sill < 11 && !matches!(self.gate, Gate::High | Gate::Higher) {
            fill((LEDGE, [11, 11, 2, 1]));
        }
    }

    fn left(self) -> u32 {
        2 + 4 * u32::from(self.place)
    }

    /// As a hole in a room's floor.
    pub(super) fn hole(self, mut fill: impl FnMut(Block)) {
        fill((AIR, [self.left(), 12, 4, 3]));
        fill((self.filling(), [self.left(), 15, 4, 1]));
    }

    /// As the rungs that lead up to that hole, from the room below.
    pub(super) fn ladder(self, mut fill: impl FnMut(Block)) {
        let left = self.left();
        let beside = if self.place == 2 { left - 3 } else { left + 4 };
        fill((AIR, [left, 0, 4, 11]));
        fill((LEDGE, [left + 1, 3, 2, 1]));
        if self.gate != Gate::Higher {
            fill((LEDGE, [left + 1, 11, 3, 1]));
        }
        if !matches!(self.gate, Gate::High | Gate::Higher) {
            fill((AIR, [beside, 3, 3, 4]));
            fill((LEDGE, [beside, 7, 3, 1]));
        }
    }
}
