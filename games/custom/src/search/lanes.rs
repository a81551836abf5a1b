//! Keeps apart the generations that are out at once.
//!
//! A lane has one batch at a time, so a method that needs its last scores can run in each.

use std::collections::{BTreeSet, VecDeque};

use serde::{Deserialize, Serialize};

use super::batch::Batch;

#[derive(Default, Serialize, Deserialize)]
pub(super) struct Lanes {
    /// The batches of all but the first lane.
    batches: Vec<Batch>,
    count: usize,
    /// Those that may have something to hand out.
    ready: BTreeSet<usize>,
    /// The lane of each generation that is out, oldest first.
    out: VecDeque<usize>,
    pub(super) tasks_out: u64,
}

impl Lanes {
    /// The first that may have something to hand out, which can be a new one.
    pub(super) fn next(&mut self, most_lanes: usize) -> Option<usize> {
        if self.ready.is_empty() && self.count < most_lanes {
            self.ready.insert(self.count);
            self.count += 1;
            self.batches.resize_with(self.count - 1, Batch::default);
        }
        self.ready.first().copied()
    }

    pub(super) fn on_asked(&mut self, lane: usize, tasks: usize) {
        self.out.push_back(lane);
        self.tasks_out += tasks as u64;
    }

    /// Passes over the lane until its scores are in. Says whether it has any to wait for.
    pub(super) fn set_aside(&mut self, lane: usize) -> bool {
        self.out.contains(&lane) && self.ready.remove(&lane)
    }

    /// Returns the lane of the oldest generation. A run of an earlier release has only the first.
    pub(super) fn on_told(&mut self, tasks: usize) -> usize {
        let Some(lane) = self.out.pop_front() else { return 0 };
        self.ready.insert(lane);
        self.tasks_out -= tasks as u64;
        lane
    }

    pub(super) fn batch<'a>(&'a mut self, lane: usize, first: &'a mut Batch) -> &'a mut Batch {
        lane.checked_sub(1).map_or(first, |at| &mut self.batches[at])
    }
}
