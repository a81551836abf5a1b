//! Evolutionary algorithms that give the same bits on every machine.
//!
//! Nothing here has a network, a clock, a thread or a global random generator.

pub mod climber;
pub mod cma;
pub mod coevolution;
pub mod cppn;
pub mod cross_entropy;
mod defect;
pub mod interrupt;
pub mod map_elites;
pub mod math;
pub mod neat;
pub mod nsga2;
pub mod openai_es;
pub mod population;
pub mod random;
pub mod simd;
pub mod space;
pub mod strategy;
pub mod two_population;
pub mod vectors;
mod ziggurat;

pub use defect::Defect;
