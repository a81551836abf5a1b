//! A bounded run of simulated players, who send the armoury the events that a game would.

mod collection;
mod trial;
mod turns;

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use ludoforge_evolve::cppn::Genome;
use ludoforge_kind::{Rng, Scored, Summary};
use rand::RngExt;
use serde::{Deserialize, Serialize};

use self::collection::{Collection, Collector};
use self::trial::Challenge;
pub(crate) use self::trial::{Ratings, Trial};
use crate::armoury::{Action, Armoury, Event, Key, Record, Shelf, Weapon};
use crate::settings::Habit;
use crate::{Style, Weapons};

const CLOSING_FIGHTS: u32 = 20;
/// Of the archive of player-killers, a run keeps this many, with the most kills.
const KILLERS_KEPT: usize = 100;

/// One run of a job with simulated players.
#[derive(Serialize, Deserialize)]
pub struct Simulation {
    pub(crate) armoury: Armoury,
    events: u64,
    rounds: u64,
    /// The favourites that were let go, and the ancestors of all that matter.
    pub(crate) retired: BTreeMap<u64, Weapon>,
    pub(crate) favourites: BTreeMap<u64, Favourite>,
    /// Whether the favourites' values come from fresh fights, and not from those that chose them.
    pub(crate) checked: bool,
    /// Empty unless the players collect.
    #[serde(default)]
    collection: Collection,
    /// The ids of the archive of player-killers.
    #[serde(default)]
    killers: Vec<u64>,
}

/// A weapon that a simulated player has preferred to their others.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub(crate) struct Favourite {
    pub(crate) style: Style,
    pub(crate) value: f64,
}

fn name_of(player: usize) -> String {
    format!("simulated-{player}")
}

fn style_of(player: usize) -> Style {
    Style::ALL[player % Style::ALL.len()]
}

impl Simulation {
    pub(crate) fn new(rules: &Weapons, seed: u64) -> Self {
        let mut simulation = Self {
            armoury: Armoury::new(seed),
            events: 0,
            rounds: 0,
            retired: BTreeMap::new(),
            favourites: BTreeMap::new(),
            checked: false,
            collection: Collection::default(),
            killers: Vec::new(),
        };
        (0..rules.players).for_each(|player| _ = simulation.apply(rules, player, Action::Join));
        simulation
    }

    /// Each player's style, and the weapon that they fire most.
    pub fn mainstays(&self) -> impl Iterator<Item = (Style, &Genome)> {
        let players = 0..self.armoury.players().len();
        players.map(|player| (style_of(player), &self.mainstay(player).genome))
    }

    /// The archive of weapons that have killed a player, or the 100 with the most kills. Most first.
    pub fn player_killers(&self) -> impl Iterator<Item = &Weapon> {
        self.killers.iter().filter_map(|&id| self.weapon(id))
    }

    fn mainstay(&self, player: usize) -> &Weapon {
        let slots = self.slots(player);
        match self.collection.is_empty() {
            true => slots.iter().max_by_key(|weapon| weapon.fitness).expect("a player has slots"),
            false => &slots[self.collection.best_slot(&self.held_ids(player))],
        }
    }

    pub(crate) fn weapon(&self, id: u64) -> Option<&Weapon> {
        self.retired.get(&id).or_else(|| self.armoury.weapon(id))
    }

    pub(crate) fn ask(&mut self, rules: &Weapons, rng: &mut Rng) -> Vec<Trial> {
        self.rounds += 1;
        if rules.settings.players.solo_rounds > 0 {
            let action = if self.is_solo(rules) { Action::Leave } else { Action::Join };
            (0..rules.players).for_each(|player| _ = self.apply(rules, player, action.clone()));
        }
        (0..rules.players).map(|player| self.trial(rules, player, rng)).collect()
    }

    fn trial(&mut self, rules: &Weapons, player: usize, rng: &mut Rng) -> Trial {
        let settings = &rules.settings.players;
        let drops: Vec<u64> = (0..settings.drops)
            .filter_map(|_| self.send(rules, player, Action::AskForDrop))
            .collect();
        let drops = drops.iter().filter_map(|&id| self.armoury.weapon(id));
        let weapons = self.slots(player).iter().chain(drops).map(|it| (it.id, it.genome.clone()));

        let mut trial = Trial::new(style_of(player), weapons.collect(), 1);
        if settings.habit == Habit::Collecting {
            trial.race =
                Some(self.collection.race(self.collector(rules, player), &self.held_ids(player)));
        }
        let is_due =
            (self.rounds + player as u64).checked_rem(settings.duel_every.into()) == Some(0);
        if is_due && rules.players > 1 {
            let rival =
                (player + rng.random_range(1..rules.players as u32) as usize) % rules.players;
            let players = [player, rival];
            let weapons = players.map(|it| self.mainstay(it)).map(|it| (it.id, it.genome.clone()));
            trial.challenge = Some(Challenge { players, weapons });
        }
        trial
    }

