//! The `[custom]` table of a job.

use std::collections::BTreeMap;

use ludoforge_evolve::neat;
use ludoforge_kind::input::{Invalid, within};
use serde::{Deserialize, Serialize};

/// What to call the only part of a job that does not coevolve.
pub(super) const SOLE_PART: &str = "genome";
const MAX_CELLS: u64 = 100_000;

/// The settings of a `custom` job.
#[derive(Serialize, Deserialize)]
#[serde(default)]
pub struct Settings {
    pub(super) evaluator: String,
    search: Option<Strategy>,
    genome: Option<Sort>,
    length: Option<u32>,
    bounds: Option<Bounds>,
    step: Option<f64>,
    grid: Option<Vec<u32>>,
    points: Option<Vec<Vec<f64>>>,
    outputs: Option<u16>,
    pub(super) keep: u32,
    pub(super) objectives: Vec<String>,
    pub(super) descriptors: Vec<Descriptor>,
    parts: Vec<PartSettings>,
    neat: Option<neat::Settings>,
    pub(super) params: toml::Table,
    /// Solutions to begin from: for each part's name, the text of a genome file.
    pub(super) start: Vec<BTreeMap<String, String>>,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            evaluator: "mine".to_owned(),
            keep: 10,
            search: None,
            genome: None,
            length: None,
            bounds: None,
            step: None,
            grid: None,
            points: None,
            outputs: None,
            objectives: Vec::new(),
            descriptors: Vec::new(),
            parts: Vec::new(),
            neat: None,
            params: toml::Table::new(),
            start: Vec::new(),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum Strategy {
    Single,
    FeasibleInfeasible,
    Pareto,
    MapElites,
    Coevolution,
}

#[derive(Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Sort {
    #[default]
    Vector,
    Integers,
    Cppn,
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
#[serde(untagged, expecting = "write [lowest, highest], or a list with such a pair for each gene")]
pub(super) enum Bounds {
    Shared([f64; 2]),
    Each(Vec<[f64; 2]>),
}

/// One genome of a solution.
#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(super) struct PartSettings {
    pub(super) name: String,
    pub(super) genome: Option<Sort>,
    pub(super) length: Option<u32>,
    pub(super) bounds: Option<Bounds>,
    pub(super) step: Option<f64>,
    pub(super) grid: Option<Vec<u32>>,
    pub(super) points: Option<Vec<Vec<f64>>>,
    pub(super) outputs: Option<u16>,
    pub(super) neat: Option<neat::Settings>,
}

/// One axis of a MAP-Elites grid.
#[derive(Clone, Serialize, Deserialize)]
pub(super) struct Descriptor {
    pub(super) name: String,
    pub(super) bounds: [f64; 2],
    #[serde(default = "default_cells")]
    pub(super) cells: u32,
}

fn default_cells() -> u32 {
    20
}

impl Descriptor {
    /// A value on an edge goes in the cell above it, and one beyond the bounds in the cell at that end.
    pub(super) fn cell(&self, value: f64) -> u32 {
        // With whole numbers above and below the line, an edge is rounded once, to the very float
        // that a user gets by writing it. Scaling the value instead puts 0.29 below 29 hundredths.
        let scale = decimal_scale(self.bounds);
        let [low, high] =
            self.bounds.map(|end| if scale > 1.0 { (end * scale).round() } else { end });
        let cells = f64::from(self.cells);
        let lower_edge = |cell: f64| (low * (cells - cell) + high * cell) / (cells * scale);

        let mut candidates = 0..self.cells;
        while candidates.len() > 1 {
            let middle = candidates.start.midpoint(candidates.end);
            match value >= lower_edge(middle.into()) {
                true => candidates.start = middle,
                false => candidates.end = middle,
            }
        }
        candidates.start
    }
}

/// The power of ten that makes whole numbers of both ends, or 1 if they have too many decimals.
fn decimal_scale(bounds: [f64; 2]) -> f64 {
    const MAX_DECIMALS: u32 = 10;
    let mut scales = (0..=MAX_DECIMALS).map(|decimals| 10_u64.pow(decimals) as f64);
    scales
        .find(|scale| bounds.iter().all(|&end| (end * scale).round() / scale == end))
        .unwrap_or(1.0)
}

