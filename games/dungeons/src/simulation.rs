//! Simulated players. Each rates by a hidden taste that is none of the model's features.

use ludoforge_evolve::random::normal;
use ludoforge_kind::{Rng, Seed};
use rand::RngExt;
use serde::{Deserialize, Serialize};

use crate::content::{Amounts, random_content, totals};
use crate::search::Delivery;
use crate::statistics::mean;
use crate::{Dungeons, Map, Player, Refusal, SHAPES};

/// What each thing adds to a room's difficulty.
const DANGER: [f64; 6] = [1.0, 1.5, 2.5, -1.0, -1.5, -1.0];
/// The random maps by which a player's scale is set.
const REFERENCE_MAPS: usize = 200;

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
enum Taste {
    /// The mean difficulty that the rooms should have.
    Difficulty(f64),
    /// Difficulty that rises and falls along the path.
    Rhythm,
    /// Rooms in which one enemy outnumbers another.
    Prefers(usize, usize),
    /// Rooms that are rich in pick-ups, so long as they are guarded.
    Treasure,
}

fn difficulty(room: &Amounts) -> f64 {
    room.iter().zip(DANGER).map(|(&amount, danger)| f64::from(amount) * danger).sum()
}

impl Taste {
    fn draw(index: usize, rng: &mut Rng) -> Self {
        let enemy = rng.random_range(0..3);
        match index % 4 {
            0 => Self::Difficulty(rng.random_range(-4.0..8.0)),
            1 => Self::Rhythm,
            2 => Self::Prefers(enemy, (enemy + rng.random_range(1..3)) % 3),
            _ => Self::Treasure,
        }
    }

    fn appeal(self, map: &Map) -> f64 {
        let rooms = map.content.iter();
        let appeal = match self {
            Self::Difficulty(wanted) => mean(rooms.map(difficulty)).map(|it| -(it - wanted).abs()),
            Self::Rhythm => {
                let swing = |pair: &[Amounts]| (difficulty(&pair[0]) - difficulty(&pair[1])).abs();
                mean(map.along_path().windows(2).map(swing))
            }
            Self::Prefers(one, other) => {
                mean(rooms.map(|room| f64::from(room[one].cmp(&room[other]) as i8)))
            }
            Self::Treasure => {
                mean(rooms.map(totals).map(|[guards, loot]| f64::from(loot.min(2 * guards))))
            }
        };
        appeal.unwrap_or_default()
    }
}

/// A simulated player.
#[derive(Clone, Serialize, Deserialize)]
pub struct Simulated {
    pub(crate) player: Player,
    taste: Taste,
    /// The room count that they look for in an offer. It has no part in their ratings.
    size: usize,
    /// Their mean rating of random maps.
    usual_rating: f64,
}

impl Simulated {
    pub(crate) fn new(index: usize, rng: &mut Rng) -> Self {
        Self {
            player: Player::new(Seed(rng.random()), ""),
            taste: Taste::draw(index, rng),
            size: rng.random_range(3..=10),
            usual_rating: rng.random_range(3.0..4.0),
        }
    }

    pub(crate) fn taste_name(&self) -> &'static str {
        match self.taste {
            Taste::Difficulty(_) => "difficulty",
            Taste::Rhythm => "rhythm",
            Taste::Prefers(..) => "enemy",
            Taste::Treasure => "treasure",
        }
    }

    /// One round: they ask for a map, get it, and rate it.
    pub(crate) fn visit(&self, rules: &Dungeons, rng: &mut Rng) -> Result<Delivery, Refusal> {
        let settings = &rules.settings.simulation;
        let mut player = self.player.clone();

        let delivery = if player.maps.is_empty() || rng.random_bool(settings.random_share) {
            player.random_map(rules)
        } else {
            let misfit = |&shape: &u32| {
                player.shape(rules, shape).map_or(usize::MAX, |it| it.rooms().abs_diff(self.size))
            };
            player.order(rules, (1..=SHAPES).min_by_key(misfit).unwrap_or(1))?.fill(rules, rng)
        };
        let opinion = self.opinion(rules, &delivery.map) + settings.noise * normal(rng);

        let number = player.next_number();
        player.receive(delivery);
        player.rate(rules, number, opinion.round().clamp(1.0, 6.0) as u32)?;
        Ok(Delivery { map: player.map(number)?.clone(), population: player.population })
    }

    /// A point of rating is one standard deviation of the appeal of random maps.
    fn opinion(&self, rules: &Dungeons, map: &Map) -> f64 {
        let reference_maps = rules.reference_maps.get_or_init(|| reference_maps(rules));
        let appeals: Vec<f64> = reference_maps.iter().map(|map| self.taste.appeal(map)).collect();
        let usual = mean(appeals.iter().copied()).unwrap_or_default();
        let variance = mean(appeals.iter().map(|it| (it - usual) * (it - usual)));
        self.usual_rating + (self.taste.appeal(map) - usual) / variance.unwrap_or(1.0).sqrt()
    }
}

fn reference_maps(rules: &Dungeons) -> Vec<Map> {
    let rng = &mut Seed(0).rng();
    let map = |_| {
        let geometry = rules.generator.random(rng);
        let content = random_content(geometry.rooms(), rng);
        Map::new(geometry, content, 0.0)
    };
    (0..REFERENCE_MAPS).map(map).collect()
}
