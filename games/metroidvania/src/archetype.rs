//! The kinds of enemy: the paper's three movements and three actions.

use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Movement {
    Static,
    /// Turns at walls and at the ends of its floor.
    Patrols,
    /// Turns at walls, and needs no floor.
    Flies,
}

impl Movement {
    pub(crate) const ALL: [Self; 3] = [Self::Static, Self::Patrols, Self::Flies];
    pub(crate) const NAMES: [&str; 3] = ["static", "patrols", "flies"];

    pub(crate) fn name(self) -> &'static str {
        Self::NAMES[self as usize]
    }
}

/// A kind of enemy.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Archetype {
    pub(crate) movement: Movement,
    /// Whether it has each of [`Self::ACTIONS`].
    pub(crate) actions: [bool; 3],
}

impl Archetype {
    pub(crate) const ACTIONS: [&str; 3] = ["turret", "pounce", "missile"];

    pub(crate) fn describe(self) -> String {
        let actions = Self::ACTIONS.into_iter().zip(self.actions).filter(|action| action.1);
        let words = [self.movement.name()].into_iter().chain(actions.map(|action| action.0));
        words.collect::<Vec<_>>().join(", ")
    }
}
