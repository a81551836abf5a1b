//! What collectors know: how good each weapon has proved, and their style's best of each form.

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};

use super::trial::{RACE_FIGHTS, Race};
use crate::Style;
use crate::armoury::Weapon;
use crate::form::Form;

/// Each style remembers the best weapon of this many families.
const FAMILIES_KEPT: usize = 40;

/// The weapons that are held, and those that are the best of their form or their family, by id.
#[derive(Default, Serialize, Deserialize)]
pub(super) struct Collection(BTreeMap<u64, Estimate>);

/// A collector, and whether they keep records of their own or share their style's.
#[derive(Clone, Copy)]
pub(super) struct Collector {
    pub(super) player: usize,
    pub(super) style: Style,
    pub(super) is_alone: bool,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
struct Estimate {
    player: usize,
    style: Style,
    /// A starter has none.
    form: Option<Form>,
    /// The id of its first ancestor.
    family: u64,
    /// The mean over all its fights, so that a lucky start wears off.
    value: f64,
    fights: u32,
}

impl Collection {
    pub(super) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(super) fn value(&self, id: u64) -> f64 {
        self.0.get(&id).map_or(0.0, |estimate| estimate.value)
    }

    /// A drop that has won its race.
    pub(super) fn add(&mut self, weapon: &Weapon, by: Collector, form: Form, value: f64) {
        let parent = weapon.parents.first().and_then(|parent| self.0.get(parent));
        let family = parent.map_or(weapon.id, |parent| parent.family);
        let estimate = Estimate {
            player: by.player,
            style: by.style,
            form: Some(form),
            family,
            value,
            fights: RACE_FIGHTS,
        };
        self.0.insert(weapon.id, estimate);
    }

    pub(super) fn note_fight(&mut self, id: u64, by: Collector, value: f64) {
        let unknown = Estimate {
            player: by.player,
            style: by.style,
            form: None,
            family: id,
            value: 0.0,
            fights: 0,
        };
        let estimate = self.0.entry(id).or_insert(unknown);
        estimate.fights = estimate.fights.saturating_add(1);
        estimate.value += (value - estimate.value) / f64::from(estimate.fights);
    }

    /// The id of the best weapon of each form that a collector knows of.
    fn records(&self, of: Collector) -> BTreeMap<Form, u64> {
        self.best_of_each(of, |estimate| estimate.form)
    }

    /// The best weapon of each of the best families that they know. One family soon holds most
    /// records, and its members look alike, so an export needs these too.
    fn heirlooms(&self, of: Collector) -> Vec<u64> {
        let families = self.best_of_each(of, |estimate| estimate.form.and(Some(estimate.family)));
        let mut ids: Vec<u64> = families.into_values().collect();
        ids.sort_by(|&a, &b| self.value(b).total_cmp(&self.value(a)));
        ids.truncate(FAMILIES_KEPT);
        ids
    }

    fn best_of_each<K: Ord>(
        &self,
        of: Collector,
        key: fn(&Estimate) -> Option<K>,
    ) -> BTreeMap<K, u64> {
        let mut best = BTreeMap::new();
        let is_known =
            |it: &Estimate| if of.is_alone { it.player == of.player } else { it.style == of.style };
        for (&id, estimate) in self.0.iter().filter(|(_, estimate)| is_known(estimate)) {
            let Some(key) = key(estimate) else { continue };
            let holder = best.entry(key).or_insert(id);
            if estimate.value > self.value(*holder) {
                *holder = id;
            }
        }
        best
    }

    /// What a drop must beat to interest a player who holds these weapons.
    pub(super) fn race(&self, of: Collector, held: &[u64]) -> Race {
        let own_best = self.value(held[self.best_slot(held)]);
        let records = self.records(of).into_iter().map(|(form, id)| (form, self.value(id)));
        Race { own_best, records: records.collect() }
    }

    pub(super) fn best_slot(&self, held: &[u64]) -> usize {
        let by_value = |&a: &usize, &b: &usize| self.value(held[a]).total_cmp(&self.value(held[b]));
        (0..held.len()).max_by(by_value).expect("a player has slots")
    }

    /// The slot that a player would give up: one that holds no record if there is one, and then
    /// the oldest. They give up their best weapon only if they have no other, and for a better.
    pub(super) fn slot_for(&self, value: f64, of: Collector, held: &[u64]) -> Option<usize> {
        let best = self.best_slot(held);
        let records: BTreeSet<u64> = self.records(of).into_values().collect();

        let others = (0..held.len()).filter(|&slot| slot != best);
        let spare = others.min_by_key(|&slot| (records.contains(&held[slot]), held[slot]));
        spare.or((value > self.value(held[best])).then_some(best))
    }

    /// Forgets whatever is not held, a record or an heirloom. Returns the rest, less the starters.
    pub(super) fn prune(
        &mut self,
        held: BTreeSet<u64>,
        collectors: Vec<Collector>,
    ) -> impl Iterator<Item = (u64, Style, f64)> {
        let mut kept = held;
        for of in collectors {
            kept.extend(self.records(of).into_values().chain(self.heirlooms(of)));
        }
        self.0.retain(|id, _| kept.contains(id));

        let evolved = self.0.iter().filter(|(_, estimate)| estimate.form.is_some());
        evolved.map(|(&id, estimate)| (id, estimate.style, estimate.value))
    }
}
