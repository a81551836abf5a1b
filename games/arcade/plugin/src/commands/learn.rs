//! `arcade learn`: the inner evolution on its own.

use std::ops::Range;
use std::path::PathBuf;
use std::{fs, panic, thread};

use anyhow::Result;
use ludoforge_arcade::{Engine, Game, Learner, Outcome, Series, Training, Tuned};
use ludoforge_kind::Seed;
use ludoforge_kind::input::InputError;
use ludoforge_kind::report::thousands;
use serde_json::json;

use ludoforge_host::print::{self, Format};
use ludoforge_host::written::OutputFile;

/// Fewer playouts than this are not worth starting a thread for.
const LEAST_SHARE: usize = 8 * Series::WAVE;

#[derive(Clone, Copy, clap::ValueEnum)]
enum LearnerName {
    /// The cross-entropy method, on 22 weights that every direction shares
    Symmetric,
    /// The paper's evolution strategy, on its 60-10-4 network
    Paper,
    /// Races between planners, which look twelve steps ahead. The strongest, and the slowest
    Planner,
}

#[derive(clap::Args)]
#[command(after_help = "Each learner gets 2 * parents * trials * generations playouts. \
                        All but the paper's divide them in their own ways.")]
pub(crate) struct Learn {
    /// The game's rule file
    rules: PathBuf,
    /// Where to write the controller
    #[arg(long, value_name = "FILE")]
    out: PathBuf,
    /// How to learn
    #[arg(long, default_value = "symmetric", ignore_case = true)]
    learner: LearnerName,
    /// The survivors of a generation, each of which has one child
    #[arg(long, value_name = "N", default_value_t = 5, value_parser = up_to(Training::MAX_PARENTS))]
    parents: u32,
    /// The playouts for each candidate in each generation
    #[arg(long, value_name = "N", default_value_t = 5, value_parser = up_to(Training::MAX_TRIALS))]
    trials: u32,
    /// The generations
    #[arg(long, value_name = "N", default_value_t = 100)]
    #[arg(value_parser = up_to(Training::MAX_GENERATIONS))]
    generations: u32,
    /// The root of every random choice
    #[arg(long, value_name = "S", default_value_t = 1)]
    seed: u64,
    /// The most threads to use, which never changes the result [default: every core allowed]
    #[arg(long, value_name = "N", value_parser = ludoforge_host::flags::thread_count())]
    threads: Option<usize>,
    #[command(flatten)]
    format: Format,
}

fn up_to(most: u32) -> clap::builder::RangedI64ValueParser<u32> {
    clap::value_parser!(u32).range(1..=i64::from(most))
}

impl Learn {
    pub(super) fn run(self) -> Result<()> {
        let game = Game::read(&self.rules)?;
        self.check_out()?;
        let out = OutputFile::new(&self.out, "arcade learn", "--out");
        out.check()?;
        let learner = match self.learner {
            LearnerName::Symmetric => Learner::Symmetric,
            LearnerName::Paper => Learner::Paper,
            LearnerName::Planner => Learner::Planner,
        };
        let training = Training::new(learner, self.parents, self.trials, self.generations)?;
        let threads = self.threads.unwrap_or_else(ludoforge_worker::allowed_threads);
        let learned = training.learn(&Threaded(threads), &game, Seed(self.seed));
        out.write(learned.controller.to_json().as_bytes())?;
        let data = json!({
            "first_best": learned.first_best,
            "last_best": learned.last_best,
            "playouts": learned.playouts,
            "steps": learned.steps,
        });
        self.format.print(&data, || {
            let [rules, out] = [&self.rules, &self.out].map(|path| path.display().to_string());
            let test = ["arcade".into(), "test".into(), rules, "--controller".into(), out];
            format!(
                "The best fitness went from {:.3} to {:.3}, in {} playouts and {} steps.\n\
                 Test the controller on new deals:\n  {}",
                learned.first_best,
                learned.last_best,
                thousands(learned.playouts),
                thousands(learned.steps),
                print::command(test)
            )
        })
    }

    fn check_out(&self) -> Result<(), InputError> {
        let refuse = |problem| {
            Err(InputError::new(
                self.out.display(),
                format!("{problem}; choose another file with --out"),
            ))
        };
        match fs::canonicalize(&self.out) {
            Ok(out) if !out.is_file() => refuse("is not a plain file"),
            Ok(out) if fs::canonicalize(&self.rules).is_ok_and(|rules| rules == out) => {
                refuse("is the rule file")
            }
            _ => Ok(()),
        }
    }
}

/// The tuned engine, with each series shared out among so many threads.
struct Threaded(usize);

impl Engine for Threaded {
    fn play(&self, series: &Series, playouts: Range<usize>) -> Vec<Outcome> {
        let share = playouts.len().div_ceil(self.0).next_multiple_of(Series::WAVE).max(LEAST_SHARE);
        let end = playouts.end;
        let play_from =
            move |first: usize| Tuned::default().play(series, first..end.min(first + share));
        thread::scope(|scope| {
            let others = playouts.clone().step_by(share).skip(1);
            let others: Vec<_> =
                others.map(|first| scope.spawn(move || play_from(first))).collect();
            let mut outcomes = play_from(playouts.start);
            for other in others {
                outcomes.extend(other.join().unwrap_or_else(|cause| panic::resume_unwind(cause)));
            }
            outcomes
        })
    }
}