    pub(crate) fn tell(&mut self, rules: &Weapons, results: Vec<Scored<Weapons>>) -> Summary {
        // Duels count first, while both weapons are still held.
        for Scored { task, score } in &results {
            let victory = score.as_ref().and_then(|ratings| ratings.victory);
            if let Some((challenge, victory)) = task.challenge.as_ref().zip(victory) {
                self.settle(rules, challenge, victory);
            }
        }

        let habit = rules.settings.players.habit;
        let mut values = Vec::new();
        for (player, Scored { task, score }) in results.into_iter().enumerate() {
            let Some(ratings) = score.filter(|it| it.weapons.len() == task.weapons.len()) else {
                continue;
            };
            let tried = task.weapons.iter().map(|(id, _)| *id).zip(ratings.weapons).collect();
            let value = match habit {
                Habit::Hasty => self.take_hasty_turn(rules, player, tried),
                Habit::Collecting => self.take_collectors_turn(rules, player, tried),
            };
            values.push((task.style, value));
        }

        match habit {
            Habit::Hasty => self.trim_hasty_favourites(),
            Habit::Collecting => self.list_collectors_favourites(rules),
        }
        self.keep_what_was_shelved();
        self.forget_the_unimportant();
        self.summarise(rules, &values)
    }

    fn summarise(&self, rules: &Weapons, values: &[(Style, f64)]) -> Summary {
        let mut summary = Summary::of(values.iter().map(|&(_, value)| value));
        for &style in Style::ALL {
            let own = values.iter().filter(|(of, _)| *of == style).map(|&(_, value)| value);
            summary.extra.push(Summary::of(own).mean.unwrap_or(0.0));
        }
        summary
            .extra
            .extend(rules.has_duels().then(|| self.armoury.totals().player_killers as f64));
        summary
    }

    fn keep_what_was_shelved(&mut self) {
        for (key, record) in self.armoury.take_changes() {
            match (key, record.and_then(Record::into_weapon)) {
                (Key::Shelved(Shelf::Retired, id), Some(weapon)) => {
                    _ = self.retired.insert(id, weapon)
                }
                (Key::Shelved(Shelf::PlayerKillers, id), _) => self.killers.push(id),
                _ => {}
            }
        }

        let mut killers = std::mem::take(&mut self.killers);
        killers.sort_by_cached_key(|&id| (Reverse(self.weapon(id).map(|it| it.player_kills)), id));
        killers.truncate(KILLERS_KEPT);
        self.killers = killers;
    }

    /// Keeps the favourites and the killers, and the lineages that lead to anything kept.
    fn forget_the_unimportant(&mut self) {
        let parents_of_held = self.held().flat_map(|weapon| &weapon.parents);
        let kept = self.favourites.keys().chain(&self.killers).chain(parents_of_held);
        let mut needed: BTreeSet<u64> = kept.copied().collect();
        // A parent's id is below its child's, so one pass from the top finds every ancestor.
        for (id, weapon) in self.retired.iter().rev() {
            if needed.contains(id) {
                needed.extend(&weapon.parents);
            }
        }

        self.retired.retain(|id, _| needed.contains(id));
    }

    pub(crate) fn closing(&self) -> Vec<Trial> {
        let trial = |(&id, favourite): (&u64, &Favourite)| {
            let weapons = vec![(id, self.weapon(id)?.genome.clone())];
            Some(Trial::new(favourite.style, weapons, CLOSING_FIGHTS))
        };
        self.favourites.iter().filter(|_| !self.checked).filter_map(trial).collect()
    }

    pub(crate) fn tell_closing(&mut self, results: Vec<Scored<Weapons>>) {
        let checked = |Scored { task, score }: Scored<Weapons>| {
            Some((
                task.weapons[0].0,
                Favourite { style: task.style, value: score?.weapons.first()?.value },
            ))
        };
        self.favourites = results.into_iter().filter_map(checked).collect();
        self.checked = true;
    }

    fn slots(&self, player: usize) -> &[Weapon] {
        &self.armoury.players()[&name_of(player)].slots
    }

    fn held(&self) -> impl Iterator<Item = &Weapon> {
        self.armoury.players().values().flat_map(|player| &player.slots)
    }

    fn is_solo(&self, rules: &Weapons) -> bool {
        self.rounds <= rules.settings.players.solo_rounds.into()
    }

    fn collector(&self, rules: &Weapons, player: usize) -> Collector {
        Collector { player, style: style_of(player), is_alone: self.is_solo(rules) }
    }

    fn held_ids(&self, player: usize) -> Vec<u64> {
        self.slots(player).iter().map(|weapon| weapon.id).collect()
    }

    /// Only the weapons of those who are present breed, so a solo player comes and goes alone.
    fn send(&mut self, rules: &Weapons, player: usize, action: Action) -> Option<u64> {
        if !self.is_solo(rules) {
            return self.apply(rules, player, action);
        }

        self.apply(rules, player, Action::Join);
        let made = self.apply(rules, player, action);
        self.apply(rules, player, Action::Leave);
        made
    }

    /// Time moves on a whole drop's life each round, so the last round's leftovers expire.
    fn apply(&mut self, rules: &Weapons, player: usize, action: Action) -> Option<u64> {
        self.events += 1;
        let event = Event { player: name_of(player), id: self.events, action };
        self.armoury.apply(rules, &event, self.rounds * rules.settings.drop_seconds).ok()?
    }
}
