//! The algorithms, behind one way of proposing solutions and learning from their scores.

use ludoforge_evolve::climber::Climber;
use ludoforge_evolve::cma::{CmaEs, Emitters, Ipop, NoisyCma, Rank};
use ludoforge_evolve::coevolution::{Adoption, Coevolution};
use ludoforge_evolve::population::{Population, Variation};
use ludoforge_kind::{Rng, Seed};
use rand::RngExt;
use serde::{Deserialize, Serialize};

use super::batch::Outcome;
use super::pool::{self, Pool, Pools, SinglePart};
use super::resampling::Resampling;
use crate::genome::{Genes, Part, Solution};
use crate::problem::{Approach, Problem};
use crate::score::{Found, rank_of};
use crate::task::{Purpose, Task};

/// The share of a coevolving species that stays and breeds.
const SURVIVING_SHARE: f64 = 0.2;
/// A smaller species has too little room for children beside its best member and its partner.
pub(crate) const LEAST_SPECIES: usize = 5;

#[derive(Clone, Serialize, Deserialize)]
pub(super) enum Method {
    /// From release 0.1.0. It becomes `Ipop` when it is next used.
    Cma(Box<CmaEs>),
    Ipop(Box<Ipop>),
    NoisyCma(Box<NoisyCma>),
    Climber(Climber),
    Pools(Box<Pools>),
    Resampled(Box<Pools>, Resampling),
    /// The pools breed until one solution is feasible, and then only keep the map.
    Emitting(Box<Pools>, Box<Emitters>),
    /// `ranks` are the last generation's, kept until there is a generator to breed with.
    Parts {
        species: Coevolution<Genes>,
        ranks: Vec<Rank>,
    },
}

/// Where a search of the sole part begins: at an earlier job's best, or else at each gene's `start`.
fn first_centre(job: &Problem, rng: &mut Rng) -> Vec<Option<f64>> {
    let part = &job.parts[0];
    let genes = match (job.start.first(), part.parameters()) {
        (Some(Solution(genes)), _) => genes[0].clone(),
        (None, Some(parameters)) => return parameters.start(),
        (None, None) => part.create(rng),
    };
    genes.numbers().into_iter().map(Some).collect()
}

fn solution_at(job: &Problem, numbers: Vec<f64>) -> Solution {
    Solution(vec![job.parts[0].genes_of(numbers)])
}

impl Method {
    pub(super) fn new(job: &Problem, rng: &mut Rng) -> Self {
        let space = || job.parts[0].own_space();
        match job.approach {
            Approach::Ipop => Self::Ipop(
                Ipop::new(space(), &first_centre(job, rng), job.island_population).into(),
            ),
            Approach::NoisyCma => Self::NoisyCma(
                NoisyCma::new(space(), &first_centre(job, rng), job.island_population).into(),
            ),
            Approach::Climber => Self::Climber(Climber::default()),
            Approach::Emitters => {
                let part = &job.parts[0];
                let centre = match (job.start.is_empty(), part.parameters()) {
                    (true, None) => vec![None; part.length()],
                    _ => first_centre(job, rng),
                };
                let emitters = Emitters::new(space(), &centre, job.population);
                Self::Emitting(pool::new(job).into(), emitters.into())
            }
            Approach::Pools if job.is_noisy() => {
                Self::Resampled(pool::new(job).into(), Resampling::default())
            }
            Approach::Pools => Self::Pools(pool::new(job).into()),
            Approach::Coevolution => {
                let members = |(at, part): (usize, &Part)| {
                    let given = job.start.iter().map(|Solution(genes)| genes[at].clone());
                    let created = std::iter::repeat_with(|| part.create(rng));
                    given.chain(created).take(job.island_population.max(LEAST_SPECIES)).collect()
                };
                let species = Coevolution::new(job.parts.iter().enumerate().map(members).collect());
                Self::Parts { species, ranks: Vec::new() }
            }
        }
    }

    fn upgrade(&mut self, job: &Problem) {
        if let Self::Cma(search) = self {
            *self = Self::Ipop(Ipop::carrying_on(CmaEs::clone(search), job.population).into());
        }
    }

