//! `bench`: the benchmarks behind the published figures.

mod batch_evaluator;
mod bundles;
mod busy;
mod crowd;
mod overhead;
mod window;

use std::path::PathBuf;

use anyhow::Result;
use ludoforge_evolve::simd::Simd;
use ludoforge_host::bench::{Benchmark, Effort, Figure};
use ludoforge_host::print::{self, Format};
use ludoforge_kind::input::{InputError, choose};
use serde_json::json;

use crate::program::Program;

#[derive(clap::Args)]
pub(crate) struct Bench {
    /// The benchmarks to run [default: those behind the headline figures, in some minutes]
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
    /// Be the evaluator that `batch-evaluator` measures
    #[arg(long, hide = true)]
    serve_sphere: bool,
    /// Be the evaluator that `bundles` runs
    #[arg(long, hide = true)]
    serve_slowly: bool,
    /// Be the evaluator that `busy` runs
    #[arg(long, hide = true)]
    serve_unevenly: bool,
    /// Be this many of the workers that `crowd` connects
    #[arg(long, hide = true, requires = "access")]
    serve_crowd: Option<u32>,
    /// Their access file
    #[arg(long, hide = true)]
    access: Option<PathBuf>,
    #[command(flatten)]
    format: Format,
}

impl Bench {
    pub(crate) fn run(self, program: &Program) -> Result<()> {
        if self.serve_sphere {
            return batch_evaluator::serve_sphere();
        }
        if self.serve_slowly {
            return bundles::serve_slowly();
        }
        if self.serve_unevenly {
            return busy::serve_unevenly();
        }
        if let Some((workers, access)) = self.serve_crowd.zip(self.access.as_deref()) {
            return crowd::serve_crowd(program, access, workers);
        }

        let of_kinds = program.plugins.iter().flat_map(|plugin| (plugin.benchmarks)());
        let shared = overhead::benchmarks().into_iter().chain(crowd::benchmarks());
        let shared = shared.chain([busy::benchmark(), window::benchmark(program)]);
        let shared = shared.chain([batch_evaluator::benchmark(), bundles::benchmark()]);
        let all: Vec<Benchmark> = of_kinds.chain(shared).collect();
        let names: Vec<_> = all.iter().map(|benchmark| benchmark.name).collect();
        if self.list {
            let rows = all.iter().map(|one| [one.name.to_owned(), one.about.to_owned()]);
            return self.format.print(&names, || print::table(["NAME", "MEASURES"], rows));
        }
        let wanted = match (self.all, self.names.is_empty()) {
            (true, _) => names.clone(),
            (false, true) => all.iter().filter(|it| it.is_headline).map(|it| it.name).collect(),
            (false, false) => self.names.iter().map(String::as_str).collect(),
        };
        let chosen = wanted.iter().map(|name| choose("benchmark", name, &names).map(|at| &all[at]));
        let chosen: Vec<_> =
            chosen.collect::<Result<_, _>>().map_err(|e| InputError::new("ludoforge bench", e))?;

        let (threads, simd) = (ludoforge_worker::allowed_threads(), Simd::best().name());
        print::note(format!("ludoforge {}, {threads} cores, {simd}", program.release));
        let mut measured = serde_json::Map::new();
        for benchmark in chosen {
            print::note(format!("\n{}: {}", benchmark.name, benchmark.about));
            let figures = benchmark.run(if self.quick { Effort::QUICK } else { Effort::FULL })?;
            if !self.format.json {
                print::line(print::table(
                    ["FIGURE", "MEASURED", "TARGET"],
                    figures.iter().map(Figure::row),
                ))?;
            }
            measured.insert(benchmark.name.to_owned(), json!(figures));
        }
        if self.format.json {
            let run = json!({"release": program.release, "cores": threads, "simd": simd, "benchmarks": measured});
            print::line(format_args!("{run:#}"))?;
        }
        Ok(())
    }
}
