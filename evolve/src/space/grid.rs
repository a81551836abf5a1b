//! Variation that knows about rows, columns and patches.

use std::ops::Range;

use rand::RngExt;

use super::Domain;
use crate::random::Rng;

/// A grid of choices starts with some of them common and some rare, by up to this power.
const LOPSIDEDNESS: i32 = 3;
/// How often a change is drawn again because it left the grid as it was.
const TRIES: usize = 8;
/// A domain with more values than this is not made of tiles.
const MAX_TILES: f64 = 64.0;

/// Genes of one domain, in rows. A lone gene is a grid of one cell.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Grid {
    /// What each cell may hold.
    pub domain: Domain,
    /// At least one.
    pub rows: usize,
    /// At least one.
    pub columns: usize,
}

/// A rectangle of cells.
#[derive(Clone)]
struct Patch {
    rows: Range<usize>,
    columns: Range<usize>,
}

fn below(count: usize, rng: &mut Rng) -> usize {
    rng.random_range(0..count as u32) as usize
}

/// Some of `0..count`: at least one, and usually few.
fn short_span(count: usize, rng: &mut Rng) -> Range<usize> {
    let length = 1 + below(count, rng).min(below(count, rng)).min(below(count, rng));
    let start = below(count - length + 1, rng);
    start..start + length
}

impl Grid {
    /// How many genes it has.
    pub fn cells(&self) -> usize {
        self.rows * self.columns
    }

    /// Whether it has several cells, each with one of a few values.
    pub fn is_of_tiles(&self) -> bool {
        self.cells() > 1 && self.domain.count().is_some_and(|count| count <= MAX_TILES)
    }

    /// How many other values a cell could have, or 0 if there are too many to try them all.
    pub(super) fn other_tiles(&self) -> u64 {
        self.domain.count().filter(|&count| count <= MAX_TILES).map_or(0, |count| count as u64 - 1)
    }

    /// Levels are mostly floor and wall, with few of anything else. An even mix is far from that.
    pub(super) fn create(&self, rng: &mut Rng) -> Vec<f64> {
        let Some(count) = self.domain.count().filter(|_| self.is_of_tiles()) else {
            return (0..self.cells()).map(|_| self.domain.random(rng)).collect();
        };

        let power = rng.random_range(1..=LOPSIDEDNESS);
        let mut total = 0.0;
        let mut add_weight = |_| {
            let weight = -crate::math::ln(1.0 - rng.random::<f64>());
            total += (0..power).map(|_| weight).product::<f64>();
            total
        };
        let running_totals: Vec<f64> = (0..count as usize).map(&mut add_weight).collect();

        let lowest = self.domain.value_at(0.0);
        let tile = |_| {
            let drawn = total * rng.random::<f64>();
            lowest + (running_totals.partition_point(|&sum| sum <= drawn) as f64).min(count - 1.0)
        };
        (0..self.cells()).map(tile).collect()
    }

    /// Makes one change. A number moves by up to about `step` of its range.
    pub(super) fn change(&self, cells: &mut [f64], step: f64, rng: &mut Rng) {
        if self.cells() > 1 {
            for _ in 0..TRIES {
                let has_changed = match rng.random_range(0..100_u8) {
                    0..35 => break,
                    35..55 => self.spread(cells, rng),
                    55..75 => self.swap(cells, rng),
                    75..83 => self.fill(cells, &self.line(rng), step, rng),
                    83..88 => self.fill(cells, &self.patch(rng), step, rng),
                    88..96 => self.shift(cells, rng),
                    _ => self.thin_out(cells, rng),
                };
                if has_changed {
                    return;
                }
            }
        }
        let at = below(cells.len(), rng);
        cells[at] = self.domain.change(cells[at], step, rng);
    }

    /// Moves each number a share of the way to another grid's.
    pub(super) fn move_toward(&self, cells: &mut [f64], other: &[f64], share: f64) {
        for (cell, &other) in cells.iter_mut().zip(other).filter(|(cell, other)| **cell != **other)
        {
            let [ours, theirs] = [*cell, other].map(|it| self.domain.position_of(it));
            *cell = self.domain.value_at((ours + share * (theirs - ours)).clamp(0.0, 1.0));
        }
    }

