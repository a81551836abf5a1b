//! New rule sets for MAP-Elites. Those that plainly cannot work never leave the coordinator.

use ludoforge_kind::Rng;
use rand::RngExt;
use rand::seq::{IndexedRandom, IteratorRandom};

use super::tidy::tidy;
use crate::rules::{Effect, MAX_COUNT, Piece, Rules, TARGET_SCORES, TIME_LIMITS};

/// Too short a game leaves no room for skill.
pub(super) const LEAST_TIME: u8 = 15;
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
    changed(parent, change, rng)
}

/// The same, but by smaller steps, since a lead over the scripts is easily lost, and more often in
/// what things do to each other.
pub(super) fn close_child(parent: &Rules, rng: &mut Rng) -> Rules {
    let change = |rules: &mut Rules, rng: &mut Rng| match rng.random_range(0..10) {
        0..2 => change_rule_between_things(rules, rng),
        2..6 => change_part_of_a_touch(rules, rng),
        _ => change(rules, rng),
    };
    changed(parent, change, rng)
}

fn changed(parent: &Rules, change: fn(&mut Rules, &mut Rng), rng: &mut Rng) -> Rules {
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

    let herd = &mut rules.herds[colour as usize];

    match rng.random_range(0..10) {
        0 => rules.time_limit = nudge(rules.time_limit, 25, *TIME_LIMITS.end(), rng),
        1 => rules.target_score = nudge(rules.target_score, 3, *TARGET_SCORES.end(), rng),
        2 => herd.count = nudge(herd.count, 6, MAX_COUNT, rng),
        3 => herd.movement = donor.herd(colour).movement,
        4 => take_pair(rules, &donor, colour, other),
        5 | 6 => take_pair(rules, &donor, colour, Piece::Agent),
        _ => {
            *herd = donor.herd(colour);
            take_pair(rules, &donor, colour, Piece::Agent);
        }
    }
}

/// Draws a new rule for two of the colours that the game has.
fn change_rule_between_things(rules: &mut Rules, rng: &mut Rng) {
    let donor = Rules::random(rng);
    let pairs = Piece::pairs().filter(|&(a, b)| b != Piece::Agent && rules.can_meet(a, b));
    if let Some((a, b)) = pairs.choose(rng) {
        take_pair(rules, &donor, a, b);
    }
}

/// Draws again one of the three things that touching some colour does.
fn change_part_of_a_touch(rules: &mut Rules, rng: &mut Rng) {
    let donor = Rules::random(rng);
    let Some(colour) = rules.colours().choose(rng) else { return };
    let sides = [(colour, Piece::Agent), (Piece::Agent, colour)];
    match sides.get(rng.random_range(0..3)) {
        Some(&(a, b)) => rules.impact_mut(a, b).effect = donor.impact(a, b).effect,
        None => {
            for (a, b) in sides {
                rules.impact_mut(a, b).score = donor.impact(a, b).score;
            }
        }
    }
}

fn take_pair(rules: &mut Rules, donor: &Rules, a: Piece, b: Piece) {
    *rules.impact_mut(a, b) = donor.impact(a, b);
    *rules.impact_mut(b, a) = donor.impact(b, a);
}

fn nudge(value: u8, reach: u8, most: u8, rng: &mut Rng) -> u8 {
    rng.random_range(value.saturating_sub(reach).max(1)..=(value + reach).min(most))
}
