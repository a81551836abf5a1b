//! A network's nodes and links, with their historical markings.

use super::Activation;
use crate::Defect;
use crate::random::Seed;

/// The most nodes that a genome may have, inputs included.
pub const MAX_NODES: usize = 4096;
/// The most links that a genome may have.
pub const MAX_LINKS: usize = 65_536;
/// The largest size of a weight.
pub const MAX_WEIGHT: f32 = 1000.0;
/// The largest node id. Every id is then exact in a JSON reader that has only doubles.
pub const MAX_ID: u64 = (1 << 53) - 1;
const MAX_PORTS: u16 = 256;

/// How many values go in and come out at each point.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shape {
    /// Their node ids count from 0.
    pub inputs: u16,
    /// Their node ids follow the inputs'.
    pub outputs: u16,
}

impl Shape {
    /// Refuses no inputs or outputs, or more than 256.
    pub fn check(self) -> Result<(), Defect> {
        for (key, count) in [("inputs", self.inputs), ("outputs", self.outputs)] {
            if !(1..=MAX_PORTS).contains(&count) {
                return Err(Defect::new(key, format!("a network takes 1 to {MAX_PORTS}")));
            }
        }
        Ok(())
    }

    /// The ids of the outputs. Hidden nodes have larger ones.
    pub fn output_ids(self) -> std::ops::Range<u64> {
        u64::from(self.inputs)..u64::from(self.inputs) + u64::from(self.outputs)
    }
}

/// An output or a hidden node.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Node {
    /// Its historical marking.
    pub id: u64,
    /// What it does to the weighted sum of its links.
    pub activation: Activation,
}

/// A connection between two nodes, known by their ids.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Link {
    /// The node whose value it carries.
    pub from: u64,
    /// The node to whose sum it adds.
    pub to: u64,
    /// What it multiplies the value by.
    pub weight: f32,
}

/// A link as a genome keeps it. A slot is a place in the list of inputs, then nodes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Gene {
    pub(crate) marking: u64,
    pub(crate) from_slot: u16,
    pub(crate) to_slot: u16,
    pub(crate) weight: f32,
}

/// An acyclic network.
///
/// Markings come from no counter. A link's is a hash of its ends' ids, and a hidden node's is a
/// hash of the link that it grew from. So the same change gets the same marking in any genome,
/// generation or process, and there is nothing to save, restore or share.
#[derive(Clone, Debug, PartialEq)]
pub struct Genome {
    pub(super) shape: Shape,
    /// Every link runs from a lower slot to a higher one, which rules out cycles.
    pub(super) nodes: Vec<Node>,
    /// In rising order of marking.
    pub(super) genes: Vec<Gene>,
}

impl Genome {
    /// How many inputs and outputs it has.
    pub fn shape(&self) -> Shape {
        self.shape
    }

    /// Its outputs and hidden nodes, each after all the nodes that feed it.
    pub fn nodes(&self) -> &[Node] {
        &self.nodes
    }

    /// Its links.
    pub fn links(&self) -> impl ExactSizeIterator<Item = Link> + '_ {
        self.genes.iter().map(|gene| Link {
            from: self.id_at(gene.from_slot),
            to: self.id_at(gene.to_slot),
            weight: gene.weight,
        })
    }

    /// How many of its nodes are neither inputs nor outputs.
    pub fn hidden_count(&self) -> usize {
        self.nodes.len() - usize::from(self.shape.outputs)
    }

    pub(crate) fn genes(&self) -> &[Gene] {
        &self.genes
    }

    pub(crate) fn slot_count(&self) -> u16 {
        self.shape.inputs + self.nodes.len() as u16
    }

    pub(super) fn id_at(&self, slot: u16) -> u64 {
        match slot.checked_sub(self.shape.inputs) {
            Some(index) => self.nodes[usize::from(index)].id,
            None => slot.into(),
        }
    }

    pub(crate) fn is_hidden(&self, slot: u16) -> bool {
        self.id_at(slot) >= self.shape.output_ids().end
    }

    pub(super) fn gene(&self, from_slot: u16, to_slot: u16, weight: f32) -> Gene {
        let marking = Seed(self.id_at(from_slot)).child(self.id_at(to_slot)).0;
        Gene { marking, from_slot, to_slot, weight }
    }
}