    /// Takes a patch from another grid.
    pub(super) fn cross(&self, cells: &mut [f64], other: &[f64], rng: &mut Rng) {
        let mut span = |count| {
            let [from, to] = crate::population::ordered_pair(count, rng);
            from..to + 1
        };
        let patch = Patch { rows: span(self.rows), columns: span(self.columns) };
        self.indexes(&patch).for_each(|at| cells[at] = other[at]);
    }

    fn indexes(&self, patch: &Patch) -> impl Iterator<Item = usize> + use<> {
        let Patch { rows, columns } = patch.clone();
        let width = self.columns;
        rows.flat_map(move |row| columns.clone().map(move |column| row * width + column))
    }

    fn patch(&self, rng: &mut Rng) -> Patch {
        Patch { rows: short_span(self.rows, rng), columns: short_span(self.columns, rng) }
    }

    /// A part of a row or of a column.
    fn line(&self, rng: &mut Rng) -> Patch {
        let patch = self.patch(rng);
        let one_of = |count, rng: &mut Rng| {
            let at = below(count, rng);
            at..at + 1
        };
        match rng.random() {
            true => Patch { rows: one_of(self.rows, rng), ..patch },
            false => Patch { columns: one_of(self.columns, rng), ..patch },
        }
    }

    /// A cell beside `at`, or half of the time any cell.
    fn partner(&self, at: usize, rng: &mut Rng) -> usize {
        let row = at / self.columns;
        let column = at % self.columns;
        match rng.random_range(0..8_u8) {
            0 if column > 0 => at - 1,
            1 if column + 1 < self.columns => at + 1,
            2 if row > 0 => at - self.columns,
            3 if row + 1 < self.rows => at + self.columns,
            _ => below(self.cells(), rng),
        }
    }

    /// Gives a cell another's value, which favours the values that are common already.
    fn spread(&self, cells: &mut [f64], rng: &mut Rng) -> bool {
        let at = below(cells.len(), rng);
        let value = cells[self.partner(at, rng)];
        std::mem::replace(&mut cells[at], value) != value
    }

    /// Moves something, and keeps every count. A rare value is as likely to move as a common one.
    fn swap(&self, cells: &mut [f64], rng: &mut Rng) -> bool {
        let start = below(cells.len(), rng);
        let wanted = self.domain.random(rng);
        let holders: Vec<usize> = (0..cells.len()).filter(|&at| cells[at] == wanted).collect();
        let at = if holders.is_empty() { start } else { holders[below(holders.len(), rng)] };

        let other = self.partner(at, rng);
        cells.swap(at, other);
        cells[at] != cells[other]
    }

    fn fill(&self, cells: &mut [f64], patch: &Patch, step: f64, rng: &mut Rng) -> bool {
        let common = cells[below(cells.len(), rng)];
        let value =
            if rng.random_bool(0.75) { common } else { self.domain.change(common, step, rng) };

        let has_changed = self.indexes(patch).any(|at| cells[at] != value);
        self.indexes(patch).for_each(|at| cells[at] = value);
        has_changed
    }

    /// Slides some whole rows or columns, or a patch, by one cell. What falls off comes round.
    fn shift(&self, cells: &mut [f64], rng: &mut Rng) -> bool {
        let is_sideways = self.rows == 1 || (self.columns > 1 && rng.random());
        let mut patch = self.patch(rng);
        if rng.random() {
            match is_sideways {
                true => patch.rows = 0..self.rows,
                false => patch.columns = 0..self.columns,
            }
        }

        let before: Vec<f64> = self.indexes(&patch).map(|at| cells[at]).collect();
        let mut after = before.clone();
        let width = patch.columns.len();
        let is_forward = rng.random();
        let rotate = |part: &mut [f64], by| match is_forward {
            true => part.rotate_right(by),
            false => part.rotate_left(by),
        };
        match is_sideways {
            true => after.chunks_mut(width).for_each(|row| rotate(row, 1)),
            false => rotate(&mut after, width),
        }

        self.indexes(&patch).zip(&after).for_each(|(at, &value)| cells[at] = value);
        after != before
    }

    /// Replaces a share of one value with another, all over the grid.
    fn thin_out(&self, cells: &mut [f64], rng: &mut Rng) -> bool {
        let old = self.domain.random(rng);
        let new = cells[below(cells.len(), rng)];
        let share = rng.random::<f64>();

        let mut has_changed = false;
        for cell in cells.iter_mut().filter(|cell| **cell == old && old != new) {
            if rng.random_bool(share) {
                *cell = new;
                has_changed = true;
            }
        }
        has_changed
    }
}
