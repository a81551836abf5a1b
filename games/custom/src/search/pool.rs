//! The populations of `evolve` behind one type, so that any of them can run under a constraint.

use ludoforge_evolve::map_elites::Archive;
use ludoforge_evolve::neat::Neat;
use ludoforge_evolve::nsga2::{Nsga2, Objectives};
use ludoforge_evolve::population::{Population, Variation};
use ludoforge_kind::Rng;
use serde::{Deserialize, Serialize};

use super::part::{Genes, Operators};
use super::settings::Strategy;
use super::{Custom, Score, Solution};

/// A result, and the run that found it.
pub(super) type Ranked<'a> = (u32, &'a Found);

/// A solution with its score, which is blank until it has been evaluated.
#[derive(Clone, Serialize, Deserialize)]
pub(super) struct Found {
    pub(super) solution: Solution,
    pub(super) score: Score,
}

impl From<Genes> for Found {
    fn from(genes: Genes) -> Self {
        Self { solution: Solution(vec![genes]), score: Score::default() }
    }
}

/// The job as the breeder of its sole part.
pub(super) struct SinglePart<'a>(pub(super) &'a Custom);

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

#[derive(Serialize, Deserialize)]
pub(super) enum Pool {
    Ranked(Nsga2<Found>),
    Networks(Neat),
    Front(Nsga2<Found>),
    Map(Archive<Vec<u32>, Found>),
}

impl Pool {
    /// The population that suits the genome when there is one number to raise.
    pub(super) fn ranked(job: &Custom) -> Self {
        match job.parts[0].operators {
            Operators::Cppn(_) => Self::Networks(Neat::new(job.population)),
            Operators::Vector(_) | Operators::Integers(_) => {
                Self::Ranked(Nsga2::new(job.population))
            }
        }
    }

    pub(super) fn for_feasible(job: &Custom) -> Self {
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
                    let niche = single.0.niche(&found.score);
                    (found, (niche, fitness))
                };
                archive.admit(single, children.map(placed).collect());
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
