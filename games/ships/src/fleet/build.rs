//! A hull's build: a coarse account of its shape, which is its niche in a fleet's search.

use std::sync::LazyLock;

use serde::{Deserialize, Serialize};

use crate::geometry::Polygon;
use crate::hull::Hull;
use crate::property::Outline;

const ROWS: usize = 3;
/// Each row of the box's right half has an inner and an outer cell.
const COLUMNS: [[f64; 2]; 2] = [[0.0, 0.4], [0.4, 1.0]];
/// How full each cell is, how broad the box is, and how much is mounted.
pub(crate) const TRAITS: usize = ROWS * COLUMNS.len() + 2;
const LEVELS: u32 = 3;
pub(crate) const BUILDS: u32 = LEVELS.pow(TRAITS as u32);

static CELLS: LazyLock<Vec<Polygon>> = LazyLock::new(|| {
    let height = |row: usize| 2.0 * row as f64 / ROWS as f64 - 1.0;
    let cells_of = |row: usize| {
        let bottom = height(row);
        let top = height(row + 1);
        COLUMNS.map(|[left, right]| {
            Polygon::new(&[[left, bottom], [right, bottom], [right, top], [left, top]])
        })
    };
    (0..ROWS).flat_map(cells_of).collect()
});

/// The level of each trait, as the digits of one number.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(crate) struct Build(u32);

impl Build {
    pub(crate) fn new(traits: &[f64]) -> Self {
        let level = |value: &f64| ((value * f64::from(LEVELS)) as u32).min(LEVELS - 1);
        Self(traits.iter().map(level).fold(0, |digits, level| digits * LEVELS + level))
    }
}

/// Each from 0 to 1. The outline must be simple.
pub(crate) fn traits(hull: &Hull, outline: &Outline) -> impl Iterator<Item = f64> {
    let Outline { polygon, bounds, .. } = outline;
    let fullness = |cell: &Polygon| {
        let cell = cell.placed(bounds.half_size, bounds.centre);
        polygon.overlap(&cell) / cell.area()
    };

    // The levels part at widths of 0.7 and 1 times the length.
    let [width, length] = bounds.half_size;
    let breadth = ((width / length - 0.4) / 0.9).clamp(0.0, 1.0);
    // These part at 5 and 7 attachments.
    let armament = ((hull.attachments.len() as f64 - 2.5) / 6.0).clamp(0.0, 1.0);
    CELLS.iter().map(fullness).chain([breadth, armament])
}
