//! Where new weapons come from, and how they expire.

use ludoforge_evolve::population::Variation;
use ludoforge_kind::{Rng, Seed};
use rand::RngExt;

use super::{Armoury, Drop, Key, Source, Weapon};
use crate::Weapons;
use crate::settings::Odds;

/// Past this many on offer, the oldest expire early.
const MAX_OPEN_DROPS: usize = 10_000;

impl Armoury {
    /// Its seed is its id, so the same events always give the same weapons.
    pub(super) fn make_drop(&mut self, rules: &Weapons, now: u64) -> u64 {
        while let Some((&oldest, drop)) = self.drops.first_key_value() {
            if now < drop.expires && self.drops.len() < MAX_OPEN_DROPS {
                break;
            }
            self.take_drop(oldest);
        }

        let rng = &mut Seed(self.totals.seed).child(self.totals.last_id).rng();
        let Odds { roulette, pool, random } = rules.settings.odds;
        let draw = rng.random::<f64>() * (roulette + pool + random);
        let parent = (draw < roulette).then(|| self.spin(rng)).flatten().cloned();

        let weapon = match parent.filter(|parent| parent.source != Source::Starter) {
            Some(parent) => self.breed(rules, &parent, rng),
            None if draw < roulette + pool => {
                self.totals.pooled += 1;
                let mut all = rules
                    .spawning
                    .iter()
                    .chain(self.promoted.values().map(|weapon| &weapon.genome));
                let chosen =
                    rng.random_range(0..(rules.spawning.len() + self.promoted.len()) as u32);
                self.issue(all.nth(chosen as usize).expect("it is in range").clone(), Source::Pool)
            }
            None => {
                self.totals.random += 1;
                self.issue(rules.random_genome(rng), Source::Random)
            }
        };

        let id = weapon.id;
        self.drops.insert(id, Drop { weapon, expires: now + rules.settings.drop_seconds });
        self.changed.insert(Key::Drop(id));
        id
    }

    pub(super) fn take_drop(&mut self, id: u64) -> Weapon {
        self.changed.insert(Key::Drop(id));
        self.drops.remove(&id).expect("it is on offer").weapon
    }

    /// A member of the population, with a chance in proportion to its fitness.
    fn spin(&self, rng: &mut Rng) -> Option<&Weapon> {
        let total: u64 = self.population().map(|weapon| u64::from(weapon.fitness)).sum();
        let ball = rng.random_range(0..total.max(1));
        let mut reached = 0;
        self.population().find(|weapon| {
            reached += u64::from(weapon.fitness);
            ball < reached
        })
    }

    fn breed(&mut self, rules: &Weapons, parent: &Weapon, rng: &mut Rng) -> Weapon {
        let mate = rules.settings.crossover.then(|| self.spin(rng)).flatten();
        let mate = mate.filter(|mate| mate.source != Source::Starter && mate.id != parent.id);
        let parents = [parent.id].into_iter().chain(mate.map(|mate| mate.id)).collect();
        let mut genome = mate.map_or_else(
            || parent.genome.clone(),
            |mate| rules.breeder.cross(&parent.genome, &mate.genome, rng),
        );
        for _ in 0..rules.settings.mutations {
            genome = rules.breeder.mutate(&genome, rng);
        }
        self.totals.bred += 1;
        Weapon { parents, generation: parent.generation + 1, ..self.issue(genome, Source::Bred) }
    }
}
