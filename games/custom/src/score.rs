//! Scores as the searches see them: higher is better, whatever the job's goal.

use ludoforge_evolve::cma::Rank;
use serde::{Deserialize, Serialize};

use crate::genome::{Genes, Solution};

/// An evaluator's scores. If it is infeasible, it has no objectives or descriptors.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Score {
    pub(crate) fitness: f64,
    pub(crate) violation: f64,
    pub(crate) objectives: Vec<f64>,
    pub(crate) descriptors: Vec<f64>,
}

impl Score {
    pub(crate) fn is_feasible(&self) -> bool {
        self.violation <= 0.0
    }

    /// Puts every feasible score above every other, and those by how close they come.
    pub(crate) fn rank(&self) -> Rank {
        Some((0.0 - self.violation.max(0.0), self.fitness))
    }

    /// The fitness, and then each objective.
    pub(crate) fn merits(&self) -> impl Iterator<Item = f64> {
        std::iter::once(self.fitness).chain(self.objectives.iter().copied())
    }

    pub(crate) fn merits_mut(&mut self) -> impl Iterator<Item = &mut f64> {
        std::iter::once(&mut self.fitness).chain(&mut self.objectives)
    }

    /// Makes this mean of `count - 1` samples the mean of `count`.
    pub(crate) fn take_in(&mut self, sample: &Self, count: u32) {
        let share = f64::from(count).recip();
        let blend = |mean: &mut f64, new: f64| {
            // In halves, so that no difference overflows.
            let half_step = share * (new / 2.0 - *mean / 2.0);
            *mean = *mean + half_step + half_step;
        };

        self.merits_mut().zip(sample.merits()).for_each(|(mean, new)| blend(mean, new));
        self.descriptors
            .iter_mut()
            .zip(&sample.descriptors)
            .for_each(|(mean, &new)| blend(mean, new));
        blend(&mut self.violation, sample.violation);
    }
}

pub(crate) fn rank_of(score: &Option<Score>) -> Rank {
    score.as_ref().and_then(Score::rank)
}

/// A sum that stops at the largest float, which a few huge penalties would pass.
pub(crate) fn finite_sum(values: impl Iterator<Item = f64>) -> f64 {
    values.sum::<f64>().clamp(f64::MIN, f64::MAX)
}

/// A solution with its score, which is blank until it has been evaluated.
#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Found {
    pub(crate) solution: Solution,
    pub(crate) score: Score,
    /// In a noisy search, the feasible samples that `score` is the mean of, and the other samples.
    #[serde(default, skip_serializing_if = "is_unsampled")]
    pub(crate) samples: [u32; 2],
}

fn is_unsampled(samples: &[u32; 2]) -> bool {
    *samples == [0; 2]
}

impl Found {
    pub(crate) fn new(solution: Solution, score: Score) -> Self {
        Self { solution, score, samples: [0; 2] }
    }
}

impl From<Genes> for Found {
    fn from(genes: Genes) -> Self {
        Self::new(Solution(vec![genes]), Score::default())
    }
}

pub(crate) fn sort_best_first<T>(all: &mut [T], score: impl Fn(&T) -> &Score) {
    all.sort_by(|a, b| score(b).rank().partial_cmp(&score(a).rank()).expect("scores are finite"));
}
