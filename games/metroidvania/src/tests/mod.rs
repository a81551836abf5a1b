mod files;
mod playing;
mod proofs;
mod reach;
mod routes;
mod searching;

use crate::archetype::{Archetype, Movement};
use crate::cell::Cell;
use crate::keys::{Keys, Recording};
use crate::level::{AIR, Enemy, Level, Powerup, RED_DOOR, ROCK, Variable};
use crate::physics::Physics;
use crate::terms::Terms;

const IDLE: Keys = Keys { left: false, right: false, jump: false, fire: false };
const RIGHT: Keys = Keys { right: true, ..IDLE };

/// A key `k` behind the start `S`, and its door `D` before the exit `E`.
const LOCKED: &str = "##########
                      #k.S..D.E#
                      ##########";

/// A game from rows of text. `j` is a higher jump, `g` is less gravity and `x` is an enemy.
fn drawn(drawing: &str) -> Level {
    let rows: Vec<&str> = drawing.split_whitespace().collect();
    let marks = (0..).zip(&rows).flat_map(|(y, row)| {
        row.chars().enumerate().map(move |(x, mark)| (Cell { x: x as u8, y }, mark))
    });
    let find = |wanted| marks.clone().filter(move |it| it.1 == wanted).map(|it| it.0);
    let powerup = |(at, mark)| match mark {
        'j' => Some(Powerup { at, variable: Variable::Jump, value: 260 }),
        'g' => Some(Powerup { at, variable: Variable::Gravity, value: 250 }),
        'k' => Some(Powerup { at, variable: Variable::CollisionIndex, value: RED_DOOR.into() }),
        _ => None,
    };
    let value = |(_, mark)| match mark {
        '#' => ROCK,
        'D' => RED_DOOR,
        _ => AIR,
    };
    let archetype = Archetype { movement: Movement::Static, actions: [false; 3] };
    Level {
        width: rows[0].len() as i32,
        height: rows.len() as i32,
        cells: marks.clone().map(value).collect(),
        physics: Physics::default(),
        start: find('S').next().unwrap(),
        exit: find('E').next().unwrap(),
        powerups: marks.clone().filter_map(powerup).collect(),
        enemies: find('x').map(|at| Enemy { at, archetype }).collect(),
        weights: Terms::usual_weights(),
        room: None,
    }
}

/// A floor with `things` on it, then a wall of some height, then the exit.
fn walled(things: &str, height: usize) -> Level {
    let room = ".".repeat(things.len());
    let above =
        format!("#{room}...# ").repeat(14 - height) + &format!("#{room}#..# ").repeat(height - 1);
    drawn(&format!("{above} #{things}#.E# {}", "#".repeat(things.len() + 5)))
}

fn holding(keys: Keys, frames: usize) -> Recording {
    std::iter::repeat_n(keys, frames).collect()
}
