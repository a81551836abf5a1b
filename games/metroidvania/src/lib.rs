//! Platform games whose power-ups open up the map, each with the key presses that win it.
//!
//! After Cook, Colton and Gow (2012) and their system ACCME.

mod archetype;
mod budget;
mod cell;
mod combat;
mod enemies;
mod entry;
mod export;
mod fitness;
mod game_file;
mod keys;
mod level;
mod physics;
mod play;
mod player;
mod proof;
mod quickest;
mod reach;
mod report;
mod route;
mod scene;
mod search;
mod solution;
mod species;
#[doc(hidden)]
pub mod study;
mod terms;
#[cfg(test)]
mod tests;
mod tileset;

pub use fitness::Estimate;

pub use budget::DEFAULT_BUDGET;
pub use cell::Cell;
pub use keys::{Keys, Recording};
pub use level::Level;
pub use play::Play;
pub use player::Ending;
pub use proof::{Proof, Verdict};
pub use route::Route;
pub use search::Metroidvania;
pub use terms::Terms;

/// Adds this kind to a catalog, as `with::<Metroidvania>` does, but with code that is compiled in this crate.
pub fn add_to(catalog: ludoforge_kind::Catalog) -> ludoforge_kind::Catalog {
    catalog.with::<Metroidvania>()
}
