//! A board, in the forms that a planner looks things up in.

use super::cell::{Cell, Direction};
use super::movement::Movement;

/// Below every route's word, with room for what things add to it.
pub(super) const BLOCKED: i32 = i32::MIN / 2;
const OPEN: i32 = i32::MAX / 2;
/// Room for every movement, cell and heading. A power of two, so that an index needs no check.
const TRACKS: usize = 8 << 10;

/// A thing's movement, cell and heading, which fix where it is expected to go.
#[derive(Clone, Copy, Default)]
pub(super) struct Track(u16);

impl Track {
    /// Off the grid, where it stays.
    pub(super) const GONE: Self = Self::new(Movement::Still, Cell::NOWHERE, Direction::Up);

    #[inline(always)]
    pub(super) const fn new(movement: Movement, cell: Cell, heading: Direction) -> Self {
        Self((movement as u16) << 10 | (heading as u16) << 8 | cell.0 as u16)
    }

    #[inline(always)]
    pub(super) fn cell(self) -> Cell {
        Cell(self.0 as u8)
    }

    #[inline(always)]
    pub(super) fn heading(self) -> Direction {
        Direction::from_bits((self.0 >> 8) as u8)
    }
}

#[repr(align(64))]
pub(super) struct Terrain {
    /// By cell: [`BLOCKED`] in a wall, and otherwise above every route's word.
    pub(super) floor: [i32; 256],
    /// The same, but open only beside a wall, where the agent can stand still by walking into it.
    pub(super) resting: [i32; 256],
    /// The first and last rows with a free cell.
    pub(super) top: usize,
    pub(super) bottom: usize,
    next: [Track; TRACKS],
}

impl Terrain {
    /// `ends` gives where each move from each of the free `cells` ends.
    pub(super) fn new(cells: &[Cell], ends: &[[Cell; 4]; 256]) -> Self {
        let row = |cell: Option<&Cell>| cell.map_or(0, |cell| cell.y().into());
        let mut terrain = Self {
            floor: [BLOCKED; 256],
            resting: [BLOCKED; 256],
            top: row(cells.first()),
            bottom: row(cells.last()),
            next: [Track::GONE; TRACKS],
        };

        for &cell in cells {
            let ends = ends[cell.index()];
            terrain.floor[cell.index()] = OPEN;
            if ends.contains(&cell) {
                terrain.resting[cell.index()] = OPEN;
            }
            for movement in Movement::ALL {
                for heading in Direction::ALL {
                    let Track(index) = Track::new(movement, cell, heading);
                    terrain.next[usize::from(index)] =
                        expected_step(movement, cell, heading, ends[heading as usize]);
                }
            }
        }
        terrain
    }

    /// Where a thing is expected to be a step later.
    #[inline(always)]
    pub(super) fn advance(&self, Track(index): Track) -> Track {
        self.next[usize::from(index) % TRACKS]
    }
}

/// `ahead` is where a step forward from `cell` ends.
fn expected_step(movement: Movement, cell: Cell, heading: Direction, ahead: Cell) -> Track {
    match movement {
        Movement::Still => Track::new(movement, cell, heading),
        // It paces between two cells, which keeps it in step with the agent's own moves.
        Movement::RandomShort => Track::new(movement, ahead, heading.turned(2)),
        _ if ahead == cell => Track::new(movement, cell, heading.turned(movement.turn())),
        _ => Track::new(movement, ahead, heading),
    }
}
