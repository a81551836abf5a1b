//! How a level looks. Things differ in shape as well as in colour.

use ludoforge_kind::scene::{NIGHT, Scenery, Shape, Sprite, WHITE};
use ludoforge_kind::sprite::{CELL_PIXELS, Canvas};
use maud::{Markup, html};

use crate::grid::Cell;
use crate::level::{Level, Tile};

/// Each symbol's name, its colour, and its outline from the top left corner of a cell.
/// The first six are in the order of `Thing::ALL`.
const SYMBOLS: [(&str, &str, &str); 8] = [
    ("spider", "#f2803a", "m.5 0l.5 1h-1z"),
    ("buzzer", "#f075b5", "m.5-.05l.55.55l-.55.55l-.55-.55z"),
    ("mech", "#f05050", "m.05.05h.9v.9h-.9z"),
    ("ammo", "#56b4e9", "m.3.05h.4v.9h-.4z"),
    ("health", "#2fbf8f", "m.33 0h.34v.33h.33v.34h-.33v.33h-.34v-.33h-.33v-.34h.33z"),
    ("weapon", "#f0c419", "m.05.5a.45.45 0 0 0 .9 0a.45.45 0 0 0-.9 0z"),
    ("you", WHITE, "m.5-.15l.55 1.15l-.55-.3l-.55.3z"),
    ("exit", WHITE, "m-.2-.2h1.4v1.4h-1.4zm.3.3v.8h.8v-.8z"),
];
pub(crate) const PLAYER: usize = 6;
const EXIT: usize = 7;
const TILES: [(Tile, &str, &str); 3] = [
    (Tile::Floor, "floor", "#1f2a42"),
    (Tile::Wall, "wall", "#66738f"),
    (Tile::Door, "door", "#5c4a2e"),
];
/// The cells that a player sees. Odd numbers put them in the middle.
const VIEW: [f32; 2] = [33.0, 21.0];
/// The legend's width and height, in its own cells.
const LEGEND: [f64; 2] = [26.0, 4.4];

pub(crate) fn sprite(symbol: usize, cell: Cell) -> Sprite {
    Sprite::new(symbol, cell.map(|part| part as f32))
}

/// Each symbol as a transparent PNG, with its path. Some overhang their cell, so all have a margin.
pub(crate) fn sprite_files() -> impl Iterator<Item = (String, Vec<u8>)> {
    SYMBOLS.into_iter().map(|(name, colour, outline)| {
        let side = CELL_PIXELS + CELL_PIXELS / 2;
        let mut canvas = Canvas::new([side; 2], [-0.25; 2], CELL_PIXELS as f32);
        canvas.fill(&format!("M0 0{outline}"), colour, 1.0);
        (format!("sprites/{name}.png"), canvas.to_png())
    })
}

impl Level {
    /// Its tiles, and the shapes of all that can be in it.
    pub fn scenery(&self) -> Scenery {
        let layer = |(tile, name, colour): (Tile, &str, &str)| {
            let chosen = self.tiles.iter().map(|&it| it == tile);
            Shape::of_cells(name, colour, self.size[0] as usize, chosen)
        };
        Scenery {
            size: self.size.map(|cells| cells as f32),
            view: VIEW,
            layers: TILES.map(layer).into(),
            shapes: SYMBOLS.map(|(name, colour, outline)| Shape::new(name, colour, outline)).into(),
        }
    }

    /// Its things and its exit.
    pub(crate) fn sprites(&self) -> Vec<Sprite> {
        let things = self.things.iter().map(|&(cell, thing)| sprite(thing as usize, cell));
        things.chain([sprite(EXIT, self.exit)]).collect()
    }

    /// Its picture, which is square but for the legend.
    pub fn to_svg(&self) -> Markup {
        let [width, height] = self.size.map(f64::from);
        let side = width.max(height) + 4.0;
        let zoom = side / LEGEND[0];
        let tall = side + LEGEND[1] * zoom;

        let scenery = self.scenery();
        let mut sprites = self.sprites();
        sprites.push(sprite(PLAYER, self.start));

        html! {
            svg xmlns="http://www.w3.org/2000/svg" viewBox=(format!("0 0 {side} {tall:.2}")) role="img" {
                title { "A dungeon from above" }
                rect width="100%" height="100%" fill=(NIGHT) {}
                g transform=(format!("translate({} {})", (side - width) / 2.0, (side - height) / 2.0)) {
                    (scenery.draw(&sprites))
                }
                g transform=(format!("translate(0 {side}) scale({zoom:.3})")) font-family="sans-serif" font-size="0.95" {
                    @for (at, symbol) in (0..).zip([0, 1, 2, PLAYER, 3, 4, 5, EXIT]) {
                        g transform=(format!("translate({} {})", 2 + at % 4 * 6, at / 4 * 2)) {
                            (scenery.shapes[symbol].to_svg())
                            text x="1.5" y="0.875" fill=(WHITE) { (scenery.shapes[symbol].name()) }
                        }
                    }
                }
            }
        }
    }
}
