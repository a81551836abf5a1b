//! The changes that breeding can make. Each leaves a valid genome.

use super::genome::Gene;
use super::{Activation, Genome, MAX_ID, MAX_LINKS, MAX_NODES, Node, Shape};
use crate::random::Seed;

impl Genome {
    /// Outputs and no links.
    pub(crate) fn unlinked(shape: Shape, activation: Activation) -> Self {
        let nodes = shape.output_ids().map(|id| Node { id, activation }).collect();
        Self { shape, nodes, genes: Vec::new() }
    }

    pub(crate) fn set_weight(&mut self, gene: usize, weight: f32) {
        self.genes[gene].weight = weight;
    }

    pub(crate) fn set_activation(&mut self, slot: u16, activation: Activation) {
        self.nodes[usize::from(slot - self.shape.inputs)].activation = activation;
    }

    /// Adds a link from a lower slot to a higher one, unless it is there or there is no room.
    pub(crate) fn add_link(&mut self, from_slot: u16, to_slot: u16, weight: f32) -> bool {
        debug_assert!(from_slot < to_slot && to_slot >= self.shape.inputs);
        let gene = self.gene(from_slot, to_slot, weight);
        let place = self.genes.binary_search_by_key(&gene.marking, |gene| gene.marking).err();
        let place = place.filter(|_| self.genes.len() < MAX_LINKS);
        place.inspect(|&place| self.genes.insert(place, gene)).is_some()
    }

    /// Adds a node with links from and to the ends of `gene`, unless there is no room.
    ///
    /// It takes `slot`, which must be above the gene's source and no higher than its target.
    pub(crate) fn add_node_beside(
        &mut self,
        gene: Gene,
        slot: u16,
        activation: Activation,
        [weight_in, weight_out]: [f32; 2],
    ) -> bool {
        if usize::from(self.slot_count()) >= MAX_NODES || self.genes.len() + 2 > MAX_LINKS {
            return false;
        }

        // A link can sprout more than once, and an activation makes a different node.
        let origin = Seed(gene.marking).child(activation as u64);
        let mut ids = (0..).map(|repeat| origin.child(repeat).0 & MAX_ID);
        let is_free = |id: &u64| {
            *id >= self.shape.output_ids().end && self.nodes.iter().all(|node| node.id != *id)
        };
        let id = ids.find(is_free).expect("a genome holds few of the ids");

        self.nodes.insert(usize::from(slot - self.shape.inputs), Node { id, activation });
        self.renumber(|other| other + u16::from(other >= slot));
        self.add_link(gene.from_slot, slot, weight_in);
        self.add_link(slot, gene.to_slot + 1, weight_out);
        true
    }

    /// Removes a link, and every hidden node that then feeds nothing or is fed by nothing.
    pub(crate) fn remove_link(&mut self, marking: u64) {
        self.genes.retain(|gene| gene.marking != marking);
        while let Some(slot) = self.loose_end() {
            self.genes.retain(|gene| gene.from_slot != slot && gene.to_slot != slot);
            self.nodes.remove(usize::from(slot - self.shape.inputs));
            self.renumber(|other| other - u16::from(other > slot));
        }
    }

    fn loose_end(&self) -> Option<u16> {
        let mut ends = vec![[false; 2]; self.slot_count().into()];
        for gene in &self.genes {
            ends[usize::from(gene.from_slot)][0] = true;
            ends[usize::from(gene.to_slot)][1] = true;
        }
        let is_loose = |&slot: &u16| self.is_hidden(slot) && ends[usize::from(slot)] != [true; 2];
        (0..self.slot_count()).find(is_loose)
    }

    fn renumber(&mut self, new_slot: impl Fn(u16) -> u16) {
        for gene in &mut self.genes {
            gene.from_slot = new_slot(gene.from_slot);
            gene.to_slot = new_slot(gene.to_slot);
        }
    }
}
