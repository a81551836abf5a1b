//! A level with its rooms told apart, and the ways through it.

use std::collections::VecDeque;

use crate::content::Amounts;
use crate::geometry::{Layout, Site};
use crate::grid::{Cell, STEPS, add, distance, subtract};
use crate::level::{Level, Tile};
use crate::{Dungeons, Geometry};

pub(crate) struct Floorplan {
    pub(crate) level: Level,
    pub(crate) sites: Vec<Site>,
    /// The floor cell that is nearest to the middle of each site's room.
    pub(crate) middles: Vec<Cell>,
    /// The site that each cell belongs to, row by row.
    owners: Vec<Option<u8>>,
}

impl Floorplan {
    pub(crate) fn new(rules: &Dungeons, geometry: &Geometry, content: &[Amounts]) -> Self {
        let layout = Layout::of(geometry, &rules.generator.templates).expect("it was validated");
        let level = Level::of_layout(&layout, content);
        let mut owners = vec![None; level.tiles.len()];
        let mut middles = Vec::new();

        for (site, room) in (0..).zip(&layout.rooms) {
            let locate = |cell| subtract(room.locate(cell), layout.bounds[0]);
            let cells = room.piece.cells().map(|(cell, _)| locate(cell));
            let floor = Vec::from_iter(cells.filter(|&cell| level.tile(cell) == Tile::Floor));
            for &cell in &floor {
                owners[level.index(cell)] = Some(site);
            }

            let middle = locate(room.piece.size.map(|side| side / 2));
            let nearest = floor.into_iter().min_by_key(|&cell| distance(cell, middle));
            middles.push(nearest.expect("a door has floor behind it"));
        }
        Self { level, sites: geometry.sites(), middles, owners }
    }

    pub(super) fn site_at(&self, cell: Cell) -> Option<usize> {
        self.owners[self.level.index(cell)].map(usize::from)
    }

    /// A shortest way to the nearest of `goals`, as indices of [`STEPS`] with the first step last.
    pub(super) fn way(&self, from: Cell, goals: &[Cell]) -> Vec<usize> {
        let mut arrived_by = vec![None; self.owners.len()];
        let mut queue = VecDeque::from([from]);
        let mut cell = loop {
            let Some(cell) = queue.pop_front() else { return Vec::new() };
            if goals.contains(&cell) {
                break cell;
            }
            for (direction, step) in (0_u8..).zip(STEPS) {
                let next = add(cell, step);
                if self.level.is_open(next) && arrived_by[self.level.index(next)].is_none() {
                    arrived_by[self.level.index(next)] = Some(direction);
                    queue.push_back(next);
                }
            }
        };

        let mut way = Vec::new();
        while let Some(direction) = arrived_by[self.level.index(cell)].filter(|_| cell != from) {
            way.push(usize::from(direction));
            cell = subtract(cell, STEPS[usize::from(direction)]);
        }
        way
    }
}
