//! The grid, its walls, and the shortest paths across it.

use std::collections::VecDeque;
use std::ops::RangeInclusive;
use std::sync::{Arc, LazyLock};

use ludoforge_kind::input::Invalid;

/// The cells along each side of the grid.
pub const SIZE: u8 = 15;
/// The agent starts with both coordinates in this range.
pub(super) const START: RangeInclusive<u8> = 5..=8;
/// A thing starts further than this from the agent.
pub(super) const START_CLEARANCE: u8 = 1;
/// A teleport lands further than this from the agent.
pub(super) const TELEPORT_CLEARANCE: u8 = 2;
/// The cells within two steps of the agent, in reading order, without its own.
#[rustfmt::skip]
pub(super) const VIEW: [(i8, i8); 12] = [
                       (0, -2),
             (-1, -1), (0, -1), (1, -1),
    (-2, 0), (-1,  0),          (1,  0), (2, 0),
             (-1,  1), (0,  1), (1,  1),
                       (0,  2),
];
pub(super) const NO_PATH: u8 = u8::MAX;
pub(super) const IN_A_WALL: u8 = u8::MAX;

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

    fn shifted(self, (dx, dy): (i8, i8)) -> Self {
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
        Self::ALL[bits as usize % 4]
    }

    /// After so many quarter turns to the right.
    pub(super) const fn turned(self, quarters: u8) -> Self {
        Self::from_bits(self as u8 + quarters)
    }

    pub(super) const fn offset(self) -> (i8, i8) {
        [(0, -1), (1, 0), (0, 1), (-1, 0)][self as usize]
    }
}

/// A byte for every ordered pair of cells.
pub(super) type PairTable = Box<[[u8; 256]; 256]>;

/// A layout of walls, with what follows from it.
pub(super) struct Board {
    /// Bit `x` of row `y` is set where the cell is free.
    pub(super) free: [u16; 16],
    /// The steps on a shortest path from one cell to another.
    pub(super) path_lengths: PairTable,
    /// A bit for each move from the first cell that ends as near to the second as any does.
    pub(super) best_moves: PairTable,
    /// The patterns of walls that can be seen from a cell, a bit for each cell of [`VIEW`].
    pub(super) wall_views: Vec<u16>,
    /// For each cell, its place in `wall_views`, or [`IN_A_WALL`].
    pub(super) wall_view_at: [u8; 256],
}

impl Board {
    /// A border and two bars.
    pub(super) fn standard() -> Arc<Self> {
        static STANDARD: LazyLock<Arc<Board>> = LazyLock::new(|| {
            let mut free = [0; 16];
            free[1..14].fill(0b011_1111_1111_1110);
            free[3] = 0b011_1000_0000_1110;
            free[11] = 0b011_1000_0000_1110;
            Arc::new(Board::new(free))
        });
        Arc::clone(&STANDARD)
    }

    /// Reads the value of a `walls` key, which may be left out.
    pub(super) fn from_rows(rows: Option<&[String]>) -> Result<Arc<Self>, Invalid> {
        let Some(rows) = rows else { return Ok(Self::standard()) };
        if rows.len() != usize::from(SIZE) {
            return Err(Invalid::new("walls", format!("has {} rows; write {SIZE}", rows.len())));
        }
        let mut free = [0; 16];
        for (y, row) in rows.iter().enumerate() {
            free[y] = parse_row(row.trim()).map_err(|e| Invalid::new(format!("walls[{y}]"), e))?;
        }
        let board = Self::new(free);
        board.check_room().map_err(|problem| Invalid::new("walls", problem))?;
        Ok(Arc::new(board))
    }

    pub(super) fn rows(&self) -> Vec<String> {
        let symbol = |x, y| if self.is_free(Cell::new(x, y)) { '.' } else { '#' };
        (0..SIZE).map(|y| (0..SIZE).map(|x| symbol(x, y)).collect()).collect()
    }

    pub(super) fn is_free(&self, cell: Cell) -> bool {
        self.free[usize::from(cell.y())] >> cell.x() & 1 == 1
    }

    pub(super) fn is_wall_at(&self, from: Cell, offset: (i8, i8)) -> bool {
        !self.is_free(from.shifted(offset))
    }

