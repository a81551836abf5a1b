//! The genome files, and their entries in `results.json`.

use ludoforge_kind::report::thousands;
use ludoforge_kind::{Best, Export, History};
use serde_json::json;

use super::part::Genes;
use super::pool::{Found, Ranked};
use super::report::{self, short};
use super::settings::Strategy;
use super::{Custom, Search};

pub(super) fn export(job: &Custom, runs: &[Search], history: &History) -> Export {
    let of_run = |(run, search)| Search::results(search).into_iter().map(move |found| (run, found));
    let mut ranked: Vec<Ranked> = (0..).zip(runs).flat_map(of_run).collect();
    ranked.sort_by(|a, b| b.1.score.fitness.total_cmp(&a.1.score.fitness));

    let mut export = Export {
        headline: headline(job, &ranked, history),
        style: include_str!("report.css"),
        ..Export::default()
    };
    for (place, &(run, Found { solution, score })) in (1..).zip(&ranked) {
        let mut best = Best { run, fitness: score.fitness, ..Best::default() };
        for (part, genes) in job.parts.iter().zip(&solution.0) {
            let path = export.add_file(&format!("{place:04}-{}.json", part.name), part.file(genes));
            best.files.insert(part.name.clone(), path);
        }
        let genome = match solution.0.as_slice() {
            [Genes::Vector(values)] => Some(json!(values)),
            [Genes::Integers(values)] => Some(json!(values)),
            _ => None,
        };
        let has = |strategy| job.strategy == strategy;
        let details = [
            ("genome", genome),
            ("objectives", has(Strategy::Pareto).then(|| json!(score.objectives))),
            ("descriptors", has(Strategy::MapElites).then(|| json!(score.descriptors))),
            ("cell", has(Strategy::MapElites).then(|| json!(job.niche(score)))),
        ];
        best.details.extend(
            details.into_iter().filter_map(|(name, value)| Some((name.to_owned(), value?))),
        );
        export.best.push(best);
    }
    export.body = report::body(job, &ranked, &export.best, history);
    export
}

fn headline(job: &Custom, ranked: &[Ranked], history: &History) -> String {
    let Some((_, best)) = ranked.first() else {
        let why = if history.rows.is_empty() {
            "has been scored yet"
        } else {
            "was both scored and feasible"
        };
        return format!("No solution {why}.");
    };
    let fitness = short(best.score.fitness);
    match job.strategy {
        Strategy::Pareto => {
            format!("Solutions on the Pareto front: {}.", thousands(ranked.len() as u64))
        }
        Strategy::MapElites => {
            let filled: std::collections::BTreeSet<_> =
                ranked.iter().map(|(_, one)| job.niche(&one.score)).collect();
            let cells = job.settings.descriptors.iter().map(|axis| u64::from(axis.cells)).product();
            format!(
                "{} of {} cells are filled. The best fitness is {fitness}.",
                thousands(filled.len() as u64),
                thousands(cells)
            )
        }
        _ => format!("The best fitness is {fitness}."),
    }
}
