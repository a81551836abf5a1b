//! Platform games whose power-ups open up the map, each with the key presses that win it.
//!
//! After Cook, Colton and Gow (2012) and their system ACCME.

mod enemies;
mod export;
mod fitness;
mod game_file;
mod keys;
mod level;
mod physics;
mod play;
mod proof;
mod reach;
mod report;
mod scene;
mod search;
#[doc(hidden)]
pub mod study;
#[cfg(test)]
mod tests;
mod tileset;

pub use fitness::{Estimate, Terms};
pub use keys::{Keys, Recording};
pub use level::{Cell, Level};
pub use physics::Ending;
pub use play::Play;
pub use proof::{DEFAULT_BUDGET, Proof, Verdict};
pub use search::Metroidvania;
