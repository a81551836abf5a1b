//! How a weapon's particles fly.

use ludoforge_evolve::cppn::{Genome, Program, Shape};
use ludoforge_kind::input::{InputError, Invalid, within};
use ludoforge_network::Network;
use serde::{Deserialize, Serialize};

const INPUTS: [&str; 4] = ["px", "pz", "d", "bias"];
const OUTPUTS: [&str; 5] = ["vx", "vz", "r", "g", "b"];
pub(crate) const SHAPE: Shape = Shape { inputs: 4, outputs: 5 };

/// A weapon's genome, with the names that its file gives the inputs and outputs.
pub fn network(genome: &Genome) -> Network {
    Network::new(genome.clone(), &INPUTS, &OUTPUTS)
}

/// Reads the text of a weapon's genome file, which errors will call `name`.
pub fn parse_genome(name: &str, text: &str) -> Result<Genome, InputError> {
    Network::parse(name, text)?
        .into_genome(&INPUTS, &OUTPUTS)
        .map_err(|bad| InputError::new(name, bad))
}

/// What every weapon of a job has in common.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Ballistics {
    /// Particles in a shot.
    pub particles: usize,
    /// How long each lives.
    pub frames: usize,
    /// How far an output of 1 moves a particle in a frame.
    pub speed: f64,
    /// The particles start evenly spread across this width.
    pub muzzle_width: f64,
}

impl Default for Ballistics {
    fn default() -> Self {
        Self { particles: 9, frames: 60, speed: 0.03, muzzle_width: 0.3 }
    }
}

impl Ballistics {
    /// Refuses values outside the documented ranges.
    pub fn check(&self) -> Result<(), Invalid> {
        within("particles", self.particles, 1..=128)?;
        within("frames", self.frames, 2..=600)?;
        within("speed", self.speed, 0.001..=1.0)?;
        within("muzzle_width", self.muzzle_width, 0.0..=10.0)
    }
}

/// A particle at one frame, relative to the ship as it fired: +z is forward and +x is right.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub struct Particle {
    /// `[x, z]`.
    pub place: [f32; 2],
    /// Red, green and blue, from 0 to 1.
    pub colour: [f32; 3],
}

/// Every frame of one shot. Nothing outside affects a particle's path, so it is worked out once.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Pattern {
    frames: Vec<Vec<Particle>>,
}

impl Pattern {
    /// Flies a weapon's genome.
    pub fn new(genome: &Genome, ballistics: &Ballistics) -> Self {
        let count = ballistics.particles;
        let across =
            |at: usize| (2.0 * at as f64 + 1.0 - count as f64) / (2 * count.max(2) - 2) as f64;
        let mut places: Vec<[f32; 2]> =
            (0..count).map(|at| [(across(at) * ballistics.muzzle_width) as f32, 0.0]).collect();

        let mut program = Program::new(genome);
        let speed = ballistics.speed as f32;
        let mut inputs = vec![1.0; INPUTS.len() * count];
        let mut outputs = vec![0.0; OUTPUTS.len() * count];

        let frame = |_| {
            for (at, &[x, z]) in places.iter().enumerate() {
                inputs[at] = x;
                inputs[count + at] = z;
                inputs[2 * count + at] = (x * x + z * z).sqrt();
            }
            program.activate(&inputs, &mut outputs);
            let advance = |(at, place): (usize, &mut [f32; 2])| {
                let output = |column: usize| outputs[column * count + at];
                *place = [place[0] + speed * output(0), place[1] + speed * output(1)];
                Particle {
                    place: *place,
                    colour: [2, 3, 4].map(|column| (output(column) + 1.0) / 2.0),
                }
            };
            places.iter_mut().enumerate().map(advance).collect()
        };
        Self { frames: (0..ballistics.frames).map(frame).collect() }
    }

    /// The particles after each frame.
    pub fn frames(&self) -> &[Vec<Particle>] {
        &self.frames
    }

    /// The furthest that any particle gets from where the shot was fired.
    pub fn reach(&self) -> f32 {
        let gaps = self.frames.iter().flatten().map(|it| square_gap(it.place, [0.0; 2]));
        gaps.fold(0.0, f32::max).sqrt()
    }

    /// The square that a picture of it shows.
    pub(crate) fn framing(&self) -> Framing {
        let [across, along] = [0, 1].map(|axis| {
            let values = self.frames.iter().flatten().map(|particle| particle.place[axis]);
            [values.clone().fold(0.0, f32::min), values.fold(0.0, f32::max)]
        });
        let side = (across[1] - across[0]).max(along[1] - along[0]).max(1.0);
        Framing { centre: [across, along].map(|[low, high]| (low + high) / 2.0), side }
    }

    /// How far a particle is, on average, from the nearest one of `other` at the same frame, or the
    /// other way round if that is further. Colour does not count.
    pub fn distance(&self, other: &Self) -> f32 {
        let one_way = |from: &Self, to: &Self| {
            let gaps = from.frames.iter().zip(&to.frames).step_by(5).flat_map(|(ours, theirs)| {
                ours.iter().map(|one| {
                    theirs.iter().map(|it| square_gap(one.place, it.place)).fold(f32::MAX, f32::min)
                })
            });
            let (sum, count) =
                gaps.fold((0.0, 0.0), |(sum, count), gap| (sum + gap.sqrt(), count + 1.0));
            sum / count
        };
        one_way(self, other).max(one_way(other, self))
    }
}

/// A square around the ship and all of a pattern.
pub(crate) struct Framing {
    centre: [f32; 2],
    side: f32,
}

impl Framing {
    /// From -0.5 to 0.5 on each axis.
    pub(crate) fn place(&self, place: [f32; 2]) -> [f32; 2] {
        [0, 1].map(|axis| (place[axis] - self.centre[axis]) / self.side)
    }
}

pub(crate) fn square_gap(a: [f32; 2], b: [f32; 2]) -> f32 {
    (a[0] - b[0]) * (a[0] - b[0]) + (a[1] - b[1]) * (a[1] - b[1])
}
