//! One genome of a solution: how it is bred, shown to an evaluator, and written to a file.

use ludoforge_evolve::cppn::{Genome, Program, Shape};
use ludoforge_evolve::neat::Breeder;
use ludoforge_evolve::population::Variation;
use ludoforge_evolve::vectors::{Integers, Noise, Reals};
use ludoforge_kind::Rng;
use ludoforge_kind::input::{InputError, Invalid, known_format, parse_json, within};
use serde::{Deserialize, Serialize};

use super::settings::{Bounds, PartSettings, Sort, Strategy, check_bounds};
use ludoforge_network::{Network, invalid};

const FORMAT: u32 = 1;
const MAX_LENGTH: u32 = 1_000_000;
/// A CPPN's points times its outputs.
const MAX_OUTPUT_VALUES: usize = 1 << 20;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) enum Genes {
    Vector(Vec<f64>),
    Integers(Vec<i32>),
    Cppn(Genome),
}

pub(super) struct Part {
    pub(super) name: String,
    pub(super) operators: Operators,
    /// A vector's first or largest step, as a share of each gene's range.
    pub(super) step: f64,
    bounds: Vec<[f64; 2]>,
    inputs: Vec<String>,
    outputs: Vec<String>,
    /// A CPPN's inputs at every point, in columns.
    columns: Vec<f32>,
}

/// What creates, mutates and crosses a part's genes.
pub(super) enum Operators {
    Vector(Reals),
    Integers(Integers),
    Cppn(Breeder),
}

#[derive(Serialize, Deserialize)]
struct ListFile<T> {
    format: u32,
    genome: Vec<T>,
}

impl Part {
    pub(super) fn new(settings: PartSettings, strategy: Strategy) -> Result<Self, Invalid> {
        let sort = settings.genome.unwrap_or_default();
        let is_cppn = sort == Sort::Cppn;
        let is_map = strategy == Strategy::MapElites;
        for (key, given, applies) in [
            ("length", settings.length.is_some(), !is_cppn),
            ("bounds", settings.bounds.is_some(), !is_cppn),
            ("step", settings.step.is_some(), sort == Sort::Vector),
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
        let step = settings.step.unwrap_or(if is_map { 0.02 } else { 0.25 });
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
        Ok(Self { name: settings.name, operators, step, bounds, inputs, outputs, columns })
    }

    /// Each gene's lowest and highest value. A CPPN has none.
    pub(super) fn bounds(&self) -> &[[f64; 2]] {
        &self.bounds
    }

    pub(super) fn network(&self, genome: &Genome) -> Network {
        Network::new(genome.clone(), &self.inputs, &self.outputs)
    }

    /// The `genome` field of a request.
    pub(super) fn json(&self, genes: &Genes) -> String {
        match genes {
            Genes::Vector(values) => json(values),
            Genes::Integers(values) => json(values),
            Genes::Cppn(genome) => self.network(genome).to_json_line(),
        }
    }

    /// The `outputs` field of a request: for each output, its value at every point.
    pub(super) fn outputs_json(&self, genes: &Genes) -> Option<String> {
        let (Genes::Cppn(genome), false) = (genes, self.columns.is_empty()) else { return None };
        let points = self.columns.len() / self.inputs.len();
        let mut values = vec![0.0; points * self.outputs.len()];
        Program::new(genome).activate(&self.columns, &mut values);
        Some(json(&values.chunks(points).collect::<Vec<_>>()))
    }

    pub(super) fn file(&self, genes: &Genes) -> String {
        match genes {
            Genes::Cppn(genome) => self.network(genome).to_json(),
            list => format!("{{\"format\": {FORMAT}, \"genome\": {}}}\n", self.json(list)),
        }
    }

    /// Reads what [`file`](Self::file) wrote. A gene outside today's bounds moves to the nearest one.
    pub(super) fn parse_file(&self, text: &str) -> Result<Genes, InputError> {
        let fail = |invalid| InputError::new(&self.name, invalid);
        if let Operators::Cppn(_) = self.operators {
            let [inputs, outputs] = [&self.inputs, &self.outputs]
                .map(|names| Vec::from_iter(names.iter().map(String::as_str)));
            return Network::parse(&self.name, text)?
                .into_genome(&inputs, &outputs)
                .map(Genes::Cppn)
                .map_err(fail);
        }

        let ListFile::<f64> { format, genome } = parse_json(&self.name, text)?;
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

pub(super) fn json(value: &impl Serialize) -> String {
    serde_json::to_string(value).expect("numbers, text and lists are valid JSON")
}

impl Variation for Part {
    type Genome = Genes;

    fn create(&self, rng: &mut Rng) -> Genes {
        match &self.operators {
            Operators::Vector(reals) => Genes::Vector(reals.create(rng)),
            Operators::Integers(integers) => Genes::Integers(integers.create(rng)),
            Operators::Cppn(breeder) => Genes::Cppn(breeder.create(rng)),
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
            _ => unreachable!("a part only breeds genes that it made or read"),
        }
    }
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

/// The inputs' names, and their values in columns: the coordinates, the distance from 0, and a bias.
fn cppn_inputs(
    settings: &PartSettings,
    most_points: usize,
) -> Result<(Vec<String>, Vec<f32>), Invalid> {
    let points = match (&settings.grid, &settings.points) {
        (Some(sides), _) => grid_points(sides, most_points)?,
        (None, Some(points)) if (1..=most_points).contains(&points.len()) => points.clone(),
        (None, Some(_)) => {
            return Err(Invalid::new("points", format!("give 1 to {most_points} points")));
        }
        (None, None) => Vec::new(),
    };

    let dimensions = points.first().map_or(2, Vec::len);
    let is_sound =
        |point: &Vec<f64>| point.len() == dimensions && point.iter().all(|x| x.abs() <= 1e6);
    if let Some(at) =
        points.iter().position(|point| !is_sound(point) || !(1..=64).contains(&dimensions))
    {
        let cure = "every point needs the same 1 to 64 coordinates, each within ±1e6";
        return Err(Invalid::new(format!("points[{at}]"), cure));
    }

    let name = |axis: usize| {
        if dimensions <= 3 { ["x", "y", "z"][axis].to_owned() } else { format!("x{axis}") }
    };
    let names = (0..dimensions).map(name).chain(["distance", "bias"].map(String::from)).collect();

    let coordinates = (0..dimensions).flat_map(|axis| points.iter().map(move |point| point[axis]));
    let distances = points.iter().map(|point| point.iter().map(|x| x * x).sum::<f64>().sqrt());
    let columns = coordinates.chain(distances).chain(points.iter().map(|_| 1.0));
    Ok((names, columns.map(|value| value as f32).collect()))
}

/// Evenly spaced over -1..1, with the first axis running fastest.
fn grid_points(sides: &[u32], most: usize) -> Result<Vec<Vec<f64>>, Invalid> {
    let count = sides.iter().fold(1_usize, |count, &side| count.saturating_mul(side as usize));
    if !(1..=3).contains(&sides.len()) || !(1..=most).contains(&count) {
        return Err(Invalid::new(
            "grid",
            format!("give 1 to 3 sides, which together make 1 to {most} points"),
        ));
    }

    let point = |mut index: usize| {
        let coordinate = |&side: &u32| {
            let at = index % side as usize;
            let last = f64::from(side - 1);
            index /= side as usize;
            (2.0 * at as f64 - last) / last.max(1.0)
        };
        sides.iter().map(coordinate).collect()
    };
    Ok((0..count).map(point).collect())
}
