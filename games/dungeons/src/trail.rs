//! The steps to the player from each cell nearby, which enemies follow.

use crate::grid::{Cell, STEPS, add, subtract};
use crate::level::Level;

/// An enemy that is more steps away than this loses the trail.
const LENGTH: u8 = 14;
const SIDE: usize = 2 * LENGTH as usize + 1;

pub(crate) struct Trail {
    player: Cell,
    /// A square with the player in the middle.
    steps: [[Option<u8>; SIDE]; SIDE],
}

impl Trail {
    /// Whether a cell this far away, as if nothing were between, could be on a trail.
    pub(crate) fn may_reach(distance: i32) -> bool {
        distance <= LENGTH.into()
    }

    pub(crate) fn new(level: &Level, player: Cell) -> Self {
        let mut trail = Self { player, steps: [[None; SIDE]; SIDE] };
        let mut queue = Vec::with_capacity(SIDE * SIDE / 2);
        queue.push((player, 0));
        trail.steps[usize::from(LENGTH)][usize::from(LENGTH)] = Some(0);

        let mut visited = 0;
        while let Some(&(cell, steps)) = queue.get(visited).filter(|(_, steps)| *steps < LENGTH) {
            visited += 1;
            for next in STEPS.map(|step| add(cell, step)) {
                let [x, y] = trail.place(next);
                if trail.steps[y][x].is_none() && level.is_open(next) {
                    trail.steps[y][x] = Some(steps + 1);
                    queue.push((next, steps + 1));
                }
            }
        }
        trail
    }

    pub(crate) fn steps_from(&self, cell: Cell) -> Option<u8> {
        let [x, y] = self.place(cell);
        *self.steps.get(y)?.get(x)?
    }

    fn place(&self, cell: Cell) -> [usize; 2] {
        subtract(cell, self.player).map(|offset| (offset + i32::from(LENGTH)) as usize)
    }
}
