//! What a simulated player does with the results of their round.

use super::trial::{Challenge, Rating, Victory};
use super::{Favourite, Simulation, style_of};
use crate::armoury::{Action, Source, Use};
use crate::{Style, Weapons};

/// A round is this many fights with one weapon, of which one is played out.
const FIGHTS_A_ROUND: u32 = 10;
/// A drop must seem this much better than a hasty player's worst weapon.
const WORTH_SWAPPING: f64 = 0.01;
/// The most favourites of each style that hasty players keep as candidates for the export.
const MAX_FAVOURITES: usize = 60;

/// Each weapon of a trial by its id: those in the player's slots, and then the drops.
type Tried = Vec<(u64, Rating)>;

impl Simulation {
    /// Picks up the best drop if it beats the worst slot, and fires the best slot. Returns its value.
    pub(super) fn take_hasty_turn(
        &mut self,
        rules: &Weapons,
        player: usize,
        mut held: Tried,
    ) -> f64 {
        let by_value = |a: &(u64, Rating), b: &(u64, Rating)| a.1.value.total_cmp(&b.1.value);
        let offered = held.split_off(rules.settings.slots).into_iter().max_by(by_value);

        let slot = (0..held.len())
            .min_by(|&a, &b| by_value(&held[a], &held[b]))
            .expect("a player has slots");
        if let Some(drop) = offered
            && drop.1.value > held[slot].1.value + WORTH_SWAPPING
            && self.pick_up(rules, player, drop.0, slot)
        {
            held[slot] = drop;
        }

        let (weapon, rating) = held.into_iter().max_by(by_value).expect("a player has slots");
        self.fire(rules, player, weapon, rating);

        if self.slots(player).iter().any(|one| one.id == weapon && one.source != Source::Starter) {
            let favourite = Favourite { style: style_of(player), value: rating.value };
            self.favourites.insert(weapon, favourite);
        }
        rating.value
    }

    /// Keeps each style's best and earliest favourites.
    pub(super) fn trim_hasty_favourites(&mut self) {
        for &style in Style::ALL {
            let own = self.favourites.iter().filter(|(_, one)| one.style == style);
            let mut own: Vec<_> = own.map(|(&id, one)| (id, one.value)).collect();

            // Later favourites are mostly near copies, so the earliest third stay for variety.
            let mut later = own.split_off(own.len().min(MAX_FAVOURITES / 3));
            later.sort_by(|a, b| b.1.total_cmp(&a.1));
            for (id, _) in later.iter().skip(MAX_FAVOURITES - own.len()) {
                self.favourites.remove(id);
            }
        }
    }

    /// Picks up each drop that is the player's best yet, or their style's best of its form.
    /// Returns the value of their best weapon.
    pub(super) fn take_collectors_turn(
        &mut self,
        rules: &Weapons,
        player: usize,
        mut held: Tried,
    ) -> f64 {
        let who = self.collector(rules, player);
        let drops = held.split_off(rules.settings.slots);
        held.iter().for_each(|(id, rating)| self.collection.note_fight(*id, who, rating.value));

        for (id, rating) in drops {
            let Some(form) = rating.form else { continue };
            // The bar may have risen since the race was set.
            let ids = self.held_ids(player);
            if rating.value > self.collection.race(who, &ids).bar(form)
                && let Some(slot) = self.collection.slot_for(rating.value, who, &ids)
                && self.pick_up(rules, player, id, slot)
            {
                let weapon = self.slots(player)[slot].clone();
                self.collection.add(&weapon, who, form, rating.value);
                held[slot] = (id, rating);
            }
        }

        // Only what is fired breeds, so every other round goes to each of the slots in turn.
        let best = self.collection.best_slot(&self.held_ids(player));
        let turn = self.rounds as usize + player;
        let (weapon, rating) =
            held[if turn.is_multiple_of(2) { best } else { turn / 2 % held.len() }];
        self.fire(rules, player, weapon, rating);
        self.collection.value(held[best].0)
    }

    /// Makes favourites of all that collectors hold, and of their best of each form and family.
    pub(super) fn list_collectors_favourites(&mut self, rules: &Weapons) {
        // Once they share their records, one collector of each style speaks for the rest.
        let count = if self.is_solo(rules) { rules.players } else { Style::ALL.len() };
        let collectors = (0..count).map(|player| self.collector(rules, player)).collect();

        let held = self.held().map(|weapon| weapon.id).collect();
        let kept = self.collection.prune(held, collectors);
        self.favourites = kept.map(|(id, style, value)| (id, Favourite { style, value })).collect();
    }

    /// Credits the winner of a duel with a kill.
    pub(super) fn settle(&mut self, rules: &Weapons, challenge: &Challenge, victory: Victory) {
        let side = usize::from(victory.is_the_rivals);
        let shots = victory.shots.into();
        let kill = Use { weapon: challenge.weapons[side].0, shots, kills: 0, player_kills: 1 };
        self.send(rules, challenge.players[side], Action::Report(vec![kill]));
    }

    /// Says whether the player now holds it. It may have expired early, in a very large simulation.
    fn pick_up(&mut self, rules: &Weapons, player: usize, weapon: u64, slot: usize) -> bool {
        self.send(rules, player, Action::PickUp { weapon, slot });
        self.slots(player)[slot].id == weapon
    }

    fn fire(&mut self, rules: &Weapons, player: usize, weapon: u64, rating: Rating) {
        let [shots, kills] = [rating.shots, rating.kills].map(|it| u32::from(it) * FIGHTS_A_ROUND);
        let used = Use { weapon, shots, kills, player_kills: 0 };
        self.send(rules, player, Action::Report(vec![used]));
    }
}
