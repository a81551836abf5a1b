//! The inputs of the paper's network, for a whole wave, as the numbers of those that are set.

use super::lanes::{Backend, Bytes, Mask};
use super::motion::{FURTHEST, Spot};
use super::wave::Wave;
use crate::board::VIEW;
use crate::cell::Direction;
use crate::dice::AGENT;
use crate::players::network::{BEARINGS, INPUTS};
use crate::rules::Piece;

/// Stands for an input where there is none to name.
pub(super) const NO_INPUT: u8 = INPUTS as u8;

/// Each colour's inputs, by the low four bits of `dx + 6 * dy`. Those differ for every offset in
/// view, and are 0 only for the agent's own cell.
const VIEW_INPUTS: [[u8; 16]; 3] = {
    let mut colours = [[NO_INPUT; 16]; 3];
    let mut input = 0;
    while input < 3 * VIEW.len() {
        let (dx, dy) = VIEW[input % VIEW.len()];
        colours[input / VIEW.len()][((dx + 6 * dy) & 15) as usize] = input as u8;
        input += 1;
    }
    colours
};

/// What each lane senses at one step.
#[derive(Clone, Copy)]
pub(super) struct Glance<B: Backend> {
    /// Places in the board's views of the walls.
    pub(super) walls: Bytes<B>,
    /// Each colour's bearing, then the first two inputs that things in view set.
    pub(super) inputs: [Bytes<B>; 5],
    /// The third of those, which few lanes have.
    pub(super) further: Bytes<B>,
}

impl<B: Backend> Glance<B> {
    /// One that no other repeats.
    #[inline(always)]
    pub(super) fn unknown() -> Self {
        let zero = Bytes::splat(0);
        Self { walls: zero, inputs: [zero; _], further: zero }
    }

    /// The lanes that surely have the same inputs in both.
    #[inline(always)]
    pub(super) fn repeats(&self, other: &Self) -> Mask<B> {
        let mut same = self.further.min(other.further).equals(NO_INPUT);
        for (ours, &theirs) in self.inputs.iter().zip(&other.inputs) {
            same = same & ours.equals(theirs);
        }
        same & self.walls.equals(other.walls)
    }
}

pub(super) struct Senses<B: Backend> {
    /// The input that each of the first `things` set at the latest glance.
    seen: [Bytes<B>; AGENT],
    things: usize,
}

impl<B: Backend> Senses<B> {
    #[inline(always)]
    pub(super) fn new() -> Self {
        Self { seen: [Bytes::splat(0); AGENT], things: 0 }
    }

    #[inline(always)]
    pub(super) fn glance(&mut self, wave: &Wave<B>) -> Glance<B> {
        let mut bearings = [Bytes::splat(NO_INPUT); 3];
        self.things = 0;
        for colour in Piece::COLOURS {
            bearings[colour as usize] = self.look_for(colour, wave);
        }
        let [red, green, blue] = bearings;
        let first = self.seen_after(Bytes::splat(u8::MAX));
        let second = self.seen_after(first);
        Glance {
            walls: wave.walls.views(wave.agent),
            inputs: [red, green, blue, first, second],
            further: self.seen_after(second),
        }
    }

    /// The next input above `input` that a thing in view sets.
    #[inline(always)]
    pub(super) fn seen_after(&self, input: Bytes<B>) -> Bytes<B> {
        let lowest = (input + 1).min(NO_INPUT);
        // Lower inputs wrap round, and so are never the least.
        let mut gap = Bytes::splat(NO_INPUT) - lowest;
        for &seen in &self.seen[..self.things] {
            gap = gap.min(seen - lowest);
        }
        lowest + gap
    }

    /// Notes which things of a colour are in view, and returns the bearing of the nearest.
    #[inline(always)]
    fn look_for(&mut self, colour: Piece, wave: &Wave<B>) -> Bytes<B> {
        let things = wave.things_of(colour);
        let mut nearest = Spot::splat(0, 0);
        let mut range = Bytes::splat(FURTHEST);
        for (thing, seen) in things.iter().zip(&mut self.seen[self.things..]) {
            let offset = Spot { x: thing.spot.x - wave.agent.x, y: thing.spot.y - wave.agent.y };
            let distance = offset.x.abs() + offset.y.abs();
            let code = (offset.x + (offset.y + offset.y + offset.y).shift_left(1)) & 15;
            *seen = distance.below(3).select(code, 0).look_up(&VIEW_INPUTS[colour as usize]);
            nearest.replace(distance.below(range), offset);
            range = range.min(distance);
        }
        self.things += things.len();

        let sideways = nearest.x.above(0).select(Direction::Right as u8, Direction::Left as u8);
        let upright = nearest.y.above(0).select(Direction::Down as u8, Direction::Up as u8);
        let bearing = nearest.x.abs().above(nearest.y.abs()).select(sideways, upright);
        range.below(FURTHEST).select(bearing + (BEARINGS + 4 * colour as usize) as u8, NO_INPUT)
    }
}
