//! The kinds of game content that Ludoforge evolves.

pub mod arcade;
pub mod custom;
mod json;
pub mod network;
pub mod ships;
