//! How unlike the pictures of two weapons are, whatever their size and whichever way they point.

use std::f64::consts::TAU;

use ludoforge_evolve::math::{cos, sin};

use crate::Pattern;
use crate::pattern::square_gap;

type Point = [f32; 2];

/// Trails are drawn on a grid of this side, so that a place counts once however often it is passed.
const PICTURE_CELLS: f32 = 24.0;
/// The gap to the nearest mark is looked up in a table of this side, which reaches this far out.
const TABLE_CELLS: usize = 40;
const TABLE_REACH: f32 = 2.5;
const TURNS: u32 = 24;

/// A weapon's trails as marks around their own centre. Their root mean square radius is 1.
pub(crate) struct Trace {
    marks: Vec<Point>,
    /// The square of the gap to the nearest mark, row by row.
    square_gaps: Vec<f32>,
}

impl Pattern {
    /// How unlike their trails are in shape, when one is scaled, turned and perhaps mirrored to fit
    /// the other best. It is the root mean square gap from a point of one to the nearest of the
    /// other, as a share of their radius. Copies are within 0.1 of each other. Colour does not count.
    pub fn shape_distance(&self, other: &Self) -> f32 {
        Trace::of(self).distance(&Trace::of(other))
    }
}

impl Trace {
    pub(crate) fn of(pattern: &Pattern) -> Self {
        let marks = marks_of(pattern);
        let middle_of =
            |cell: usize| ((cell as f32 + 0.5) / TABLE_CELLS as f32 * 2.0 - 1.0) * TABLE_REACH;
        let square_gap_at = |cell: usize| {
            let place = [cell % TABLE_CELLS, cell / TABLE_CELLS].map(middle_of);
            marks.iter().map(|&mark| square_gap(mark, place)).fold(f32::MAX, f32::min)
        };
        Self { square_gaps: (0..TABLE_CELLS * TABLE_CELLS).map(square_gap_at).collect(), marks }
    }

    /// See [`Pattern::shape_distance`].
    pub(crate) fn distance(&self, other: &Self) -> f32 {
        let mut least = f32::MAX;
        for turn in 0..TURNS {
            let angle = TAU * f64::from(turn) / f64::from(TURNS);
            let [c, s] = [cos(angle) as f32, sin(angle) as f32];
            for mirror in [1.0, -1.0] {
                let there = |[x, z]: Point| [mirror * (c * x - s * z), s * x + c * z];
                let back = |[x, z]: Point| [c * mirror * x + s * z, c * z - s * mirror * x];
                least = least.min(self.misfit(other, there).max(other.misfit(self, back)));
            }
        }
        least.sqrt()
    }

    /// The mean square gap from each of its marks, once moved, to the nearest of the other's.
    fn misfit(&self, other: &Self, moved: impl Fn(Point) -> Point) -> f32 {
        let cell_of = |at: f32| {
            let cell = (at / TABLE_REACH + 1.0) / 2.0 * TABLE_CELLS as f32;
            (cell as usize).min(TABLE_CELLS - 1)
        };
        let square_gap = |&mark: &Point| {
            let [column, row] = moved(mark).map(cell_of);
            other.square_gaps[row * TABLE_CELLS + column]
        };
        self.marks.iter().map(square_gap).sum::<f32>() / self.marks.len() as f32
    }
}

fn marks_of(pattern: &Pattern) -> Vec<Point> {
    let framing = pattern.framing();
    let cell = |place| framing.place(place).map(|share| (share * PICTURE_CELLS).round() as i16);
    let mut cells: Vec<_> = pattern.frames().iter().flatten().map(|it| cell(it.place)).collect();
    cells.sort_unstable();
    cells.dedup();

    let count = cells.len() as f32;
    let cells = cells.iter().map(|cell| cell.map(f32::from));
    let centre = [0, 1].map(|axis| cells.clone().map(|cell| cell[axis]).sum::<f32>() / count);
    let spread = cells.clone().map(|cell| square_gap(cell, centre)).sum::<f32>() / count;
    let radius = spread.sqrt().max(1.0);
    cells.map(|cell| [0, 1].map(|axis| (cell[axis] - centre[axis]) / radius)).collect()
}
