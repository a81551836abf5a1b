//! The populations of `evolve` behind one type, so that any of them can run under a constraint.

use ludoforge_evolve::map_elites::Archive;
use ludoforge_evolve::neat::Neat;
use ludoforge_evolve::nsga2::{Nsga2, Objectives};
use ludoforge_evolve::population::{Population, Variation};
use ludoforge_evolve::two_population::{TwoPopulations, Verdict};
use ludoforge_kind::Rng;
use serde::{Deserialize, Serialize};

use crate::genome::{Genes, Operators};
use crate::problem::Problem;
use crate::score::Found;
use crate::settings::Strategy;

/// NEAT keeps each species' best, and fewer than this leave it no room for children.
const LEAST_NEAT_POPULATION: usize = 10;

/// The feasible solutions, and the infeasible ones.
pub(super) type Pools = TwoPopulations<Pool, Pool>;

pub(super) fn new(job: &Problem) -> Pools {
    TwoPopulations::new(Pool::for_feasible(job), Pool::ranked(job))
}

/// How many children to breed at once.
pub(crate) fn brood_size(job: &Problem) -> usize {
    match job.parts[0].operators {
        Operators::Cppn(_) => job.population.max(LEAST_NEAT_POPULATION),
        _ => job.population,
    }
}

pub(super) fn admit(job: &Problem, pools: &mut Pools, found: Vec<Found>) {
    let judged = |found: Found| match found.score.is_feasible() {
        true => (Verdict::Feasible(found.score.fitness), found),
        false => (Verdict::Infeasible(found.score.violation), found),
    };
    let children = found.into_iter().map(judged).map(|(verdict, found)| (found, verdict));
    pools.admit(&SinglePart(job), children.collect());
}

/// The job as the breeder of its sole part.
pub(super) struct SinglePart<'a>(pub(super) &'a Problem);

impl Variation for SinglePart<'_> {
    type Genome = Found;

    fn create(&self, rng: &mut Rng) -> Found {
        self.0.parts[0].create(rng).into()
    }

    fn mutate(&self, parent: &Found, rng: &mut Rng) -> Found {
        self.0.parts[0].mutate(&parent.solution.0[0], rng).into()
    }

    fn mate(&self, fitter: &Found, other: &Found, rng: &mut Rng) -> Found {
        self.0.parts[0].mate(&fitter.solution.0[0], &other.solution.0[0], rng).into()
    }
}

#[derive(Clone, Serialize, Deserialize)]
pub(super) enum Pool {
    Ranked(Nsga2<Found>),
    Networks(Neat),
    Front(Nsga2<Found>),
    Map(Archive<Vec<u32>, Found>),
}

impl Pool {
    /// The population that suits the genome when there is one number to raise.
    pub(super) fn ranked(job: &Problem) -> Self {
        match job.parts[0].operators {
            Operators::Cppn(_) => Self::Networks(Neat::new(brood_size(job))),
            _ => Self::Ranked(Nsga2::new(job.population)),
        }
    }

    pub(super) fn for_feasible(job: &Problem) -> Self {
        match job.strategy {
            Strategy::Pareto => Self::Front(Nsga2::new(job.population)),
            Strategy::MapElites => Self::Map(Archive::default()),
            _ => Self::ranked(job),
        }
    }

    /// The front or the map, if it is one of those.
    pub(super) fn results(&self) -> Option<Vec<&Found>> {
        match self {
            Self::Front(members) => Some(members.front().map(|(found, _)| found).collect()),
            Self::Map(archive) => Some(archive.elites().iter().map(|elite| &elite.value).collect()),
            Self::Ranked(_) | Self::Networks(_) => None,
        }
    }

    /// Those that it keeps with their scores. NEAT scores its members afresh in each generation.
    pub(super) fn members(&self) -> Vec<&Found> {
        match self {
            Self::Ranked(pool) | Self::Front(pool) => pool.members().map(|(it, _)| it).collect(),
            Self::Map(archive) => archive.elites().iter().map(|elite| &elite.value).collect(),
            Self::Networks(_) => Vec::new(),
        }
    }

    pub(super) fn species_count(&self) -> usize {
        if let Self::Networks(neat) = self { neat.species_count() } else { 0 }
    }

