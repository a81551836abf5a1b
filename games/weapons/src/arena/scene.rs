//! How a flight is drawn.

use std::sync::Arc;

use ludoforge_kind::Seed;
use ludoforge_kind::scene::{Scene, Scenery, Shape, Sprite, WHITE};
use rand::RngExt;

use super::{Arena, Craft, ENEMY_RADIUS, Point, scaled, sum, turned};
use crate::{Pattern, picture};

/// A cell of the picture is as wide as an enemy.
const CELL: f32 = 2.0 * ENEMY_RADIUS;
/// The stars repeat after this many cells, so the ship can fly for ever in the middle of nine tiles.
pub(super) const TILE: f32 = 32.0;
/// The same length, in the arena's units.
pub(super) const WORLD: f32 = TILE * CELL;

/// In the order of [`scenery`]. Only a craft with an outline has the last three.
pub(super) enum Look {
    Ship,
    Enemy,
    Drop,
    Bullet,
    Particle,
    Gun,
    Thruster,
    Flame,
}

impl Craft {
    /// Its corners in the cells of a [`Scenery`], each to the right of its middle and ahead of it.
    /// The stock ship has none.
    pub fn outline_in_cells(&self) -> impl Iterator<Item = [f32; 2]> {
        self.outline.iter().map(|corner| corner.map(|part| part / CELL))
    }
}

/// Each one's name, colour and outline.
pub(crate) const STOCK_SHAPES: [(&str, &str, &str); 5] = [
    ("you", WHITE, "m.5-.2l.55 1.25l-.55-.3l-.55.3z"),
    ("an enemy", "#f0643c", "m.5 1.1l-.6-.75l.2-.45l.4.3l.4-.3l.2.45z"),
    (
        "a drop",
        "#f0c419",
        "m-.3.5a.8.8 0 0 0 1.6 0a.8.8 0 0 0-1.6 0zm.15 0a.65.65 0 0 0 1.3 0a.65.65 0 0 0-1.3 0z\
         m.65-.3l.3.3l-.3.3l-.3-.3z",
    ),
    ("a bullet", "#f0643c", "m.5.1l.16.4l-.16.4l-.16-.4z"),
    ("", WHITE, "m.35.5a.15.15 0 0 0 .3 0a.15.15 0 0 0-.3 0z"),
];

pub(super) fn scenery(craft: &Craft) -> Scenery {
    let mut shapes =
        STOCK_SHAPES.map(|(name, colour, path)| Shape::new(name, colour, path)).to_vec();
    if !craft.outline.is_empty() {
        shapes[Look::Ship as usize] = Shape::new("you", "#c9d2e3", path(craft));
        shapes.extend([
            Shape::new("", "#ff5d5d", "m.43.1h.14v.5h-.14z"),
            Shape::new("", "#6c7a96", "m.4.4h.2l.06.32h-.32z"),
            Shape::new("", "#3fa7ff", "m.36.72h.28l-.14.7z"),
        ]);
    }
    Scenery { size: [3.0 * TILE; 2], view: [32.0, 20.0], layers: vec![stars()], shapes }
}

fn stars() -> Shape {
    let rng = &mut Seed(0).rng();
    let stars: Vec<Point> = (0..70).map(|_| [(); 2].map(|()| TILE * rng.random::<f32>())).collect();

    let corners = [0.0, TILE, 2.0 * TILE].map(|x| [0.0, TILE, 2.0 * TILE].map(|y| [x, y]));
    let dots = corners.as_flattened().iter().flat_map(|[left, top]| {
        stars.iter().map(move |[x, y]| format!("M{:.2} {:.2}h.09v.09h-.09z", left + x, top + y))
    });
    Shape::new("stars", "#6f80a3", dots.collect::<String>())
}

/// An outline as a sprite's path: in cells, each point from the last, around the middle of a cell.
fn path(craft: &Craft) -> String {
    let mut last = [0.0; 2];
    let step = |[x, z]: Point| {
        let next = [0.5 + x, 0.5 - z];
        let from = std::mem::replace(&mut last, next);
        format!("{:.4} {:.4}", next[0] - from[0], next[1] - from[1])
    };
    format!("m{}z", craft.outline_in_cells().map(step).collect::<Vec<_>>().join("l"))
}

/// `place` is the ship's among the stars.
pub(super) fn scene(
    arena: &Arena<Arc<Pattern>>,
    place: Point,
    drop: Option<Point>,
    is_thrusting: bool,
) -> Scene {
    let sprite = |look: Look, at: Point, facing: Option<Point>| {
        let [x, z] = sum(place, at);
        let middle = [TILE + x / CELL, 2.0 * TILE - z / CELL];
        let mut sprite = Sprite::new(look as usize, middle.map(|middle| middle - 0.5));
        sprite.facing = facing.map(|way| scaled([way[0], -way[1]], 1.0));
        sprite
    };

    let Arena { encounter, enemies, bullets, shots, ship, .. } = arena;
    let mut sprites = Vec::from_iter(drop.map(|drop| sprite(Look::Drop, drop, None)));
    sprites.extend(enemies.iter().map(|enemy| {
        let mut sprite = sprite(Look::Enemy, enemy.place, Some(enemy.place));
        sprite.colour = (enemy.armour < encounter.armour).then(|| "#ffb199".to_owned());
        sprite
    }));
    sprites.extend(bullets.iter().map(|it| sprite(Look::Bullet, it.place, Some(it.velocity))));
    for shot in shots {
        for (index, particle) in shot.particles() {
            let mut sprite = sprite(Look::Particle, shot.place_of(index), None);
            sprite.colour = Some(picture::colour(particle));
            sprites.push(sprite);
        }
    }

    let mounted = |look, mount| sprite(look, turned(mount, ship.heading), Some(ship.heading));
    if !ship.craft.outline.is_empty() {
        sprites.extend(ship.craft.guns.iter().map(|&mount| mounted(Look::Gun, mount)));
        for &mount in &ship.craft.thrusters {
            sprites.extend(is_thrusting.then(|| mounted(Look::Flame, mount)));
            sprites.push(mounted(Look::Thruster, mount));
        }
    }
    sprites.push(mounted(Look::Ship, [0.0; 2]));
    Scene { sprites, ..Scene::default() }
}
