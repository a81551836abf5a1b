//! The axes of a map of designs.

use ludoforge_evolve::space::Domain;
use ludoforge_kind::input::{Invalid, within};
use ludoforge_kind::report::{figure, plain};
use ludoforge_parameters::{Parameter, Parameters, cell_of};

use crate::settings::{Descriptor, DescriptorTable};

const MAX_AXES: usize = 4;
const MAX_CELLS: u32 = 10_000;
/// An axis's cells, by how many axes there are. Each cell costs a training and a certificate.
const DEFAULT_CELLS: [u32; MAX_AXES] = [16, 8, 5, 4];

pub(crate) struct Axes(pub(crate) Vec<Axis>);

pub(crate) struct Axis {
    pub(crate) name: String,
    pub(crate) cells: u32,
    source: Source,
    /// Without these, a parameter's axis is its range, and a number's is what has been seen.
    bounds: Option<[f64; 2]>,
    /// The names of its cells, if each is one value of a parameter.
    values: Vec<String>,
}

#[derive(Clone, Copy)]
enum Source {
    Gene(usize, Domain),
    /// Its place among the numbers that are kept of each last `info`.
    Info(usize),
}

impl Axes {
    pub(super) fn new(
        descriptors: &[Descriptor],
        parameters: &Parameters,
    ) -> Result<Self, Invalid> {
        if descriptors.len() > MAX_AXES {
            return Err(Invalid::new(
                "descriptors",
                format!("a map may have {MAX_AXES}; use fewer"),
            ));
        }

        let mut axes = Self(Vec::new());
        for (at, Descriptor(table)) in descriptors.iter().enumerate() {
            let axis = axes.next_axis(table, parameters, DEFAULT_CELLS[descriptors.len() - 1]);
            axes.0.push(axis.map_err(|invalid| invalid.under(&format!("descriptors[{at}]")))?);
        }
        Ok(axes)
    }

    fn next_axis(
        &self,
        table: &DescriptorTable,
        parameters: &Parameters,
        default_cells: u32,
    ) -> Result<Axis, Invalid> {
        let DescriptorTable { name, bounds, cells } = table.clone();
        if self.0.iter().any(|earlier| earlier.name == name) {
            return Err(Invalid::new("", "is given twice; keep one"));
        }
        if bounds.is_some_and(|[low, high]| !(-1e100 <= low && low < high && high <= 1e100)) {
            return Err(Invalid::new("bounds", "write [lowest, highest], apart and within ±1e100"));
        }

        let source = Source::Info(self.info_names().count());
        let mut axis = Axis {
            name,
            cells: cells.unwrap_or(default_cells),
            source,
            bounds,
            values: Vec::new(),
        };
        if let Some((parameter, genes)) = parameters.places().find(|(it, _)| it.name == axis.name) {
            axis.follow(parameter, genes.start, cells.is_some())?;
        }

        let room = MAX_CELLS / self.cell_count().unwrap_or(1) as u32;
        within("cells", axis.cells, 1..=room).map(|()| axis)
    }

    pub(crate) fn info_names(&self) -> impl Iterator<Item = String> {
        let of_info = self.0.iter().filter(|axis| matches!(axis.source, Source::Info(_)));
        of_info.map(|axis| axis.name.clone())
    }

    /// Nothing if there is no map.
    pub(crate) fn cell_count(&self) -> Option<usize> {
        self.0.iter().map(|axis| axis.cells as usize).reduce(|a, b| a * b)
    }

    /// A design's value on each axis, unless an axis needs `numbers` that are not there.
    pub(super) fn describe(&self, genes: &[f64], numbers: &[f64]) -> Option<Vec<f64>> {
        let value = |axis: &Axis| match axis.source {
            Source::Gene(at, _) => genes.get(at).copied(),
            Source::Info(at) => numbers.get(at).copied(),
        };
        self.0.iter().map(value).collect()
    }

    /// `seen` has the lowest and the highest value that each axis has had.
    pub(crate) fn cell(&self, descriptors: &[f64], seen: &[[f64; 2]]) -> Vec<u32> {
        let each = self.0.iter().zip(descriptors).zip(seen);
        each.map(|((axis, &value), &seen)| axis.cell(value, seen)).collect()
    }
}

impl Axis {
    /// Makes it a parameter's. One of few values gets a cell for each.
    fn follow(
        &mut self,
        parameter: &Parameter,
        gene: usize,
        has_cells: bool,
    ) -> Result<(), Invalid> {
        if !parameter.shape.is_empty() {
            return Err(Invalid::new("", "is a list or a grid; name a parameter of one value"));
        }
        let domain = parameter.grid.domain;
        self.source = Source::Gene(gene, domain);

        let [low, high] = [0.0, 1.0].map(|end| domain.value_at(end));
        let has_cell_each = match domain {
            Domain::Choice(_) => true,
            Domain::Integer(_) if has_cells => high - low < f64::from(self.cells),
            Domain::Integer(_) => high - low < f64::from(self.cells) * 1.5,
            _ => false,
        };
        if has_cell_each && (self.bounds.is_none() || matches!(domain, Domain::Choice(_))) {
            self.cells = ((high - low) as u32).min(MAX_CELLS) + 1;
            self.bounds = Some([low - 0.5, high + 0.5]);
            let name = |cell| plain(&parameter.value_of(low + f64::from(cell)));
            self.values = (0..self.cells).map(name).collect();
        }
        Ok(())
    }

    fn cell(&self, value: f64, seen: [f64; 2]) -> u32 {
        match (self.source, self.bounds) {
            (Source::Gene(_, domain), None) => {
                cell_of(domain.position_of(value), [0.0, 1.0], self.cells)
            }
            (_, bounds) => cell_of(value, bounds.unwrap_or(seen), self.cells),
        }
    }

    /// What a cell holds, in a few characters.
    pub(crate) fn label(&self, cell: u32, seen: [f64; 2]) -> String {
        let [low, high] = self.bounds.unwrap_or(seen);
        let edge = |cell: u32| {
            let position = f64::from(cell) / f64::from(self.cells);
            let value = match (self.source, self.bounds) {
                (Source::Gene(_, domain), None) => domain.value_at(position),
                _ => low + (high - low) * position,
            };
            figure(value)
        };
        let range = || format!("{} to {}", edge(cell), edge(cell + 1));
        self.values.get(cell as usize).cloned().unwrap_or_else(range)
    }
}
