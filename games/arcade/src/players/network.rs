//! The paper's controller: a 60-10-4 perceptron.
//!
//! Its weights are the rows of the hidden units, then of the outputs, each with its bias last.

use super::first_largest;
use crate::board::VIEW;
use crate::cell::Direction;
use crate::playout::Playout;
use crate::rules::Piece;

pub(crate) const INPUTS: usize = 60;
pub(crate) const HIDDEN: usize = 10;
pub(crate) const OUTPUTS: usize = 4;
pub(crate) const WEIGHTS: usize = HIDDEN * (INPUTS + 1) + OUTPUTS * (HIDDEN + 1);
/// The first input of the wall field. The three colours' fields come before it.
pub(crate) const WALLS: usize = 3 * VIEW.len();
/// The first input of the directions to the nearest things.
pub(crate) const BEARINGS: usize = WALLS + VIEW.len();
/// A minimax fit of tanh, up to the limit beyond which it is taken as flat.
pub(crate) const TANH_TERMS: [f32; 4] = [163.798_19, 13.097_95, 164.059_11, 67.136_09];
pub(crate) const TANH_LIMIT: f32 = 4.25;
/// No sum of weights this small overflows.
pub(super) const MAX_WEIGHT: f32 = 1e30;

/// The rows of the hidden units, and of the outputs.
pub(crate) fn layers(weights: &[f32]) -> (&[[f32; INPUTS + 1]], &[[f32; HIDDEN + 1]]) {
    let (hidden, output) = weights.split_at(HIDDEN * (INPUTS + 1));
    (hidden.as_chunks().0, output.as_chunks().0)
}

pub(super) fn choose(weights: &[f32], playout: &Playout) -> Direction {
    let inputs = inputs(playout);
    let (hidden_rows, output_rows) = layers(weights);
    let hidden: [f32; HIDDEN] = std::array::from_fn(|unit| {
        // The order of a sum decides its last bit, and every engine keeps to this one.
        let row = &hidden_rows[unit];
        let sum = add_products(row[INPUTS], &row[WALLS..], &inputs[WALLS..]);
        tanh(add_products(sum, row, &inputs[..WALLS]))
    });
    first_largest(std::array::from_fn(|output| {
        add_products(output_rows[output][HIDDEN], &output_rows[output], &hidden)
    }))
}

fn add_products(start: f32, weights: &[f32], values: &[f32]) -> f32 {
    weights.iter().zip(values).fold(start, |sum, (weight, value)| sum + weight * value)
}

/// A rational function within 0.001 of tanh, which rounds alike on every processor.
fn tanh(x: f32) -> f32 {
    let [a, b, c, d] = TANH_TERMS;
    let x = x.clamp(-TANH_LIMIT, TANH_LIMIT);
    let square = x * x;
    x * (a + b * square) / (c + square * (d + square))
}

pub(crate) fn inputs(playout: &Playout) -> [f32; INPUTS] {
    let mut inputs = [0.0; INPUTS];
    let agent = playout.agent;

    for thing in playout.things.iter().filter(|thing| thing.cell.distance(agent) <= 2) {
        if let Some(place) = VIEW.iter().position(|&seen| seen == agent.offset_to(thing.cell)) {
            inputs[thing.colour as usize * VIEW.len() + place] = 1.0;
        }
    }

    for (input, offset) in inputs[WALLS..].iter_mut().zip(VIEW) {
        *input = playout.game.board.is_wall_at(agent, offset).into();
    }

    for colour in Piece::COLOURS {
        let cells = playout.things_of(colour).map(|thing| thing.cell);
        if let Some(nearest) = cells.min_by_key(|cell| cell.distance(agent)) {
            inputs[BEARINGS + 4 * colour as usize + bearing(agent.offset_to(nearest)) as usize] =
                1.0;
        }
    }
    inputs
}

fn bearing((dx, dy): (i8, i8)) -> Direction {
    match (dx.abs() > dy.abs(), dx > 0, dy > 0) {
        (true, true, _) => Direction::Right,
        (true, false, _) => Direction::Left,
        (false, _, true) => Direction::Down,
        (false, _, false) => Direction::Up,
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn tanh_is_within_a_thousandth() {
        for x in (-12_000..12_000).map(|n| n as f32 / 1000.0) {
            let grown = ludoforge_evolve::math::exp(2.0 * f64::from(x));
            let error = f64::from(super::tanh(x)) - (grown - 1.0) / (grown + 1.0);
            assert!(error.abs() < 0.001, "{error} at {x}");
        }
    }
}
