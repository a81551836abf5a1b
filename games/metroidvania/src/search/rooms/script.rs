//! The usual recipe for a lock-and-key game. It gives evolution its start, and is its rival.
//!
//! The exit is as far from the start as the maze allows. A lock goes on the way there, and its key
//! as far from that lock as the player can get. That key is then locked away in the same manner.

use ludoforge_kind::Rng;
use rand::RngExt;

use super::drawing::Gate;
use super::{Rooms, partitions};
use crate::cell::Cell;
use crate::level::{BLUE_DOOR, Powerup, RED_DOOR, Variable};
use crate::physics::{GRAVITIES, JUMPS, Physics};
use crate::search::settings::Settings;
use crate::search::{Genome, below};

pub(in crate::search) struct Script {
    pub(in crate::search) rooms: Rooms,
    pub(in crate::search) start: Cell,
    pub(in crate::search) exit: Cell,
    pub(in crate::search) powerups: Vec<Powerup>,
}

/// A gate, and the power-up that opens it.
struct Lock {
    gate: Gate,
    variable: Variable,
    value: u32,
}

pub(in crate::search) fn lock_and_key(settings: &Settings, rng: &mut Rng) -> Script {
    let partitions = partitions(settings);
    let mut rooms = Rooms::random(settings, rng);
    let start = below(rooms.furnishings.len(), rng);
    let exit = farthest(&rooms.ways_from(&partitions, start, |_| true), start);

    let mut goal = exit;
    let mut locked = Vec::new();
    let mut powerups = Vec::new();
    for Lock { gate, variable, value } in locks(settings, rng).into_iter().rev() {
        let way = rooms.way(&partitions, [start, goal], |_| true).unwrap_or_default();
        // A late lock leaves most of the maze for the keys that come before it.
        let late = way.len().saturating_sub(1 + below(3, rng));
        if let Some(&at) = way.get(late) {
            rooms.passages[at].iter_mut().for_each(|passage| passage.gate = gate);
            locked.push(at);

            let ways = |from| rooms.ways_from(&partitions, from, |at| !locked.contains(&at));
            let [first, second] = partitions[at].rooms;
            let near_side = if ways(start)[first].is_some() { first } else { second };
            goal = farthest(&ways(near_side), start);
        }
        powerups.push(Powerup { at: somewhere_in(goal, settings, rng), variable, value });
    }
    powerups.reverse();

    let [start, exit] = [start, exit].map(|room| somewhere_in(room, settings, rng));
    Script { rooms, start, exit, powerups }
}

/// The room with the longest way to it, which is not the start's if there is another.
fn farthest(ways: &[Option<Vec<usize>>], start: usize) -> usize {
    let reached = (0..ways.len()).filter(|&room| ways[room].is_some());
    let farthest = reached.max_by_key(|&room| (room != start, ways[room].as_ref().map(Vec::len)));
    farthest.unwrap_or(start)
}

/// In the order that the player opens them. Doors and high steps each get harder.
fn locks(settings: &Settings, rng: &mut Rng) -> Vec<Lock> {
    let Physics { jump, gravity, .. } = settings.physics;
    let mut doors = (RED_DOOR..=BLUE_DOOR).cycle().map(|value| Lock {
        gate: Gate::Door(value),
        variable: Variable::CollisionIndex,
        value: value.into(),
    });

    // Either of these makes a jump about 1.5 times as high, and both together 2.3 times.
    let mut boosts = [
        (Variable::Jump, (jump * 124 / 100).min(*JUMPS.end())),
        (Variable::Gravity, (gravity * 65 / 100).max(*GRAVITIES.start())),
    ];
    boosts.rotate_left(below(2, rng));
    let steps = [Gate::High, Gate::Higher].into_iter().zip(boosts);
    let mut steps = steps.map(|(gate, (variable, value))| Lock { gate, variable, value });

    let lock = |_| rng.random_bool(0.5).then(|| steps.next()).flatten().or_else(|| doors.next());
    (0..settings.powerups).filter_map(lock).collect()
}

/// Beside one of its walls, where furniture and holes leave the floor free.
fn somewhere_in(room: usize, settings: &Settings, rng: &mut Rng) -> Cell {
    let Settings { columns, tile_width, tile_height, .. } = *settings;
    let across = if rng.random() { 1 } else { tile_width - 2 };
    let x = room as u32 % columns * tile_width + across;
    let y = room as u32 / columns * tile_height + tile_height * 3 / 4;
    Cell { x: x as u8, y: y as u8 }
}
