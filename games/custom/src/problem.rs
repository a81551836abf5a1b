//! A checked `custom` job: what its search, its checks and its export all work from.

use ludoforge_evolve::space::{Domain, Grid};
use ludoforge_kind::input::{Invalid, within};
use ludoforge_kind::{Goal, Job, Overlap};

use crate::cells::Cells;
use crate::genome::{Operators, Part, Solution, json};
use crate::importance::{self, Factor};
use crate::settings::{Settings, Strategy};

/// Genes held at once, over all of a job's runs and parts.
const MAX_GENES: u64 = 100_000_000;
const MIN_POPULATION: u64 = 2;
/// This many tiles make a level, whatever else the genome has. Fewer do if they are most of it.
const TILES_OF_A_LEVEL: usize = 16;
const FEWEST_TILES: usize = 6;
pub(crate) const ISLANDS: usize = 2;

pub(crate) struct Problem {
    pub(crate) settings: Settings,
    pub(crate) strategy: Strategy,
    pub(crate) approach: Approach,
    pub(crate) population: usize,
    /// That of a method that has islands, which share the job's width.
    pub(crate) island_population: usize,
    pub(crate) parts: Vec<Part>,
    pub(crate) cells: Cells,
    pub(crate) factors: Vec<Factor>,
    pub(crate) start: Vec<Solution>,
    /// The job's `params`, as JSON.
    pub(crate) params: String,
    /// Each run's share of `stop.evaluations`.
    pub(crate) budget: Option<u64>,
}

impl Problem {
    pub(crate) fn new(job: &Job, settings: Settings) -> Result<Self, Invalid> {
        let (strategy, parts) = read_parts(&settings)?;
        check_gene_count(job, &parts)?;

        let width = Overlap::OnRequest.width_of_a_run(job) as usize;
        let problem = Self {
            strategy,
            approach: Approach::of(&settings, strategy, &parts[0]),
            population: job.population as usize,
            island_population: width.div_ceil(ISLANDS * parts.len()).max(job.population as usize),
            factors: importance::factors(&parts),
            parts,
            cells: Cells::new(&settings),
            start: Vec::new(),
            params: json(&settings.params),
            budget: job.stop.evaluations.map(|all| (all / u64::from(job.runs)).max(1)),
            settings,
        };
        Ok(Self { start: problem.read_start()?, ..problem })
    }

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

    pub(crate) fn goal(&self) -> Goal {
        self.settings.goal.unwrap_or_default()
    }

    /// Turns the user's sign into the search's, in which higher is better, or back.
    pub(crate) fn signed(&self, value: f64) -> f64 {
        self.goal().signed(value)
    }

    pub(crate) fn is_noisy(&self) -> bool {
        self.settings.noisy == Some(true)
    }

    /// Whether it reports a front or a map, and not just its best few.
    pub(crate) fn reports_a_set(&self) -> bool {
        matches!(self.strategy, Strategy::Pareto | Strategy::MapElites)
    }

    /// A noisy map admits a child only after several generations, so lag costs it more.
    pub(crate) fn overlap(&self) -> Overlap {
        match self.strategy == Strategy::MapElites && !self.is_noisy() {
            true => Overlap::ByDefault,
            false => Overlap::OnRequest,
        }
    }

    pub(crate) fn most_lanes(&self) -> usize {
        if self.approach.has_islands() { ISLANDS } else { usize::MAX }
    }

    /// Whether its feasible solutions are a NEAT population.
    pub(crate) fn has_species(&self) -> bool {
        matches!(self.strategy, Strategy::Single | Strategy::FeasibleInfeasible)
            && matches!(self.parts[0].operators, Operators::Cppn(_))
    }

    /// The tasks of a generation. Coevolution scores a whole team for each member of each species.
    pub(crate) fn generation_size(&self) -> usize {
        self.population * self.parts.len()
    }
}

/// The search and the genomes that some settings ask for.
pub(crate) fn read_parts(settings: &Settings) -> Result<(Strategy, Vec<Part>), Invalid> {
    let in_table = |invalid: Invalid| invalid.under("custom");
    let strategy = settings.strategy().map_err(in_table)?;
    settings.check().map_err(in_table)?;

    let parts = settings.parts().map_err(in_table)?.into_iter();
    let parts = parts.map(|(key, part)| Part::new(part, strategy).map_err(|e| e.under(&key)));
    Ok((strategy, parts.collect::<Result<_, _>>()?))
}

/// The method that runs a job's search.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Approach {
    Ipop,
    NoisyCma,
    Climber,
    /// A map that emitters fill.
    Emitters,
    /// A population, a front or a map that breeds from its members.
    Pools,
    Coevolution,
}

impl Approach {
    /// Whether it needs each batch's scores before the next, and so overlaps only with a copy of itself.
    pub(crate) fn has_islands(self) -> bool {
        !matches!(self, Self::Emitters | Self::Pools)
    }

    pub(crate) fn of(settings: &Settings, strategy: Strategy, part: &Part) -> Self {
        let Some(space) = &part.space else {
            return if strategy == Strategy::Coevolution { Self::Coevolution } else { Self::Pools };
        };
        let is_tiled = |grid: &&Grid| {
            grid.is_of_tiles() || (grid.cells() > 1 && matches!(grid.domain, Domain::Choice(_)))
        };
        let tiles: usize = space.grids().iter().filter(is_tiled).map(Grid::cells).sum();
        let is_level =
            tiles >= TILES_OF_A_LEVEL || (tiles >= FEWEST_TILES && 2 * tiles > space.length());
        let is_integers = matches!(part.operators, Operators::Integers(_));

        match (strategy, settings.noisy) {
            (Strategy::Coevolution, _) => Self::Coevolution,
            (Strategy::Single, None) if is_integers => Self::Pools,
            // Odds for each tile cannot learn how a large level's tiles go together.
            (Strategy::Single, Some(true)) if tiles > 2 * TILES_OF_A_LEVEL => Self::Pools,
            (Strategy::Single, Some(true)) => Self::NoisyCma,
            (Strategy::Single, _) if is_level => Self::Climber,
            (Strategy::Single, _) => Self::Ipop,
            (Strategy::MapElites, None | Some(false)) if !is_level && !is_integers => {
                Self::Emitters
            }
            _ => Self::Pools,
        }
    }
}

/// Refuses more than [`MAX_GENES`], by naming a setting that can cure it.
fn check_gene_count(job: &Job, parts: &[Part]) -> Result<(), Invalid> {
    let genes_a_team: u64 = parts.iter().map(|part| part.length() as u64).sum();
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
