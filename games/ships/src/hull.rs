//! A hull: an outline with weapons and thrusters, grown from a genome or read from a file.

use std::f64::consts::TAU;
use std::path::Path;
use std::sync::LazyLock;

use ludoforge_evolve::cppn::{Genome, Program, Shape};
use ludoforge_evolve::math::{cos, sin};
use ludoforge_kind::input::{InputError, Invalid, known_format, parse_json, read_text, within};
use serde::{Deserialize, Serialize};

use super::geometry::Point;
use ludoforge_network::Network;

pub(super) const SHAPE: Shape = Shape { inputs: 3, outputs: 3 };
pub(super) const VERTICES: usize = 64;
const INPUTS: [&str; 3] = ["circle_x", "circle_y", "bias"];
const OUTPUTS: [&str; 3] = ["x", "y", "attachment"];
/// Grown vertices are rounded to one part in this, which keeps files short and exact.
const GRID: f64 = 10_000.0;

const FORMAT: u32 = 1;
const MAX_POINTS: usize = 10_000;
const MAX_COORDINATE: f64 = 1e9;

/// The networks' inputs, in columns: the unit circle, clockwise from the nose, and a bias.
static CIRCLE: LazyLock<[[f32; VERTICES]; 3]> = LazyLock::new(|| {
    let around = |wave: fn(f64) -> f64| {
        std::array::from_fn(|index| wave(TAU * index as f64 / VERTICES as f64) as f32)
    };
    [around(sin), around(cos), [1.0; VERTICES]]
});

/// The outline of a ship, and what is mounted on it. +Y is forward.
#[derive(Clone, Debug, PartialEq)]
pub struct Hull {
    pub(super) points: Vec<Point>,
    pub(super) attachments: Vec<Attachment>,
}

/// Something mounted on a hull.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Attachment {
    /// The index of its point, counting from 0.
    pub point: usize,
    /// What it is.
    pub kind: Equipment,
}

/// What can be mounted on a hull.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Equipment {
    /// Fires along +Y.
    Weapon,
    /// Fires along -Y.
    Thruster,
}

/// How a network's third output, which lies in -1..1, picks a vertex's attachment.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(default)]
pub(super) struct Thresholds {
    pub(super) weapon_above: f64,
    pub(super) thruster_below: f64,
}

impl Default for Thresholds {
    fn default() -> Self {
        Self { weapon_above: 0.8, thruster_below: -0.8 }
    }
}

impl Thresholds {
    pub(super) fn check(&self) -> Result<(), Invalid> {
        within("weapon_above", self.weapon_above, -1.0..=1.0)?;
        within("thruster_below", self.thruster_below, -1.0..=self.weapon_above)
    }

    fn pick(&self, value: f64) -> Option<Equipment> {
        let weapon = (value > self.weapon_above).then_some(Equipment::Weapon);
        weapon.or((value < self.thruster_below).then_some(Equipment::Thruster))
    }
}

#[derive(Serialize, Deserialize)]
struct HullFile {
    format: Option<u32>,
    points: Vec<Point>,
    #[serde(default)]
    attachments: Vec<Attachment>,
}

impl Hull {
    /// Reads a hull file.
    pub fn read(path: &Path) -> Result<Self, InputError> {
        Self::parse(&path.display().to_string(), &read_text(path)?)
    }

    /// Like [`read`](Self::read), for text that errors will call `name`.
    pub fn parse(name: &str, text: &str) -> Result<Self, InputError> {
        let file: HullFile = parse_json(name, text)?;
        file.into_hull().map_err(|invalid| InputError::new(name, invalid))
    }

    /// The text of its hull file.
    pub fn to_json(&self) -> String {
        let Self { points, attachments } = self.clone();
        ludoforge_network::one_item_a_line(&HullFile { format: Some(FORMAT), points, attachments })
    }

    /// The corners, in order. None repeats the one before it.
    pub fn points(&self) -> &[Point] {
        &self.points
    }

