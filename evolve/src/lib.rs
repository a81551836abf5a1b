//! Evolutionary algorithms that give the same bits on every machine.
//!
//! Nothing here has a network, a clock, a thread or a global random generator.

pub mod cross_entropy;
pub mod map_elites;
pub mod math;
pub mod random;
pub mod simd;
pub mod strategy;
mod ziggurat;
