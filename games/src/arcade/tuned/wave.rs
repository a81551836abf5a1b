//! Sixty-four playouts in step. This is `Playout`, with masks where that has branches.

use std::ops::Range;

use super::collisions::{Contacts, Fate};
use super::lanes::{Backend, Bytes, LANES, Mask};
use crate::arcade::board::{Board, Cell, Direction, START, START_CLEARANCE, TELEPORT_CLEARANCE};
use crate::arcade::dice::{self, AGENT, Dice, Purpose, Roll, SEATS};
use crate::arcade::engine::{Ending, Outcome, Series};
use crate::arcade::playout::LONGEST_RUN;
use crate::arcade::rules::{Game, Movement, Piece};

/// A table for [`Bytes::look_up`], from an expression in its index.
macro_rules! table {
    (|$index:ident| $entry:expr) => {{
        let (mut table, mut $index) = ([0_u8; 16], 0_u8);
        while $index < 16 {
            table[$index as usize] = $entry;
            $index += 1;
        }
        table
    }};
}

pub(super) use table;

const STEP_X: [u8; 16] = table!(|heading| Direction::from_bits(heading).offset().0 as u8);
const STEP_Y: [u8; 16] = table!(|heading| Direction::from_bits(heading).offset().1 as u8);
const ROW_START: [u8; 16] = table!(|y| Cell::new(0, y).0);
const LOW_BIT: [u8; 16] = table!(|x| (1_u16 << x) as u8);
const HIGH_BIT: [u8; 16] = table!(|x| (1_u16 << x >> 8) as u8);
/// Anything further than this from the agent is dead.
pub(super) const FURTHEST: u8 = 32;
/// The last move of an agent that has made none.
const NO_MOVE: u8 = 4;

/// A cell in each lane.
#[derive(Clone, Copy)]
pub(super) struct Spot<B: Backend> {
    pub(super) x: Bytes<B>,
    pub(super) y: Bytes<B>,
}

impl<B: Backend> Spot<B> {
    #[inline(always)]
    pub(super) fn splat(x: u8, y: u8) -> Self {
        Self { x: Bytes::splat(x), y: Bytes::splat(y) }
    }

    /// Where the dead lie. It packs to [`Cell::NOWHERE`], is beyond [`FURTHEST`] from every cell,
    /// and has walls all round, so most code needs no mask for them.
    #[inline(always)]
    pub(super) fn grave() -> Self {
        Self::splat(0x4f, 0x0f)
    }

    /// Each lane's [`Cell`].
    #[inline(always)]
    pub(super) fn packed(self) -> Bytes<B> {
        self.y.look_up(&ROW_START) | self.x
    }

    #[inline(always)]
    pub(super) fn distance(self, other: Self) -> Bytes<B> {
        (self.x - other.x).abs() + (self.y - other.y).abs()
    }

    #[inline(always)]
    pub(super) fn replace(&mut self, mask: Mask<B>, new: Self) {
        *self = Self { x: mask.select(new.x, self.x), y: mask.select(new.y, self.y) };
    }
}

#[derive(Clone, Copy)]
pub(super) struct Course<B: Backend> {
    pub(super) heading: Bytes<B>,
    steps_left: Bytes<B>,
}

impl<B: Backend> Course<B> {
    #[inline(always)]
    pub(super) fn facing(heading: Bytes<B>) -> Self {
        Self { heading, steps_left: Bytes::splat(0) }
    }

    /// One step of a `random-long` mover's choices, in the lanes of `mask`.
    #[inline(always)]
    pub(super) fn roam(&mut self, mask: Mask<B>, dice: &WaveDice, mut roll: Roll) {
        let mut choosing = mask & self.steps_left.equals(0);
        // Two rolls nearly always settle every lane, which makes the branch easy to predict.
        while choosing.any() {
            for _ in 0..2 {
                let byte = dice.bytes::<B>(roll);
                let mut length = byte.shift_right(2);
                let taken = choosing & length.below(6 * LONGEST_RUN);
                for multiple in [3, 1, 1] {
                    length = length.min(length - multiple * LONGEST_RUN);
                }
                self.heading = taken.select(byte & 3, self.heading);
                self.steps_left = taken.select(length + 1, self.steps_left);
                (choosing, roll) = (choosing & !taken, roll.again());
            }
        }
        self.steps_left = self.steps_left - 1;
    }
}

#[derive(Clone, Copy)]
pub(super) struct Thing<B: Backend> {
    pub(super) spot: Spot<B>,
    pub(super) course: Course<B>,
}

/// The keys of a wave's [`Dice`].
#[derive(Default)]
pub(super) struct WaveDice {
    low_keys: [u32; LANES / SEATS],
    high_keys: [u32; LANES / SEATS],
}

