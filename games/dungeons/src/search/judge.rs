//! Scores the fillings of one shape for one player.

use serde::{Deserialize, Serialize};

use crate::content::{Amounts, Features, difference, features, limit_weapons};
use crate::geometry::Site;
use crate::map::Map;
use crate::model::{Example, Model, describe};
use crate::play::make_survivable;
use crate::{Dungeons, Geometry};

/// What is known of a player.
#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Profile {
    pub(crate) examples: Vec<Example>,
    /// The maps that a novel one should be unlike.
    pub(crate) recent: Vec<Features>,
    /// The rooms of those maps.
    pub(crate) recent_rooms: Vec<Amounts>,
}

/// Content for a shape, and how many candidates were scored to find it.
pub(crate) struct Filling {
    pub(crate) content: Vec<Amounts>,
    pub(crate) evaluations: usize,
    /// How many NEAT ended with, if it was used.
    pub(crate) species: Option<u32>,
}

impl From<Vec<Amounts>> for Filling {
    fn from(content: Vec<Amounts>) -> Self {
        Self { content, evaluations: 0, species: None }
    }
}

pub(crate) struct Judge<'a> {
    pub(super) rules: &'a Dungeons,
    pub(super) sites: Vec<Site>,
    pub(super) budget: usize,
    geometry: &'a Geometry,
    profile: &'a Profile,
    model: Model,
}

impl<'a> Judge<'a> {
    pub(crate) fn new(rules: &'a Dungeons, geometry: &'a Geometry, profile: &'a Profile) -> Self {
        let search = &rules.settings.search;
        // With no ratings, every map is as good as every other.
        let budget =
            if profile.examples.is_empty() { search.population } else { search.evaluations };
        let model = Model::train(&rules.settings.model, &profile.examples);
        Self { rules, sites: geometry.sites(), budget, geometry, profile, model }
    }

    /// Scores `content` as it would be served, and so may take weapons out of it.
    pub(super) fn fitness(&self, content: &mut [Amounts]) -> f64 {
        let search = &self.rules.settings.search;
        self.limit_weapons(content);
        let chance = self.chance(content);
        // Every liked map outranks every other, and among the liked only novelty counts.
        let is_feasible = search.novelty && chance >= search.liked_from;
        if is_feasible { 1.0 + self.novelty(content) } else { chance }
    }

    pub(super) fn is_done(&self, evaluations: usize, best_fitness: f64) -> bool {
        let search = &self.rules.settings.search;
        let may_stop = search.stop_when_certain && !search.novelty;
        evaluations >= self.budget || may_stop && best_fitness >= 1.0
    }

    /// The map to serve. Every map is made here, so none that is played escapes the playtest.
    pub(crate) fn finish(&self, Filling { mut content, evaluations, .. }: Filling) -> Map {
        self.limit_weapons(&mut content);
        let is_played = self.rules.settings.is_played();
        let moves = is_played.then(|| make_survivable(self.rules, self.geometry, &mut content));

        let predicted = self.chance(&content);
        Map {
            evaluations: evaluations as u32,
            moves: moves.flatten(),
            ..Map::new(self.geometry.clone(), content, predicted)
        }
    }

    fn limit_weapons(&self, content: &mut [Amounts]) {
        let Dungeons { settings, generator, .. } = self.rules;
        if settings.is_played() {
            limit_weapons(&generator.templates, &self.sites, content, settings.max_weapons);
        }
    }

    fn chance(&self, content: &[Amounts]) -> f64 {
        let model = &self.rules.settings.model;
        self.model.chance(&describe(model, &self.sites, content, &self.profile.recent_rooms))
    }

    /// How far a map is from the nearest recent one.
    fn novelty(&self, content: &[Amounts]) -> f64 {
        let features = features(&self.sites, content);
        self.profile.recent.iter().map(|seen| difference(seen, &features)).fold(1.0, f64::min)
    }
}
