//! Simulated players. Each rates by a hidden taste that is none of the model's features.

mod boredom;
mod taste;

use std::sync::OnceLock;

use ludoforge_evolve::random::normal;
use ludoforge_kind::{Rng, Seed};
use rand::RngExt;
use serde::{Deserialize, Serialize};

use self::boredom::familiarity;
use self::taste::Taste;
use crate::attempt::Outcome;
use crate::condition::Assign;
use crate::content::{limit_weapons, random_content};
use crate::play::{Floorplan, Leg, Style, play};
use crate::search::Delivery;
use crate::statistics::mean;
use crate::{Dungeons, Map, Player, Refusal, SHAPES};

/// The random maps by which a player's scale is set.
const REFERENCE_MAPS: usize = 200;
/// Those maps are played in the middle of the range of styles.
const TYPICAL: Style = Style { clumsiness: 0.25, curiosity: 0.5, is_greedy: false };
/// A player who dies tries again, up to this many times in all.
const MAX_TRIES: usize = 3;
/// The points of rating that a death costs.
const DEATH_PENALTY: f64 = 0.5;

/// Random maps, and a typical play of each. They set the scale of simulated players' ratings.
#[derive(Default)]
pub(crate) struct Reference {
    maps: OnceLock<Vec<Map>>,
    plays: OnceLock<Vec<Vec<Leg>>>,
}

/// A simulated player.
#[derive(Clone, Serialize, Deserialize)]
pub struct Simulated {
    pub(crate) player: Player,
    taste: Taste,
    /// The room count that they look for in an offer. It has no part in their ratings.
    size: usize,
    /// Their mean rating of random maps, before any death or boredom.
    usual_rating: f64,
    /// Nothing if they rate a map from its plan, and never play it.
    #[serde(default)]
    style: Option<Style>,
}

/// A job's players. Where a study gives each a condition, every condition gets the same people.
pub(crate) fn recruit(rules: &Dungeons, rng: &mut Rng) -> Vec<Simulated> {
    let study = &rules.settings.study;
    let groups = match study.assign {
        Assign::Player if study.is_on() => study.conditions.iter().copied().map(Some).collect(),
        _ => vec![None],
    };

    let mut players = Vec::new();
    for index in 0..rules.players.div_ceil(groups.len()) {
        let mut recruit = Simulated::new(rules, index, rng);
        for &group in &groups {
            recruit.player.group = group;
            players.push(recruit.clone());
        }
    }
    players.truncate(rules.players);
    players
}

impl Simulated {
    fn new(rules: &Dungeons, index: usize, rng: &mut Rng) -> Self {
        let player = Player::new(Seed(rng.random()), "");
        let taste = Taste::draw(index, rng);
        let size = rng.random_range(3..=10);
        let usual_rating = rng.random_range(3.0..4.0);
        let style = rules.settings.simulation.plays.then(|| Style {
            clumsiness: rng.random_range(0.1..0.4),
            curiosity: rng.random_range(0.1..0.9),
            is_greedy: matches!(taste, Taste::Treasure),
        });
        Self { player, taste, size, usual_rating, style }
    }

    pub(crate) fn taste_name(&self) -> &'static str {
        self.taste.name()
    }

    /// One round: they ask for a map, get it, and rate it.
    pub(crate) fn visit(&self, rules: &Dungeons, rng: &mut Rng) -> Result<Delivery, Refusal> {
        let settings = &rules.settings.simulation;
        let mut player = self.player.clone();

        let mut delivery = if player.maps.is_empty() || rng.random_bool(settings.random_share) {
            player.random_map(rules)
        } else {
            let misfit = |&shape: &u32| {
                player.shape(rules, shape).map_or(usize::MAX, |it| it.rooms().abs_diff(self.size))
            };
            player.order(rules, (1..=SHAPES).min_by_key(misfit).unwrap_or(1))?.fill(rules, rng)
        };
        let opinion = match self.style {
            Some(style) => self.opinion_after_play(rules, style, &mut delivery.map, rng),
            None => self.opinion_of_plan(rules, &delivery.map),
        };
        let opinion = opinion + settings.noise * normal(rng);

        let number = player.next_number();
        let species = delivery.species;
        player.receive(delivery);
        player.rate(rules, number, opinion.round().clamp(1.0, 6.0) as u32)?;
        Ok(Delivery { map: player.map(number)?.clone(), population: player.population, species })
    }

    fn opinion_of_plan(&self, rules: &Dungeons, map: &Map) -> f64 {
        let reference = rules.reference.maps(rules).iter().map(|it| self.taste.appeal_of_plan(it));
        self.usual_rating + standard_score(self.taste.appeal_of_plan(map), reference.collect())
    }

    /// Plays `map` until they escape or tire of dying, and notes each attempt in it.
    fn opinion_after_play(
        &self,
        rules: &Dungeons,
        style: Style,
        map: &mut Map,
        rng: &mut Rng,
    ) -> f64 {
        let plan = Floorplan::new(rules, &map.geometry, &map.content);
        let legs = loop {
            let playthrough = play(&plan, style, rng);
            map.attempts.push(playthrough.attempt);
            if playthrough.attempt.outcome != Outcome::Died || map.attempts.len() == MAX_TRIES {
                break playthrough.legs;
            }
        };

        let reference = rules.reference.plays(rules).iter().map(|it| self.taste.appeal_of_play(it));
        let enjoyment = standard_score(self.taste.appeal_of_play(&legs), reference.collect());
        let frustration = DEATH_PENALTY * map.deaths() as f64;
        let boredom =
            rules.settings.simulation.boredom * familiarity(map, &legs, &self.player.maps);
        self.usual_rating + enjoyment - frustration - boredom
    }
}

/// A point of rating is one standard deviation of the appeal of random maps.
fn standard_score(appeal: f64, reference: Vec<f64>) -> f64 {
    let usual = mean(reference.iter().copied()).unwrap_or_default();
    let variance = mean(reference.iter().map(|it| (it - usual) * (it - usual)));
    // Templates that lack a thing can make every map the same to a taste.
    (appeal - usual) / variance.filter(|&it| it > 0.0).unwrap_or(1.0).sqrt()
}

impl Reference {
    fn maps(&self, rules: &Dungeons) -> &[Map] {
        self.maps.get_or_init(|| {
            let rng = &mut Seed(0).rng();
            let map = |_| {
                let geometry = rules.generator.random(rng);
                let content = random_content(geometry.rooms(), rng);
                Map::new(geometry, content, 0.0)
            };
            (0..REFERENCE_MAPS).map(map).collect()
        })
    }

    fn plays(&self, rules: &Dungeons) -> &[Vec<Leg>] {
        self.plays.get_or_init(|| {
            let rng = &mut Seed(0).rng();
            let legs = |Map { geometry, content, .. }: &Map| {
                let mut content = content.clone();
                let most = rules.settings.max_weapons;
                limit_weapons(&rules.generator.templates, &geometry.sites(), &mut content, most);
                play(&Floorplan::new(rules, geometry, &content), TYPICAL, rng).legs
            };
            self.maps(rules).iter().map(legs).collect()
        })
    }
}
