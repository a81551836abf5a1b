//! The rule space of Togelius and Schmidhuber (2008).

use std::ops::RangeInclusive;
use std::sync::Arc;

use ludoforge_kind::Rng;
use rand::RngExt;
use serde::{Deserialize, Serialize};

use super::board::Board;
use super::cell::Cell;
use super::movement::Movement;

pub(super) const TIME_LIMITS: RangeInclusive<u8> = 0..=100;
pub(super) const TARGET_SCORES: RangeInclusive<u8> = 1..=10;
/// Things of one colour.
pub(super) const MAX_COUNT: u8 = 20;
/// The chance that a mutation goes on to reset one more gene.
const ANOTHER_RESET: f64 = 0.8;

/// The agent, or a colour of thing: what the tables of a rule set are indexed by.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[expect(missing_docs, reason = "the names say it all")]
pub enum Piece {
    Red,
    Green,
    Blue,
    Agent,
}

impl Piece {
    pub(super) const COLOURS: [Self; 3] = [Self::Red, Self::Green, Self::Blue];
    pub(super) const ALL: [Self; 4] = [Self::Red, Self::Green, Self::Blue, Self::Agent];

    /// As rule files spell it.
    pub fn name(self) -> &'static str {
        ["red", "green", "blue", "agent"][self as usize]
    }

    /// Every pair that can meet, once: those with the agent, then those of two things.
    pub(super) fn pairs() -> impl Iterator<Item = (Self, Self)> {
        let with_later =
            |a| Self::COLOURS.into_iter().filter(move |&b| a <= b).map(move |b| (a, b));
        let with_agent = Self::COLOURS.map(|colour| (colour, Self::Agent));
        with_agent.into_iter().chain(Self::COLOURS.into_iter().flat_map(with_later))
    }
}

/// Of several effects on one piece, the greatest applies.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Effect {
    #[default]
    None,
    Teleport,
    Death,
}

impl Effect {
    pub(super) const ALL: [Self; 3] = [Self::None, Self::Teleport, Self::Death];
}

/// What one piece gets from meeting another: a cell of each of the paper's two tables.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Impact {
    pub(super) effect: Effect,
    pub(super) score: i8,
}

/// A meeting of the agent and a thing.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Touch {
    pub(super) points: i8,
    pub(super) on_thing: Effect,
    pub(super) on_agent: Effect,
}

/// The things of one colour.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Herd {
    pub(super) count: u8,
    pub(super) movement: Movement,
}

/// A point in the rule space. It is stored and sent as its genes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(into = "Vec<u8>", try_from = "Vec<u8>")]
pub(super) struct Rules {
    pub(super) time_limit: u8,
    pub(super) target_score: u8,
    pub(super) herds: [Herd; 3],
    impacts: [[Impact; 4]; 4],
}

impl Rules {
    /// A game in which nothing happens.
    pub(super) fn empty(time_limit: u8, target_score: u8) -> Self {
        Self { time_limit, target_score, ..Self::default() }
    }

    /// Every gene uniform over its range.
    pub(super) fn random(rng: &mut Rng) -> Self {
        let genes: Vec<u8> = gene_ranges().map(|range| rng.random_range(range)).collect();
        Self::from_genes(&genes)
    }

    /// The paper's mutation.
    pub(super) fn mutated(self, rng: &mut Rng) -> Self {
        let mut genes = Vec::from(self);
        let ranges = gene_ranges().collect::<Vec<_>>();
        loop {
            let gene = rng.random_range(0..genes.len());
            genes[gene] = rng.random_range(ranges[gene].clone());
            if !rng.random_bool(ANOTHER_RESET) {
                return Self::from_genes(&genes);
            }
        }
    }

    pub(super) fn herd(&self, colour: Piece) -> Herd {
        self.herds[colour as usize]
    }

    /// The things of all colours.
    pub(super) fn things(&self) -> u8 {
        self.herds.iter().map(|herd| herd.count).sum()
    }

    /// The colours that have any things.
    pub(super) fn colours(&self) -> impl Iterator<Item = Piece> {
        Piece::COLOURS.into_iter().filter(|&colour| self.herd(colour).count > 0)
    }

    /// What `piece` gets from meeting `other`.
    pub(super) fn impact(&self, piece: Piece, other: Piece) -> Impact {
        self.impacts[piece as usize][other as usize]
    }

    pub(super) fn impact_mut(&mut self, piece: Piece, other: Piece) -> &mut Impact {
        &mut self.impacts[piece as usize][other as usize]
    }

    /// Makes a pair's meetings do nothing.
    pub(super) fn forget(&mut self, a: Piece, b: Piece) {
        *self.impact_mut(a, b) = Impact::default();
        *self.impact_mut(b, a) = Impact::default();
    }

    /// Makes a pair's meetings score nothing.
    pub(super) fn forget_points(&mut self, a: Piece, b: Piece) {
        self.impact_mut(a, b).score = 0;
        self.impact_mut(b, a).score = 0;
    }

    /// The points for one meeting of a pair.
    pub(super) fn points(&self, a: Piece, b: Piece) -> i8 {
        self.impact(a, b).score + self.impact(b, a).score
    }

    /// Whether there are the pieces for such a meeting.
    pub(super) fn can_meet(&self, a: Piece, b: Piece) -> bool {
        let count = |piece| if piece == Piece::Agent { 1 } else { self.herd(piece).count };
        count(a) > u8::from(a == b) && count(b) > 0
    }

