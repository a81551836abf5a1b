//! The conditions of a study, and how they are assigned.

use ludoforge_kind::Seed;
use ludoforge_kind::input::Invalid;
use rand::seq::SliceRandom;
use serde::{Deserialize, Serialize};

/// A branch of a player's seed that no map's number reaches.
const ASSIGNMENT_BRANCH: u64 = u64::MAX;

/// A way to answer a player's choice of a shape.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Condition {
    /// The shape, filled by a search against the player's model.
    Personalised,
    /// The shape, filled at random.
    Random,
    /// The map that the player has rated best, again.
    Repeat,
    /// The shape, filled with a mutated copy of that map's rooms.
    Remix,
}

impl Condition {
    pub(crate) fn name(self) -> &'static str {
        ["personalised", "random", "repeat", "remix"][self as usize]
    }
}

#[derive(Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Assign {
    /// A player keeps one condition.
    #[default]
    Player,
    /// A player meets every condition once, in a random order, and then again.
    Map,
}

/// The `[dungeons.study]` table. With no conditions there is no study.
#[derive(Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Study {
    pub(crate) conditions: Vec<Condition>,
    pub(crate) assign: Assign,
}

impl Study {
    pub(crate) fn is_on(&self) -> bool {
        !self.conditions.is_empty()
    }

    pub(crate) fn check(&self) -> Result<(), Invalid> {
        for (at, condition) in self.conditions.iter().enumerate() {
            if self.conditions[..at].contains(condition) {
                let problem = format!("has {:?} twice; name each once", condition.name());
                return Err(Invalid::new("study.conditions", problem));
            }
        }
        Ok(())
    }

    /// The condition for a player who has already chosen `choices` shapes.
    pub(crate) fn assign(&self, player: Seed, choices: usize) -> Option<Condition> {
        let turn = if self.assign == Assign::Map { choices } else { 0 };
        let block = turn.checked_div(self.conditions.len())?;

        let mut order = self.conditions.clone();
        order.shuffle(&mut player.child(ASSIGNMENT_BRANCH).child(block as u64).rng());
        Some(order[turn % order.len()])
    }
}
