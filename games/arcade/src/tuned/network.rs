//! The paper's network, for a whole wave.
//!
//! Inputs are 0 or 1 and few are set, so the first layer is a short sum of rows for each playout.
//! Those sums are then transposed, and the rest runs on sixteen playouts at a time.

use super::lanes::{Aligned, Backend, Bytes, COLUMNS, LANES, ROW, Row};
use super::motion::{FURTHEST, Spot};
use super::wave::Wave;
use crate::bits::ones;
use crate::board::{Board, VIEW};
use crate::cell::Direction;
use crate::players::network::{
    BEARINGS, HIDDEN, INPUTS, OUTPUTS, TANH_LIMIT, TANH_TERMS, WALLS, layers,
};
use crate::rules::Piece;

/// A field of view is kept as two bytes, of this many cells each.
const HALF_VIEW: usize = VIEW.len() / 2;
/// `dx + 6 * dy` differs in its low four bits for every offset in view.
const VIEW_BITS: [[u8; 16]; 2] = {
    let mut halves = [[0; 16]; 2];
    let mut place = 0;
    while place < VIEW.len() {
        let (dx, dy) = VIEW[place];
        halves[place / HALF_VIEW][((dx + 6 * dy) & 15) as usize] = 1 << (place % HALF_VIEW);
        place += 1;
    }
    halves
};
const ZEROS: Row = Aligned([0.0; ROW]);
/// A network's rows are one for each input, one of zeros, then one for each view of the walls.
const NO_INPUT: usize = INPUTS;
const WALL_VIEWS: usize = INPUTS + 1;
/// With this many rows after a network's first, no byte needs a bounds check as an index.
const REACH: usize = WALL_VIEWS + 256;

/// The first layers of a wave's networks, one after another.
struct FirstLayers {
    rows: Vec<Row>,
    /// The byte at which each lane's network starts, with [`REACH`] rows from there on.
    starts: [u32; LANES],
}

impl FirstLayers {
    fn new() -> Self {
        Self { rows: vec![ZEROS; REACH], starts: [0; LANES] }
    }

    /// `seats` is in ascending order.
    #[inline(always)]
    fn load<B: Backend>(&mut self, players: &[Vec<f32>], seats: &[usize; LANES], board: &Board) {
        let first = seats[0];
        let stride = WALL_VIEWS + board.wall_views.len();
        let starts = seats.map(|player| (player - first) * stride);
        self.rows.resize(starts.iter().fold(self.rows.len(), |end, at| end.max(at + REACH)), ZEROS);
        self.starts = starts.map(|start| (start * size_of::<Row>()) as u32);
        for (place, weights) in players[first..=seats[LANES - 1]].iter().enumerate() {
            prepare_rows::<B>(weights, board, &mut self.rows[place * stride..]);
        }
    }

    #[inline(always)]
    #[expect(unsafe_code, reason = "the innermost loop of a vector kernel")]
    fn of(&self, lane: usize) -> &[Row; REACH] {
        // SAFETY: every start is that of a row, and `new` and `load` leave `REACH` rows from there.
        unsafe { &*self.rows.as_ptr().byte_add(self.starts[lane] as usize).cast() }
    }
}

pub(super) struct NetworkLanes<'a> {
    board: &'a Board,
    rows: FirstLayers,
    /// For each sixteen lanes, their output weights.
    outputs: [[[Row; HIDDEN + 1]; OUTPUTS]; LANES / ROW],
    /// Each lane's hidden units, before tanh.
    sums: [Row; LANES],
}

impl<'a> NetworkLanes<'a> {
    pub(super) fn new(board: &'a Board) -> Self {
        let outputs = [[[ZEROS; HIDDEN + 1]; OUTPUTS]; LANES / ROW];
        Self { board, rows: FirstLayers::new(), outputs, sums: [ZEROS; LANES] }
    }

    #[inline(always)]
    pub(super) fn seat<B: Backend>(&mut self, players: &[Vec<f32>], seats: &[usize; LANES]) {
        self.rows.load::<B>(players, seats, self.board);
        for (block, seats) in self.outputs.iter_mut().zip(seats.as_chunks::<ROW>().0) {
            // Each player's weights go in from its first lane on, over those of the one before.
            let seated = B::from_row(Aligned(seats.map(|player| (player - seats[0]) as u8 as f32)));
            for (place, weights) in (0_u8..).zip(&players[seats[0]..=seats[ROW - 1]]) {
                let place = every::<B>(place.into());
                let weights = layers(weights).1.as_flattened();
                for (lanes, &weight) in block.as_flattened_mut().iter_mut().zip(weights) {
                    let old = B::from_row(*lanes);
                    let new = every::<B>(weight);
                    *lanes = B::to_row(B::if_larger(place, seated, old, new));
                }
            }
        }
    }