impl WaveDice {
    #[inline(always)]
    pub(super) fn bytes<B: Backend>(&self, roll: Roll) -> Bytes<B> {
        let mut bytes = [0; LANES];
        for (key, seats) in bytes.as_chunks_mut().0.iter_mut().enumerate() {
            *seats = roll.hash(self.low_keys[key], self.high_keys[key]);
        }
        Bytes::from_array(bytes)
    }
}

/// The rows of a board, split into bytes.
pub(super) struct Walls {
    low: [u8; 16],
    high: [u8; 16],
}

impl Walls {
    fn new(board: &Board) -> Self {
        Self { low: board.free.map(|row| row as u8), high: board.free.map(|row| (row >> 8) as u8) }
    }

    /// For spots that are at most one step off the grid.
    #[inline(always)]
    fn cover<B: Backend>(&self, Spot { x, y }: Spot<B>) -> Mask<B> {
        let low = y.look_up(&self.low) & x.look_up(&LOW_BIT);
        let high = y.look_up(&self.high) & x.look_up(&HIGH_BIT);
        (low | high).equals(0)
    }

    /// Where a move ends, and whether a wall stopped it.
    #[inline(always)]
    pub(super) fn step<B: Backend>(&self, from: Spot<B>, heading: Bytes<B>) -> (Spot<B>, Mask<B>) {
        let (x, y) = (from.x + heading.look_up(&STEP_X), from.y + heading.look_up(&STEP_Y));
        let mut end = Spot { x, y };
        let blocked = self.cover(end);
        end.replace(blocked, from);
        (end, blocked)
    }

    /// A thing after a step forward or, at a wall, the turn of its `movement`.
    #[inline(always)]
    pub(super) fn advance<B: Backend>(&self, thing: Thing<B>, movement: Movement) -> Thing<B> {
        let (spot, blocked) = self.step(thing.spot, thing.course.heading);
        let heading = (thing.course.heading + blocked.select(movement.turn(), 0)) & 3;
        Thing { spot, course: Course { heading, ..thing.course } }
    }
}

pub(super) struct Wave<'a, B: Backend> {
    pub(super) game: &'a Game,
    pub(super) walls: Walls,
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

/// The slots of the things of `colour`.
#[inline(always)]
pub(super) fn slots(game: &Game, colour: Piece) -> Range<usize> {
    dice::slot(colour, 0)..dice::slot(colour, game.rules.herd(colour).count.into())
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
            (self.dice.low_keys[key], self.dice.high_keys[key]) = (dice.low_key, dice.high_key);
        }
        let lanes = Bytes::from_array(std::array::from_fn(|lane| lane as u8));
        (self.clock, self.live) = (0, lanes.below(playouts.len() as u8));
        (self.scores, self.died) = ([0; LANES], Mask::splat(false));
        (self.steps, self.idle_steps) = (Bytes::splat(0), Bytes::splat(0));
        self.place_agent();
        (self.previous, self.last_move) = (self.agent.packed(), Bytes::splat(NO_MOVE));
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

        let mut short_of_target = [0; LANES];
        for lane in 0..LANES {
            self.scores[lane] = self.scores[lane].wrapping_add(points[lane].into());
            short_of_target[lane] =
                u8::from(self.scores[lane] < self.game.rules.target_score.into());
        }
        self.live = self.live & !self.died & Bytes::from_array(short_of_target).equals(1);
    }

    /// Adds the outcomes of the first `count` lanes.
    #[inline(always)]
    pub(super) fn record(&self, count: usize, outcomes: &mut Vec<Outcome>) {
        let (died, steps, idle) =
            (self.died.bits(), self.steps.to_array(), self.idle_steps.to_array());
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
        let (mut waiting, mut roll) = (self.live, Roll::new(0, AGENT, Purpose::Cell));
        while waiting.any() {
            let byte = self.dice.bytes::<B>(roll);
            let spot =
                Spot { x: (byte & 3) + *START.start(), y: byte.shift_right(6) + *START.start() };
            self.agent.replace(waiting, spot);
            (waiting, roll) = (waiting & self.walls.cover(spot), roll.again());
        }
    }

    #[inline(always)]
    fn move_agent(&mut self, moves: Bytes<B>) {
        let (next, blocked) = self.walls.step(self.agent, moves);
        let idle = blocked | next.packed().equals(self.previous);
        self.idle_steps = self.idle_steps.count(idle & self.live);
        (self.previous, self.agent, self.last_move) = (self.agent.packed(), next, moves);
    }

    #[inline(always)]
    fn move_things(&mut self) {
        for colour in Piece::COLOURS {
            let movement = self.game.rules.herd(colour).movement;
            for slot in slots(self.game, colour) {
                let (thing, roll) =
                    (&mut self.things[slot], Roll::new(self.clock, slot, Purpose::Heading));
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
                let (Fate { dies, teleports }, mut spot) =
                    (self.fates[slot], self.things[slot].spot);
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
                (waiting, roll) = (waiting & !fits, roll.again());
            }
        }
        spot
    }
}
