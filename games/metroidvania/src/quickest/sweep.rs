//! Takes rows of arrival times through every jump and fall, in the order of `Player::step`.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};
use std::ops::Range;

use super::timetable::{Arrival, NEVER, Slot, Timetable};
use crate::cell::Cell;
use crate::level::{Held, Level};
use crate::physics::{CELL, accelerate, covered, speed};

/// The lanes that one step of the budget takes through a frame.
const LANES_A_STEP: usize = 32;
/// What a slot of the timetable takes from the budget, which therefore bounds memory too.
const SLOT_COST: u64 = 2;

/// Lanes of one row that have new arrivals, of which the earliest is at `time`.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Job {
    time: u32,
    held: Held,
    row: i32,
    lanes: [usize; 2],
}

/// The exit, or a power-up with its number.
struct Item {
    powerup: Option<usize>,
    at: Cell,
    lanes: Range<usize>,
}

/// The timetable, with what follows from an arrival in it.
struct Arrivals<'a> {
    level: &'a Level,
    timetable: Timetable,
    queue: BinaryHeap<Reverse<Job>>,
    /// The exit comes first, as it does in the game.
    items: Vec<Item>,
    win: Arrival,
}

/// For each row and lane, 0 where the player fits and [`NEVER`] where not, to be added to a time.
type Walls = Vec<Vec<f32>>;

/// Everybody who left one row in one way, some frames later.
struct Wave {
    /// The flight so far. Its time is unused.
    flight: Arrival,
    /// For each lane, when the earliest of those who are now in it left.
    left_at: Vec<f32>,
    spare: Vec<f32>,
    /// Outside these, `left_at` is never.
    lanes: Range<usize>,
}

/// The timetable, and the earliest arrival at the exit.
pub(super) fn explore(level: &Level, budget: u64) -> Option<(Timetable, Arrival)> {
    if level.is_walled_in(level.start) {
        return None;
    }
    let lanes = level.physics.lanes().inside(0, level.width - 1)[1] as usize + 1;
    let mut arrivals = Arrivals::new(level, lanes);
    let mut walls = BTreeMap::new();
    let mut wave = Wave {
        flight: Arrival::NONE,
        left_at: vec![NEVER; lanes],
        spare: vec![NEVER; lanes],
        lanes: 0..0,
    };
    let mut steps = 0;

    arrivals.rest_in(level.start, 0, Arrival { time: 0.0, ..Arrival::NONE });
    while let Some(Reverse(job)) = arrivals.queue.pop() {
        if job.time as f32 >= arrivals.win.time {
            break;
        }
        if steps + SLOT_COST * arrivals.timetable.slots() > budget {
            return None;
        }
        let index = level.abilities(job.held).collision_index;
        let walls = walls.entry(index).or_insert_with(|| walls_of(level, index, lanes));
        steps += arrivals.leave(&job, walls, &mut wave);
    }
    (arrivals.win.time < NEVER).then_some((arrivals.timetable, arrivals.win))
}

fn walls_of(level: &Level, collision_index: u8, lanes: usize) -> Walls {
    let row = |y| {
        let mut row = vec![0.0; lanes];
        for x in (0..level.width).filter(|&x| level.is_solid(x, y, collision_index)) {
            row[touching(level, x, lanes)].fill(NEVER);
        }
        row
    };
    // There is no floor under the last row.
    (0..=level.height).map(row).collect()
}

fn touching(level: &Level, column: i32, lanes: usize) -> Range<usize> {
    let [left, right] = level.physics.lanes().touching(column);
    left as usize..lanes.min(right as usize + 1)
}

impl<'a> Arrivals<'a> {
    fn new(level: &'a Level, lanes: usize) -> Self {
        let item =
            |powerup, at: Cell| Item { powerup, at, lanes: touching(level, at.x.into(), lanes) };
        let powerups = level.powerups.iter().enumerate().map(|(at, it)| item(Some(at), it.at));
        Self {
            level,
            timetable: Timetable::new(lanes),
            queue: BinaryHeap::new(),
            items: [item(None, level.exit)].into_iter().chain(powerups).collect(),
            win: Arrival::NONE,
        }
    }

