//! The `[custom]` table of a job.

use std::collections::BTreeMap;

use ludoforge_evolve::neat;
use ludoforge_kind::Goal;
use ludoforge_kind::input::{Invalid, check_name, within};
use ludoforge_parameters::ParameterTable;
use serde::{Deserialize, Serialize};

/// What to call the only part of a job that does not coevolve.
pub(crate) const SOLE_PART: &str = "genome";
const MAX_CELLS: u64 = 100_000;
const MAX_GRID_DESCRIPTORS: usize = 8;
const MAX_DESCRIPTORS: usize = 256;
const DEFAULT_CELLS: u32 = 20;
/// Each score is compared with the centre of every Voronoi cell.
const MAX_VORONOI_CELLS: u32 = 10_000;
const DEFAULT_VORONOI_CELLS: u32 = 1000;

/// The settings of a `custom` job.
#[derive(Serialize, Deserialize)]
#[serde(default)]
pub struct Settings {
    pub(crate) evaluator: String,
    search: Option<Strategy>,
    pub(crate) goal: Option<Goal>,
    pub(crate) noisy: Option<bool>,
    genome: Option<Sort>,
    length: Option<u32>,
    bounds: Option<Bounds>,
    step: Option<f64>,
    grid: Option<Vec<u32>>,
    points: Option<Vec<Vec<f64>>>,
    outputs: Option<u16>,
    cells: Option<u32>,
    pub(crate) keep: u32,
    pub(crate) objectives: Vec<String>,
    pub(crate) descriptors: Vec<Descriptor>,
    parameters: Option<ParameterTable>,
    parts: Vec<PartSettings>,
    neat: Option<neat::Settings>,
    pub(crate) params: toml::Table,
    /// Solutions to begin from: for each part's name, the text of a genome file.
    pub(crate) start: Vec<BTreeMap<String, String>>,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            evaluator: "mine".to_owned(),
            keep: 10,
            search: None,
            goal: None,
            noisy: None,
            cells: None,
            parameters: None,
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
pub(crate) enum Strategy {
    Single,
    FeasibleInfeasible,
    Pareto,
    MapElites,
    Coevolution,
}

#[derive(Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Sort {
    #[default]
    Vector,
    Integers,
    Cppn,
    Parameters,
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
#[serde(untagged, expecting = "write [lowest, highest], or a list with such a pair for each gene")]
pub(crate) enum Bounds {
    Shared([f64; 2]),
    Each(Vec<[f64; 2]>),
}

/// One genome of a solution.
#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct PartSettings {
    pub(crate) name: String,
    pub(crate) genome: Option<Sort>,
    pub(crate) length: Option<u32>,
    pub(crate) bounds: Option<Bounds>,
    pub(crate) step: Option<f64>,
    pub(crate) grid: Option<Vec<u32>>,
    pub(crate) points: Option<Vec<Vec<f64>>>,
    pub(crate) outputs: Option<u16>,
    pub(crate) neat: Option<neat::Settings>,
    pub(crate) parameters: Option<ParameterTable>,
}

impl PartSettings {
    pub(crate) fn sort(&self) -> Sort {
        self.genome.or(self.parameters.as_ref().map(|_| Sort::Parameters)).unwrap_or_default()
    }
}

/// One axis of a MAP-Elites grid.
#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Descriptor {
    pub(crate) name: String,
    pub(crate) bounds: [f64; 2],
    #[serde(default = "default_cells")]
    pub(crate) cells: u32,
}

fn default_cells() -> u32 {
    DEFAULT_CELLS
}

impl Descriptor {
    pub(crate) fn cell(&self, value: f64) -> u32 {
        ludoforge_parameters::cell_of(value, self.bounds, self.cells)
    }
}

pub(crate) fn check_bounds(key: &str, [low, high]: [f64; 2], limit: f64) -> Result<(), Invalid> {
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
    pub(crate) fn strategy(&self) -> Result<Strategy, Invalid> {
        let needs = [
            (Strategy::Coevolution, "coevolution", "parts", self.parts.len(), 2..=16),
            (
                Strategy::MapElites,
                "map-elites",
                "descriptors",
                self.descriptors.len(),
                1..=MAX_DESCRIPTORS,
            ),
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

    pub(crate) fn check(&self) -> Result<(), Invalid> {
        check_name("evaluator", &self.evaluator)?;
        within("keep", self.keep, 1..=1000)?;

        for (at, axis) in self.descriptors.iter().enumerate() {
            let key = format!("descriptors[{at}].bounds");
            check_bounds(&key, axis.bounds, 1e100)?;
            if axis.bounds[0] == axis.bounds[1] {
                return Err(Invalid::new(key, "leave no room for cells; move them apart"));
            }
        }

        match self.voronoi_cells() {
            Some(_) if self.descriptors.is_empty() => {
                Err(Invalid::new("cells", "is only for a map; add `descriptors`, or remove it"))
            }
            Some(_) if self.has_axis_cells() => Err(Invalid::new(
                "cells",
                "divides the map without a grid; remove it, or the descriptors' own `cells`",
            )),
            Some(cells) => within("cells", cells, 1..=MAX_VORONOI_CELLS),
            None => self.check_grid(),
        }
    }

    fn check_grid(&self) -> Result<(), Invalid> {
        let other_way = "remove every descriptor's `cells`, for a map that is not a grid";
        if self.descriptors.len() > MAX_GRID_DESCRIPTORS {
            let cure = format!("a grid may have {MAX_GRID_DESCRIPTORS}; use fewer, or {other_way}");
            return Err(Invalid::new("descriptors", cure));
        }

        let mut cells = 1;
        for (at, axis) in self.descriptors.iter().enumerate() {
            let key = format!("descriptors[{at}].cells");
            within(&key, axis.cells.into(), 1..=MAX_CELLS / cells).map_err(|invalid| {
                match cells > 1 && axis.cells > 0 {
                    true => invalid.or_else(&format!(
                        "give the others fewer: a grid may have {MAX_CELLS} cells in all. Or {other_way}"
                    )),
                    false => invalid,
                }
            })?;
            cells *= u64::from(axis.cells);
        }
        Ok(())
    }

    fn has_axis_cells(&self) -> bool {
        self.descriptors.iter().any(|axis| axis.cells != DEFAULT_CELLS)
    }

    /// How many cells the map has, if it is not a grid: by request, or because the default grid
    /// would be too large.
    pub(crate) fn voronoi_cells(&self) -> Option<u32> {
        let default_grid = u64::from(DEFAULT_CELLS).saturating_pow(self.descriptors.len() as u32);
        let outgrows_grid = !self.has_axis_cells() && default_grid > MAX_CELLS;
        self.cells.or(outgrows_grid.then_some(DEFAULT_VORONOI_CELLS))
    }

    /// Whether it has none of the keys that came after release 0.1.0, whose default sizes it keeps.
    pub(crate) fn keeps_released_sizes(&self) -> bool {
        let has_parameters = |part: &PartSettings| part.parameters.is_some();
        let is_new = self.noisy.is_some() || self.goal.is_some() || self.parameters.is_some();
        !is_new && self.voronoi_cells().is_none() && !self.parts.iter().any(has_parameters)
    }

    /// Each part, with the key that its settings are under.
    pub(crate) fn parts(&self) -> Result<Vec<(String, PartSettings)>, Invalid> {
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
            parameters: self.parameters.clone(),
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
