//! A taste: how much each property counts. It is what a job aims for and what a player teaches.

use std::collections::BTreeMap;
use std::path::Path;

use ludoforge_kind::input::{InputError, Invalid, choose, known_format, read_json, within};
use serde::{Deserialize, Serialize};

use super::property::{self, Definition, Outline, Property};

const FORMAT: u32 = 1;
const MAX_DEFINITIONS: usize = 100;
const MAX_NAME_LENGTH: usize = 40;
/// A property's name is a column of `history.csv`, beside these.
const RESERVED: [&str; 7] =
    ["run", "generation", "evaluations", "best", "mean", "feasible_share", "links"];

/// A pool of properties, with a weight for each. The weights sum to 1.
#[derive(Clone, Debug)]
pub struct Taste {
    pub(super) pool: Vec<Property>,
    pub(super) weights: Vec<f64>,
    /// The part of the pool that is not built in.
    definitions: BTreeMap<String, Definition>,
}

#[derive(Serialize, Deserialize)]
struct TasteFile {
    format: Option<u32>,
    weights: BTreeMap<String, f64>,
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    properties: BTreeMap<String, Definition>,
}

impl Taste {
    pub(super) fn new(
        weights: &BTreeMap<String, f64>,
        definitions: &BTreeMap<String, Definition>,
    ) -> Result<Self, Invalid> {
        let pool = pool(definitions).map_err(|invalid| invalid.under("properties"))?;
        let weights = align(weights, &pool).map_err(|invalid| invalid.under("weights"))?;
        Ok(Self { pool, weights, definitions: definitions.clone() })
    }

    /// Reads a taste file.
    pub fn read(path: &Path) -> Result<Self, InputError> {
        let file: TasteFile = read_json(path)?;
        known_format(file.format.unwrap_or(FORMAT), FORMAT)
            .and_then(|()| Self::new(&file.weights, &file.properties))
            .map_err(|invalid| InputError::new(path.display(), invalid))
    }

    /// The text of its taste file.
    pub fn to_json(&self) -> String {
        ludoforge_network::one_item_a_line(&TasteFile {
            format: Some(FORMAT),
            weights: self.named(&self.weights),
            properties: self.definitions.clone(),
        })
    }

    /// Each property of the pool with its weight, the paper's five first.
    pub fn weights(&self) -> impl Iterator<Item = (&str, f64)> {
        self.pool.iter().map(|property| property.name.as_str()).zip(self.weights.iter().copied())
    }

    /// The same pool with other weights, which sum to 1.
    pub(super) fn reweighted(&self, weights: Vec<f64>) -> Self {
        Self { weights, ..self.clone() }
    }

    /// A value for each property of the pool, by its name.
    pub(super) fn named(&self, values: &[f64]) -> BTreeMap<String, f64> {
        self.pool.iter().map(|property| property.name.clone()).zip(values.iter().copied()).collect()
    }

    /// The properties that count, with their weights.
    pub(super) fn aims(&self) -> impl Iterator<Item = (&Property, f64)> {
        self.pool.iter().zip(self.weights.iter().copied()).filter(|(_, weight)| *weight > 0.0)
    }

    /// The properties that count for more than an even share, or else all. The strongest is first.
    pub(super) fn strongest(&self) -> Vec<usize> {
        let even = 1.0 / self.pool.len() as f64;
        let mut properties: Vec<usize> = (0..self.pool.len()).collect();
        properties.sort_by(|&a, &b| self.weights[b].total_cmp(&self.weights[a]));
        let strong = properties.iter().filter(|&&property| self.weights[property] > even).count();
        properties.truncate(if strong > 0 { strong } else { properties.len() });
        properties
    }

    /// The score on every property of the pool. The outline must be simple.
    pub(super) fn scores(&self, outline: &Outline) -> Vec<f64> {
        self.pool.iter().map(|property| property.score(property.measure(outline))).collect()
    }

    /// The measure behind each of the [`aims`](Self::aims). The outline must be simple.
    pub(super) fn measures(&self, outline: &Outline) -> impl Iterator<Item = f64> {
        self.aims().map(|(property, _)| property.measure(outline))
    }

    /// F, from a measure for each of the [`aims`](Self::aims).
    pub(super) fn fitness(&self, measures: &[f64]) -> f64 {
        let parts = self.aims().zip(measures).map(|((aim, weight), &m)| weight * aim.score(m));
        parts.sum::<f64>().min(1.0)
    }

    /// F as a search sees it. See [`Property::guide`].
    pub(super) fn guide(&self, measures: &[f64], width: f64) -> f64 {
        self.aims().zip(measures).map(|((aim, weight), &m)| weight * aim.guide(m, width)).sum()
    }
}

/// F, from a weight and a score for every property of a pool.
pub(super) fn weighted_sum(weights: &[f64], scores: &[f64]) -> f64 {
    weights.iter().zip(scores).map(|(weight, score)| weight * score).sum::<f64>().min(1.0)
}

fn pool(definitions: &BTreeMap<String, Definition>) -> Result<Vec<Property>, Invalid> {
    if definitions.len() > MAX_DEFINITIONS {
        return Err(Invalid::new("", format!("has too many; define at most {MAX_DEFINITIONS}")));
    }

    let built_in = property::built_in().map(|(name, definition)| Property::new(name, &definition));
    let mut pool = built_in.into_iter().collect::<Result<Vec<_>, _>>()?;

    for (name, definition) in definitions {
        let plain = |c: char| c.is_ascii_alphanumeric() || matches!(c, '_' | '-' | ' ');
        let starts_well = name.starts_with(|c: char| c.is_ascii_alphabetic());
        if !starts_well || name.len() > MAX_NAME_LENGTH || !name.chars().all(plain) {
            let cure =
                format!("use a letter, then letters, digits and _, {MAX_NAME_LENGTH} at most");
            return Err(Invalid::new(
                name.escape_debug().to_string(),
                format!("is no name; {cure}"),
            ));
        }
        if choose("name", name, &[&names(&pool)[..], &RESERVED].concat()).is_ok() {
            return Err(Invalid::new(name, "that name is taken; choose another"));
        }
        pool.push(Property::new(name, definition).map_err(|invalid| invalid.under(name))?);
    }
    Ok(pool)
}

fn names(pool: &[Property]) -> Vec<&str> {
    pool.iter().map(|property| property.name.as_str()).collect()
}

/// Weights by name, in the order of the pool and scaled to sum to 1.
fn align(weights: &BTreeMap<String, f64>, pool: &[Property]) -> Result<Vec<f64>, Invalid> {
    let mut aligned = vec![None; pool.len()];
    for (name, &weight) in weights {
        let index = choose("property", name, &names(pool)).map_err(|e| Invalid::new(name, e))?;
        within(name, weight, 0.0..=1e6)?;
        if aligned[index].replace(weight).is_some() {
            return Err(Invalid::new(name, "is given twice; keep one"));
        }
    }
    let total: f64 = aligned.iter().flatten().sum();
    if total == 0.0 {
        return Err(Invalid::new("", "none is above 0; give a weight, such as symmetry = 1"));
    }
    Ok(aligned.into_iter().map(|weight| weight.unwrap_or(0.0) / total).collect())
}
