//! How the player moves, frame by frame.

use serde::Serialize;

use crate::cell::Cell;
use crate::keys::Keys;
use crate::level::{Held, Level};
use crate::physics::{CELL, PLAYER_WIDTH, accelerate, covered, speed};

/// How a game ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Ending {
    /// The player touched the exit.
    Won,
    /// The player fell out of the bottom of the map.
    Fell,
    /// Enemies took the player's last heart.
    Killed,
    /// The start is in a solid cell.
    Buried,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Player {
    pub(crate) lane: i32,
    /// Of the head, downward from the top of the map.
    pub(crate) y: i32,
    fall: i32,
    pub(crate) held: Held,
    pub(crate) ending: Option<Ending>,
}

impl Player {
    pub(crate) fn new(level: &Level) -> Self {
        let ending = level.is_walled_in(level.start).then_some(Ending::Buried);
        Self { ending, ..Self::at_rest(level, level.start, 0) }
    }

    fn at_rest(level: &Level, cell: Cell, held: Held) -> Self {
        Self::resting(level.physics.lanes().middle_of(cell), cell.y.into(), held)
    }

    pub(crate) fn resting(lane: i32, row: i32, held: Held) -> Self {
        Self { lane, y: row * CELL, fall: 0, held, ending: None }
    }

    /// The cell that holds the player's middle.
    pub(crate) fn cell(self, level: &Level) -> Cell {
        let x = (self.lane * level.physics.lanes().stride + PLAYER_WIDTH / 2) / CELL;
        let y = ((self.y + CELL / 2) / CELL).min(level.height - 1);
        Cell { x: x as u8, y: y as u8 }
    }

    /// The row that the player fills, if neither rising nor falling.
    pub(crate) fn resting_row(self) -> Option<i32> {
        (self.fall == 0 && self.y % CELL == 0).then_some(self.y / CELL)
    }

    pub(crate) fn is_standing(self, level: &Level) -> bool {
        self.resting_row().is_some() && Self { y: self.y + 1, ..self }.collides(level)
    }

    /// One frame later: first across, then up or down.
    pub(crate) fn step(mut self, level: &Level, keys: Keys) -> Self {
        // A stage may begin on top of another item.
        if let Some(touched) = self.touch(level) {
            return touched;
        }

        let abilities = level.abilities(self.held);
        if keys.jump && self.is_standing(level) {
            self.fall = -speed(abilities.jump);
        }

        let across = Self { lane: self.lane + keys.direction(), ..self };
        if !across.collides(level) {
            self = across;
        }
        if let Some(touched) = self.touch(level) {
            return touched;
        }

        self.fall = accelerate(self.fall, abilities.gravity);
        self.y += self.fall;
        if self.collides(level) {
            self.y = (self.y.div_euclid(CELL) + i32::from(self.fall < 0)) * CELL;
            self.fall = 0;
        }

        if self.y > (level.height - 1) * CELL {
            return Self { ending: Some(Ending::Fell), ..self };
        }
        self.touch(level).unwrap_or(self)
    }

    fn collides(self, level: &Level) -> bool {
        let index = level.abilities(self.held).collision_index;
        let mut columns = level.physics.lanes().columns(self.lane);
        columns.any(|x| covered(self.y, CELL).any(|y| level.is_solid(x, y, index)))
    }

    /// Taking a power-up stops the player in its cell, so each stage has a single beginning.
    fn touch(self, level: &Level) -> Option<Self> {
        let columns = level.physics.lanes().columns(self.lane);
        let rows = covered(self.y, CELL);
        let touches =
            |cell: Cell| columns.contains(&cell.x.into()) && rows.contains(&cell.y.into());
        if touches(level.exit) {
            return Some(Self { ending: Some(Ending::Won), ..self });
        }
        let taken = level.members(!self.held).find(|&index| touches(level.powerups[index].at))?;
        Some(Self::at_rest(level, level.powerups[taken].at, self.held | 1 << taken))
    }
}
