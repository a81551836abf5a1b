//! The content search: CPPN-NEAT against one player's model. A whole round is one task.

use ludoforge_evolve::cppn::{Genome, Program, Shape};
use ludoforge_evolve::neat::Neat;
use ludoforge_evolve::population::Population;
use ludoforge_kind::Rng;
use serde::{Deserialize, Serialize};

use crate::content::{Amounts, Features, difference, features};

use crate::geometry::Site;
use crate::map::Map;
use crate::model::{Example, Model};
use crate::thing::Thing;
use crate::{Dungeons, Geometry};

/// Depth, sibling and bias in; an amount of each thing out.
pub(crate) const SHAPE: Shape = Shape { inputs: 3, outputs: Thing::ALL.len() as u16 };

/// A shape to fill, and what is known of the player who chose it.
#[derive(Clone, Serialize, Deserialize)]
pub struct Order {
    pub(crate) geometry: Geometry,
    pub(crate) shape: u32,
    pub(crate) examples: Vec<Example>,
    /// The maps that a novel one should be unlike.
    pub(crate) recent: Vec<Features>,
    pub(crate) population: Vec<Genome>,
}

/// A new map, and the networks that the search for it left.
#[derive(Clone, Serialize, Deserialize)]
pub struct Delivery {
    pub(crate) map: Map,
    pub(crate) population: Vec<Genome>,
}

/// Turns networks into the content of one geometry.
pub(crate) struct ContentDecoder {
    sites: Vec<Site>,
    inputs: Vec<f32>,
    outputs: Vec<f32>,
    pub(crate) content: Vec<Amounts>,
}

impl ContentDecoder {
    pub(crate) fn new(sites: Vec<Site>) -> Self {
        let deepest = sites.iter().map(|site| site.depth).max().unwrap_or(1);
        let depths = sites.iter().map(|site| site.depth as f32 / deepest as f32);
        let siblings = sites.iter().map(|it| it.sibling as f32 / (3_u64.pow(it.depth) - 1) as f32);
        let inputs = depths.chain(siblings).chain(sites.iter().map(|_| 1.0)).collect();
        let outputs = vec![0.0; sites.len() * Thing::ALL.len()];
        let content = vec![[0; 6]; sites.len()];
        Self { sites, inputs, outputs, content }
    }

    /// An output with no links is 0, and so medium.
    pub(crate) fn decode(&mut self, genome: &Genome) -> Features {
        Program::new(genome).activate(&self.inputs, &mut self.outputs);
        for (thing, column) in self.outputs.chunks(self.sites.len()).enumerate() {
            for (room, &output) in self.content.iter_mut().zip(column) {
                room[thing] =
                    u8::from(output >= -0.5) + u8::from(output >= 0.0) + u8::from(output >= 0.5);
            }
        }
        features(&self.sites, &self.content)
    }
}

impl Order {
    /// Runs the search.
    pub fn fill(&self, rules: &Dungeons, rng: &mut Rng) -> Delivery {
        let settings = &rules.settings.search;
        let breeder = &rules.breeder;
        let model = Model::train(&rules.settings.model, &self.examples);
        let mut decoder = ContentDecoder::new(self.geometry.sites());
        let mut score = |genome: Genome| {
            let features = decoder.decode(&genome);
            let chance = model.chance(&features);
            // Every liked map outranks every other, and among the liked only novelty counts.
            let is_feasible = settings.novelty && chance >= settings.liked_from;
            (genome, if is_feasible { 1.0 + self.novelty(&features) } else { chance })
        };
        // With no ratings, every map is as good as every other.
        let budget =
            if self.examples.is_empty() { settings.population } else { settings.evaluations };
        let may_stop = settings.stop_when_certain && !settings.novelty;

        // Last round's survivors meet a new model and shape, so they are scored afresh.
        let mut neat = Neat::new(settings.population);
        let mut evaluations = 0;
        let mut generation = self.population.clone();
        let room = settings.population.saturating_sub(generation.len());
        generation.extend(neat.breed(breeder, room, rng));
        let champion = loop {
            evaluations += generation.len();
            neat.admit(breeder, generation.into_iter().map(&mut score).collect());
            let champion = neat.champion().expect("every fitness is finite");
            if evaluations >= budget || may_stop && champion.fitness >= 1.0 {
                break champion;
            }
            generation = neat.breed(breeder, settings.population.min(budget - evaluations), rng);
        };

        let predicted = model.chance(&decoder.decode(&champion.genome));
        let map = Map {
            shape: Some(self.shape),
            evaluations: evaluations as u32,
            ..Map::new(self.geometry.clone(), decoder.content, predicted)
        };
        Delivery { map, population: neat.members().map(|member| member.genome.clone()).collect() }
    }

    /// How far a map is from the nearest recent one.
    fn novelty(&self, features: &Features) -> f64 {
        self.recent.iter().map(|seen| difference(seen, features)).fold(1.0, f64::min)
    }
}
