//! The weapons that a job has when it supplies none. They are designed, not evolved.

use std::sync::Arc;

use ludoforge_evolve::cppn::{Activation, Genome, Link, Node};

use crate::pattern::{Ballistics, Pattern, SHAPE};

const PX: u64 = 0;
const PZ: u64 = 1;
const D: u64 = 2;
const BIAS: u64 = 3;
const VX: u64 = 4;
const VZ: u64 = 5;
const RED: u64 = 6;
const GREEN: u64 = 7;
const BLUE: u64 = 8;
const WAVE: u64 = 9;

fn design(links: &[(u64, u64, f32)]) -> Genome {
    let outputs = SHAPE.output_ids().map(|id| Node { id, activation: Activation::Linear });
    let wave = links
        .iter()
        .any(|link| link.1 == WAVE)
        .then_some(Node { id: WAVE, activation: Activation::Sine });
    let links: Vec<_> = links.iter().map(|&(from, to, weight)| Link { from, to, weight }).collect();
    Genome::from_parts(SHAPE, &outputs.chain(wave).collect::<Vec<_>>(), &links)
        .expect("the designs are valid")
}

/// Straight ahead, at full speed.
pub(crate) fn starters() -> Vec<Genome> {
    vec![design(&[(BIAS, VZ, 1.0), (BIAS, RED, 1.0), (BIAS, GREEN, 1.0), (BIAS, BLUE, 1.0)])]
}

/// A fan, a wall, a weave and a funnel.
pub(crate) fn spawning() -> Vec<Genome> {
    vec![
        design(&[
            (BIAS, VZ, 0.8),
            (PX, VX, 1.0),
            (BIAS, RED, 1.0),
            (D, GREEN, 0.6),
            (BIAS, BLUE, -1.0),
        ]),
        design(&[
            (BIAS, VZ, 1.0),
            (PZ, VZ, -1.6),
            (PX, VX, 0.6),
            (BIAS, BLUE, 1.0),
            (PZ, GREEN, 1.0),
        ]),
        design(&[
            (BIAS, VZ, 0.7),
            (PZ, WAVE, 4.0),
            (WAVE, VX, 0.8),
            (WAVE, RED, 1.0),
            (BIAS, GREEN, 1.0),
        ]),
        design(&[
            (BIAS, VZ, 0.9),
            (PX, VX, -0.8),
            (D, RED, 1.0),
            (BIAS, GREEN, -1.0),
            (BIAS, BLUE, 1.0),
        ]),
    ]
}

/// The built-in weapons by name, ready to fly with. The first is the starter, narrowed to suit a
/// craft with several guns.
pub fn stock_weapons() -> Vec<(&'static str, Arc<Pattern>)> {
    let narrow = Ballistics { particles: 5, muzzle_width: 0.1, ..Ballistics::default() };
    let cannon = Pattern::new(&starters()[0], &narrow);
    let others = spawning().into_iter().map(|genome| Pattern::new(&genome, &Ballistics::default()));

    let patterns = [cannon].into_iter().chain(others).map(Arc::new);
    ["Cannon", "Fan", "Wall", "Weave", "Funnel"].into_iter().zip(patterns).collect()
}
