//! What is wrong with an input, and where.

use std::fmt::{self, Display};
use std::ops::RangeInclusive;

/// Input that its author must change. The program exits with 2 for it.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{place}: {problem}")]
pub struct InputError {
    place: String,
    problem: String,
}

impl InputError {
    /// `place` is a file, a file and a line, or a flag. `problem` should end with the cure.
    pub fn new(place: impl Display, problem: impl Display) -> Self {
        Self { place: place.to_string(), problem: problem.to_string() }
    }
}

/// A bad value, known by its key. [`Document::locate`](super::Document::locate) finds its line.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Invalid {
    pub(super) key: String,
    pub(super) problem: String,
}

impl Invalid {
    /// `key` is a path such as `red.count` or `collision[2].between`, counting from 0.
    pub fn new(key: impl Into<String>, problem: impl Display) -> Self {
        Self { key: key.into(), problem: problem.to_string() }
    }

    /// The same problem, seen from the table that holds `parent`.
    #[must_use]
    pub fn under(mut self, parent: &str) -> Self {
        let joined = self.key.is_empty() || self.key.starts_with('[');
        self.key = format!("{parent}{}{}", if joined { "" } else { "." }, self.key);
        self
    }
}

impl Display for Invalid {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if !self.key.is_empty() {
            write!(f, "`{}`: ", self.key)?;
        }
        f.write_str(&self.problem)
    }
}

impl std::error::Error for Invalid {}

/// Refuses a value outside `range`, NaN included.
pub fn within<T: PartialOrd + Display>(
    key: &str,
    value: T,
    range: RangeInclusive<T>,
) -> Result<(), Invalid> {
    if range.contains(&value) {
        return Ok(());
    }
    let (low, high) = range.into_inner();
    Err(Invalid::new(key, format!("{value} is out of range; use {low} to {high}")))
}

/// Refuses a `format` that this release does not read.
pub fn known_format(format: u32, newest: u32) -> Result<(), Invalid> {
    if (1..=newest).contains(&format) {
        return Ok(());
    }
    let problem = format!(
        "this release reads formats up to {newest}, not {format}; \
         use the release that wrote it, or a later one"
    );
    Err(Invalid::new("format", problem))
}
