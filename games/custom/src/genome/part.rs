//! One genome of a solution: how it is bred, shown to an evaluator, and written to a file.

use ludoforge_evolve::cppn::{Genome, Program, Shape};
use ludoforge_evolve::neat::Breeder;
use ludoforge_evolve::population::Variation;
use ludoforge_evolve::space::{Domain, Grid, Range, Space};
use ludoforge_evolve::vectors::{Integers, Noise, Reals};
use ludoforge_kind::Rng;
use ludoforge_kind::input::{InputError, Invalid, known_format, parse_json, within};
use ludoforge_network::{Network, invalid};
use ludoforge_parameters::Parameters;
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};

use super::cppn_inputs::cppn_inputs;
use crate::settings::{Bounds, PartSettings, Sort, Strategy, check_bounds};

const FORMAT: u32 = 1;
const MAX_LENGTH: u32 = 1_000_000;
/// A CPPN's points times its outputs.
const MAX_OUTPUT_VALUES: usize = 1 << 20;

/// A genome for each part. Only coevolution has more than one.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct Solution(pub(crate) Vec<Genes>);

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum Genes {
    /// Named parameters are held as this too.
    Vector(Vec<f64>),
    Integers(Vec<i32>),
    Cppn(Genome),
}

impl Genes {
    /// A CPPN has none.
    pub(crate) fn numbers(&self) -> Vec<f64> {
        match self {
            Self::Vector(values) => values.clone(),
            Self::Integers(values) => values.iter().copied().map(f64::from).collect(),
            Self::Cppn(_) => Vec::new(),
        }
    }
}

pub(crate) struct Part {
    pub(crate) name: String,
    pub(crate) operators: Operators,
    /// What its genes may be, unless it is a CPPN.
    pub(crate) space: Option<Space>,
    bounds: Vec<[f64; 2]>,
    inputs: Vec<String>,
    outputs: Vec<String>,
    /// A CPPN's inputs at every point, in columns.
    columns: Vec<f32>,
}

/// What creates, mutates and crosses a part's genes.
pub(crate) enum Operators {
    Vector(Reals),
    Integers(Integers),
    Cppn(Breeder),
    Parameters(Parameters),
}

#[derive(Deserialize)]
struct GenomeFile<T> {
    format: u32,
    genome: T,
}

impl Part {
    pub(crate) fn new(settings: PartSettings, strategy: Strategy) -> Result<Self, Invalid> {
        let sort = settings.sort();
        let is_cppn = sort == Sort::Cppn;
        let is_list = matches!(sort, Sort::Vector | Sort::Integers);
        let is_map = strategy == Strategy::MapElites;
        for (key, given, applies) in [
            ("length", settings.length.is_some(), is_list),
            ("bounds", settings.bounds.is_some(), is_list),
            ("step", settings.step.is_some(), matches!(sort, Sort::Vector | Sort::Parameters)),
            ("parameters", settings.parameters.is_some(), sort == Sort::Parameters),
            ("grid", settings.grid.is_some(), is_cppn && settings.points.is_none()),
            ("points", settings.points.is_some(), is_cppn),
            ("outputs", settings.outputs.is_some(), is_cppn),
            ("neat", settings.neat.is_some(), is_cppn),
        ] {
            if given && !applies {
                return Err(Invalid::new(
                    key,
                    "has no use with this genome's other settings; remove it",
                ));
            }
        }
        let step =
            settings.step.unwrap_or(if is_map && sort == Sort::Vector { 0.02 } else { 0.25 });
        within("step", step, 1e-12..=1.0)?;

        let mut bounds = Vec::new();
        let mut inputs = Vec::new();
        let mut outputs = Vec::new();
        let mut columns = Vec::new();
        let operators = match sort {
            Sort::Vector => {
                bounds = gene_bounds(&settings, [-1.0, 1.0], 1e100)?;
                let noise = if is_map { Noise::Everywhere(step) } else { Noise::Sparse(step) };
                Operators::Vector(Reals::new(bounds.clone(), noise))
            }
            Sort::Integers => {
                bounds = gene_bounds(&settings, [0.0, 1.0], 2e9)?;
                if bounds.iter().flatten().any(|end| end.fract() != 0.0) {
                    return Err(Invalid::new("bounds", "must be whole numbers for this genome"));
                }
                Operators::Integers(Integers::new(
                    bounds.iter().map(|pair| pair.map(|end| end as i32)).collect(),
                ))
            }
            Sort::Parameters => {
                let parameters = Parameters::new(&settings.parameters.unwrap_or_default());
                Operators::Parameters(parameters.map_err(|invalid| invalid.under("parameters"))?)
            }
            Sort::Cppn => {
                let count = settings.outputs.unwrap_or(1);
                within("outputs", count, 1..=256)?;
                (inputs, columns) = cppn_inputs(&settings, MAX_OUTPUT_VALUES / usize::from(count))?;
                outputs = (0..count).map(|index| format!("out{index}")).collect();
                let shape = Shape { inputs: inputs.len() as u16, outputs: count };
                let breeder = Breeder::new(shape, settings.neat.unwrap_or_default());
                Operators::Cppn(breeder.map_err(|defect| invalid(defect).under("neat"))?)
            }
        };

        let space = match &operators {
            Operators::Vector(_) => Some(list_space(&bounds, Domain::Real, step)),
            Operators::Integers(_) => Some(list_space(&bounds, Domain::Integer, step)),
            Operators::Parameters(parameters) => Some(parameters.space(step)),
            Operators::Cppn(_) => None,
        };
        Ok(Self { name: settings.name, operators, space, bounds, inputs, outputs, columns })
    }

