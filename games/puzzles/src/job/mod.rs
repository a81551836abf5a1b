//! The `puzzles` kind of job, which hands each call to one of its three searches.

mod designer;
mod level_map;
mod library;
mod plural;
mod report;
mod settings;
mod showcase;
mod survey;
mod variant_pool;
mod wishes;

use ludoforge_kind::input::{Invalid, within};
use ludoforge_kind::{
    Best, Export, Footprint, History, Job, Kind, Overlap, Rng, Scored, Seed, Size, Stop, Summary,
};
use serde::{Deserialize, Serialize};

pub(crate) use self::designer::Designer;
pub(crate) use self::level_map::LevelMap;
pub use self::library::GameFile;
use self::settings::SearchKind;
use self::settings::Settings;
pub(crate) use self::showcase::Exhibit;
pub(crate) use self::survey::{Progress, Survey};
use self::variant_pool::{Laboratory, Variant, VariantPool};
use crate::design::{Approach, Puzzle, climb, tidy};
use crate::solve::Verdict;
use crate::variants::Change;

/// Solves the levels of PuzzleScript games, and evolves new levels and rules for them.
pub struct Puzzles {
    population: usize,
    plan: Plan,
}

enum Plan {
    Solve(Survey),
    Levels(Designer),
    Rules(Designer, Laboratory),
}

/// All that a run remembers. Each search uses one part.
#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Search {
    progress: Progress,
    levels: LevelMap,
    variants: VariantPool,
}

/// What a worker is given.
#[derive(Serialize, Deserialize)]
pub struct Task(Order);

/// An `origin` is an index into the designer's briefs.
#[derive(Serialize, Deserialize)]
enum Order {
    /// A level, by its place in the survey.
    Solve(usize),
    Measure {
        origin: usize,
    },
    Climb {
        origin: usize,
        parent: Option<Puzzle>,
        approach: Approach,
    },
    Vary {
        origin: usize,
        changes: Vec<Change>,
        parent: Option<Puzzle>,
    },
    Tidy {
        origin: usize,
        changes: Vec<Change>,
        puzzle: Puzzle,
    },
}

/// What it sends back. Each order uses one part.
#[derive(Default, Serialize, Deserialize)]
pub struct Score {
    verdict: Option<Verdict>,
    puzzles: Vec<Puzzle>,
    variant: Option<Variant>,
}

impl Plan {
    fn of(settings: &Settings) -> Result<Self, Invalid> {
        settings.check()?;
        let files = settings.files()?;
        Ok(match settings.search {
            SearchKind::Solve => Self::Solve(Survey::new(files, settings)?),
            SearchKind::Levels => Self::Levels(Designer::new(&files, settings)?),
            SearchKind::Rules => {
                let designer = Designer::new(&files, settings)?;
                let laboratory = Laboratory::new(&designer);
                Self::Rules(designer, laboratory)
            }
        })
    }
}

impl Kind for Puzzles {
    const NAME: &str = "puzzles";
    const TEMPLATE: &str = include_str!("template.toml");
    const STATE_FORMAT: u32 = 1;

    type Settings = Settings;
    type Search = Search;
    type Task = Task;
    type Score = Score;

    fn default_size(settings: &Settings) -> Size {
        const LEVELS_AT_ONCE: u32 = 256;
        if settings.search != SearchKind::Solve {
            return Size { runs: 1, generations: 100, population: 16 };
        }
        let survey = settings.files().and_then(|files| Survey::new(files, settings));
        let levels = survey.map_or(1, |survey| survey.levels.len() as u32);
        let generations = levels.div_ceil(LEVELS_AT_ONCE);
        Size { runs: 1, generations, population: LEVELS_AT_ONCE.min(levels) }
    }

    fn default_size_within(settings: &Settings, stop: &Stop) -> Size {
        let size = Self::default_size(settings);
        let has_budget = stop.seconds.is_some() || stop.evaluations.is_some();
        if has_budget && settings.search != SearchKind::Solve {
            Size { generations: 1_000_000, ..size }
        } else {
            size
        }
    }

