//! A bounded run of simulated players, who send the armoury the events that a game would.

use std::collections::{BTreeMap, BTreeSet};

use ludoforge_evolve::cppn::Genome;
use ludoforge_kind::{Scored, Seed, Summary};
use serde::{Deserialize, Serialize};

use crate::armoury::{Action, Armoury, Event, Source, Use, Weapon};
use crate::{Pattern, Style, Weapons};

pub(crate) const DROPS_A_ROUND: usize = 3;
/// A round is this many fights with the favourite weapon, of which one is played out.
const FIGHTS_A_ROUND: u32 = 10;
/// A drop must seem this much better than a player's worst weapon.
const WORTH_SWAPPING: f64 = 0.01;
/// The most favourites of each style that are kept as candidates for the export.
const MAX_FAVOURITES: usize = 60;
const CLOSING_FIGHTS: u32 = 20;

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
}

/// A weapon that a simulated player has preferred to their others.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub(crate) struct Favourite {
    pub(crate) style: Style,
    pub(crate) value: f64,
}

/// Weapons for one simulated player to try, all in the same fights.
#[derive(Serialize, Deserialize)]
pub struct Trial {
    style: Style,
    weapons: Vec<(u64, Genome)>,
    fights: u32,
}

/// What a simulated player made of each weapon.
#[derive(Serialize, Deserialize)]
pub struct Ratings(pub(crate) Vec<Rating>);

#[derive(Clone, Copy, Default, Serialize, Deserialize)]
pub(crate) struct Rating {
    pub(crate) value: f64,
    shots: u16,
    kills: u16,
}

