//! Arcade games, evolved by how well a controller learns to play them.
//!
//! After Togelius and Schmidhuber (2008), "An Experiment in Automatic Game Design".

mod bits;
mod board;
mod cell;
mod certificate;
mod describe;
mod dice;
mod engine;
mod export;
mod learning;
mod movement;
mod outcome;
mod players;
mod playout;
mod race;
mod report;
mod rivals;
mod rule_file;
mod rules;
mod scene;
mod search;
mod terrain;
#[cfg(test)]
mod tests;
mod tuned;

pub use cell::{Cell, Direction, SIZE};
pub use certificate::{Certificate, Verdict};
pub use engine::{Engine, Reference, Series};
pub use learning::{Learned, Learner, Training};
pub use outcome::{Ending, Outcome, Record};
pub use players::Controller;
pub use playout::Playout;
pub use rules::{Game, Piece};
pub use search::Arcade;
pub use tuned::Tuned;

/// Adds this kind to a catalog, as `with::<Arcade>` does, but with code that is compiled in this crate.
pub fn add_to(catalog: ludoforge_kind::Catalog) -> ludoforge_kind::Catalog {
    catalog.with::<Arcade>()
}
