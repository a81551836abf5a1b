//! What a way through a game is like: how long, how evenly rewarded, and where it turns back.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};

use crate::cell::Cell;
use crate::keys::Keys;
use crate::level::{Held, Level};
use crate::physics::{CELL, FRAMES_A_SECOND, speed};
use crate::player::Player;
use crate::reach::Reach;

/// The estimate's distances add the way up to the way across, and a real jump does both at once.
/// This share of them errs toward too short a game.
const DIRECTNESS: f64 = 0.7;

/// The measures of one way from the start to the exit, with the enemies left out.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Route {
    /// How long it takes.
    pub seconds: f64,
    /// When each power-up on it is taken.
    pub powerup_seconds: Vec<f64>,
    /// For each of those, how many earlier rooms the route then goes through before it enters the
    /// ground that the power-up has opened. The power-up's own room does not count.
    pub rooms_returned: Vec<u32>,
    /// The share of the time that is spent in a room on its first visit.
    pub fresh_share: f64,
}

/// A moment of a route.
#[derive(Clone, Copy)]
pub(crate) struct Waypoint {
    pub(crate) cell: Cell,
    pub(crate) held: Held,
    pub(crate) seconds: f64,
    /// The lane in which the player stands, if they do.
    pub(crate) footing: Option<i32>,
}

/// The estimate's shortest route, with a waypoint for each cell that it walks on.
pub(crate) fn estimated_waypoints(level: &Level, reach: &Reach) -> Vec<Waypoint> {
    let cell_seconds =
        f64::from(CELL) / f64::from(speed(level.physics.run) * FRAMES_A_SECOND as i32);
    let seconds = |cells: i64| DIRECTNESS * cell_seconds * cells as f64;
    let places = reach.route();
    let mut waypoints = Vec::new();

    for (at, place) in places.iter().enumerate() {
        let next = places.get(at + 1).map_or(level.exit.x.into(), |next| next.lane);
        let walk = next.clamp(place.ends[0], place.ends[1]) - place.lane;
        for step in 0..=walk.abs() {
            let lane = place.lane + step * walk.signum();
            waypoints.push(Waypoint {
                cell: Cell { x: lane as u8, y: place.row as u8 },
                held: place.held,
                seconds: seconds(place.distance / i64::from(CELL) + i64::from(step)),
                footing: place.is_platform.then_some(lane),
            });
        }
    }

    if let Some((&last, (_, distance))) = waypoints.last().zip(reach.win) {
        let seconds = seconds(distance / i64::from(CELL));
        waypoints.push(Waypoint {
            cell: level.exit,
            seconds,
            footing: Some(level.exit.x.into()),
            ..last
        });
    }
    waypoints
}

/// A waypoint for each frame.
pub(crate) fn played_waypoints(level: &Level, keys: impl Iterator<Item = Keys>) -> Vec<Waypoint> {
    let start = Player::new(level);
    let players = keys.scan(start, |player, keys| {
        *player = player.step(level, keys);
        Some(*player)
    });
    let waypoint = |(frame, player): (u32, Player)| Waypoint {
        cell: player.cell(level),
        held: player.held,
        seconds: f64::from(frame) / f64::from(FRAMES_A_SECOND),
        footing: player.is_standing(level).then_some(player.lane),
    };
    (0..).zip([start].into_iter().chain(players)).map(waypoint).collect()
}

