//! How large networks, and the work on them, are likely to get.

use super::Breeder;
use super::speciation::GROUP;

/// A link, and the half of a node that comes with it as a network grows.
const GROWN_LINK_BYTES: u64 = 13;

impl Breeder {
    /// The saved size of a genome that has evolved for so many generations.
    pub fn expected_genome_bytes(&self, generations: u32) -> u64 {
        let first = 16 + 9 * u64::from(self.shape.outputs) + 8 * self.first_links();
        first + GROWN_LINK_BYTES * self.grown_links(generations)
    }

    /// The memory that it takes to divide such genomes into species.
    pub fn expected_speciation_bytes(&self, population: u64, generations: u32) -> u64 {
        let species = u64::from(self.settings().species).min(population);
        let grown = self.grown_links(generations);
        let links = population * (self.first_links() + grown);

        // Kin share most of their links, and each genome has a few of its own.
        let axes = self.possible_first_links() + species * grown + population * grown.min(4);
        let centres = axes * species.next_multiple_of(GROUP as u64) * size_of::<f32>() as u64;
        12 * links + 2 * centres
    }

    fn possible_first_links(&self) -> u64 {
        u64::from(self.shape.inputs) * u64::from(self.shape.outputs)
    }

    fn first_links(&self) -> u64 {
        (self.possible_first_links() as f64 * self.settings().initial_links).ceil() as u64
    }

    /// A line gains about a link in two generations, until pruning holds it near the ceiling.
    fn grown_links(&self, generations: u32) -> u64 {
        u64::from(generations / 2).min(u64::from(self.settings().link_ceiling) * 3 / 2)
    }
}
