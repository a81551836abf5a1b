//! How a game looks. One description gives the pictures in reports and the frames in the studio.

use maud::{Markup, html};
use serde::Serialize;

/// The ground of every picture. Like a screen, it is dark in both themes.
pub const NIGHT: &str = "#0d1321";
/// The colour of the player.
pub const WHITE: &str = "#f2f4f8";

/// Red, green and blue: each one's name, its colour, and the outline that tells it apart.
pub const PRIMARIES: [(&str, &str, &str); 3] = [
    ("red", "#f0643c", "m.5.1l.42.76h-.84z"),
    ("green", "#2fbf8f", "m.18.18h.64v.64h-.64z"),
    ("blue", "#4ea1f0", "m.15.5a.35.35 0 0 0 .7 0a.35.35 0 0 0-.7 0z"),
];

/// A filled outline.
#[derive(Clone, Debug, Serialize)]
pub struct Shape {
    name: String,
    pub(crate) colour: String,
    pub(crate) outline: String,
}

impl Shape {
    /// `outline` is an SVG path. A sprite's is relative, and fills about the unit square.
    pub fn new(name: &str, colour: impl Into<String>, outline: impl Into<String>) -> Self {
        Self { name: name.to_owned(), colour: colour.into(), outline: outline.into() }
    }

    /// The chosen cells of a grid, which is `width` across and listed row by row.
    pub fn of_cells(
        name: &str,
        colour: impl Into<String>,
        width: usize,
        chosen: impl IntoIterator<Item = bool>,
    ) -> Self {
        let mut outline = String::new();
        let chosen = Vec::from_iter(chosen);
        for (y, row) in chosen.chunks(width.max(1)).enumerate() {
            let mut x = 0;
            for run in row.chunk_by(bool::eq) {
                if run[0] {
                    outline += &format!("M{x} {y}h{0}v1h-{0}z", run.len());
                }
                x += run.len();
            }
        }
        Self::new(name, colour, outline)
    }

    /// The same, with more added to its outline.
    #[must_use]
    pub fn and(mut self, outline: &str) -> Self {
        self.outline += outline;
        self
    }

    /// What a key calls it.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// As part of an SVG picture. An outline within another makes a hole.
    pub fn to_svg(&self) -> Markup {
        html! { path d=(self.outline) fill=(self.colour) fill-rule="evenodd" {} }
    }

    /// A small picture of a sprite's shape, to go beside its name.
    pub fn icon(&self) -> Markup {
        html! {
            svg.icon viewBox="-.25 -.25 1.5 1.5" aria-hidden="true" {
                rect x="-.25" y="-.25" width="1.5" height="1.5" rx=".25" fill=(NIGHT) {}
                (self.to_svg())
            }
        }
    }
}

/// One of a [`Scenery`]'s shapes, in a place.
#[derive(Clone, Debug, Default, Serialize)]
#[non_exhaustive]
pub struct Sprite {
    /// Its index in [`Scenery::shapes`].
    pub shape: usize,
    /// The top left corner of its unit square.
    pub at: [f32; 2],
    /// A sprite that keeps its id from one turn to the next glides between neighbouring cells.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub id: Option<usize>,
    /// The direction that its top is turned to.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub facing: Option<[f32; 2]>,
    /// In place of its shape's colour.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub colour: Option<String>,
}

impl Sprite {
    /// The place is rounded, which keeps frames short.
    pub fn new(shape: usize, at: [f32; 2]) -> Self {
        Self { shape, at: at.map(|part| (part * 100.0).round() / 100.0), ..Self::default() }
    }

    /// The same, with an id.
    #[must_use]
    pub fn known_as(self, id: usize) -> Self {
        Self { id: Some(id), ..self }
    }
}

/// All that stays the same from one frame of a game to the next.
#[derive(Clone, Debug, Serialize)]
pub struct Scenery {
    /// The width and height of the world, in cells.
    pub size: [f32; 2],
    /// How much of it a player sees at once.
    pub view: [f32; 2],
    /// The background, from the bottom up.
    pub layers: Vec<Shape>,
    /// What sprites can look like.
    pub shapes: Vec<Shape>,
}

/// One moment of a game.
#[derive(Clone, Debug, Default, Serialize)]
pub struct Scene {
    /// From the bottom up. The view follows the last.
    pub sprites: Vec<Sprite>,
    /// The indexes of layers to draw faintly, such as doors that are open.
    pub faint: Vec<usize>,
}

impl Scenery {
    /// The layers and some sprites, as part of an SVG picture whose unit is the cell.
    pub fn draw(&self, sprites: &[Sprite]) -> Markup {
        let placed = |(index, shape): (usize, &Shape)| {
            let own = sprites.iter().filter(|sprite| sprite.shape == index);
            let outlines =
                own.map(|Sprite { at: [x, y], .. }| format!("M{x} {y}{}", shape.outline));
            Shape { outline: outlines.collect(), ..shape.clone() }
        };
        let shapes = self.shapes.iter().enumerate().map(placed);
        html! {
            g shape-rendering="crispEdges" { @for layer in &self.layers { (layer.to_svg()) } }
            @for shape in shapes.filter(|shape| !shape.outline.is_empty()) { (shape.to_svg()) }
        }
    }

    /// The whole world, as a picture that can stand alone or go in a page.
    pub fn to_svg(&self, sprites: &[Sprite]) -> Markup {
        html! {
            svg xmlns="http://www.w3.org/2000/svg" viewBox={ "0 0 " (self.size[0]) " " (self.size[1]) } {
                rect width="100%" height="100%" fill=(NIGHT) {}
                (self.draw(sprites))
            }
        }
    }

    /// Each shape that has a name, beside that name.
    pub fn key(&self) -> Markup {
        html! {
            p.key {
                @for shape in self.shapes.iter().filter(|shape| !shape.name.is_empty()) {
                    span { (shape.icon()) (shape.name) }
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn cells_are_outlined_a_run_at_a_time_and_never_across_rows() {
        let chosen = [false, true, true, true, false, false];
        assert_eq!(Shape::of_cells("", WHITE, 3, chosen).outline, "M1 0h2v1h-2zM0 1h1v1h-1z");
    }
}