    /// The weapons and thrusters.
    pub fn attachments(&self) -> &[Attachment] {
        &self.attachments
    }

    /// Where each attachment of one kind is.
    pub(super) fn mounts(&self, kind: Equipment) -> impl Iterator<Item = Point> {
        let of_kind = self.attachments.iter().filter(move |attachment| attachment.kind == kind);
        of_kind.map(|attachment| self.points[attachment.point])
    }

    /// The genome must have a ship's [`SHAPE`].
    pub(super) fn grow(genome: &Genome, thresholds: &Thresholds) -> Self {
        let mut outputs = [[0.0; VERTICES]; 3];
        Program::new(genome).activate(CIRCLE.as_flattened(), outputs.as_flattened_mut());
        let [xs, ys, values] = outputs;
        let snap = |v: f32| f64::from((f64::from(v) * GRID + 0.5_f64.copysign(v.into())) as i32);
        let points = xs.iter().zip(ys).map(|(&x, y)| [snap(x) / GRID, snap(y) / GRID]).collect();
        let attachment = |(point, value): (usize, f32)| {
            Some(Attachment { point, kind: thresholds.pick(value.clamp(-1.0, 1.0).into())? })
        };
        Self::merged(points, values.into_iter().enumerate().filter_map(attachment).collect())
    }

    /// Makes one point of each run of equal ones, which a flat spot in a network gives, as does a
    /// drawing tool that repeats the first point at the end.
    fn merged(mut points: Vec<Point>, mut attachments: Vec<Attachment>) -> Self {
        let mut renumbered = Vec::with_capacity(points.len());
        renumbered.push(0);
        for pair in points.windows(2) {
            renumbered.push(renumbered[renumbered.len() - 1] + usize::from(pair[0] != pair[1]));
        }
        points.dedup();
        if points.len() > 1 && points.first() == points.last() {
            points.pop();
        }
        attachments.iter_mut().for_each(|it| it.point = renumbered[it.point] % points.len());
        attachments.sort_unstable();
        attachments.dedup();
        Self { points, attachments }
    }
}

impl HullFile {
    fn into_hull(self) -> Result<Hull, Invalid> {
        known_format(self.format.unwrap_or(FORMAT), FORMAT)?;
        check_corners(&self.points, MAX_COORDINATE).map_err(|invalid| invalid.under("points"))?;
        for (index, attachment) in self.attachments.iter().enumerate() {
            let key = format!("attachments[{index}].point");
            within(&key, attachment.point, 0..=self.points.len() - 1)?;
        }
        Ok(Hull::merged(self.points, self.attachments))
    }
}

/// Refuses too few or too many corners, or one that is further out than `limit`.
pub(super) fn check_corners(points: &[Point], limit: f64) -> Result<(), Invalid> {
    let next = points.iter().cycle().skip(1);
    let count = points.iter().zip(next).filter(|(a, b)| a != b).count();
    if count < 3 || points.len() > MAX_POINTS {
        let count = if count < 3 { count.max(points.len().min(1)) } else { points.len() };
        let problem = format!("has {count} different points; give 3 to {MAX_POINTS}");
        return Err(Invalid::new("", problem));
    }
    for (index, point) in points.iter().enumerate() {
        if let Some(far) = point.iter().find(|value| !(-limit..=limit).contains(*value)) {
            let problem = format!("{far:e} is too far out; keep within -{limit} to {limit}");
            return Err(Invalid::new(format!("[{index}]"), problem));
        }
    }
    Ok(())
}

/// A ship's genome, with the names of its inputs and outputs.
pub fn network(genome: &Genome) -> Network {
    Network::new(genome.clone(), &INPUTS, &OUTPUTS)
}

/// Reads a genome file, which must be a ship's.
pub fn read_genome(path: &Path) -> Result<Genome, InputError> {
    let genome = Network::read(path)?.into_genome(&INPUTS, &OUTPUTS);
    genome.map_err(|invalid| InputError::new(path.display(), invalid))
}
