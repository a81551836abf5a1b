//! The map under one set of power-ups, and every way to leave one of its platforms.

use super::bits::Bits;
use super::flight::{Flight, Step};
use super::{EXIT, Place, Touches, lanes};
use crate::cell::Cell;
use crate::level::{Held, Level};
use crate::physics::{CELL, speed};

/// The sizes of window that the exact search tries, in words.
const NARROW: usize = 2;
const WIDE: usize = 4;

#[derive(Clone, Copy)]
struct Row<const N: usize> {
    clear: Bits<N>,
    /// The lanes that touch any item.
    items: Bits<N>,
    seen: Bits<N>,
}

/// The exit, or a power-up that is still to be taken.
struct Item<const N: usize> {
    bit: Touches,
    row: i32,
    lanes: Bits<N>,
}

/// Where the flights from one place end.
#[derive(Default)]
pub(super) struct Outcome<const N: usize> {
    pub(super) landings: Vec<(i32, Bits<N>)>,
    bumps: Vec<(i32, Bits<N>)>,
    pub(super) touches: Touches,
    pub(super) falls_out: bool,
    pub(super) steps: u64,
}

pub(super) struct Stage<const N: usize, const EXACT: bool> {
    ground: Ground<N, EXACT>,
    jump: Vec<Step>,
    drop: Vec<Step>,
}

struct Ground<const N: usize, const EXACT: bool> {
    rows: Vec<Row<N>>,
    items: Vec<Item<N>>,
}

/// For each row, the lanes where the player fits.
pub(super) fn clear_lanes<const N: usize, const EXACT: bool>(
    level: &Level,
    collision_index: u8,
) -> Vec<Bits<N>> {
    let lanes = lanes::<EXACT>(level);
    let of_row = |cells: &[u8]| {
        let mut open = Bits::<4>::NONE;
        for (word, cells) in open.0.iter_mut().zip(cells.chunks(64)) {
            *word = at_most(cells, collision_index);
        }
        if !EXACT {
            return Bits(std::array::from_fn(|at| open.0[at % 4]));
        }
        let mut clear = Bits::NONE;
        while let Some(column) = open.first() {
            let [first, last] = open.run_around(column);
            clear = clear | Bits::span(lanes.inside(first, last));
            open = open - Bits::span([first, last]);
        }
        clear
    };
    level.rows().map(of_row).collect()
}

/// A bit for each of up to 64 cells, set if the cell is no higher than `limit`.
fn at_most(cells: &[u8], limit: u8) -> u64 {
    const BYTES: u64 = 0x0101_0101_0101_0101;
    // Multiplying by this moves the low bit of every byte into the top byte.
    const GATHER: u64 = 0x0102_0408_1020_4080;
    let (eights, rest) = cells.as_chunks::<8>();
    let tail = rest.iter().rfold(0, |bits, &cell| bits << 1 | u64::from(cell <= limit));
    eights.iter().rfold(tail, |bits, &eight| {
        let no_borrow = (BYTES * u64::from(0x80 | limit) - u64::from_le_bytes(eight)) >> 7 & BYTES;
        bits << 8 | no_borrow.wrapping_mul(GATHER) >> 56
    })
}

impl<const N: usize, const EXACT: bool> Stage<N, EXACT> {
    /// `waiting` are the power-ups that lie in the map.
    pub(super) fn new(level: &Level, clear: &[Bits<N>], held: Held, waiting: Held) -> Self {
        let item = |bit, at: Cell| {
            let lanes = Bits::span(lanes::<EXACT>(level).touching(at.x.into()));
            Item { bit, row: at.y.into(), lanes }
        };
        let powerups = level.members(waiting).map(|at| item(1 << at, level.powerups[at].at));
        let items: Vec<_> = [item(EXIT, level.exit)].into_iter().chain(powerups).collect();

        let mut rows: Vec<_> =
            clear.iter().map(|&clear| Row { clear, items: Bits::NONE, seen: Bits::NONE }).collect();
        for item in &items {
            let row = &mut rows[item.row as usize];
            row.items = row.items | item.lanes;
        }

        let abilities = level.abilities(held);
        let stride = speed(level.physics.run);
        let beat = if EXACT { 1 } else { (CELL + stride - 1) / stride };
        let flight = Flight { gravity: abilities.gravity, height: level.height, beat };
        let jump = flight.steps(-speed(abilities.jump));
        let drop = flight.steps(0);

        Self { ground: Ground { rows, items }, jump, drop }
    }

    /// The lanes of a row where the player can stand without leaving this stage.
    pub(super) fn footing(&self, row: i32) -> Bits<N> {
        match self.ground.rows[row as usize..] {
            [here, below, ..] if EXACT => here.clear - below.clear - here.items,
            [here, below, ..] => here.clear - below.clear,
            _ => Bits::NONE,
        }
    }

    /// Follows every jump and every fall from a place, under every way of steering it.
    pub(super) fn leave(&mut self, place: &Place, outcome: &mut Outcome<N>) {
        let ground = &mut self.ground;
        let row = place.row;
        let lanes = Bits::span(place.ends);

        outcome.touches = 0;
        outcome.falls_out = false;
        outcome.steps = 0;
        outcome.landings.clear();

        if (lanes & ground.clear(row, 0)).is_empty() {
            return;
        }
        let lanes = ground.visit([row; 2], 0, lanes, outcome);

        if place.is_platform {
            ground.fly(&self.jump, row, lanes, outcome);
            // Walking off an end takes the place of a fall's first chance to steer.
            let beyond = ground.steer([row; 2], 0, lanes, outcome) - lanes;
            ground.fly(&self.drop[1..], row, beyond, outcome);
        } else {
            outcome.bumps.push((row, lanes));
        }

        while let Some((row, lanes)) = outcome.bumps.pop() {
            ground.fly(&self.drop, row, lanes, outcome);
        }
    }

