//! How a script chooses its move.

use super::reading::{Aim, Script, Stance};
use crate::cell::{CellSet, Direction};
use crate::movement::Movement;
use crate::players::sight::{CERTAIN, Sight, Sighted};
use crate::rules::{Effect, MAX_COUNT, Piece};
use crate::terrain::Track;

/// How many steps ahead a script follows its prey, to head it off.
const PURSUIT: usize = 24;
/// Prey that is more moves away than this makes a shortcut worth taking.
const FAR: usize = 7;
const NO_WAY: usize = usize::MAX;
/// How much worse it is to die than to touch anything else that is avoided.
const DEATH: i32 = 8;

/// How much a thing draws a move or drives it off, by the steps between them.
const FALLOFF: usize = 32;
const ATTRACTION: [i32; FALLOFF] = falloff(100_000, 60);
const REPULSION: [i32; FALLOFF] = falloff(20_000, 30);

/// Each step keeps a percentage of `nearest`.
const fn falloff(nearest: i32, kept: i32) -> [i32; FALLOFF] {
    let mut table = [nearest; FALLOFF];
    let mut steps = 1;
    while steps < FALLOFF {
        table[steps] = table[steps - 1] * kept / 100;
        steps += 1;
    }
    table
}

type Tracks = [Track; 3 * MAX_COUNT as usize];

impl Script {
    /// What each move would run into at once.
    #[inline(always)]
    fn prospects(&self, sight: &Sight) -> [Prospect; 4] {
        let mut prospects = [Prospect::default(); 4];
        for colour in Piece::COLOURS {
            let touch = sight.game.rules.touch(colour);
            let (prize, harm) = match self.stances[colour as usize] {
                Stance::Seek => (touch.points.max(1).into(), 0),
                Stance::Avoid if touch.on_agent == Effect::Death => (0, DEATH),
                Stance::Avoid => (0, (-touch.points).max(1).into()),
                Stance::Ignore | Stance::Shortcut => continue,
            };
            for thing in sight.things_near(colour) {
                for (prospect, chance) in prospects.iter_mut().zip(sight.chances(colour, thing)) {
                    prospect.prize += prize * chance;
                    prospect.harm += harm * chance;
                    prospect.shunned +=
                        if self.is_wary || 2 * chance >= CERTAIN { harm * chance } else { 0 };
                }
            }
        }
        prospects
    }

    /// How strongly each move is drawn by prey, less how strongly it is driven off by harm.
    #[inline(always)]
    fn pulls(&self, sight: &Sight) -> [i32; 4] {
        let board = &sight.game.board;
        let lengths = &board.paths().lengths;
        let [up, right, down, left] = *board.ends(sight.agent);
        let rows = [
            &lengths[up.index()],
            &lengths[right.index()],
            &lengths[down.index()],
            &lengths[left.index()],
        ];

        let mut pulls = [0; 4];
        for colour in Piece::COLOURS {
            let movement = sight.game.rules.herd(colour).movement;
            let (weight, falloff) = match self.stances[colour as usize] {
                Stance::Seek => (sight.game.rules.touch(colour).points.max(1).into(), &ATTRACTION),
                Stance::Avoid if movement != Movement::Still => (-1, &REPULSION),
                _ => continue,
            };
            for thing in sight.flocks[colour as usize].living() {
                let next = if movement.keeps_heading() {
                    board.step(thing.cell, thing.heading)
                } else {
                    thing.cell
                };
                for (pull, row) in pulls.iter_mut().zip(rows) {
                    *pull += weight * falloff[usize::from(row[next.index()]).min(FALLOFF - 1)];
                }
            }
        }
        pulls
    }

    /// The free cells, but for those with a still thing that it avoids.
    #[inline(always)]
    fn open_cells(&self, sight: &Sight) -> CellSet {
        let mut blocked = CellSet::default();
        for colour in self.colours(Stance::Avoid) {
            if sight.game.rules.herd(colour).movement == Movement::Still {
                for thing in sight.flocks[colour as usize].living() {
                    blocked.insert(thing.cell);
                }
            }
        }
        sight.game.board.floor & !blocked
    }

    /// The cells of the things that it seeks and that have this `movement`.
    #[inline(always)]
    fn prey(&self, sight: &Sight, movement: Movement) -> CellSet {
        let mut prey = CellSet::default();
        for colour in self.colours(Stance::Seek) {
            if sight.game.rules.herd(colour).movement == movement {
                for thing in sight.flocks[colour as usize].living() {
                    prey.insert(thing.cell);
                }
            }
        }
        prey
    }

