//! The keys that a game can be played with.

use serde::{Deserialize, Serialize};

/// A key, by what it means. `assets/play.js` maps the keyboard to these.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Key {
    /// The left arrow.
    Left,
    /// The right arrow.
    Right,
    /// The up arrow.
    Up,
    /// The down arrow.
    Down,
    /// The game's main action.
    Fire,
    /// Let a turn pass.
    Wait,
    /// Start again.
    Retry,
    /// Start another game.
    Next,
    /// Stop or start time.
    Pause,
    /// Take the controls.
    Play,
    /// Hand the controls over.
    Watch,
    /// Accept what is on offer.
    Take,
    /// Decline it.
    Leave,
    /// Exchange it.
    Swap,
    /// The game has lost the keyboard.
    Away,
    /// Take back a move.
    Undo,
    /// A number key.
    #[serde(untagged)]
    Slot(u8),
}

impl Key {
    /// The key that has this name on a keyboard, as in `assets/play.js`.
    pub(crate) fn named(name: &str) -> Option<Self> {
        Some(match name.to_uppercase().as_str() {
            "←" | "A" => Self::Left,
            "→" | "D" => Self::Right,
            "↑" | "W" => Self::Up,
            "↓" | "S" => Self::Down,
            "SPACE" => Self::Fire,
            "." => Self::Wait,
            "R" => Self::Retry,
            "N" => Self::Next,
            "P" => Self::Pause,
            "E" => Self::Take,
            "X" => Self::Leave,
            "Q" => Self::Swap,
            "Z" => Self::Undo,
            digit => Self::Slot(digit.parse::<u8>().ok().filter(|it| (1..=9).contains(it))? - 1),
        })
    }

    /// Whether a game may care how long it is down.
    pub(crate) fn is_held(self) -> bool {
        matches!(self, Self::Left | Self::Right | Self::Up | Self::Down | Self::Fire)
    }
}
