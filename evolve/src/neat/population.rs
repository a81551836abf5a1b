//! The population: who survives, and who breeds with whom.

use rand::RngExt;
use rand::seq::IndexedRandom;
use serde::{Deserialize, Serialize};

use super::phase::Phase;
use super::settings::{Mutation, Settings};
use super::{Breeder, speciation};
use crate::cppn::Genome;
use crate::population::{Population, Variation, ordered_pair};
use crate::random::Rng;

/// A genome that has been scored. Higher is better, and the fitness may have any sign or scale.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Member {
    /// The network.
    pub genome: Genome,
    /// Its score, which is finite.
    pub fitness: f64,
}

/// A population of networks, in species.
///
/// It keeps only the members that may breed or live on. They keep the fitness that they came
/// with: when the objective changes, admit their genomes to a new population with new scores.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Neat {
    size: usize,
    species: Vec<Species>,
    phase: Phase,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
struct Species {
    /// Best first.
    members: Vec<Member>,
    elites: usize,
    parents: usize,
    /// Its claim on the next children. It does not grow with the species' size, which is what
    /// fitness sharing achieves.
    claim: f64,
    record: Option<f64>,
    generations_since_record: u32,
}

impl Neat {
    /// An empty population that will keep at most `size` members.
    pub fn new(size: usize) -> Self {
        Self { size: size.max(1), species: Vec::new(), phase: Phase::Growing }
    }

    /// Every member, species by species.
    pub fn members(&self) -> impl Iterator<Item = &Member> {
        self.species.iter().flat_map(|species| &species.members)
    }

    /// The best that it has ever admitted.
    pub fn champion(&self) -> Option<&Member> {
        self.members().max_by(|a, b| a.fitness.total_cmp(&b.fitness))
    }

    /// How many species have members.
    pub fn species_count(&self) -> usize {
        self.species.len()
    }

    /// Whether children now lose links instead of gaining them.
    pub fn is_pruning(&self) -> bool {
        self.phase != Phase::Growing
    }

    fn child(&self, breeder: &Breeder, species: &Species, rng: &mut Rng) -> Genome {
        let settings = breeder.settings();
        let [parent, mut mate] = ordered_pair(species.parents, rng).map(|at| &species.members[at]);
        if self.is_pruning() {
            return breeder.mutate_with(&Mutation::PRUNING, &parent.genome, rng);
        }
        if rng.random_bool(settings.interspecies_share) {
            mate = &self.species.choose(rng).unwrap_or(species).members[0];
        }
        let [fitter, other] =
            if mate.fitness > parent.fitness { [mate, parent] } else { [parent, mate] };
        breeder.mate(&fitter.genome, &other.genome, rng)
    }

    /// Moves the elites into `pool`, labelled with their species, and ranks it best first.
    fn rank_with_elites(&mut self, pool: &mut Vec<(Member, Option<usize>)>) {
        for (label, species) in self.species.iter_mut().enumerate() {
            species.members.truncate(species.elites);
            pool.extend(species.members.drain(..).map(|member| (member, Some(label))));
        }
        // The sort is stable, so a child wins a tie with an elite, and can drift across a plateau.
        let pruning = self.is_pruning();
        let bulk = |member: &Member| if pruning { member.genome.genes().len() } else { 0 };
        pool.sort_by(|(a, _), (b, _)| b.fitness.total_cmp(&a.fitness).then(bulk(a).cmp(&bulk(b))));
    }
}

impl Population<Breeder> for Neat {
    type Score = f64;

    fn is_empty(&self) -> bool {
        self.species.is_empty()
    }

    fn breed(&self, breeder: &Breeder, count: usize, rng: &mut Rng) -> Vec<Genome> {
        let Some((mut current, mut rest)) = self.species.split_first() else {
            return (0..count).map(|_| breeder.create(rng)).collect();
        };

        // Evenly spaced pointers along the claims give each species its share to within one child.
        let spacing = self.species.iter().map(|species| species.claim).sum::<f64>() / count as f64;
        let offset = rng.random::<f64>();
        let mut reach = current.claim;

        let child = |index: usize| {
            while let [next, later @ ..] = rest
                && (index as f64 + offset) * spacing >= reach
            {
                current = next;
                rest = later;
                reach += next.claim;
            }
            self.child(breeder, current, rng)
        };
        (0..count).map(child).collect()
    }

    fn admit(&mut self, breeder: &Breeder, children: Vec<(Genome, f64)>) {
        let settings = breeder.settings();
        let scored = children.into_iter().filter(|(_, fitness)| fitness.is_finite());
        let mut pool: Vec<_> =
            scored.map(|(genome, fitness)| (Member { genome, fitness }, None)).collect();
        if pool.is_empty() {
            return;
        }
        self.rank_with_elites(&mut pool);
        let total = pool.len();
        let links: usize = pool.iter().map(|(member, _)| member.genome.genes().len()).sum();
        self.phase = self.phase.next(links as f64 / total as f64, settings.link_ceiling.into());

        let count = (settings.species as usize).min(self.size).min(total).max(self.species.len());
        let genomes: Vec<_> = pool.iter().map(|(member, label)| (&member.genome, *label)).collect();
        let labels = speciation::divide(&genomes, count);
        let mut ranks = vec![Vec::new(); count];
        self.species.resize_with(count, Species::default);
        for (rank, ((member, _), &label)) in pool.into_iter().zip(&labels).enumerate() {
            self.species[label].members.push(member);
            ranks[label].push(1.0 - rank as f64 / total as f64);
        }
        // Each species keeps its best. The room that is left is shared out in proportion.
        let room = (self.size - count) as f64 / (total - count).max(1) as f64;
        for (label, (species, ranks)) in self.species.iter_mut().zip(ranks).enumerate() {
            species.select(settings, room.min(1.0), &ranks);
            if species.generations_since_record >= settings.stagnation && label != labels[0] {
                species.members.clear();
            }
        }
        self.species.retain(|species| !species.members.is_empty());
    }
}

impl Species {
    /// `ranks` has each member's standing in the whole population: 1 for the best, down towards 0.
    fn select(&mut self, settings: &Settings, room: f64, ranks: &[f64]) {
        let Some((best, others)) = self.members.split_first() else { return };
        if self.record.is_none_or(|record| best.fitness > record) {
            self.record = Some(best.fitness);
            self.generations_since_record = 0;
        } else {
            self.generations_since_record = self.generations_since_record.saturating_add(1);
        }
        let top = |share: f64| 1 + (share * room * others.len() as f64) as usize;
        self.elites = top(settings.elite_share);
        self.parents = top(settings.parent_share);
        self.claim = ranks[..self.parents].iter().sum::<f64>() / self.parents as f64;
        self.members.truncate(self.elites.max(self.parents));
    }
}
