//! Spaceship hulls under constraints and taste (Liapis, Yannakakis and Togelius 2011).
//!
//! A CPPN bends a circle into a [`Hull`]. A [`Judge`] checks its constraints and scores it by a
//! [`Taste`]. A batch job searches for the best hulls by one taste, or for a fleet of unlike
//! ones. An [`online`] job learns each player's taste.

mod constraints;
mod encoding;
mod export;
mod fleet;
mod geometry;
mod hull;
mod judge;
pub mod online;
mod picture;
mod property;
mod search;
mod settings;
mod silhouette;
mod sprite;
mod taste;
#[cfg(test)]
mod tests;
mod thickness;

pub use constraints::{Constraint, Violation};
pub use encoding::{network, read_genome};
use fleet::build;
pub use geometry::Point;
pub use hull::{Attachment, Equipment, Hull};
pub use judge::{Assessment, Judge};
use ludoforge_evolve::cppn::Genome;
use ludoforge_evolve::neat::Breeder;
use ludoforge_evolve::two_population::Verdict;
use ludoforge_kind::input::{Invalid, within};
use ludoforge_kind::{
    Catalog, Export, Footprint, History, Job, Kind, Overlap, Records, Rng, Scored, Seed, Size,
    Summary, finite,
};
pub use search::Search;
use serde::{Deserialize, Serialize};
use settings::Mode;
pub use settings::Settings;
pub use taste::Taste;

const MAX_PARETO_POPULATION: u32 = 10_000;
/// A run keeps a champion for each doubling of its generations.
const MILESTONES: u64 = 32;
/// A hull's files and pictures, with those of its forebears.
const EXPORTED_HULL_BYTES: u64 = 200_000;

/// The `ships` kind, set up for one job.
#[derive(Clone, Debug)]
pub struct Ships {
    settings: Settings,
    judge: Judge,
    breeder: Breeder,
    population: usize,
    generations: u32,
    seed: Seed,
}

/// What a worker is asked to do.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Task {
    /// Judge one genome's hull.
    Judge(Genome),
    /// Play a whole online round.
    Round(Box<online::Request>),
}

/// A worker's answer to a [`Task`].
#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Score {
    /// The distance from feasibility, or the measure behind each weighted property. In the fleet
    /// mode, the traits of the hull's build follow those.
    Judged(Verdict<Vec<f64>>),
    /// What to show next.
    Round(Box<online::Round>),
}

impl Ships {
    /// The job's constraints and taste.
    pub fn judge(&self) -> &Judge {
        &self.judge
    }

    fn verdict(&self, genome: &Genome) -> Verdict<Vec<f64>> {
        match self.settings.mode {
            Mode::Fleet => self.judge.verdict_with(genome, |hull, outline| {
                self.judge.taste.measures(outline).chain(build::traits(hull, outline)).collect()
            }),
            _ => self.judge.verdict(genome),
        }
    }

    /// How many numbers a feasible hull's verdict has.
    fn measure_count(&self) -> usize {
        let traits = if self.settings.mode == Mode::Fleet { build::TRAITS } else { 0 };
        self.judge.taste.aims().count() + traits
    }

    fn check_settings(settings: &Settings) -> Result<(Judge, Breeder), Invalid> {
        if settings.guide_width != 0.0 {
            within("guide_width", settings.guide_width, 0.001..=1.0)?;
        }
        within("front", settings.front, 1..=1000)?;
        settings.fleet.check().map_err(|invalid| invalid.under("fleet"))?;
        settings.online.check().map_err(|invalid| invalid.under("online"))?;
        let breeder = Breeder::new(settings.encoding.shape(), settings.neat.clone());
        let breeder = breeder.map_err(|defect| ludoforge_network::invalid(defect).under("neat"))?;
        Ok((Judge::new(settings)?, breeder))
    }
}

impl Kind for Ships {
    const NAME: &'static str = "ships";
    const TEMPLATE: &'static str = include_str!("template.toml");
    const STATE_FORMAT: u32 = 1;

    type Settings = Settings;
    type Search = Search;
    type Task = Task;
    type Score = Score;

