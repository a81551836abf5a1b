//! Scripts and planners, for a whole wave. They decide a lane at a time, and use vectors within it.

use super::lanes::{Backend, Bytes, LANES};
use super::wave::Wave;
use crate::bits::ones;
use crate::cell::{Cell, Direction};
use crate::players::sight::{Seen, Sight, Sighted};
use crate::rules::{Game, MAX_COUNT, Piece};

/// One thing's cell and heading in each lane.
#[derive(Clone, Copy)]
struct Column {
    cells: [u8; LANES],
    headings: [u8; LANES],
}

pub(super) struct SightedLanes<'a> {
    seats: [usize; LANES],
    sight: Sight<'a>,
    /// By colour.
    columns: [[Column; MAX_COUNT as usize]; 3],
}

impl<'a> SightedLanes<'a> {
    pub(super) fn new(game: &'a Game) -> Self {
        let column = Column { cells: [0; LANES], headings: [0; LANES] };
        Self { seats: [0; LANES], sight: Sight::empty(game), columns: [[column; _]; 3] }
    }

    pub(super) fn seat(&mut self, seats: &[usize; LANES]) {
        self.seats = *seats;
    }

    #[inline(always)]
    pub(super) fn choose<B: Backend>(
        &mut self,
        players: &[impl Sighted],
        wave: &Wave<B>,
    ) -> Bytes<B> {
        for colour in Piece::COLOURS {
            for (column, thing) in
                self.columns[colour as usize].iter_mut().zip(wave.things_of(colour))
            {
                column.cells = thing.spot.packed().to_array();
                column.headings = thing.course.heading.to_array();
            }
        }
        let agents = wave.agent.packed().to_array();
        let coins = wave.dice.bytes::<B>(Sight::coin_roll(wave.clock)).to_array();

        let mut moves = [0; LANES];
        self.sight.steps = wave.clock;
        for lane in ones(wave.live.bits()) {
            self.sight.agent = Cell(agents[lane]);
            self.sight.coin = coins[lane];
            self.look_at_things(lane);
            moves[lane] = players[self.seats[lane]].choose(&self.sight) as u8;
        }
        Bytes::from_array(moves)
    }

    #[inline(always)]
    fn look_at_things(&mut self, lane: usize) {
        for colour in Piece::COLOURS {
            let dealt = usize::from(self.sight.game.rules.herd(colour).count);
            let flock = &mut self.sight.flocks[colour as usize];
            let mut count = 0;
            for column in &self.columns[colour as usize][..dealt] {
                let cell = Cell(column.cells[lane]);
                flock.things[count] =
                    Seen { cell, heading: Direction::from_bits(column.headings[lane]) };
                count += usize::from(cell != Cell::NOWHERE);
            }
            flock.count = count;
        }
    }
}
