//! Places on the grid, moves between them, and sets of them.

use std::ops::{BitAnd, BitOr, Not};

/// The cells along each side of the grid.
pub const SIZE: u8 = 15;

/// A place on the grid, counting from the top left.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cell(pub(super) u8);

impl Cell {
    /// Off the grid: where the dead are.
    pub(super) const NOWHERE: Self = Self(u8::MAX);
    pub(super) const CENTRE: Self = Self::new(SIZE / 2, SIZE / 2);

    /// Coordinates wrap at 16, and 15 is off the grid.
    pub const fn new(x: u8, y: u8) -> Self {
        Self(y << 4 | x & 15)
    }

    pub(super) const fn x(self) -> u8 {
        self.0 & 15
    }

    pub(super) const fn y(self) -> u8 {
        self.0 >> 4
    }

    pub(super) const fn index(self) -> usize {
        self.0 as usize
    }

    pub(super) fn offset_to(self, other: Self) -> (i8, i8) {
        (other.x() as i8 - self.x() as i8, other.y() as i8 - self.y() as i8)
    }

    /// The Manhattan distance.
    pub(super) fn distance(self, other: Self) -> u8 {
        self.x().abs_diff(other.x()) + self.y().abs_diff(other.y())
    }

    pub(super) fn shifted(self, (dx, dy): (i8, i8)) -> Self {
        let x = self.x().wrapping_add_signed(dx);
        let y = self.y().wrapping_add_signed(dy);
        if x < SIZE && y < SIZE { Self::new(x, y) } else { Self::NOWHERE }
    }
}

/// A move, or the way that a thing faces.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "the names say it all")]
pub enum Direction {
    Up,
    Right,
    Down,
    Left,
}

impl Direction {
    pub(super) const ALL: [Self; 4] = [Self::Up, Self::Right, Self::Down, Self::Left];

    /// The direction in the lowest two bits.
    pub(super) const fn from_bits(bits: u8) -> Self {
        // A match compiles to nothing, where an array would be looked up.
        match bits % 4 {
            0 => Self::Up,
            1 => Self::Right,
            2 => Self::Down,
            _ => Self::Left,
        }
    }

    /// After so many quarter turns to the right.
    pub(super) const fn turned(self, quarters: u8) -> Self {
        Self::from_bits(self as u8 + quarters)
    }

    pub(super) const fn offset(self) -> (i8, i8) {
        [(0, -1), (1, 0), (0, 1), (-1, 0)][self as usize]
    }
}

/// A bit for each cell, by its index. A row is 16 bits, of which the last is off the grid.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct CellSet([u64; 4]);

impl CellSet {
    #[inline(always)]
    pub(super) fn insert(&mut self, cell: Cell) {
        self.0[cell.index() / 64] |= 1 << (cell.index() % 64);
    }

    #[inline(always)]
    pub(super) fn contains(&self, cell: Cell) -> bool {
        self.0[cell.index() / 64] >> (cell.index() % 64) & 1 == 1
    }

    #[inline(always)]
    pub(super) fn is_empty(self) -> bool {
        self.0[0] | self.0[1] | self.0[2] | self.0[3] == 0
    }

    /// Every cell that is one move from one of these. Some may be off the grid.
    #[inline(always)]
    pub(super) fn neighbours(self) -> Self {
        let [a, b, c, d] = self.0;
        let around = |above: u64, rows: u64, below: u64| {
            rows << 1 | rows >> 1 | rows << 16 | above >> 48 | rows >> 16 | below << 48
        };
        Self([around(0, a, b), around(a, b, c), around(b, c, d), around(c, d, 0)])
    }
}

impl FromIterator<Cell> for CellSet {
    #[inline(always)]
    fn from_iter<Cells: IntoIterator<Item = Cell>>(cells: Cells) -> Self {
        let mut set = Self::default();
        for cell in cells {
            set.insert(cell);
        }
        set
    }
}

impl BitAnd for CellSet {
    type Output = Self;

    #[inline(always)]
    fn bitand(self, other: Self) -> Self {
        Self(std::array::from_fn(|word| self.0[word] & other.0[word]))
    }
}

impl BitOr for CellSet {
    type Output = Self;

    #[inline(always)]
    fn bitor(self, other: Self) -> Self {
        Self(std::array::from_fn(|word| self.0[word] | other.0[word]))
    }
}

impl Not for CellSet {
    type Output = Self;

    #[inline(always)]
    fn not(self) -> Self {
        Self(std::array::from_fn(|word| !self.0[word]))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_neighbours_of_a_cell_on_the_grid_are_those_at_a_distance_of_one() {
        let cells = || (0..SIZE).flat_map(|y| (0..SIZE).map(move |x| Cell::new(x, y)));
        let grid: CellSet = cells().collect();
        for cell in cells() {
            let expected: CellSet = cells().filter(|other| other.distance(cell) == 1).collect();
            assert_eq!(CellSet::from_iter([cell]).neighbours() & grid, expected);
        }
    }
}
