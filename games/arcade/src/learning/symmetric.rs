//! The symmetric learner: the cross-entropy method, on a weight for each cue.

use ludoforge_evolve::cross_entropy::CrossEntropy;

use super::lesson::{Learned, Lesson, Log, Shortcuts};
use crate::dice::SEATS;
use crate::engine::Series;
use crate::outcome::{Ending, Outcome, mean, rate};
use crate::players::symmetric::{CUES, Weights, forget_absent};
use crate::players::{Controller, Players, Policy};
use crate::rules::Game;

/// The spread of a symmetric controller's first weights, and the least that it narrows to.
const FIRST_DEVIATION: f32 = 12.0;
const LEAST_DEVIATION: f32 = 2.5;
/// Leaves room for several weights in a sum of bytes.
const LARGEST_WEIGHT: f32 = 60.0;
/// The share of a parent game's weights that a child game's learner starts from.
const INHERITANCE: f32 = 0.6;
/// A search drops a game that no candidate has won by this generation.
const MAX_WINLESS_GENERATIONS: usize = 3;

pub(super) fn learn(
    Lesson { engine, game, seed }: Lesson,
    playouts: u64,
    shortcuts: Shortcuts,
) -> Learned {
    let mut rng = seed.rng();
    let mut log = Log::default();
    let schedule = Schedule::within(playouts);
    let start = match shortcuts.ancestor {
        Some(Controller(Policy::Symmetric(weights))) => weights.map(|w| f32::from(w) * INHERITANCE),
        _ => [0.0; CUES],
    };

    let mut search = CrossEntropy::new(start.to_vec(), FIRST_DEVIATION, LEAST_DEVIATION);
    for generation in 1..=schedule.generations {
        let genomes = search.ask(schedule.candidates, &mut rng);
        let candidates: Vec<Weights> = genomes.iter().map(|genome| round(genome, game)).collect();
        let players = Players::Symmetric(&candidates);
        let series = Series::new(game, players, schedule.trials, seed.child(generation as u64));
        let (outcomes, _) = log.play(engine, &series.with_shared_deals());
        let merit_of = |trials| mean(trials, |outcome| merit(outcome, game));
        let merits: Vec<f64> = outcomes.chunks(schedule.trials).map(merit_of).collect();
        search.tell(&genomes, &merits, schedule.candidates.div_ceil(5));
        let win_rate = rate(&outcomes, Ending::Won);
        if shortcuts.impatient && schedule.is_settled(generation, win_rate) {
            break;
        }
    }

    log.close(Policy::Symmetric(round(search.mean(), game)))
}

/// How the symmetric learner spends its playouts.
#[derive(Debug)]
struct Schedule {
    generations: usize,
    candidates: usize,
    trials: usize,
}

impl Schedule {
    /// A larger budget buys generations, then candidates, then trials, then generations again.
    fn within(playouts: u64) -> Self {
        let fours = (playouts / SEATS as u64).max(1);
        let candidates = (fours / 80).clamp(32, 64).min(fours) / 16 * 16;
        let candidates = if candidates == 0 { fours } else { candidates };
        let fours_each = (fours / candidates / 40).clamp(2, 64).min(fours / candidates);
        Self {
            generations: (fours / candidates / fours_each) as usize,
            candidates: candidates as usize,
            trials: fours_each as usize * SEATS,
        }
    }

    /// Whether more generations are unlikely to change whether the game is certified.
    fn is_settled(&self, generation: usize, win_rate: f64) -> bool {
        let progress = generation as f64 / self.generations as f64;
        let hopeless =
            generation >= MAX_WINLESS_GENERATIONS && win_rate <= 0.4 * (progress - 0.1).max(0.0);
        hopeless || win_rate >= 0.9
    }
}

/// Like the paper's fitness, but aimed at wins: playing safe for half the score is worth little.
fn merit(outcome: &Outcome, game: &Game) -> f64 {
    let share = f64::from(outcome.score) / f64::from(game.rules.target_score);
    let progress = 0.5 * share / (1.0 + share.abs());
    match outcome.ending {
        Ending::Won => {
            1.0 + 0.2 * (1.0 - f64::from(outcome.steps) / f64::from(game.rules.time_limit))
        }
        Ending::Died => progress - 0.25,
        Ending::OutOfTime => progress,
    }
}

/// Whole weights, with zeros for the colours that the game does not have.
fn round(genome: &[f32], game: &Game) -> Weights {
    let mut weights = std::array::from_fn(|cue| {
        genome[cue].clamp(-LARGEST_WEIGHT, LARGEST_WEIGHT).round_ties_even() as i8
    });
    forget_absent(&mut weights, &game.rules);
    weights
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_schedule_keeps_within_its_budget_and_uses_most_of_it() {
        for budget in (4..3000).chain([5000, 20_000, 200_000, 123_456_789]) {
            let schedule = Schedule::within(budget);
            let spent = (schedule.generations * schedule.candidates * schedule.trials) as u64;
            assert!(spent <= budget && 2 * spent > budget, "{schedule:?} for {budget}");
        }
    }
}
