//! The naive players and the chasers, for a whole wave.

use super::lanes::{Backend, Bytes, LANES};
use super::motion::{Course, table};
use super::wave::Wave;
use crate::bits::ones;
use crate::board::{NO_PATH, PairTable};
use crate::cell::Cell;
use crate::dice::{AGENT, Purpose, Roll};
use crate::movement::Movement;
use crate::players::naive::Naive;
use crate::rules::Piece;

const FIRST_MOVE: [u8; 16] = table!(|moves| moves.trailing_zeros() as u8 % 4);

pub(super) struct NaiveLanes<B: Backend> {
    movements: Bytes<B>,
    course: Course<B>,
}

impl<B: Backend> NaiveLanes<B> {
    #[inline(always)]
    pub(super) fn new() -> Self {
        Self { movements: Bytes::splat(0), course: Course::facing(Bytes::splat(0)) }
    }

    #[inline(always)]
    pub(super) fn seat(&mut self, players: &[Naive], seats: &[usize; LANES]) {
        self.movements = Bytes::from_array(seats.map(|player| players[player].movement as u8));
        self.course =
            Course::facing(Bytes::from_array(seats.map(|player| players[player].key as u8)));
    }

    #[inline(always)]
    pub(super) fn choose(&mut self, wave: &Wave<B>) -> Bytes<B> {
        let roll = Roll::new(wave.clock + 1, AGENT, Purpose::Heading);
        self.course.roam(self.movements.equals(Movement::RandomLong as u8), &wave.dice, roll);
        let jittery = self.movements.equals(Movement::RandomShort as u8);
        jittery.select(wave.dice.bytes(roll) & 3, self.course.heading)
    }
}

#[inline(always)]
pub(super) fn chase<B: Backend>(colour: Piece, wave: &Wave<B>) -> Bytes<B> {
    let mut nearest = Bytes::splat(Cell::NOWHERE.0);
    let mut shortest = Bytes::splat(NO_PATH);
    for thing in wave.things_of(colour) {
        let cell = thing.spot.packed();
        let length = shortest.min(from_agent(&wave.game.board.paths().lengths, wave, cell));
        nearest = length.equals(shortest).select(nearest, cell);
        shortest = length;
    }
    from_agent(&wave.game.board.paths().best_moves, wave, nearest).look_up(&FIRST_MOVE)
}

/// Each live lane's entry for the way from its agent to its cell of `goals`.
#[inline(always)]
pub(super) fn from_agent<B: Backend>(
    table: &PairTable,
    wave: &Wave<B>,
    goals: Bytes<B>,
) -> Bytes<B> {
    let agents = wave.agent.packed().to_array();
    let goals = goals.to_array();
    let mut entries = [0; LANES];
    for lane in ones(wave.live.bits()) {
        entries[lane] = table[usize::from(agents[lane])][usize::from(goals[lane])];
    }
    Bytes::from_array(entries)
}
