//! The online mode: show distinct hulls, take a choice, learn from it, evolve, and show again.
//!
//! A round is one task for a worker. Its [`Request`] carries all that is known of the player, so
//! nothing here keeps any state.

pub(super) mod export;
mod gallery;
mod history;
mod learning;
mod opening;
mod preference;
mod question;
pub mod simulation;
mod survey;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;

use ludoforge_evolve::cppn::Genome;
use ludoforge_kind::input::{Invalid, within};
use ludoforge_kind::{Job, Rng, Seed};
use serde::{Deserialize, Serialize};

use self::history::History;
use self::learning::Choice;
use self::survey::Hulls;
use super::property::Outline;
use super::settings::online::Rule;
use super::{Judge, Ships, Taste, check_shares};

/// A live job keeps each player's current [`Round`] under this, followed by the player's name.
pub const PLAYER_KEY: &str = "player/";

/// A player waits for each round, so one may not be large.
pub(super) fn check_size(job: &Job) -> Result<(), Invalid> {
    within("runs", job.runs, 1..=1)?;
    within("population", job.population, 2..=1000)?;
    within("generations", job.generations, 1..=100)
}

/// The round to play.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Request {
    /// The first, which is the same for every player of a job.
    Opening,
    /// The one after a choice.
    After {
        /// What the player was shown.
        round: Round,
        /// The index of the hull that the player chose.
        chosen: usize,
    },
}

/// What a player is shown, and what has been learnt so far.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Round {
    /// Counting from 1.
    pub number: u32,
    /// At least two. After a choice, the chosen hull is the first.
    pub hulls: Vec<Genome>,
    /// What the last choice taught, if there has been one.
    pub lesson: Option<Lesson>,
    /// By name, so that a stored round outlives additions to the pool.
    weights: BTreeMap<String, f64>,
    /// For the preference rule: the player's choices, and hulls that they have yet to see.
    #[serde(default)]
    history: History,
    #[serde(default)]
    stock: Vec<Genome>,
}

/// What one choice did to a taste.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Lesson {
    /// The index of the chosen hull in the round before.
    pub chosen: usize,
    /// How many times the weights were updated.
    pub steps: u32,
    /// Whether the chosen hull now scores highest. If not, the paper's rule stopped at its bound.
    pub settled: bool,
    /// The properties that the next hulls were evolved towards.
    pub focus: Vec<String>,
}

impl Lesson {
    fn new(choice: &Choice, steps: u32, taste: &Taste, focus: &[usize]) -> Self {
        Self {
            chosen: choice.chosen,
            steps,
            settled: choice.is_explained_by(&taste.weights),
            focus: focus.iter().map(|&index| taste.pool[index].name.clone()).collect(),
        }
    }
}

impl Round {
    /// The job's constraints, with the player's taste.
    pub fn judge(&self, ships: &Ships) -> Judge {
        let taste = &ships.judge.taste;
        let weight = |(name, _)| self.weights.get(name).copied().unwrap_or(0.0);
        ships.judge.with_taste(taste.reweighted(taste.weights().map(weight).collect()))
    }

    pub(super) fn check(&self, ships: &Ships) -> Result<(), String> {
        let sizes = 2..=ships.settings.online.shown as usize;
        let shape = ships.settings.encoding.shape();
        let mut genomes = self.hulls.iter().chain(&self.stock);
        if !sizes.contains(&self.hulls.len()) || genomes.any(|genome| genome.shape() != shape) {
            return Err("its hulls are too few, too many, or not ships".to_owned());
        }
        if !self.history.is_sound() {
            return Err("its past choices are damaged".to_owned());
        }
        let weights: Vec<f64> = self.weights.values().copied().collect();
        check_shares("weights", &weights, ships.judge.taste.pool.len())
    }
}

impl Ships {
    /// Plays a round. The opening takes the job's seed instead of `seed`.
    pub fn play(&self, request: &Request, seed: Seed) -> Result<Round, String> {
        match request {
            Request::Opening => self.open(),
            Request::After { round, chosen } if *chosen >= round.hulls.len() => {
                Err(format!("round {} has no hull {chosen}", round.number))
            }
            Request::After { round, chosen } => {
                let scores = round.hulls.iter().map(|genome| self.scores(genome)).collect();
                let choice = Choice { scores, chosen: *chosen };
                Ok(match self.settings.online.rule {
                    Rule::Paper | Rule::Advantage => self.update(round, &choice, &mut seed.rng()),
                    Rule::Preference => self.refit(round, &choice, &mut seed.rng()),
                })
            }
        }
    }

    fn open(&self) -> Result<Round, String> {
        let shown = self.settings.online.shown as usize;
        let kept = if self.settings.online.rule == Rule::Preference { survey::STOCK } else { 0 };
        let mut hulls = opening::hulls(self, shown + kept, &mut self.seed.rng())?;
        let stock = hulls.split_off(shown.min(hulls.len()));

        let taste = &self.judge.taste;
        let weights = taste.named(&vec![1.0 / taste.pool.len() as f64; taste.pool.len()]);
        Ok(Round { number: 1, hulls, lesson: None, weights, history: History::default(), stock })
    }

    /// The next round, by a rule that moves the weights after each choice and then forgets it.
    fn update(&self, round: &Round, choice: &Choice, rng: &mut Rng) -> Round {
        let settings = &self.settings.online;
        let mut taste = round.judge(self).taste;
        let steps = choice.teach(&mut taste.weights, settings);

        let focus = choice.telling_properties(settings);
        Round {
            number: round.number.saturating_add(1),
            hulls: gallery::next(self, &taste, &focus, &round.hulls, choice.chosen, rng),
            lesson: Some(Lesson::new(choice, steps, &taste, &focus)),
            weights: taste.named(&taste.weights),
            history: History::default(),
            stock: Vec::new(),
        }
    }

    /// The next round, by the preference model of every choice so far.
    fn refit(&self, round: &Round, choice: &Choice, rng: &mut Rng) -> Round {
        let mut history = round.history.clone();
        history.push(choice, &self.judge.taste);
        let draws = preference::infer(&history.choices(&self.judge.taste), rng);
        let taste = self.judge.taste.reweighted(preference::estimate(&draws));

        let before = Hulls { shown: round.hulls.clone(), stock: round.stock.clone() };
        let Hulls { shown, stock } =
            survey::next(self, &taste, &draws, &before, choice.chosen, rng);
        Round {
            number: round.number.saturating_add(1),
            hulls: shown,
            lesson: Some(Lesson::new(choice, 1, &taste, &taste.strongest())),
            weights: taste.named(&taste.weights),
            history,
            stock,
        }
    }

    /// A feasible hull's score on every property of the pool.
    fn scores(&self, genome: &Genome) -> Vec<f64> {
        self.judge.taste.scores(&Outline::new(&self.judge.grow(genome).points))
    }
}
