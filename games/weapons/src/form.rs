//! What a weapon looks like, in a few words.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::Pattern;
use crate::pattern::square_gap;

type Point = [f32; 2];

/// An eye does not see a move shorter than this many of the pattern's longest step.
const SEEN_STEPS: f32 = 3.0;

/// A weapon's look in a few words, such as "a weaving fan".
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(crate) struct Form {
    path: Path,
    spread: Spread,
    /// Whether its particles come to rest, and stay as a wall or a minefield.
    hangs: bool,
}

/// How most of its particles fly.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
enum Path {
    Straight,
    Curving,
    Weaving,
    Looping,
}

/// How its particles part.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
enum Spread {
    Beam,
    Fan,
    /// Two or three streams.
    Fork,
    /// To both sides, or all round.
    Burst,
}

impl Form {
    pub(crate) fn of(pattern: &Pattern) -> Self {
        let frames = pattern.frames();
        let trail = |index| frames.iter().map(|frame| frame[index as usize].place).collect();
        let trails: Vec<Vec<Point>> = (0..frames[0].len() as u32).map(trail).collect();

        let longest_step = trails.iter().flat_map(|it| steps(it)).map(length).fold(0.0, f32::max);
        let seen = |trail: &[Point]| thinned(trail, SEEN_STEPS * longest_step);
        let mut paths: Vec<Path> = trails.iter().map(|trail| Path::of(&seen(trail))).collect();
        paths.sort();

        let at_rest = trails.iter().filter(|trail| seen(&trail[trail.len() * 3 / 4..]).len() < 2);
        let hangs = 2 * at_rest.count() > trails.len();

        Self { path: paths[paths.len() / 2], spread: Spread::of(&trails), hangs }
    }
}

impl fmt::Display for Form {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let words = format!("{:?} {:?}", self.path, self.spread).to_lowercase();
        write!(f, "{words}{}", if self.hangs { " that hangs" } else { "" })
    }
}

impl Path {
    fn of(trail: &[Point]) -> Self {
        let headings: Vec<Point> = steps(trail).map(unit).collect();

        // The chord between two headings is close enough to their angle.
        let mut net: f32 = 0.0;
        let mut total = 0.0;
        for pair in headings.windows(2) {
            let angle = square_gap(pair[0], pair[1]).sqrt();
            net += angle.copysign(pair[0][0] * pair[1][1] - pair[0][1] * pair[1][0]);
            total += angle;
        }

        match net.abs() {
            4.0.. => Self::Looping,
            net if total - net > 3.0 => Self::Weaving,
            _ if total > 1.0 => Self::Curving,
            _ => Self::Straight,
        }
    }
}

impl Spread {
    fn of(trails: &[Vec<Point>]) -> Self {
        let furthest = |trail: &Vec<Point>| {
            trail.iter().copied().max_by(|&a, &b| length(a).total_cmp(&length(b)))
        };
        let ends: Vec<Point> = trails.iter().filter_map(furthest).collect();
        let reach = ends.iter().copied().map(length).fold(0.0, f32::max);

        let sum_of = |axis: usize| ends.iter().map(|&end| unit(end)[axis]).sum::<f32>();
        let agreement = length([sum_of(0), sum_of(1)]) / ends.len() as f32;
        let gaps = || steps(&ends).map(length);
        let width: f32 = gaps().sum();

        match () {
            () if agreement < 0.5 => Self::Burst,
            () if width < 0.4 * reach => Self::Beam,
            () if gaps().fold(0.0, f32::max) > 0.45 * width => Self::Fork,
            () => Self::Fan,
        }
    }
}

/// Only the places that are more than `gap` from the last one kept, so a shiver is no journey.
fn thinned(trail: &[Point], gap: f32) -> Vec<Point> {
    let mut places = trail.to_vec();
    places.dedup_by(|next, kept| square_gap(*next, *kept) <= gap * gap);
    places
}

fn steps(places: &[Point]) -> impl Iterator<Item = Point> {
    places.windows(2).map(|pair| [pair[1][0] - pair[0][0], pair[1][1] - pair[0][1]])
}

fn length(point: Point) -> f32 {
    square_gap(point, [0.0; 2]).sqrt()
}

fn unit(point: Point) -> Point {
    let length = length(point).max(1e-9);
    point.map(|part| part / length)
}
