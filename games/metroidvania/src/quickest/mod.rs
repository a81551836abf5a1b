//! The quickest way through a game, to the frame. Enemies are left out, and can only slow it down.
//!
//! The player is *at rest* when standing, after bumping a ceiling, and on taking a power-up. Between
//! two rests is one flight, whose height in each frame does not depend on the steering. So a whole
//! row of arrival times goes through a flight at once. Whenever a rest is reached sooner than
//! before, it is flown from again, earliest first.

mod sweep;
mod timetable;

use rustc_hash::FxHashSet;

use self::timetable::{Arrival, Rest, Timetable};
use crate::keys::Keys;
use crate::level::Level;
use crate::player::{Ending, Player};

/// The keys of each frame. Nothing if the game cannot be won, or the budget ran out.
pub(crate) fn quickest_keys(level: &Level, budget: u64) -> Option<Vec<Keys>> {
    let (timetable, mut arrival) = sweep::explore(level, budget)?;

    let mut backwards = Vec::new();
    let mut goal = None;
    while arrival.frames > 0 {
        let (origin, keys) = flight_to(level, &timetable, goal, arrival)?;
        backwards.extend(keys);
        arrival = timetable.arrival(origin);
        goal = Some(origin);
    }
    backwards.reverse();
    Some(backwards)
}

/// Where the flight of an arrival began, and its keys from last to first. No `goal` is the exit.
///
/// They are found by playing the real game, so a mistake in the sweep cannot give false keys.
fn flight_to(
    level: &Level,
    timetable: &Timetable,
    goal: Option<Rest>,
    arrival: Arrival,
) -> Option<(Rest, Vec<Keys>)> {
    let middle_of_exit = level.physics.lanes().middle_of(level.exit);
    let lane = goal.map_or(middle_of_exit, |goal| goal.lane);
    let mut origins = timetable.origins(arrival);
    origins.sort_by_key(|origin| origin.lane.abs_diff(lane));

    let mut flight = Flight {
        level,
        goal: goal.map(Rest::player),
        lane,
        tried: FxHashSet::default(),
        keys: Vec::new(),
    };
    let mut ways = origins.into_iter().flat_map(|origin| [(origin, false), (origin, true)]);
    let (origin, _) =
        ways.find(|&(origin, jump)| flight.steer(origin.player(), jump, arrival.frames.into()))?;
    Some((origin, flight.keys))
}

/// A depth-first search for the steering of one flight.
struct Flight<'a> {
    level: &'a Level,
    goal: Option<Player>,
    /// Where to steer for.
    lane: i32,
    tried: FxHashSet<(Player, u32)>,
    keys: Vec<Keys>,
}

impl Flight<'_> {
    fn steer(&mut self, player: Player, jump: bool, frames: u32) -> bool {
        // Taking a power-up, or touching the exit, can save the lanes of a cell.
        let slack = 2 * self.level.physics.lanes().in_a_cell();
        let toward = (self.lane - player.lane).signum();
        let directions = if toward == 0 { [0, -1, 1] } else { [toward, 0, -toward] };

        for direction in directions {
            let keys = Keys::moving(direction, jump);
            let next = player.step(self.level, keys);
            let arrives = match (frames - 1, self.goal) {
                (0, Some(goal)) => next == goal,
                (0, None) => next.ending == Some(Ending::Won),
                (left, _) => {
                    next.ending.is_none()
                        && next.resting_row().is_none()
                        && next.lane.abs_diff(self.lane) <= left + slack as u32
                        && self.tried.insert((next, left))
                        && self.steer(next, false, left)
                }
            };
            if arrives {
                self.keys.push(keys);
                return true;
            }
        }
        false
    }
}
