//! A game's score: the estimate, less whatever the real physics shows it to have got wrong.

use serde::{Deserialize, Serialize};

use crate::fitness::Estimate;
use crate::level::Level;
use crate::proof::fewest_powerups_below;
use crate::reach::{Question, Reach};

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Judgement {
    pub(super) fitness: f64,
    /// Each species' part of the estimate.
    pub(super) by_species: [f64; 3],
    /// Whether the fitness has been through the real physics, or has no need to.
    pub(super) audited: bool,
}

impl Judgement {
    /// An audit can only lower a score, so a game that does not beat `bar` is spared one.
    pub(super) fn of(level: &Level, bar: Option<f64>, budget: u64) -> Self {
        let estimate = Estimate::of(level);
        let Estimate { fitness, by_species, .. } = estimate;
        let audited = bar.is_some_and(|bar| fitness > bar);
        let claimed = estimate.required_powerups.filter(|_| audited);
        let penalty = claimed.map_or(0.0, |claimed| penalty(level, claimed, budget));
        Self { fitness: fitness - penalty, by_species, audited }
    }

    /// Of two equal scores, the one that is known to hold is better.
    pub(super) fn rank(&self) -> (f64, bool) {
        (self.fitness, self.audited)
    }
}

/// For a game that the estimate says can be won with `claimed` power-ups and no fewer.
fn penalty(level: &Level, claimed: u32, budget: u64) -> f64 {
    let weights = level.weights;
    let reach = Reach::exact(level, Question::everything(level), &mut { budget });

    let winnable = reach.complete && reach.win.is_some();
    let needed = || fewest_powerups_below(level, claimed, budget);
    let Some(required) = winnable.then(needed).flatten() else {
        return weights.reachable_exit + weights.dead_ends + weights.legitimate_traces;
    };

    let skipped = f64::from(claimed - required) / level.powerups.len().max(1) as f64;
    let trapped = match reach.trapped_share(&reach.prospects()) {
        share if share > 0.0 => 0.25 + 0.75 * share.sqrt(),
        _ => 0.0,
    };

    weights.legitimate_traces * skipped
        + weights.dead_ends * trapped
        + weights.in_bounds * f64::from(reach.falls_out) / 2.0
}