    /// Whether such a meeting can happen, and changes anything when it does.
    pub(super) fn matters(&self, a: Piece, b: Piece) -> bool {
        let effect = self.impact(a, b).effect.max(self.impact(b, a).effect);
        self.can_meet(a, b) && (effect != Effect::None || self.points(a, b) != 0)
    }

    /// The pairs of colours that do something when they meet.
    pub(super) fn rules_between_things(&self) -> impl Iterator<Item = (Piece, Piece)> {
        Piece::pairs().filter(|&(a, b)| b != Piece::Agent && self.matters(a, b))
    }

    pub(super) fn with_time_limit(self, time_limit: u8) -> Self {
        Self { time_limit, ..self }
    }

    /// The same game, but for what a pair's meetings do.
    pub(super) fn without(mut self, (a, b): (Piece, Piece)) -> Self {
        self.forget(a, b);
        self
    }

    /// What happens when the agent and a thing of `colour` meet.
    pub(super) fn touch(&self, colour: Piece) -> Touch {
        Touch {
            points: self.points(colour, Piece::Agent),
            on_thing: self.impact(colour, Piece::Agent).effect,
            on_agent: self.impact(Piece::Agent, colour).effect,
        }
    }

    /// Whether some touch scores and moves neither piece, so that the agent can stay on the thing.
    pub(super) fn can_be_farmed(&self) -> bool {
        let pays =
            |touch: Touch| touch.points > 0 && touch.on_thing.max(touch.on_agent) == Effect::None;
        self.colours().any(|colour| pays(self.touch(colour)))
    }

    /// Whether the agent can change what happens between things by touching those of `colour`.
    pub(super) fn can_interfere_with(&self, colour: Piece) -> bool {
        self.touch(colour).on_thing != Effect::None
            && self.rules_between_things().any(|(a, b)| a == colour || b == colour)
    }

    fn from_genes(genes: &[u8]) -> Self {
        let mut rules = Self::empty(genes[0], genes[1]);
        let (herds, impacts) = genes[2..].as_chunks().0.split_at(3);
        for (herd, &[count, movement]) in rules.herds.iter_mut().zip(herds) {
            *herd = Herd { count, movement: Movement::ALL[usize::from(movement)] };
        }
        for (impact, &[effect, score]) in rules.impacts.iter_mut().flatten().zip(impacts) {
            *impact = Impact { effect: Effect::ALL[usize::from(effect)], score: score as i8 - 1 };
        }
        rules
    }
}

fn gene_ranges() -> impl Iterator<Item = RangeInclusive<u8>> {
    let herds = (0..3).flat_map(|_| [0..=MAX_COUNT, 0..=4]);
    let impacts = (0..16).flat_map(|_| [0..=2, 0..=2]);
    [TIME_LIMITS, TARGET_SCORES].into_iter().chain(herds).chain(impacts)
}

impl From<Rules> for Vec<u8> {
    fn from(rules: Rules) -> Self {
        let herds = rules.herds.into_iter().flat_map(|herd| [herd.count, herd.movement as u8]);
        let impacts = rules.impacts.into_iter().flatten();
        let impacts = impacts.flat_map(|impact| [impact.effect as u8, (impact.score + 1) as u8]);
        [rules.time_limit, rules.target_score].into_iter().chain(herds).chain(impacts).collect()
    }
}

impl TryFrom<Vec<u8>> for Rules {
    type Error = &'static str;

    fn try_from(genes: Vec<u8>) -> Result<Self, Self::Error> {
        let legal = genes.len() == gene_ranges().count()
            && gene_ranges().zip(&genes).all(|(range, gene)| range.contains(gene));
        legal.then(|| Self::from_genes(&genes)).ok_or("the rules are outside the rule space")
    }
}

/// A rule set and the walls that it is played among: what a rule file holds.
#[derive(Clone)]
pub struct Game {
    pub(super) rules: Rules,
    pub(super) board: Arc<Board>,
}

impl Game {
    /// The steps that a player has.
    pub fn time_limit(&self) -> u8 {
        self.rules.time_limit
    }

    /// The score that wins.
    pub fn target_score(&self) -> u8 {
        self.rules.target_score
    }

    /// Whether nothing can enter `cell`.
    pub fn is_wall(&self, cell: Cell) -> bool {
        !self.board.is_free(cell)
    }

    /// Other rules among the same walls.
    pub(super) fn with_rules(&self, rules: Rules) -> Self {
        Self { rules, board: Arc::clone(&self.board) }
    }
}

#[cfg(test)]
mod tests {
    use ludoforge_kind::Seed;

    use super::*;

    #[test]
    fn genes_round_trip_and_illegal_ones_are_refused() {
        let mut rng = Seed(1).rng();
        for _ in 0..100 {
            let rules = Rules::random(&mut rng);
            assert_eq!(Rules::try_from(Vec::from(rules)), Ok(rules));
        }
        let mut genes = Vec::from(Rules::random(&mut rng));
        assert!(Rules::try_from(genes[1..].to_vec()).is_err());
        genes[2] = MAX_COUNT + 1;
        assert!(Rules::try_from(genes).is_err());
    }

    #[test]
    fn a_mutation_changes_about_three_genes() {
        // Five resets on average; some hit one gene twice, and some draw the value that it had.
        let mut rng = Seed(1).rng();
        let changes = (0..2000).map(|_| {
            let rules = Rules::random(&mut rng);
            let before = Vec::from(rules);
            let after = Vec::from(rules.mutated(&mut rng));
            before.iter().zip(&after).filter(|(a, b)| a != b).count()
        });
        let mean = changes.sum::<usize>() as f64 / 2000.0;
        assert!((3.0..3.5).contains(&mean), "{mean}");
    }
}
