//! Compositional pattern-producing networks (Stanley 2007).
//!
//! A [`Genome`] is an acyclic network with an [`Activation`] at each node. It compiles to a
//! [`Program`], which runs over many points at once. There is no built-in bias: feed one input a
//! constant 1.
//!
//! ```
//! use ludoforge_evolve::cppn::{Activation, Genome, Link, Node, Program, Shape};
//!
//! let shape = Shape { inputs: 2, outputs: 1 };
//! let output = Node { id: 2, activation: Activation::Linear };
//! let links = [Link { from: 0, to: 2, weight: 0.5 }, Link { from: 1, to: 2, weight: 0.25 }];
//! let genome = Genome::from_parts(shape, &[output], &links)?;
//!
//! // Three points: every value of the first input, then every value of the second.
//! let mut outputs = [0.0; 3];
//! Program::new(&genome).activate(&[-1.0, 0.0, 1.0, 1.0, 1.0, 1.0], &mut outputs);
//! assert_eq!(outputs, [-0.25, 0.25, 0.75]);
//! # Ok::<(), ludoforge_evolve::Defect>(())
//! ```

mod activation;
mod assemble;
mod benchmark;
mod edit;
mod encoding;
mod float;
mod genome;
#[cfg(all(target_arch = "aarch64", target_feature = "neon"))]
mod neon;
mod program;
#[cfg(target_arch = "x86_64")]
mod sse2;
#[cfg(test)]
mod tests;

pub use activation::Activation;
#[doc(hidden)]
pub use benchmark::benchmark_genome;
pub use genome::{Genome, Link, MAX_ID, MAX_LINKS, MAX_NODES, MAX_WEIGHT, Node, Shape};
pub use program::Program;

#[doc(hidden)]
#[deprecated = "use `benchmark_genome`"]
pub fn yardstick() -> Genome {
    benchmark_genome()
}
