//! Cells of a square grid, with x to the right and y down.

/// A column and a row, or a step between two.
pub(crate) type Cell = [i32; 2];

/// Up, right, down and left.
pub(crate) const STEPS: [Cell; 4] = [[0, -1], [1, 0], [0, 1], [-1, 0]];

pub(crate) fn add(a: Cell, b: Cell) -> Cell {
    [a[0] + b[0], a[1] + b[1]]
}

pub(crate) fn subtract(a: Cell, b: Cell) -> Cell {
    add(a, scale(b, -1))
}

pub(crate) fn scale(cell: Cell, factor: i32) -> Cell {
    cell.map(|part| part * factor)
}

/// Turns clockwise about the origin.
pub(crate) fn turn(cell: Cell, quarters: u8) -> Cell {
    (0..quarters).fold(cell, |[x, y], _| [-y, x])
}

/// The steps from one cell to another, if nothing is in the way.
pub(crate) fn distance(a: Cell, b: Cell) -> i32 {
    (a[0] - b[0]).abs() + (a[1] - b[1]).abs()
}
