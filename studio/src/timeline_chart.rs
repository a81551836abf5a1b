//! Draws a timeline: a lane for each worker, or for each group of them when there are many.
//!
//! A lane's height stands for all its threads, and is shared out in each column by what they did.

use std::collections::HashMap;
use std::fmt::Write;
use std::ops::Range;

use ludoforge_kind::report::thousands;
use ludoforge_proto::v1::{Activity, Timeline, TimelineLane};
use maud::{Markup, html};

const MAX_LANES: usize = 40;
const COLUMNS: usize = 500;
const COLUMN_WIDTH: usize = 2;
const LABEL_WIDTH: usize = 190;
const LONGEST_LABEL: usize = 24;
const RIGHT_MARGIN: usize = 20;
const AXIS_HEIGHT: usize = 26;
const GAP: usize = 3;
const COORDINATOR_HEIGHT: usize = 16;
/// The lanes share about this height, within the limits for one.
const USUAL_HEIGHT: usize = 480;
const LANE_HEIGHTS: [usize; 2] = [14, 72];

/// An amount over time, averaged in each column.
#[derive(Clone)]
struct Load {
    span: Range<u64>,
    /// How it changes from each column to the next.
    steps: Vec<f64>,
}

impl Load {
    fn new(span: &Range<u64>) -> Self {
        Self { span: span.clone(), steps: vec![0.0; COLUMNS + 2] }
    }

    fn add(&mut self, amount: f64, from: u64, to: u64) {
        let Range { start, end } = self.span;
        for (time, change) in [(from, amount), (to.max(from), -amount)] {
            let place =
                (time.clamp(start, end) - start) as f64 / (end - start) as f64 * COLUMNS as f64;
            self.steps[place as usize] += change * (1.0 - place.fract());
            self.steps[place as usize + 1] += change * place.fract();
        }
    }

    fn columns(&self) -> Vec<f64> {
        let running = self.steps[..COLUMNS].iter().scan(0.0, |sum, step| {
            *sum += step;
            Some(sum.max(0.0))
        });
        running.collect()
    }
}

struct Lane {
    name: String,
    threads: Load,
    evaluating: Load,
    repeating: Load,
    transfer: Load,
}

/// The share of each column that the coordinator spent on each thing.
struct Phases {
    breeding: Vec<f64>,
    saving: Vec<f64>,
    paused: Vec<f64>,
}

/// `span` must not be empty.
pub(crate) fn draw(timeline: &Timeline, span: &Range<u64>) -> Markup {
    let lanes = lanes(timeline, span);
    let phases = phases(timeline, span);
    let height = (USUAL_HEIGHT / lanes.len().max(1)).clamp(LANE_HEIGHTS[0], LANE_HEIGHTS[1]);
    let top_of = |lane: usize| COORDINATOR_HEIGHT + 3 * GAP + lane * (height + GAP);
    let bottom = top_of(lanes.len());
    let width = LABEL_WIDTH + COLUMNS * COLUMN_WIDTH + RIGHT_MARGIN;

    let own = [("breeding", phases.breeding.clone()), ("saving", phases.saving.clone())];
    html! {
        svg.timeline viewBox={ "0 0 " (width) " " (bottom + AXIS_HEIGHT) } role="img"
            aria-label="What each worker's threads did over time" {
            (strip("coordinator", 0, COORDINATOR_HEIGHT, &own))
            @for (at, lane) in lanes.iter().enumerate() {
                (strip(&lane.name, top_of(at), height, &shares(lane, &phases)))
            }
            (axis(timeline, span, bottom))
        }
    }
}

fn lanes(timeline: &Timeline, span: &Range<u64>) -> Vec<Lane> {
    let is_there = |it: &&TimelineLane| it.left.is_none_or(|left| left > span.start);
    let mut workers: Vec<_> = timeline.lanes.iter().filter(is_there).collect();
    workers.sort_by_key(|worker| (&worker.name, worker.worker));

    let mut lanes = Vec::new();
    let mut lane_of = HashMap::new();
    for group in workers.chunks(workers.len().div_ceil(MAX_LANES).max(1)) {
        let name = match group {
            [only] => only.name.clone(),
            _ => format!("{} from {}", thousands(group.len() as u64), group[0].name),
        };
        let [mut threads, evaluating, repeating, transfer] = [(); 4].map(|()| Load::new(span));
        for worker in group {
            threads.add(worker.threads.into(), worker.joined, worker.left.unwrap_or(u64::MAX));
            lane_of.insert(worker.worker, lanes.len());
        }
        lanes.push(Lane { name, threads, evaluating, repeating, transfer });
    }

    for batch in &timeline.batches {
        let Some(lane) = lane_of.get(&batch.worker).map(|&at| &mut lanes[at]) else { continue };
        let work = if batch.is_wasted { &mut lane.repeating } else { &mut lane.evaluating };
        work.add(1.0, batch.began, batch.ended);
        for departure in [batch.sent, batch.ended] {
            lane.transfer.add(1.0, departure, departure.saturating_add(batch.transit.into()));
        }
    }
    lanes
}