    fn new(job: &Job, settings: Settings) -> Result<Self, Invalid> {
        if settings.search == SearchKind::Solve {
            within("runs", job.runs, 1..=1)?;
        }
        let plan = Plan::of(&settings).map_err(|invalid| invalid.under(Self::NAME))?;

        // A survey covers every level, however few generations it has.
        let least = match &plan {
            Plan::Solve(survey) => survey.levels.len().div_ceil(job.generations as usize),
            _ => 1,
        };
        Ok(Self { population: least.max(job.population as usize), plan })
    }

    fn footprint(&self, job: &Job) -> Footprint {
        const SORTS_A_START: u64 = 300;
        let (designer, kept) = match &self.plan {
            Plan::Solve(survey) => {
                let levels = survey.levels.len() as u64;
                return Footprint::of_tasks(levels.min(self.population as u64), 400)
                    .keeping(levels, 400)
                    .exporting(levels, 4000);
            }
            Plan::Levels(designer) => (designer, SORTS_A_START * designer.briefs.len() as u64),
            Plan::Rules(designer, _) => (designer, variant_pool::MOST_VARIANTS as u64),
        };
        let cells = designer
            .briefs
            .iter()
            .map(|brief| brief.start.glyphs().len() as u64)
            .max()
            .unwrap_or(0);
        let puzzle = 400 + 4 * cells;
        Footprint::of_tasks(job.population.into(), 4 * puzzle)
            .keeping(kept, puzzle)
            .exporting(
                designer.keep.max(designer.briefs.len()) as u64,
                designer.game.source().len() as u64 + 200 * cells,
            )
            .sized_by("`population` or `puzzles.keep`")
    }

    fn start(&self, _: &mut Rng) -> Search {
        Search::default()
    }

    fn window(&self) -> usize {
        if matches!(self.plan, Plan::Solve(_)) { 4 } else { 1 }
    }

    fn overlap(&self) -> Overlap {
        Overlap::OnRequest
    }

    fn ask(&self, search: &mut Search, rng: &mut Rng) -> Vec<Task> {
        let orders = match &self.plan {
            Plan::Solve(survey) => {
                survey.ask(&mut search.progress, self.population).map(Order::Solve).collect()
            }
            Plan::Levels(designer) => search.levels.ask(designer, self.population, rng),
            Plan::Rules(designer, _) => search.variants.ask(designer, self.population, rng),
        };
        orders.into_iter().map(Task).collect()
    }

    fn evaluate(&self, Task(order): &Task, seed: Seed) -> Result<Score, String> {
        let rng = &mut seed.rng();
        let mut score = Score::default();
        match (&self.plan, order) {
            (Plan::Solve(survey), Order::Solve(index)) => {
                score.verdict = Some(survey.evaluate(*index)?)
            }
            (Plan::Levels(designer), Order::Measure { origin }) => {
                score.puzzles.extend(designer.judge().measure(&designer.brief(*origin)?.start));
            }
            (Plan::Levels(designer), Order::Climb { origin, parent, approach }) => {
                score.puzzles = climb(
                    &mut designer.judge(),
                    designer.brief(*origin)?,
                    parent.clone(),
                    designer.budget,
                    *approach,
                    rng,
                );
            }
            (Plan::Levels(designer), Order::Tidy { origin, puzzle, .. }) => {
                score.puzzles.push(tidy(
                    &mut designer.judge(),
                    designer.brief(*origin)?,
                    puzzle.clone(),
                    designer.budget,
                ));
            }
            (Plan::Rules(designer, laboratory), Order::Vary { origin, changes, parent }) => {
                score.variant =
                    laboratory.climb(designer, *origin, changes, parent.as_ref(), rng)?;
            }
            (Plan::Rules(designer, _), Order::Tidy { origin, changes, puzzle }) => {
                score.puzzles.push(variant_pool::tidy_under(
                    designer,
                    *origin,
                    changes,
                    puzzle.clone(),
                )?);
            }
            _ => return Err("the task belongs to another search".to_owned()),
        }
        Ok(score)
    }