    /// Says whether it was a member.
    pub(super) fn remove(&mut self, job: &Problem, found: &Found) -> bool {
        let is_it = |member: &Found| member.solution == found.solution;
        match self {
            Self::Ranked(pool) | Self::Front(pool) => pool.remove(is_it),
            Self::Map(archive) => {
                let cell = job.cells.of(&found.score.descriptors);
                let is_there = archive.get(&cell).is_some_and(|elite| is_it(&elite.value));
                is_there && archive.remove(&cell).is_some()
            }
            Self::Networks(_) => false,
        }
    }

    /// Whether a feasible solution could enter without putting anyone out.
    pub(super) fn has_room_for(&self, job: &Problem, found: &Found) -> bool {
        match self {
            Self::Ranked(pool) | Self::Front(pool) => 2 * pool.members().len() < job.population,
            Self::Map(archive) => archive.get(&job.cells.of(&found.score.descriptors)).is_none(),
            Self::Networks(_) => true,
        }
    }

    /// Whether a feasible solution would be among the better half, on the front, or best in its cell.
    pub(super) fn would_admit(&self, job: &Problem, found: &Found) -> bool {
        let is_matched = |rival: &Found| found.score.fitness >= rival.score.fitness;
        match self {
            Self::Ranked(pool) => {
                pool.members().nth(job.population / 2).is_none_or(|(rival, _)| is_matched(rival))
            }
            Self::Front(pool) => {
                let objectives = Objectives(found.score.objectives.clone());
                !pool.front().any(|(_, rival)| rival.dominate(&objectives))
            }
            Self::Map(archive) => {
                let holder = archive.get(&job.cells.of(&found.score.descriptors));
                holder.is_none_or(|holder| is_matched(&holder.value))
            }
            Self::Networks(_) => true,
        }
    }
}

impl<'a> Population<SinglePart<'a>> for Pool {
    type Score = f64;

    fn is_empty(&self) -> bool {
        match self {
            Self::Ranked(pool) | Self::Front(pool) => pool.members().len() == 0,
            Self::Networks(neat) => neat.is_empty(),
            Self::Map(archive) => archive.elites().is_empty(),
        }
    }

    fn breed(&self, single: &SinglePart<'a>, count: usize, rng: &mut Rng) -> Vec<Found> {
        match (self, &single.0.parts[0].operators) {
            (Self::Ranked(pool) | Self::Front(pool), _) => pool.breed(single, count, rng),
            (Self::Map(archive), _) => archive.breed(single, count, rng),
            (Self::Networks(neat), Operators::Cppn(breeder)) => neat
                .breed(breeder, count, rng)
                .into_iter()
                .map(|genome| Genes::Cppn(genome).into())
                .collect(),
            (Self::Networks(_), _) => unreachable!("only CPPNs get a NEAT population"),
        }
    }

    fn admit(&mut self, single: &SinglePart<'a>, children: Vec<(Found, f64)>) {
        let children = children.into_iter();
        match (self, &single.0.parts[0].operators) {
            (Self::Ranked(pool), _) => {
                pool.admit(single, children.map(|(found, value)| (found, value.into())).collect())
            }
            (Self::Front(pool), _) => {
                let judged = |(found, _): (Found, f64)| {
                    let objectives = Objectives(found.score.objectives.clone());
                    (found, objectives)
                };
                pool.admit(single, children.map(judged).collect());
            }
            (Self::Map(archive), _) => {
                let placed = |(found, fitness): (Found, f64)| {
                    let niche = single.0.cells.of(&found.score.descriptors);
                    (found, (niche, fitness))
                };
                archive.admit_replacing_ties(children.map(placed).collect());
            }
            (Self::Networks(neat), Operators::Cppn(breeder)) => {
                let network = |(mut found, value): (Found, f64)| match found.solution.0.pop()? {
                    Genes::Cppn(genome) => Some((genome, value)),
                    _ => None,
                };
                neat.admit(breeder, children.filter_map(network).collect());
            }
            (Self::Networks(_), _) => unreachable!("only CPPNs get a NEAT population"),
        }
    }
}
