//! Named parameters, between the user's own units and the genes that the searches vary.

use ludoforge_evolve::space::{Domain, Grid, Range, Space};
use ludoforge_kind::input::Invalid;
use serde_json::{Map, Value};

use crate::table::{ParameterSettings, ParameterTable};

const MAX_GENES: u64 = 1_000_000;
const MAX_CHOICES: usize = 1000;
const MAX_SIDES: usize = 4;
const LARGEST_REAL: f64 = 1e100;
/// Halves are still exact at this size, which rounding needs.
const LARGEST_INTEGER: f64 = 1e15;

/// One entry of a [`ParameterTable`].
pub struct Parameter {
    /// Its key in the table.
    pub name: String,
    /// Its sides, outermost first. A lone value has none.
    pub shape: Vec<usize>,
    /// Its cells, and the values that each may take.
    pub grid: Grid,
    choices: Vec<Value>,
    /// The genes that the search starts from.
    start: Option<Vec<f64>>,
}

/// All of a table, checked.
pub struct Parameters {
    all: Vec<Parameter>,
}

impl Parameter {
    /// Keys in the error count from the parameter's own table.
    fn new(name: &str, settings: &ParameterSettings) -> Result<Self, Invalid> {
        let choices: Vec<Value> = settings.choices.iter().flatten().map(as_json).collect();
        let domain = match (settings.range, &settings.choices) {
            (Some(range), None) => number_domain(range, settings)?,
            (None, Some(_)) => choice_domain(&choices, settings)?,
            (Some(_), Some(_)) => {
                return Err(Invalid::new("", "has both a `range` and `choices`; keep one"));
            }
            (None, None) => {
                return Err(Invalid::new("", "give it `range = [lowest, highest]` or `choices`"));
            }
        };

        let shape: Vec<usize> =
            settings.shape.iter().flatten().map(|&side| side as usize).collect();
        let cells = settings.cells();
        if shape.len() > MAX_SIDES || !(1..=MAX_GENES).contains(&cells) {
            let cure = format!("give 1 to {MAX_SIDES} sides, which make 1 to {MAX_GENES} cells");
            return Err(Invalid::new("shape", cure));
        }
        let columns = shape.last().copied().unwrap_or(1);
        let grid = Grid { domain, rows: cells as usize / columns, columns };

        let mut parameter = Self { name: name.to_owned(), shape, grid, choices, start: None };
        if let Some(start) = &settings.start {
            parameter.start = Some(parameter.read_start(&as_json(start))?);
        }
        Ok(parameter)
    }

    /// One value stands for every cell.
    fn read_start(&self, start: &Value) -> Result<Vec<f64>, Invalid> {
        let genes = match self.gene_of(start) {
            Ok(gene) => vec![gene; self.grid.cells()],
            Err(_) => self.genes_of(start).map_err(|problem| Invalid::new("start", problem))?,
        };

        let Some(gene) = genes.iter().find(|&&gene| self.nearest(gene) != gene) else {
            return Ok(genes);
        };
        let [low, high] = [f64::MIN, f64::MAX].map(|end| self.nearest(end));
        let whole = if matches!(self.grid.domain, Domain::Integer(_)) { " whole" } else { "" };
        let cure = format!("{gene} is outside its range; use a{whole} number from {low} to {high}");
        Err(Invalid::new("start", cure))
    }

    fn nearest(&self, gene: f64) -> f64 {
        match self.grid.domain {
            Domain::Real(range) => gene.clamp(range.low, range.high),
            Domain::Integer(range) => gene.round().clamp(range.low, range.high) + 0.0,
            _ => gene,
        }
    }

    fn gene_of(&self, value: &Value) -> Result<f64, String> {
        if self.choices.is_empty() {
            return value
                .as_f64()
                .ok_or_else(|| format!("{:.40} is not a number", value.to_string()));
        }
        let place = self.choices.iter().position(|choice| is_same(choice, value));
        place.map(|place| place as f64).ok_or_else(|| {
            let choices = Value::from(self.choices.clone()).to_string();
            format!(
                "{:.40} is not one of its choices; use one of {choices:.200}",
                value.to_string()
            )
        })
    }

    fn genes_of(&self, value: &Value) -> Result<Vec<f64>, String> {
        let mut cells = vec![value];
        for &side in &self.shape {
            let lists = cells.iter().map(|cell| cell.as_array().filter(|list| list.len() == side));
            let Some(lists) = lists.collect::<Option<Vec<_>>>() else {
                return Err(format!(
                    "write nested lists of the shape {:?}, rows first",
                    self.shape
                ));
            };
            cells = lists.into_iter().flatten().collect();
        }
        cells.into_iter().map(|cell| self.gene_of(cell)).collect()
    }

    /// What one gene stands for.
    pub fn value_of(&self, gene: f64) -> Value {
        match self.grid.domain {
            Domain::Choice(_) => self.choices[gene as usize].clone(),
            Domain::Integer(_) => (gene as i64).into(),
            _ => gene.into(),
        }
    }

    fn nested(&self, genes: &[f64], shape: &[usize]) -> Value {
        let Some((&side, inner)) = shape.split_first() else { return self.value_of(genes[0]) };
        genes.chunks(genes.len() / side).map(|part| self.nested(part, inner)).collect()
    }
}

