//! The kinds of game content that Ludoforge evolves.

pub mod arcade;