    /// How many genes it has. A CPPN counts as one.
    pub(crate) fn length(&self) -> usize {
        self.space.as_ref().map_or(1, Space::length)
    }

    /// For the searches that never get a CPPN.
    pub(crate) fn own_space(&self) -> &Space {
        self.space.as_ref().expect("only a CPPN has no space")
    }

    pub(crate) fn parameters(&self) -> Option<&Parameters> {
        if let Operators::Parameters(parameters) = &self.operators {
            Some(parameters)
        } else {
            None
        }
    }

    /// The genome at a point of its [`space`](Self::space).
    pub(crate) fn genes_of(&self, numbers: Vec<f64>) -> Genes {
        match self.operators {
            Operators::Integers(_) => {
                Genes::Integers(numbers.iter().map(|&it| it as i32).collect())
            }
            _ => Genes::Vector(numbers),
        }
    }

    /// The `genome` field of a result. A CPPN has only its file.
    pub(crate) fn value(&self, genes: &Genes) -> Option<Value> {
        match (genes, self.parameters()) {
            (Genes::Vector(values), Some(parameters)) => Some(parameters.values(values)),
            (Genes::Vector(values), None) => Some(values.as_slice().into()),
            (Genes::Integers(values), _) => Some(values.as_slice().into()),
            (Genes::Cppn(_), _) => None,
        }
    }

    /// The lowest and highest value of each gene of a list.
    pub(crate) fn bounds(&self) -> &[[f64; 2]] {
        &self.bounds
    }

    pub(crate) fn network(&self, genome: &Genome) -> Network {
        Network::new(genome.clone(), &self.inputs, &self.outputs)
    }

    /// The `genome` field of a request.
    pub(crate) fn json(&self, genes: &Genes) -> String {
        match genes {
            Genes::Vector(_) if self.parameters().is_some() => json(&self.value(genes)),
            Genes::Vector(values) => json(values),
            Genes::Integers(values) => json(values),
            Genes::Cppn(genome) => self.network(genome).to_json_line(),
        }
    }

    /// The `outputs` field of a request: for each output, its value at every point.
    pub(crate) fn outputs_json(&self, genes: &Genes) -> Option<String> {
        let (Genes::Cppn(genome), false) = (genes, self.columns.is_empty()) else { return None };
        let points = self.columns.len() / self.inputs.len();
        let mut values = vec![0.0; points * self.outputs.len()];
        Program::new(genome).activate(&self.columns, &mut values);
        Some(json(&values.chunks(points).collect::<Vec<_>>()))
    }

    pub(crate) fn file(&self, genes: &Genes) -> String {
        match genes {
            Genes::Cppn(genome) => self.network(genome).to_json(),
            list => format!("{{\"format\": {FORMAT}, \"genome\": {}}}\n", self.json(list)),
        }
    }

