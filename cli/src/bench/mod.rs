//! `bench`: the benchmarks behind the published figures.
//!
//! Machines are noisy, so every comparison is a ratio of two things measured in the same run.

mod averages;
mod cluster;
mod collector;
mod crowd;
mod main_job;
mod rig;

use std::time::Duration;

use anyhow::Result;
use ludoforge_evolve::simd::Simd;
use ludoforge_kind::input::{InputError, choose};
use ludoforge_kind::report::thousands;
use rustix::time::{ClockId, clock_gettime};
use serde::Serialize;
use serde_json::json;

pub(crate) use self::averages::{mean, median};
pub(crate) use self::rig::{Rig, plan, share_of_bare_loop};
use crate::print::{self, Format};

/// What runs when no benchmark is named.
const HEADLINE: [&str; 4] = ["engine", "scaling", "memory", "overhead"];

pub(crate) struct Benchmark {
    pub(crate) name: &'static str,
    pub(crate) about: &'static str,
    pub(crate) run: fn(Effort) -> Result<Vec<Figure>>,
}

/// How much of a benchmark to run.
#[derive(Clone, Copy)]
pub(crate) struct Effort {
    quick: bool,
}

impl Effort {
    /// `full` for a figure to publish, `quick` for a second's check that the benchmark works.
    pub(crate) fn pick<T>(self, full: T, quick: T) -> T {
        if self.quick { quick } else { full }
    }
}

/// One measurement.
#[derive(Serialize)]
pub(crate) struct Figure {
    name: String,
    value: f64,
    unit: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    at_least: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    at_most: Option<f64>,
}

impl Figure {
    pub(crate) fn new(name: impl Into<String>, value: f64, unit: &'static str) -> Self {
        Self { name: name.into(), value, unit, at_least: None, at_most: None }
    }

    pub(crate) fn at_least(self, target: f64) -> Self {
        Self { at_least: Some(target), ..self }
    }

    pub(crate) fn at_most(self, target: f64) -> Self {
        Self { at_most: Some(target), ..self }
    }

    fn row(&self) -> [String; 3] {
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
pub(crate) fn thread_cpu_time() -> Duration {
    clock_gettime(ClockId::ThreadCPUTime).try_into().unwrap_or_default()
}

#[derive(clap::Args)]
pub(crate) struct Bench {
    /// The benchmarks to run [default: engine, scaling, memory and overhead, in some minutes]
    names: Vec<String>,
    /// Run every benchmark, which takes about half an hour
    #[arg(long, conflicts_with = "names")]
    all: bool,
    /// List the benchmarks
    #[arg(long)]
    list: bool,
    /// Only check that they work: the figures are too rough to quote
    #[arg(long)]
    quick: bool,
    #[command(flatten)]
    format: Format,
}

impl Bench {
    pub(crate) fn run(self) -> Result<()> {
        let shared = [main_job::BENCHMARKS, cluster::BENCHMARKS, crowd::BENCHMARKS];
        let all: Vec<&Benchmark> =
            crate::kinds::BENCHMARKS.iter().chain(&shared).copied().flatten().collect();
        let names: Vec<_> = all.iter().map(|benchmark| benchmark.name).collect();
        if self.list {
            let rows = all.iter().map(|one| [one.name.to_owned(), one.about.to_owned()]);
            return self.format.print(&names, || print::table(["NAME", "MEASURES"], rows));
        }
        let wanted = match (self.all, self.names.is_empty()) {
            (true, _) => names.clone(),
            (false, true) => HEADLINE.to_vec(),
            (false, false) => self.names.iter().map(String::as_str).collect(),
        };
        let chosen = wanted.iter().map(|name| choose("benchmark", name, &names).map(|at| all[at]));
        let chosen: Vec<_> =
            chosen.collect::<Result<_, _>>().map_err(|e| InputError::new("ludoforge bench", e))?;

        let (threads, simd) = (ludoforge_worker::allowed_threads(), Simd::best().name());
        print::note(format!("ludoforge {}, {threads} cores, {simd}", crate::release()));
        let mut measured = serde_json::Map::new();
        for benchmark in chosen {
            print::note(format!("\n{}: {}", benchmark.name, benchmark.about));
            let figures = (benchmark.run)(Effort { quick: self.quick })?;
            if !self.format.json {
                print::line(print::table(
                    ["FIGURE", "MEASURED", "TARGET"],
                    figures.iter().map(Figure::row),
                ))?;
            }
            measured.insert(benchmark.name.to_owned(), json!(figures));
        }
        if self.format.json {
            let run = json!({"release": crate::release(), "cores": threads, "simd": simd, "benchmarks": measured});
            print::line(format_args!("{run:#}"))?;
        }
        Ok(())
    }
}
