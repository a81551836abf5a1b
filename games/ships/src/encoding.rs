//! How a network draws a hull. A genome's number of inputs says which encoding it is of.

use std::f64::consts::{PI, TAU};
use std::path::Path;
use std::sync::LazyLock;

use ludoforge_evolve::cppn::{Genome, Program, Shape};
use ludoforge_evolve::math::{cos, sin};
use ludoforge_kind::input::{InputError, Invalid, within};
use ludoforge_network::Network;
use serde::{Deserialize, Serialize};

use super::geometry::Point;
use super::hull::{Attachment, Equipment, Hull};

/// Of a circle, which is the most that any encoding gives.
pub(super) const VERTICES: usize = 64;
/// Of one side of a mirrored hull, with its nose and tail. So few keep its edges straight.
const SIDE_VERTICES: usize = 15;
const OUTPUTS: [&str; 3] = ["x", "y", "attachment"];
/// Grown vertices are rounded to one part in this, which keeps files short and exact.
const GRID: f64 = 10_000.0;

/// A network's inputs, in columns: the unit circle, clockwise from the nose, and a bias.
static CIRCLE: LazyLock<[[f32; VERTICES]; 3]> = LazyLock::new(|| {
    let around = |wave: fn(f64) -> f64| {
        std::array::from_fn(|index| wave(TAU * index as f64 / VERTICES as f64) as f32)
    };
    [around(sin), around(cos), [1.0; VERTICES]]
});

/// The same for the circle's right half, with a ramp from 1 at the nose to -1 at the tail.
static HALF_CIRCLE: LazyLock<[[f32; SIDE_VERTICES]; 4]> = LazyLock::new(|| {
    let along = |wave: fn(f64) -> f64| {
        std::array::from_fn(|index| wave(PI * index as f64 / (SIDE_VERTICES - 1) as f64) as f32)
    };
    [along(sin), along(cos), along(|angle| 1.0 - 2.0 * angle / PI), [1.0; SIDE_VERTICES]]
});

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum Encoding {
    /// The paper's: the network bends a whole circle, and any vertex may carry a mount.
    Circle,
    /// The network draws the right side, and neighbouring mounts become one.
    Mirrored,
}

impl Encoding {
    fn of(genome: &Genome) -> Self {
        if genome.shape() == Self::Mirrored.shape() { Self::Mirrored } else { Self::Circle }
    }

    fn inputs(self) -> &'static [&'static str] {
        match self {
            Self::Circle => &["circle_x", "circle_y", "bias"],
            Self::Mirrored => &["circle_x", "circle_y", "along", "bias"],
        }
    }

    pub(super) fn shape(self) -> Shape {
        Shape { inputs: self.inputs().len() as u16, outputs: OUTPUTS.len() as u16 }
    }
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

    fn pick(&self, output: f32) -> Option<Equipment> {
        let value = f64::from(output.clamp(-1.0, 1.0));
        let weapon = (value > self.weapon_above).then_some(Equipment::Weapon);
        weapon.or((value < self.thruster_below).then_some(Equipment::Thruster))
    }
}

/// The genome must have the shape of an [`Encoding`].
pub(super) fn grow(genome: &Genome, thresholds: &Thresholds) -> Hull {
    match Encoding::of(genome) {
        Encoding::Circle => grow_circle(genome, thresholds),
        Encoding::Mirrored => grow_mirrored(genome, thresholds),
    }
}

fn grow_circle(genome: &Genome, thresholds: &Thresholds) -> Hull {
    let mut outputs = [[0.0; VERTICES]; 3];
    Program::new(genome).activate(CIRCLE.as_flattened(), outputs.as_flattened_mut());
    let [xs, ys, values] = outputs;

    let points = xs.into_iter().zip(ys).map(|(x, y)| [snap(x), snap(y)]).collect();
    let attachment = |(point, value)| Some(Attachment { point, kind: thresholds.pick(value)? });
    Hull::merged(points, values.into_iter().enumerate().filter_map(attachment).collect())
}

fn grow_mirrored(genome: &Genome, thresholds: &Thresholds) -> Hull {
    const TAIL: usize = SIDE_VERTICES - 1;
    let mut outputs = [[0.0; SIDE_VERTICES]; 3];
    Program::new(genome).activate(HALF_CIRCLE.as_flattened(), outputs.as_flattened_mut());
    let [mut xs, ys, values] = outputs;

    xs[0] = 0.0;
    xs[TAIL] = 0.0;
    let right: [Point; SIDE_VERTICES] =
        std::array::from_fn(|at| [snap(xs[at].abs()), snap(ys[at])]);
    let left = right[1..TAIL].iter().rev().map(|&[x, y]| [0.0 - x, y]);
    let points: Vec<Point> = right.iter().copied().chain(left).collect();

    let mut attachments = Vec::new();
    let mut first = 0;
    for run in values.map(|value| thresholds.pick(value)).chunk_by(Option::eq) {
        if let Some(kind) = run[0] {
            let middle = first + run.len() / 2;
            let twin = (points.len() - middle) % points.len();
            attachments.extend([middle, twin].map(|point| Attachment { point, kind }));
        }
        first += run.len();
    }
    Hull::merged(points, attachments)
}

fn snap(output: f32) -> f64 {
    let steps = f64::from(output) * GRID + 0.5_f64.copysign(output.into());
    f64::from(steps as i32) / GRID
}

/// A ship's genome, with the names of its inputs and outputs.
pub fn network(genome: &Genome) -> Network {
    Network::new(genome.clone(), Encoding::of(genome).inputs(), &OUTPUTS)
}

/// Reads a genome file, which must be a ship's.
pub fn read_genome(path: &Path) -> Result<Genome, InputError> {
    let network = Network::read(path)?;
    let read_as = |encoding: Encoding| network.clone().into_genome(encoding.inputs(), &OUTPUTS);
    let genome = read_as(Encoding::Mirrored).or_else(|_| read_as(Encoding::Circle));
    genome.map_err(|invalid| InputError::new(path.display(), invalid))
}