    fn rest_in(&mut self, cell: Cell, held: Held, arrival: Arrival) {
        let lane = self.level.physics.lanes().middle_of(cell) as usize;
        self.rest(held, cell.y.into(), [(lane, arrival)].into_iter());
    }

    /// Notes arrivals in one row, from left to right, and queues each run of those that are news.
    fn rest(&mut self, held: Held, row: i32, arrivals: impl Iterator<Item = (usize, Arrival)>) {
        let mut arrivals = arrivals.peekable();
        if arrivals.peek().is_none() {
            return;
        }

        let slots = self.timetable.row(held, row);
        let mut open: Option<Job> = None;
        for (lane, arrival) in arrivals {
            if arrival.time >= slots[lane].arrival.time {
                continue;
            }
            slots[lane] = Slot { arrival, is_new: true };

            let time = arrival.time as u32;
            match open.as_mut().filter(|job| job.lanes[1] == lane) {
                Some(job) => {
                    *job = Job { time: job.time.min(time), lanes: [job.lanes[0], lane + 1], ..*job }
                }
                None => {
                    let job = Job { time, held, row, lanes: [lane, lane + 1] };
                    self.queue.extend(open.replace(job).map(Reverse));
                }
            }
        }
        self.queue.extend(open.map(Reverse));
    }

    /// Walks, jumps and falls from a job's lanes, and gives the steps that it took.
    fn leave(&mut self, job: &Job, walls: &Walls, wave: &mut Wave) -> u64 {
        let &Job { held, row, .. } = job;
        let lanes = self.walk(job, walls);
        let slots = &mut self.timetable.row(held, row)[lanes.clone()];
        let take = |slot: &mut Slot| {
            if std::mem::take(&mut slot.is_new) { slot.arrival.time } else { NEVER }
        };
        let times = Vec::from_iter(slots.iter_mut().map(take));

        let mut steps = 1;
        for jumps in [false, true] {
            wave.flight = Arrival { held, row: row as u8, ..Arrival::NONE };
            wave.lanes = lanes.clone();
            for (lane, &time) in lanes.clone().zip(&times) {
                let may_leave = !jumps || walls[row as usize + 1][lane] == NEVER;
                wave.left_at[lane] = if may_leave { time } else { NEVER };
            }
            let fall = if jumps { -speed(self.level.abilities(held).jump) } else { 0 };
            steps += self.fly(wave, fall, walls);
            wave.left_at[wave.lanes.clone()].fill(NEVER);
        }
        steps
    }

    /// Spreads a job's times along its floors, and gives the lanes that may now have news.
    ///
    /// Falls of one frame would do the same, with a job for each lane.
    fn walk(
        &mut self,
        &Job { held, row, lanes: [left, right], .. }: &Job,
        walls: &Walls,
    ) -> Range<usize> {
        let in_row =
            self.items.iter().filter(|it| i32::from(it.at.y) == row && it.is_waiting(held));
        let items = Vec::from_iter(in_row.map(|item| &item.lanes));
        let [here, below] = [row, row + 1].map(|row| &walls[row as usize]);
        let is_floor = |lane: usize| {
            here.get(lane) == Some(&0.0)
                && below[lane] == NEVER
                && !items.iter().any(|lanes| lanes.contains(&lane))
        };

        let slots = self.timetable.row(held, row);
        let mut step = |from: usize, to: usize| {
            let time = slots[from].arrival.time + 1.0;
            let is_news = is_floor(from) && is_floor(to) && time < slots[to].arrival.time;
            if is_news {
                let arrival = Arrival { time, frames: 1, held, row: row as u8 };
                slots[to] = Slot { arrival, is_new: true };
            }
            is_news
        };

        let mut last = left;
        while step(last, last + 1) || last + 1 < right {
            last += 1;
        }
        let mut first = last;
        while step(first, first.wrapping_sub(1)) || first > left {
            first -= 1;
        }
        first..last + 1
    }

