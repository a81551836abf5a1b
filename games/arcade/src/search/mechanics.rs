//! What a game asks of its player, which is what makes two games different.

use serde::{Deserialize, Serialize};

use crate::movement::Movement;
use crate::rules::{Effect, Piece, Rules};

/// The ways that a touch can go: three digits of base 3, below a role's movement.
const TOUCHES: u8 = 27;

/// For each colour, in no particular order: how it moves, and what touching it does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(crate) struct Mechanics([u8; 3]);

impl Mechanics {
    /// What is left when movement is ignored. Games of one theme ask the same of their player.
    pub(crate) fn theme(self) -> Self {
        let mut roles = self.0.map(|role| role % TOUCHES);
        roles.sort_unstable();
        Self(roles)
    }

    /// A colour with no things counts as one that stays still and does nothing.
    pub(crate) fn of(rules: &Rules) -> Self {
        let role = |movement: Movement, on_thing: Effect, on_agent: Effect, points: i8| {
            let digits = [on_thing as u8, on_agent as u8, (points.signum() + 1) as u8];
            digits.into_iter().fold(movement.unmirrored() as u8, |code, digit| code * 3 + digit)
        };

        let mut roles = [role(Movement::Still, Effect::None, Effect::None, 0); 3];
        for colour in rules.colours() {
            roles[colour as usize] = role(
                rules.herd(colour).movement,
                rules.impact(colour, Piece::Agent).effect,
                rules.impact(Piece::Agent, colour).effect,
                rules.points(colour, Piece::Agent),
            );
        }

        roles.sort_unstable();
        Self(roles)
    }
}
