//! cgNEAT: a population that is whatever players hold, and a fitness that is how much they fire it.
//!
//! The armoury is plain data. An event either changes nothing, or is applied whole and noted in
//! the records that its keeper then saves.

mod drops;
mod event;
mod records;
#[cfg(test)]
mod tests;

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use ludoforge_evolve::cppn::Genome;
use serde::{Deserialize, Serialize};

pub use self::event::{Action, Event, Refusal, Use};
pub use self::records::{Key, Record, Shelf};
use crate::Weapons;

/// A player's latest events that are remembered, so that a repeat of any of them counts once.
const REMEMBERED_EVENTS: usize = 16;

/// A weapon, and how it has been used.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Weapon {
    /// Counting from 1.
    pub id: u64,
    /// Its network.
    pub genome: Genome,
    /// Where it came from.
    pub source: Source,
    /// What it was bred from: none, one, or with crossover two.
    pub parents: Vec<u64>,
    /// Its first parent's plus one, or 0.
    pub generation: u32,
    /// Its share of the roulette.
    pub fitness: u32,
    /// Times fired.
    pub shots: u64,
    /// Enemies killed.
    pub kills: u64,
    /// Players killed.
    pub player_kills: u64,
}

/// Where a weapon came from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Source {
    /// The starter pool. Such a weapon never breeds.
    Starter,
    /// A mutated child of a weapon that was held.
    Bred,
    /// A copy from the spawning pool.
    Pool,
    /// A random network.
    Random,
}

impl Source {
    /// Its name in files and reports.
    pub fn name(self) -> &'static str {
        match self {
            Self::Starter => "starter",
            Self::Bred => "bred",
            Self::Pool => "pool",
            Self::Random => "random",
        }
    }
}

/// Counts over the armoury's whole life.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Totals {
    seed: u64,
    last_id: u64,
    /// Drops that were children.
    pub bred: u64,
    /// Drops from the spawning pool, including when the roulette landed on a starter.
    pub pooled: u64,
    /// Drops that were random.
    pub random: u64,
    /// Drops picked up.
    pub pickups: u64,
    /// Shots, with any weapon.
    pub shots: u64,
    /// Enemies and players killed with weapons that were dropped.
    pub evolved_kills: u64,
    /// The same, with starter weapons.
    pub starter_kills: u64,
    /// The highest generation that was picked up.
    pub max_generation: u32,
    /// Weapons in the archive of the much fired.
    pub archived: u64,
    /// Weapons in the archive of those that killed a player.
    pub player_killers: u64,
}

/// What a player holds, which lasts from one visit to the next.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Player {
    /// A weapon in every slot.
    pub slots: Vec<Weapon>,
    /// Whether they are in the game now. Only then do their weapons breed.
    pub present: bool,
}

/// A player's latest events.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Receipts {
    /// Each event's id, a digest of what it asked, and the drop that it made or 0.
    latest: VecDeque<(u64, u64, u64)>,
    /// The highest id that is no longer remembered.
    forgotten: u64,
}

/// A weapon that waits to be picked up.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Drop {
    weapon: Weapon,
    expires: u64,
}

/// The players, their weapons and the drops. Weapons that were let go are left to its keeper.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Armoury {
    totals: Totals,
    players: BTreeMap<String, Player>,
    receipts: BTreeMap<String, Receipts>,
    drops: BTreeMap<u64, Drop>,
    /// Archived weapons that have joined the spawning pool.
    promoted: BTreeMap<u64, Weapon>,
    /// The names of the players who are present.
    present: BTreeSet<String>,
    #[serde(skip)]
    changed: BTreeSet<Key>,
    #[serde(skip)]
    shelved: BTreeMap<Key, Weapon>,
}

impl Armoury {
    /// An armoury that nobody has joined.
    pub fn new(seed: u64) -> Self {
        Self { totals: Totals { seed, ..Totals::default() }, ..Self::default() }
    }

    /// Applies an event that arrives at the second `now`, unless it is a repeat. Returns the id of
    /// the drop that it made, if it asked for one.
    pub fn apply(
        &mut self,
        rules: &Weapons,
        event: &Event,
        now: u64,
    ) -> Result<Option<u64>, Refusal> {
        let name = &event.player;
        let digest = event.action.digest();
        if let Some(made) = self
            .receipts
            .get(name)
            .map(|known| known.repeated(event.id, digest))
            .transpose()?
            .flatten()
        {
            return Ok((made > 0).then_some(made));
        }

        self.check(event, now)?;

        let mut made = None;
        match &event.action {
            Action::Join => self.set_present(rules, name, true),
            Action::Leave => self.set_present(rules, name, false),
            Action::Report(uses) => uses.iter().for_each(|one| self.record_use(rules, name, one)),
            Action::AskForDrop => made = Some(self.make_drop(rules, now)),
            &Action::PickUp { weapon, slot } => {
                let weapon = self.take_drop(weapon);
                self.totals.pickups += 1;
                self.totals.max_generation = self.totals.max_generation.max(weapon.generation);
                self.fill_slot(name, slot, weapon);
            }
            &Action::Discard { slot } => {
                let starter = self.starter(rules, slot);
                self.fill_slot(name, slot, starter);
            }
        }

        self.receipts.entry(name.clone()).or_default().remember(
            event.id,
            digest,
            made.unwrap_or(0),
        );
        self.changed.extend([Key::Totals, Key::Receipts(name.clone())]);
        self.changed.extend(made.is_none().then(|| Key::Player(name.clone())));
        Ok(made)
    }

