//! The `best` entries, their files and the headline.

use std::collections::BTreeSet;

use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use ludoforge_kind::report::{figure, plain, short, thousands};
use ludoforge_kind::{Best, Export, Forebear, Lineage};
use serde_json::{Map, Value, json};

use crate::certificate::Record;
use crate::design::{Ancestor, Brief};
use crate::problem::Problem;
use crate::report::{self, Reported, percent};
use crate::search::{Search, Seeding};

pub(crate) fn export(problem: &Problem, runs: &[Search]) -> Export {
    let seen = seen_by_all(runs);
    let mut reported = ranked(problem, runs, &seen);
    let mut export = Export { style: report::STYLE, ..Export::default() };
    for (place, one) in reported.iter_mut().enumerate() {
        let best = entry(problem, one, place, &mut export);
        one.files = best.files.values().cloned().collect();
        export.best.push(best);
    }

    export.headline = match (&problem.brief, reported.first()) {
        (Some(brief), Some(_)) => designs_headline(brief, &reported),
        (None, Some(best)) => controller_headline(best),
        (_, None) if runs.iter().flat_map(Search::archive).any(|it| it.screened_out > 0) => {
            "Naive players win too often in every design that was tried.".to_owned()
        }
        (_, None) => "No controller has been trained yet.".to_owned(),
    };
    if runs.iter().any(|run| run.seeding == Seeding::Faulty) {
        export.headline += " The game failed the test of its seed, so this result may not repeat.";
    }

    if let Some(brief) = &problem.brief {
        lineage(brief, &reported).add_to(&mut export);
    }
    export.body = report::body(problem, runs, &reported, &seen);
    export
}

/// The lowest and the highest value that each descriptor has had in any run.
fn seen_by_all(runs: &[Search]) -> Vec<[f64; 2]> {
    let widest = |a: Vec<[f64; 2]>, b: Vec<[f64; 2]>| {
        a.iter().zip(b).map(|(a, b)| [a[0].min(b[0]), a[1].max(b[1])]).collect()
    };
    let each = runs.iter().flat_map(Search::archive).map(|archive| archive.seen.clone());
    each.filter(|seen| !seen.is_empty()).reduce(widest).unwrap_or_default()
}

/// Those that pass come first. Each group is in order of the search's fitness, since an order by
/// the certificate would pick its luck too.
fn ranked(problem: &Problem, runs: &[Search], seen: &[[f64; 2]]) -> Vec<Reported> {
    let mut all = Vec::new();
    for (run, search) in (0..).zip(runs) {
        let finalists = search.finalists(problem).into_iter();
        all.extend(finalists.map(|finalist| Reported::new(problem, run, finalist, seen)));
    }
    all.sort_by(|a, b| {
        b.passes.cmp(&a.passes).then(b.finalist.fitness.total_cmp(&a.finalist.fitness))
    });

    if let Some(brief) = &problem.brief {
        let mut cells = BTreeSet::new();
        all.retain(|one| one.cell.is_empty() || cells.insert(one.cell.clone()));
        all.truncate(brief.most_results());
    }
    all
}

fn entry(problem: &Problem, one: &Reported, place: usize, export: &mut Export) -> Best {
    let finalist = &one.finalist;
    let mut best = Best { run: one.run, fitness: finalist.fitness, ..Best::default() };
    let mut add = |role: &str, ending: &str, contents: Vec<u8>| {
        let path = export.add_file(&format!("{role}-{place}.{ending}"), contents);
        best.files.insert(role.to_owned(), path);
    };

    add("controller", "json", finalist.controller.to_json(&finalist.spaces).into());
    if let Some(svg) = finalist.controller.drawing() {
        add("network", "svg", svg.into());
    }
    if let Some(png) =
        finalist.certificate.replay.as_ref().and_then(|it| BASE64_STANDARD.decode(it).ok())
    {
        add("replay", "png", png);
    }
    Best { details: details(problem, one), ..best }
}