    /// The lanes that the player has been in, row after row.
    pub(super) fn seen(&self) -> Vec<u64> {
        self.ground.rows.iter().flat_map(|row| row.seen.0).collect()
    }
}

/// Lanes come as a [`window`](Bits::window) of `W` words, from the word at `start`.
impl<const N: usize, const EXACT: bool> Ground<N, EXACT> {
    #[inline(always)]
    fn clear<const W: usize>(&self, row: i32, start: usize) -> Bits<W> {
        self.rows.get(row as usize).map_or(Bits::NONE, |row| row.clear.window(start))
    }

    /// Takes all of `lanes` through a flight at once: they rise and sink together until they hit.
    ///
    /// A flight covers little of a map's width, so it goes in the smallest window that holds it.
    fn fly(&mut self, mut steps: &[Step], from: i32, mut lanes: Bits<N>, out: &mut Outcome<N>) {
        while !lanes.is_empty() {
            lanes = if EXACT && let Some(start) = lanes.fitting_window::<NARROW>() {
                self.fly_within::<NARROW>(&mut steps, from, start, &lanes, out)
            } else if EXACT && let Some(start) = lanes.fitting_window::<WIDE>() {
                self.fly_within::<WIDE>(&mut steps, from, start, &lanes, out)
            } else {
                self.fly_within::<N>(&mut steps, from, 0, &lanes, out)
            };
        }
    }

    /// Takes steps until the flight ends, or returns its lanes once it might leave the window.
    #[inline(always)]
    fn fly_within<const W: usize>(
        &mut self,
        steps: &mut &[Step],
        from: i32,
        start: usize,
        lanes: &Bits<N>,
        outcome: &mut Outcome<N>,
    ) -> Bits<N> {
        let mut lanes = lanes.window::<W>(start);
        let left_rim = u64::from(start > 0);
        let right_rim = u64::from(start + W < N) << 63;

        for (taken, &step) in steps.iter().enumerate() {
            if lanes.is_empty() {
                break;
            }
            if W < N && lanes.0[0] & left_rim | lanes.0[W - 1] & right_rim != 0 {
                let mut rest = Bits::NONE;
                rest.add_window(start, lanes);
                *steps = &steps[taken..];
                return rest;
            }
            outcome.steps += 1;
            let (row, stop, stopped) = match step {
                Step::Steer { top, bottom } => {
                    lanes = self.steer([from + top, from + bottom], start, lanes, outcome);
                    continue;
                }
                Step::Sink(row) if from + row >= self.rows.len() as i32 => {
                    outcome.falls_out = true;
                    break;
                }
                Step::Sink(row) => (from + row, from + row - 1, &mut outcome.landings),
                Step::Rise(row) => (from + row, from + row + 1, &mut outcome.bumps),
            };
            let passing = lanes & self.clear(row, start);
            if !(lanes - passing).is_empty() {
                let known = stopped.iter().position(|(row, _)| *row == stop);
                let at = known.unwrap_or(stopped.len());
                if known.is_none() {
                    stopped.push((stop, Bits::NONE));
                }
                stopped[at].1.add_window(start, lanes - passing);
            }
            if passing.is_empty() {
                break;
            }
            lanes = self.visit([row; 2], start, passing, outcome);
        }
        Bits::NONE
    }

    #[inline(always)]
    fn steer<const W: usize>(
        &mut self,
        [top, bottom]: [i32; 2],
        start: usize,
        lanes: Bits<W>,
        out: &mut Outcome<N>,
    ) -> Bits<W> {
        let mut clear = self.clear(top, start) & self.clear(bottom, start);
        if !EXACT {
            clear = (top + 1..bottom).fold(clear, |clear, row| clear & self.clear(row, start));
        }
        let lanes = lanes | ((lanes & clear).neighbours() & clear);
        if EXACT { self.visit([top, bottom], start, lanes, out) } else { lanes }
    }

    /// Notes that the player is here, in one row or across two, and returns the lanes that go on.
    /// The estimate lets the player pass an item by, so that a power-up scores for what it does and
    /// not where it lies.
    #[inline(always)]
    fn visit<const W: usize>(
        &mut self,
        rows: [i32; 2],
        start: usize,
        mut lanes: Bits<W>,
        out: &mut Outcome<N>,
    ) -> Bits<W> {
        let mut items = Bits::NONE;
        for row in rows {
            let row = &mut self.rows[row as usize];
            row.seen.add_window(start, lanes);
            items = items | row.items.window(start);
        }

        if (lanes & items).is_empty() {
            return lanes;
        }

        for item in self.items.iter().filter(|item| rows.contains(&item.row)) {
            let covered = item.lanes.window(start);
            if !(lanes & covered).is_empty() {
                out.touches |= item.bit;
            }
            if EXACT {
                lanes = lanes - covered;
            }
        }
        lanes
    }
}
