//! How a game looks.

use ludoforge_kind::scene::{PRIMARIES, Scene, Scenery, Shape, Sprite, WHITE};

use super::cell::{Cell, SIZE};
use super::dice::AGENT;
use super::playout::Playout;
use super::rules::{Game, Piece};

const WALL: &str = "#39445e";
const FLOOR_DOT: &str = "#1d2639";
const STAR: &str = "m.5 0l.16.33l.36.05l-.26.26l.06.36l-.32-.17l-.32.17l.06-.36l-.26-.26l.36-.05z";
/// A pointer at each edge of a cell, in the order of the directions.
const POINTERS: [&str; 4] =
    ["m.5-.14l.15.2h-.3z", "m1.14.5l-.2.15v-.3z", "m.5 1.14l-.15-.2h.3z", "m-.14.5l.2-.15v.3z"];
const POINTER_COLOUR: &str = "#aab4cc";
/// Pointers' shapes follow the pieces', and their ids follow the things'.
const FIRST_POINTER: usize = Piece::ALL.len();
const FIRST_POINTER_ID: usize = AGENT + 1;

impl Game {
    /// Its board, a shape for each [`Piece`], and nameless ones that show where things are going.
    pub fn scenery(&self) -> Scenery {
        let cells = || (0..SIZE).flat_map(|y| (0..SIZE).map(move |x| Cell::new(x, y)));
        let walls = cells().map(|cell| !self.board.is_free(cell));
        let dots = cells().map(|cell| format!("M{}.45 {}.45h.1v.1h-.1z", cell.x(), cell.y()));
        let things = PRIMARIES.map(|(name, colour, outline)| Shape::new(name, colour, outline));
        let pointers = POINTERS.map(|outline| Shape::new("", POINTER_COLOUR, outline));
        Scenery {
            size: [SIZE.into(); 2],
            view: [SIZE.into(); 2],
            layers: vec![
                Shape::new("floor", FLOOR_DOT, dots.collect::<String>()),
                Shape::of_cells("wall", WALL, SIZE.into(), walls),
            ],
            shapes: things
                .into_iter()
                .chain([Shape::new("you", WHITE, STAR)])
                .chain(pointers)
                .collect(),
        }
    }

    /// A transparent PNG for each piece and for a wall, by its path within `best/`.
    pub(super) fn sprite_files(&self) -> Vec<(String, Vec<u8>)> {
        let mut scenery = self.scenery();
        scenery.shapes.push(Shape::new("wall", WALL, "h1v1h-1z"));
        scenery.sprite_files()
    }
}

impl Playout<'_> {
    /// Where everything is now. Things that keep a heading show it, since controllers see that too.
    pub fn scene(&self) -> Scene {
        let sprite = |shape: usize, cell: Cell, id: usize| {
            Sprite::new(shape, [cell.x().into(), cell.y().into()]).known_as(id)
        };

        let mut sprites = Vec::new();
        for thing in &self.things {
            sprites.push(sprite(thing.colour as usize, thing.cell, thing.slot + 1));
        }
        for thing in &self.things {
            if let Some(heading) = self.heading_of(thing) {
                let pointer = FIRST_POINTER + heading as usize;
                sprites.push(sprite(pointer, thing.cell, FIRST_POINTER_ID + thing.slot));
            }
        }
        sprites.push(sprite(Piece::Agent as usize, self.agent, 0));
        Scene { sprites, ..Scene::default() }
    }
}
