//! One run of a batch job.

use ludoforge_evolve::cppn::Genome;
use ludoforge_evolve::neat::Neat;
use ludoforge_evolve::nsga2::{Nsga2, Objectives};
use ludoforge_evolve::population::Population;
use ludoforge_evolve::two_population::{TwoPopulations, Verdict};
use ludoforge_kind::{Rng, Summary};
use serde::{Deserialize, Serialize};

use super::Ships;
use super::encoding::Encoding;
use super::fleet::Elites;
use super::fleet::build::Build;
use super::settings::Mode;

/// A mirrored search's first networks have this many hidden nodes. With none, all are eggs.
const FIRST_HIDDEN_NODES: usize = 6;
/// In a fleet, the guide only breaks ties. By itself it would settle between two bells, on neither.
const FLEET_GUIDE_SHARE: f64 = 0.05;

/// All that a run remembers.
#[derive(Serialize, Deserialize)]
pub struct Search {
    populations: Populations,
    generation: u32,
    /// The best by F. The populations rank by a guide, which may prefer another.
    pub(super) champion: Option<Champion>,
    /// The champion when there first was one, and each time that the generations had doubled.
    pub(super) milestones: Vec<Champion>,
}

#[derive(Serialize, Deserialize)]
enum Populations {
    Weighted(TwoPopulations<Neat, Neat>),
    Pareto(TwoPopulations<Nsga2<Genome>, Neat>),
    Fleet(TwoPopulations<Elites, Neat>),
}

#[derive(Clone, Serialize, Deserialize)]
pub(super) struct Champion {
    pub(super) genome: Genome,
    pub(super) fitness: f64,
    pub(super) generation: u32,
    measures: Vec<f64>,
}

impl Search {
    pub(super) fn new(ships: &Ships) -> Self {
        let neat = || Neat::new(ships.population);
        let populations = match ships.settings.mode {
            Mode::Pareto => {
                Populations::Pareto(TwoPopulations::new(Nsga2::new(ships.population), neat()))
            }
            Mode::Fleet => Populations::Fleet(TwoPopulations::new(Elites::default(), neat())),
            Mode::Weighted | Mode::Online => {
                Populations::Weighted(TwoPopulations::new(neat(), neat()))
            }
        };
        Self { populations, generation: 0, champion: None, milestones: Vec::new() }
    }

    pub(super) fn breed(&self, ships: &Ships, rng: &mut Rng) -> Vec<Genome> {
        if self.generation == 0 && ships.settings.encoding == Encoding::Mirrored {
            let create = |_| ships.breeder.create_with_hidden(FIRST_HIDDEN_NODES, rng);
            return (0..ships.population).map(create).collect();
        }

        match &self.populations {
            Populations::Fleet(both) => both.breed(&ships.breeder, ships.population, rng),
            Populations::Weighted(both) => both.breed(&ships.breeder, ships.population, rng),
            Populations::Pareto(both) => both.breed(&ships.breeder, ships.population, rng),
        }
    }

    pub(super) fn admit(
        &mut self,
        ships: &Ships,
        children: Vec<(Genome, Verdict<Vec<f64>>)>,
    ) -> Summary {
        let taste = &ships.judge.taste;
        let width = ships.settings.guide_width;
        let mut summary = self.update_champion(ships, &children);

        let links: usize = children.iter().map(|(genome, _)| genome.links().len()).sum();
        let mean_links = links as f64 / children.len().max(1) as f64;

        let feasible_share = match &mut self.populations {
            Populations::Weighted(both) => {
                both.admit(&ships.breeder, rescore(children, |m| taste.guide(&m, width)));
                both.feasible_share()
            }
            Populations::Pareto(both) => {
                let objectives = |measures: Vec<f64>| {
                    let guides = taste.aims().zip(measures).map(|((p, _), m)| p.guide(m, width));
                    Objectives(guides.collect())
                };
                both.admit(&ships.breeder, rescore(children, objectives));
                both.feasible_share()
            }
            Populations::Fleet(both) => {
                let niche_and_merit = |measures: Vec<f64>| {
                    let (aims, traits) = measures.split_at(taste.aims().count());
                    let merit = taste.fitness(aims) + FLEET_GUIDE_SHARE * taste.guide(aims, width);
                    (Build::new(traits), merit)
                };
                both.admit(&ships.breeder, rescore(children, niche_and_merit));
                both.feasible_share()
            }
        };

        summary.extra.extend([feasible_share, mean_links, self.species_count() as f64]);
        summary
    }

    /// Those of both populations. A front or a fleet has none.
    fn species_count(&self) -> usize {
        match &self.populations {
            Populations::Weighted(both) => {
                both.feasible().species_count() + both.infeasible().species_count()
            }
            Populations::Pareto(both) => both.infeasible().species_count(),
            Populations::Fleet(both) => both.infeasible().species_count(),
        }
    }

    /// Updates the champion. The summary has its score on each aim.
    fn update_champion(
        &mut self,
        ships: &Ships,
        children: &[(Genome, Verdict<Vec<f64>>)],
    ) -> Summary {
        let taste = &ships.judge.taste;
        self.generation += 1;
        let generation = self.generation;

        let mut summary = Summary::of(children.iter().filter_map(|(genome, verdict)| {
            let Verdict::Feasible(measures) = verdict else { return None };
            let fitness = taste.fitness(measures);
            if self.champion.as_ref().is_none_or(|champion| fitness > champion.fitness) {
                let genome = genome.clone();
                let measures = measures.clone();
                self.champion = Some(Champion { genome, fitness, generation, measures });
            }
            Some(fitness)
        }));

        let Some(champion) = &self.champion else {
            return Summary { extra: taste.aims().map(|_| 0.0).collect(), ..summary };
        };
        if self.milestones.last().is_none_or(|last| champion.generation / 2 >= last.generation) {
            self.milestones.push(champion.clone());
        }

        summary.best = Some(champion.fitness);
        summary.extra =
            taste.aims().zip(&champion.measures).map(|((p, _), &m)| p.score(m)).collect();
        summary
    }

    /// The champion, then as much of a Pareto run's front as makes `most` in all, or every elite.
    pub(super) fn winners(&self, most: usize) -> Vec<&Genome> {
        let mut winners: Vec<&Genome> = self.champion.iter().map(|it| &it.genome).collect();
        let champion = winners.first().copied();
        let is_other = |genome: &&Genome| Some(*genome) != champion;

        match &self.populations {
            Populations::Weighted(_) => {}
            Populations::Pareto(both) => {
                let front = both.feasible().front().map(|(genome, _)| genome);
                winners.extend(front.filter(is_other).take(most - 1));
            }
            Populations::Fleet(both) => winners.extend(both.feasible().genomes().filter(is_other)),
        }
        winners
    }
}

/// Turns each feasible child's measures into what its population ranks by.
pub(super) fn rescore<S>(
    children: Vec<(Genome, Verdict<Vec<f64>>)>,
    score: impl Fn(Vec<f64>) -> S,
) -> Vec<(Genome, Verdict<S>)> {
    let convert = |(genome, verdict)| match verdict {
        Verdict::Feasible(measures) => (genome, Verdict::Feasible(score(measures))),
        Verdict::Infeasible(distance) => (genome, Verdict::Infeasible(distance)),
    };
    children.into_iter().map(convert).collect()
}
