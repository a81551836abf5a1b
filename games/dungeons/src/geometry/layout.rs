//! Puts a tree's templates door to door, and finds out whether any overlap.

use super::piece::{Door, Piece};
use super::{Geometry, Node, Templates};
use crate::grid::{Cell, add, scale, subtract, turn};

/// The most cells that a dungeon may span.
pub(crate) const MAX_SIDE: i32 = 400;

/// A template, turned and moved into place.
#[derive(Clone, Copy)]
pub(crate) struct Placed<'a> {
    pub(crate) piece: &'a Piece,
    quarters: u8,
    origin: Cell,
    bounds: Bounds,
}

/// The least and the greatest cell of a rectangle.
type Bounds = [Cell; 2];

pub(crate) struct Layout<'a> {
    pub(crate) pieces: Vec<Placed<'a>>,
    /// In the order of the sites.
    pub(crate) rooms: Vec<Placed<'a>>,
    /// The doors that lead somewhere.
    pub(crate) open: Vec<Cell>,
    pub(crate) bounds: Bounds,
}

impl<'a> Layout<'a> {
    /// Nothing if anything overlaps, or a room lacks a door for one of its children.
    pub(crate) fn of(geometry: &Geometry, templates: &'a Templates) -> Option<Self> {
        let start = Placed::new(&templates.start, 0, [0, 0]);
        let mut layout =
            Self { pieces: vec![start], rooms: Vec::new(), open: Vec::new(), bounds: start.bounds };
        layout.grow(&geometry.first, start.door(0), templates)?;
        let [low, high] = layout.bounds;
        subtract(high, low).iter().all(|&span| span < MAX_SIDE).then_some(layout)
    }

    fn grow(&mut self, node: &Node, from: Door, templates: &'a Templates) -> Option<()> {
        let corridor = self.join(&templates.corridors[node.corridor], node.corridor_entry, from)?;
        let piece = node.room.map_or(&templates.exit, |room| &templates.rooms[room]);
        let room = self.join(piece, node.entry, corridor.door(1 - node.corridor_entry))?;
        self.rooms.extend(node.room.map(|_| room));
        let doors = piece.doors.len();
        node.children().try_for_each(|(slot, child)| {
            let door = (slot + 1 < doors).then(|| room.door((node.entry + 1 + slot) % doors))?;
            self.grow(child, door, templates)
        })
    }

    fn join(&mut self, piece: &'a Piece, entry: usize, to: Door) -> Option<Placed<'a>> {
        let door = piece.doors[entry];
        let threshold = add(to.cell, to.facing);
        let quarters = (0..4).find(|&q| turn(door.facing, q) == scale(to.facing, -1))?;
        let placed = Placed::new(piece, quarters, subtract(threshold, turn(door.cell, quarters)));
        if self.pieces.iter().any(|other| other.overlaps(&placed)) {
            return None;
        }
        self.pieces.push(placed);
        self.open.extend([to.cell, threshold]);
        let [a, b] = self.bounds;
        let [c, d] = placed.bounds;
        self.bounds = [least(a, c), greatest(b, d)];
        Some(placed)
    }
}

impl<'a> Placed<'a> {
    fn new(piece: &'a Piece, quarters: u8, origin: Cell) -> Self {
        let far = add(origin, turn(subtract(piece.size, [1, 1]), quarters));
        Self { piece, quarters, origin, bounds: [least(origin, far), greatest(origin, far)] }
    }

    /// Where a cell of the template has gone.
    pub(crate) fn locate(&self, cell: Cell) -> Cell {
        add(self.origin, turn(cell, self.quarters))
    }

    fn door(&self, index: usize) -> Door {
        let Door { cell, facing } = self.piece.doors[index];
        Door { cell: self.locate(cell), facing: turn(facing, self.quarters) }
    }

    fn covers(&self, cell: Cell) -> bool {
        self.piece.at(turn(subtract(cell, self.origin), 4 - self.quarters)) != ' '
    }

    fn overlaps(&self, other: &Self) -> bool {
        let [a, b] = self.bounds;
        let [c, d] = other.bounds;
        let low = greatest(a, c);
        let high = least(b, d);
        let shared = |cell| self.covers(cell) && other.covers(cell);
        (low[0]..=high[0]).any(|x| (low[1]..=high[1]).any(|y| shared([x, y])))
    }
}

fn least(a: Cell, b: Cell) -> Cell {
    [a[0].min(b[0]), a[1].min(b[1])]
}

fn greatest(a: Cell, b: Cell) -> Cell {
    [a[0].max(b[0]), a[1].max(b[1])]
}