fn as_json(value: &toml::Value) -> Value {
    serde_json::to_value(value).unwrap_or_default()
}

/// `2` and `2.0` are one choice.
fn is_same(a: &Value, b: &Value) -> bool {
    a == b || (a.is_f64() != b.is_f64() && a.as_f64().is_some_and(|a| Some(a) == b.as_f64()))
}

fn number_domain([low, high]: [f64; 2], settings: &ParameterSettings) -> Result<Domain, Invalid> {
    let is_integer = settings.integer == Some(true);
    let is_logarithmic = settings.log == Some(true);
    let limit = if is_integer { LARGEST_INTEGER } else { LARGEST_REAL };

    let cure = if low > high {
        "is empty; write the lowest first".to_owned()
    } else if low == high {
        format!("leaves nothing to search; widen it, or fix the value with `choices = [{low}]`")
    } else if low < -limit || high > limit {
        format!("is too wide; stay within ±{limit:e}")
    } else if is_logarithmic && low <= 0.0 {
        "reaches 0, which a log scale cannot; raise its lowest above 0, or remove `log`".to_owned()
    } else if is_integer && (low.fract() != 0.0 || high.fract() != 0.0) {
        "must have whole ends; round them, or remove `integer`".to_owned()
    } else {
        let range = Range { low, high, is_logarithmic };
        return Ok(if is_integer { Domain::Integer(range) } else { Domain::Real(range) });
    };
    Err(Invalid::new("range", format!("[{low:?}, {high:?}] {cure}")))
}

fn choice_domain(choices: &[Value], settings: &ParameterSettings) -> Result<Domain, Invalid> {
    for (key, value) in [("integer", settings.integer), ("log", settings.log)] {
        if value == Some(true) {
            return Err(Invalid::new(key, "is only for a `range`; remove it"));
        }
    }
    if !(1..=MAX_CHOICES).contains(&choices.len()) {
        let cure = format!("has {}; give 1 to {MAX_CHOICES}", choices.len());
        return Err(Invalid::new("choices", cure));
    }

    let is_repeat =
        |&at: &usize| choices[..at].iter().any(|earlier| is_same(earlier, &choices[at]));
    match (0..choices.len()).find(is_repeat) {
        Some(at) => Err(Invalid::new(format!("choices[{at}]"), "is given twice; keep one")),
        None => Ok(Domain::Choice(choices.len() as u32)),
    }
}

impl Parameters {
    /// Checks a table. Keys in the error count from the table's own.
    pub fn new(table: &ParameterTable) -> Result<Self, Invalid> {
        let parameter = |(name, settings): &(String, _)| {
            Parameter::new(name, settings).map_err(|invalid| invalid.under(name))
        };
        let all: Vec<Parameter> = table.0.iter().map(parameter).collect::<Result<_, _>>()?;

        let cure = match table.genes() {
            0 => "is empty; add one, such as `speed = { range = [1, 10] }`".to_owned(),
            1..=MAX_GENES => return Ok(Self { all }),
            genes => format!("have {genes} values together; lower that to {MAX_GENES} at most"),
        };
        Err(Invalid::new("", cure))
    }

    /// Their genes, for a search whose largest move is `step` of a range.
    pub fn space(&self, step: f64) -> Space {
        Space::new(self.all.iter().map(|parameter| parameter.grid).collect(), step)
    }

    /// Each parameter, with the indexes of its genes.
    pub fn places(&self) -> impl Iterator<Item = (&Parameter, std::ops::Range<usize>)> {
        self.all.iter().scan(0, |end, parameter| {
            let start = std::mem::replace(end, *end + parameter.grid.cells());
            Some((parameter, start..*end))
        })
    }

    /// Each gene's `start`, if it has one.
    pub fn start(&self) -> Vec<Option<f64>> {
        let of_parameter = |parameter: &Parameter| match &parameter.start {
            Some(genes) => genes.iter().copied().map(Some).collect(),
            None => vec![None; parameter.grid.cells()],
        };
        self.all.iter().flat_map(of_parameter).collect()
    }

    /// The object that the evaluator gets.
    pub fn values(&self, genes: &[f64]) -> Value {
        let field = |(parameter, place): (&Parameter, _)| {
            (parameter.name.clone(), parameter.nested(&genes[place], &parameter.shape))
        };
        self.places().map(field).collect()
    }

    /// Reads what [`values`](Self::values) gave, perhaps in an earlier job. A number moves into
    /// today's range, and a parameter that is new takes its `start` or its middle.
    pub fn genes(&self, values: &Map<String, Value>) -> Result<Vec<f64>, Invalid> {
        let mut genes = Vec::new();
        for parameter in &self.all {
            let middle = || vec![parameter.grid.domain.value_at(0.5); parameter.grid.cells()];
            let own = match values.get(&parameter.name) {
                Some(value) => parameter.genes_of(value),
                None => Ok(parameter.start.clone().unwrap_or_else(middle)),
            };
            let own = own.map_err(|problem| Invalid::new(&parameter.name, problem))?;
            genes.extend(own.into_iter().map(|gene| parameter.nearest(gene)));
        }
        Ok(genes)
    }
}
