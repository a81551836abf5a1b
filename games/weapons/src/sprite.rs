//! Transparent PNG sprites: a weapon's shot, and what else flies in the arena.

use std::collections::BTreeMap;

use ludoforge_kind::sprite::Canvas;

use crate::Pattern;
use crate::arena::STOCK_SHAPES;
use crate::pattern::square_gap;
use crate::picture::colour;

const PIXELS: u32 = 128;
/// The picture is this much wider than the pattern.
const MARGIN: f32 = 1.1;
/// Of a particle, in pixels.
const RADIUS: f32 = 1.6;

/// One shot, with each particle drawn all along its path. It is fired upwards, and scaled to fit.
pub(crate) fn trails(pattern: &Pattern) -> Vec<u8> {
    let framing = pattern.framing();
    let scale = PIXELS as f32 / MARGIN;

    // Dots are painted a colour at a time. Two of one colour that overlapped would leave a hole.
    let mut dots: BTreeMap<String, Vec<[f32; 2]>> = BTreeMap::new();
    for particle in pattern.frames().iter().flatten() {
        let [x, z] = framing.place(particle.place);
        let dot = [scale * x, -scale * z];
        let alike = dots.entry(colour(particle)).or_default();
        if alike.iter().all(|&other| square_gap(dot, other) >= 4.0 * RADIUS * RADIUS) {
            alike.push(dot);
        }
    }

    let mut canvas = Canvas::new([PIXELS; 2], [-(PIXELS as f32) / 2.0; 2], 1.0);
    for (colour, dots) in dots {
        canvas.fill(&dots.into_iter().map(circle).collect::<String>(), &colour, 1.0);
    }
    canvas.to_png()
}

fn circle([x, y]: [f32; 2]) -> String {
    let half = |way: f32| format!("a{RADIUS} {RADIUS} 0 0 0 {} 0", way * 2.0 * RADIUS);
    format!("M{:.2} {y:.2}{}{}z", x - RADIUS, half(1.0), half(-1.0))
}

/// The stock ship, an enemy, a drop, a bullet and a white particle, each by its path in `best/`.
pub(crate) fn of_arena() -> impl Iterator<Item = (String, Vec<u8>)> {
    let names = ["ship", "enemy", "drop", "bullet", "particle"];
    names.into_iter().zip(STOCK_SHAPES).map(|(name, (_, colour, outline))| {
        // Some of the shapes reach outside their cell, so each picture is two cells across.
        let mut canvas = Canvas::new([PIXELS; 2], [-0.5; 2], PIXELS as f32 / 2.0);
        canvas.fill(&format!("M0 0{outline}"), colour, 1.0);
        (format!("sprites/{name}.png"), canvas.to_png())
    })
}
