//! What a choice says about a taste.

use ludoforge_evolve::math::exp;

use crate::settings::online::{Rule, Settings};
use crate::taste::weighted_sum;

/// Under the advantage rule, a lead of one standard deviation multiplies a weight by e to this.
const REWARD: f64 = 0.5;
/// Added to that deviation, so that a lead too small to see earns little.
const NOTICEABLE: f64 = 0.05;
/// The share of a taste that each choice evens out, so that a player can change their mind.
const FORGETTING: f64 = 0.02;

/// The hulls that a player saw, and the one that they took.
pub(super) struct Choice {
    /// A row for each hull, and a column for each property of the pool.
    pub(super) scores: Vec<Vec<f64>>,
    pub(super) chosen: usize,
}

impl Choice {
    /// Updates the weights, which stay at or above 0 and sum to 1. Returns the number of updates.
    pub(super) fn teach(&self, weights: &mut [f64], settings: &Settings) -> u32 {
        if settings.rule == Rule::Advantage {
            self.reward_leads(weights);
            return 1;
        }
        // The bound is needed: no weights put a hull first if another matches it on everything.
        let mut steps = 0;
        while steps < settings.max_steps && !self.is_explained_by(weights) {
            self.descend(weights, settings.learning_rate);
            steps += 1;
        }
        steps
    }

    /// Whether these weights score the chosen hull above every other.
    pub(super) fn is_explained_by(&self, weights: &[f64]) -> bool {
        let bar = weighted_sum(weights, &self.scores[self.chosen]);
        self.scores.iter().filter(|row| weighted_sum(weights, row) >= bar).count() == 1
    }

    /// The properties that best tell the chosen hull from the others.
    pub(super) fn telling_properties(&self, settings: &Settings) -> Vec<usize> {
        let contrast = |property: usize| -> f64 {
            match settings.rule {
                // The paper's equation 6.
                Rule::Paper => self.leads(property).map(f64::abs).sum(),
                Rule::Advantage | Rule::Preference => self.leads(property).sum(),
            }
        };
        let mut properties: Vec<usize> = (0..self.scores[self.chosen].len()).collect();
        properties.sort_by(|&a, &b| contrast(b).total_cmp(&contrast(a)));
        properties.truncate(settings.focus as usize);
        properties
    }

    /// How far the chosen hull is ahead of each hull.
    pub(super) fn leads(&self, property: usize) -> impl Iterator<Item = f64> {
        self.scores.iter().map(move |row| self.scores[self.chosen][property] - row[property])
    }

    /// The paper's equation 5: a step towards F = 1 for the chosen hull, and 0 for the others.
    fn descend(&self, weights: &mut [f64], rate: f64) {
        let fitnesses: Vec<f64> =
            self.scores.iter().map(|row| weighted_sum(weights, row)).collect();
        for (property, weight) in weights.iter_mut().enumerate() {
            let pull = |(hull, fitness): (usize, &f64)| {
                (fitness - f64::from(hull == self.chosen)) * (self.scores[hull][property] - fitness)
            };
            let gradient: f64 = fitnesses.iter().enumerate().map(pull).sum();
            // The paper has no floor. Without one, F could leave 0..1 and the weights sum to 0.
            *weight = (*weight - rate * gradient).max(0.0);
        }
        // The gradient is at right angles to the weights, so at least one of them did not fall.
        normalise(weights);
    }

    fn reward_leads(&self, weights: &mut [f64]) {
        let hulls = self.scores.len() as f64;
        let even = FORGETTING / weights.len() as f64;
        for (property, weight) in weights.iter_mut().enumerate() {
            let lead = self.leads(property).sum::<f64>() / hulls;
            let squares: f64 = self.leads(property).map(|one| (one - lead) * (one - lead)).sum();
            let deviation = (squares / hulls).sqrt();
            *weight = (*weight + even) * exp(REWARD * lead / (deviation + NOTICEABLE));
        }
        normalise(weights);
    }
}

pub(super) fn normalise(weights: &mut [f64]) {
    let total: f64 = weights.iter().sum();
    weights.iter_mut().for_each(|weight| *weight /= total);
}