    fn fly(&mut self, wave: &mut Wave, mut fall: i32, walls: &Walls) -> u64 {
        let held = wave.flight.held;
        let gravity = self.level.abilities(held).gravity;
        let mut y = i32::from(wave.flight.row) * CELL;
        let mut steps = 0;

        while wave.trim() {
            steps += 1 + (wave.lanes.len() / LANES_A_STEP) as u64;
            wave.flight.frames += 1;
            // A stage may begin on top of another item.
            if wave.flight.frames == 1 {
                self.touch(wave, y);
            }
            let (head, feet) = covered(y, CELL).into_inner();
            wave.steer([&walls[head as usize], &walls[feet as usize]]);
            self.touch(wave, y);

            fall = accelerate(fall, gravity);
            y += fall;
            let (new_head, new_feet) = covered(y, CELL).into_inner();
            if new_head < head {
                self.stop(wave, new_head + 1, walls.get(new_head as usize));
            } else if new_feet > feet {
                self.stop(wave, new_feet - 1, Some(&walls[new_feet as usize]));
            }
            if y > (self.level.height - 1) * CELL || y < 0 {
                break;
            }

            self.touch(wave, y);
            if fall == 0 && y % CELL == 0 {
                self.stop(wave, y / CELL, None);
            }
        }
        steps
    }

    /// Brings to rest in `row` those who hit `walls`, or everybody if there are none.
    fn stop(&mut self, wave: &mut Wave, row: i32, walls: Option<&Vec<f32>>) {
        let flight = wave.flight;
        let stopped = wave.lanes.clone().filter(|&lane| walls.is_none_or(|it| it[lane] == NEVER));
        let left_at = stopped.map(|lane| (lane, std::mem::replace(&mut wave.left_at[lane], NEVER)));
        let arrivals = left_at.filter(|&(_, time)| time < NEVER);
        self.rest(flight.held, row, arrivals.map(|(lane, time)| (lane, landed(flight, time))));
    }

    /// Takes out of the wave those who touch an item at the height `y`.
    fn touch(&mut self, wave: &mut Wave, y: i32) {
        let held = wave.flight.held;
        let rows = covered(y, CELL);
        for index in 0..self.items.len() {
            let item @ &Item { powerup, at, .. } = &self.items[index];
            if !rows.contains(&at.y.into()) || !item.is_waiting(held) {
                continue;
            }
            let touching = wave.left_at[item.lanes.clone()].iter_mut();
            let earliest =
                touching.map(|time| std::mem::replace(time, NEVER)).fold(NEVER, f32::min);

            let arrival = landed(wave.flight, earliest);
            match powerup {
                Some(taken) if earliest < NEVER => self.rest_in(at, held | 1 << taken, arrival),
                None if arrival.time < self.win.time => self.win = arrival,
                _ => {}
            }
        }
    }
}

fn landed(flight: Arrival, left_at: f32) -> Arrival {
    Arrival { time: left_at + f32::from(flight.frames), ..flight }
}

impl Item {
    fn is_waiting(&self, held: Held) -> bool {
        self.powerup.is_none_or(|number| held >> number & 1 == 0)
    }
}

impl Wave {
    /// Drops the empty lanes at each end, and says whether any are left.
    fn trim(&mut self) -> bool {
        let times = &self.left_at[self.lanes.clone()];
        let Some(first) = times.iter().position(|&time| time < NEVER) else { return false };
        let last = times.iter().rposition(|&time| time < NEVER).unwrap_or(first);
        self.lanes = self.lanes.start + first..self.lanes.start + last + 1;
        true
    }

    /// Lets everybody move one lane, where both rows of their body are clear.
    fn steer(&mut self, [head, feet]: [&[f32]; 2]) {
        let least = |a: f32, b: f32| if a < b { a } else { b };
        self.lanes = self.lanes.start.saturating_sub(1)..self.left_at.len().min(self.lanes.end + 1);
        let lanes = self.lanes.clone();
        let times = &mut self.left_at[lanes.clone()];
        let before = &mut self.spare[..times.len()];
        before.copy_from_slice(times);

        for (time, &right) in times.iter_mut().zip(&before[1..]) {
            *time = least(*time, right);
        }
        for (time, &left) in times[1..].iter_mut().zip(&*before) {
            *time = least(*time, left);
        }
        for ((time, head), feet) in times.iter_mut().zip(&head[lanes.clone()]).zip(&feet[lanes]) {
            *time += head + feet;
        }
    }
}
