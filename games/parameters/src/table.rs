//! Named parameters, as a job file writes them.

use serde::de::{MapAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

/// A named parameter.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct ParameterSettings {
    pub(crate) range: Option<[f64; 2]>,
    pub(crate) integer: Option<bool>,
    pub(crate) log: Option<bool>,
    pub(crate) choices: Option<Vec<toml::Value>>,
    pub(crate) shape: Option<Vec<u32>>,
    pub(crate) start: Option<toml::Value>,
}

impl ParameterSettings {
    pub(crate) fn cells(&self) -> u64 {
        self.shape.iter().flatten().fold(1, |cells, &side| cells.saturating_mul(side.into()))
    }
}

/// The named parameters, in the order in which they were written.
#[derive(Clone, Default, PartialEq)]
pub struct ParameterTable(pub(crate) Vec<(String, ParameterSettings)>);

impl ParameterTable {
    /// How many values they have together.
    pub fn genes(&self) -> u64 {
        self.0.iter().fold(0, |genes, (_, parameter)| genes.saturating_add(parameter.cells()))
    }
}

impl Serialize for ParameterTable {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|(name, parameter)| (name, parameter)))
    }
}

impl<'de> Deserialize<'de> for ParameterTable {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Self(Vec::new()))
    }
}

impl<'de> Visitor<'de> for ParameterTable {
    type Value = Self;

    fn expecting(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.write_str("a table of parameters by name")
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut map: A) -> Result<Self, A::Error> {
        while let Some(entry) = map.next_entry()? {
            self.0.push(entry);
        }
        Ok(self)
    }
}
