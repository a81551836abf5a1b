//! `custom`: our searches, for a fitness that the user's own program computes.

mod export;
mod footprint;
mod part;
mod pool;
mod protocol;
mod report;
mod search;
mod settings;
#[cfg(test)]
mod tests;
mod vector_request;

use ludoforge_kind::input::{Invalid, within};
use ludoforge_kind::{
    Export, Footprint, History, Job, Kind, Rng, Scored, Seed, Size, Summary, VectorRequest,
};
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};

use self::part::{Genes, Part};
use self::protocol::Score;
use self::search::Search;
use self::settings::{Settings, Strategy};

/// Genes held at once, over all of a job's runs and parts.
const MAX_GENES: u64 = 100_000_000;
const MIN_POPULATION: u64 = 2;

/// The `custom` kind.
pub struct Custom {
    settings: Settings,
    strategy: Strategy,
    population: usize,
    parts: Vec<Part>,
    start: Vec<Solution>,
    /// The job's `params`, as JSON.
    params: String,
}

/// A genome for each part. Only coevolution has more than one.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Solution(Vec<Genes>);

impl Custom {
    fn read_start(&self) -> Result<Vec<Solution>, Invalid> {
        let solution = |(at, files): (usize, &std::collections::BTreeMap<String, String>)| {
            let genes = self.parts.iter().map(|part| match files.get(&part.name) {
                Some(text) => part.parse_file(text).map_err(|error| error.to_string()),
                None => {
                    Err(format!("has no `{}`; start from a job with the same parts", part.name))
                }
            });
            genes
                .collect::<Result<_, _>>()
                .map(Solution)
                .map_err(|e| Invalid::new(format!("custom.start[{at}]"), e))
        };
        self.settings.start.iter().enumerate().map(solution).collect()
    }

    /// Its cell along each axis of the map.
    fn niche(&self, score: &Score) -> Vec<u32> {
        self.settings
            .descriptors
            .iter()
            .zip(&score.descriptors)
            .map(|(axis, &value)| axis.cell(value))
            .collect()
    }
}

/// Refuses more than [`MAX_GENES`], by naming a setting that can cure it.
fn check_gene_count(job: &Job, parts: &[Part]) -> Result<(), Invalid> {
    let genes_a_team: u64 = parts.iter().map(|part| part.bounds().len().max(1) as u64).sum();
    let most_genomes = MAX_GENES / (genes_a_team * parts.len() as u64);
    let shorten = format!("lower `length`: a job may hold {MAX_GENES} genes at once");

    if most_genomes < MIN_POPULATION {
        let most = MAX_GENES / (MIN_POPULATION * parts.len() as u64);
        let problem = format!(
            "they have {genes_a_team} genes together; lower their `length` to make that {most} at most"
        );
        return Err(Invalid::new("custom.parts", problem));
    }

    let most = most_genomes / u64::from(job.runs);
    if most < MIN_POPULATION {
        let problem = format!(
            "{} runs of this genome pass the {MAX_GENES} genes that a job may hold at once; \
             keep `runs` times `population` within {most_genomes}, or lower `length`",
            job.runs
        );
        return Err(Invalid::new("runs", problem));
    }

    let shared = u64::from(job.max_population());
    within("population", job.population.into(), MIN_POPULATION..=most.min(shared))
        .map_err(|invalid| if most < shared { invalid.or_else(&shorten) } else { invalid })
}

impl Kind for Custom {
    const NAME: &str = "custom";
    const TEMPLATE: &str = include_str!("template.toml");
    const STATE_FORMAT: u32 = 1;
    const DEFAULT_TIMEOUT: f64 = 600.0;

    type Settings = Settings;
    type Search = Search;
    type Task = Solution;
    type Score = Score;

    fn default_size(_: &Settings) -> Size {
        Size { runs: 1, generations: 150, population: 40 }
    }

    fn new(job: &Job, settings: Settings) -> Result<Self, Invalid> {
        let in_table = |invalid: Invalid| invalid.under(Self::NAME);
        let strategy = settings.strategy().map_err(in_table)?;
        settings.check().map_err(in_table)?;
        let parts = settings.parts().map_err(in_table)?.into_iter();
        let parts = parts.map(|(key, part)| Part::new(part, strategy).map_err(|e| e.under(&key)));
        let parts: Vec<Part> = parts.collect::<Result<_, _>>()?;

        check_gene_count(job, &parts)?;
        let population = job.population as usize;
        let params = part::json(&settings.params);
        let kind = Self { settings, strategy, population, parts, start: Vec::new(), params };
        Ok(Self { start: kind.read_start()?, ..kind })
    }

    fn footprint(&self, job: &Job) -> Footprint {
        footprint::of(self, job)
    }

    fn start(&self, rng: &mut Rng) -> Search {
        Search::new(self, rng)
    }

    fn ask(&self, search: &mut Search, rng: &mut Rng) -> Vec<Solution> {
        search.ask(self, rng)
    }

    fn evaluator(&self) -> Option<&str> {
        Some(&self.settings.evaluator)
    }

    fn evaluate(&self, _: &Solution, _: Seed) -> Result<Score, String> {
        Err(format!("only the evaluator `{}` can score it", self.settings.evaluator))
    }

    fn sole_request(&self, task: &Solution, seed: Seed) -> Option<String> {
        Some(self.request(task, seed))
    }

    fn vector_request<'t>(&self, task: &'t Solution, seed: Seed) -> Option<VectorRequest<'t>> {
        self.as_vector(task, seed)
    }

    fn score_of_answer(&self, answer: &Map<String, Value>) -> Result<Score, String> {
        self.read_answer(answer)
    }

    fn check(&self, score: &Score) -> Result<(), String> {
        self.check_score(score)
    }

    fn tell(&self, search: &mut Search, results: Vec<Scored<Self>>) -> Summary {
        search.tell(self, results)
    }

    fn columns(&self) -> Vec<String> {
        let own: &[&str] = match self.strategy {
            Strategy::Pareto => &["front_size"],
            Strategy::MapElites => &["cells_filled", "total_fitness"],
            _ => &[],
        };
        ["feasible_share"].iter().chain(own).map(|&name| name.to_owned()).collect()
    }

    fn export(&self, runs: &[Search], history: &History) -> Export {
        export::export(self, runs, history)
    }
}
