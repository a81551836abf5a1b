//! New rule sets for MAP-Elites. Those that plainly cannot work never leave the coordinator.

use ludoforge_kind::Rng;
use rand::RngExt;
use rand::seq::IndexedRandom;

use super::tidy::tidy;
use crate::rules::{Effect, MAX_COUNT, Piece, Rules, TARGET_SCORES, TIME_LIMITS};

/// Too short a game leaves no room for skill.
const LEAST_TIME: u8 = 15;
/// The chance that a pair of colours in a sparse rule set has a rule.
const INTERPLAY: f64 = 0.2;
/// The chance of one more change to a child.
const ANOTHER_CHANGE: f64 = 0.4;

/// A rule set from the whole space.
pub(super) fn uniform(rng: &mut Rng) -> Rules {
    first_worth_trying(|| Some(tidy(&Rules::random(rng))))
}

/// A rule set in which most things ignore each other. Otherwise they tend to settle the score
/// among themselves, whatever the player does.
pub(super) fn sparse(rng: &mut Rng) -> Rules {
    first_worth_trying(|| {
        let mut rules = Rules::random(rng);
        for (a, b) in Piece::pairs().filter(|&(_, b)| b != Piece::Agent) {
            if !rng.random_bool(INTERPLAY) {
                rules.forget(a, b);
            }
        }
        Some(tidy(&rules))
    })
}

/// A rule set that differs a little from `parent`.
pub(super) fn child(parent: &Rules, rng: &mut Rng) -> Rules {
    first_worth_trying(|| {
        let mut rules = *parent;
        change(&mut rules, rng);
        while rng.random_bool(ANOTHER_CHANGE) {
            change(&mut rules, rng);
        }
        Some(tidy(&rules)).filter(|child| child != parent)
    })
}

fn first_worth_trying(mut draw: impl FnMut() -> Option<Rules>) -> Rules {
    loop {
        if let Some(rules) =
            draw().filter(|rules| rules.time_limit >= LEAST_TIME && could_be_won(rules))
        {
            return rules;
        }
    }
}

/// False only if no play reaches the target: nothing scores, or what does is used up too soon.
pub(super) fn could_be_won(rules: &Rules) -> bool {
    let most_from = |(a, b): (Piece, Piece)| {
        let points = i32::from(rules.points(a, b));
        match (rules.impact(a, b).effect, rules.impact(b, a).effect) {
            _ if points <= 0 || !rules.can_meet(a, b) => 0,
            (_, Effect::Death) if b == Piece::Agent => 0,
            (Effect::Death, _) if b == Piece::Agent => points * i32::from(rules.herd(a).count),
            _ => rules.target_score.into(),
        }
    };
    Piece::pairs().map(most_from).sum::<i32>() >= rules.target_score.into()
}

/// Takes one part of a random rule set, or nudges a number.
fn change(rules: &mut Rules, rng: &mut Rng) {
    let donor = Rules::random(rng);
    let [colour, other] = [(); 2].map(|()| *Piece::COLOURS.choose(rng).expect("there are colours"));

    let take_pair = |rules: &mut Rules, a, b| {
        *rules.impact_mut(a, b) = donor.impact(a, b);
        *rules.impact_mut(b, a) = donor.impact(b, a);
    };
    let herd = &mut rules.herds[colour as usize];

    match rng.random_range(0..10) {
        0 => rules.time_limit = nudge(rules.time_limit, 25, *TIME_LIMITS.end(), rng),
        1 => rules.target_score = nudge(rules.target_score, 3, *TARGET_SCORES.end(), rng),
        2 => herd.count = nudge(herd.count, 6, MAX_COUNT, rng),
        3 => herd.movement = donor.herd(colour).movement,
        4 => take_pair(rules, colour, other),
        5 | 6 => take_pair(rules, colour, Piece::Agent),
        _ => {
            *herd = donor.herd(colour);
            take_pair(rules, colour, Piece::Agent);
        }
    }
}

fn nudge(value: u8, reach: u8, most: u8, rng: &mut Rng) -> u8 {
    rng.random_range(value.saturating_sub(reach).max(1)..=(value + reach).min(most))
}
