//! Evolved walls. They are drawn in symmetric strokes, so that a room looks designed.

use std::ops::RangeInclusive;

use ludoforge_kind::Rng;
use rand::RngExt;
use rand::seq::IndexedRandom;
use serde::{Deserialize, Serialize};

use crate::board::{Board, START, free_cells};
use crate::cell::{CellSet, SIZE};

const LAST: u8 = SIZE - 1;
/// The rows and columns within the border.
const INSIDE: RangeInclusive<u8> = 1..=LAST - 1;
/// The free cells that a room keeps, of the 169 within its border.
const LEAST_FLOOR: usize = 100;
const FIRST_STROKES: RangeInclusive<u8> = 1..=4;
/// The chance that a stroke builds walls, and does not clear them.
const BUILDING: f64 = 0.6;
/// The strokes that are tried before a room is left as it is.
const TRIES: usize = 30;

/// A room's free cells, as in [`Board::free`]. A game can always be played in it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "[u16; 16]")]
pub struct Walls([u16; 16]);

#[derive(Clone, Copy)]
enum Symmetry {
    /// Left mirrors right, and top mirrors bottom.
    Mirrors,
    QuarterTurn,
    HalfTurn,
}

impl Symmetry {
    const ALL: [Self; 3] = [Self::Mirrors, Self::QuarterTurn, Self::HalfTurn];

    fn images(self, x: u8, y: u8) -> [(u8, u8); 4] {
        let opposite = (LAST - x, LAST - y);
        match self {
            Self::Mirrors => [(x, y), opposite, (LAST - x, y), (x, LAST - y)],
            Self::QuarterTurn => [(x, y), opposite, (LAST - y, x), (y, LAST - x)],
            Self::HalfTurn => [(x, y), opposite, (x, y), opposite],
        }
    }
}

impl Walls {
    pub(super) fn of(board: &Board) -> Self {
        Self(board.free)
    }

    /// A border, and a few strokes in one symmetry.
    pub(super) fn random(rng: &mut Rng) -> Self {
        let mut free = [0; 16];
        free[1..usize::from(LAST)].fill((1 << LAST) - 2);
        let symmetry = *Symmetry::ALL.choose(rng).expect("there are symmetries");
        let strokes = 0..rng.random_range(FIRST_STROKES);
        strokes.fold(Self(free), |walls, _| walls.with_a_stroke(symmetry, 1.0, rng))
    }

    /// With one more stroke, in the fullest symmetry that the room has.
    pub(super) fn mutated(self, rng: &mut Rng) -> Self {
        let symmetry = Symmetry::ALL.into_iter().find(|&symmetry| self.has(symmetry));
        self.with_a_stroke(symmetry.unwrap_or(Symmetry::HalfTurn), BUILDING, rng)
    }

    pub(super) fn board(self) -> Board {
        Board::new(self.0)
    }

    fn has(&self, symmetry: Symmetry) -> bool {
        let mut images =
            free_cells(&self.0).into_iter().flat_map(|it| symmetry.images(it.x(), it.y()));
        images.all(|(x, y)| self.0[usize::from(y)] >> x & 1 == 1)
    }

    fn with_a_stroke(self, symmetry: Symmetry, building: f64, rng: &mut Rng) -> Self {
        let mut tries = (0..TRIES).map(|_| self.stroked(symmetry, rng.random_bool(building), rng));
        tries.find(|walls| *walls != self && walls.is_good_to_play_in()).unwrap_or(self)
    }

    /// Builds or clears a bar or a small block, and its images.
    fn stroked(mut self, symmetry: Symmetry, builds: bool, rng: &mut Rng) -> Self {
        let length = rng.random_range(1..=6);
        let breadth = if length <= 3 { rng.random_range(1..=2) } else { 1 };
        let (width, height) = if rng.random() { (length, breadth) } else { (breadth, length) };
        let left = rng.random_range(INSIDE);
        let top = rng.random_range(INSIDE);

        for y in top..(top + height).min(LAST) {
            for x in left..(left + width).min(LAST) {
                for (x, y) in symmetry.images(x, y) {
                    let row = &mut self.0[usize::from(y)];
                    *row = if builds { *row & !(1 << x) } else { *row | 1 << x };
                }
            }
        }
        self
    }

    /// Whether it is roomy, has a place to start, and is all of one piece.
    fn is_good_to_play_in(&self) -> bool {
        let cells = free_cells(&self.0);
        let start =
            cells.iter().find(|cell| START.contains(&cell.x()) && START.contains(&cell.y()));
        let Some(&start) = start.filter(|_| cells.len() >= LEAST_FLOOR) else { return false };

        let floor: CellSet = cells.into_iter().collect();
        let mut reached = CellSet::from_iter([start]);
        loop {
            let further = (reached | reached.neighbours()) & floor;
            if further == reached {
                return reached == floor;
            }
            reached = further;
        }
    }
}

impl TryFrom<[u16; 16]> for Walls {
    type Error = String;

    fn try_from(free: [u16; 16]) -> Result<Self, String> {
        if free[usize::from(SIZE)] != 0 || free.iter().any(|row| row >> SIZE != 0) {
            return Err("the walls have a free cell that is off the grid".into());
        }
        Board::check_room(&free).map(|()| Self(free))
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use ludoforge_kind::Seed;

    use super::*;
    use crate::board::NO_PATH;

    #[test]
    fn evolved_rooms_differ_and_stay_symmetric_bordered_and_connected() {
        let mut rng = Seed(1).rng();
        let mut rooms = BTreeSet::new();
        for _ in 0..30 {
            let walls = (0..20).fold(Walls::random(&mut rng), |walls, _| walls.mutated(&mut rng));
            assert_eq!(Walls::try_from(walls.0), Ok(walls));
            assert!(walls.has(Symmetry::HalfTurn));

            let board = walls.board();
            let cells = board.free_cells();
            assert!(cells.iter().all(|it| INSIDE.contains(&it.x()) && INSIDE.contains(&it.y())));
            let lengths = &board.paths().lengths[cells[0].index()];
            assert!(cells.iter().all(|cell| lengths[cell.index()] != NO_PATH));
            rooms.insert(walls.0);
        }
        assert_eq!(rooms.len(), 30);
    }

    #[test]
    fn stored_walls_that_could_not_be_played_in_are_refused() {
        assert!(Walls::try_from([0; 16]).is_err());
        assert!(Walls::try_from([u16::MAX; 16]).is_err());
    }
}
