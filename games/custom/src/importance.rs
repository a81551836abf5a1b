//! Which parameters matter: an additive model, fitted to a sample of the search's own scores.

use ludoforge_evolve::space::Domain;
use serde::{Deserialize, Serialize};

use crate::genome::{Genes, Operators, Part, Solution};
use crate::score::Score;

/// A number's range is cut into this many bins.
pub(crate) const BINS: usize = 8;
/// A genome with more lone genes than this is not looked into.
pub(crate) const MAX_FACTORS: usize = 64;
/// This many scores are kept, then as many of every second, and so on. A search ranges widest at first.
const SCORES_A_STRIDE: usize = 256;
pub(crate) const MAX_OBSERVATIONS: usize = 8 * SCORES_A_STRIDE;
const FEWEST_OBSERVATIONS: usize = 40;
/// Scores this close in time share a term, so that the search's progress is credited to no parameter.
const SCORES_A_PERIOD: usize = 32;
/// A bin's effect is drawn toward nothing, as by this many more scores.
const SHRINKAGE: f64 = 4.0;
/// This share of the scores at each end is brought in to the rest, so that no penalty swamps them.
const CLIPPED_SHARE: f64 = 0.02;
const SWEEPS: usize = 30;

/// A lone parameter, or a gene of a short list.
pub(crate) struct Factor {
    pub(crate) name: String,
    pub(crate) domain: Domain,
    pub(crate) gene: usize,
}

impl Factor {
    pub(crate) fn bins(&self) -> usize {
        match self.domain {
            Domain::Choice(count) => count as usize,
            other => other.count().map_or(BINS, |count| BINS.min(count as usize)),
        }
    }

    fn bin(&self, value: f64) -> u16 {
        let bins = self.bins();
        ((self.domain.position_of(value) * bins as f64) as usize).min(bins - 1) as u16
    }
}

/// The factors of a job's sole part.
pub(crate) fn factors(parts: &[Part]) -> Vec<Factor> {
    let [part] = parts else { return Vec::new() };
    let factors: Vec<Factor> = match &part.operators {
        Operators::Parameters(parameters) => {
            let lone = parameters.places().filter(|(parameter, _)| parameter.grid.cells() == 1);
            lone.map(|(it, place)| Factor {
                name: it.name.clone(),
                domain: it.grid.domain,
                gene: place.start,
            })
            .collect()
        }
        Operators::Vector(_) if part.length() <= MAX_FACTORS => {
            let factor = |(gene, domain)| Factor { name: format!("genome[{gene}]"), domain, gene };
            part.own_space().domains().enumerate().map(factor).collect()
        }
        _ => Vec::new(),
    };
    if (2..=MAX_FACTORS).contains(&factors.len()) { factors } else { Vec::new() }
}

/// Some feasible scores in the order in which they came, each with the bin of every factor.
#[derive(Default, Serialize, Deserialize)]
pub(crate) struct Observations {
    kept: Vec<(f64, Vec<u16>)>,
    passed_over: u32,
}

impl Observations {
    pub(crate) fn add(&mut self, factors: &[Factor], solution: &Solution, score: &Score) {
        let Genes::Vector(genes) = &solution.0[0] else { return };
        if factors.is_empty() || !score.is_feasible() || self.kept.len() == MAX_OBSERVATIONS {
            return;
        }
        self.passed_over += 1;
        if self.passed_over >= 1 << (self.kept.len() / SCORES_A_STRIDE) {
            self.passed_over = 0;
            let bins = factors.iter().map(|factor| factor.bin(genes[factor.gene]));
            self.kept.push((score.fitness, bins.collect()));
        }
    }
}

/// What one factor does to the fitness, other things being equal.
pub(crate) struct Effect<'a> {
    pub(crate) factor: &'a Factor,
    /// Its share of the variance that the factors account for.
    pub(crate) share: f64,
    /// How much better than usual each bin is, on a scale that the factors share. A bin that was
    /// never tried has nothing.
    pub(crate) by_bin: Vec<Option<f64>>,
}

