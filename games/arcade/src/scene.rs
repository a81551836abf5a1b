//! How a game looks.

use ludoforge_kind::scene::{PRIMARIES, Scene, Scenery, Shape, Sprite, WHITE};

use super::board::{Cell, SIZE};
use super::playout::Playout;
use super::rules::{Game, Piece};

const WALL: &str = "#39445e";
const FLOOR_DOT: &str = "#1d2639";
const STAR: &str = "m.5 0l.16.33l.36.05l-.26.26l.06.36l-.32-.17l-.32.17l.06-.36l-.26-.26l.36-.05z";

impl Game {
    /// Its board, and a shape for each [`Piece`].
    pub fn scenery(&self) -> Scenery {
        let cells = || (0..SIZE).flat_map(|y| (0..SIZE).map(move |x| Cell::new(x, y)));
        let walls = cells().map(|cell| !self.board.is_free(cell));
        let dots = cells().map(|cell| format!("M{}.45 {}.45h.1v.1h-.1z", cell.x(), cell.y()));
        let things = PRIMARIES.map(|(name, colour, outline)| Shape::new(name, colour, outline));
        Scenery {
            size: [SIZE.into(); 2],
            view: [SIZE.into(); 2],
            layers: vec![
                Shape::new("floor", FLOOR_DOT, dots.collect::<String>()),
                Shape::of_cells("wall", WALL, SIZE.into(), walls),
            ],
            shapes: things.into_iter().chain([Shape::new("you", WHITE, STAR)]).collect(),
        }
    }
}

impl Playout<'_> {
    /// Where everything is now.
    pub fn scene(&self) -> Scene {
        let sprite = |piece: Piece, cell: Cell, id| {
            Sprite::new(piece as usize, [cell.x().into(), cell.y().into()]).known_as(id)
        };
        let things = self.things.iter().map(|it| sprite(it.colour, it.cell, it.slot + 1));
        let sprites = things.chain([sprite(Piece::Agent, self.agent, 0)]).collect();
        Scene { sprites, ..Scene::default() }
    }
}
