//! For a kind's benchmarks, which `ludoforge bench` runs.
//!
//! Machines are noisy, so every comparison is a ratio of two things measured in the same run.

mod averages;
mod bare_loop;
mod cluster;

use std::time::Duration;

use anyhow::Result;
use ludoforge_kind::report::thousands;
use serde::Serialize;

pub use self::averages::{mean, median};
pub use self::bare_loop::{bare_seconds, plan, share_of_bare_loop};
pub use self::cluster::{BenchCluster, Process};

/// Something to measure.
///
/// ```
/// use ludoforge_host::bench::{Benchmark, Effort, Figure, thread_cpu_time};
///
/// let sums = Benchmark::new("sums", "adding numbers", |effort| {
///     let began = thread_cpu_time();
///     std::hint::black_box((0..effort.pick(1_000_000_u64, 10)).sum::<u64>());
///     let seconds = (thread_cpu_time() - began).as_secs_f64();
///     Ok(vec![Figure::new("time", seconds, "s").at_most(1.0)])
/// });
/// assert_eq!(sums.run(Effort::QUICK)?.len(), 1);
/// # Ok::<(), anyhow::Error>(())
/// ```
#[non_exhaustive]
pub struct Benchmark {
    /// What to type after `ludoforge bench`.
    pub name: &'static str,
    /// What it measures.
    pub about: &'static str,
    /// Whether it runs when no benchmark is named.
    pub is_headline: bool,
    run: Box<dyn Fn(Effort) -> Result<Vec<Figure>>>,
}

impl Benchmark {
    /// One that runs when it is named, or with `--all`.
    pub fn new(
        name: &'static str,
        about: &'static str,
        run: impl Fn(Effort) -> Result<Vec<Figure>> + 'static,
    ) -> Self {
        Self { name, about, is_headline: false, run: Box::new(run) }
    }

    /// Has it also run when no benchmark is named.
    #[must_use]
    pub fn headline(self) -> Self {
        Self { is_headline: true, ..self }
    }

    /// Measures.
    pub fn run(&self, effort: Effort) -> Result<Vec<Figure>> {
        (self.run)(effort)
    }
}

/// How much of a benchmark to run.
#[derive(Clone, Copy)]
pub struct Effort {
    quick: bool,
}

impl Effort {
    /// Enough for a figure to publish.
    pub const FULL: Self = Self { quick: false };
    /// A second's check that the benchmark works.
    pub const QUICK: Self = Self { quick: true };

    /// The value for this effort.
    pub fn pick<T>(self, full: T, quick: T) -> T {
        if self.quick { quick } else { full }
    }
}

/// One measurement.
#[derive(Serialize)]
pub struct Figure {
    name: String,
    value: f64,
    unit: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    at_least: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    at_most: Option<f64>,
}

impl Figure {
    /// A figure with no target.
    pub fn new(name: impl Into<String>, value: f64, unit: &'static str) -> Self {
        Self { name: name.into(), value, unit, at_least: None, at_most: None }
    }

    /// Gives it a floor to meet.
    #[must_use]
    pub fn at_least(self, target: f64) -> Self {
        Self { at_least: Some(target), ..self }
    }

    /// Gives it a ceiling to stay under.
    #[must_use]
    pub fn at_most(self, target: f64) -> Self {
        Self { at_most: Some(target), ..self }
    }

    /// Its name, its value and its target, for a table.
    pub fn row(&self) -> [String; 3] {
        let verdict = |met| if met { "met" } else { "MISSED" };
        let floor =
            self.at_least.map(|t| format!("at least {}: {}", number(t), verdict(self.value >= t)));
        let ceiling =
            self.at_most.map(|t| format!("at most {}: {}", number(t), verdict(self.value <= t)));
        let value = format!("{} {}", number(self.value), self.unit);
        [self.name.clone(), value, floor.or(ceiling).unwrap_or_default()]
    }
}

fn number(value: f64) -> String {
    match value {
        1000.0.. => thousands(value.round() as u64),
        _ => format!("{value:.*}", if value < 10.0 { 2 } else { 1 }),
    }
}

/// The processor time that this thread has used, which other load on the machine barely affects.
pub fn thread_cpu_time() -> Duration {
    ludoforge_platform::machine::thread_cpu_time()
}
