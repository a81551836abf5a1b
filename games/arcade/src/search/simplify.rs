//! Dropping the rules that make no difference to a game.

use ludoforge_kind::Seed;

use super::tidy::tidy;
use crate::engine::{Engine, Series};
use crate::outcome::{Ending, Outcome, mean, rate};
use crate::players::Players;
use crate::players::naive::Naive;
use crate::rules::{Effect, Game, Herd, Piece, Rules};

/// After so many playouts, the change in any measure of play that still counts as none.
/// Most rules that matter fail the first, cheaper look.
const LOOKS: [(usize, f64); 2] = [(64, 0.12), (192, 0.05)];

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
            Self::Points(a, b) => rules.forget_points(a, b),
            Self::Effect(piece, other) => rules.impact_mut(piece, other).effect = Effect::None,
        }
        tidy(&rules)
    }
}

/// Makes every cut that leaves play much as it was, both for one expert player and for a careless
/// player. The second keeps a hazard that the first has learned to avoid.
pub(super) fn simplify(
    engine: &dyn Engine,
    game: &Game,
    expert: Players,
    is_allowed: fn(&Rules) -> bool,
    seed: Seed,
) -> Rules {
    let players = [Players::Naive(&[Naive::ALL[1]]), expert];
    let before =
        players.map(|players| Series::new(game, players, LOOKS[1].0, seed).play_on(engine));

    let plays_alike = |shorter: &Game| {
        let mut after = [Vec::new(), Vec::new()];
        LOOKS.into_iter().all(|(playouts, tolerance)| {
            players.into_iter().zip(&before).zip(&mut after).all(|((players, before), after)| {
                let series = Series::new(shorter, players, playouts, seed);
                after.extend(engine.play(&series, after.len()..playouts));
                let old = profile(&before[..playouts], game);
                let new = profile(after, game);
                old.iter().zip(new).all(|(old, new)| (old - new).abs() <= tolerance)
            })
        })
    };

    let mut rules = game.rules;
    let mut tried = vec![game.rules];
    for cut in Cut::all() {
        let shorter = cut.apply(rules);
        if tried.contains(&shorter) || !is_allowed(&shorter) {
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
