//! `environment`: learns to play a user's own game, and searches its designs.
//!
//! A game in another language is an outside evaluator. One in Rust implements [`Game`]. It is then
//! compiled into the program as an [`Environment`], or made an evaluator by a [`Server`].

mod certificate;
mod controller;
mod controls;
mod design;
mod drift;
mod export;
mod game;
mod lander;
mod learn;
mod play;
mod problem;
mod replay;
mod report;
mod search;
mod seed_test;
mod seeds;
mod senses;
mod settings;
mod space;
mod spaces;
mod tally;
mod task;

use std::marker::PhantomData;

use ludoforge_kind::input::Invalid;
use ludoforge_kind::{
    Catalog, Evaluator, Export, Footprint, History, Job, Kind, Overlap, Rng, Scored, Seed, Size,
    Stop, Summary,
};

pub use self::drift::Drift;
use self::game::Outside;
pub use self::game::{Design, Frame, Game, Games, Info, Server, Step};
pub use self::lander::Lander;
use self::problem::Problem;
use self::search::{Outcome, Search};
use self::settings::Settings;
pub use self::space::Space;
use self::task::{Score, Task};

/// So many that a budget ends the job first.
const UNLIMITED_GENERATIONS: u32 = 1_000_000_000;
/// A job that has only a `stop.fitness` gives up after this many times its usual generations.
const PERSISTENCE: u32 = 20;

/// The games that every build has.
pub type BuiltIn = (Lander, Drift);

/// The `environment` kind, with the games `G` compiled in.
pub struct Environment<G = BuiltIn>(Problem, PhantomData<fn() -> G>);

impl<G: Games> Kind for Environment<G> {
    const NAME: &str = "environment";
    const TEMPLATE: &str = include_str!("template.toml");
    const STATE_FORMAT: u32 = 1;
    const DEFAULT_TIMEOUT: f64 = 60.0;

    type Settings = Settings;
    type Search = Search;
    type Task = Task;
    type Score = Score;

    fn default_size(settings: &Settings) -> Size {
        let generations = if settings.design.is_some() { 20 } else { 100 };
        Size { runs: 1, generations, population: 16 }
    }

    fn default_size_within(settings: &Settings, stop: &Stop) -> Size {
        let size = Self::default_size(settings);
        match (stop.seconds, stop.evaluations, stop.fitness) {
            (None, None, None) => size,
            (None, None, Some(_)) => Size { generations: PERSISTENCE * size.generations, ..size },
            _ => Size { generations: UNLIMITED_GENERATIONS, ..size },
        }
    }

    fn new(job: &Job, settings: Settings) -> Result<Self, Invalid> {
        Ok(Self(Problem::new(job, settings, &G::list())?, PhantomData))
    }

    fn footprint(&self, job: &Job) -> Footprint {
        self.0.footprint(job)
    }

    fn start(&self, _: &mut Rng) -> Search {
        Search::new(&self.0)
    }

    /// Designs take very different times, and none needs the generation just before its own.
    fn window(&self) -> usize {
        if self.0.brief.is_some() { 2 } else { 1 }
    }

    fn overlap(&self) -> Overlap {
        if self.0.brief.is_some() { Overlap::OnRequest } else { Overlap::Never }
    }

    fn cost_features(&self, task: &Task) -> Vec<f64> {
        self.0.brief.as_ref().map(|it| it.space.summary(&task.genes)).unwrap_or_default()
    }

    fn ask(&self, search: &mut Search, rng: &mut Rng) -> Vec<Task> {
        search.ask(&self.0, rng)
    }

    fn evaluator(&self) -> Option<&str> {
        self.0.compiled.is_none().then_some(&self.0.settings.evaluator)
    }

    fn evaluate(&self, task: &Task, seed: Seed) -> Result<Score, String> {
        let missing = || format!("only the evaluator `{}` can play it", self.0.settings.evaluator);
        let mut game = (self.0.compiled.ok_or_else(missing)?.start)();
        task.evaluate(&self.0, seed, &mut *game)
    }

    fn evaluate_outside(
        &self,
        task: &Task,
        seed: Seed,
        evaluator: &mut dyn Evaluator,
    ) -> Result<Score, String> {
        task.evaluate(&self.0, seed, &mut Outside::new(evaluator))
    }

    fn evaluates_together(&self) -> bool {
        self.0.brief.is_none()
    }

    fn evaluate_together(
        &self,
        tasks: &[(Task, Seed)],
        evaluator: &mut dyn Evaluator,
    ) -> Result<Vec<Result<Score, String>>, String> {
        task::evaluate_together(&self.0, tasks, &mut Outside::new(evaluator))
    }

    fn check(&self, score: &Score) -> Result<(), String> {
        score.check()
    }

    fn tell(&self, search: &mut Search, results: Vec<Scored<Self>>) -> Summary {
        search.tell(&self.0, outcomes(results))
    }

    fn is_best_confirmed(&self, search: &Search) -> bool {
        search.is_best_confirmed(&self.0)
    }

    fn columns(&self) -> Vec<String> {
        let is_neat = self.0.method.sort == Some(controller::Sort::Neat);
        let own = if self.0.brief.is_some() {
            Some("designs_kept")
        } else {
            is_neat.then_some("species")
        };
        ["episodes", "steps"].into_iter().chain(own).map(str::to_owned).collect()
    }

    fn closing(&self, search: &mut Search) -> Vec<Task> {
        search.closing_tasks(&self.0)
    }

    fn tell_closing(&self, search: &mut Search, results: Vec<Scored<Self>>) {
        search.tell_closing(outcomes(results));
    }

    fn export(&self, runs: &[Search], _: &History) -> Export {
        export::export(&self.0, runs)
    }
}

fn outcomes<G: Games>(results: Vec<Scored<Environment<G>>>) -> Vec<Outcome> {
    results.into_iter().map(|result| (result.task, result.score.map(|score| score.0))).collect()
}

/// Adds this kind to a catalog, as `with::<Environment>` does, but with code that is compiled in this crate.
pub fn add_to(catalog: Catalog) -> Catalog {
    catalog.with::<Environment>()
}
