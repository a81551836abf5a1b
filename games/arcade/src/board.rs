//! The grid, its walls, and the shortest paths across it.

use std::collections::VecDeque;
use std::ops::RangeInclusive;
use std::sync::{Arc, LazyLock, OnceLock};

use ludoforge_kind::input::Invalid;

use super::cell::{Cell, CellSet, Direction, SIZE};
use super::terrain::Terrain;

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

/// A byte for every ordered pair of cells.
pub(super) type PairTable = Box<[[u8; 256]; 256]>;

/// The shortest paths between all cells.
pub(super) struct Paths {
    /// The steps from one cell to another.
    pub(super) lengths: PairTable,
    /// A bit for each move from the first cell that ends as near to the second as any does.
    pub(super) best_moves: PairTable,
}

/// A layout of walls, with what follows from it.
pub(super) struct Board {
    /// Bit `x` of row `y` is set where the cell is free.
    pub(super) free: [u16; 16],
    pub(super) floor: CellSet,
    /// The free cells beside a wall, where the agent can stand still by walking into it.
    resting_places: CellSet,
    /// Where each move from each cell ends.
    ends: [[Cell; 4]; 256],
    /// These two are large, and each is for some players only.
    paths: OnceLock<Paths>,
    terrain: OnceLock<Box<Terrain>>,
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
        Self::check_room(&free).map_err(|problem| Invalid::new("walls", problem))?;
        Ok(Arc::new(Self::new(free)))
    }

    pub(super) fn rows(&self) -> Vec<String> {
        let symbol = |x, y| if self.is_free(Cell::new(x, y)) { '.' } else { '#' };
        (0..SIZE).map(|y| (0..SIZE).map(|x| symbol(x, y)).collect()).collect()
    }

    pub(super) fn is_free(&self, cell: Cell) -> bool {
        is_free(&self.free, cell)
    }

    pub(super) fn is_wall_at(&self, from: Cell, offset: (i8, i8)) -> bool {
        !self.is_free(from.shifted(offset))
    }

    /// Where a move ends: where it began, if a wall is in the way.
    #[inline(always)]
    pub(super) fn step(&self, from: Cell, direction: Direction) -> Cell {
        self.ends(from)[direction as usize]
    }

    /// Where a move from any of `cells` can end.
    #[inline(always)]
    pub(super) fn after_a_move(&self, cells: CellSet) -> CellSet {
        (cells.neighbours() | cells & self.resting_places) & self.floor
    }

    /// Where each of the four moves ends.
    #[inline(always)]
    pub(super) fn ends(&self, from: Cell) -> &[Cell; 4] {
        &self.ends[from.index()]
    }

    #[inline(always)]
    pub(super) fn terrain(&self) -> &Terrain {
        self.terrain.get_or_init(|| Box::new(Terrain::new(&self.free_cells(), &self.ends)))
    }

    pub(super) fn paths(&self) -> &Paths {
        self.paths.get_or_init(|| {
            let table = |fill| vec![[fill; 256]; 256].try_into().expect("there are 256 rows");
            let mut paths = Paths { lengths: table(NO_PATH), best_moves: table(0) };
            for goal in self.free_cells() {
                self.find_paths_to(goal, &mut paths);
            }
            paths
        })
    }

    /// A game can be played on it only if it passes [`check_room`](Self::check_room).
    pub(super) fn new(free: [u16; 16]) -> Self {
        let mut board = Self {
            free,
            floor: CellSet::default(),
            resting_places: CellSet::default(),
            ends: std::array::from_fn(|index| [Cell(index as u8); 4]),
            paths: OnceLock::new(),
            terrain: OnceLock::new(),
            wall_views: Vec::new(),
            wall_view_at: [IN_A_WALL; 256],
        };
        for cell in board.free_cells() {
            board.record_moves(cell);
            board.record_view(cell);
        }
        board
    }

    pub(super) fn free_cells(&self) -> Vec<Cell> {
        free_cells(&self.free)
    }

    fn record_moves(&mut self, cell: Cell) {
        let neighbours = Direction::ALL.map(|direction| cell.shifted(direction.offset()));
        let ends = neighbours.map(|to| if self.is_free(to) { to } else { cell });
        self.ends[cell.index()] = ends;

        self.floor.insert(cell);
        if ends.contains(&cell) {
            self.resting_places.insert(cell);
        }
    }

    fn find_paths_to(&self, goal: Cell, paths: &mut Paths) {
        let mut lengths = [NO_PATH; 256];
        lengths[goal.index()] = 0;
        let mut frontier = VecDeque::from([goal]);

        while let Some(cell) = frontier.pop_front() {
            let ends = *self.ends(cell);
            for end in ends {
                if lengths[end.index()] == NO_PATH {
                    lengths[end.index()] = lengths[cell.index()] + 1;
                    frontier.push_back(end);
                }
            }
            let left = ends.map(|end| lengths[end.index()]);
            let best = (0..4).filter(|&way| left.iter().all(|&other| left[way] <= other));
            paths.best_moves[cell.index()][goal.index()] = best.map(|way| 1 << way).sum();
            paths.lengths[cell.index()][goal.index()] = lengths[cell.index()];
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
    pub(super) fn check_room(free: &[u16; 16]) -> Result<(), String> {
        let cells = free_cells(free);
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

fn is_free(free: &[u16; 16], cell: Cell) -> bool {
    free[usize::from(cell.y())] >> cell.x() & 1 == 1
}

/// In reading order. Bit `x` of row `y` of `free` is set where the cell is free.
pub(super) fn free_cells(free: &[u16; 16]) -> Vec<Cell> {
    (0..=u8::MAX).map(Cell).filter(|&cell| is_free(free, cell)).collect()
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
        assert_eq!(board.paths().lengths[below][above], 6);
        assert_eq!(board.paths().best_moves[below][above], 1 << Direction::Left as u8);
        // The way to stay in a cell is to push against a wall.
        assert_eq!(board.paths().best_moves[below][below], 1 << Direction::Up as u8);
        assert_eq!(board.paths().lengths[below][Cell::NOWHERE.index()], NO_PATH);
    }
}