    /// Adds an archived weapon to the spawning pool.
    pub fn promote(&mut self, weapon: Weapon) {
        self.shelved.insert(Key::Shelved(Shelf::Pool, weapon.id), weapon.clone());
        self.promoted.insert(weapon.id, weapon);
    }

    /// Its counts so far.
    pub fn totals(&self) -> &Totals {
        &self.totals
    }

    /// Everyone who has ever joined, by name.
    pub fn players(&self) -> &BTreeMap<String, Player> {
        &self.players
    }

    /// The highest id among a player's events, or 0.
    pub fn last_event(&self, player: &str) -> u64 {
        self.receipts
            .get(player)
            .and_then(|known| known.latest.iter().map(|receipt| receipt.0).max())
            .unwrap_or(0)
    }

    /// The population: the weapons of the players who are present.
    pub fn population(&self) -> impl Iterator<Item = &Weapon> + Clone {
        self.present.iter().flat_map(|name| &self.players[name].slots)
    }

    /// A weapon that is on offer or held.
    pub fn weapon(&self, id: u64) -> Option<&Weapon> {
        let held = || {
            self.players.values().flat_map(|player| &player.slots).find(|weapon| weapon.id == id)
        };
        self.drops.get(&id).map(|drop| &drop.weapon).or_else(held)
    }

    /// Whether some player, present or not, holds this weapon.
    pub fn is_held(&self, id: u64) -> bool {
        !self.drops.contains_key(&id) && self.weapon(id).is_some()
    }

    /// Whether a weapon has ever had this id.
    pub fn has_issued(&self, id: u64) -> bool {
        (1..=self.totals.last_id).contains(&id)
    }

    fn issue(&mut self, genome: Genome, source: Source) -> Weapon {
        self.totals.last_id += 1;
        Weapon {
            id: self.totals.last_id,
            genome,
            source,
            parents: Vec::new(),
            generation: 0,
            fitness: 1,
            shots: 0,
            kills: 0,
            player_kills: 0,
        }
    }

    fn starter(&mut self, rules: &Weapons, slot: usize) -> Weapon {
        self.issue(rules.starters[slot % rules.starters.len()].clone(), Source::Starter)
    }

    fn set_present(&mut self, rules: &Weapons, name: &str, present: bool) {
        if !self.players.contains_key(name) {
            let slots = (0..rules.settings.slots).map(|slot| self.starter(rules, slot)).collect();
            self.players.insert(name.to_owned(), Player { slots, present });
        }
        self.players.get_mut(name).expect("it was just added").present = present;
        if present {
            self.present.insert(name.to_owned())
        } else {
            self.present.remove(name)
        };
    }

    fn fill_slot(&mut self, name: &str, slot: usize, weapon: Weapon) {
        let player = self.players.get_mut(name).expect("the event was checked");
        let old = std::mem::replace(&mut player.slots[slot], weapon);
        self.shelved.insert(Key::Shelved(Shelf::Retired, old.id), old);
    }

    fn record_use(&mut self, rules: &Weapons, name: &str, one: &Use) {
        let totals = &mut self.totals;
        let settings = &rules.settings;
        for weapon in &mut self.players.get_mut(name).expect("the event was checked").slots {
            if weapon.id != one.weapon {
                weapon.fitness = weapon.fitness.saturating_sub(one.shots).max(1);
                continue;
            }
            let before = [weapon.shots > settings.archive_shots, weapon.player_kills > 0];
            weapon.fitness = (weapon.fitness + one.shots).min(settings.max_fitness);
            weapon.shots += u64::from(one.shots);
            weapon.kills += u64::from(one.kills);
            weapon.player_kills += u64::from(one.player_kills);
            totals.shots += u64::from(one.shots);
            let is_starter = weapon.source == Source::Starter;
            *if is_starter { &mut totals.starter_kills } else { &mut totals.evolved_kills } +=
                u64::from(one.kills + one.player_kills);
            for (shelf, count, earned) in [
                (
                    Shelf::Archive,
                    &mut totals.archived,
                    !before[0] && weapon.shots > settings.archive_shots,
                ),
                (
                    Shelf::PlayerKillers,
                    &mut totals.player_killers,
                    !before[1] && weapon.player_kills > 0,
                ),
            ] {
                if earned && !is_starter {
                    *count += 1;
                    self.shelved.insert(Key::Shelved(shelf, weapon.id), weapon.clone());
                }
            }
        }
    }
}

impl Receipts {
    /// What the event made the first time, if this is a repeat.
    fn repeated(&self, id: u64, digest: u64) -> Result<Option<u64>, Refusal> {
        match self.latest.iter().find(|receipt| receipt.0 == id) {
            Some(&(_, earlier, made)) if earlier == digest => Ok(Some(made)),
            Some(_) => Err(Refusal::EventIdReused(id)),
            None if id > 0 && id <= self.forgotten => Err(Refusal::EventTooOld(id)),
            None => Ok(None),
        }
    }

    fn remember(&mut self, id: u64, digest: u64, made: u64) {
        self.latest
            .insert(self.latest.partition_point(|receipt| receipt.0 < id), (id, digest, made));
        if self.latest.len() > REMEMBERED_EVENTS {
            self.forgotten = self.latest.pop_front().map_or(0, |receipt| receipt.0);
        }
    }
}
