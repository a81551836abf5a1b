//! NEAT (Stanley and Miikkulainen 2002): networks that start small and grow.
//!
//! A [`Breeder`] makes and changes genomes, and is all that a search by mutation alone needs.
//! [`Neat`] is the population: species, stagnation, elitism, and growing and pruning phases.
//!
//! ```
//! use ludoforge_evolve::cppn::{Genome, Program, Shape};
//! use ludoforge_evolve::neat::{Breeder, Neat, Settings};
//! use ludoforge_evolve::population::Population;
//! use ludoforge_evolve::random::Seed;
//!
//! let breeder = Breeder::new(Shape { inputs: 1, outputs: 1 }, Settings::default())?;
//! let score = |genome: Genome| {
//!     let mut output = [0.0];
//!     Program::new(&genome).activate(&[1.0], &mut output);
//!     (genome, -f64::from(output[0] - 0.3).abs())
//! };
//! let (mut neat, mut rng) = (Neat::new(50), Seed(1).rng());
//! for _ in 0..20 {
//!     let children = neat.breed(&breeder, 50, &mut rng);
//!     neat.admit(&breeder, children.into_iter().map(score).collect());
//! }
//! assert!(neat.champion().is_some_and(|champion| champion.fitness > -0.01));
//! # Ok::<(), ludoforge_evolve::Defect>(())
//! ```

mod breeder;
mod phase;
mod population;
mod settings;
mod size;
mod speciation;
#[cfg(test)]
mod tests;
pub mod xor;

pub use breeder::Breeder;
pub use population::{Member, Neat};
pub use settings::{Mutation, Settings};
