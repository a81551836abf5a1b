//! A genome as serde sees it: one string of bytes, which is cheap to send and to checkpoint.
//!
//! All numbers are little-endian.
//!
//! | Part | Fields |
//! |---|---|
//! | header | version `u8`, inputs `u16`, outputs `u16`, nodes `u16` |
//! | each node | id `u64`, activation `u8` |
//! | each link | source slot `u16`, target slot `u16`, weight `f32` |

use std::fmt;

use serde::de::{Error, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::assemble::check_size;
use super::{Activation, Genome, MAX_ID, MAX_WEIGHT, Node, Shape};

const VERSION: u8 = 1;
const HEADER_BYTES: usize = 7;
const NODE_BYTES: usize = 9;
const LINK_BYTES: usize = 8;

impl Genome {
    pub(super) fn encode(&self) -> Vec<u8> {
        let size = HEADER_BYTES + NODE_BYTES * self.nodes.len() + LINK_BYTES * self.genes.len();
        let mut bytes = Vec::with_capacity(size);
        bytes.push(VERSION);

        for count in [self.shape.inputs, self.shape.outputs, self.nodes.len() as u16] {
            bytes.extend(count.to_le_bytes());
        }
        bytes.resize(size, 0);
        let (nodes, links) = bytes[HEADER_BYTES..].split_at_mut(NODE_BYTES * self.nodes.len());

        for ([id @ .., code], node) in
            nodes.as_chunks_mut::<NODE_BYTES>().0.iter_mut().zip(&self.nodes)
        {
            (*id, *code) = (node.id.to_le_bytes(), node.activation as u8);
        }
        for (link, gene) in links.as_chunks_mut().0.iter_mut().zip(&self.genes) {
            let slots = u64::from(gene.from_slot) | u64::from(gene.to_slot) << 16;
            *link = (slots | u64::from(gene.weight.to_bits()) << 32).to_le_bytes();
        }

        bytes
    }

    pub(super) fn decode(bytes: &[u8]) -> Option<Self> {
        let (&[VERSION, ref counts @ ..], rest) = bytes.split_first_chunk::<HEADER_BYTES>()? else {
            return None;
        };
        let count = |index: usize| u16::from_le_bytes(counts.as_chunks().0[index]);
        let shape = Shape { inputs: count(0), outputs: count(1) };

        let (nodes, links) = rest.split_at_checked(usize::from(count(2)) * NODE_BYTES)?;
        let (links, []) = links.as_chunks::<LINK_BYTES>() else { return None };
        check_size(shape, count(2).into(), links.len()).ok()?;

        let mut genome = Self {
            shape,
            nodes: Vec::with_capacity(count(2).into()),
            genes: Vec::with_capacity(links.len()),
        };
        for &[ref id @ .., code] in nodes.as_chunks::<NODE_BYTES>().0 {
            let activation = *Activation::ALL.get(usize::from(code))?;
            genome.nodes.push(Node { id: u64::from_le_bytes(*id), activation });
        }
        for link in links.iter().copied().map(u64::from_le_bytes) {
            let from = link as u16;
            let to = (link >> 16) as u16;
            let weight = f32::from_bits((link >> 32) as u32);
            let forward = from < to && (shape.inputs..genome.slot_count()).contains(&to);
            let gene =
                (forward && weight.abs() <= MAX_WEIGHT).then(|| genome.gene(from, to, weight));
            genome.genes.push(gene?);
        }

        let in_order = genome.genes.is_sorted_by(|a, b| a.marking < b.marking);
        (in_order && genome.has_sound_ids()).then_some(genome)
    }

    /// Whether the ids are distinct and in range, with every output among them.
    fn has_sound_ids(&self) -> bool {
        let mut ids: Vec<u64> = self.nodes.iter().map(|node| node.id).collect();
        ids.sort_unstable();
        ids.iter().copied().take(self.shape.outputs.into()).eq(self.shape.output_ids())
            && ids.is_sorted_by(|a, b| a < b && *b <= MAX_ID)
    }
}

impl Serialize for Genome {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_bytes(&self.encode())
    }
}

impl<'de> Deserialize<'de> for Genome {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_bytes(GenomeVisitor)
    }
}

struct GenomeVisitor;

impl<'de> Visitor<'de> for GenomeVisitor {
    type Value = Genome;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the bytes of a genome")
    }

    fn visit_bytes<E: Error>(self, bytes: &[u8]) -> Result<Genome, E> {
        Genome::decode(bytes).ok_or_else(|| E::custom("a genome is damaged, or of a later release"))
    }

    /// Formats without byte strings, such as JSON, give a list.
    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<Genome, A::Error> {
        let bytes: Result<Vec<u8>, _> =
            std::iter::from_fn(|| list.next_element().transpose()).collect();
        self.visit_bytes(&bytes?)
    }
}