    #[inline(always)]
    pub(super) fn choose<B: Backend>(&mut self, wave: &Wave<B>) -> Bytes<B> {
        let mut fields = [Bytes::splat(0); 6];
        let mut bearings = [[0; LANES]; 3];
        for colour in Piece::COLOURS {
            let index = colour as usize;
            let (field, bearing) = look(colour, wave);
            [fields[2 * index], fields[2 * index + 1]] = field;
            bearings[index] = bearing.to_array();
        }

        let live = wave.live.bits();
        let cells = wave.agent.packed().to_array();
        let in_use = LANES - live.leading_zeros() as usize;

        for block in (0..LANES / ROW).filter(|block| (live >> (block * ROW)) as u16 != 0) {
            for lane in block * ROW..in_use.min((block + 1) * ROW) {
                let view = self.board.wall_view_at[usize::from(cells[lane])];
                let rows = self.rows.of(lane);
                let mut sum = rows[WALL_VIEWS + usize::from(view)];
                for inputs in &bearings {
                    add_row::<B>(&mut sum, &rows[usize::from(inputs[lane])]);
                }
                self.sums[lane] = sum;
            }
        }

        for (half, field) in fields.into_iter().enumerate() {
            let seen = field.to_array();
            for lane in ones(live & field.above(0).bits()) {
                for place in ones(seen[lane].into()) {
                    add_row::<B>(
                        &mut self.sums[lane],
                        &self.rows.of(lane)[half * HALF_VIEW + place],
                    );
                }
            }
        }

        let mut moves = [0; LANES];
        for (block, moves) in moves.as_chunks_mut::<ROW>().0.iter_mut().enumerate() {
            if (live >> (block * ROW)) as u16 != 0 {
                *moves = decide::<B>(&self.sums.as_chunks().0[block], &self.outputs[block]);
            }
        }
        Bytes::from_array(moves)
    }
}

/// Lays a network's first layer out by input, and sums its biases and walls once for each view.
/// It may write beyond the network's last row.
#[inline(always)]
fn prepare_rows<B: Backend>(weights: &[f32], board: &Board, rows: &mut [Row]) {
    for first in (0..=INPUTS).step_by(COLUMNS) {
        let mut square = [ZEROS; ROW];
        for (unit, row) in square[..HIDDEN].iter_mut().enumerate() {
            row.0.copy_from_slice(&weights[unit * (INPUTS + 1) + first..][..ROW]);
        }
        rows[first..][..COLUMNS].copy_from_slice(&B::transpose(&square));
    }

    let (inputs, views) = rows.split_at_mut(WALL_VIEWS);
    let biases = std::mem::replace(&mut inputs[NO_INPUT], ZEROS);
    for (row, &view) in views.iter_mut().zip(&board.wall_views) {
        let mut sum = biases;
        for place in ones(view.into()) {
            add_row::<B>(&mut sum, &inputs[WALLS + place]);
        }
        *row = sum;
    }
}

#[inline(always)]
fn add_row<B: Backend>(sum: &mut Row, row: &Row) {
    *sum = B::to_row(B::sum(B::from_row(*sum), B::from_row(*row)));
}

/// A colour's field of view, and the input for the direction of its nearest thing.
#[inline(always)]
fn look<B: Backend>(colour: Piece, wave: &Wave<B>) -> ([Bytes<B>; 2], Bytes<B>) {
    let mut field = [Bytes::splat(0); 2];
    let mut nearest = Spot::splat(0, 0);
    let mut range = Bytes::splat(FURTHEST);
    for thing in wave.things_of(colour) {
        let offset = Spot { x: thing.spot.x - wave.agent.x, y: thing.spot.y - wave.agent.y };
        let distance = offset.x.abs() + offset.y.abs();
        let code = distance
            .below(3)
            .select((offset.x + (offset.y + offset.y + offset.y).shift_left(1)) & 15, 0);
        field = [field[0] | code.look_up(&VIEW_BITS[0]), field[1] | code.look_up(&VIEW_BITS[1])];
        nearest.replace(distance.below(range), offset);
        range = range.min(distance);
    }

    let sideways = nearest.x.above(0).select(Direction::Right as u8, Direction::Left as u8);
    let upright = nearest.y.above(0).select(Direction::Down as u8, Direction::Up as u8);
    let bearing = nearest.x.abs().above(nearest.y.abs()).select(sideways, upright);
    let input = bearing + (BEARINGS + 4 * colour as usize) as u8;
    (field, range.below(FURTHEST).select(input, NO_INPUT as u8))
}

/// The moves of sixteen lanes, from their hidden sums.
#[inline(always)]
fn decide<B: Backend>(sums: &[Row; ROW], weights: &[[Row; HIDDEN + 1]; OUTPUTS]) -> [u8; ROW] {
    let mut outputs = [every::<B>(0.0); OUTPUTS];
    for (output, weights) in outputs.iter_mut().zip(weights) {
        *output = B::from_row(weights[HIDDEN]);
    }

    for (unit, &sums) in B::transpose(sums)[..HIDDEN].iter().enumerate() {
        let activation = tanh::<B>(B::from_row(sums));
        for (output, weights) in outputs.iter_mut().zip(weights) {
            *output = B::sum(*output, B::product(B::from_row(weights[unit]), activation));
        }
    }

    // A move rides in the low bits of a float, which is only ever selected.
    let mut choice = every::<B>(0.0);
    let mut largest = outputs[0];
    for (direction, &output) in (1..).zip(&outputs[1..]) {
        choice = B::if_larger(output, largest, every::<B>(f32::from_bits(direction)), choice);
        largest = B::larger(output, largest);
    }

    B::to_row(choice).0.map(|choice| choice.to_bits() as u8)
}

#[inline(always)]
fn tanh<B: Backend>(x: B::Floats) -> B::Floats {
    let [a, b, c, d] = TANH_TERMS;
    let x = B::lesser(B::larger(x, every::<B>(-TANH_LIMIT)), every::<B>(TANH_LIMIT));
    let square = B::product(x, x);
    let above = B::product(x, B::sum(every::<B>(a), B::product(every::<B>(b), square)));
    let below = B::sum(every::<B>(c), B::product(square, B::sum(every::<B>(d), square)));
    B::quotient(above, below)
}

#[inline(always)]
fn every<B: Backend>(value: f32) -> B::Floats {
    B::from_row(Aligned([value; ROW]))
}
