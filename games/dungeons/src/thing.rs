//! The six things that a room can hold.

/// An enemy or a pick-up.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Thing {
    /// Runs at the player, and blows up.
    Spider,
    /// Flies at twice the player's pace, and stings.
    Buzzer,
    /// Slow and tough, and shoots from afar.
    Mech,
    /// More shots.
    Ammo,
    /// Heals.
    Health,
    /// Stronger shots.
    Weapon,
}

impl Thing {
    /// In the order of a room's amounts, and of the network's outputs.
    pub const ALL: [Self; 6] =
        [Self::Spider, Self::Buzzer, Self::Mech, Self::Ammo, Self::Health, Self::Weapon];

    /// Its name in files.
    pub fn name(self) -> &'static str {
        ["spider", "buzzer", "mech", "ammo", "health", "weapon"][self as usize]
    }

    /// Its mark in a plan.
    pub fn letter(self) -> char {
        self.name().as_bytes()[0].into()
    }

    /// Whether it is an enemy, and not a pick-up.
    pub fn is_enemy(self) -> bool {
        (self as usize) < 3
    }
}
