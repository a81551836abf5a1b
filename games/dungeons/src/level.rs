//! A map as a grid of tiles, which is what gets drawn, exported and played.

use crate::content::{Amounts, filled_spots};

use crate::geometry::Layout;
use crate::grid::{Cell, add, subtract};
use crate::thing::Thing;
use crate::{Dungeons, Geometry};

/// What a cell is made of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Tile {
    Void,
    Floor,
    Wall,
    Door,
}

/// A dungeon, ready to play.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Level {
    pub(crate) size: Cell,
    /// Row by row.
    pub(crate) tiles: Vec<Tile>,
    pub(crate) start: Cell,
    pub(crate) exit: Cell,
    pub(crate) things: Vec<(Cell, Thing)>,
}

impl Level {
    /// Lays out a geometry that `rules` made. With no content, it is the bare shape.
    ///
    /// # Panics
    ///
    /// If the geometry was made from other templates.
    pub fn new(rules: &Dungeons, geometry: &Geometry, content: &[Amounts]) -> Self {
        let layout = Layout::of(geometry, &rules.generator.templates).expect("it was validated");
        Self::of_layout(&layout, content)
    }

    pub(crate) fn of_layout(layout: &Layout, content: &[Amounts]) -> Self {
        let [corner, far] = layout.bounds;
        let size = add(subtract(far, corner), [1, 1]);

        let tiles = vec![Tile::Void; (size[0] * size[1]) as usize];
        let mut level = Self { size, tiles, start: [0; 2], exit: [0; 2], things: Vec::new() };

        for placed in &layout.pieces {
            for (cell, mark) in placed.piece.cells() {
                let is_open = mark == '+' && layout.open.contains(&placed.locate(cell));
                let cell @ [x, y] = subtract(placed.locate(cell), corner);
                level.tiles[(y * size[0] + x) as usize] = match mark {
                    '+' if is_open => Tile::Door,
                    '+' | '#' => Tile::Wall,
                    _ => Tile::Floor,
                };
                match mark {
                    '@' => level.start = cell,
                    '>' => level.exit = cell,
                    _ => {}
                }
            }
        }

        for (room, amounts) in layout.rooms.iter().zip(content) {
            for (thing, &amount) in Thing::ALL.into_iter().zip(amounts) {
                let count = filled_spots(amount, room.piece.capacity[thing as usize]);
                let spots = room.piece.spots(thing.letter()).take(count);
                level.things.extend(spots.map(|spot| (subtract(room.locate(spot), corner), thing)));
            }
        }
        level
    }

    /// The place in `tiles` of a cell that is inside the level.
    pub(crate) fn index(&self, [x, y]: Cell) -> usize {
        (y * self.size[0] + x) as usize
    }

    pub(crate) fn tile(&self, [x, y]: Cell) -> Tile {
        let is_inside = (0..self.size[0]).contains(&x) && (0..self.size[1]).contains(&y);
        if is_inside { self.tiles[self.index([x, y])] } else { Tile::Void }
    }

    pub(crate) fn is_open(&self, cell: Cell) -> bool {
        matches!(self.tile(cell), Tile::Floor | Tile::Door)
    }

    /// A cell as a template would draw it.
    pub(crate) fn mark(&self, cell: Cell) -> char {
        match self.things.iter().find(|(at, _)| *at == cell) {
            Some((_, thing)) => thing.letter(),
            None if cell == self.exit => '>',
            None => [' ', '.', '#', '+'][self.tile(cell) as usize],
        }
    }

    /// Its rows, in the marks of a template.
    pub fn plan(&self) -> Vec<String> {
        let mark = |cell| if cell == self.start { '@' } else { self.mark(cell) };
        let row = |y| (0..self.size[0]).map(|x| mark([x, y])).collect::<String>();
        (0..self.size[1]).map(|y| row(y).trim_end().to_owned()).collect()
    }
}
