//! How well the learners learn.

use anyhow::Result;
use ludoforge_arcade::{Certificate, Game, Learner, Training, Tuned};
use ludoforge_host::bench::{Effort, Figure, median};
use ludoforge_kind::Seed;

use super::paper_games::PAPER_GAMES;
use super::results::FRESH_DEALS;

/// Medians over ten seeds, for each of the paper's games.
pub(super) fn learning(effort: Effort) -> Result<Vec<Figure>> {
    let (engine, mut figures) = (Tuned::default(), Vec::new());
    for (name, text) in PAPER_GAMES {
        let game = Game::parse(name, text)?;
        let mut best_script = 0.0;
        for (who, learner, parents, trials) in [
            ("paper, 200,000 playouts", Learner::Paper, 50, 20),
            ("symmetric, 200,000 playouts", Learner::Symmetric, 50, 20),
            ("symmetric, 5,000 playouts", Learner::Symmetric, 5, 5),
            ("planner, 5,000 playouts", Learner::Planner, 5, 5),
        ] {
            let training = Training::new(learner, parents, trials, effort.pick(100, 1))?;
            let measure = |seed| {
                let learned = training.learn(&engine, &game, Seed(seed));
                let games = effort.pick(Certificate::GAMES, 64);
                let certificate =
                    Certificate::new(&engine, &game, Some(&learned.controller), games, FRESH_DEALS);
                let win_rate = certificate.controller().map_or(0.0, |record| record.win_rate);
                let script = certificate.scripts().map(|(_, it)| it.win_rate).fold(0.0, f64::max);
                [learned.first_best, learned.last_best, win_rate, script]
            };
            let runs: Vec<_> = (1..=effort.pick(10, 1)).map(measure).collect();
            for (column, what) in ["first best", "last best", "win rate"].into_iter().enumerate() {
                let value = median(runs.iter().map(|run| run[column]).collect());
                figures.push(Figure::new(format!("{name}: {who}: {what}"), value, ""));
            }
            // Every certificate of a game has the same scripts on the same deals.
            best_script = runs[0][3];
        }
        figures.push(Figure::new(format!("{name}: the best script wins"), best_script, ""));
    }
    Ok(figures)
}
