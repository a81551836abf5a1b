//! A jump or a fall as a list of steps, which is the same wherever it begins.

use crate::physics::{CELL, accelerate, covered};

/// Rows count downward from the one where the flight began.
#[derive(Clone, Copy)]
pub(super) enum Step {
    /// The player may move one lane, where both lanes are clear in all of these rows.
    Steer { top: i32, bottom: i32 },
    /// The head enters a row, or bumps into it.
    Rise(i32),
    /// The feet enter a row, or land on it.
    Sink(i32),
}

pub(super) struct Flight {
    pub(super) gravity: u32,
    /// The rows of the map, which no flight can outlast.
    pub(super) height: i32,
    /// The frames that it takes to cross a lane.
    pub(super) beat: i32,
}

impl Flight {
    /// The steps of a flight that starts at a speed of `fall`. The first is always a `Steer`.
    pub(super) fn steps(&self, mut fall: i32) -> Vec<Step> {
        let mut steps = Vec::with_capacity(3 * self.height as usize);
        let mut y = 0;
        let mut head = 0;
        let mut feet = 0;

        while -self.height <= head && feet <= self.height {
            let steer = steps.len();
            let mut top = head;
            let mut bottom = feet;
            steps.push(Step::Steer { top, bottom });
            for _ in 0..self.beat {
                // A frame moves across first, so the rows that count are those before it.
                top = top.min(head);
                bottom = bottom.max(feet);
                fall = accelerate(fall, self.gravity);
                y += fall;
                let (new_head, new_feet) = covered(y, CELL).into_inner();
                if new_head < head {
                    steps.push(Step::Rise(new_head));
                } else if new_feet > feet {
                    steps.push(Step::Sink(new_feet));
                }
                head = new_head;
                feet = new_feet;
            }
            steps[steer] = Step::Steer { top, bottom };
        }
        steps
    }
}
