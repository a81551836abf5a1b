//! Sixty-four playouts in step. This is `Playout`, with masks where that has branches.

use std::ops::Range;

use super::collisions::{Contacts, Fate};
use super::lanes::{Backend, Bytes, LANES, Mask};
use super::motion::{Course, Spot, Thing, Walls, WaveDice};
use super::slots::slots;
use crate::board::{START, START_CLEARANCE, TELEPORT_CLEARANCE};
use crate::dice::{AGENT, Dice, Purpose, Roll, SEATS};
use crate::engine::Series;
use crate::movement::Movement;
use crate::outcome::{Ending, Outcome};
use crate::rules::{Game, Piece};

/// The last move of an agent that has made none.
const NO_MOVE: u8 = 4;

pub(super) struct Wave<'a, B: Backend> {
    pub(super) game: &'a Game,
    pub(super) walls: Walls<'a>,
    pub(super) dice: WaveDice,
    /// The steps that the wave has played.
    pub(super) clock: u8,
    /// The lanes whose playouts go on.
    pub(super) live: Mask<B>,
    pub(super) agent: Spot<B>,
    pub(super) last_move: Bytes<B>,
    /// By slot.
    things: [Thing<B>; AGENT],
    fates: [Fate<B>; AGENT + 1],
    /// The packed cells of the things, by slot, as collisions are found.
    cells: [Bytes<B>; AGENT],
    previous: Bytes<B>,
    scores: [i32; LANES],
    steps: Bytes<B>,
    idle_steps: Bytes<B>,
    died: Mask<B>,
}

impl<'a, B: Backend> Wave<'a, B> {
    #[inline(always)]
    pub(super) fn new(game: &'a Game) -> Self {
        let zero = Bytes::splat(0);
        Self {
            game,
            walls: Walls::new(&game.board),
            dice: WaveDice::default(),
            clock: 0,
            live: Mask::splat(false),
            agent: Spot::grave(),
            last_move: zero,
            things: [Thing { spot: Spot::grave(), course: Course::facing(zero) }; AGENT],
            fates: [Fate::nothing(); AGENT + 1],
            cells: [zero; AGENT],
            previous: zero,
            scores: [0; LANES],
            steps: zero,
            idle_steps: zero,
            died: Mask::splat(false),
        }
    }

    #[inline(always)]
    pub(super) fn things_of(&self, colour: Piece) -> &[Thing<B>] {
        &self.things[slots(self.game, colour)]
    }

    /// Sets up some playouts of a series, from the first lane on.
    #[inline(always)]
    pub(super) fn deal(&mut self, series: &Series, playouts: Range<usize>) {
        for (key, playout) in playouts.clone().step_by(SEATS).enumerate() {
            let dice = Dice::new(series.seed, series.deal_of(playout));
            self.dice.low_keys[key] = dice.low_key;
            self.dice.high_keys[key] = dice.high_key;
        }

        let lanes = Bytes::from_array(std::array::from_fn(|lane| lane as u8));
        self.clock = 0;
        self.live = lanes.below(playouts.len() as u8);
        self.scores = [0; LANES];
        self.died = Mask::splat(false);
        self.steps = Bytes::splat(0);
        self.idle_steps = Bytes::splat(0);

        self.place_agent();
        self.previous = self.agent.packed();
        self.last_move = Bytes::splat(NO_MOVE);

        for colour in Piece::COLOURS {
            for slot in slots(self.game, colour) {
                let spot = self.scatter(Spot::grave(), self.live, slot, START_CLEARANCE);
                let heading = self.dice.bytes(Roll::new(0, slot, Purpose::Heading)) & 3;
                self.things[slot] = Thing { spot, course: Course::facing(heading) };
            }
        }
    }

    #[inline(always)]
    pub(super) fn is_running(&self) -> bool {
        self.clock < self.game.rules.time_limit && self.live.any()
    }

    #[inline(always)]
    pub(super) fn step(&mut self, moves: Bytes<B>, contacts: &Contacts) {
        self.clock += 1;
        self.steps = self.steps.count(self.live);
        self.move_agent(moves);
        self.move_things();
        let agent = self.agent.packed();
        let points = contacts.resolve(self.game, self.live, agent, &self.cells, &mut self.fates);
        self.apply_effects(contacts);

        self.live = self.live & !self.died & add_points(&mut self.scores, &points, self.game);
    }

