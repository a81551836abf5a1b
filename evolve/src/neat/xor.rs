//! The XOR experiment of Stanley and Miikkulainen (2002), the usual check of a NEAT.
//!
//! As there, the population is 150, networks start with no hidden node, and every node is a
//! sigmoid. A Gaussian or a sine would make the task trivial.

use super::{Breeder, Neat, Settings};
use crate::cppn::{Activation, Genome, Program, Shape};
use crate::population::Population;
use crate::random::Seed;

const POPULATION: usize = 150;
const MAX_GENERATIONS: usize = 500;
/// The two operands and the bias, in columns.
const CASES: [[f32; 4]; 3] = [[0.0, 0.0, 1.0, 1.0], [0.0, 1.0, 0.0, 1.0], [1.0; 4]];
const ANSWERS: [f64; 4] = [0.0, 1.0, 1.0, 0.0];

/// The first network of a run that gets all four cases right.
#[derive(Clone, Debug)]
pub struct Solution {
    /// The network.
    pub genome: Genome,
    /// The evaluations spent, counting the whole of its generation.
    pub evaluations: usize,
}

/// One run with the default settings, which gives up after 500 generations.
pub fn solve(seed: Seed) -> Option<Solution> {
    let settings = Settings {
        activations: vec![Activation::Sigmoid],
        output_activation: Activation::Sigmoid,
        initial_links: 1.0,
        ..Settings::default()
    };
    let breeder = Breeder::new(Shape { inputs: 3, outputs: 1 }, settings).ok()?;

    let mut neat = Neat::new(POPULATION);
    let mut rng = seed.rng();

    for generation in 1..=MAX_GENERATIONS {
        let mut scored = Vec::with_capacity(POPULATION);
        for genome in neat.breed(&breeder, POPULATION, &mut rng) {
            let errors = errors(&genome);
            if errors.iter().all(|&error| error < 0.5) {
                return Some(Solution { genome, evaluations: generation * POPULATION });
            }
            scored.push((genome, -errors.iter().map(|error| error * error).sum::<f64>()));
        }
        neat.admit(&breeder, scored);
    }
    None
}

/// How far each answer is out, with the output moved from -1..1 to 0..1.
fn errors(genome: &Genome) -> [f64; 4] {
    let mut outputs = [0.0; 4];
    Program::new(genome).activate(CASES.as_flattened(), &mut outputs);
    std::array::from_fn(|case| ((f64::from(outputs[case]) + 1.0) / 2.0 - ANSWERS[case]).abs())
}