impl Route {
    /// `reach` must have the same lanes as the waypoints. Nothing if there are none.
    pub(crate) fn of(level: &Level, reach: &Reach, waypoints: &[Waypoint]) -> Option<Self> {
        let seconds = waypoints.last()?.seconds;
        let mut route = Self {
            seconds,
            powerup_seconds: Vec::new(),
            rooms_returned: Vec::new(),
            fresh_share: 1.0,
        };

        let mut visited = BTreeSet::new();
        let mut held_before = None;
        for stage in waypoints.chunk_by(|a, b| a.held == b.held) {
            if let Some(held_before) = held_before.replace(stage[0].held) {
                let way_back = way_back(reach, held_before, stage).iter();
                let mut rooms = BTreeSet::from_iter(way_back.map(|it| level.room_of(it.cell)));
                rooms.remove(&level.room_of(stage[0].cell));
                route.rooms_returned.push(rooms.intersection(&visited).count() as u32);
                route.powerup_seconds.push(stage[0].seconds);
            }
            visited.extend(stage.iter().map(|it| level.room_of(it.cell)));
        }

        if seconds > 0.0 {
            route.fresh_share = fresh_seconds(level, waypoints) / seconds;
        }
        Some(route)
    }

    /// The seconds from the start to the first power-up, from each to the next, and on to the exit.
    pub(crate) fn stage_seconds(&self) -> impl Iterator<Item = f64> {
        let starts = [&0.0].into_iter().chain(&self.powerup_seconds);
        let ends = self.powerup_seconds.iter().chain([&self.seconds]);
        starts.zip(ends).map(|(start, end)| end - start)
    }

    /// How many power-ups send the player back through two earlier rooms or more.
    pub fn returns(&self) -> usize {
        self.rooms_returned.iter().filter(|&&rooms| rooms >= 2).count()
    }

    pub(crate) fn describe(&self) -> String {
        let returns = match self.returns() {
            0 => "never has to go back far".to_owned(),
            1 => "goes back once through earlier rooms, to what a power-up has opened".to_owned(),
            n => {
                format!("goes back {n} times through earlier rooms, to what a power-up has opened")
            }
        };
        format!("The quickest route takes {:.1} seconds, and {returns}.", self.seconds)
    }
}

/// The part of a stage before it leaves, for good, the footing that was open without its power-up.
/// It is empty if the stage never does.
fn way_back<'a>(reach: &Reach, held_before: Held, stage: &'a [Waypoint]) -> &'a [Waypoint] {
    let was_open = |lane, Cell { y, .. }| {
        let mut earlier = reach.areas.iter().filter(|&(held, _)| held & !held_before == 0);
        earlier.any(|(_, area)| area.contains(lane, y.into()))
    };
    let is_old = |it: &Waypoint| it.footing.is_some_and(|lane| was_open(lane, it.cell));
    let (old, new) = stage.split_at(stage.iter().rposition(is_old).map_or(0, |last| last + 1));
    if new.iter().any(|it| it.footing.is_some()) { old } else { &[] }
}

fn fresh_seconds(level: &Level, waypoints: &[Waypoint]) -> f64 {
    let mut visited = BTreeSet::new();
    let mut fresh = 0.0;
    let mut entered = 0.0;
    for visit in waypoints.chunk_by(|a, b| level.room_of(a.cell) == level.room_of(b.cell)) {
        let left = visit[visit.len() - 1].seconds;
        if visited.insert(level.room_of(visit[0].cell)) {
            fresh += left - entered;
        }
        entered = left;
    }
    fresh
}

/// How many enemies begin within `NEAR` cells of the route, with no wall between.
pub(crate) fn enemies_met(level: &Level, waypoints: &[Waypoint]) -> usize {
    const NEAR: i32 = 3;
    let meets = |enemy: Cell, &Waypoint { cell, held, .. }: &Waypoint| {
        let across = i32::from(enemy.x) - i32::from(cell.x);
        let down = i32::from(enemy.y) - i32::from(cell.y);
        let is_clear = |step: i32| {
            let x = i32::from(cell.x) + across * step / NEAR;
            let y = i32::from(cell.y) + down * step / NEAR;
            !level.is_solid(x, y, level.abilities(held).collision_index)
        };
        across.abs().max(down.abs()) <= NEAR && (1..=NEAR).all(is_clear)
    };
    level.enemies.iter().filter(|enemy| waypoints.iter().any(|it| meets(enemy.at, it))).count()
}
