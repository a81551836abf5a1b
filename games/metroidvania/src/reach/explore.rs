//! Dijkstra's search over the platforms of every stage.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use super::bits::Bits;
use super::stage::{Outcome, Stage, clear_lanes};
use super::{Area, EXIT, Move, Place, Question, Reach, Touches, WIN, lanes};
use crate::cell::Cell;
use crate::level::{Held, Level, ROCK};
use crate::physics::CELL;

/// What a stored place takes from the budget, which therefore bounds memory as well as time.
const PLACE_COST: u64 = 64;

struct Explorer<'a, const N: usize, const EXACT: bool> {
    level: &'a Level,
    present: Held,
    /// By collision index.
    clear: [Option<Vec<Bits<N>>>; ROCK as usize + 1],
    /// By the power-ups held.
    stages: Vec<Option<Stage<N, EXACT>>>,
    /// By the power-ups held, the row and the left end.
    known: FxHashMap<(Held, u8, u16), usize>,
    queue: BinaryHeap<Reverse<(i64, usize)>>,
    reach: Reach,
}

pub(super) fn explore<const N: usize, const EXACT: bool>(
    level: &Level,
    question: Question,
    budget: &mut u64,
) -> Reach {
    let mut explorer = Explorer::<N, EXACT> {
        level,
        present: question.present,
        clear: Default::default(),
        stages: (0..=question.present).map(|_| None).collect(),
        known: FxHashMap::with_capacity_and_hasher(256, Default::default()),
        queue: BinaryHeap::with_capacity(32),
        reach: Reach {
            places: Vec::with_capacity(128),
            moves: Vec::with_capacity(1024),
            ..Reach::default()
        },
    };
    explorer.begin_stage(None, 0, level.start);

    let mut outcome = Outcome::default();
    explorer.reach.complete = loop {
        let Some(Reverse((distance, index))) = explorer.queue.pop() else { break true };
        if distance > explorer.reach.places[index].distance {
            continue;
        }
        if *budget == 0 || question.stop_at_exit && explorer.reach.win.is_some() {
            break false;
        }
        explorer.expand(index, &mut outcome);
        *budget = budget.saturating_sub(outcome.steps + PLACE_COST);
    };

    let area = |(held, stage): (Held, &Option<Stage<N, EXACT>>)| {
        Some((held, Area { words: stage.as_ref()?.seen(), row_words: N }))
    };
    let areas = (0..=Held::MAX).zip(&explorer.stages).filter_map(area).collect();
    Reach { areas, ..explorer.reach }
}

impl<const N: usize, const EXACT: bool> Explorer<'_, N, EXACT> {
    fn stage(&mut self, held: Held) -> &mut Stage<N, EXACT> {
        self.stages[usize::from(held)].get_or_insert_with(|| {
            let index = self.level.abilities(held).collision_index;
            let clear = self.clear[usize::from(index)]
                .get_or_insert_with(|| clear_lanes::<N, EXACT>(self.level, index));
            Stage::new(self.level, clear, held, self.present & !held)
        })
    }

    fn expand(&mut self, index: usize, outcome: &mut Outcome<N>) {
        let level = self.level;
        let place = self.reach.places[index];

        self.stage(place.held).leave(&place, outcome);
        self.reach.places[index].touches = outcome.touches;
        self.reach.falls_out |= outcome.falls_out;

        for &(row, mut landed) in &outcome.landings {
            if row == place.row && place.is_platform {
                landed = landed - Bits::span(place.ends);
            }
            while let Some(lane) = landed.first() {
                let ends = self.stage(place.held).footing(row).run_around(lane);
                landed = landed - Bits::span(ends);
                let lane = place.lane.clamp(ends[0], ends[1]);
                self.arrive(Place { row, ends, lane, is_platform: true, ..place }, Some(index));
            }
        }

        for taken in level.members(outcome.touches as Held) {
            let held = place.held | 1 << taken;
            let beginning = self.begin_stage(Some(index), held, level.powerups[taken].at);
            self.reach.beginnings.insert((held, taken), beginning);
        }

        if outcome.touches & EXIT != 0 {
            let lane = lanes::<EXACT>(level).middle_of(level.exit);
            let distance = self.distance(&place, lane, level.exit.y.into());
            if self.reach.win.is_none_or(|(_, shortest)| distance < shortest) {
                self.reach.win = Some((index, distance));
            }
        }
    }

    /// Puts the player at rest in a cell, which may be in mid-air.
    fn begin_stage(&mut self, from: Option<usize>, held: Held, cell: Cell) -> usize {
        let lane = lanes::<EXACT>(self.level).middle_of(cell);
        let row = cell.y.into();
        let footing = self.stage(held).footing(row);
        let is_platform = footing.contains(lane);
        let ends = if is_platform { footing.run_around(lane) } else { [lane; 2] };
        let place = Place { held, row, ends, lane, is_platform, ..Place::default() };
        self.arrive(place, from)
    }

    fn arrive(&mut self, place: Place, from: Option<usize>) -> usize {
        let distance =
            from.map_or(0, |from| self.distance(&self.reach.places[from], place.lane, place.row));
        let place = Place { distance, from, touches: 0, ..place };

        let Reach { places, moves, .. } = &mut self.reach;
        let key = (place.held, place.row as u8, place.ends[0] as u16);
        let index = *self.known.entry(key).or_insert(places.len());

        if let Some(from) = from {
            let shares = if places[from].held == place.held { Touches::MAX } else { WIN };
            moves.push(Move { from: from as u32, to: index as u32, shares });
        }
        match places.get_mut(index) {
            Some(known) if known.distance <= distance => return index,
            Some(known) => *known = place,
            None => places.push(place),
        }

        self.queue.push(Reverse((distance, index)));
        index
    }

    /// From the start, by way of `place`.
    fn distance(&self, place: &Place, lane: i32, row: i32) -> i64 {
        let across = (lane - place.lane).abs() * lanes::<EXACT>(self.level).stride;
        place.distance + i64::from(across + (row - place.row).abs() * CELL)
    }
}