    /// The tracks of the things of this `stance` that keep a heading, written into `tracks`.
    #[inline(always)]
    fn runners<'a>(
        &self,
        stance: Stance,
        sight: &Sight,
        tracks: &'a mut Tracks,
    ) -> &'a mut [Track] {
        let mut count = 0;
        for colour in self.colours(stance) {
            let movement = sight.game.rules.herd(colour).movement;
            if movement.keeps_heading() {
                for thing in sight.flocks[colour as usize].living() {
                    tracks[count] = Track::new(movement, thing.cell, thing.heading);
                    count += 1;
                }
            }
        }
        &mut tracks[..count]
    }

    /// Those of `starts` that are nearest to where any prey will be next, by a path through `open`.
    /// Prey that travels with harm is left alone.
    #[inline(always)]
    fn chase(&self, sight: &Sight, starts: CellSet, open: CellSet) -> Way {
        let still = self.prey(sight, Movement::Still);
        let jittering = sight.game.board.after_a_move(self.prey(sight, Movement::RandomShort));
        let terrain = sight.game.board.terrain();
        let mut tracks = [Track::GONE; _];
        let prey = self.runners(Stance::Seek, sight, &mut tracks).iter();
        let mut running: CellSet = prey.map(|&track| terrain.advance(track).cell()).collect();
        if !running.is_empty() {
            let harm = self.runners(Stance::Avoid, sight, &mut tracks).iter();
            running =
                running & !harm.map(|&track| terrain.advance(track).cell()).collect::<CellSet>();
        }

        let mut reached = (still | jittering | running) & open;
        let mut moves = 0;
        while (reached & starts).is_empty() {
            let further = (reached | reached.neighbours()) & open;
            if further == reached {
                return Way { onward: CellSet::default(), moves: NO_WAY };
            }
            reached = further;
            moves += 1;
        }
        Way { onward: reached & starts, moves }
    }

    /// Those of `starts` from which some prey can be met soonest, if it goes on as it faces,
    /// in a cell where no harm will be then.
    #[inline(always)]
    fn head_off(&self, sight: &Sight, starts: CellSet, open: CellSet) -> Way {
        let board = &sight.game.board;
        let still = self.prey(sight, Movement::Still);
        // A jitterer that is an odd number of steps away cannot be met until someone stands still.
        let jittering = self.prey(sight, Movement::RandomShort);
        let jittering = [board.after_a_move(jittering), jittering];

        let terrain = board.terrain();
        let [mut prey, mut harm] = [[Track::GONE; _]; 2];
        let prey = self.runners(Stance::Seek, sight, &mut prey);
        let harm = self.runners(Stance::Avoid, sight, &mut harm);

        let mut reached = starts;
        for moves in 0..PURSUIT {
            let mut met = reached & (still | jittering[moves % 2]);
            for track in &mut *prey {
                *track = terrain.advance(*track);
                if reached.contains(track.cell()) {
                    met.insert(track.cell());
                }
            }
            for track in &mut *harm {
                *track = terrain.advance(*track);
            }
            if !met.is_empty() {
                met = met & !harm.iter().map(|track| track.cell()).collect::<CellSet>();
            }
            if !met.is_empty() {
                let back = (0..moves).fold(met, |cells, _| board.after_a_move(cells) & open);
                return Way { onward: back & starts, moves };
            }
            reached = board.after_a_move(reached) & open;
        }
        self.chase(sight, starts, open)
    }

    /// Its move, and the moves that it then needs to reach any prey.
    #[inline(always)]
    fn consider(&self, sight: &Sight) -> (Direction, usize) {
        let ends = sight.game.board.ends(sight.agent);
        let prospects = self.prospects(sight);

        let least = prospects.iter().fold(i32::MAX, |least, it| least.min(it.shunned));
        let safest = (0..4).filter(|&way| prospects[way].shunned == least);
        let starts: CellSet = safest.map(|way| ends[way]).collect();

        let open = self.open_cells(sight);
        let Way { onward, moves } = match self.aim {
            Aim::Chase => self.chase(sight, starts, open),
            Aim::HeadOff => self.head_off(sight, starts, open),
            Aim::Gather => Way { onward: starts, moves: 0 },
        };

        let ranks: [_; 4] = std::array::from_fn(|way| {
            let Prospect { prize, harm, shunned } = prospects[way];
            (shunned == least, onward.contains(ends[way]), prize - harm)
        });
        let best = ranks[0].max(ranks[1]).max(ranks[2].max(ranks[3]));
        let is_tied = ranks.iter().filter(|&&rank| rank == best).count() > 1;
        let pulls = if is_tied { self.pulls(sight) } else { [0; 4] };

        // The coin settles the ties that remain, or it could pace between two cells for ever.
        let mut choice = (Direction::Up, i32::MIN);
        for turns in 0..4 {
            let way = Direction::from_bits(sight.coin).turned(turns);
            if ranks[way as usize] == best && pulls[way as usize] > choice.1 {
                choice = (way, pulls[way as usize]);
            }
        }
        (choice.0, moves)
    }
}

/// The way to the nearest prey.
struct Way {
    /// The ends of the moves that start it.
    onward: CellSet,
    /// The moves that it takes after the first, or [`NO_WAY`].
    moves: usize,
}

/// What a move would run into: sums of chances, each weighted by how much it matters.
#[derive(Clone, Copy, Default)]
struct Prospect {
    prize: i32,
    harm: i32,
    /// The part of the harm that rules a move out.
    shunned: i32,
}

impl Sighted for Script {
    #[inline(always)]
    fn choose(&self, sight: &Sight) -> Direction {
        let mut script = self.with_shortcuts_as(Stance::Avoid).unwrap_or(*self);
        let mut hastier = self.with_shortcuts_as(Stance::Seek);
        loop {
            let (direction, moves) = script.consider(sight);
            let second_thought = match moves {
                _ if moves > FAR && hastier.is_some() => hastier.take(),
                // If things that it could live through bar every way, it goes through them.
                NO_WAY => script.bolder(&sight.game.rules),
                _ => None,
            };
            match second_thought {
                Some(other) => script = other,
                None => return direction,
            }
        }
    }
}
