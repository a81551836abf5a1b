//! Where the player can go, under every order of taking the power-ups.
//!
//! Steering never changes how high the player is, until something is hit. So a whole row of
//! positions can go through a jump together, as the bits of a few words. The estimate has a bit
//! for each column, and steers only where a whole column's move is sure to fit. The exact search
//! has a bit for each position that the real game can be in, and steers in every frame.

mod bits;
mod explore;
mod flight;
mod stage;

use std::collections::BTreeMap;

use self::explore::explore;
use crate::level::{Held, Level};
use crate::physics::Lanes;

/// A set of power-ups in its low bits, and [`EXIT`].
pub(crate) type Touches = u16;
pub(crate) const EXIT: Touches = 1 << Held::BITS;
/// The exit can be reached, now or in a later stage.
const WIN: Touches = EXIT << 1;

fn lanes<const EXACT: bool>(level: &Level) -> Lanes {
    if EXACT { level.physics.lanes() } else { Lanes::COLUMNS }
}

#[derive(Clone, Copy)]
pub(crate) struct Question {
    /// The power-ups to leave in the map.
    pub(crate) present: Held,
    pub(crate) stop_at_exit: bool,
}

impl Question {
    pub(crate) fn everything(level: &Level) -> Self {
        Self { present: level.every_powerup(), stop_at_exit: false }
    }
}

/// A platform, or the spot in mid-air where a stage begins, with the power-ups held there.
#[derive(Clone, Copy, Default)]
pub(crate) struct Place {
    pub(crate) held: Held,
    pub(crate) row: i32,
    /// Its first and last lane.
    pub(crate) ends: [i32; 2],
    pub(crate) is_platform: bool,
    /// What one flight from here can touch.
    pub(crate) touches: Touches,
    /// The shortest way here: its length, the place before, and the lane where it arrives.
    pub(crate) distance: i64,
    from: Option<usize>,
    pub(crate) lane: i32,
}

/// The lanes that the player can be in, row by row.
#[derive(Clone)]
pub(crate) struct Area {
    words: Vec<u64>,
    row_words: usize,
}

impl Area {
    pub(crate) fn contains(&self, lane: i32, row: i32) -> bool {
        self.words[row as usize * self.row_words + lane as usize / 64] >> (lane % 64) & 1 == 1
    }

    pub(crate) fn size(&self) -> u32 {
        self.words.iter().map(|word| word.count_ones()).sum()
    }

    pub(crate) fn size_outside(&self, other: &Self) -> u32 {
        self.words.iter().zip(&other.words).map(|(own, other)| (own & !other).count_ones()).sum()
    }

    pub(crate) fn add(&mut self, other: &Self) {
        self.words.iter_mut().zip(&other.words).for_each(|(own, other)| *own |= other);
    }
}

/// The graph of all the places that the player can get to. The first is the start.
#[derive(Default)]
pub(crate) struct Reach {
    pub(crate) places: Vec<Place>,
    moves: Vec<Move>,
    /// The place where a stage begins, by what is then held and the power-up just taken.
    pub(crate) beginnings: BTreeMap<(Held, usize), usize>,
    pub(crate) areas: BTreeMap<Held, Area>,
    /// The last place on the shortest way to the exit, and that way's length.
    pub(crate) win: Option<(usize, i64)>,
    pub(crate) falls_out: bool,
    /// False if the search stopped with places still to try.
    pub(crate) complete: bool,
}

struct Move {
    from: u32,
    to: u32,
    /// Which of the prospects at its end hold at its beginning too.
    shares: Touches,
}

impl Reach {
    pub(crate) fn estimate(level: &Level) -> Self {
        let explore = match level.width {
            ..=64 => explore::<1, false>,
            65..=128 => explore::<2, false>,
            _ => explore::<4, false>,
        };
        explore(level, Question::everything(level), &mut { crate::DEFAULT_BUDGET })
    }

    pub(crate) fn exact(level: &Level, question: Question, budget: &mut u64) -> Self {
        let explore = match level.physics.lanes().touching(level.width - 1)[1] / 64 {
            ..5 => explore::<5, true>,
            5..10 => explore::<10, true>,
            _ => explore::<48, true>,
        };
        explore(level, question, budget)
    }

    /// None if the search stopped too soon to say.
    pub(crate) fn can_win(&self) -> Option<bool> {
        (self.complete || self.win.is_some()).then_some(self.win.is_some())
    }

    /// The places on the shortest way to the exit, if there is one.
    pub(crate) fn route(&self) -> Vec<Place> {
        let last = self.win.map(|(index, _)| self.places[index]);
        let back = std::iter::successors(last, |place| Some(self.places[place.from?]));
        let mut route: Vec<Place> = back.collect();
        route.reverse();
        route
    }

    /// For each place, the power-ups and the exit that can be touched in its stage, and [`WIN`].
    pub(crate) fn prospects(&self) -> Vec<Touches> {
        let own = |place: &Place| place.touches | if place.touches & EXIT == 0 { 0 } else { WIN };
        let mut prospects: Vec<Touches> = self.places.iter().map(own).collect();
        let mut news = 1;
        while std::mem::take(&mut news) != 0 {
            let mut follow = |&Move { from, to, shares }: &Move| {
                let ahead = prospects[to as usize] & shares;
                news |= ahead & !prospects[from as usize];
                prospects[from as usize] |= ahead;
            };
            // One pass settles the ways onward, and the other the ways back.
            self.moves.iter().rev().for_each(&mut follow);
            self.moves.iter().for_each(&mut follow);
        }
        prospects
    }

    /// The platforms from which the exit cannot be reached.
    pub(crate) fn traps(&self, prospects: &[Touches]) -> impl Iterator<Item = &Place> {
        let doomed = self.places.iter().zip(prospects).filter(|(_, ahead)| *ahead & WIN == 0);
        doomed.map(|(place, _)| place).filter(|place| place.is_platform)
    }

    /// The share of all footing that is on [`traps`](Self::traps).
    pub(crate) fn trapped_share(&self, prospects: &[Touches]) -> f64 {
        let width = |place: &Place| f64::from(place.ends[1] - place.ends[0] + 1);
        let all: f64 = self.places.iter().map(width).sum();
        self.traps(prospects).map(width).sum::<f64>() / all
    }
}
