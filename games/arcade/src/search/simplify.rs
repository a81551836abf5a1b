//! Dropping the rules that make no difference to a game.

use ludoforge_kind::Seed;

use crate::engine::{Ending, Engine, Outcome, Series, mean, rate};
use crate::players::scripted::Naive;
use crate::players::{Controller, Players};
use crate::rules::{Effect, Game, Herd, Impact, Piece, Rules};

/// After so many playouts, the change in any measure of play that still counts as none.
/// Most rules that matter fail the first, cheaper look.
const LOOKS: [(usize, f64); 2] = [(64, 0.12), (192, 0.05)];

/// The same game, without what cannot matter: pairs that never meet, colours that touch nothing,
/// and whatever else a deadly touch does. A pair's points are shared out in one standard way.
pub(super) fn tidy(rules: &Rules) -> Rules {
    let mut tidy = Rules::empty(rules.time_limit, rules.target_score);
    let relevant = relevant_pieces(rules);
    for colour in rules.colours().filter(|&colour| relevant[colour as usize]) {
        tidy.herds[colour as usize] = rules.herd(colour);
    }
    for (a, b) in Piece::pairs().filter(|&(a, b)| rules.matters(a, b)) {
        let ([on_a, on_b], points) = ([rules.impact(a, b), rules.impact(b, a)], rules.points(a, b));
        if b == Piece::Agent && on_b.effect == Effect::Death {
            tidy.impact_mut(b, a).effect = Effect::Death;
        } else if tidy.can_meet(a, b) {
            *tidy.impact_mut(a, b) = Impact { score: points / 2, ..on_a };
            *tidy.impact_mut(b, a) = Impact { score: points.signum(), ..on_b };
        }
    }
    tidy
}

/// The agent, the colours that score, and any colour that acts on one of those, however indirectly.
fn relevant_pieces(rules: &Rules) -> [bool; 4] {
    let mut relevant = [false, false, false, true];
    for _ in Piece::COLOURS {
        for colour in Piece::COLOURS {
            relevant[colour as usize] = Piece::ALL.into_iter().any(|other| {
                let acts = other != colour && rules.impact(other, colour).effect != Effect::None;
                let scores = rules.points(colour, other) != 0;
                rules.can_meet(colour, other) && (scores || acts && relevant[other as usize])
            });
        }
    }
    relevant
}

/// One way to shorten a rule set.
#[derive(Clone, Copy)]
enum Cut {
    Colour(Piece),
    Pair(Piece, Piece),
    Points(Piece, Piece),
    Effect(Piece, Piece),
}

impl Cut {
    /// The largest first.
    fn all() -> impl Iterator<Item = Self> {
        let parts = |(a, b)| [Self::Points(a, b), Self::Effect(a, b), Self::Effect(b, a)];
        let pairs = Piece::pairs().map(|(a, b)| Self::Pair(a, b));
        Piece::COLOURS
            .map(Self::Colour)
            .into_iter()
            .chain(pairs)
            .chain(Piece::pairs().flat_map(parts))
    }

    fn apply(self, mut rules: Rules) -> Rules {
        match self {
            Self::Colour(colour) => rules.herds[colour as usize] = Herd::default(),
            Self::Pair(a, b) => rules.forget(a, b),
            Self::Points(a, b) => {
                rules.impact_mut(a, b).score = 0;
                rules.impact_mut(b, a).score = 0;
            }
            Self::Effect(piece, other) => rules.impact_mut(piece, other).effect = Effect::None,
        }
        tidy(&rules)
    }
}

/// Makes every cut that leaves play much as it was, both for the controller and for a careless
/// player. The second keeps a hazard that the first has learned to avoid.
pub(super) fn simplify(
    engine: &dyn Engine,
    game: &Game,
    controller: &Controller,
    seed: Seed,
) -> Rules {
    let players = [Players::Naive(&[Naive::ALL[1]]), controller.as_players()];
    let before =
        players.map(|players| Series::new(game, players, LOOKS[1].0, seed).play_on(engine));
    let plays_alike = |shorter: &Game| {
        let mut after = [Vec::new(), Vec::new()];
        LOOKS.into_iter().all(|(playouts, tolerance)| {
            players.into_iter().zip(&before).zip(&mut after).all(|((players, before), after)| {
                let series = Series::new(shorter, players, playouts, seed);
                after.extend(engine.play(&series, after.len()..playouts));
                let (old, new) = (profile(&before[..playouts], game), profile(after, game));
                old.iter().zip(new).all(|(old, new)| (old - new).abs() <= tolerance)
            })
        })
    };
    let (mut rules, mut tried) = (game.rules, vec![game.rules]);
    for cut in Cut::all() {
        let shorter = cut.apply(rules);
        if tried.contains(&shorter) || !super::breed::could_be_won(&shorter) {
            continue;
        }
        tried.push(shorter);
        if plays_alike(&game.with_rules(shorter)) {
            rules = shorter;
        }
    }
    rules
}

/// Measures of play, each from 0 to 1.
fn profile(outcomes: &[Outcome], game: &Game) -> [f64; 4] {
    [
        rate(outcomes, Ending::Won),
        rate(outcomes, Ending::Died),
        mean(outcomes, |outcome| (outcome.fitness(game).max(-1.0) + 1.0) / 2.0),
        mean(outcomes, |outcome| f64::from(outcome.steps) / f64::from(game.rules.time_limit)),
    ]
}
