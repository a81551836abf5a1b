//! Finds which particles of a shot touch anything, many at once. In most frames none does.

use std::array::from_fn;

use wide::f32x4;

use super::Point;
use crate::pattern::{Particle, Pattern};

const LANES: usize = 4;
/// As many as stay in registers while every target goes by.
const VECTORS: usize = 3;
const BLOCK: usize = LANES * VECTORS;

/// X and Z of some particles.
type Block = [[f32x4; 2]; VECTORS];

/// A circle, the same in every lane.
pub(super) struct Target {
    x: f32x4,
    z: f32x4,
    square_radius: f32x4,
}

impl Target {
    pub(super) fn new([x, z]: Point, radius: f32) -> Self {
        Self {
            x: f32x4::splat(x),
            z: f32x4::splat(z),
            square_radius: f32x4::splat(radius * radius),
        }
    }
}

/// A pattern's places, laid out for vector instructions.
pub(super) struct Paths {
    blocks: Vec<Block>,
    blocks_a_frame: usize,
}

impl Paths {
    pub(super) fn new(weapon: &Pattern) -> Self {
        // A spare lane is NaN, which touches nothing.
        let block = |particles: &[Particle]| {
            let place = |at: usize| particles.get(at).map_or([f32::NAN; 2], |it| it.place);
            from_fn(|vector| {
                from_fn(|axis| {
                    f32x4::from_array(from_fn(|lane| place(vector * LANES + lane)[axis]))
                })
            })
        };
        let frames = weapon.frames();
        Self {
            blocks: frames.iter().flat_map(|frame| frame.chunks(BLOCK).map(block)).collect(),
            blocks_a_frame: frames[0].len().div_ceil(BLOCK),
        }
    }

    /// A bit for each particle that is inside any target. It rounds exactly as `turned` and
    /// `square_gap` do.
    pub(super) fn touching(
        &self,
        frame: usize,
        heading: Point,
        muzzle: Point,
        targets: &[Target],
    ) -> u128 {
        let across = f32x4::splat(heading[0]);
        let ahead = f32x4::splat(heading[1]);
        let [from_x, from_z] = muzzle.map(f32x4::splat);
        let blocks = &self.blocks[frame * self.blocks_a_frame..][..self.blocks_a_frame];

        let mut touching = 0;
        for block in blocks.iter().rev() {
            let mut places = *block;
            let mut inside = [f32x4::ZERO; VECTORS];
            for [x, z] in &mut places {
                (*x, *z) = (*x * ahead + *z * across + from_x, *z * ahead - *x * across + from_z);
            }
            for target in targets {
                for (inside, [x, z]) in inside.iter_mut().zip(&places) {
                    let x = *x - target.x;
                    let z = *z - target.z;
                    *inside |= (x * x + z * z).simd_lt(target.square_radius);
                }
            }
            let bits = inside.iter().rfold(0, |bits, lanes| bits << LANES | lanes.to_bitmask());
            touching = touching << BLOCK | u128::from(bits);
        }
        touching
    }
}

#[cfg(test)]
mod tests {
    use ludoforge_kind::Seed;
    use rand::RngExt;

    use super::super::{scaled, sum, turned};
    use super::*;
    use crate::pattern::square_gap;

    #[test]
    fn it_finds_the_particles_that_trying_each_one_finds() {
        let rng = &mut Seed(1).rng();
        let mut found = 0;
        for particles in [1, 9, 12, 13, 128] {
            let rules = crate::tests::weapons(&format!("ballistics.particles = {particles}"));
            let weapon = Pattern::new(&rules.random_genome(rng), rules.ballistics());
            let paths = Paths::new(&weapon);
            for (age, frame) in weapon.frames().iter().enumerate() {
                let mut point = || [(); 2].map(|()| rng.random_range(-1.0..1.0));
                let heading = scaled(point(), 1.0);
                let targets = [(point(), 0.3), (point(), 0.6)];
                let muzzle = point().map(|part| part / 4.0);
                let touches = |particle: &Particle| {
                    let place = sum(turned(particle.place, heading), muzzle);
                    targets.iter().any(|&(at, radius)| square_gap(place, at) < radius * radius)
                };
                let wanted = frame.iter().rfold(0, |bits, it| bits << 1 | u128::from(touches(it)));
                let targets = targets.map(|(at, radius)| Target::new(at, radius));
                assert_eq!(paths.touching(age, heading, muzzle, &targets), wanted);
                found += wanted.count_ones();
            }
        }
        assert!(found > 100, "{found}");
    }
}
