//! Fills a shape for one player. A whole search is one task.

mod direct;
mod judge;
mod network;
mod rivals;

use ludoforge_evolve::cppn::Genome;
use ludoforge_kind::Rng;
use serde::{Deserialize, Serialize};

pub(crate) use self::judge::{Judge, Profile};
pub(crate) use self::network::{ContentDecoder, SHAPE};
pub(crate) use self::rivals::{best_to_remix, best_to_repeat};
use crate::condition::Condition;
use crate::content::random_content;
use crate::map::Map;
use crate::settings::Encoding;
use crate::{Dungeons, Geometry};

/// A shape to fill, and what is known of the player who chose it.
#[derive(Clone, Serialize, Deserialize)]
pub struct Order {
    pub(crate) geometry: Geometry,
    pub(crate) shape: u32,
    pub(crate) profile: Profile,
    pub(crate) population: Vec<Genome>,
    /// Nothing outside a study.
    pub(crate) condition: Option<Condition>,
    /// The map to repeat or to remix.
    pub(crate) best: Option<Map>,
}

/// A new map, and the networks that the search for it left.
#[derive(Clone, Serialize, Deserialize)]
pub struct Delivery {
    pub(crate) map: Map,
    pub(crate) population: Vec<Genome>,
    /// How many species they fell into, if there was such a search.
    pub(crate) species: Option<u32>,
}

impl Order {
    /// Runs the search, or does what the study's condition says.
    pub fn fill(&self, rules: &Dungeons, rng: &mut Rng) -> Delivery {
        let condition = self.condition.unwrap_or(Condition::Personalised);
        let repeated = self.best.as_ref().filter(|_| condition == Condition::Repeat);
        let geometry = repeated.map_or(&self.geometry, |best| &best.geometry);
        let judge = Judge::new(rules, geometry, &self.profile);
        let mut population = self.population.clone();

        let filling = match (condition, &self.best) {
            (Condition::Personalised, _) => match rules.settings.search.encoding {
                Encoding::Cppn => network::search(&judge, &mut population, rng),
                Encoding::Direct => direct::search(&judge, rng),
            },
            (Condition::Repeat, Some(best)) => best.content.clone().into(),
            (Condition::Remix, Some(best)) => rivals::remix(best, &judge.sites, rng).into(),
            (Condition::Random, _) | (_, None) => random_content(geometry.rooms(), rng).into(),
        };

        let species = filling.species;
        let map =
            Map { shape: Some(self.shape), condition: self.condition, ..judge.finish(filling) };
        Delivery { map, population, species }
    }
}
