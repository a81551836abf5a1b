//! One player's side of the paper's algorithm 1: offers, maps and ratings.
//!
//! An offer is never stored. It follows from the player's seed and their last map, and has the
//! number of the map that it will become. That number tells a new request from a repeated or a
//! stale one.

use std::collections::BTreeMap;
use std::fmt;

use ludoforge_evolve::cppn::Genome;
use ludoforge_kind::Seed;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use crate::attempt::{Attempt, AttemptRefusal, MAX_ATTEMPTS};
use crate::condition::Condition;
use crate::content::{Amounts, FEATURE_NAMES, random_content};
use crate::geometry::CHILDREN;
use crate::map::Map;
use crate::model::{Example, describe, leave_one_out};
use crate::search::{
    ContentDecoder, Delivery, Judge, Order, Profile, best_to_remix, best_to_repeat,
};
use crate::thing::Thing;
use crate::{Dungeons, Geometry};

/// What comes before a player's name in the key of their record.
pub const PLAYER_KEY: &str = "player/";
/// How many shapes an offer has. They count from 1, which is the last one played.
pub const SHAPES: u32 = CHILDREN as u32 + 1;
pub(crate) const MAX_MAPS: u32 = 2000;
/// A novel map is unlike this many of the latest.
const RECENT_MAPS: usize = 5;
/// Leaving one out trains a model for each rating, so it stops here.
const MAX_LEFT_OUT: usize = 30;

/// Why a request changed nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Refusal {
    /// A rating outside 1 to 6.
    BadRating(u32),
    /// A shape outside the offer.
    BadShape(u32),
    /// A map that this player never got.
    NeverServed(u32),
    /// A map, and the other rating that it already has.
    RatedOtherwise(u32, u8),
    /// An offer that has been answered in another way, and the current one.
    Stale(u32, u32),
    /// An offer that has not been made, and the current one.
    NotYet(u32, u32),
    /// The player has as many maps as we keep.
    Full,
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let cure = |now| format!("the player is on offer {now}, so ask for that");
        f.write_str(&match *self {
            Self::BadRating(rating) => {
                format!("a rating of {rating} is out of range; use 1 (very bad) to 6 (very good)")
            }
            Self::BadShape(shape) => format!("an offer has no shape {shape}; use 1 to {SHAPES}"),
            Self::NeverServed(map) => {
                format!("map {map} was never served to this player; check the number and the name")
            }
            Self::RatedOtherwise(map, rating) => {
                format!("map {map} is already rated {rating}, and a rating cannot be changed")
            }
            Self::Stale(offer, now) => format!("offer {offer} is stale; {}", cure(now)),
            Self::NotYet(offer, now) => format!("there has been no offer {offer}; {}", cure(now)),
            Self::Full => format!("this player has had {MAX_MAPS} maps; export and forget them"),
        })
    }
}

impl std::error::Error for Refusal {}

/// All that is known of one player.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Player {
    seed: Seed,
    pub(crate) maps: Vec<Map>,
    pub(crate) population: Vec<Genome>,
    /// The networks that filled their latest map and their favourite, by the maps' numbers.
    #[serde(default)]
    pub(crate) networks: BTreeMap<u32, Genome>,
    /// The condition of a simulated player, who is put in a group and not drawn for one.
    #[serde(default)]
    pub(crate) group: Option<Condition>,
}

impl Player {
    /// A newcomer to a job with this seed.
    pub fn new(job: Seed, name: &str) -> Self {
        let seed = name.bytes().fold(job, |seed, byte| seed.child(byte.into()));
        Self {
            seed,
            maps: Vec::new(),
            population: Vec::new(),
            networks: BTreeMap::new(),
            group: None,
        }
    }

    /// The number of the current offer, and so of the next map.
    pub fn next_number(&self) -> u32 {
        self.maps.len() as u32 + 1
    }

    /// The root of every random choice for the next map. Branches 1 to [`SHAPES`] are the offer's.
    pub fn next_seed(&self) -> Seed {
        self.seed.child(self.next_number().into())
    }

