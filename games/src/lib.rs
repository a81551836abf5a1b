//! The kinds of game content that Ludoforge evolves.

pub mod arcade;
mod json;
pub mod network;
pub mod ships;
