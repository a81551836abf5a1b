//! Choosing what a controller is measured against: the best scripts, and the rule that matters most.

use ludoforge_kind::Seed;

use super::engine::{Engine, Series};
use super::outcome::{Ending, Outcome, rate};
use super::players::script::Script;
use super::players::{Controller, Players};
use super::race::race;
use super::rules::{Game, Piece};

/// The `places` scripts that play `game` best. The first heat has `deals` deals, a multiple of 4.
pub(super) fn best_scripts(
    engine: &dyn Engine,
    game: &Game,
    places: usize,
    deals: usize,
    seed: Seed,
) -> Vec<Script> {
    // Wins decide, and the score tells apart those that have won as many.
    let merit = |outcome: &Outcome| {
        f64::from(outcome.ending == Ending::Won) + 0.2 * outcome.fitness(game).max(-1.0)
    };
    let heats = |field: &[Script], places: usize, deals: usize, seed: Seed| {
        race(field, places, |round, scripts| {
            let each = deals << round;
            let heat = Series::new(game, Players::Scripts(scripts), each, seed.child(round as u64));
            let outcomes = heat.with_shared_deals().play_on(engine);
            outcomes.chunks(each).map(|trials| trials.iter().map(merit).sum()).collect()
        })
    };

    // What to seek and avoid is settled first, and then how. A reading may be poor in one style
    // and the best in another, so more go through than there are places.
    let readings = heats(&Script::readings(&game.rules), 2 * places, deals, seed.child(0));
    let styles: Vec<Script> = readings.into_iter().flat_map(|it| it.styles(&game.rules)).collect();
    heats(&styles, places, 2 * deals, seed.child(1))
}

/// The rule between things whose removal most changes how often `controller` wins, in `deals` deals.
pub(super) fn key_rule(
    engine: &dyn Engine,
    game: &Game,
    controller: &Controller,
    deals: usize,
    seed: Seed,
) -> Option<(Piece, Piece)> {
    let pairs: Vec<_> = game.rules.rules_between_things().collect();
    if pairs.len() < 2 {
        return pairs.first().copied();
    }

    let win_rate = |game: &Game| {
        rate(&Series::new(game, controller.as_players(), deals, seed).play_on(engine), Ending::Won)
    };
    let with_all = win_rate(game);
    let change = |pair| (with_all - win_rate(&game.with_rules(game.rules.without(pair)))).abs();
    let changes = pairs.into_iter().map(|pair| (pair, change(pair)));
    changes.max_by(|a, b| a.1.total_cmp(&b.1)).map(|(pair, _)| pair)
}