    /// Reads what [`file`](Self::file) wrote. A gene outside today's bounds moves to the nearest one.
    pub(crate) fn parse_file(&self, text: &str) -> Result<Genes, InputError> {
        let fail = |invalid| InputError::new(&self.name, invalid);
        if let Operators::Cppn(_) = self.operators {
            let [inputs, outputs] = [&self.inputs, &self.outputs]
                .map(|names| Vec::from_iter(names.iter().map(String::as_str)));
            return Network::parse(&self.name, text)?
                .into_genome(&inputs, &outputs)
                .map(Genes::Cppn)
                .map_err(fail);
        }

        if let Some(parameters) = self.parameters() {
            let GenomeFile::<Map<_, _>> { format, genome } = parse_json(&self.name, text)?;
            known_format(format, FORMAT).map_err(fail)?;
            return parameters.genes(&genome).map(Genes::Vector).map_err(fail);
        }

        let GenomeFile::<Vec<f64>> { format, genome } = parse_json(&self.name, text)?;
        known_format(format, FORMAT).map_err(fail)?;

        if genome.len() != self.bounds.len() {
            let cure = format!(
                "has {} genes, and this job's has {}; make `length` match",
                genome.len(),
                self.bounds.len()
            );
            return Err(fail(Invalid::new("genome", cure)));
        }

        let genes =
            genome.iter().zip(&self.bounds).map(|(gene, &[low, high])| gene.clamp(low, high));
        Ok(match self.operators {
            Operators::Integers(_) => {
                Genes::Integers(genes.map(|gene| gene.round() as i32).collect())
            }
            _ => Genes::Vector(genes.collect()),
        })
    }
}

pub(crate) fn json(value: &impl Serialize) -> String {
    serde_json::to_string(value).expect("numbers, text and lists are valid JSON")
}

impl Variation for Part {
    type Genome = Genes;

    fn create(&self, rng: &mut Rng) -> Genes {
        match &self.operators {
            Operators::Vector(reals) => Genes::Vector(reals.create(rng)),
            Operators::Integers(integers) => Genes::Integers(integers.create(rng)),
            Operators::Cppn(breeder) => Genes::Cppn(breeder.create(rng)),
            Operators::Parameters(_) => Genes::Vector(self.own_space().create(rng)),
        }
    }

    fn mutate(&self, parent: &Genes, rng: &mut Rng) -> Genes {
        self.mate(parent, parent, rng)
    }

    fn mate(&self, fitter: &Genes, other: &Genes, rng: &mut Rng) -> Genes {
        match (&self.operators, fitter, other) {
            (Operators::Vector(by), Genes::Vector(a), Genes::Vector(b)) => {
                Genes::Vector(by.mate(a, b, rng))
            }
            (Operators::Integers(by), Genes::Integers(a), Genes::Integers(b)) => {
                Genes::Integers(by.mate(a, b, rng))
            }
            (Operators::Cppn(by), Genes::Cppn(a), Genes::Cppn(b)) => {
                Genes::Cppn(by.mate(a, b, rng))
            }
            (Operators::Parameters(_), Genes::Vector(a), Genes::Vector(b)) => {
                Genes::Vector(self.own_space().mate(a, b, rng))
            }
            _ => unreachable!("a part only breeds genes that it made or read"),
        }
    }
}

/// Neighbours with the same bounds make a row.
fn list_space(bounds: &[[f64; 2]], domain: fn(Range) -> Domain, step: f64) -> Space {
    let row = |alike: &[[f64; 2]]| Grid {
        domain: domain(Range::linear(alike[0])),
        rows: 1,
        columns: alike.len(),
    };
    Space::new(bounds.chunk_by(|a, b| a == b).map(row).collect(), step)
}

fn gene_bounds(
    settings: &PartSettings,
    default: [f64; 2],
    limit: f64,
) -> Result<Vec<[f64; 2]>, Invalid> {
    within("length", settings.length.unwrap_or(1), 1..=MAX_LENGTH)?;
    let length = settings.length.map(|length| length as usize);

    let bounds = match settings.bounds.clone().unwrap_or(Bounds::Shared(default)) {
        Bounds::Shared(pair) => vec![pair; length.unwrap_or(8)],
        Bounds::Each(pairs) if !pairs.is_empty() && length.is_none_or(|n| n == pairs.len()) => {
            pairs
        }
        Bounds::Each(pairs) => {
            return Err(Invalid::new(
                "bounds",
                format!("has {} pairs; give one for each gene", pairs.len()),
            ));
        }
    };

    bounds.iter().try_for_each(|&pair| check_bounds("bounds", pair, limit)).map(|()| bounds)
}
