//! What a game tells the armoury, and why it may be refused.

use std::fmt;

use ludoforge_kind::Seed;

use super::Armoury;

/// Over four hours of firing every frame.
const MAX_COUNT: u32 = 1_000_000;
const MAX_USES: usize = 10_000;
const MAX_PLAYERS: usize = 100_000;

/// Something that one player did.
#[derive(Clone, Debug, PartialEq)]
pub struct Event {
    /// Their name.
    pub player: String,
    /// Above 0, and rising for each player. A retry carries the same one.
    pub id: u64,
    /// What they did.
    pub action: Action,
}

/// What a player did. Slots count from 0.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Action {
    /// Entered the game, with starter weapons if it is their first time.
    Join,
    /// Left it, keeping their weapons for next time.
    Leave,
    /// Used their weapons, in this order.
    Report(Vec<Use>),
    /// Earned a drop, which anyone may pick up.
    AskForDrop,
    /// Took a drop, discarding what was in the slot.
    PickUp {
        /// The drop's id.
        weapon: u64,
        /// Where it goes.
        slot: usize,
    },
    /// Swapped a weapon for a starter.
    Discard {
        /// Which.
        slot: usize,
    },
}

/// A stretch of using one weapon.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Use {
    /// The weapon's id.
    pub weapon: u64,
    /// Times fired.
    pub shots: u32,
    /// Enemies killed.
    pub kills: u32,
    /// Players killed.
    pub player_kills: u32,
}

impl Action {
    /// Tells a retry from another event that was given the same id.
    pub(super) fn digest(&self) -> u64 {
        let words = match self {
            Self::Join => vec![0],
            Self::Leave => vec![1],
            Self::AskForDrop => vec![2],
            &Self::PickUp { weapon, slot } => vec![3, weapon, slot as u64],
            &Self::Discard { slot } => vec![4, slot as u64],
            Self::Report(uses) => {
                let words = |one: &Use| {
                    [one.weapon, one.shots.into(), one.kills.into(), one.player_kills.into()]
                };
                uses.iter().flat_map(words).chain([5]).collect()
            }
        };
        words.into_iter().fold(Seed(0), Seed::child).0
    }
}

/// Why an event changed nothing.
#[derive(Clone, Debug, PartialEq)]
pub enum Refusal {
    /// Its id is 0.
    NoEventId,
    /// The player's earlier event with this id was a different one.
    EventIdReused(u64),
    /// Its id is too far behind the player's latest to tell whether it has counted.
    EventTooOld(u64),
    /// Nobody of that name has joined.
    UnknownPlayer,
    /// The player has left.
    NotPresent,
    /// The armoury has its limit of players.
    TooManyPlayers,
    /// A player has only this many slots.
    NoSuchSlot(usize),
    /// The player does not hold this weapon.
    NotHeld(u64),
    /// This weapon is not waiting to be picked up.
    NotOnOffer(u64),
    /// A report is too long, or one of its counts too large.
    Absurd,
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NoEventId => {
                write!(f, "the event has no id; give each of a player's a higher one than the last")
            }
            Self::EventIdReused(id) => {
                write!(f, "the player's event {id} was a different one; use a higher id")
            }
            Self::EventTooOld(id) => write!(
                f,
                "event {id} is too far behind the player's latest to be told from a retry; if it is new, use a higher id"
            ),
            Self::UnknownPlayer => write!(f, "no player of that name has joined; join first"),
            Self::NotPresent => write!(f, "that player has left; join again first"),
            Self::TooManyPlayers => {
                write!(f, "the armoury has its limit of {MAX_PLAYERS} players; start another job")
            }
            Self::NoSuchSlot(slots) => write!(f, "there is no such slot; use 0 to {}", slots - 1),
            Self::NotHeld(id) => write!(
                f,
                "the player does not hold weapon {id}; report a weapon's use before replacing it"
            ),
            Self::NotOnOffer(id) => write!(f, "weapon {id} is not on offer; ask for another drop"),
            Self::Absurd => write!(
                f,
                "a report has up to {MAX_USES} uses, each with counts up to {MAX_COUNT}; check the counters"
            ),
        }
    }
}

impl std::error::Error for Refusal {}

impl Armoury {
    /// Finds every reason for refusal before anything changes.
    pub(super) fn check(&self, event: &Event, now: u64) -> Result<(), Refusal> {
        let require = |holds: bool, refusal| if holds { Ok(()) } else { Err(refusal) };
        require(event.id > 0, Refusal::NoEventId)?;

        let player = self.players.get(&event.player);
        if event.action == Action::Join {
            return require(
                player.is_some() || self.players.len() < MAX_PLAYERS,
                Refusal::TooManyPlayers,
            );
        }

        let player = player.ok_or(Refusal::UnknownPlayer)?;
        require(player.present || event.action == Action::Leave, Refusal::NotPresent)?;

        let has_slot = |slot: usize| {
            require(slot < player.slots.len(), Refusal::NoSuchSlot(player.slots.len()))
        };
        match &event.action {
            Action::Report(uses) => uses.iter().try_for_each(|one| {
                let largest = one.shots.max(one.kills).max(one.player_kills);
                require(largest <= MAX_COUNT && uses.len() <= MAX_USES, Refusal::Absurd)?;
                require(
                    player.slots.iter().any(|held| held.id == one.weapon),
                    Refusal::NotHeld(one.weapon),
                )
            }),
            &Action::PickUp { weapon, slot } => {
                has_slot(slot)?;
                require(
                    self.drops.get(&weapon).is_some_and(|drop| now < drop.expires),
                    Refusal::NotOnOffer(weapon),
                )
            }
            &Action::Discard { slot } => has_slot(slot),
            Action::Join | Action::Leave | Action::AskForDrop => Ok(()),
        }
    }
}
