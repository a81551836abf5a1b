//! The best designs so far, and the breeding of new ones.
//!
//! With descriptors this is MAP-Elites (Mouret and Clune 2015). Without, it keeps the fittest few.

use std::collections::BTreeSet;
use std::sync::Arc;

use ludoforge_evolve::population::Variation;
use ludoforge_evolve::space::Domain;
use ludoforge_kind::Rng;
use rand::RngExt;
use serde::{Deserialize, Serialize};

use super::brief::Brief;
use super::trial::{Trained, Trial, Verdict};
use crate::settings::Shortcut;

/// With no map, at least this many designs are kept to breed from.
const POOL: usize = 32;
/// A child is drawn again up to this many times, while it would add nothing.
const REDRAWS: usize = 8;
/// A cell whose design is this fit has little left to gain.
const SETTLED_FITNESS: f64 = 0.9;
const MAX_ANCESTORS: usize = 8;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Elite {
    pub(crate) genes: Vec<f64>,
    pub(crate) descriptors: Vec<f64>,
    pub(crate) trained: Trained,
    naive_win_rate: f64,
    naive_return: f64,
    /// Its latest forebears, and then itself.
    pub(crate) line: Vec<Ancestor>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Ancestor {
    /// Unique in its run.
    pub(crate) id: u64,
    pub(crate) generation: u32,
    pub(crate) genes: Vec<f64>,
    pub(crate) fitness: f64,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Archive {
    /// The fittest first.
    pub(crate) elites: Vec<Elite>,
    /// The lowest and the highest value that each descriptor has had.
    pub(crate) seen: Vec<[f64; 2]>,
    /// Whether any episode has said if it was won. Until then, fitness is a gap in return.
    pub(crate) knows_wins: bool,
    /// Of the designs that were screened out, the one that naive players won least, and how often.
    least_naive: Option<(Vec<f64>, f64)>,
    has_asked: bool,
    generations: u32,
    pub(crate) tried: u64,
    pub(crate) screened_out: u64,
    pub(crate) episodes: u64,
    pub(crate) steps: u64,
}

impl Archive {
    pub(crate) fn fitness(&self, brief: &Brief, elite: &Elite) -> f64 {
        match self.knows_wins {
            true => brief.fitness(elite.trained.win_rate, elite.naive_win_rate),
            false => elite.trained.mean_return - elite.naive_return,
        }
    }

    pub(crate) fn ask(&mut self, brief: &Brief, rng: &mut Rng) -> Vec<Trial> {
        let is_settled =
            |it: &&Elite| self.knows_wins && self.fitness(brief, it) >= SETTLED_FITNESS;
        let settled = self.elites.iter().filter(is_settled);
        let mut taken: BTreeSet<Vec<u32>> = settled.map(|it| self.cell(brief, it)).collect();

        let redraws = if brief.random_share < 1.0 { REDRAWS } else { 0 };
        let mut trials: Vec<Trial> = Vec::new();
        while trials.len() < brief.population {
            let mut trial = self.breed(brief, rng);
            for _ in 0..redraws {
                let is_repeat = self.elites.iter().any(|elite| elite.genes == trial.genes)
                    || trials.iter().any(|earlier| earlier.genes == trial.genes);
                if !is_repeat && foreseen_cell(brief, &trial).is_none_or(|cell| taken.insert(cell))
                {
                    break;
                }
                trial = self.breed(brief, rng);
            }
            trials.push(trial);
        }

        if !std::mem::replace(&mut self.has_asked, true) {
            let starts = trials[0].genes.iter_mut().zip(brief.parameters.start());
            starts.for_each(|(gene, start)| *gene = start.unwrap_or(*gene));
        }
        trials
    }

    fn breed(&self, brief: &Brief, rng: &mut Rng) -> Trial {
        // The fitter of two.
        let mut pick = || {
            let mut draw = || rng.random_range(0..self.elites.len().max(1));
            self.elites.get(draw().min(draw()))
        };
        let parents = pick().zip(pick());

        let (genes, parent) = match (parents, &self.least_naive) {
            _ if rng.random_bool(brief.random_share) => (brief.space.create(rng), None),
            (Some((parent, mate)), _) => {
                (brief.space.mate(&parent.genes, &mate.genes, rng), Some(parent))
            }
            (None, Some((genes, _))) => (brief.space.mutate(genes, rng), None),
            (None, None) => (brief.space.create(rng), None),
        };

        let parent = parent.or_else(|| self.nearest(brief, &genes));
        let giver = parent.filter(|_| brief.takes(Shortcut::Inherit));
        Trial {
            genes,
            parent: parent.map(Elite::id),
            inheritance: giver.map(|giver| Arc::clone(&giver.trained.controller)),
        }
    }

    /// The design most like `genes`, among the fitter half.
    fn nearest(&self, brief: &Brief, genes: &[f64]) -> Option<&Elite> {
        let apart = |(domain, (&a, &b)): (Domain, (&f64, &f64))| match domain {
            Domain::Choice(_) => f64::from(a != b) / 2.0,
            _ => (domain.position_of(a) - domain.position_of(b)).abs(),
        };
        let distance = |elite: &Elite| -> f64 {
            brief.space.domains().zip(genes.iter().zip(&elite.genes)).map(apart).sum()
        };
        let fitter = self.elites[..self.elites.len().div_ceil(2)].iter();
        fitter.map(|it| (distance(it), it)).min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, it)| it)
    }

    /// Takes a generation, and returns the fitness of each design that was trained on.
    pub(crate) fn tell(&mut self, brief: &Brief, results: Vec<(Trial, Verdict)>) -> Vec<f64> {
        self.generations += 1;
        self.knows_wins |= results.iter().any(|(_, verdict)| verdict.knows_wins);

        let mut fitnesses = Vec::new();
        for (trial, verdict) in results {
            self.tried += 1;
            self.episodes += verdict.episodes;
            self.steps += verdict.steps;
            fitnesses.extend(self.admit(brief, trial, verdict));
        }

        // The sort is stable, so a holder keeps its cell against an equal.
        let mut elites = std::mem::take(&mut self.elites);
        elites.sort_by(|a, b| self.fitness(brief, b).total_cmp(&self.fitness(brief, a)));
        let mut niches = BTreeSet::new();
        elites.retain(|elite| niches.insert(self.niche(brief, elite)));
        elites.truncate(brief.axes.cell_count().unwrap_or(POOL.max(brief.keep)));
        self.elites = elites;
        fitnesses
    }

    fn admit(&mut self, brief: &Brief, trial: Trial, verdict: Verdict) -> Option<f64> {
        let Verdict { naive_win_rate, naive_return, trained, .. } = verdict;
        let Some(trained) = trained else {
            self.screened_out += 1;
            if self.least_naive.as_ref().is_none_or(|&(_, least)| naive_win_rate <= least) {
                self.least_naive = Some((trial.genes, naive_win_rate));
            }
            return None;
        };

        let descriptors = brief.axes.describe(&trial.genes, &trained.numbers)?;
        self.seen.resize(descriptors.len(), [f64::MAX, f64::MIN]);
        for ([low, high], &value) in self.seen.iter_mut().zip(&descriptors) {
            *low = low.min(value);
            *high = high.max(value);
        }

        let parent = self.elites.iter().find(|elite| Some(elite.id()) == trial.parent);
        let line =
            parent.map_or(&[][..], |it| &it.line[it.line.len().saturating_sub(MAX_ANCESTORS)..]);
        let genes = trial.genes;
        let mut elite = Elite {
            genes,
            descriptors,
            trained,
            naive_win_rate,
            naive_return,
            line: line.to_vec(),
        };
        let fitness = self.fitness(brief, &elite);
        let genes = elite.genes.clone();
        elite.line.push(Ancestor { id: self.tried, generation: self.generations, genes, fitness });
        self.elites.push(elite);
        Some(fitness)
    }

    fn cell(&self, brief: &Brief, elite: &Elite) -> Vec<u32> {
        brief.axes.cell(&elite.descriptors, &self.seen)
    }

    /// What no two elites share: their cell, or with no map, their design.
    fn niche(&self, brief: &Brief, elite: &Elite) -> Vec<u64> {
        match brief.axes.cell_count() {
            Some(_) => self.cell(brief, elite).into_iter().map(u64::from).collect(),
            None => elite.genes.iter().map(|gene| gene.to_bits()).collect(),
        }
    }
}

/// A design's cell, if there is a map and all of its axes are parameters.
fn foreseen_cell(brief: &Brief, trial: &Trial) -> Option<Vec<u32>> {
    let descriptors = brief.axes.describe(&trial.genes, &[]).filter(|it| !it.is_empty())?;
    // Only an axis of the last `info` depends on what has been seen.
    let nothing_seen = vec![[0.0; 2]; descriptors.len()];
    Some(brief.axes.cell(&descriptors, &nothing_seen))
}

impl Elite {
    fn id(&self) -> u64 {
        self.line.last().map_or(0, |own| own.id)
    }
}
