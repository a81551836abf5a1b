//! How large a run grows, for each genome and search.

use ludoforge_kind::{Footprint, Job};

use super::Custom;
use super::part::{Operators, Part};
use super::settings::Strategy;

/// MessagePack's size for a float.
const NUMBER_BYTES: u64 = 9;
/// The names of a solution's fields, and its score.
const SOLUTION_BYTES: u64 = 90;
/// A gene in its file, and as a JSON value and a line of `results.json`.
const EXPORTED_GENE_BYTES: u64 = 170;
/// A result's entry, file name and row in the report.
const EXPORTED_ENTRY_BYTES: u64 = 3000;
/// CMA-ES keeps two full matrices for up to this many genes.
const FULL_COVARIANCE_GENES: u64 = 128;

impl Part {
    fn saved_bytes(&self, generations: u32) -> u64 {
        let genes = self.bounds().len() as u64;
        match &self.operators {
            Operators::Vector(_) => genes * NUMBER_BYTES,
            Operators::Integers(_) => {
                let is_small = self.bounds().as_flattened().iter().all(|end| end.abs() < 32_768.0);
                genes * if is_small { 3 } else { 5 }
            }
            Operators::Cppn(breeder) => breeder.expected_genome_bytes(generations),
        }
    }

    fn exported_bytes(&self, generations: u32) -> u64 {
        match &self.operators {
            Operators::Cppn(_) => 20 * self.saved_bytes(generations),
            _ => self.bounds().len() as u64 * EXPORTED_GENE_BYTES,
        }
    }

    fn scratch_bytes(&self, population: u64, generations: u32) -> u64 {
        match &self.operators {
            Operators::Cppn(breeder) => breeder.expected_speciation_bytes(population, generations),
            // The part and its breeder each hold the bounds.
            _ => 2 * size_of_val(self.bounds()) as u64,
        }
    }
}

pub(super) fn of(kind: &Custom, job: &Job) -> Footprint {
    let Custom { settings, parts, .. } = kind;
    let population = u64::from(job.population);
    let sum = |size: &dyn Fn(&Part) -> u64| parts.iter().map(size).sum::<u64>();

    let measures = (settings.objectives.len() + 2 * settings.descriptors.len()) as u64;
    let solution =
        sum(&|part| part.saved_bytes(job.generations)) + SOLUTION_BYTES + measures * NUMBER_BYTES;
    let exported = sum(&|part| part.exported_bytes(job.generations)) + EXPORTED_ENTRY_BYTES;

    // Coevolution scores a whole team for each member of each species.
    let tasks = population * parts.len() as u64;
    let evaluations = tasks * u64::from(job.generations);
    let evaluations = evaluations.min(job.stop.evaluations.map_or(u64::MAX, |most| most + tasks));
    let best = u64::from(settings.keep).min(evaluations);
    let cells: u64 = settings.descriptors.iter().map(|axis| u64::from(axis.cells)).product();
    let elites = cells.min(evaluations);

    let common = Footprint::of_tasks(tasks + kind.start.len() as u64, solution)
        .keeping(best, solution)
        .with_scratch(sum(&|part| part.scratch_bytes(population, job.generations)))
        .sized_by(settings_to_lower(kind));
    // The searches with a population also keep one of infeasible solutions.
    match (kind.strategy, &parts[0].operators) {
        (Strategy::Single, Operators::Vector(_)) => {
            let genes = parts[0].bounds().len() as u64;
            let matrix_rows = if genes <= FULL_COVARIANCE_GENES { 2 * genes } else { 0 };
            common.keeping(population + matrix_rows + 4, solution).exporting(best, exported)
        }
        (Strategy::Coevolution, _) => {
            common.keeping(population + 1, solution).exporting(best, exported)
        }
        (Strategy::Pareto, _) => {
            common.keeping(2 * population, solution).exporting(population, exported)
        }
        (Strategy::MapElites, _) => {
            common.keeping(elites + population, solution).exporting(elites, exported)
        }
        _ => common.keeping(2 * population, solution).exporting(best, exported),
    }
}

fn settings_to_lower(kind: &Custom) -> &'static str {
    match (kind.strategy, &kind.parts[0].operators) {
        (Strategy::Coevolution, _) => "`population`, `custom.keep` or the sizes of `custom.parts`",
        (Strategy::MapElites, Operators::Cppn(_)) => {
            "`population`, the descriptors' `cells` or `custom.outputs`"
        }
        (Strategy::MapElites, _) => "`population`, the descriptors' `cells` or `custom.length`",
        (_, Operators::Cppn(_)) => "`population`, `custom.outputs` or `custom.neat.species`",
        _ => "`population`, `custom.length` or `custom.keep`",
    }
}
