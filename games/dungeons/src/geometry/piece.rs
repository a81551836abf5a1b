//! One template: a plan drawn in text, and the checks that make it fit any other.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;

use crate::grid::{Cell, STEPS, add, scale, turn};
use crate::thing::Thing;

const MAX_SIDE: usize = 40;

/// What a template is for.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    Start,
    Exit,
    Room,
    Corridor,
}

impl Role {
    fn doors(self) -> (RangeInclusive<usize>, &'static str) {
        match self {
            Self::Start | Self::Exit => (1..=1, "one door"),
            Self::Room => (2..=4, "two to four doors"),
            Self::Corridor => (2..=2, "two doors"),
        }
    }

    /// What it may draw, beside walls, floor and doors.
    fn marks(self) -> Vec<char> {
        match self {
            Self::Start => vec!['@'],
            Self::Exit => vec!['>'],
            Self::Room => Thing::ALL.map(Thing::letter).into(),
            Self::Corridor => Vec::new(),
        }
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Door {
    pub(crate) cell: Cell,
    /// One step outwards.
    pub(crate) facing: Cell,
}

#[derive(Clone)]
pub(crate) struct Piece {
    rows: Vec<Vec<char>>,
    pub(crate) size: Cell,
    /// Clockwise from the top left.
    pub(crate) doors: Vec<Door>,
    /// How many spots it has for each thing.
    pub(crate) capacity: [usize; 6],
}

impl Piece {
    /// The error says what is wrong with the plan, and the cure.
    pub(super) fn parse(plan: &str, role: Role) -> Result<Self, String> {
        let rows = crop(plan);
        let width = rows.iter().map(Vec::len).max().unwrap_or(0);
        if width.max(rows.len()) > MAX_SIDE {
            return Err(format!("is too large; keep it within {MAX_SIDE} cells a side"));
        }

        let size = [width as i32, rows.len() as i32];
        let mut piece = Self { size, rows, doors: Vec::new(), capacity: [0; 6] };
        piece.capacity = Thing::ALL.map(|thing| piece.spots(thing.letter()).count());

        piece.check_marks(role)?;

        piece.doors = piece.spots('+').map(|cell| piece.door(cell)).collect::<Result<_, _>>()?;
        piece.doors.sort_by_key(|Door { cell: [x, y], facing }| {
            (STEPS.iter().position(|step| step == facing), y * facing[0] - x * facing[1])
        });
        let (allowed, wanted) = role.doors();
        if !allowed.contains(&piece.doors.len()) {
            return Err(format!("needs {wanted} (+), and has {}", piece.doors.len()));
        }

        piece.check_floor().map(|()| piece)
    }

    /// A space outside the plan.
    pub(crate) fn at(&self, [x, y]: Cell) -> char {
        self.rows.get(y as usize).and_then(|row| row.get(x as usize)).copied().unwrap_or(' ')
    }

    /// All that is drawn, in reading order.
    pub(crate) fn cells(&self) -> impl Iterator<Item = (Cell, char)> {
        let rows = (0..).zip(&self.rows);
        let all = rows.flat_map(|(y, row)| (0..).zip(row).map(move |(x, &mark)| ([x, y], mark)));
        all.filter(|&(_, mark)| mark != ' ')
    }

    pub(crate) fn spots(&self, wanted: char) -> impl Iterator<Item = Cell> {
        self.cells().filter(move |&(_, mark)| mark == wanted).map(|(cell, _)| cell)
    }

    fn is_floor(&self, cell: Cell) -> bool {
        !matches!(self.at(cell), ' ' | '#' | '+')
    }

    fn check_marks(&self, role: Role) -> Result<(), String> {
        let allowed: Vec<char> = ['#', '.', '+'].into_iter().chain(role.marks()).collect();
        if let Some((cell, mark)) = self.cells().find(|(_, mark)| !allowed.contains(mark)) {
            let allowed = String::from_iter(allowed);
            return Err(format!("has {mark:?} at {}; use spaces and {allowed}", place(cell)));
        }
        match role.marks()[..] {
            [mark] if self.spots(mark).count() != 1 => Err(format!("needs exactly one {mark}")),
            _ => Ok(()),
        }
    }

    fn door(&self, cell: Cell) -> Result<Door, String> {
        let fits = |&facing: &Cell| {
            let beyond = add(cell, facing);
            (0..2).any(|axis| !(0..self.size[axis]).contains(&beyond[axis]))
                && self.is_floor(add(cell, scale(facing, -1)))
                && [1, 3].iter().all(|&quarters| self.at(add(cell, turn(facing, quarters))) == '#')
        };
        STEPS.into_iter().find(fits).map(|facing| Door { cell, facing }).ok_or_else(|| {
            format!(
                "has a misaligned door at {}; put it on the plan's outer edge, \
                 with wall on both sides and floor behind it",
                place(cell)
            )
        })
    }

    /// The floor must be walled in, and all of one piece.
    fn check_floor(&self) -> Result<(), String> {
        let floor = self.cells().map(|(cell, _)| cell).filter(|&cell| self.is_floor(cell));
        let mut unreached: BTreeSet<Cell> = floor.collect();
        let mut frontier = Vec::from_iter(unreached.pop_first());

        while let Some(cell) = frontier.pop() {
            for next in STEPS.map(|step| add(cell, step)) {
                if self.at(next) == ' ' {
                    return Err(format!("has a gap beside {}; close it with #", place(cell)));
                }
                frontier.extend(unreached.take(&next));
            }
        }

        match unreached.first() {
            Some(&cell) => Err(format!("is cut in two at {}; join its floor", place(cell))),
            None => Ok(()),
        }
    }
}

/// The plan without its margins.
fn crop(plan: &str) -> Vec<Vec<char>> {
    let lines = || plan.trim_end().lines().map(str::trim_end).skip_while(|line| line.is_empty());
    let margin = lines().filter_map(|line| line.chars().position(|c| !c.is_whitespace())).min();
    let mark = |c: char| if c == '\u{a0}' { ' ' } else { c.to_ascii_lowercase() };
    lines().map(|line| line.chars().skip(margin.unwrap_or(0)).map(mark).collect()).collect()
}

fn place([x, y]: Cell) -> String {
    format!("row {}, column {}", y + 1, x + 1)
}
