//! The kinds of game content that Ludoforge evolves.