    /// Their map of this number, counting from 1.
    pub fn map(&self, number: u32) -> Result<&Map, Refusal> {
        self.maps.get((number as usize).wrapping_sub(1)).ok_or(Refusal::NeverServed(number))
    }

    /// One shape of the current offer. A newcomer's are bred from a random one.
    pub fn shape(&self, rules: &Dungeons, shape: u32) -> Result<Geometry, Refusal> {
        let rng = |branch: u32| self.next_seed().child(branch.into()).rng();
        let last = self.maps.last().map(|map| map.geometry.clone());
        let last = last.unwrap_or_else(|| rules.generator.random(&mut rng(1)));
        match shape {
            1 => Ok(last),
            2..=SHAPES => Ok(rules.generator.child(&last, shape as usize - 2, &mut rng(shape))),
            _ => Err(Refusal::BadShape(shape)),
        }
    }

    /// Whether answering `offer` with `shape`, or with none for a random map, repeats the last
    /// answer. If it does not, it answers the current offer.
    pub fn is_repeat(&self, offer: u32, shape: Option<u32>) -> Result<bool, Refusal> {
        let now = self.next_number();
        match self.map(offer) {
            Ok(map) if offer + 1 == now && map.shape == shape => Ok(true),
            Ok(_) => Err(Refusal::Stale(offer, now)),
            Err(_) if offer != now => Err(Refusal::NotYet(offer, now)),
            Err(_) if now > MAX_MAPS => Err(Refusal::Full),
            Err(_) => Ok(false),
        }
    }

    /// The task that fills a shape of the current offer.
    pub fn order(&self, rules: &Dungeons, shape: u32) -> Result<Order, Refusal> {
        let choices = self.maps.iter().filter(|map| map.shape.is_some()).count();
        let condition = self.group.or_else(|| rules.settings.study.assign(self.seed, choices));
        let best = match condition {
            Some(Condition::Repeat) => best_to_repeat(&self.maps),
            Some(Condition::Remix) => best_to_remix(&self.maps),
            _ => None,
        };
        Ok(Order {
            geometry: self.shape(rules, shape)?,
            shape,
            profile: self.profile(rules),
            population: self.population.clone(),
            condition,
            best: best.cloned(),
        })
    }

    /// The baseline: a random tree, with every amount equally likely.
    pub fn random_map(&self, rules: &Dungeons) -> Delivery {
        let rng = &mut self.next_seed().rng();
        let geometry = rules.generator.random(rng);
        let content = random_content(geometry.rooms(), rng);
        let map = Judge::new(rules, &geometry, &self.profile(rules)).finish(content.into());
        Delivery { map, population: self.population.clone(), species: None }
    }

    /// Takes their next map.
    pub fn receive(&mut self, Delivery { map, population, .. }: Delivery) {
        let rated = (1..).zip(&self.maps).filter(|(_, map)| map.rating.is_some());
        let favourite = rated.max_by_key(|(_, map)| (map.rating, map.is_personalised()));
        self.networks.retain(|&number, _| favourite.is_some_and(|it| it.0 == number));
        if map.is_personalised() {
            let mut decoder = ContentDecoder::new(&map.geometry.sites());
            // A playtested map may have lost some of the weapons that its network asked for.
            let things =
                if map.moves.is_some() { Thing::Weapon as usize } else { Thing::ALL.len() };
            let source = population.iter().find(|genome| {
                let mut rooms = decoder.decode(genome).iter().zip(&map.content);
                rooms.all(|(asked, served)| asked[..things] == served[..things])
            });
            let number = self.next_number();
            self.networks.extend(source.map(|genome| (number, genome.clone())));
        }
        self.maps.push(map);
        self.population = population;
    }

