//! Runs the algorithm that a job chose, and keeps its best.

use ludoforge_evolve::cma::CmaEs;
use ludoforge_evolve::coevolution::{Adoption, Coevolution};
use ludoforge_evolve::population::{Population, Variation};
use ludoforge_evolve::two_population::{TwoPopulations, Verdict};
use ludoforge_kind::{Rng, Scored, Summary};
use serde::{Deserialize, Serialize};

use super::part::{Genes, Operators};
use super::pool::{Found, Pool, SinglePart};
use super::protocol::finite_sum;
use super::settings::Strategy;
use super::{Custom, Score, Solution};

/// The share of a coevolving species that stays and breeds.
const SURVIVING_SHARE: f64 = 0.2;

/// One run of a `custom` job.
#[derive(Serialize, Deserialize)]
pub struct Search {
    method: Method,
    /// The best distinct feasible solutions, best first.
    #[serde(rename = "hall")]
    hall_of_fame: Vec<Found>,
    has_begun: bool,
}

#[derive(Serialize, Deserialize)]
enum Method {
    Cma(Box<CmaEs>),
    Pools(Box<TwoPopulations<Pool, Pool>>),
    /// `ranks` are the last generation's, kept until there is a generator to breed with.
    Parts {
        species: Coevolution<Genes>,
        ranks: Vec<Option<(f64, f64)>>,
    },
}

impl Search {
    pub(super) fn new(job: &Custom, rng: &mut Rng) -> Self {
        let part = &job.parts[0];
        let method = match (job.strategy, &part.operators) {
            (Strategy::Coevolution, _) => {
                let members = |(at, part): (usize, &super::Part)| {
                    let given = job.start.iter().map(|Solution(genes)| genes[at].clone());
                    given
                        .chain(std::iter::repeat_with(|| part.create(rng)))
                        .take(job.population)
                        .collect()
                };
                Method::Parts {
                    species: Coevolution::new(job.parts.iter().enumerate().map(members).collect()),
                    ranks: Vec::new(),
                }
            }
            (Strategy::Single, Operators::Vector(reals)) => {
                let centre = match job.start.first().map(|Solution(genes)| &genes[0]) {
                    Some(Genes::Vector(values)) => values.clone(),
                    _ => reals.create(rng),
                };
                let share = |(value, [low, high]): (&f64, &[f64; 2])| {
                    if low < high { (value - low) / (high - low) } else { 0.5 }
                };
                Method::Cma(
                    CmaEs::new(centre.iter().zip(part.bounds()).map(share).collect(), part.step)
                        .into(),
                )
            }
            _ => Method::Pools(
                TwoPopulations::new(Pool::for_feasible(job), Pool::ranked(job)).into(),
            ),
        };
        Self { method, hall_of_fame: Vec::new(), has_begun: false }
    }

    pub(super) fn ask(&mut self, job: &Custom, rng: &mut Rng) -> Vec<Solution> {
        let mut children: Vec<Solution> = match &mut self.method {
            Method::Cma(cma) => {
                let scale = |(share, &[low, high]): (&f64, &[f64; 2])| {
                    (low + share * (high - low)).min(high)
                };
                let genes = |point: Vec<f64>| {
                    Genes::Vector(point.iter().zip(job.parts[0].bounds()).map(scale).collect())
                };
                cma.ask(job.population, rng)
                    .into_iter()
                    .map(|point| Solution(vec![genes(point)]))
                    .collect()
            }
            Method::Pools(pools) => pools
                .breed(&SinglePart(job), job.population, rng)
                .into_iter()
                .map(|child| child.solution)
                .collect(),
            Method::Parts { species, ranks } => {
                if !ranks.is_empty() {
                    let survivors = (SURVIVING_SHARE * job.population as f64) as usize;
                    species.advance(
                        &job.parts,
                        ranks.drain(..),
                        survivors,
                        Adoption::BestOnly,
                        rng,
                    );
                }
                species.teams().map(Solution).collect()
            }
        };
        // Scored afresh, since the evaluator may have changed since they were found.
        if !std::mem::replace(&mut self.has_begun, true) {
            children.extend(job.start.iter().cloned());
        }
        children
    }

    pub(super) fn tell(&mut self, job: &Custom, results: Vec<Scored<Custom>>) -> Summary {
        let rank = |at: usize| results[at].score.as_ref().map(Score::rank);
        match &mut self.method {
            Method::Cma(cma) => {
                let mut ranking: Vec<usize> = (0..job.population).collect();
                ranking.sort_by(|&a, &b| rank(b).partial_cmp(&rank(a)).expect("scores are finite"));
                cma.tell(&ranking);
            }
            Method::Parts { ranks, .. } => *ranks = (0..results.len()).map(rank).collect(),
            Method::Pools(_) => {}
        }
        let count = results.len() as f64;
        let scored = results
            .into_iter()
            .filter_map(|Scored { task, score }| Some(Found { solution: task, score: score? }));
        let found: Vec<Found> = scored.collect();
        let feasible = || found.iter().filter(|one| one.score.is_feasible());
        feasible().for_each(|one| self.update_hall_of_fame(one, job.settings.keep as usize));
        let mut summary = Summary::of(feasible().map(|one| one.score.fitness));
        summary.best = self.hall_of_fame.first().map(|best| best.score.fitness);
        summary.extra.push(feasible().count() as f64 / count);

        if let Method::Pools(pools) = &mut self.method {
            let verdict = |score: &Score| match score.is_feasible() {
                true => Verdict::Feasible(score.fitness),
                false => Verdict::Infeasible(score.violation),
            };
            let verdicts: Vec<_> = found.iter().map(|one| verdict(&one.score)).collect();
            pools.admit(&SinglePart(job), found.into_iter().zip(verdicts).collect());
            if let Some(all) = pools.feasible().results() {
                summary.extra.extend([
                    all.len() as f64,
                    finite_sum(all.iter().map(|one| one.score.fitness)),
                ]);
            }
        }
        summary
    }

    /// What this run reports: its Pareto front, its map, or else its best few.
    pub(super) fn results(&self) -> Vec<&Found> {
        let own = match &self.method {
            Method::Pools(pools) => pools.feasible().results(),
            Method::Cma(_) | Method::Parts { .. } => None,
        };
        own.unwrap_or_else(|| self.hall_of_fame.iter().collect())
    }

    fn update_hall_of_fame(&mut self, found: &Found, keep: usize) {
        let place =
            self.hall_of_fame.partition_point(|held| held.score.fitness >= found.score.fitness);
        if place < keep
            && !self.hall_of_fame[..place].iter().any(|held| held.solution == found.solution)
        {
            self.hall_of_fame.retain(|held| held.solution != found.solution);
            self.hall_of_fame.insert(place, found.clone());
            self.hall_of_fame.truncate(keep);
        }
    }
}
