//! The five ways that things move.

use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum Movement {
    #[default]
    Still,
    RandomShort,
    RandomLong,
    Clockwise,
    Counterclockwise,
}

impl Movement {
    pub(super) const ALL: [Self; 5] =
        [Self::Still, Self::RandomShort, Self::RandomLong, Self::Clockwise, Self::Counterclockwise];

    /// The quarter turns to the right that it makes at a wall.
    pub(super) fn turn(self) -> u8 {
        match self {
            Self::Clockwise => 1,
            Self::Counterclockwise => 3,
            _ => 0,
        }
    }

    /// Whether the way that a thing faces says where it goes next.
    pub(super) fn keeps_heading(self) -> bool {
        !matches!(self, Self::Still | Self::RandomShort)
    }

    /// Whether its steps depend on the dice.
    pub(super) fn is_random(self) -> bool {
        matches!(self, Self::RandomShort | Self::RandomLong)
    }

    /// The same, with the two circling movements counted as one.
    pub(super) fn unmirrored(self) -> Self {
        self.min(Self::Clockwise)
    }
}
