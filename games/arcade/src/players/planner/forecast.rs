//! The things that matter to a plan, where they are expected to be.

use std::ops::Range;

use super::routes::mark;
use super::values::Values;
use crate::cell::{Cell, Direction};
use crate::movement::Movement;
use crate::players::sight::Sight;
use crate::rules::{Effect, MAX_COUNT, Piece, Rules};
use crate::terrain::Track;

/// Harm that moves at random and is further off than this is left for a later plan.
const RANDOM_HARM_RANGE: u8 = 6;

#[derive(Clone, Copy)]
pub(super) struct Expected {
    pub(super) track: Track,
    pub(super) colour: Piece,
    /// What a route notes when it uses this thing up, or 0.
    pub(super) mark: i32,
}

/// The thing that was last seen in a cell.
#[derive(Clone, Copy, Default)]
struct Visit {
    step: u8,
    thing: u8,
}

pub(super) struct Forecast {
    things: [Expected; 3 * MAX_COUNT as usize],
    /// Where the things of each colour start in `things`, and where the last ends.
    starts: [usize; 4],
    /// By colour: whether it can be told when its things will meet others, and it matters.
    has_meetings: [bool; 3],
    /// By cell.
    visits: [Visit; 256],
    /// Whether anything is worth touching.
    pub(super) has_prizes: bool,
}

impl Forecast {
    #[inline(always)]
    pub(super) fn empty() -> Self {
        Self {
            things: [Expected { track: Track::GONE, colour: Piece::Red, mark: 0 }; _],
            starts: [0; 4],
            has_meetings: [false; 3],
            visits: [Visit::default(); 256],
            has_prizes: false,
        }
    }

    /// Starts from what is in sight.
    #[inline(always)]
    pub(super) fn look(&mut self, sight: &Sight, values: &Values) {
        let rules = &sight.game.rules;
        let mut count = 0;
        let mut marks = 0;

        for colour in Piece::COLOURS {
            let movement = rules.herd(colour).movement;
            let worth = values.of(colour).touch;
            let touch = rules.touch(colour);
            let has_meetings = has_sure_meetings(rules, colour);
            let is_marked = touch.on_thing != Effect::None && (worth > 0 || has_meetings);
            let range = match worth {
                _ if has_meetings
                    || touch.on_agent == Effect::Teleport && !movement.is_random() =>
                {
                    u8::MAX
                }
                0 => 0,
                ..0 if movement.is_random() => RANDOM_HARM_RANGE + 1,
                _ => u8::MAX,
            };

            for thing in sight.flocks[colour as usize].living() {
                // A jitterer is expected to come for the agent, as a prize or as harm.
                let heading = match movement {
                    Movement::RandomShort => facing(thing.cell, sight.agent),
                    _ => thing.heading,
                };
                let track = Track::new(movement, thing.cell, heading);
                self.things[count] =
                    Expected { track, colour, mark: if is_marked { mark(marks) } else { 0 } };
                count += usize::from(thing.cell.distance(sight.agent) < range);
                marks += usize::from(is_marked);
                self.has_prizes |= worth > 0;
            }
            self.starts[colour as usize + 1] = count;
            self.has_meetings[colour as usize] = has_meetings;
        }
    }

    #[inline(always)]
    pub(super) fn things_mut(&mut self) -> &mut [Expected] {
        &mut self.things[..self.starts[3]]
    }

    #[inline(always)]
    pub(super) fn things_of(&self, colour: Piece) -> &[Expected] {
        &self.things[self.places_of(colour)]
    }

    #[inline(always)]
    fn places_of(&self, colour: Piece) -> Range<usize> {
        self.starts[colour as usize]..self.starts[colour as usize + 1]
    }

    /// Drops the things that this step's meetings remove. `score` is given the marks of each two
    /// things that meet, and their points.
    #[inline(always)]
    pub(super) fn meet(&mut self, rules: &Rules, step: u8, mut score: impl FnMut(i32, i8)) {
        for colour in Piece::COLOURS {
            if !self.has_meetings[colour as usize] {
                continue;
            }
            for second in self.places_of(colour) {
                let cell = self.things[second].track.cell();
                let visit = Visit { step, thing: second as u8 };
                let earlier = std::mem::replace(&mut self.visits[cell.index()], visit);
                if earlier.step != step || cell == Cell::NOWHERE {
                    continue;
                }

                let first = usize::from(earlier.thing);
                let other = self.things[first].colour;
                score(
                    self.things[first].mark | self.things[second].mark,
                    rules.points(colour, other),
                );
                if rules.impact(other, colour).effect != Effect::None {
                    self.things[first].track = Track::GONE;
                }
                if rules.impact(colour, other).effect != Effect::None {
                    self.things[second].track = Track::GONE;
                }
            }
        }
    }
}

#[inline(always)]
fn has_sure_meetings(rules: &Rules, colour: Piece) -> bool {
    let is_sure = |colour| !rules.herd(colour).movement.is_random();
    let mut meets = false;
    for other in Piece::COLOURS {
        meets |= is_sure(other) && rules.matters(colour, other);
    }
    meets && is_sure(colour)
}

/// The move that heads most nearly from one cell to another.
#[inline(always)]
fn facing(from: Cell, to: Cell) -> Direction {
    let (dx, dy) = from.offset_to(to);
    let across = if dx > 0 { Direction::Right } else { Direction::Left };
    let along = if dy > 0 { Direction::Down } else { Direction::Up };
    std::hint::select_unpredictable(dx.abs() > dy.abs(), across, along)
}
