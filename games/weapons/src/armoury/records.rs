//! The armoury as keyed records, so that an event rewrites only what it touched.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::{Armoury, Drop, Player, Receipts, Totals, Weapon};

/// Where weapons are kept apart from the players.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Shelf {
    /// Every weapon that was held and let go, as it was then.
    Retired,
    /// Weapons that were fired very often, as they were when they got there.
    Archive,
    /// Weapons that killed a player, likewise.
    PlayerKillers,
    /// Archived weapons that have joined the spawning pool.
    Pool,
}

impl Shelf {
    /// What the keys of its records start with.
    pub fn prefix(self) -> &'static str {
        match self {
            Self::Retired => "retired/",
            Self::Archive => "archive/",
            Self::PlayerKillers => "killer/",
            Self::Pool => "armoury/pool/",
        }
    }
}

/// The name of a record. Its text is the key to store it under.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Key {
    /// The counts.
    Totals,
    /// A player's weapons.
    Player(String),
    /// A player's latest events.
    Receipts(String),
    /// A weapon on offer.
    Drop(u64),
    /// A weapon on a shelf.
    Shelved(Shelf, u64),
}

impl Key {
    /// What the keys of the records for [`Armoury::restore`] start with.
    pub const WORKING_SET: &str = "armoury/";
}

impl fmt::Display for Key {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Totals => write!(f, "armoury/totals"),
            Self::Player(name) => write!(f, "armoury/player/{name}"),
            Self::Receipts(name) => write!(f, "armoury/receipts/{name}"),
            Self::Drop(id) => write!(f, "armoury/drop/{id:016x}"),
            Self::Shelved(shelf, id) => write!(f, "{}{id:016x}", shelf.prefix()),
        }
    }
}

/// The contents of a record.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Record(Contents);

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
enum Contents {
    Totals(Totals),
    Player(String, Player),
    Receipts(String, Receipts),
    Drop(Drop),
    Shelved(Weapon),
}

impl Record {
    /// The weapon, if the record is from a shelf.
    pub fn into_weapon(self) -> Option<Weapon> {
        match self.0 {
            Contents::Shelved(weapon) => Some(weapon),
            _ => None,
        }
    }
}

impl Armoury {
    /// The armoury whose working set these records are. With none, it is a new one.
    pub fn restore(seed: u64, records: impl IntoIterator<Item = Record>) -> Self {
        let mut armoury = Self::new(seed);
        for Record(contents) in records {
            match contents {
                Contents::Totals(totals) => armoury.totals = totals,
                Contents::Player(name, player) => {
                    armoury.present.extend(player.present.then(|| name.clone()));
                    armoury.players.insert(name, player);
                }
                Contents::Receipts(name, receipts) => drop(armoury.receipts.insert(name, receipts)),
                Contents::Drop(offer) => drop(armoury.drops.insert(offer.weapon.id, offer)),
                Contents::Shelved(weapon) => drop(armoury.promoted.insert(weapon.id, weapon)),
            }
        }
        armoury
    }

    /// The records that have changed since the last call. One with no contents is to be removed.
    pub fn take_changes(&mut self) -> Vec<(Key, Option<Record>)> {
        let changed = std::mem::take(&mut self.changed);
        let shelved = std::mem::take(&mut self.shelved);

        let contents = |key: &Key| match key {
            Key::Totals => Some(Contents::Totals(self.totals.clone())),
            Key::Player(name) => Some(Contents::Player(name.clone(), self.players[name].clone())),
            Key::Receipts(name) => {
                Some(Contents::Receipts(name.clone(), self.receipts[name].clone()))
            }
            Key::Drop(id) => self.drops.get(id).cloned().map(Contents::Drop),
            Key::Shelved(..) => None,
        };

        let changed = changed.into_iter().map(|key| (contents(&key), key));
        let shelved =
            shelved.into_iter().map(|(key, weapon)| (Some(Contents::Shelved(weapon)), key));
        changed.chain(shelved).map(|(contents, key)| (key, contents.map(Record))).collect()
    }
}