/// The factors' effects, largest first. There are none while too little is known.
pub(crate) fn effects<'a>(factors: &'a [Factor], runs: &[&Observations]) -> Vec<Effect<'a>> {
    let all: Vec<_> = runs.iter().flat_map(|run| &run.kept).take(4 * MAX_OBSERVATIONS).collect();
    if all.len() < FEWEST_OBSERVATIONS {
        return Vec::new();
    }

    let mut residuals = standardised(all.iter().map(|(fitness, _)| *fitness).collect());
    let bins_of = |factor: usize| all.iter().map(|(_, bins)| usize::from(bins[factor])).collect();
    let periods = (0..all.len()).map(|at| at / SCORES_A_PERIOD).collect();
    let mut terms: Vec<Term> =
        (0..factors.len()).map(bins_of).chain([periods]).map(Term::new).collect();
    for _ in 0..SWEEPS {
        terms.iter_mut().rev().for_each(|term| term.refit(&mut residuals));
    }

    let noise = residuals.iter().map(|it| it * it).sum::<f64>() / all.len() as f64;
    let effect = |(factor, term): (&'a Factor, &Term)| {
        let known =
            |bin: usize| term.counts.get(bin).filter(|&&it| it > 0.0).map(|_| term.effects[bin]);
        Effect {
            factor,
            share: term.variance(noise),
            by_bin: (0..factor.bins()).map(known).collect(),
        }
    };
    let mut effects: Vec<Effect> = factors.iter().zip(&terms).map(effect).collect();

    let total: f64 = effects.iter().map(|effect| effect.share).sum();
    effects.retain(|_| total > 0.0);
    effects.iter_mut().for_each(|effect| effect.share /= total);
    effects.sort_by(|a, b| b.share.total_cmp(&a.share));
    effects
}

/// Within -1 to 1 or so, around 0.
fn standardised(values: Vec<f64>) -> Vec<f64> {
    let mut sorted = values.clone();
    sorted.sort_by(f64::total_cmp);
    let clipped = (CLIPPED_SHARE * values.len() as f64).ceil() as usize;
    // Halved, so that no difference overflows.
    let [low, high] = [sorted[clipped], sorted[sorted.len() - 1 - clipped]].map(|end| end / 2.0);

    let share =
        |value: f64| ((value / 2.0).clamp(low, high) - low) / (high - low).max(f64::MIN_POSITIVE);
    let mean = values.iter().copied().map(share).sum::<f64>() / values.len() as f64;
    values.into_iter().map(|value| share(value) - mean).collect()
}

/// One term of the model, which has an effect for each of its bins.
struct Term {
    /// The bin of each observation.
    bins: Vec<usize>,
    counts: Vec<f64>,
    effects: Vec<f64>,
}

impl Term {
    fn new(bins: Vec<usize>) -> Self {
        let mut counts = vec![0.0; bins.iter().max().map_or(0, |last| last + 1)];
        bins.iter().for_each(|&bin| counts[bin] += 1.0);
        Self { effects: vec![0.0; counts.len()], counts, bins }
    }

    /// One step of backfitting: it takes up what it can of what the other terms leave.
    fn refit(&mut self, residuals: &mut [f64]) {
        let mut sums = vec![0.0; self.counts.len()];
        for (residual, &bin) in residuals.iter_mut().zip(&self.bins) {
            *residual += self.effects[bin];
            sums[bin] += *residual;
        }
        self.effects =
            sums.iter().zip(&self.counts).map(|(sum, count)| sum / (count + SHRINKAGE)).collect();
        residuals
            .iter_mut()
            .zip(&self.bins)
            .for_each(|(residual, &bin)| *residual -= self.effects[bin]);
    }

    /// Over the bins that were tried, less what `noise` alone would give.
    fn variance(&self, noise: f64) -> f64 {
        let tried = || self.effects.iter().zip(&self.counts).filter(|(_, count)| **count > 0.0);
        let bins = tried().count() as f64;
        let mean = tried().map(|(effect, _)| effect).sum::<f64>() / bins;
        let own = |(effect, count): (&f64, &f64)| {
            (effect - mean) * (effect - mean)
                - noise * count / ((count + SHRINKAGE) * (count + SHRINKAGE))
        };
        (tried().map(own).sum::<f64>() / bins).max(0.0)
    }
}
