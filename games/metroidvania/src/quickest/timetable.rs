//! The earliest known frame at which the player can be at rest in each place.

use std::collections::BTreeMap;

use crate::level::Held;
use crate::player::Player;

/// A time that is never reached. Times are whole numbers, and `f32` only because every processor
/// can take the least of several of those at once.
pub(super) const NEVER: f32 = f32::INFINITY;

/// A place where the player is neither rising nor falling.
#[derive(Clone, Copy)]
pub(super) struct Rest {
    pub(super) held: Held,
    pub(super) row: i32,
    pub(super) lane: i32,
}

impl Rest {
    pub(super) fn player(self) -> Player {
        Player::resting(self.lane, self.row, self.held)
    }
}

/// The end of a flight, or of a step along a floor.
#[derive(Clone, Copy)]
pub(super) struct Arrival {
    pub(super) time: f32,
    /// How long the flight was. The start has none.
    pub(super) frames: u16,
    /// What was held when it began, and in which row.
    pub(super) held: Held,
    pub(super) row: u8,
}

impl Arrival {
    pub(super) const NONE: Self = Self { time: NEVER, frames: 0, held: 0, row: 0 };
}

#[derive(Clone, Copy)]
pub(super) struct Slot {
    pub(super) arrival: Arrival,
    /// Whether nothing has flown from here since that arrival.
    pub(super) is_new: bool,
}

pub(super) struct Timetable {
    lanes: usize,
    /// By the power-ups held and the row, for the rows that have had an arrival.
    rows: BTreeMap<(Held, i32), Vec<Slot>>,
}

impl Timetable {
    pub(super) fn new(lanes: usize) -> Self {
        Self { lanes, rows: BTreeMap::new() }
    }

    pub(super) fn slots(&self) -> u64 {
        (self.rows.len() * self.lanes) as u64
    }

    pub(super) fn row(&mut self, held: Held, row: i32) -> &mut [Slot] {
        let empty = Slot { arrival: Arrival::NONE, is_new: false };
        self.rows.entry((held, row)).or_insert_with(|| vec![empty; self.lanes])
    }

    pub(super) fn arrival(&self, Rest { held, row, lane }: Rest) -> Arrival {
        self.rows[&(held, row)][lane as usize].arrival
    }

    /// The places where the flight of an arrival may have begun.
    pub(super) fn origins(&self, arrival: Arrival) -> Vec<Rest> {
        let held = arrival.held;
        let row = arrival.row.into();
        let began = arrival.time - f32::from(arrival.frames);
        let slots = (0..).zip(&self.rows[&(held, row)]);
        let in_time = slots.filter(|(_, slot)| slot.arrival.time == began);
        in_time.map(|(lane, _)| Rest { held, row, lane }).collect()
    }
}