    /// Adds the outcomes of the first `count` lanes.
    #[inline(always)]
    pub(super) fn record(&self, count: usize, outcomes: &mut Vec<Outcome>) {
        let died = self.died.bits();
        let steps = self.steps.to_array();
        let idle = self.idle_steps.to_array();
        outcomes.extend((0..count).map(|lane| {
            let score = self.scores[lane];
            let ending = match (died >> lane & 1 == 1, score >= self.game.rules.target_score.into())
            {
                (true, _) => Ending::Died,
                (false, true) => Ending::Won,
                (false, false) => Ending::OutOfTime,
            };
            Outcome { ending, score, steps: steps[lane], idle_steps: idle[lane] }
        }));
    }

    #[inline(always)]
    fn place_agent(&mut self) {
        let mut waiting = self.live;
        let mut roll = Roll::new(0, AGENT, Purpose::Cell);
        while waiting.any() {
            let byte = self.dice.bytes::<B>(roll);
            let spot =
                Spot { x: (byte & 3) + *START.start(), y: byte.shift_right(6) + *START.start() };
            self.agent.replace(waiting, spot);
            waiting = waiting & self.walls.cover(spot);
            roll = roll.again();
        }
    }

    #[inline(always)]
    fn move_agent(&mut self, moves: Bytes<B>) {
        let (next, blocked) = self.walls.step(self.agent, moves);
        let idle = blocked | next.packed().equals(self.previous);
        self.idle_steps = self.idle_steps.count(idle & self.live);
        self.previous = self.agent.packed();
        self.agent = next;
        self.last_move = moves;
    }

    #[inline(always)]
    fn move_things(&mut self) {
        for colour in Piece::COLOURS {
            let movement = self.game.rules.herd(colour).movement;
            for slot in slots(self.game, colour) {
                let thing = &mut self.things[slot];
                let roll = Roll::new(self.clock, slot, Purpose::Heading);
                match movement {
                    Movement::RandomShort => thing.course.heading = self.dice.bytes(roll) & 3,
                    Movement::RandomLong => thing.course.roam(self.live, &self.dice, roll),
                    _ => {}
                }
                if movement != Movement::Still {
                    *thing = self.walls.advance(*thing, movement);
                }
                self.cells[slot] = thing.spot.packed();
            }
        }
    }

    #[inline(always)]
    fn apply_effects(&mut self, contacts: &Contacts) {
        let Fate { dies, teleports } = self.fates[AGENT];
        self.died = self.died | dies;
        self.agent = self.scatter(self.agent, teleports & !dies, AGENT, TELEPORT_CLEARANCE);

        for colour in Piece::COLOURS {
            if !contacts.affect(colour) {
                continue;
            }
            for slot in slots(self.game, colour) {
                let Fate { dies, teleports } = self.fates[slot];
                let mut spot = self.things[slot].spot;
                spot.replace(dies, Spot::grave());
                self.things[slot].spot =
                    self.scatter(spot, teleports & !dies, slot, TELEPORT_CLEARANCE);
            }
        }
    }

    /// Moves the `waiting` lanes of `spot` to free cells further than `clearance` from the agent.
    #[inline(always)]
    fn scatter(
        &self,
        mut spot: Spot<B>,
        mut waiting: Mask<B>,
        slot: usize,
        clearance: u8,
    ) -> Spot<B> {
        let mut roll = Roll::new(self.clock, slot, Purpose::Cell);
        while waiting.any() {
            // Rolls overlap in the processor, so a few spare ones cost less than a wrong branch.
            for _ in 0..3 {
                let byte = self.dice.bytes::<B>(roll);
                let drawn = Spot { x: byte & 15, y: byte.shift_right(4) };
                let fits = !self.walls.cover(drawn) & drawn.distance(self.agent).above(clearance);
                spot.replace(waiting & fits, drawn);
                waiting = waiting & !fits;
                roll = roll.again();
            }
        }
        spot
    }
}

/// Returns the lanes that are still short of the target.
#[inline(always)]
fn add_points<B: Backend>(
    scores: &mut [i32; LANES],
    points: &[i16; LANES],
    game: &Game,
) -> Mask<B> {
    let target = i32::from(game.rules.target_score);
    let mut short = [0; LANES];
    for ((score, &points), short) in scores.iter_mut().zip(points).zip(&mut short) {
        *score = score.wrapping_add(points.into());
        *short = u8::from(*score < target);
    }
    Bytes::from_array(short).equals(1)
}
