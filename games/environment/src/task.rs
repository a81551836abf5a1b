//! What a worker is asked, and how it answers.

use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use ludoforge_kind::Seed;
use serde::{Deserialize, Serialize};

use crate::certificate::Place;
use crate::design::{Trial, Verdict};
use crate::game::Copies;
use crate::learn::Role;
use crate::play::{Play, Played, Rules, Table};
use crate::problem::Problem;
use crate::spaces::Spaces;
use crate::{replay, seed_test, seeds};

/// A replay is shrunk until it is this small, alone or as one of many.
const REPLAY_BYTES: [usize; 2] = [1 << 20, 128 << 10];

/// One task of an `environment` job.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Task {
    /// The design, if the job has one.
    pub(crate) genes: Vec<f64>,
    pub(crate) work: Work,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) enum Work {
    /// A first look at a game: its spaces, and some random play.
    Survey(Play),
    SeedTest,
    Train(Vec<(Role, Play)>),
    Try(Trial),
    Certify(Place, Play),
    Replay {
        finalist: usize,
        play: Play,
        steps: u32,
    },
}

/// What a worker sends back.
#[derive(Debug, Serialize, Deserialize)]
pub struct Score(pub(crate) Finding);

#[derive(Debug, Serialize, Deserialize)]
pub(crate) enum Finding {
    Surveyed(Spaces, Played),
    /// Whether different seeds give different episodes.
    SeedsMatter(bool),
    /// For each play of the task.
    Played(Vec<Played>),
    Tried(Verdict),
    /// An animated PNG in base64, if the game has pictures. A game that fails to draw is still sound.
    Replayed(Result<Option<String>, String>),
}

impl Score {
    pub(crate) fn check(&self) -> Result<(), String> {
        match &self.0 {
            Finding::Surveyed(_, played) => played.check(),
            Finding::Played(each) => each.iter().try_for_each(Played::check),
            Finding::Tried(verdict) => verdict.check(),
            Finding::Replayed(Ok(Some(png))) if BASE64_STANDARD.decode(png).is_err() => {
                Err("its replay is damaged".to_owned())
            }
            Finding::SeedsMatter(_) | Finding::Replayed(_) => Ok(()),
        }
    }
}

impl Task {
    /// Its episodes, if that is all it is.
    fn plays(&self) -> Option<Vec<&Play>> {
        match &self.work {
            Work::Train(plays) => Some(plays.iter().map(|(_, play)| play).collect()),
            Work::Certify(_, play) => Some(vec![play]),
            _ => None,
        }
    }

    pub(crate) fn evaluate(
        &self,
        problem: &Problem,
        seed: Seed,
        game: &mut dyn Copies,
    ) -> Result<Score, String> {
        self.find(problem, seed, game).map(Score).map_err(|fault| match &problem.brief {
            Some(brief) => {
                let design = serde_json::Value::from(brief.values(&self.genes)).to_string();
                format!("{fault}. The design was {design:.400}")
            }
            None => fault,
        })
    }

    fn find(
        &self,
        problem: &Problem,
        seed: Seed,
        game: &mut dyn Copies,
    ) -> Result<Finding, String> {
        let design = problem.design(&self.genes);
        let rules = &problem.rules;
        Ok(match &self.work {
            Work::Survey(play) => {
                let mut table = Table::open(game, rules, &design, false)?;
                problem.method.check(table.spaces.sizes())?;
                Finding::Surveyed(table.spaces.clone(), table.play_one(play)?)
            }
            Work::SeedTest => {
                let max_steps = Some(rules.max_steps.unwrap_or(u32::MAX).min(seed_test::STEPS));
                let short = Rules { max_steps, numbers: Vec::new(), ..rules.clone() };
                let mut table = Table::open(game, &short, &design, false)?;
                Finding::SeedsMatter(seed_test::run(&mut table, seeds::fresh(&mut seed.rng()))?)
            }
            Work::Train(_) | Work::Certify(..) => {
                let plays = self.plays().unwrap_or_default();
                Finding::Played(Table::open(game, rules, &design, false)?.play_all(plays)?)
            }
            Work::Try(trial) => {
                let brief = problem.brief.as_ref().ok_or("the job has no design")?;
                let mut table = Table::open(game, rules, &design, false)?;
                Finding::Tried(trial.run(brief, &problem.method, &mut table, &mut seed.rng())?)
            }
            Work::Replay { play, steps, .. } => {
                let most_bytes = REPLAY_BYTES[usize::from(problem.brief.is_some())];
                let png = Table::open(game, rules, &design, true)
                    .and_then(|mut table| replay::record(&mut table, play, *steps, most_bytes));
                Finding::Replayed(png.map(|png| png.map(|png| BASE64_STANDARD.encode(png))))
            }
        })
    }
}

/// Plays the episodes of the first few tasks side by side. The job has no design.
pub(crate) fn evaluate_together(
    problem: &Problem,
    tasks: &[(Task, Seed)],
    game: &mut dyn Copies,
) -> Result<Vec<Result<Score, String>>, String> {
    let plays: Vec<Vec<&Play>> = tasks.iter().map_while(|(task, _)| task.plays()).collect();
    if plays.is_empty() {
        return Ok(Vec::new());
    }

    let mut table = Table::open(game, &problem.rules, &problem.design(&[]), false)?;
    let mut played = table.play(&plays.concat())?.into_iter();
    let score = |own: &Vec<&Play>| {
        let own: Vec<_> = played.by_ref().take(own.len()).collect();
        Ok(Score(Finding::Played(own.into_iter().collect::<Result<_, String>>()?)))
    };
    Ok(plays.iter().map(score).collect())
}
