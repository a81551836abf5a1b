//! The games of the paper, as rule files.

/// Links to `examples/rules/`, since a published crate holds only what is inside its folder.
pub(super) const PAPER_GAMES: [(&str, &str); 4] = [
    ("the example game", include_str!("games/example.toml")),
    ("chase the blue", include_str!("games/chase-the-blue.toml")),
    ("red/green suicide", include_str!("games/red-green-suicide.toml")),
    ("race against green", include_str!("games/race-against-green.toml")),
];
