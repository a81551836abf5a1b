//! The symmetric controller, for a whole wave. Every lane may have its own weights.

use super::lanes::{Backend, Bytes, LANES, Mask};
use super::motion::{Course, FURTHEST, Spot, Thing};
use super::naive::from_agent;
use super::wave::Wave;
use crate::cell::{Cell, Direction};
use crate::movement::Movement;
use crate::players::symmetric::{CUES, FORESIGHT, POUNCE_RANGE, Weights, cues_of};
use crate::rules::Piece;

pub(super) struct SymmetricLanes<B: Backend> {
    weights: [Bytes<B>; CUES],
}

impl<B: Backend> SymmetricLanes<B> {
    #[inline(always)]
    pub(super) fn new() -> Self {
        Self { weights: [Bytes::splat(0); CUES] }
    }

    #[inline(always)]
    pub(super) fn seat(&mut self, players: &[Weights], seats: &[usize; LANES]) {
        let mut by_cue = [[0; LANES]; CUES];
        for (lane, &player) in seats.iter().enumerate() {
            for (lanes, weight) in by_cue.iter_mut().zip(players[player]) {
                lanes[lane] = weight as u8;
            }
        }
        for (weights, lanes) in self.weights.iter_mut().zip(by_cue) {
            *weights = Bytes::from_array(lanes);
        }
    }

    #[inline(always)]
    pub(super) fn choose(&self, wave: &Wave<B>) -> Bytes<B> {
        let centre = Spot::splat(Cell::CENTRE.x(), Cell::CENTRE.y());
        let mut ends = [wave.agent; 4];
        let mut ratings = [Bytes::splat(0); 4];

        for direction in Direction::ALL {
            let (end, blocked) = wave.walls.step(wave.agent, Bytes::splat(direction as u8));
            let cues = [
                blocked,
                wave.last_move.equals(direction as u8),
                wave.last_move.equals(direction.turned(2) as u8),
                end.distance(centre).below(wave.agent.distance(centre)),
            ];
            ends[direction as usize] = end;
            add_weights(&mut ratings[direction as usize], &self.weights, cues);
        }

        for colour in Piece::COLOURS {
            if !wave.things_of(colour).is_empty() {
                self.rate_colour(colour, wave, &ends, &mut ratings);
            }
        }

        let mut choice = Bytes::splat(0);
        let mut best = ratings[0];
        for (direction, rating) in (0_u8..).zip(ratings).skip(1) {
            let better = rating.above(best);
            choice = better.select(direction, choice);
            best = better.select(rating, best);
        }
        choice
    }

    #[inline(always)]
    fn rate_colour(
        &self,
        colour: Piece,
        wave: &Wave<B>,
        ends: &[Spot<B>; 4],
        ratings: &mut [Bytes<B>; 4],
    ) {
        let movement = wave.game.rules.herd(colour).movement;
        let mut nearest = Thing { spot: Spot::grave(), course: Course::facing(Bytes::splat(0)) };
        let mut range = Bytes::splat(FURTHEST);
        let mut gaps = [Bytes::splat(FURTHEST); 4];
        let [up, right, down, left] = *ends;

        for &thing in wave.things_of(colour) {
            let thing =
                if movement.keeps_heading() { wave.walls.advance(thing, movement) } else { thing };
            let Spot { x, y } = thing.spot;
            let across = (x - wave.agent.x).abs();
            let along = (y - wave.agent.y).abs();
            gaps = [
                gaps[0].min(across + (y - up.y).abs()),
                gaps[1].min(along + (x - right.x).abs()),
                gaps[2].min(across + (y - down.y).abs()),
                gaps[3].min(along + (x - left.x).abs()),
            ];
            let nearer = (across + along).below(range);
            range = range.min(across + along);
            nearest.spot.replace(nearer, thing.spot);
            nearest.course.heading = nearer.select(thing.course.heading, nearest.course.heading);
        }

        let best_moves = &wave.game.board.paths().best_moves;
        let approaches = from_agent(best_moves, wave, nearest.spot.packed());
        let mut intercepts = Bytes::splat(0);
        if movement.keeps_heading() {
            let point = meeting_point(nearest, movement, wave, wave.live & range.below(FURTHEST));
            intercepts = from_agent(best_moves, wave, point.packed());
        }

        for (way, (rating, gap)) in ratings.iter_mut().zip(gaps).enumerate() {
            let approach = (approaches & 1 << way).above(0);
            let cues = [
                gap.equals(0),
                gap.equals(1),
                gap.equals(2),
                approach,
                approach & !range.above(POUNCE_RANGE),
                (intercepts & 1 << way).above(0),
            ];
            add_weights(rating, &self.weights[cues_of(colour)], cues);
        }
    }
}

#[inline(always)]
fn add_weights<B: Backend, const N: usize>(
    rating: &mut Bytes<B>,
    weights: &[Bytes<B>],
    cues: [Mask<B>; N],
) {
    for cue in 0..N {
        *rating = cues[cue].select(rating.saturating_add(weights[cue]), *rating);
    }
}

/// Follows `quarry`, in the lanes of `following`, until the agent could be there first.
#[inline(always)]
fn meeting_point<B: Backend>(
    mut quarry: Thing<B>,
    movement: Movement,
    wave: &Wave<B>,
    mut following: Mask<B>,
) -> Spot<B> {
    let mut point = quarry.spot;
    for steps in 1..FORESIGHT {
        following = following & quarry.spot.distance(wave.agent).above(steps);
        if !following.any() {
            break;
        }
        quarry = wave.walls.advance(quarry, movement);
        point.replace(following, quarry.spot);
    }
    point
}
