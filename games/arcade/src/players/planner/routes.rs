//! The best route to every cell, grown one step at a time.
//!
//! A route is one word: its worth, then a mark for each thing that it has used up, then its first
//! move. So the better of two routes is the larger word, and a row of the grid is one vector.
//! Worths wrap. Only absurd values make them, and then the plan is poor but the same everywhere.

use crate::cell::{Cell, Direction, SIZE};
use crate::terrain::{BLOCKED, Terrain};

const ROW: usize = 16;
/// A row of nothing above the grid and two below it.
const WORDS: usize = 18 * ROW;
const MARK_SHIFT: usize = 2;
/// Things beyond this many share marks, which only makes a plan a little worse.
const MARKS: usize = 14;
const WORTH_SHIFT: usize = MARK_SHIFT + MARKS;

/// The bit that stands for the `number`th thing that a touch uses up.
#[inline(always)]
pub(super) fn mark(number: usize) -> i32 {
    1 << (MARK_SHIFT + number % MARKS)
}

/// An amount of worth, in its place in a route's word.
#[derive(Clone, Copy, Default)]
pub(super) struct Gain(i32);

impl Gain {
    #[inline(always)]
    pub(super) fn new(worth: i32) -> Self {
        Self(worth << WORTH_SHIFT)
    }
}

#[inline(always)]
fn row_at(words: &[i32], first: usize) -> [i32; ROW] {
    *words[first..].first_chunk().expect("a row lies within the grid")
}

#[repr(align(64))]
pub(super) struct Layer([i32; WORDS]);

impl Layer {
    pub(super) const UNREACHED: Self = Self([BLOCKED; WORDS]);
}

pub(super) struct Routes<'a> {
    terrain: &'a Terrain,
    now: &'a mut Layer,
    spare: &'a mut Layer,
    /// The rows that any route has reached.
    top: usize,
    bottom: usize,
    /// The best route that went no further.
    ended: i32,
}

impl<'a> Routes<'a> {
    /// The routes of one move, which have these `ends`. `layers` must be unreached.
    #[inline(always)]
    pub(super) fn new(ends: &[Cell; 4], terrain: &'a Terrain, layers: &'a mut [Layer; 2]) -> Self {
        let [now, spare] = layers;
        for (first_move, end) in (0..).zip(ends) {
            now.0[ROW + end.index()] = first_move;
        }

        let top = ends[Direction::Up as usize].y().into();
        let bottom = ends[Direction::Down as usize].y().into();
        Self { terrain, now, spare, top, bottom, ended: BLOCKED }
    }

    /// Makes every route a move longer, and keeps the best that reaches each cell.
    #[inline(always)]
    pub(super) fn extend(&mut self) {
        self.top = self.top.saturating_sub(1).max(self.terrain.top);
        self.bottom = (self.bottom + 1).min(self.terrain.bottom);

        for y in self.top..self.bottom.min(usize::from(SIZE) - 1) + 1 {
            // Copies, so that the compiler knows that they do not overlap what is written.
            let first = ROW + y * ROW;
            let above = row_at(&self.now.0, first - ROW);
            let below = row_at(&self.now.0, first + ROW);
            let left = row_at(&self.now.0, first - 1);
            let right = row_at(&self.now.0, first + 1);
            let own = row_at(&self.now.0, first);
            let resting = row_at(&self.terrain.resting, y * ROW);
            let floor = row_at(&self.terrain.floor, y * ROW);

            let mut row = [0; ROW];
            for x in 0..ROW {
                let moving = above[x].max(below[x]).max(left[x].max(right[x]));
                row[x] = moving.max(own[x].min(resting[x])).min(floor[x]);
            }
            self.spare.0[first..first + ROW].copy_from_slice(&row);
        }
        std::mem::swap(&mut self.now, &mut self.spare);
    }

    /// The route at `cell` touches a thing, unless it already has the thing's `mark`.
    #[inline(always)]
    pub(super) fn touch(&mut self, cell: Cell, mark: i32, Gain(gain): Gain) {
        let route = &mut self.now.0[ROW + cell.index()];
        let touched = route.wrapping_add(gain) | mark;
        *route = std::hint::select_unpredictable(*route & mark == 0, touched, *route);
    }

    /// The route at `cell` can be followed no further, and what comes after is worth `gain`.
    #[inline(always)]
    pub(super) fn end(&mut self, cell: Cell, Gain(gain): Gain) {
        let route = std::mem::replace(&mut self.now.0[ROW + cell.index()], BLOCKED);
        self.ended = self.ended.max(route.wrapping_add(gain));
    }

    /// Adds `gain` to every route that has any of `marks`.
    #[inline(always)]
    pub(super) fn reward_marked(&mut self, marks: i32, Gain(gain): Gain) {
        for route in &mut self.now.0[ROW..WORDS - 2 * ROW] {
            *route = route.wrapping_add(if *route & marks == 0 { 0 } else { gain });
        }
    }

    /// The first move of the best route, and whether that route gains anything.
    #[inline(always)]
    pub(super) fn best(&self) -> (Direction, bool) {
        let mut best = self.ended;
        for &route in &self.now.0[ROW..WORDS - 2 * ROW] {
            best = best.max(route);
        }
        (Direction::from_bits(best as u8), best >> WORTH_SHIFT > 0)
    }
}