fn phases(timeline: &Timeline, span: &Range<u64>) -> Phases {
    let of = |activity| {
        let mut load = Load::new(span);
        let phases = timeline.phases.iter().filter(|phase| phase.activity() == activity);
        phases.for_each(|phase| load.add(1.0, phase.began, phase.ended));
        load.columns()
    };
    Phases {
        breeding: of(Activity::Breeding),
        saving: of(Activity::Saving),
        paused: of(Activity::Paused),
    }
}

/// Each account's share of the lane's height in each column, from the bottom up.
fn shares(lane: &Lane, phases: &Phases) -> Vec<(&'static str, Vec<f64>)> {
    let threads = lane.threads.columns();
    let most = threads.iter().copied().fold(1.0, f64::max);
    let mut free = threads;
    let mut take = |wanted: &dyn Fn(usize, f64) -> f64| {
        let taken = free.iter_mut().enumerate().map(|(column, free)| {
            let taken = wanted(column, *free).min(*free);
            *free -= taken;
            taken / most
        });
        taken.collect::<Vec<f64>>()
    };

    let mut shares = Vec::new();
    for (name, load) in [
        ("evaluating", &lane.evaluating),
        ("repeating", &lane.repeating),
        ("transfer", &lane.transfer),
    ] {
        let threads = load.columns();
        shares.push((name, take(&|column, _| threads[column])));
    }
    shares.push(("breeding", take(&|column, free| free * phases.breeding[column])));
    shares.push(("saving", take(&|column, free| free * phases.saving[column])));
    shares.push(("waiting", take(&|column, free| free * (1.0 - phases.paused[column]).max(0.0))));
    shares
}

fn strip(name: &str, top: usize, height: usize, shares: &[(&str, Vec<f64>)]) -> Markup {
    let mut tops = vec![0.0; COLUMNS];
    let mut areas = Vec::new();
    for (account, shares) in shares {
        tops.iter_mut().zip(shares).for_each(|(top, share)| *top += share);
        if shares.iter().any(|share| share * height as f64 > 0.05) {
            areas.push((*account, outline(&tops, height)));
        }
    }

    let is_long = name.chars().count() > LONGEST_LABEL;
    let label = String::from_iter(name.chars().take(LONGEST_LABEL).chain(is_long.then_some('…')));
    html! {
        g transform={ "translate(" (LABEL_WIDTH) " " (top + height) ")" } {
            title { (name) }
            text x="-8" y=(4 - height as i32 / 2) text-anchor="end" { (label) }
            rect.track y={ "-" (height) } width=(COLUMNS * COLUMN_WIDTH) height=(height) {}
            // The highest first, so that each lower one covers all but its own part.
            @for (account, outline) in areas.iter().rev() { path class=(account) d=(outline) {} }
        }
    }
}

fn outline(tops: &[f64], height: usize) -> String {
    let tenths: Vec<u32> =
        tops.iter().map(|top| (10.0 * top.min(1.0) * height as f64).round() as u32).collect();
    let mut path = "M0 0".to_owned();
    for level in tenths.chunk_by(|a, b| a == b) {
        let _ = write!(path, "V-{}h{}", f64::from(level[0]) / 10.0, level.len() * COLUMN_WIDTH);
    }
    path + "V0z"
}

/// In seconds since the timeline's start, at round numbers.
fn axis(timeline: &Timeline, span: &Range<u64>, top: usize) -> Markup {
    let length = span.end - span.start;
    let unit = 10_u64.pow((length / 10).max(1).ilog10());
    let steps = [1, 2, 5, 10].map(|factor| unit.saturating_mul(factor));
    let step = steps.into_iter().find(|step| length / step <= 10).unwrap_or(length);

    let offset = span.start.saturating_sub(timeline.begin);
    let ticks = (offset.div_ceil(step)..=(offset + length) / step).map(|tick| tick * step);
    html! {
        @for tick in ticks {
            @let share = (tick - offset) as f64 / length as f64;
            @let x = LABEL_WIDTH + (share * (COLUMNS * COLUMN_WIDTH) as f64) as usize;
            path.tick d={ "M" (x) " " (top) "v5" } {}
            text x=(x) y=(top + 19) text-anchor="middle" { (tick as f64 / 1e6) " s" }
        }
    }
}
