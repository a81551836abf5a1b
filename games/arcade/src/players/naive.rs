//! The naive players and the chasers, who know nothing of the rules.

use crate::cell::Direction;
use crate::dice::{AGENT, Purpose, Roll};
use crate::movement::Movement;
use crate::playout::{Course, Playout};
use crate::rules::Piece;

/// A player that does not look at the board.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Naive {
    pub name: &'static str,
    /// It chooses as such a thing does. `Still` holds one key.
    pub movement: Movement,
    pub key: Direction,
}

impl Naive {
    pub(crate) const RANDOM: [Self; 2] = [Self::ALL[0], Self::ALL[1]];
    pub(crate) const ALL: [Self; 6] = [
        Self { name: "random-short", movement: Movement::RandomShort, key: Direction::Up },
        Self { name: "random-long", movement: Movement::RandomLong, key: Direction::Up },
        Self { name: "up", movement: Movement::Still, key: Direction::Up },
        Self { name: "right", movement: Movement::Still, key: Direction::Right },
        Self { name: "down", movement: Movement::Still, key: Direction::Down },
        Self { name: "left", movement: Movement::Still, key: Direction::Left },
    ];

    /// Its choices through one playout.
    pub(super) fn start(self) -> impl FnMut(&Playout) -> Direction {
        let mut course = Course::facing(self.key);
        move |playout| {
            let roll = Roll::new(playout.steps() + 1, AGENT, Purpose::Heading);
            course.wander(self.movement, &playout.dice, roll);
            course.heading
        }
    }
}

/// The first move of a shortest path to the nearest thing of `colour`; up, if there is none.
pub(crate) fn chase(colour: Piece, playout: &Playout) -> Direction {
    let board = &playout.game.board;
    let agent = playout.agent.index();
    let cells = playout.things_of(colour).map(|thing| thing.cell.index());
    let nearest = cells.min_by_key(|&cell| board.paths().lengths[agent][cell]);
    let moves = nearest.map_or(0, |cell| board.paths().best_moves[agent][cell]);
    Direction::from_bits(moves.trailing_zeros() as u8)
}
