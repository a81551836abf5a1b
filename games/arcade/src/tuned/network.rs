//! The paper's network, for a whole wave.
//!
//! Most playouts see just what they saw one or two steps ago, and repeat that move. For the others,
//! inputs are 0 or 1 and few are set, so the first layer is a short sum of rows. Those sums are
//! packed together, which leaves no gaps in tanh's vectors.

use wide::f32x4;

use super::lanes::{Aligned, Backend, Bytes, COLUMNS, LANES, ROW, Row};
use super::senses::{Glance, NO_INPUT, Senses};
use super::wave::Wave;
use crate::bits::ones;
use crate::board::Board;
use crate::players::network::{HIDDEN, INPUTS, OUTPUTS, TANH_LIMIT, TANH_TERMS, WALLS, layers};

/// The hidden units that fill one AVX2 register.
const FIRST_UNITS: usize = 8;
const ZEROS: Row = Aligned([0.0; ROW]);
/// A network's rows are one for each input, one of zeros, then one for each view of the walls.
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

/// The hidden units of the lanes that choose anew, in two parts that each pack into whole vectors.
struct HiddenUnits {
    first: Aligned<[[f32; FIRST_UNITS]; LANES]>,
    rest: Aligned<[[f32; HIDDEN - FIRST_UNITS]; LANES]>,
}

impl HiddenUnits {
    #[inline(always)]
    fn set(&mut self, place: usize, sums: &Row) {
        self.first.0[place].copy_from_slice(&sums.0[..FIRST_UNITS]);
        self.rest.0[place].copy_from_slice(&sums.0[FIRST_UNITS..HIDDEN]);
    }

    #[inline(always)]
    fn add(&mut self, place: usize, row: &Row) {
        // A copy cannot overlap the sums, so the loops become vectors.
        let row = *row;
        for (sum, weight) in self.first.0[place].iter_mut().zip(&row.0) {
            *sum += weight;
        }
        for (sum, weight) in self.rest.0[place].iter_mut().zip(&row.0[FIRST_UNITS..]) {
            *sum += weight;
        }
    }

    /// Turns the sums of the first `count` places into activations.
    #[inline(always)]
    fn activate<B: Backend>(&mut self, count: usize) {
        for sums in [self.first.0.as_flattened_mut(), self.rest.0.as_flattened_mut()] {
            let vectors = (count * (sums.len() / LANES)).div_ceil(ROW);
            for sums in sums.as_chunks_mut().0.iter_mut().take(vectors) {
                *sums = B::to_row(tanh::<B>(B::from_row(Aligned(*sums)))).0;
            }
        }
    }

    /// The first direction with the largest output.
    #[inline(always)]
    fn decide(&self, place: usize, weights: &OutputLayer) -> u8 {
        let mut outputs = weights[HIDDEN];
        for (&activation, &weights) in self.first.0[place].iter().zip(weights) {
            outputs += weights * f32x4::splat(activation);
        }
        for (&activation, &weights) in self.rest.0[place].iter().zip(&weights[FIRST_UNITS..]) {
            outputs += weights * f32x4::splat(activation);
        }

        let [a, b, c, d] = outputs.to_array();
        let pairs = outputs.fast_max(f32x4::from_array([b, a, d, c]));
        let [a, b, c, d] = pairs.to_array();
        let largest = pairs.fast_max(f32x4::from_array([c, d, a, b]));
        outputs.simd_eq(largest).to_bitmask().trailing_zeros() as u8
    }
}

/// For each hidden unit and then the bias, its weight in every output.
type OutputLayer = [f32x4; HIDDEN + 1];

pub(super) struct NetworkLanes<'a, B: Backend> {
    board: &'a Board,
    rows: FirstLayers,
    output_layers: [OutputLayer; LANES],
    /// Each lane's place in `output_layers`.
    networks: [u8; LANES],
    hidden: HiddenUnits,
    senses: Senses<B>,
    /// The last two glances, at the parity of their steps, and the moves that followed.
    recent: [(Glance<B>, Bytes<B>); 2],
}

impl<'a, B: Backend> NetworkLanes<'a, B> {
    #[inline(always)]
    pub(super) fn new(board: &'a Board) -> Self {
        Self {
            board,
            rows: FirstLayers::new(),
            output_layers: [[f32x4::ZERO; HIDDEN + 1]; LANES],
            networks: [0; LANES],
            hidden: HiddenUnits { first: Aligned([[0.0; _]; _]), rest: Aligned([[0.0; _]; _]) },
            senses: Senses::new(),
            recent: [(Glance::unknown(), Bytes::splat(0)); 2],
        }
    }

    #[inline(always)]
    pub(super) fn seat(&mut self, players: &[Vec<f32>], seats: &[usize; LANES]) {
        self.rows.load::<B>(players, seats, self.board);
        self.networks = seats.map(|player| (player - seats[0]) as u8);
        let seated = &players[seats[0]..=seats[LANES - 1]];
        for (layer, weights) in self.output_layers.iter_mut().zip(seated) {
            let outputs = &layers(weights).1[..OUTPUTS];
            for (unit, weights) in layer.iter_mut().enumerate() {
                *weights = f32x4::from_array(std::array::from_fn(|output| outputs[output][unit]));
            }
        }
        self.recent = [(Glance::unknown(), Bytes::splat(0)); 2];
    }

    #[inline(always)]
    pub(super) fn choose(&mut self, wave: &Wave<B>) -> Bytes<B> {
        let glance = self.senses.glance(wave);
        let [(even, even_moves), (odd, odd_moves)] = &self.recent;
        let repeats_even = glance.repeats(even);
        let mut moves = repeats_even.select(*even_moves, *odd_moves).to_array();
        let choosing = (wave.live & !(repeats_even | glance.repeats(odd))).bits();

        self.sum_inputs(&glance, choosing);
        self.hidden.activate::<B>(choosing.count_ones() as usize);
        for (place, lane) in ones(choosing).enumerate() {
            let layer = &self.output_layers[usize::from(self.networks[lane]) % LANES];
            moves[lane] = self.hidden.decide(place % LANES, layer);
        }

        let moves = Bytes::from_array(moves);
        self.recent[usize::from(wave.clock % 2)] = (glance, moves);
        moves
    }

    #[inline(always)]
    fn sum_inputs(&mut self, glance: &Glance<B>, choosing: u64) {
        let walls = glance.walls.to_array();
        let mut inputs = [[0; LANES]; 5];
        for (bytes, input) in inputs.iter_mut().zip(&glance.inputs) {
            *bytes = input.to_array();
        }
        for (place, lane) in ones(choosing).enumerate() {
            let rows = self.rows.of(lane);
            let mut sum = rows[WALL_VIEWS + usize::from(walls[lane])];
            for inputs in &inputs {
                add_row::<B>(&mut sum, &rows[usize::from(inputs[lane])]);
            }
            self.hidden.set(place % LANES, &sum);
        }

        let mut further = glance.further;
        loop {
            let crowded = choosing & further.below(NO_INPUT).bits();
            if crowded == 0 {
                break;
            }
            let inputs = further.to_array();
            for lane in ones(crowded) {
                let place = (choosing & ((1 << lane) - 1)).count_ones() as usize;
                self.hidden.add(place % LANES, &self.rows.of(lane)[usize::from(inputs[lane])]);
            }
            further = self.senses.seen_after(further);
        }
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
    let biases = std::mem::replace(&mut inputs[usize::from(NO_INPUT)], ZEROS);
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