    fn default_size(settings: &Settings) -> Size {
        match settings.mode {
            Mode::Weighted => Size { runs: 4, generations: 300, population: 250 },
            Mode::Pareto => Size { runs: 1, generations: 300, population: 250 },
            Mode::Fleet => Size { runs: 2, generations: 600, population: 250 },
            Mode::Online => Size { runs: 1, generations: 5, population: 40 },
        }
    }

    fn new(job: &Job, settings: Settings) -> Result<Self, Invalid> {
        let (judge, breeder) = Self::check_settings(&settings).map_err(|e| e.under(Self::NAME))?;
        match settings.mode {
            Mode::Weighted | Mode::Fleet => {}
            Mode::Pareto => within("population", job.population, 1..=MAX_PARETO_POPULATION)?,
            Mode::Online => online::check_size(job)?,
        }
        let population = job.population as usize;
        let generations = job.generations;
        Ok(Self { settings, judge, breeder, population, generations, seed: Seed(job.seed) })
    }

    fn footprint(&self, job: &Job) -> Footprint {
        let population = u64::from(job.population);
        let measures = 9 * self.measure_count() as u64;
        let genome = self.breeder.expected_genome_bytes(job.generations) + measures;
        let (winners, elites) = match self.settings.mode {
            Mode::Pareto => (self.settings.front, 0),
            Mode::Fleet => (self.settings.fleet.size, build::BUILDS),
            Mode::Weighted | Mode::Online => (1, 0),
        };
        Footprint::of_tasks(population, genome)
            .keeping(2 * population + u64::from(elites) + MILESTONES, genome)
            .with_scratch(self.breeder.expected_speciation_bytes(population, job.generations))
            .exporting(winners.into(), EXPORTED_HULL_BYTES)
            .sized_by("`population` or `ships.neat.species`")
    }

    fn start(&self, _: &mut Rng) -> Search {
        Search::new(self)
    }

    fn overlap(&self) -> Overlap {
        Overlap::OnRequest
    }

    fn ask(&self, search: &mut Search, rng: &mut Rng) -> Vec<Task> {
        search.breed(self, rng).into_iter().map(Task::Judge).collect()
    }

    fn evaluate(&self, task: &Task, seed: Seed) -> Result<Score, String> {
        match task {
            Task::Judge(genome) => Ok(Score::Judged(self.verdict(genome))),
            Task::Round(request) => Ok(Score::Round(Box::new(self.play(request, seed)?))),
        }
    }

    fn check(&self, score: &Score) -> Result<(), String> {
        match score {
            Score::Judged(Verdict::Infeasible(distance)) => finite("distance", *distance),
            Score::Judged(Verdict::Feasible(measures)) => {
                check_shares("measures", measures, self.measure_count())
            }
            Score::Round(round) => round.check(self),
        }
    }

    fn tell(&self, search: &mut Search, results: Vec<Scored<Self>>) -> Summary {
        let judged = |Scored { task, score }| match (task, score) {
            (Task::Judge(genome), Some(Score::Judged(verdict))) => Some((genome, verdict)),
            _ => None,
        };
        search.admit(self, results.into_iter().filter_map(judged).collect())
    }

    fn columns(&self) -> Vec<String> {
        let aims = self.judge.taste.aims().map(|(property, _)| property.name.as_str());
        let mut columns: Vec<_> =
            aims.chain(["feasible_share", "links"]).map(String::from).collect();
        // A user's property may have the plainer name.
        let is_taken = columns.iter().any(|name| name == "species");
        columns.push(if is_taken { "neat species" } else { "species" }.to_owned());
        columns
    }

    fn export(&self, runs: &[Search], history: &History) -> Export {
        export::export(self, runs, history)
    }

    fn is_live(&self) -> bool {
        self.settings.mode == Mode::Online
    }

    fn export_live(&self, records: &Records) -> Result<Export, String> {
        Ok(online::export::export(self, &records.with_prefix::<Self, _>(online::PLAYER_KEY)?))
    }
}

fn check_shares(name: &str, shares: &[f64], count: usize) -> Result<(), String> {
    match shares.len() == count && shares.iter().all(|share| (0.0..=1.0).contains(share)) {
        true => Ok(()),
        false => Err(format!("its {name} are not {count} numbers from 0 to 1")),
    }
}

/// Adds this kind to a catalog, as `with::<Ships>` does, but with code that is compiled in this crate.
pub fn add_to(catalog: Catalog) -> Catalog {
    catalog.with::<Ships>()
}
