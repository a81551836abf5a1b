//! What a person at the screen could know: the rules, where things are, and which way they face.

use crate::bits::ones;
use crate::board::VIEW;
use crate::cell::{Cell, Direction};
use crate::dice::{AGENT, Purpose, Roll};
use crate::movement::Movement;
use crate::playout::Playout;
use crate::rules::{Game, MAX_COUNT, Piece};

/// Chances are counted in sixty-fourths.
pub(crate) const CERTAIN: i32 = 64;
/// The chance that a roaming thing turns one given way. It chooses anew every 5.5 steps on average.
const SWERVE: i32 = 3;

/// By the difference of two cells' indexes: whether they may be within two steps of each other.
/// It errs only across the grid's edge, where [`Sight::chances`] then finds nothing.
const NEAR: [bool; 256] = {
    let mut near = [false; 256];
    near[0] = true;
    let mut place = 0;
    while place < VIEW.len() {
        let (dx, dy) = VIEW[place];
        near[(16 * dy + dx) as u8 as usize] = true;
        place += 1;
    }
    near
};

/// A player that decides from a [`Sight`] alone, so that one definition serves every engine.
pub(crate) trait Sighted {
    fn choose(&self, sight: &Sight) -> Direction;
}

/// A living thing.
#[derive(Clone, Copy)]
pub(crate) struct Seen {
    pub(crate) cell: Cell,
    pub(crate) heading: Direction,
}

impl Seen {
    const GONE: Self = Self { cell: Cell::NOWHERE, heading: Direction::Up };
}

/// The living things of one colour.
#[derive(Clone, Copy)]
pub(crate) struct Flock {
    pub(crate) things: [Seen; MAX_COUNT as usize],
    pub(crate) count: usize,
}

impl Flock {
    const EMPTY: Self = Self { things: [Seen::GONE; MAX_COUNT as usize], count: 0 };

    #[inline(always)]
    pub(super) fn living(&self) -> &[Seen] {
        &self.things[..self.count]
    }
}

/// One moment of a playout, without the dice that move the things.
pub(crate) struct Sight<'a> {
    pub(crate) game: &'a Game,
    pub(crate) agent: Cell,
    /// The steps played so far.
    pub(crate) steps: u8,
    /// A random byte of the player's own, for settling ties.
    pub(crate) coin: u8,
    /// By colour.
    pub(crate) flocks: [Flock; 3],
}

impl<'a> Sight<'a> {
    pub(crate) fn empty(game: &'a Game) -> Self {
        Self { game, agent: Cell::CENTRE, steps: 0, coin: 0, flocks: [Flock::EMPTY; 3] }
    }

    pub(crate) fn of(playout: &Playout<'a>) -> Self {
        let steps = playout.steps();
        let coin = playout.dice.byte(Self::coin_roll(steps));
        let mut sight = Self { agent: playout.agent, steps, coin, ..Self::empty(playout.game) };

        for thing in &playout.things {
            let flock = &mut sight.flocks[thing.colour as usize];
            flock.things[flock.count] = Seen { cell: thing.cell, heading: thing.course.heading };
            flock.count += 1;
        }
        sight
    }

    /// Nothing but the player reads this roll.
    #[inline(always)]
    pub(crate) fn coin_roll(steps: u8) -> Roll {
        Roll::new(steps + 1, AGENT, Purpose::Heading)
    }

    /// Whether a thing in `cell` could meet the agent in the coming step.
    #[inline(always)]
    pub(super) fn is_near(&self, cell: Cell) -> bool {
        NEAR[usize::from(cell.0.wrapping_sub(self.agent.0))]
    }

    /// The things of `colour` that could meet the agent in the coming step.
    #[inline(always)]
    pub(super) fn things_near(&self, colour: Piece) -> impl Iterator<Item = Seen> {
        // Few are, so a bit for each saves a branch that could not be predicted.
        let things = self.flocks[colour as usize].living();
        let mut near = 0;
        for (index, thing) in things.iter().enumerate() {
            near |= u64::from(self.is_near(thing.cell)) << index;
        }
        ones(near).map(|index| things[index])
    }

    /// For each of the agent's moves, the chance that it ends on a thing of `colour`.
    #[inline(always)]
    pub(super) fn chances(&self, colour: Piece, thing: Seen) -> [i32; 4] {
        let board = &self.game.board;
        let ends = board.ends(self.agent);
        let mut chances = [0; 4];
        let mut add = |next: Cell, chance: i32| {
            for (total, &end) in chances.iter_mut().zip(ends) {
                *total += chance * i32::from(end == next);
            }
        };

        let (ahead, each_way) = match self.game.rules.herd(colour).movement {
            Movement::Still => (thing.cell, 0),
            Movement::Clockwise | Movement::Counterclockwise => {
                (board.step(thing.cell, thing.heading), 0)
            }
            Movement::RandomLong if self.steps > 0 => {
                (board.step(thing.cell, thing.heading), SWERVE)
            }
            Movement::RandomLong | Movement::RandomShort => (thing.cell, CERTAIN / 4),
        };
        add(ahead, CERTAIN - 4 * each_way);
        if each_way > 0 {
            for &next in board.ends(thing.cell) {
                add(next, each_way);
            }
        }
        chances
    }
}
