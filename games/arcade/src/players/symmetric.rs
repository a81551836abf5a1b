//! Our controller: it rates each move by one set of weights, so what it learns about a thing on
//! its left holds on every side. It sees which way things face, but never the dice.

use super::first_largest;
use crate::cell::{Cell, Direction};
use crate::playout::{Playout, Thing};
use crate::rules::{Piece, Rules};

/// The cues about a move itself: `blocked`, `repeat`, `reverse` and `inward`.
pub(crate) const MOVE_CUES: usize = 4;
/// The cues about a colour: `meet`, `beside`, `near`, `approach`, `pounce` and `intercept`.
pub(crate) const COLOUR_CUES: usize = 6;
pub(crate) const CUES: usize = MOVE_CUES + 3 * COLOUR_CUES;
/// The distance within which an approach is also a pounce.
pub(crate) const POUNCE_RANGE: u8 = 4;
/// How many steps ahead it follows a thing, to find where to head it off.
pub(crate) const FORESIGHT: u8 = 14;

/// What each cue adds to the rating of a move. Sums stop at the ends of `i8`.
pub(crate) type Weights = [i8; CUES];

/// Where the weights of `colour` are.
pub(crate) fn cues_of(colour: Piece) -> std::ops::Range<usize> {
    let first = MOVE_CUES + colour as usize * COLOUR_CUES;
    first..first + COLOUR_CUES
}

/// Zeroes the weights of the colours that `rules` does not have.
pub(crate) fn forget_absent(weights: &mut Weights, rules: &Rules) {
    for colour in Piece::COLOURS.into_iter().filter(|&colour| rules.herd(colour).count == 0) {
        weights[cues_of(colour)].fill(0);
    }
}

/// A script: it heads off the nearest thing of `colour`, and minds nothing else.
pub(crate) fn hunter(colour: Piece) -> Weights {
    let mut weights = [0; CUES];
    weights[cues_of(colour)].copy_from_slice(&[8, 0, 0, 1, 0, 2]);
    weights
}

/// A script: it takes any rewarding thing that is close, and otherwise hunts each colour in turn.
pub(crate) fn glutton(rules: &Rules) -> Weights {
    let mut weights = [0; CUES];
    let rewarding = rules.colours().filter(|&colour| rules.points(colour, Piece::Agent) > 0);
    for (colour, priority) in rewarding.zip([1, 3, 9]) {
        weights[cues_of(colour)].copy_from_slice(&[40, 0, 0, priority, 20, priority]);
    }
    weights
}

pub(super) fn choose(weights: &Weights, playout: &Playout) -> Direction {
    let rate = |cues: [bool; CUES]| {
        let present = weights.iter().zip(cues).filter(|&(_, cue)| cue);
        present.fold(0_i8, |sum, (&weight, _)| sum.saturating_add(weight))
    };
    first_largest(cues(playout).map(rate))
}

/// What is true of each of the four moves.
pub(crate) fn cues(playout: &Playout) -> [[bool; CUES]; 4] {
    let board = &playout.game.board;
    let agent = playout.agent;
    let forecasts = Piece::COLOURS.map(|colour| Forecast::new(colour, playout));

    Direction::ALL.map(|direction| {
        let end = board.step(agent, direction);
        let leads_to = |goal: Cell| {
            board.paths().best_moves[agent.index()][goal.index()] >> direction as u8 & 1 == 1
        };
        let mut cues = [false; CUES];
        cues[..MOVE_CUES].copy_from_slice(&[
            end == agent,
            playout.last_move == Some(direction),
            playout.last_move == Some(direction.turned(2)),
            end.distance(Cell::CENTRE) < agent.distance(Cell::CENTRE),
        ]);
        for (colour, forecast) in Piece::COLOURS.into_iter().zip(&forecasts) {
            let Some(Forecast { things, nearest, meeting_point }) = forecast else { continue };
            let gap = things.iter().map(|thing| thing.cell.distance(end)).min();
            cues[cues_of(colour)].copy_from_slice(&[
                gap == Some(0),
                gap == Some(1),
                gap == Some(2),
                leads_to(*nearest),
                leads_to(*nearest) && agent.distance(*nearest) <= POUNCE_RANGE,
                meeting_point.is_some_and(leads_to),
            ]);
        }
        cues
    })
}

/// The things of one colour a step from now, if each goes on as it faces.
struct Forecast {
    things: Vec<Thing>,
    nearest: Cell,
    /// The first cell on the nearest one's way that the agent could reach in time.
    meeting_point: Option<Cell>,
}

impl Forecast {
    fn new(colour: Piece, playout: &Playout) -> Option<Self> {
        let board = &playout.game.board;
        let agent = playout.agent;
        let movement = playout.game.rules.herd(colour).movement;

        let mut things: Vec<Thing> = playout.things_of(colour).copied().collect();
        if movement.keeps_heading() {
            things.iter_mut().for_each(|thing| thing.advance(movement, board));
        }

        let nearest = *things.iter().min_by_key(|thing| thing.cell.distance(agent))?;
        let meeting_point = movement.keeps_heading().then(|| {
            let mut quarry = nearest;
            for steps in 1..FORESIGHT {
                if quarry.cell.distance(agent) > steps {
                    quarry.advance(movement, board);
                }
            }
            quarry.cell
        });
        Some(Self { things, nearest: nearest.cell, meeting_point })
    }
}
