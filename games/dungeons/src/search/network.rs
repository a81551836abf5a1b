//! The paper's search: CPPN-NEAT, in which a network turns a room's place into its content.

use ludoforge_evolve::cppn::{Genome, Program, Shape};
use ludoforge_evolve::neat::Neat;
use ludoforge_evolve::population::Population;
use ludoforge_kind::Rng;

use super::judge::{Filling, Judge};
use crate::content::Amounts;
use crate::geometry::Site;
use crate::thing::Thing;

/// Depth, sibling and bias in; an amount of each thing out.
pub(crate) const SHAPE: Shape = Shape { inputs: 3, outputs: Thing::ALL.len() as u16 };

/// Turns networks into the content of one geometry.
pub(crate) struct ContentDecoder {
    inputs: Vec<f32>,
    outputs: Vec<f32>,
    content: Vec<Amounts>,
}

impl ContentDecoder {
    pub(crate) fn new(sites: &[Site]) -> Self {
        let deepest = sites.iter().map(|site| site.depth).max().unwrap_or(1);
        let depths = sites.iter().map(|site| site.depth as f32 / deepest as f32);
        let siblings = sites.iter().map(|it| it.sibling as f32 / (3_u64.pow(it.depth) - 1) as f32);
        let inputs = depths.chain(siblings).chain(sites.iter().map(|_| 1.0)).collect();
        let outputs = vec![0.0; sites.len() * Thing::ALL.len()];
        let content = vec![[0; 6]; sites.len()];
        Self { inputs, outputs, content }
    }

    /// An output with no links is 0, and so medium.
    pub(crate) fn decode(&mut self, genome: &Genome) -> &mut [Amounts] {
        Program::new(genome).activate(&self.inputs, &mut self.outputs);
        for (thing, column) in self.outputs.chunks(self.content.len()).enumerate() {
            for (room, &output) in self.content.iter_mut().zip(column) {
                room[thing] =
                    u8::from(output >= -0.5) + u8::from(output >= 0.0) + u8::from(output >= 0.5);
            }
        }
        &mut self.content
    }
}

/// Evolves `population`, which is left as the survivors.
pub(super) fn search(judge: &Judge, population: &mut Vec<Genome>, rng: &mut Rng) -> Filling {
    let size = judge.rules.settings.search.population;
    let breeder = &judge.rules.breeder;
    let mut decoder = ContentDecoder::new(&judge.sites);
    let mut score = |genome: Genome| {
        let fitness = judge.fitness(decoder.decode(&genome));
        (genome, fitness)
    };

    // Last round's survivors meet a new model and shape, so they are scored afresh.
    let mut neat = Neat::new(size);
    let mut evaluations = 0;
    let mut generation = std::mem::take(population);
    generation.extend(neat.breed(breeder, size.saturating_sub(generation.len()), rng));
    let champion = loop {
        evaluations += generation.len();
        neat.admit(breeder, generation.into_iter().map(&mut score).collect());
        let champion = neat.champion().expect("every fitness is finite");
        if judge.is_done(evaluations, champion.fitness) {
            break champion;
        }
        generation = neat.breed(breeder, size.min(judge.budget - evaluations), rng);
    };

    population.extend(neat.members().map(|member| member.genome.clone()));
    let content = decoder.decode(&champion.genome).to_vec();
    Filling { content, evaluations, species: Some(neat.species_count() as u32) }
}
