//! Who meets whom in a wave. Pairs of colours that do nothing to each other are never compared.

use super::lanes::{Backend, Bytes, LANES, Mask};
use super::slots::slots;
use crate::cell::Cell;
use crate::dice::AGENT;
use crate::rules::{Effect, Game, Piece, Rules};

/// A cell that no thing is in, living or dead.
const VACANT: u8 = Cell::new(15, 0).0;

/// What a step's meetings do to one piece.
#[derive(Clone, Copy)]
pub(super) struct Fate<B: Backend> {
    pub(super) dies: Mask<B>,
    pub(super) teleports: Mask<B>,
}

impl<B: Backend> Fate<B> {
    #[inline(always)]
    pub(super) fn nothing() -> Self {
        Self { dies: Mask::splat(false), teleports: Mask::splat(false) }
    }

    #[inline(always)]
    fn add(&mut self, effect: Effect, lanes: Mask<B>) {
        match effect {
            Effect::None => {}
            Effect::Teleport => self.teleports = self.teleports | lanes,
            Effect::Death => self.dies = self.dies | lanes,
        }
    }
}

/// A reason for a thing to count the things of another colour in its cell.
struct Contact {
    other: Piece,
    effect: Effect,
    /// The points for each one, from -2 to 2.
    points: i8,
}

/// A rule set's tables, arranged by what each colour has to look for.
pub(super) struct Contacts {
    of_colour: [Vec<Contact>; 3],
    affected: [bool; 3],
    scoring: [bool; 3],
}

impl Contacts {
    pub(super) fn new(rules: &Rules) -> Self {
        let effect = |piece, other| rules.impact(piece, other).effect;
        let contact = |colour, other| {
            // One side of a pair counts all of its points: one that has to look anyway, if any.
            let rank = |piece, other| (effect(piece, other) != Effect::None, piece);
            let each = match rank(colour, other).cmp(&rank(other, colour)) {
                std::cmp::Ordering::Greater => rules.points(colour, other),
                std::cmp::Ordering::Equal => rules.impact(colour, other).score,
                std::cmp::Ordering::Less => 0,
            };
            let effect = effect(colour, other);
            let needed = rules.can_meet(colour, other) && (effect != Effect::None || each != 0);
            needed.then_some(Contact { other, effect, points: each })
        };

        let contacts =
            |colour| rules.colours().filter_map(|other| contact(colour, other)).collect();
        let any_other = |test: &dyn Fn(Piece, Piece) -> bool| {
            Piece::COLOURS.map(|a| Piece::ALL.iter().any(|&b| rules.can_meet(a, b) && test(a, b)))
        };

        Self {
            of_colour: Piece::COLOURS.map(contacts),
            affected: any_other(&|a, b| effect(a, b) != Effect::None),
            scoring: any_other(&|a, b| rules.points(a, b) != 0),
        }
    }

    /// Whether anything can kill or teleport things of `colour`.
    pub(super) fn affect(&self, colour: Piece) -> bool {
        self.affected[colour as usize]
    }

    /// Finds the meetings of the `live` lanes. It fills in `fates`, and returns the points.
    #[inline(always)]
    pub(super) fn resolve<B: Backend>(
        &self,
        game: &Game,
        live: Mask<B>,
        agent: Bytes<B>,
        cells: &[Bytes<B>; AGENT],
        fates: &mut [Fate<B>; AGENT + 1],
    ) -> [i16; LANES] {
        let rules = &game.rules;
        let mut total = [0_i16; LANES];
        let mut agent_fate = Fate::nothing();

        for colour in Piece::COLOURS {
            let touch_points = Bytes::splat(rules.points(colour, Piece::Agent) as u8);
            for slot in slots(game, colour) {
                let present = live & !cells[slot].equals(Cell::NOWHERE.0);
                let cell = present.select(cells[slot], VACANT);
                let touched = present & cell.equals(agent);
                let mut fate = Fate::nothing();
                fate.add(rules.impact(colour, Piece::Agent).effect, touched);
                agent_fate.add(rules.impact(Piece::Agent, colour).effect, touched);
                // One thing's points fit in a byte: it has at most 60 meetings, of 2 points each.
                let mut points = touched.select(touch_points, 0);
                for contact in &self.of_colour[colour as usize] {
                    let mut met = Bytes::splat(0);
                    for &other in &cells[slots(game, contact.other)] {
                        met = met.count(cell.equals(other));
                    }
                    if contact.other == colour {
                        met = present.select(met - 1, 0);
                    }
                    fate.add(contact.effect, met.above(0));
                    let size = if contact.points.abs() == 2 { met + met } else { met };
                    points = match contact.points {
                        0 => points,
                        1.. => points + size,
                        _ => points - size,
                    };
                }
                fates[slot] = fate;
                if self.scoring[colour as usize] {
                    let points = points.to_array();
                    for lane in 0..LANES {
                        total[lane] = total[lane].wrapping_add((points[lane] as i8).into());
                    }
                }
            }
        }

        fates[AGENT] = agent_fate;
        total
    }
}