/// Refuses a name that could not serve in a flag or a file's name.
pub(super) fn check_name(key: &str, name: &str) -> Result<(), Invalid> {
    let allowed = |c: char| c.is_ascii_alphanumeric() || matches!(c, '-' | '_' | '.');
    if (1..=64).contains(&name.len()) && name.chars().all(allowed) {
        return Ok(());
    }
    Err(Invalid::new(
        key,
        "write a name of up to 64 letters, digits, `-`, `_` or `.`; a job cannot hold a command or a path",
    ))
}

pub(super) fn check_bounds(key: &str, [low, high]: [f64; 2], limit: f64) -> Result<(), Invalid> {
    if -limit <= low && low <= high && high <= limit {
        return Ok(());
    }
    Err(Invalid::new(
        key,
        format!(
            "[{low:?}, {high:?}] will not do; write the lowest first, and stay within ±{limit:e}"
        ),
    ))
}

impl Settings {
    /// The search that is named, or else the one that the other settings call for.
    pub(super) fn strategy(&self) -> Result<Strategy, Invalid> {
        let needs = [
            (Strategy::Coevolution, "coevolution", "parts", self.parts.len(), 2..=16),
            (Strategy::MapElites, "map-elites", "descriptors", self.descriptors.len(), 1..=8),
            (Strategy::Pareto, "pareto", "objectives", self.objectives.len(), 2..=16),
        ];

        let implied =
            needs.iter().find(|(.., count, _)| *count > 0).map(|(strategy, ..)| *strategy);
        let chosen = self.search.or(implied).unwrap_or(Strategy::Single);

        for (strategy, name, key, count, allowed) in needs {
            if strategy == chosen && !allowed.contains(&count) {
                let (fewest, most) = allowed.into_inner();
                return Err(Invalid::new(
                    key,
                    format!("the {name} search needs {fewest} to {most} of these, not {count}"),
                ));
            }
            if strategy != chosen && count > 0 {
                return Err(Invalid::new(
                    key,
                    format!("is only for search = \"{name}\"; remove it, or choose that search"),
                ));
            }
        }
        Ok(chosen)
    }

    pub(super) fn check(&self) -> Result<(), Invalid> {
        check_name("evaluator", &self.evaluator)?;
        within("keep", self.keep, 1..=1000)?;

        let mut cells = 1;
        for (at, axis) in self.descriptors.iter().enumerate() {
            let key = |field| format!("descriptors[{at}].{field}");
            check_bounds(&key("bounds"), axis.bounds, 1e100)?;
            if axis.bounds[0] == axis.bounds[1] {
                return Err(Invalid::new(
                    key("bounds"),
                    "leave no room for cells; move them apart",
                ));
            }
            within(&key("cells"), axis.cells.into(), 1..=MAX_CELLS / cells).map_err(|invalid| {
                match cells > 1 && axis.cells > 0 {
                    true => invalid.or_else(&format!(
                        "give the others fewer: a map may have {MAX_CELLS} cells in all"
                    )),
                    false => invalid,
                }
            })?;
            cells *= u64::from(axis.cells);
        }
        Ok(())
    }

    /// Each part, with the key that its settings are under.
    pub(super) fn parts(&self) -> Result<Vec<(String, PartSettings)>, Invalid> {
        let sole = PartSettings {
            name: String::new(),
            genome: self.genome,
            length: self.length,
            bounds: self.bounds.clone(),
            step: self.step,
            grid: self.grid.clone(),
            points: self.points.clone(),
            outputs: self.outputs,
            neat: self.neat.clone(),
        };

        if self.parts.is_empty() {
            return Ok(vec![(
                "custom".to_owned(),
                PartSettings { name: SOLE_PART.to_owned(), ..sole },
            )]);
        }

        if sole != PartSettings::default() {
            return Err(Invalid::new(
                "parts",
                "each part has its own genome; move the genome's settings into them",
            ));
        }

        let keyed = |(at, part): (usize, &PartSettings)| {
            let key = format!("parts[{at}].name");
            check_name(&key, &part.name)?;
            if self.parts[..at].iter().any(|earlier| earlier.name.eq_ignore_ascii_case(&part.name))
            {
                return Err(Invalid::new(key, "is taken by an earlier part; choose another"));
            }
            Ok((format!("custom.parts[{at}]"), part.clone()))
        };
        self.parts.iter().enumerate().map(keyed).collect()
    }
}
