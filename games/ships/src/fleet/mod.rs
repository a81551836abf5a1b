//! The fleet mode: MAP-Elites keeps the best hull of each build, and the export picks unlike ones.

pub(super) mod build;
pub(super) mod selection;

use ludoforge_evolve::cppn::Genome;
use ludoforge_evolve::map_elites::Archive;
use ludoforge_evolve::neat::Breeder;
use ludoforge_evolve::population::{Population, Variation};
use ludoforge_kind::Rng;
use rand::RngExt;
use serde::{Deserialize, Serialize};

use self::build::Build;

/// A parent is the fittest of this many elites. Many builds can never be fit enough to export.
const CONTESTANTS: usize = 3;
/// One mutation seldom reaches another build.
const MAX_MUTATIONS: u32 = 3;

/// The best feasible hull of each build.
#[derive(Default, Serialize, Deserialize)]
pub(super) struct Elites(Archive<Build, Genome>);

impl Elites {
    pub(super) fn genomes(&self) -> impl Iterator<Item = &Genome> {
        self.0.elites().iter().map(|elite| &elite.value)
    }
}

impl Population<Breeder> for Elites {
    type Score = (Build, f64);

    fn is_empty(&self) -> bool {
        self.0.elites().is_empty()
    }

    fn breed(&self, breeder: &Breeder, count: usize, rng: &mut Rng) -> Vec<Genome> {
        let child = |_| {
            let Some(parent) = self.0.pick(CONTESTANTS, rng) else { return breeder.create(rng) };
            let mut child = breeder.mutate(&parent.value, rng);
            for _ in 1..rng.random_range(1..=MAX_MUTATIONS) {
                child = breeder.mutate(&child, rng);
            }
            child
        };
        (0..count).map(child).collect()
    }

    fn admit(&mut self, breeder: &Breeder, mut children: Vec<(Genome, Self::Score)>) {
        // There is no pruning phase, so only this keeps networks from growing without end.
        let ceiling = breeder.settings().link_ceiling as usize;
        children.retain(|(genome, _)| genome.links().len() <= ceiling);
        self.0.admit(breeder, children);
    }
}
