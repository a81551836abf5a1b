//! Creation, mutation and crossover of networks.

use rand::RngExt;
use rand::seq::IndexedRandom;

use super::settings::{Change, Mutation, Settings};
use crate::cppn::{Activation, Genome, Shape};
use crate::population::Variation;
use crate::random::{Rng, normal};
use crate::{Defect, interrupt};

/// Random pairs of nodes to try before deciding that a genome has no link left to add.
const LINK_TRIES: usize = 16;
const NUDGE_HALVINGS: u32 = 6;
const MOST_NUDGED_LINKS: u32 = 4;

/// Makes and changes networks of one shape. It keeps no state, so threads and runs can share it.
#[derive(Clone, Debug)]
pub struct Breeder {
    pub(super) shape: Shape,
    settings: Settings,
}

impl Breeder {
    /// Checks the shape and the settings.
    pub fn new(shape: Shape, settings: Settings) -> Result<Self, Defect> {
        shape.check()?;
        settings.check()?;
        Ok(Self { shape, settings })
    }

    /// The settings that it was made with.
    pub fn settings(&self) -> &Settings {
        &self.settings
    }

    /// A new genome with `hidden` hidden nodes, or as many as fit.
    pub fn create_with_hidden(&self, hidden: usize, rng: &mut Rng) -> Genome {
        let mut genome = self.create(rng);
        for _ in 0..hidden {
            self.add_node(&mut genome, rng);
        }
        genome
    }

    /// The fitter parent's structure. A link that both have takes its weight from either.
    pub fn cross(&self, fitter: &Genome, other: &Genome, rng: &mut Rng) -> Genome {
        let mut child = fitter.clone();
        let mut theirs = other.genes().iter().peekable();
        for (index, ours) in fitter.genes().iter().enumerate() {
            while theirs.next_if(|gene| gene.marking < ours.marking).is_some() {}
            if let Some(gene) = theirs.next_if(|gene| gene.marking == ours.marking) {
                child.set_weight(index, if rng.random() { gene.weight } else { ours.weight });
            }
        }
        // A copy of a parent would waste an evaluation.
        if child == *fitter || child == *other {
            self.nudge_weights(&mut child, rng);
        }
        child
    }

    /// A child by one mutation, drawn with the given odds.
    pub(super) fn mutate_with(&self, odds: &Mutation, parent: &Genome, rng: &mut Rng) -> Genome {
        let mut child = parent.clone();
        let genome = &mut child;

        let odds = odds.odds();
        let mut draw = rng.random::<f64>() * odds.iter().map(|(.., odds)| odds).sum::<f64>();
        let drawn = odds.into_iter().find(|(.., odds)| {
            draw -= odds;
            draw < 0.0
        });

        let changed = match drawn.map_or(Change::NudgeWeights, |(change, ..)| change) {
            Change::NudgeWeights => false,
            Change::ResetWeight => self.reset_weight(genome, rng),
            Change::AddNode => self.add_node(genome, rng),
            Change::AddBranch => self.add_branch(genome, rng),
            Change::AddLink => self.add_link(genome, rng),
            Change::DeleteLink => delete_link(genome, rng),
            Change::SwapActivation => self.swap_activation(genome, rng),
        };
        if !changed {
            self.nudge_weights(genome, rng);
        }
        child
    }

    fn nudge_weights(&self, genome: &mut Genome, rng: &mut Rng) {
        let spread = self.spread(rng);
        for _ in 0..rng.random_range(1..=MOST_NUDGED_LINKS) {
            let Some(index) = any_gene(genome, rng) else { return };
            let weight = f64::from(genome.genes()[index].weight) + spread * normal(rng);
            genome.set_weight(index, self.bounded(weight));
        }
    }

    fn reset_weight(&self, genome: &mut Genome, rng: &mut Rng) -> bool {
        let Some(index) = any_gene(genome, rng) else { return false };
        genome.set_weight(index, self.fresh_weight(rng));
        true
    }

