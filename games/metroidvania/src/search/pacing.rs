//! The points that a game loses when its route is short, one-way or uneven.

use crate::level::{Level, Variable};
use crate::route::Route;

const LENGTH_POINTS: f64 = 200.0;
const RETURN_POINTS: f64 = 100.0;
const SPACING_POINTS: f64 = 100.0;
const FRESHNESS_POINTS: f64 = 100.0;
const DISTANCE_POINTS: f64 = 50.0;
const VARIETY_POINTS: f64 = 100.0;
pub(super) const ALL_POINTS: f64 = LENGTH_POINTS
    + RETURN_POINTS
    + SPACING_POINTS
    + FRESHNESS_POINTS
    + DISTANCE_POINTS
    + VARIETY_POINTS;

/// A return is worth most once it passes this many earlier rooms.
const RETURN_ROOMS: f64 = 2.0;
/// No stage should take less than this much of an even share of the wanted time.
const SHORTEST_STAGE: f64 = 0.6;
/// Going back is the genre, but more of it than this leaves is a chore.
const FRESH_SHARE: f64 = 0.75;

/// From 0 to [`ALL_POINTS`]. Each aim has a level at which it is met, and no more is asked.
pub(super) fn shortfall(level: &Level, route: &Route, wanted_seconds: f64) -> f64 {
    let lack = |value: f64, enough: f64| if value < enough { 1.0 - value / enough } else { 0.0 };
    let powerups = level.powerups.len() as f64;

    // All power-ups but one should send the player back, so that one may open a way on.
    let returns = route.rooms_returned.iter().map(|&rooms| 1.0 - lack(rooms.into(), RETURN_ROOMS));
    let wanted_returns = (powerups - 1.0).max(powerups.min(1.0));
    let shortest_stage = route.stage_seconds().fold(f64::MAX, f64::min);
    let even_stage = wanted_seconds / (powerups + 1.0);

    let has = |variable: &&Variable| level.powerups.iter().any(|it| it.variable == **variable);
    let variables = Variable::ALL.iter().filter(has).count() as f64;

    LENGTH_POINTS * lack(route.seconds, wanted_seconds)
        + RETURN_POINTS * lack(returns.sum(), wanted_returns)
        + SPACING_POINTS * lack(shortest_stage, SHORTEST_STAGE * even_stage)
        + FRESHNESS_POINTS * lack(route.fresh_share, FRESH_SHARE)
        + DISTANCE_POINTS * lack(rooms_to_nearest_powerup(level), 1.5)
        + VARIETY_POINTS * lack(variables, powerups.min(2.0))
}

/// From the start, as if there were no walls.
fn rooms_to_nearest_powerup(level: &Level) -> f64 {
    let [width, height] = level.room_size().map(f64::from);
    let rooms = level.powerups.iter().map(|powerup| {
        let across = f64::from(powerup.at.x.abs_diff(level.start.x)) / width;
        let down = f64::from(powerup.at.y.abs_diff(level.start.y)) / height;
        across.max(down)
    });
    rooms.fold(f64::MAX, f64::min)
}
