//! Why a genome or a setting was refused.

use std::fmt::{self, Display};
use std::ops::RangeInclusive;

/// A bad value, known by its key.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Defect {
    /// A path such as `mutation.add_node` or `links[3].weight`, counting from 0.
    pub key: String,
    /// What is wrong, and the cure.
    pub problem: String,
}

impl Defect {
    pub(crate) fn new(key: impl Into<String>, problem: impl Into<String>) -> Self {
        Self { key: key.into(), problem: problem.into() }
    }

    /// Refuses a value outside `range`, NaN included.
    pub(crate) fn unless_within<T: PartialOrd + Display>(
        key: impl Display,
        value: T,
        range: RangeInclusive<T>,
    ) -> Result<(), Self> {
        if range.contains(&value) {
            return Ok(());
        }
        let problem = format!("{value} is outside {} to {}; change it", range.start(), range.end());
        Err(Self::new(key.to_string(), problem))
    }
}

impl Display for Defect {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "`{}`: {}", self.key, self.problem)
    }
}

impl std::error::Error for Defect {}