impl Trial {
    pub(crate) fn play(&self, rules: &Weapons, seed: Seed) -> Ratings {
        let rating = |(_, genome): &(u64, Genome)| {
            let pattern = Pattern::new(genome, rules.ballistics());
            if self.fights > 1 {
                return Rating {
                    value: self.style.appraise(&pattern, self.fights, seed),
                    ..Rating::default()
                };
            }
            let tally = self.style.fight(&pattern, seed);
            Rating {
                value: self.style.value(&pattern, tally),
                shots: tally.shots as u16,
                kills: tally.kills as u16,
            }
        };
        Ratings(self.weapons.iter().map(rating).collect())
    }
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
        };
        (0..rules.players).for_each(|player| _ = simulation.send(rules, player, Action::Join));
        simulation
    }

    /// Each player's style, and the weapon that they fire most.
    pub fn mainstays(&self) -> impl Iterator<Item = (Style, &Genome)> {
        (0..self.armoury.players().len()).filter_map(|player| {
            Some((
                style_of(player),
                &self.slots(player).iter().max_by_key(|weapon| weapon.fitness)?.genome,
            ))
        })
    }

    pub(crate) fn weapon(&self, id: u64) -> Option<&Weapon> {
        self.retired.get(&id).or_else(|| self.armoury.weapon(id))
    }

    pub(crate) fn ask(&mut self, rules: &Weapons) -> Vec<Trial> {
        self.rounds += 1;
        let trial = |player| {
            let drops: Vec<u64> = (0..DROPS_A_ROUND)
                .filter_map(|_| self.send(rules, player, Action::AskForDrop))
                .collect();
            let weapons = self
                .slots(player)
                .iter()
                .chain(drops.iter().filter_map(|&id| self.armoury.weapon(id)));
            Trial {
                style: style_of(player),
                weapons: weapons.map(|one| (one.id, one.genome.clone())).collect(),
                fights: 1,
            }
        };
        (0..rules.players).map(trial).collect()
    }

    pub(crate) fn tell(&mut self, rules: &Weapons, results: Vec<Scored<Weapons>>) -> Summary {
        let mut values = Vec::new();
        for (player, Scored { task, score }) in results.into_iter().enumerate() {
            let Some(Ratings(ratings)) = score.filter(|score| score.0.len() == task.weapons.len())
            else {
                continue;
            };
            let tried = task.weapons.iter().map(|(id, _)| *id).zip(ratings).collect();
            values.push((task.style, self.take_turn(rules, player, tried)));
        }
        let shelved =
            self.armoury.take_changes().into_iter().filter_map(|(_, record)| record?.into_weapon());
        let let_go: Vec<Weapon> =
            shelved.filter(|weapon| self.armoury.weapon(weapon.id).is_none()).collect();
        self.retired.extend(let_go.into_iter().map(|weapon| (weapon.id, weapon)));
        self.forget_the_unimportant();

        let mut summary = Summary::of(values.iter().map(|&(_, value)| value));
        for &style in Style::ALL {
            let own = values.iter().filter(|(of, _)| *of == style).map(|&(_, value)| value);
            summary.extra.push(Summary::of(own).mean.unwrap_or(0.0));
        }
        summary
    }

    /// Picks up the best drop if it beats the worst slot, and fires the best slot. Returns its value.
    fn take_turn(&mut self, rules: &Weapons, player: usize, mut held: Vec<(u64, Rating)>) -> f64 {
        let by_value = |a: &(u64, Rating), b: &(u64, Rating)| a.1.value.total_cmp(&b.1.value);
        let offered = held.split_off(rules.settings.slots).into_iter().max_by(by_value);

        let slot = (0..held.len())
            .min_by(|&a, &b| by_value(&held[a], &held[b]))
            .expect("a player has slots");
        if let Some(drop) =
            offered.filter(|drop| drop.1.value > held[slot].1.value + WORTH_SWAPPING)
        {
            self.send(rules, player, Action::PickUp { weapon: drop.0, slot });
            // It may have expired early, in a very large simulation.
            if self.slots(player)[slot].id == drop.0 {
                held[slot] = drop;
            }
        }

        let (weapon, Rating { value, shots, kills }) =
            held.into_iter().max_by(by_value).expect("a player has slots");
        let [shots, kills] = [shots, kills].map(|count| u32::from(count) * FIGHTS_A_ROUND);
        self.send(
            rules,
            player,
            Action::Report(vec![Use { weapon, shots, kills, player_kills: 0 }]),
        );

        if self.slots(player).iter().any(|one| one.id == weapon && one.source != Source::Starter) {
            self.favourites.insert(weapon, Favourite { style: style_of(player), value });
        }
        value
    }

    /// Keeps each style's best and most recent favourites, and the lineages that lead to anything kept.
    fn forget_the_unimportant(&mut self) {
        for &style in Style::ALL {
            let mut own: Vec<_> = self
                .favourites
                .iter()
                .filter(|(_, one)| one.style == style)
                .map(|(&id, one)| (id, one.value))
                .collect();
            // Later favourites are mostly near copies, so the earliest third stay for variety.
            let mut later = own.split_off(own.len().min(MAX_FAVOURITES / 3));
            later.sort_by(|a, b| b.1.total_cmp(&a.1));
            later
                .iter()
                .skip(MAX_FAVOURITES - own.len())
                .for_each(|(id, _)| _ = self.favourites.remove(id));
        }

        let parents_of_held = self.armoury.population().flat_map(|weapon| &weapon.parents);
        let mut needed: BTreeSet<u64> =
            self.favourites.keys().chain(parents_of_held).copied().collect();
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
            Some(Trial {
                style: favourite.style,
                weapons: vec![(id, self.weapon(id)?.genome.clone())],
                fights: CLOSING_FIGHTS,
            })
        };
        self.favourites.iter().filter(|_| !self.checked).filter_map(trial).collect()
    }

    pub(crate) fn tell_closing(&mut self, results: Vec<Scored<Weapons>>) {
        let checked = |Scored { task, score }: Scored<Weapons>| {
            Some((
                task.weapons[0].0,
                Favourite { style: task.style, value: score?.0.first()?.value },
            ))
        };
        self.favourites = results.into_iter().filter_map(checked).collect();
        self.checked = true;
    }

    fn slots(&self, player: usize) -> &[Weapon] {
        &self.armoury.players()[&name_of(player)].slots
    }

    /// Time moves on a whole drop's life each round, so the last round's leftovers expire.
    fn send(&mut self, rules: &Weapons, player: usize, action: Action) -> Option<u64> {
        self.events += 1;
        let event = Event { player: name_of(player), id: self.events, action };
        self.armoury.apply(rules, &event, self.rounds * rules.settings.drop_seconds).ok()?
    }
}