    /// The next batch of a lane. A method that can makes it no larger than `room`.
    pub(super) fn propose(
        &mut self,
        job: &Problem,
        lane: usize,
        room: usize,
        rng: &mut Rng,
    ) -> Vec<Task> {
        self.upgrade(job);
        let space = || job.parts[0].own_space();
        let at_each = |all: Vec<Vec<f64>>| all.into_iter().map(|it| solution_at(job, it)).collect();
        let breed = |pools: &Pools, rng: &mut Rng| {
            let children = pools.breed(&SinglePart(job), pool::brood_size(job), rng);
            children.into_iter().map(|child| child.solution).collect()
        };

        let solutions: Vec<Solution> = match self {
            Self::Cma(_) => unreachable!("it has been upgraded"),
            Self::NoisyCma(search) => {
                let task = |trial: ludoforge_evolve::cma::Trial| Task {
                    solution: solution_at(job, trial.genes),
                    purpose: Purpose::ScoreOn(trial.seed),
                };
                return search.ask(space(), room, rng).into_iter().map(task).collect();
            }
            Self::Ipop(search) => at_each(search.ask(space(), rng)),
            Self::Climber(search) => at_each(search.ask(space(), job.island_population, rng)),
            Self::Pools(pools) => breed(pools, rng),
            Self::Resampled(pools, resampling) => resampling.propose(job, lane, pools, rng),
            Self::Emitting(pools, emitters) => match pools.feasible() {
                Pool::Map(archive) if !archive.elites().is_empty() => {
                    let elite = |rng: &mut Rng| {
                        archive.pick(1, rng).map(|elite| elite.value.solution.0[0].numbers())
                    };
                    let mut samples = emitters.ask_in_lane(lane, space(), elite, rng);
                    // The last third are on lines between elites. Some can go, to fit one generation.
                    if 3 * job.population > 2 * samples.len() {
                        samples.truncate(job.population);
                    }
                    at_each(samples)
                }
                _ => breed(pools, rng),
            },
            Self::Parts { species, ranks } => {
                if !ranks.is_empty() {
                    // Ties go by lot, so that a species can drift and no species always leads.
                    let ranks: Vec<_> =
                        ranks.drain(..).map(|it| (it, rng.random::<u32>())).collect();
                    let survivors = (SURVIVING_SHARE * job.island_population as f64) as usize;
                    species.advance(&job.parts, ranks, survivors, Adoption::BestOnly, rng);
                }
                species.teams().map(Solution).collect()
            }
        };

        let purpose =
            if job.is_noisy() { Purpose::ScoreOn(Seed(rng.random())) } else { Purpose::Score };
        solutions.into_iter().map(|solution| Task { solution, purpose }).collect()
    }

    /// Takes the outcomes of a whole batch. The first may have further solutions at its end.
    pub(super) fn learn(&mut self, job: &Problem, lane: usize, outcomes: Vec<Outcome>) {
        self.upgrade(job);
        let space = || job.parts[0].own_space();
        let ranks: Vec<Rank> = outcomes.iter().map(|(_, score)| rank_of(score)).collect();
        let scored = |outcomes: Vec<Outcome>| {
            outcomes.into_iter().filter_map(|(solution, score)| Some(Found::new(solution, score?)))
        };

        match self {
            Self::Cma(_) => unreachable!("it has been upgraded"),
            Self::Ipop(search) => search.tell(space(), &ranks),
            Self::NoisyCma(search) => search.tell(space(), &ranks),
            Self::Climber(search) => {
                let genomes = outcomes.iter().map(|(solution, _)| solution.0[0].numbers());
                search.tell(genomes.zip(ranks).collect());
            }
            Self::Pools(pools) => pool::admit(job, pools, scored(outcomes).collect()),
            Self::Resampled(pools, resampling) => resampling.learn(job, lane, pools, outcomes),
            Self::Emitting(pools, emitters) => {
                let cell = |(_, score): &Outcome| {
                    let score = score.as_ref().filter(|score| score.is_feasible());
                    score.map_or(0, |score| job.cells.index(&job.cells.of(&score.descriptors)))
                };
                emitters.tell_in_lane(
                    lane,
                    space(),
                    &Vec::from_iter(ranks.into_iter().zip(outcomes.iter().map(cell))),
                );
                pool::admit(job, pools, scored(outcomes).collect());
            }
            Self::Parts { ranks: last, .. } => *last = ranks,
        }
    }

    /// Its feasible solutions, if it keeps any with their scores.
    pub(super) fn pool(&self) -> Option<&Pool> {
        match self {
            Self::Pools(pools) | Self::Resampled(pools, _) | Self::Emitting(pools, _) => {
                Some(pools.feasible())
            }
            _ => None,
        }
    }

    /// Solutions that it has never scored and expects much of, the likeliest first.
    pub(super) fn centres(&self, job: &Problem) -> Vec<Solution> {
        let space = || job.parts[0].own_space();
        match self {
            Self::Ipop(search) => vec![solution_at(job, search.centre(space()))],
            Self::NoisyCma(search) => {
                search.centres(space()).into_iter().map(|it| solution_at(job, it)).collect()
            }
            Self::Parts { species, .. } if job.is_noisy() => {
                vec![Solution(species.partners().to_vec())]
            }
            _ => Vec::new(),
        }
    }
}
