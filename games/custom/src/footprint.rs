//! How large a run grows, for each genome and search.

use ludoforge_evolve::climber::Climber;
use ludoforge_evolve::cma::{Emitters, Ipop, NoisyCma, saved_numbers};
use ludoforge_kind::{Footprint, Job};

use crate::closing::MAX_SHOWN_BYTES;
use crate::genome::{Operators, Part};
use crate::importance::MAX_OBSERVATIONS;
use crate::problem::{Approach, Problem};
use crate::search::MAX_KNOWN_SCORES;
use crate::settings::Strategy;

/// MessagePack's size for a float.
const NUMBER_BYTES: u64 = 9;
/// The names of a solution's fields, and its score.
const SOLUTION_BYTES: u64 = 90;
/// A gene in its file, and as a JSON value and a line of `results.json`.
const EXPORTED_GENE_BYTES: u64 = 170;
/// A result's entry, file name and row in the report.
const EXPORTED_ENTRY_BYTES: u64 = 3000;
/// What a picture is taken to be, since only the evaluator knows.
const PICTURE_BYTES: u64 = 10_000;
/// A CPPN is taken to grow for no more generations than this, when only a budget limits them.
const LONGEST_GROWTH: u64 = 5000;

impl Part {
    fn saved_bytes(&self, generations: u32) -> u64 {
        let genes = self.length() as u64;
        match &self.operators {
            Operators::Vector(_) | Operators::Parameters(_) => genes * NUMBER_BYTES,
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
            _ => self.length() as u64 * EXPORTED_GENE_BYTES,
        }
    }

    fn scratch_bytes(&self, population: u64, generations: u32) -> u64 {
        match &self.operators {
            Operators::Cppn(breeder) => breeder.expected_speciation_bytes(population, generations),
            // The part and its breeder each hold the bounds.
            _ => (2 * size_of_val(self.bounds()) + size_of_val(self.own_space().grids())) as u64,
        }
    }
}

pub(crate) fn of(kind: &Problem, job: &Job) -> Footprint {
    let Problem { settings, parts, .. } = kind;
    let population = u64::from(job.population);
    let tasks = kind.generation_size() as u64;
    let evaluations = tasks * u64::from(job.generations);
    let evaluations = evaluations.min(kind.budget.map_or(u64::MAX, |most| most + tasks));
    let generations = match settings.keeps_released_sizes() {
        true => job.generations,
        false => (evaluations / tasks).min(LONGEST_GROWTH) as u32,
    };

    let sum = |size: &dyn Fn(&Part) -> u64| parts.iter().map(size).sum::<u64>();
    let measures = (settings.objectives.len() + 2 * settings.descriptors.len()) as u64;
    let score = SOLUTION_BYTES + measures * NUMBER_BYTES;
    let solution = sum(&|part| part.saved_bytes(generations)) + score;
    let exported = sum(&|part| part.exported_bytes(generations)) + EXPORTED_ENTRY_BYTES;

    let best = u64::from(settings.keep).min(evaluations);
    let reported = match kind.strategy {
        Strategy::Pareto => population,
        Strategy::MapElites => kind.cells.count().min(evaluations),
        _ => best,
    };
    let known =
        if settings.noisy == Some(false) { evaluations.min(MAX_KNOWN_SCORES as u64) } else { 0 };
    let observations = if kind.factors.is_empty() { 0 } else { MAX_OBSERVATIONS as u64 };

    // What is reported is held a second time while it is checked and shown.
    let common = Footprint::of_tasks(tasks + kind.start.len() as u64, solution)
        .keeping(best + reported, solution)
        .keeping(1, (reported * PICTURE_BYTES).min(MAX_SHOWN_BYTES as u64))
        .keeping(known, score)
        .keeping(observations.min(evaluations), NUMBER_BYTES + kind.factors.len() as u64)
        .exporting(reported, exported)
        .with_scratch(sum(&|part| part.scratch_bytes(population, generations)))
        .sized_by(settings_to_lower(kind));

    let lanes = kind.overlap().width_of_a_run(job).div_ceil(tasks);
    let lanes = lanes.clamp(1, kind.most_lanes() as u64);
    let genes = parts[0].length();
    let distribution = || saved_numbers(parts[0].own_space()) * NUMBER_BYTES;
    // A sample is held as its draws and, while it waits for a later generation, as a task.
    let samples =
        |most: usize| (2 * most as u64).saturating_sub(tasks).min(2 * evaluations / lanes);
    let remembered = || NoisyCma::remembered_genomes(parts[0].own_space(), kind.island_population);
    let pooled = if kind.reports_a_set() { reported + population } else { 2 * population };
    match kind.approach {
        Approach::Ipop => common
            .keeping(
                lanes * samples(Ipop::largest_population(genes, kind.island_population)),
                solution,
            )
            .keeping(lanes, distribution()),
        Approach::NoisyCma => common
            .keeping(
                lanes * samples(NoisyCma::largest_population(genes, kind.island_population)),
                solution,
            )
            .keeping(lanes * evaluations.min(remembered() as u64), solution)
            .keeping(lanes, distribution()),
        Approach::Climber => common
            .keeping(lanes * Climber::largest_population(kind.island_population) as u64, solution),
        Approach::Emitters => common
            .keeping(pooled + lanes * samples(Emitters::batch_size(kind.population)), solution)
            .keeping(lanes * Emitters::count(kind.population) as u64, distribution()),
        Approach::Pools if kind.is_noisy() => common.keeping(pooled + 2 * population, solution),
        Approach::Pools => common.keeping(pooled, solution),
        Approach::Coevolution => {
            common.keeping(lanes * (kind.island_population as u64 + 1), solution)
        }
    }
}

fn settings_to_lower(kind: &Problem) -> &'static str {
    match (kind.strategy, &kind.parts[0].operators) {
        (Strategy::Coevolution, _) => "`population`, `custom.keep` or the sizes of `custom.parts`",
        (Strategy::MapElites, Operators::Cppn(_)) => {
            "`population`, the descriptors' `cells` or `custom.outputs`"
        }
        (Strategy::MapElites, Operators::Parameters(_)) => {
            "`population`, the map's `cells` or the parameters' `shape`"
        }
        (_, Operators::Parameters(_)) => "`population`, `custom.keep` or the parameters' `shape`",
        (Strategy::MapElites, _) => "`population`, the descriptors' `cells` or `custom.length`",
        (_, Operators::Cppn(_)) => "`population`, `custom.outputs` or `custom.neat.species`",
        _ => "`population`, `custom.length` or `custom.keep`",
    }
}
