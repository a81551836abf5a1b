//! A level as an SVG picture, with a legend. Things differ in shape as well as in colour.

use std::fmt::Write;

use maud::{Markup, html};

use crate::level::{Level, Tile};

/// Each symbol's name, its colour, and its outline from the top left corner of a cell.
/// The first six are in the order of `Thing::ALL`.
const SYMBOLS: [(&str, &str, &str); 8] = [
    ("spider", "#d55e00", "m.5 0l.5 1h-1z"),
    ("buzzer", "#b8308a", "m.5-.05l.55.55l-.55.55l-.55-.55z"),
    ("mech", "#8c1010", "m.05.05h.9v.9h-.9z"),
    ("ammo", "#0072b2", "m.3.05h.4v.9h-.4z"),
    ("health", "#00875f", "m.33 0h.34v.33h.33v.34h-.33v.33h-.34v-.33h-.33v-.34h.33z"),
    ("weapon", "#4b3fc4", "m.05.5a.45.45 0 0 0 .9 0a.45.45 0 0 0-.9 0z"),
    ("start", "#1d2129", "m-.2-.2l1.5.7l-1.5.7z"),
    ("exit", "#1d2129", "m-.2-.2h1.4v1.4h-1.4zm.3.3v.8h.8v-.8z"),
];
/// The legend's width and height, in its own cells.
const LEGEND: [f64; 2] = [26.0, 4.4];

impl Level {
    /// Its picture, which is square but for the legend.
    pub fn to_svg(&self) -> Markup {
        let [width, height] = self.size.map(f64::from);
        let side = width.max(height) + 4.0;
        let zoom = side / LEGEND[0];
        let tall = side + LEGEND[1] * zoom;
        let things = self.things.iter().map(|&(cell, thing)| (cell, thing as usize));
        let symbols: Vec<_> = things.chain([(self.start, 6), (self.exit, 7)]).collect();
        let outlines = |symbol: usize| -> String {
            let own = symbols.iter().filter(|(_, its)| *its == symbol);
            own.map(|([x, y], _)| format!("M{x} {y}{}", SYMBOLS[symbol].2)).collect()
        };
        html! {
            svg xmlns="http://www.w3.org/2000/svg" viewBox=(format!("0 0 {side} {tall:.2}")) role="img" {
                title { "A dungeon from above" }
                rect width="100%" height="100%" fill="#fbfaf7" {}
                g transform=(format!("translate({} {})", (side - width) / 2.0, (side - height) / 2.0)) {
                    @for (tile, colour) in [(Tile::Floor, "#e9e4d8"), (Tile::Wall, "#7b8394"), (Tile::Door, "#d9c49c")] {
                        path d=(self.runs_of(tile)) fill=(colour) shape-rendering="crispEdges" {}
                    }
                    @for (symbol, (_, colour, _)) in SYMBOLS.iter().enumerate() {
                        path d=(outlines(symbol)) fill=(colour) {}
                    }
                }
                g transform=(format!("translate(0 {side}) scale({zoom:.3})")) font-family="sans-serif" font-size="1.05" {
                    @for (at, symbol) in (0..).zip([0, 1, 2, 6, 3, 4, 5, 7]) {
                        @let ((name, colour, outline), x, y) = (SYMBOLS[symbol], 2 + at % 4 * 6, at / 4 * 2);
                        path d=(format!("M{x} {y}{outline}")) fill=(colour) {}
                        text x=(f64::from(x) + 1.5) y=(f64::from(y) + 0.875) fill="#1d2129" { (name) }
                    }
                }
            }
        }
    }

    /// A path with a rectangle for each stretch of a row that is all of one tile.
    fn runs_of(&self, tile: Tile) -> String {
        let mut path = String::new();
        for (y, row) in self.tiles.chunks(self.size[0] as usize).enumerate() {
            let mut x = 0;
            for run in row.chunk_by(|a, b| a == b) {
                if run[0] == tile {
                    let _ = write!(path, "M{x} {y}h{0}v1h-{0}z", run.len());
                }
                x += run.len();
            }
        }
        path
    }
}
