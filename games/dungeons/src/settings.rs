//! The `[dungeons]` table of a job.

use ludoforge_evolve::neat;
use ludoforge_kind::input::{Invalid, within};
use serde::{Deserialize, Serialize};

use crate::condition::Study;

/// The settings of a `dungeons` job.
#[derive(Clone, Serialize, Deserialize)]
#[serde(default)]
pub struct Settings {
    pub(crate) mode: Mode,
    /// The text of a template file each. The command line reads any paths before it submits.
    pub(crate) templates: Vec<String>,
    pub(crate) max_rooms: usize,
    /// The most weapon pick-ups in a map that is played.
    pub(crate) max_weapons: usize,
    pub(crate) model: ModelSettings,
    pub(crate) search: SearchSettings,
    pub(crate) simulation: SimulationSettings,
    pub(crate) study: Study,
}

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Mode {
    Simulated,
    Live,
}

#[derive(Clone, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct ModelSettings {
    pub(crate) classifier: Classifier,
    /// As a share of each feature's range.
    pub(crate) min_deviation: f64,
    pub(crate) trees: usize,
    /// How many of the latest ratings it learns from.
    pub(crate) memory: usize,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Classifier {
    Bayes,
    Forest,
    Process,
    Pacing,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Encoding {
    Cppn,
    Direct,
}

#[derive(Clone, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct SearchSettings {
    pub(crate) encoding: Encoding,
    pub(crate) evaluations: usize,
    pub(crate) population: usize,
    pub(crate) species: u32,
    pub(crate) link_ceiling: u32,
    pub(crate) stop_when_certain: bool,
    pub(crate) novelty: bool,
    /// The chance of being liked from which maps compete on novelty.
    pub(crate) liked_from: f64,
}

#[derive(Clone, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct SimulationSettings {
    pub(crate) noise: f64,
    pub(crate) random_share: f64,
    /// Whether they play a map and rate what happened, or only read its plan.
    pub(crate) plays: bool,
    /// The points of rating that playing the last map again would lose.
    pub(crate) boredom: f64,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            mode: Mode::Simulated,
            templates: Vec::new(),
            max_rooms: 16,
            // A fourth would add nothing to a shot.
            max_weapons: 3,
            model: ModelSettings::default(),
            search: SearchSettings::default(),
            simulation: SimulationSettings::default(),
            study: Study::default(),
        }
    }
}

impl Default for ModelSettings {
    fn default() -> Self {
        Self { classifier: Classifier::Process, min_deviation: 0.2, trees: 50, memory: 200 }
    }
}

impl Default for SearchSettings {
    fn default() -> Self {
        Self {
            encoding: Encoding::Cppn,
            evaluations: 10_000,
            population: 50,
            species: 5,
            link_ceiling: 50,
            stop_when_certain: true,
            novelty: false,
            liked_from: 0.9,
        }
    }
}

impl Default for SimulationSettings {
    /// The paper's players had 323 random maps among their 893.
    fn default() -> Self {
        Self { noise: 0.5, random_share: 0.36, plays: false, boredom: 1.5 }
    }
}

impl Settings {
    /// Whether anybody will play the maps, which are then playtested first.
    pub(crate) fn is_played(&self) -> bool {
        self.mode == Mode::Live || self.simulation.plays
    }

    pub(crate) fn check(&self) -> Result<(), Invalid> {
        let Self { model, search, simulation, .. } = self;
        // An offer needs eight room counts, from two up.
        within("max_rooms", self.max_rooms, 9..=30)?;
        within("max_weapons", self.max_weapons, 0..=10_000)?;
        within("model.min_deviation", model.min_deviation, 0.0..=0.4)?;
        within("model.trees", model.trees, 1..=500)?;
        within("model.memory", model.memory, 2..=1000)?;
        within("search.population", search.population, 2..=1000)?;
        within("search.evaluations", search.evaluations, search.population..=1_000_000)?;
        within("search.liked_from", search.liked_from, 0.5..=1.0)?;
        within("simulation.noise", simulation.noise, 0.0..=100.0)?;
        within("simulation.random_share", simulation.random_share, 0.0..=1.0)?;
        within("simulation.boredom", simulation.boredom, 0.0..=5.0)?;
        self.study.check()
    }
}

impl SearchSettings {
    pub(crate) fn neat(&self) -> neat::Settings {
        let mut neat = neat::Settings::default();
        neat.species = self.species;
        neat.link_ceiling = self.link_ceiling;
        // An amount changes only when an output crosses a cut, so small nudges do nothing.
        neat.max_weight = 5.0;
        neat.nudge = 4.0;
        neat
    }
}
