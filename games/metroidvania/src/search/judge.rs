//! A game's score: the estimate, less whatever the real physics shows it to have got wrong.

use serde::{Deserialize, Serialize};

use super::design::Design;
use super::pacing;
use super::settings::Settings;
use crate::fitness::Estimate;
use crate::level::Level;
use crate::proof::fewest_powerups_below;
use crate::quickest::quickest_keys;
use crate::reach::{Question, Reach};
use crate::route::{Route, estimated_waypoints, played_waypoints};

/// The points by which the estimate's route may flatter the real one. Without it, a champion would
/// nearly always lose a little, and every child as good as it would then need an audit.
const TOLERANCE: f64 = 10.0;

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
    pub(super) fn of(design: &Design, settings: &Settings, bar: Option<f64>) -> Self {
        let (level, reach) = design.survey(settings);
        let estimate = Estimate::of_reach(&level, &reach);
        let route = || Route::of(&level, &reach, &estimated_waypoints(&level, &reach));
        let shortfall = route_shortfall(&level, settings, route);

        let fitness = estimate.fitness - shortfall;
        let audited = bar.is_some_and(|bar| fitness > bar);
        let claimed = estimate.required_powerups.filter(|_| audited);
        let penalty = claimed.map_or(0.0, |claimed| penalty(&level, settings, claimed, shortfall));
        Self { fitness: fitness - penalty, by_species: estimate.by_species, audited }
    }

    /// Of two equal scores, the one that is known to hold is better.
    pub(super) fn rank(&self) -> (f64, bool) {
        (self.fitness, self.audited)
    }
}

/// A game with no route falls short in every way.
fn route_shortfall(
    level: &Level,
    settings: &Settings,
    route: impl FnOnce() -> Option<Route>,
) -> f64 {
    if settings.route_seconds == 0.0 {
        return 0.0;
    }
    route().map_or(pacing::ALL_POINTS, |it| pacing::shortfall(level, &it, settings.route_seconds))
}

/// For a game that the estimate says can be won with `claimed` power-ups and no fewer, and whose
/// route has already cost it `shortfall`.
fn penalty(level: &Level, settings: &Settings, claimed: u32, shortfall: f64) -> f64 {
    let budget = settings.proof_budget;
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

    let quickest = || {
        let keys = quickest_keys(level, budget)?;
        Route::of(level, &reach, &played_waypoints(level, keys.into_iter()))
    };
    let unforeseen = (route_shortfall(level, settings, quickest) - shortfall - TOLERANCE).max(0.0);

    weights.legitimate_traces * skipped
        + weights.dead_ends * trapped
        + weights.in_bounds * f64::from(reach.falls_out) / 2.0
        + unforeseen
}
