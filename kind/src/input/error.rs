//! What is wrong with an input, and where.

use std::cmp::Ordering;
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
    /// The values that would do, in words, if [`within`] found the problem.
    allowed: Option<String>,
}

impl Invalid {
    /// `key` is a path such as `red.count` or `collision[2].between`, counting from 0.
    pub fn new(key: impl Into<String>, problem: impl Display) -> Self {
        Self { key: key.into(), problem: problem.to_string(), allowed: None }
    }

    /// Adds another way out, such as a second setting that narrows this one's range.
    #[must_use]
    pub fn or_else(mut self, cure: &str) -> Self {
        for text in self.allowed.iter_mut().chain([&mut self.problem]) {
            *text = format!("{text}, or {cure}");
        }
        self
    }

    pub(crate) fn out_of_range(key: &str, value: impl Display, allowed: String) -> Self {
        let problem = format!("{} is out of range; use {allowed}", brief(value));
        Self { key: key.to_owned(), problem, allowed: Some(allowed) }
    }

    /// The values that would do, if the problem is that `key` is out of range.
    pub(crate) fn allowed_for(self, key: &str) -> Option<String> {
        self.allowed.filter(|_| self.key == key)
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
    Err(match low.partial_cmp(&high) {
        Some(Ordering::Less) => {
            Invalid::out_of_range(key, value, format!("{} to {}", brief(low), brief(high)))
        }
        Some(Ordering::Equal) => Invalid::out_of_range(key, value, brief(low)),
        _ => Invalid::new(key, "no value fits beside the other settings; make those smaller"),
    })
}

/// `Display` writes 1e300 with all of its zeros.
fn brief(number: impl Display) -> String {
    const LONGEST: usize = 24;
    let text = number.to_string();
    match text.parse::<f64>() {
        Ok(number) if text.len() > LONGEST => format!("{number:e}"),
        _ => text,
    }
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
