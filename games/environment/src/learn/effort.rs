//! How much each generation plays, and when a learner has stalled.
//!
//! It begins as cheaply as it can, with one episode for each candidate. Each stall doubles that
//! effort. A learner that gains nothing from one stall to the next is replaced.

use ludoforge_kind::Checked;
use serde::{Deserialize, Serialize};

use crate::tally::mean;

/// Episodes and candidates double in turn, this many times at most.
const MAX_DOUBLINGS: u32 = 6;

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(super) struct Effort {
    restarts: u32,
    doublings: u32,
    /// The candidates' mean score in each generation since the last stall.
    trend: Vec<f64>,
    /// Where this learner's trend stood at its last stall.
    mean_at_stall: Option<f64>,
}

/// What to do about a stall.
#[derive(Debug, PartialEq)]
pub(super) enum Stall {
    CarryOn,
    Restart,
}

impl Effort {
    pub(super) fn episodes_each(&self) -> u32 {
        1 << self.doublings.div_ceil(2)
    }

    pub(super) fn candidates(&self, at_first: usize) -> usize {
        at_first << (self.doublings / 2)
    }

    pub(super) fn generations_since_stall(&self) -> usize {
        self.trend.len()
    }

    /// Takes a generation's scores, from a network of so many `weights`.
    pub(super) fn record(&mut self, scores: &[f64], weights: usize) -> Option<Stall> {
        self.trend.push(mean(scores.iter().copied()));
        if !self.has_stalled(weights) {
            return None;
        }

        let trend = std::mem::take(&mut self.trend);
        let level = Checked::of(&trend[trend.len() / 3..]);
        let has_gained = level.map(|level| level.low) > self.mean_at_stall;
        let needs_episodes = are_coarse(scores) && self.doublings < MAX_DOUBLINGS;
        let is_flat = trend.iter().all(|&score| score == trend[0]);

        if !is_flat && (has_gained || needs_episodes) {
            self.mean_at_stall = level.map(|level| level.mean);
            self.doublings = (self.doublings + 1).min(MAX_DOUBLINGS);
            return Some(Stall::CarryOn);
        }

        // Many cheap restarts find more than a few dear ones, so their effort grows more slowly.
        self.mean_at_stall = None;
        self.restarts += 1;
        self.doublings = self.restarts.div_ceil(2).min(MAX_DOUBLINGS);
        Some(Stall::Restart)
    }

    /// Whether the latest generations have been no better than those before them.
    fn has_stalled(&self, weights: usize) -> bool {
        // More weights learn more slowly, and a long climb has earned more patience.
        let window = (4 + weights.isqrt() / 2).max(self.trend.len() / 5);

        let mut means = self.trend.rchunks_exact(window).map(|part| mean(part.iter().copied()));
        means.next().zip(means.next()).is_some_and(|(later, earlier)| later <= earlier)
    }
}

/// Whether they take only a few values, as with a reward for winning and no other.
fn are_coarse(scores: &[f64]) -> bool {
    let mut values = scores.to_vec();
    values.sort_by(f64::total_cmp);
    values.dedup();
    values.len() <= scores.len() / 4
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_climb_never_stalls_and_a_stall_with_no_gain_restarts() {
        let mut effort = Effort::default();
        let mut first_stall = |levels: Vec<u32>| {
            levels.into_iter().find_map(|level| effort.record(&[f64::from(level), -0.5], 1))
        };
        assert_eq!(first_stall((0..30).collect()), None);
        assert_eq!(first_stall([31, 30].repeat(20)), Some(Stall::CarryOn));
        assert_eq!(first_stall([21, 20].repeat(20)), Some(Stall::Restart));
        assert_eq!((effort.episodes_each(), effort.candidates(16)), (2, 16));
    }
}