    fn add_node(&self, genome: &mut Genome, rng: &mut Rng) -> bool {
        let Some(&gene) = genome.genes().choose(rng) else { return false };
        let slot = slot_between(genome, gene.from_slot, gene.to_slot, rng);
        let added = genome.add_node_beside(gene, slot, self.activation(rng), [1.0, gene.weight]);
        if added {
            genome.remove_link(gene.marking);
        }
        added
    }

    fn add_branch(&self, genome: &mut Genome, rng: &mut Rng) -> bool {
        let Some(&gene) = genome.genes().choose(rng) else { return false };
        let slot = slot_between(genome, gene.from_slot, gene.to_slot, rng);
        let weights = [self.fresh_weight(rng), self.faint_weight(rng)];
        genome.add_node_beside(gene, slot, self.activation(rng), weights)
    }

    fn add_link(&self, genome: &mut Genome, rng: &mut Rng) -> bool {
        (0..LINK_TRIES).any(|_| {
            let to = rng.random_range(genome.shape().inputs..genome.slot_count());
            genome.add_link(rng.random_range(0..to), to, self.faint_weight(rng))
        })
    }

    fn swap_activation(&self, genome: &mut Genome, rng: &mut Rng) -> bool {
        let hidden: Vec<u16> = (0..genome.slot_count()).filter(|&s| genome.is_hidden(s)).collect();
        let Some(&slot) = hidden.choose(rng) else { return false };
        let before = genome.nodes()[usize::from(slot - genome.shape().inputs)].activation;
        let after = self.activation(rng);
        genome.set_activation(slot, after);
        after != before
    }

    fn activation(&self, rng: &mut Rng) -> Activation {
        *self.settings.activations.choose(rng).expect("the settings were checked")
    }

    fn spread(&self, rng: &mut Rng) -> f64 {
        self.settings.nudge / f64::from(1 << rng.random_range(0..=NUDGE_HALVINGS))
    }

    fn fresh_weight(&self, rng: &mut Rng) -> f32 {
        self.bounded(normal(rng))
    }

    fn faint_weight(&self, rng: &mut Rng) -> f32 {
        self.bounded(self.spread(rng) * normal(rng))
    }

    fn bounded(&self, weight: f64) -> f32 {
        weight.clamp(-self.settings.max_weight, self.settings.max_weight) as f32
    }
}

fn delete_link(genome: &mut Genome, rng: &mut Rng) -> bool {
    // The weaker of two is less likely to be missed. The last link stays, for others to grow from.
    let genes = genome.genes();
    let (Some(a), Some(b), 2..) = (genes.choose(rng), genes.choose(rng), genes.len()) else {
        return false;
    };
    genome.remove_link(if a.weight.abs() < b.weight.abs() { a.marking } else { b.marking });
    true
}

fn any_gene(genome: &Genome, rng: &mut Rng) -> Option<usize> {
    let count = genome.genes().len() as u32;
    (count > 0).then(|| rng.random_range(0..count) as usize)
}

fn slot_between(genome: &Genome, from: u16, to: u16, rng: &mut Rng) -> u16 {
    rng.random_range(genome.shape().inputs.max(from + 1)..=to)
}

impl Variation for Breeder {
    type Genome = Genome;

    fn create(&self, rng: &mut Rng) -> Genome {
        let mut genome = Genome::unlinked(self.shape, self.settings.output_activation);
        let inputs = 0..self.shape.inputs;
        let outputs = self.shape.inputs..genome.slot_count();

        for to in outputs.clone() {
            interrupt::check();
            for from in inputs.clone() {
                if rng.random_bool(self.settings.initial_links) {
                    genome.add_link(from, to, self.fresh_weight(rng));
                }
            }
        }

        if genome.genes().is_empty() {
            let from = rng.random_range(inputs);
            let to = rng.random_range(outputs);
            genome.add_link(from, to, self.fresh_weight(rng));
        }
        genome
    }

    fn mutate(&self, parent: &Genome, rng: &mut Rng) -> Genome {
        self.mutate_with(&self.settings.mutation, parent, rng)
    }

    fn mate(&self, fitter: &Genome, other: &Genome, rng: &mut Rng) -> Genome {
        interrupt::check();
        match rng.random_bool(self.settings.asexual_share) {
            true => self.mutate(fitter, rng),
            false => self.cross(fitter, other, rng),
        }
    }
}