    /// Where a move ends: where it began, if a wall is in the way.
    pub(super) fn step(&self, from: Cell, direction: Direction) -> Cell {
        let to = from.shifted(direction.offset());
        if self.is_free(to) { to } else { from }
    }

    fn new(free: [u16; 16]) -> Self {
        let table = |fill| vec![[fill; 256]; 256].try_into().expect("there are 256 rows");
        let mut board = Self {
            free,
            path_lengths: table(NO_PATH),
            best_moves: table(0),
            wall_views: Vec::new(),
            wall_view_at: [IN_A_WALL; 256],
        };
        for cell in board.free_cells() {
            board.find_paths_to(cell);
            board.record_view(cell);
        }
        board
    }

    fn free_cells(&self) -> Vec<Cell> {
        (0..=u8::MAX).map(Cell).filter(|&cell| self.is_free(cell)).collect()
    }

    fn find_paths_to(&mut self, goal: Cell) {
        let mut lengths = [NO_PATH; 256];
        lengths[goal.index()] = 0;
        let mut frontier = VecDeque::from([goal]);

        while let Some(cell) = frontier.pop_front() {
            let ends = Direction::ALL.map(|direction| self.step(cell, direction));
            for end in ends {
                if lengths[end.index()] == NO_PATH {
                    lengths[end.index()] = lengths[cell.index()] + 1;
                    frontier.push_back(end);
                }
            }
            let left = ends.map(|end| lengths[end.index()]);
            let best = (0..4).filter(|&way| left.iter().all(|&other| left[way] <= other));
            self.best_moves[cell.index()][goal.index()] = best.map(|way| 1 << way).sum();
            self.path_lengths[cell.index()][goal.index()] = lengths[cell.index()];
        }
    }

    fn record_view(&mut self, cell: Cell) {
        let walls = (0..VIEW.len()).filter(|&place| self.is_wall_at(cell, VIEW[place]));
        let view = walls.map(|place| 1 << place).sum();
        let place = self.wall_views.iter().position(|&known| known == view).unwrap_or_else(|| {
            self.wall_views.push(view);
            self.wall_views.len() - 1
        });
        self.wall_view_at[cell.index()] = place as u8;
    }

    /// Starts and teleports draw cells until one fits, so one must.
    fn check_room(&self) -> Result<(), String> {
        let cells = self.free_cells();
        if !cells.iter().any(|cell| START.contains(&cell.x()) && START.contains(&cell.y())) {
            return Err(
                "the agent has nowhere to start; free a cell with x and y from 5 to 8".into()
            );
        }
        let cramped =
            |from: &&Cell| cells.iter().all(|&to| from.distance(to) <= TELEPORT_CLEARANCE);
        cells.iter().find(cramped).map_or(Ok(()), |cell| {
            let x = cell.x();
            let y = cell.y();
            Err(format!("nothing could teleport from ({x}, {y}); free a cell 3 or more from it"))
        })
    }
}

fn parse_row(row: &str) -> Result<u16, String> {
    if let Some(other) = row.chars().find(|symbol| !matches!(symbol, '#' | '.')) {
        return Err(format!("has {other:?}; write # for a wall and . for a free cell"));
    }
    if row.len() != usize::from(SIZE) {
        return Err(format!("has {} cells; write {SIZE}", row.len()));
    }
    Ok(row.match_indices('.').map(|(x, _)| 1 << x).sum())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_standard_board_has_a_border_and_two_bars() {
        let rows = Board::standard().rows();
        for (y, row) in rows.iter().enumerate() {
            let expected = match y {
                0 | 14 => "###############",
                3 | 11 => "#...#######...#",
                _ => "#.............#",
            };
            assert_eq!(row, expected);
        }
    }

    #[test]
    fn paths_go_round_walls() {
        let board = Board::standard();
        let below = Cell::new(5, 4).index();
        let above = Cell::new(5, 2).index();
        assert_eq!(board.path_lengths[below][above], 6);
        assert_eq!(board.best_moves[below][above], 1 << Direction::Left as u8);
        // The way to stay in a cell is to push against a wall.
        assert_eq!(board.best_moves[below][below], 1 << Direction::Up as u8);
        assert_eq!(board.path_lengths[below][Cell::NOWHERE.index()], NO_PATH);
    }
}