    /// Rates a map, and says whether that was news.
    pub fn rate(&mut self, rules: &Dungeons, number: u32, rating: u32) -> Result<bool, Refusal> {
        let 1..=6 = rating else { return Err(Refusal::BadRating(rating)) };
        match self.map(number)?.rating {
            Some(earlier) if u32::from(earlier) == rating => return Ok(false),
            Some(earlier) => return Err(Refusal::RatedOtherwise(number, earlier)),
            None => self.maps[number as usize - 1].rating = Some(rating as u8),
        }
        if (2..=MAX_LEFT_OUT).contains(&self.ratings()) {
            let accuracy = leave_one_out(&rules.settings.model, &self.examples(rules));
            self.maps[number as usize - 1].leave_one_out = Some(accuracy);
        }
        Ok(true)
    }

    /// Records their attempt of this number at a map, counting from 1, and says whether that was
    /// news. With no number it is their next.
    pub fn record(
        &mut self,
        map: u32,
        number: Option<u32>,
        attempt: Attempt,
    ) -> Result<bool, AttemptRefusal> {
        let served = self.maps.get_mut((map as usize).wrapping_sub(1));
        let attempts = &mut served.ok_or(AttemptRefusal::NeverServed(map))?.attempts;
        let next = attempts.len() as u32 + 1;
        let number = number.unwrap_or(next);

        match attempts.get((number as usize).wrapping_sub(1)) {
            Some(earlier) if *earlier == attempt => Ok(false),
            Some(_) => Err(AttemptRefusal::RecordedOtherwise(number)),
            None if number != next => Err(AttemptRefusal::Skipped { next }),
            None if number > MAX_ATTEMPTS => Err(AttemptRefusal::Full),
            None => {
                attempts.push(attempt);
                Ok(true)
            }
        }
    }

    /// How many maps they have rated.
    pub fn ratings(&self) -> usize {
        self.maps.iter().filter(|map| map.rating.is_some()).count()
    }

    /// Every map and rating, and each network of the population as a genome file has it.
    pub fn to_json(&self) -> Value {
        let map = |(number, map): (u32, &Map)| {
            let sites = map.geometry.sites().into_iter().zip(&map.content);
            let rooms = sites.map(|(site, amounts)| {
                json!({
                    "depth": site.depth, "sibling": site.sibling, "template": site.template,
                    "on_path": site.on_path, "amounts": amounts,
                })
            });
            json!({
                "number": number, "personalised": map.is_personalised(), "rating": map.rating,
                "attempts": map.attempts, "predicted": map.predicted, "rooms": rooms.collect::<Value>(),
                "features": FEATURE_NAMES.into_iter().zip(map.features()).collect::<Value>(),
            })
        };
        let network = |genome| crate::network(genome).to_json().parse::<Value>().ok();
        json!({
            "format": 1,
            "maps": (1..).zip(&self.maps).map(map).collect::<Value>(),
            "population": self.population.iter().filter_map(network).collect::<Value>(),
        })
    }

    /// Like [`to_json`](Self::to_json), without what would give away a study's conditions.
    pub fn to_blind_json(&self) -> Value {
        let mut json = self.to_json();
        json["population"] = json!([]);
        for map in json["maps"].as_array_mut().into_iter().flatten() {
            map["personalised"] = Value::Null;
            map["predicted"] = Value::Null;
        }
        json
    }

    fn profile(&self, rules: &Dungeons) -> Profile {
        Profile {
            examples: self.examples(rules),
            recent: self.maps.iter().rev().take(RECENT_MAPS).map(Map::features).collect(),
            recent_rooms: recent_rooms(&self.maps),
        }
    }

    fn examples(&self, rules: &Dungeons) -> Vec<Example> {
        let model = &rules.settings.model;
        let example = |(at, map, rating): (usize, &Map, u8)| {
            let recent = recent_rooms(&self.maps[..at]);
            let features = describe(model, &map.geometry.sites(), &map.content, &recent);
            Example { features, rating }
        };
        let rated = self.maps.iter().enumerate().filter_map(|(at, it)| Some((at, it, it.rating?)));
        rated.skip(self.ratings().saturating_sub(model.memory)).map(example).collect()
    }
}

fn recent_rooms(maps: &[Map]) -> Vec<Amounts> {
    maps.iter().rev().take(RECENT_MAPS).flat_map(|map| map.content.iter().copied()).collect()
}
