//! The cells of a map: a grid, or for more descriptors than a grid can hold, a Voronoi tessellation
//! (Vassiliades, Chatzilygeroudis and Mouret 2018).

use std::sync::OnceLock;

use ludoforge_evolve::interrupt;
use ludoforge_kind::Seed;
use rand::RngExt;

use crate::settings::{Descriptor, Settings};

/// Spreading the centres takes up to this many points for each, and this many operations in all.
const POINTS_A_CENTRE: usize = 30;
const MAX_OPERATIONS: usize = 300_000_000;

pub(crate) struct Cells {
    axes: Vec<Descriptor>,
    /// How many Voronoi cells there are, unless it is a grid.
    voronoi_count: Option<usize>,
    /// Workers never need them.
    centres: OnceLock<Vec<Vec<f64>>>,
}

impl Cells {
    pub(crate) fn new(settings: &Settings) -> Self {
        let voronoi_count = settings.voronoi_cells().map(|count| count as usize);
        Self { axes: settings.descriptors.clone(), voronoi_count, centres: OnceLock::new() }
    }

    pub(crate) fn is_grid(&self) -> bool {
        self.voronoi_count.is_none()
    }

    pub(crate) fn count(&self) -> u64 {
        let in_grid = || self.axes.iter().map(|axis| u64::from(axis.cells)).product();
        self.voronoi_count.map_or_else(in_grid, |count| count as u64)
    }

    /// Its cell along each axis of a grid, or the one number of its Voronoi cell.
    pub(crate) fn of(&self, descriptors: &[f64]) -> Vec<u32> {
        let values = self.axes.iter().zip(descriptors);
        let Some(count) = self.voronoi_count else {
            return values.map(|(axis, &value)| axis.cell(value)).collect();
        };

        let position = |(axis, value): (&Descriptor, &f64)| {
            let [low, high] = axis.bounds;
            (value.clamp(low, high) - low) / (high - low)
        };
        let centres = self.centres.get_or_init(|| spread_centres(count, self.axes.len()));
        vec![nearest(centres, &Vec::from_iter(values.map(position))) as u32]
    }

    /// One number for a cell.
    pub(crate) fn index(&self, cell: &[u32]) -> u32 {
        cell.iter().zip(&self.axes).fold(0, |index, (&along, axis)| index * axis.cells + along)
    }
}

fn nearest(centres: &[Vec<f64>], point: &[f64]) -> usize {
    let distance =
        |centre: &Vec<f64>| centre.iter().zip(point).map(|(a, b)| (a - b) * (a - b)).sum::<f64>();
    let closest = centres.iter().map(distance).enumerate().min_by(|a, b| a.1.total_cmp(&b.1));
    closest.map_or(0, |(index, _)| index)
}

/// MacQueen's k-means in the unit box. Its seed is fixed, so that every job has the same cells.
fn spread_centres(count: usize, dimensions: usize) -> Vec<Vec<f64>> {
    let mut rng = Seed(0).rng();
    let mut point = || Vec::from_iter((0..dimensions).map(|_| rng.random::<f64>()));
    let mut centres: Vec<Vec<f64>> = (0..count).map(|_| point()).collect();
    let mut weights = vec![1.0; count];

    for _ in 0..(POINTS_A_CENTRE * count).min(MAX_OPERATIONS / (count * dimensions)) {
        interrupt::check();
        let point = point();
        let at = nearest(&centres, &point);
        weights[at] += 1.0;
        for (centre, value) in centres[at].iter_mut().zip(point) {
            *centre += (value - *centre) / weights[at];
        }
    }
    centres
}
