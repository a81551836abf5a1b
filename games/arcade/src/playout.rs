//! The straightforward engine: one playout, one thing at a time. It defines the game.

use ludoforge_kind::Seed;

use super::board::{Board, START, START_CLEARANCE, TELEPORT_CLEARANCE};
use super::cell::{Cell, Direction};
use super::dice::{self, AGENT, Dice, Purpose, Roll};
use super::movement::Movement;
use super::outcome::{Ending, Outcome};
use super::rules::{Effect, Game, Piece};

/// The most steps that a `random-long` mover keeps one heading for.
pub(super) const LONGEST_RUN: u8 = 10;

/// The way that something faces, and for how many more steps a `random-long` mover keeps to it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Course {
    pub(super) heading: Direction,
    steps_left: u8,
}

impl Course {
    pub(super) fn facing(heading: Direction) -> Self {
        Self { heading, steps_left: 0 }
    }

    /// Makes the random choices of `movement` for one step.
    pub(super) fn wander(&mut self, movement: Movement, dice: &Dice, roll: Roll) {
        if movement == Movement::RandomShort {
            self.heading = Direction::from_bits(dice.byte(roll));
        } else if movement == Movement::RandomLong {
            if self.steps_left == 0 {
                let byte = dice.until(roll, |byte| (byte >> 2 < 6 * LONGEST_RUN).then_some(byte));
                self.heading = Direction::from_bits(byte);
                self.steps_left = (byte >> 2) % LONGEST_RUN + 1;
            }
            self.steps_left -= 1;
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Thing {
    pub(super) colour: Piece,
    pub(super) slot: usize,
    pub(super) cell: Cell,
    pub(super) course: Course,
    fate: Effect,
}

impl Thing {
    /// Takes a step forward or, at a wall, makes the turn of its `movement`.
    pub(super) fn advance(&mut self, movement: Movement, board: &Board) {
        let next = board.step(self.cell, self.course.heading);
        if next == self.cell {
            self.course.heading = self.course.heading.turned(movement.turn());
        }
        self.cell = next;
    }
}

/// One game in progress.
#[derive(Clone)]
pub struct Playout<'a> {
    pub(super) game: &'a Game,
    pub(super) dice: Dice,
    pub(super) agent: Cell,
    /// The living things: red, then green, then blue.
    pub(super) things: Vec<Thing>,
    pub(super) last_move: Option<Direction>,
    /// Where the agent stood before its last move.
    previous: Cell,
    score: i32,
    steps: u8,
    idle_steps: u8,
    died: bool,
}

impl<'a> Playout<'a> {
    /// Sets up the `deal`th playout of `seed`, counting from 0.
    pub fn new(game: &'a Game, seed: Seed, deal: usize) -> Self {
        let dice = Dice::new(seed, deal);
        let agent = dice.until(Roll::new(0, AGENT, Purpose::Cell), |byte| {
            let cell = Cell::new(START.start() + byte % 4, START.start() + byte / 64);
            game.board.is_free(cell).then_some(cell)
        });

        let mut playout = Self {
            game,
            dice,
            agent,
            things: Vec::new(),
            last_move: None,
            previous: agent,
            score: 0,
            steps: 0,
            idle_steps: 0,
            died: false,
        };

        for colour in Piece::COLOURS {
            for index in 0..game.rules.herd(colour).count {
                let slot = dice::slot(colour, index.into());
                let cell = playout.random_cell(slot, START_CLEARANCE);
                let heading = Direction::from_bits(dice.byte(Roll::new(0, slot, Purpose::Heading)));
                let course = Course::facing(heading);
                playout.things.push(Thing { colour, slot, cell, course, fate: Effect::None });
            }
        }
        playout
    }

    /// Plays one step, unless the game is over.
    pub fn step(&mut self, direction: Direction) {
        if self.ending().is_some() {
            return;
        }
        self.steps += 1;
        self.move_agent(direction);
        self.move_things();
        let agent_fate = self.find_collisions();
        self.apply_effects(agent_fate);
    }

    /// How the game ended, if it has.
    pub fn ending(&self) -> Option<Ending> {
        if self.died {
            Some(Ending::Died)
        } else if self.score >= self.game.rules.target_score.into() {
            Some(Ending::Won)
        } else {
            (self.steps >= self.game.rules.time_limit).then_some(Ending::OutOfTime)
        }
    }

    /// The score so far.
    pub fn score(&self) -> i32 {
        self.score
    }

    /// The steps played so far.
    pub fn steps(&self) -> u8 {
        self.steps
    }

    /// Every living thing, then the agent.
    pub fn pieces(&self) -> impl Iterator<Item = (Piece, Cell)> {
        let things = self.things.iter().map(|thing| (thing.colour, thing.cell));
        things.chain([(Piece::Agent, self.agent)])
    }

    /// The way that the last of the [`pieces`](Self::pieces) in `cell` is going, if that can be told.
    pub fn heading_at(&self, cell: Cell) -> Option<Direction> {
        let thing = self.things.iter().rfind(|thing| thing.cell == cell && cell != self.agent)?;
        self.heading_of(thing)
    }

    pub(super) fn heading_of(&self, thing: &Thing) -> Option<Direction> {
        let movement = self.game.rules.herd(thing.colour).movement;
        // A roamer chooses its first heading as it first moves.
        let is_chosen = !movement.is_random() || self.steps > 0;
        (movement.keeps_heading() && is_chosen).then_some(thing.course.heading)
    }

    pub(super) fn things_of(&self, colour: Piece) -> impl Iterator<Item = &Thing> {
        self.things.iter().filter(move |thing| thing.colour == colour)
    }

    /// Plays to the end.
    pub(super) fn finish(&mut self, mut choose: impl FnMut(&Self) -> Direction) -> Outcome {
        loop {
            if let Some(ending) = self.ending() {
                let Self { score, steps, idle_steps, .. } = *self;
                return Outcome { ending, score, steps, idle_steps };
            }
            self.step(choose(self));
        }
    }

    fn move_agent(&mut self, direction: Direction) {
        let next = self.game.board.step(self.agent, direction);
        self.idle_steps += u8::from(next == self.agent || next == self.previous);
        self.previous = self.agent;
        self.agent = next;
        self.last_move = Some(direction);
    }

    fn move_things(&mut self) {
        for thing in &mut self.things {
            let movement = self.game.rules.herd(thing.colour).movement;
            if movement != Movement::Still {
                let roll = Roll::new(self.steps, thing.slot, Purpose::Heading);
                thing.course.wander(movement, &self.dice, roll);
                thing.advance(movement, &self.game.board);
            }
        }
    }

    /// Scores every meeting, marks each thing with its fate, and returns the agent's.
    fn find_collisions(&mut self) -> Effect {
        let rules = &self.game.rules;
        let mut agent_fate = Effect::None;
        let mut meet = |piece, other, fate: &mut Effect| {
            let impact = rules.impact(piece, other);
            *fate = impact.effect.max(*fate);
            self.score += i32::from(impact.score);
        };

        let mut rest = self.things.as_mut_slice();
        while let [thing, later @ ..] = rest {
            if thing.cell == self.agent {
                meet(thing.colour, Piece::Agent, &mut thing.fate);
                meet(Piece::Agent, thing.colour, &mut agent_fate);
            }
            for other in later.iter_mut().filter(|other| other.cell == thing.cell) {
                meet(thing.colour, other.colour, &mut thing.fate);
                meet(other.colour, thing.colour, &mut other.fate);
            }
            rest = later;
        }
        agent_fate
    }

    fn apply_effects(&mut self, agent_fate: Effect) {
        match agent_fate {
            Effect::None => {}
            Effect::Teleport => self.agent = self.random_cell(AGENT, TELEPORT_CLEARANCE),
            Effect::Death => self.died = true,
        }
        self.things.retain(|thing| thing.fate != Effect::Death);
        for index in 0..self.things.len() {
            if std::mem::take(&mut self.things[index].fate) == Effect::Teleport {
                self.things[index].cell =
                    self.random_cell(self.things[index].slot, TELEPORT_CLEARANCE);
            }
        }
    }

    /// A free cell that is further than `clearance` from the agent.
    fn random_cell(&self, slot: usize, clearance: u8) -> Cell {
        self.dice.until(Roll::new(self.steps, slot, Purpose::Cell), |byte| {
            let cell = Cell(byte);
            (self.game.board.is_free(cell) && cell.distance(self.agent) > clearance).then_some(cell)
        })
    }
}
