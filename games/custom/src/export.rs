//! The genome files and pictures, and their entries in `results.json`.

use std::collections::BTreeSet;

use ludoforge_kind::report::{short, thousands};
use ludoforge_kind::{Best, Checked, Export, History};
use serde_json::{Map, Value, json};

use crate::closing::Entry;
use crate::problem::Problem;
use crate::report::{self, Reported};
use crate::score::sort_best_first;
use crate::search::Search;
use crate::settings::Strategy;
use crate::{importance, tiles};

pub(crate) fn export(job: &Problem, runs: &[Search], history: &History) -> Export {
    let of_run =
        |(run, search): (u32, &Search)| search.entries(job).into_iter().map(move |it| (run, it));
    let mut ranked: Vec<(u32, Entry)> = (0..).zip(runs).flat_map(of_run).collect();
    sort_best_first(&mut ranked, |(_, entry)| &entry.found.score);
    if ranked.first().is_some_and(|(_, best)| best.found.score.is_feasible()) {
        ranked.retain(|(_, entry)| entry.found.score.is_feasible());
    }

    let mut export = Export { style: include_str!("report/report.css"), ..Export::default() };
    let report = |(place, (run, entry))| add_entry(&mut export, job, place, run, entry);
    let reported: Vec<Reported> = (1..).zip(ranked).map(report).collect();

    let observations: Vec<_> = runs.iter().map(|search| &search.observations).collect();
    let effects = importance::effects(&job.factors, &observations);
    if job.parts[0].parameters().is_some() && !effects.is_empty() {
        let shares: Map<_, _> =
            effects.iter().map(|it| (it.factor.name.clone(), json!(it.share))).collect();
        export
            .add_file("importance.json", format!("{:#}\n", json!({"format": 1, "shares": shares})));
    }

    export.headline = headline(job, &reported, history);
    export.body = report::body(job, &reported, &effects, history);
    export
}

fn add_entry(export: &mut Export, job: &Problem, place: u32, run: u32, entry: Entry) -> Reported {
    let solution = &entry.found.solution;
    let fitness = job.signed(entry.found.score.fitness);
    let mut best = Best { run, fitness, details: details(job, &entry), ..Best::default() };

    for (part, genes) in job.parts.iter().zip(&solution.0) {
        let path = export.add_file(&format!("{place:04}-{}.json", part.name), part.file(genes));
        best.files.insert(part.name.clone(), path);
    }
    let picture = entry.shown.picture.clone().or_else(|| tiles::picture(job, solution));
    if let Some(picture) = &picture {
        let path =
            export.add_file(&format!("{place:04}-picture.{}", picture.extension()), picture.file());
        // A part may have taken the name.
        let role = if best.files.contains_key("picture") { "its picture" } else { "picture" };
        best.files.insert(role.to_owned(), path);
    }

    let files = best.files.clone();
    export.best.push(best);
    Reported { run, entry, files, picture }
}

fn details(job: &Problem, entry: &Entry) -> Map<String, Value> {
    let score = &entry.found.score;
    let is_feasible = score.is_feasible();
    let has = |strategy| is_feasible && job.strategy == strategy;
    let genome = match (&job.parts[..], &entry.found.solution.0[..]) {
        ([part], [genes]) => part.value(genes),
        _ => None,
    };
    let objectives = || score.objectives.iter().map(|&it| job.signed(it)).collect();

    let fields = [
        ("genome", genome),
        ("feasible", (!is_feasible).then_some(false.into())),
        ("violation", (!is_feasible).then(|| score.violation.into())),
        ("objectives", has(Strategy::Pareto).then(objectives)),
        ("descriptors", has(Strategy::MapElites).then(|| json!(score.descriptors))),
        ("cell", has(Strategy::MapElites).then(|| json!(job.cells.of(&score.descriptors)))),
        ("checked", entry.checked_for(job).map(|checked| json!(checked))),
        (
            "infeasible_samples",
            (entry.infeasible_samples > 0).then(|| entry.infeasible_samples.into()),
        ),
        ("notes", entry.shown.notes().map(Value::Object)),
        ("warnings", (!entry.shown.warnings.is_empty()).then(|| json!(entry.shown.warnings))),
    ];
    fields.into_iter().filter_map(|(name, value)| Some((name.to_owned(), value?))).collect()
}

fn headline(job: &Problem, reported: &[Reported], history: &History) -> String {
    let Some(best) = reported.first().map(|best| &best.entry) else {
        return match history.rows.is_empty() {
            true => "No solution has been scored yet.".to_owned(),
            false => "No solution was both scored and feasible.".to_owned(),
        };
    };
    if !best.found.score.is_feasible() {
        let violation = short(best.found.score.violation);
        return format!(
            "No solution was feasible. The least infeasible has a violation of {violation}."
        );
    }

    let mut sentences = Vec::new();
    match job.strategy {
        Strategy::Pareto => {
            sentences.push(format!(
                "Solutions on the Pareto front: {}.",
                thousands(reported.len() as u64)
            ));
        }
        Strategy::MapElites => {
            let cell = |it: &Reported| job.cells.of(&it.entry.found.score.descriptors);
            let filled = reported.iter().map(cell).collect::<BTreeSet<_>>().len() as u64;
            let cells = thousands(job.cells.count());
            sentences.push(format!("{} of {cells} cells are filled.", thousands(filled)));
            sentences.push(best_fitness(job, best));
        }
        _ => sentences.push(best_fitness(job, best)),
    }
    sentences.extend(doubt(job, best));

    let mut warnings = (1..)
        .zip(reported)
        .filter_map(|(place, it)| Some((place, it.entry.shown.warnings.first()?)));
    if let Some((place, first)) = warnings.next() {
        let others = match warnings.count() {
            0 => String::new(),
            count => format!(" {count} more have warnings."),
        };
        sentences.push(format!("Warning for result {place}: {first}.{others}"));
    }
    sentences.join(" ")
}

fn best_fitness(job: &Problem, best: &Entry) -> String {
    let fitness = short(job.signed(best.found.score.fitness));
    match best.checked_for(job).filter(|_| job.is_noisy()) {
        Some(checked) => format!("The best fitness is {fitness} ({}).", interval(checked)),
        None => format!("The best fitness is {fitness}."),
    }
}

fn interval(Checked { low, high, samples, .. }: Checked) -> String {
    format!("95% interval {} to {}, on {samples} new seeds", short(low), short(high))
}

/// Why the best's score cannot be taken as it stands.
fn doubt(job: &Problem, best: &Entry) -> Option<String> {
    if job.is_noisy() {
        return match (best.checked, best.infeasible_samples) {
            (None, _) => {
                Some("It has not been checked on new seeds, so it may be luck.".to_owned())
            }
            (_, 0) => None,
            (_, count) => Some(format!("On {count} more it was infeasible.")),
        };
    }
    if !best.has_changed() {
        return None;
    }

    let mut findings = Vec::new();
    findings.extend(
        best.checked_for(job).map(|it| format!("averaged {} ({})", short(it.mean), interval(it))),
    );
    findings.extend(
        (best.infeasible_samples > 0)
            .then(|| format!("was infeasible {} times", best.infeasible_samples)),
    );
    Some(format!(
        "But its scores differ from seed to seed: scored again, the best {}. Set `custom.noisy = true`.",
        findings.join(" and ")
    ))
}