fn details(problem: &Problem, one: &Reported) -> Map<String, Value> {
    let certificate = &one.finalist.certificate;
    let mut details = Map::new();
    let mut add = |name: &str, value: Value| details.insert(name.to_owned(), value);

    if let Some(brief) = &problem.brief {
        add("design", brief.values(&one.finalist.genes).into());
    }
    add("checked", json!(certificate.checked()));
    if certificate.knows_wins() || certificate.checked().is_none() {
        add("win_rate", json!(certificate.win_rate()));
        add("skill_gap", json!(certificate.skill_gap()));
        add("certified", certificate.is_certified().into());
    }
    if problem.target().is_some() {
        add("on_target", one.passes.into());
    }
    if !one.cell.is_empty() {
        add("descriptors", json!(one.finalist.descriptors));
        add("cell", json!(one.cell));
    }

    let naive = |record: &Record| {
        let mut fields = json!({"checked": record.tally.checked()});
        if certificate.knows_wins() {
            fields["win_rate"] = record.tally.win_rate().into();
        }
        (record.name.clone(), fields)
    };
    add("controller", json!(one.finalist.controller.sort()));
    add("naive", certificate.records.iter().skip(1).map(naive).collect::<Map<_, _>>().into());
    add("certificate_seed", problem.certificate_seed.into());
    details
}

fn controller_headline(best: &Reported) -> String {
    let certificate = &best.finalist.certificate;
    let Some(checked) = certificate.checked() else {
        return format!("The best controller so far scores {}.", figure(best.finalist.fitness));
    };

    let mut headline = format!(
        "The controller scores {} on {} new seeds",
        figure(checked.mean),
        thousands(checked.samples.into())
    );
    if let Some(win_rate) = certificate.win_rate() {
        headline += &format!(", and wins {}", percent(win_rate));
    }
    match certificate.best_naive() {
        Some(naive) => {
            format!("{headline}. The best naive player scores {}.", figure(naive.tally.mean()))
        }
        None => headline + ".",
    }
}

fn designs_headline(brief: &Brief, reported: &[Reported]) -> String {
    let count = thousands(reported.len() as u64);
    let designs = if reported.len() == 1 { "design" } else { "designs" };
    let passing = reported.iter().filter(|one| one.passes).count();
    let verb = if passing == 1 { "is" } else { "are" };
    let passing = thousands(passing as u64);

    let best = &reported[0].finalist.certificate;
    match (best.checked().zip(best.best_naive()), brief.target) {
        (None, _) => {
            format!("{count} {designs} so far, with no certificates until the search ends.")
        }
        (_, Some(target)) => {
            format!(
                "{passing} of {count} {designs} {verb} near a win rate of {} on new seeds.",
                percent(target)
            )
        }
        _ if best.knows_wins() => {
            format!("{passing} of {count} {designs} {verb} certified to reward skill.")
        }
        (Some((checked, naive)), None) => format!(
            "In the best of {count} {designs}, the controller scores {} and the best naive player {}.",
            figure(checked.mean),
            figure(naive.tally.mean())
        ),
    }
}

fn lineage(brief: &Brief, reported: &[Reported]) -> Lineage {
    let describe = |ancestor: &Ancestor| {
        let values = brief.values(&ancestor.genes);
        let values: Vec<_> =
            values.iter().map(|(name, it)| format!("{name} {:.60}", plain(it))).collect();
        Forebear {
            title: format!("Generation {}", thousands(ancestor.generation.into())),
            notes: vec![format!("Fitness {}", short(ancestor.fitness)), values.join(", ")],
            picture: None,
        }
    };

    let mut lineage =
        Lineage::new("Each design is a child of the one before, or was nearest to it.");
    for one in reported {
        lineage.trace(one.run, one.finalist.line.iter().map(|it| (it.id, it)), describe);
    }
    lineage
}
