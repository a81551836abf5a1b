//! The planner's learner: each generation races the best planner so far against changed copies.

use ludoforge_kind::Rng;
use rand::RngExt;

use super::lesson::{Learned, Lesson, Log, Shortcuts};
use crate::dice::SEATS;
use crate::engine::Series;
use crate::outcome::{Ending, Outcome, rate};
use crate::players::planner::Values;
use crate::players::{Controller, Players, Policy};
use crate::race::race;
use crate::rules::{Game, Rules};

const CANDIDATES: usize = 8;
/// A race has three rounds, and each costs as much as the first.
const ROUNDS: usize = CANDIDATES.ilog2() as usize;
/// A larger budget buys this many races, then more deals in each, and then more races.
const RACES: u64 = 8;
const MOST_DEALS: u64 = 128;
/// The chance that a copy is changed once more.
const ANOTHER_CHANGE: f64 = 0.4;
/// The merit in each playout that a challenger must lead by, so that luck seldom unseats the holder.
const HOLDERS_START: f64 = 0.03;
/// A search stops learning a game in which no candidate wins this often.
const HOPELESS: f64 = 0.5;

pub(super) fn learn(
    Lesson { engine, game, seed }: Lesson,
    playouts: u64,
    shortcuts: Shortcuts,
) -> Learned {
    let mut rng = seed.rng();
    let mut log = Log::default();
    let mut best = Values::at_face_value(&game.rules);

    let per_deal = (CANDIDATES * ROUNDS) as u64;
    let deals =
        (playouts / per_deal / RACES).clamp(SEATS as u64, MOST_DEALS) as usize / SEATS * SEATS;
    let races = playouts / (per_deal * deals as u64);
    if races == 0 {
        log.play(engine, &Series::new(game, Players::Planners(&[best]), playouts as usize, seed));
    }

    for number in 0..races {
        let mut field = vec![best];
        if number == 0 {
            field.extend(first_guesses(best, &game.rules, shortcuts.ancestor));
        }
        field.resize_with(CANDIDATES, || challenger(best, &game.rules, &mut rng));

        let mut is_hopeless = false;
        let winners = race(&field, 1, |round, planners| {
            if shortcuts.impatient && round > 0 && is_hopeless {
                return vec![0.0; planners.len()];
            }

            let each = deals << round;
            let seed = seed.child(number).child(round as u64);
            let series = Series::new(game, Players::Planners(planners), each, seed);
            let (outcomes, _) = log.play(engine, &series.with_shared_deals());
            is_hopeless = outcomes.chunks(each).all(|trials| rate(trials, Ending::Won) < HOPELESS);

            let total = |(planner, trials): (&Values, &[Outcome])| {
                let start = if *planner == best { HOLDERS_START } else { 0.0 };
                trials.iter().map(|outcome| merit(outcome, game) + start).sum()
            };
            planners.iter().zip(outcomes.chunks(each)).map(total).collect()
        });
        best = winners[0];
        if shortcuts.impatient && is_hopeless {
            break;
        }
    }

    log.close(Policy::Planner(best))
}

/// What a similar game's planner learned, and some readings of the rules that are far from their
/// face value: hunting things that score nothing, or sparing those that do.
fn first_guesses(face: Values, rules: &Rules, ancestor: Option<&Controller>) -> Vec<Values> {
    let mut guesses = Vec::new();
    if let Some(Controller(Policy::Planner(values))) = ancestor {
        guesses.push(values.adapted_to(rules));
    }
    for colour in rules.colours().filter(|&colour| rules.can_interfere_with(colour)) {
        let points = i32::from(rules.touch(colour).points);
        guesses
            .extend([points.max(0) + 1, points.min(0) - 1].map(|it| face.with_points(colour, it)));
    }
    guesses
}

fn challenger(holder: Values, rules: &Rules, rng: &mut Rng) -> Values {
    let mut values = holder.mutated(rules, rng);
    while rng.random_bool(ANOTHER_CHANGE) {
        values = values.mutated(rules, rng);
    }
    values
}

/// Speed and progress count for much, because so few playouts tell little by their wins alone.
fn merit(outcome: &Outcome, game: &Game) -> f64 {
    let share = f64::from(outcome.score) / f64::from(game.rules.target_score);
    let progress = 0.6 * share.clamp(-1.0, 1.0);
    match outcome.ending {
        Ending::Won => 2.0 - f64::from(outcome.steps) / f64::from(game.rules.time_limit),
        Ending::Died => progress - 0.2,
        Ending::OutOfTime => progress,
    }
}
