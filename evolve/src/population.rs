//! What the searches that keep a population have in common.

use rand::RngExt;

use crate::random::Rng;

/// The ways to make genomes of one sort.
pub trait Variation {
    /// What is being evolved.
    type Genome: Clone;

    /// A genome with no parent.
    fn create(&self, rng: &mut Rng) -> Self::Genome;

    /// A child that has much of `parent` in it.
    fn mutate(&self, parent: &Self::Genome, rng: &mut Rng) -> Self::Genome;

    /// A child of one parent or both, as the sort of genome sees fit.
    fn mate(&self, fitter: &Self::Genome, other: &Self::Genome, rng: &mut Rng) -> Self::Genome;
}

/// Breeds children, and keeps the better ones of those that come back with a score.
///
/// A population is plain data: it holds no generator and no settings, so a copy or a checkpoint
/// behaves exactly like the original.
pub trait Population<V: Variation> {
    /// What a child is judged by.
    type Score;

    /// Whether it has no member to breed from.
    fn is_empty(&self) -> bool;

    /// Exactly `count` new genomes. An empty population creates them from nothing.
    fn breed(&self, variation: &V, count: usize, rng: &mut Rng) -> Vec<V::Genome>;

    /// Lets children compete with the members. They may have been bred anywhere.
    /// A child whose score is not finite is dropped.
    fn admit(&mut self, variation: &V, children: Vec<(V::Genome, Self::Score)>);
}

/// Two indexes below `count`, the lower first. In a list that is best first, that is a tournament.
pub(crate) fn ordered_pair(count: usize, rng: &mut Rng) -> [usize; 2] {
    let [a, b] = [(); 2].map(|()| rng.random_range(0..count as u32) as usize);
    [a.min(b), a.max(b)]
}
