//! `custom`: our searches, for a fitness that the user's own program computes.

mod cells;
mod closing;
mod export;
mod footprint;
mod genome;
mod importance;
mod problem;
mod protocol;
mod report;
mod score;
mod search;
mod settings;
mod shown;
mod task;
#[cfg(test)]
mod tests;
mod tiles;

use ludoforge_evolve::cma::{Emitters, usual_population};
use ludoforge_kind::input::Invalid;
use ludoforge_kind::{
    Catalog, Evaluator, Export, Footprint, Goal, History, Job, Kind, Overlap, Rng, Scored, Seed,
    Size, Stop, Summary, VectorRequest,
};
use serde_json::{Map, Value};

use self::problem::{Approach, Problem};
use self::protocol::Answer;
use self::search::Search;
use self::settings::{Settings, Strategy};
use self::shown::Shown;
use self::task::{Purpose, Task};

/// So many that a budget ends the job first.
const UNLIMITED_GENERATIONS: u32 = 1_000_000_000;

/// One task of a `custom` job: a genome for each part, and what to ask the evaluator about it.
pub type Solution = Task;

/// The `custom` kind.
pub struct Custom(Problem);

impl Kind for Custom {
    const NAME: &str = "custom";
    const TEMPLATE: &str = include_str!("template.toml");
    const STATE_FORMAT: u32 = 1;
    const DEFAULT_TIMEOUT: f64 = 600.0;

    type Settings = Settings;
    type Search = Search;
    type Task = Task;
    type Score = Answer;

    fn default_size(_: &Settings) -> Size {
        Size { runs: 1, generations: 150, population: 40 }
    }

    fn default_size_within(settings: &Settings, stop: &Stop) -> Size {
        let size = Self::default_size(settings);
        if settings.keeps_released_sizes() || (stop.evaluations.is_none() && stop.seconds.is_none())
        {
            return size;
        }
        let Ok((strategy, parts)) = problem::read_parts(settings) else { return size };

        // Small generations take more steps within the budget.
        let population = match Approach::of(settings, strategy, &parts[0]) {
            Approach::Ipop => usual_population(parts[0].length()) as u32,
            Approach::Climber => 8,
            Approach::NoisyCma => 24,
            Approach::Emitters => Emitters::batch_size(0) as u32,
            _ => size.population,
        };
        Size { generations: UNLIMITED_GENERATIONS, population, ..size }
    }

    fn new(job: &Job, settings: Settings) -> Result<Self, Invalid> {
        Problem::new(job, settings).map(Self)
    }

    fn goal(&self) -> Goal {
        self.0.goal()
    }

    fn footprint(&self, job: &Job) -> Footprint {
        footprint::of(&self.0, job)
    }

    fn start(&self, rng: &mut Rng) -> Search {
        Search::new(&self.0, rng)
    }

    fn overlap(&self) -> Overlap {
        self.0.overlap()
    }

    fn cost_features(&self, task: &Task) -> Vec<f64> {
        let parts = self.0.parts.iter().zip(&task.solution.0);
        let positions =
            parts.filter_map(|(part, genes)| Some(part.space.as_ref()?.summary(&genes.numbers())));
        positions.flatten().collect()
    }

    fn ask(&self, search: &mut Search, rng: &mut Rng) -> Vec<Task> {
        search.ask(&self.0, rng)
    }

    fn evaluator(&self) -> Option<&str> {
        Some(&self.0.settings.evaluator)
    }

    fn evaluate(&self, _: &Task, _: Seed) -> Result<Answer, String> {
        Err(format!("only the evaluator `{}` can score it", self.0.settings.evaluator))
    }

    fn evaluate_outside(
        &self,
        task: &Task,
        seed: Seed,
        evaluator: &mut dyn Evaluator,
    ) -> Result<Answer, String> {
        let answer = evaluator.ask(&self.0.request(task, seed))?;
        match task.purpose {
            Purpose::Show => Ok(Answer::Shown(Shown::read(&answer))),
            Purpose::Score | Purpose::ScoreOn(_) => self.score_of_answer(&answer),
        }
    }

    fn sole_request(&self, task: &Task, seed: Seed) -> Option<String> {
        (task.purpose != Purpose::Show).then(|| self.0.request(task, seed))
    }

    fn vector_request<'t>(&self, task: &'t Task, seed: Seed) -> Option<VectorRequest<'t>> {
        self.0.vector_request(task, seed)
    }

    fn score_of_answer(&self, answer: &Map<String, Value>) -> Result<Answer, String> {
        self.0.read_answer(answer).map(Answer::Score)
    }

    fn check(&self, answer: &Answer) -> Result<(), String> {
        match answer {
            Answer::Score(score) => self.0.check_score(score),
            Answer::Shown(_) => Ok(()),
        }
    }

    fn tell(&self, search: &mut Search, results: Vec<Scored<Self>>) -> Summary {
        let outcome = |it: Scored<Self>| (it.task.solution, it.score.and_then(Answer::into_score));
        search.tell(&self.0, results.into_iter().map(outcome).collect())
    }

    fn columns(&self) -> Vec<String> {
        let own: &[&str] = match self.0.strategy {
            Strategy::Pareto => &["front_size"],
            Strategy::MapElites => &["cells_filled", "total_fitness"],
            _ if self.0.has_species() => &["species"],
            _ => &[],
        };
        ["feasible_share"].iter().chain(own).map(|&name| name.to_owned()).collect()
    }

    fn closing(&self, search: &mut Search) -> Vec<Task> {
        search.closing_tasks(&self.0)
    }

    fn tell_closing(&self, search: &mut Search, results: Vec<Scored<Self>>) {
        search.tell_closing(results.into_iter().map(|result| result.score).collect());
    }

    fn export(&self, runs: &[Search], history: &History) -> Export {
        export::export(&self.0, runs, history)
    }
}

/// Adds this kind to a catalog, as `with::<Custom>` does, but with code that is compiled in this crate.
pub fn add_to(catalog: Catalog) -> Catalog {
    catalog.with::<Custom>()
}