    /// A score has only whole numbers, and every solution is replayed before it is exported.
    fn check(&self, score: &Score) -> Result<(), String> {
        let mut puzzles =
            score.puzzles.iter().chain(score.variant.as_ref().map(|variant| &variant.puzzle));
        match puzzles.any(|puzzle| puzzle.moves.is_empty()) {
            true => Err("it has a level with no solution".to_owned()),
            false => Ok(()),
        }
    }

    fn tell(&self, search: &mut Search, results: Vec<Scored<Self>>) -> Summary {
        for Scored { task: Task(order), score } in results {
            let Score { verdict, mut puzzles, variant } = score.unwrap_or_default();
            match (&self.plan, &order) {
                (Plan::Solve(_), _) => search.progress.verdicts.push(verdict),
                (Plan::Levels(designer), _) => search.levels.tell(designer, &order, puzzles),
                (Plan::Rules(..), Order::Tidy { changes, puzzle, .. }) => {
                    search
                        .variants
                        .tell_tidied(changes, puzzles.pop().unwrap_or_else(|| puzzle.clone()));
                }
                (Plan::Rules(..), _) => search.variants.tell(&order, variant),
            }
        }
        match self.plan {
            Plan::Solve(_) => search.progress.summary(),
            Plan::Levels(_) => search.levels.summary(),
            Plan::Rules(..) => search.variants.summary(),
        }
    }

    fn columns(&self) -> Vec<String> {
        let columns = match self.plan {
            Plan::Solve(_) => survey::COLUMNS,
            Plan::Levels(_) => level_map::COLUMNS,
            Plan::Rules(..) => variant_pool::COLUMNS,
        };
        columns.map(String::from).to_vec()
    }

    fn closing(&self, search: &mut Search) -> Vec<Task> {
        let orders = match &self.plan {
            Plan::Solve(_) => Vec::new(),
            Plan::Levels(designer) => search.levels.closing(designer),
            Plan::Rules(designer, _) => search.variants.closing(designer),
        };
        orders.into_iter().map(Task).collect()
    }

    fn tell_closing(&self, search: &mut Search, results: Vec<Scored<Self>>) {
        self.tell(search, results);
    }

    fn export(&self, runs: &[Search], _: &History) -> Export {
        Export { style: report::STYLE, ..self.hand_over(runs, true) }
    }

    fn preview(&self, runs: &[Search], _: &History) -> Export {
        self.hand_over(runs, false)
    }
}

impl Puzzles {
    fn hand_over(&self, runs: &[Search], has_report: bool) -> Export {
        let (export, body) = match &self.plan {
            Plan::Solve(survey) => {
                let nothing = Progress::default();
                let progress = runs.first().map_or(&nothing, |run| &run.progress);
                (survey.export(progress), has_report.then(|| report::survey(survey, progress)))
            }
            Plan::Levels(designer) => {
                let exhibits = showcase::levels(designer, runs);
                let maps: Vec<&LevelMap> = runs.iter().map(|run| &run.levels).collect();
                (
                    showcase::export(designer, &exhibits, false),
                    has_report.then(|| report::levels(designer, &exhibits, &maps)),
                )
            }
            Plan::Rules(designer, _) => {
                let exhibits = showcase::variants(designer, runs);
                (
                    showcase::export(designer, &exhibits, true),
                    has_report.then(|| report::variants(designer, &exhibits)),
                )
            }
        };
        Export { body: body.unwrap_or_default(), ..export }
    }
}

/// `details` is a JSON object.
fn entry(fitness: f64, files: &[(&str, &str)], details: serde_json::Value) -> Best {
    let files = files.iter().map(|&(role, path)| (role.to_owned(), path.to_owned())).collect();
    Best { run: 0, fitness, files, details: details.as_object().cloned().unwrap_or_default() }
}
