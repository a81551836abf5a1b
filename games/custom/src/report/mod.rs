//! The report's sections: the front or the map, and the best solutions.

use std::collections::BTreeMap;

use ludoforge_kind::report::{Series, line_chart, scatter_chart};
use ludoforge_kind::{Best, History};
use maud::{Markup, html};

use super::Custom;
use super::part::Genes;
use super::pool::Ranked;
use super::settings::{Descriptor, Strategy};

const LISTED: usize = 10;
const GENES_SHOWN: usize = 12;
/// With many objectives there are too many pairs of them to draw.
const MAX_PAIRS: usize = 6;

/// A number to about four figures.
pub(super) fn short(value: f64) -> String {
    match value.abs() {
        0.0 => "0".to_owned(),
        0.01..1e7 => format!("{value:.4}").trim_end_matches('0').trim_end_matches('.').to_owned(),
        _ => format!("{value:.3e}"),
    }
}

pub(super) fn body(job: &Custom, ranked: &[Ranked], entries: &[Best], history: &History) -> Markup {
    let chart = |name: &str, column: usize| {
        line_chart(
            "Generation",
            name,
            &[Series::new(name, history.mean_series(|s| s.extra.get(column).copied()))],
        )
    };
    html! {
        @if job.strategy == Strategy::Pareto && !ranked.is_empty() {
            section { h2 { "The Pareto front" } p.muted { "Higher is better on every objective." } (fronts(job, ranked)) }
        }
        @if job.strategy == Strategy::MapElites && !ranked.is_empty() {
            section { h2 { "The map" } (heat_map(job, ranked, entries)) (chart("Cells filled", 1)) }
        }
        @if history.rows.iter().any(|row| row.summary.extra.first() < Some(&1.0)) {
            section { h2 { "Feasibility" } (chart("Feasible share", 0)) }
        }
        @if !ranked.is_empty() {
            section { h2 { "The best" } (table(job, &ranked[..ranked.len().min(LISTED)], entries)) }
            (networks(job, ranked[0]))
        }
    }
}

fn fronts(job: &Custom, ranked: &[Ranked]) -> Markup {
    let names = &job.settings.objectives;
    let pairs = (1..names.len()).flat_map(|y| (0..y).map(move |x| (x, y))).take(MAX_PAIRS);
    let points = |x: usize, y: usize| {
        ranked.iter().map(|(_, one)| (one.score.objectives[x], one.score.objectives[y])).collect()
    };
    html! { @for (x, y) in pairs { (scatter_chart(&names[x], &names[y], points(x, y))) } }
}

/// The first two descriptors, with the best over any others in each cell.
fn heat_map(job: &Custom, ranked: &[Ranked], entries: &[Best]) -> Markup {
    let across = &job.settings.descriptors[0];
    let up = job.settings.descriptors.get(1);
    let rows = up.map_or(1, |axis| axis.cells);

    let mut cells = BTreeMap::new();
    for ((_, found), entry) in ranked.iter().zip(entries) {
        let niche = job.niche(&found.score);
        cells.entry((niche[0], rows - 1 - niche.get(1).unwrap_or(&0))).or_insert(entry);
    }

    let highest = entries[0].fitness;
    let lowest = cells.values().map(|entry| entry.fitness).fold(highest, f64::min);
    // Light to dark, so that it reads without telling hues apart.
    let colour =
        |share: f64| format!("hsl({:.0} 70% {:.0}%)", 60.0 + 160.0 * share, 80.0 - 45.0 * share);
    let ramp: Vec<_> = (0..=8).map(|step| colour(f64::from(step) / 8.0)).collect();

    // Halved, so that no difference overflows.
    let above_lowest = |fitness: f64| fitness / 2.0 - lowest / 2.0;
    let span = above_lowest(highest);
    let share = |fitness| if span > 0.0 { above_lowest(fitness) / span } else { 1.0 };
    let scale = |axis: &Descriptor| html! { span { (short(axis.bounds[0])) } b { (axis.name) } span { (short(axis.bounds[1])) } };

    html! {
        figure.card.heat {
            div.up { @if let Some(axis) = up { (scale(axis)) } }
            svg.flat[up.is_none()] viewBox={ "0 0 " (across.cells) " " (rows) } preserveAspectRatio="none"
                role="img" aria-label="The best fitness in each cell" {
                @for ((x, y), entry) in &cells {
                    rect x=(x) y=(y) width="1" height="1" fill=(colour(share(entry.fitness))) {
                        title { (short(entry.fitness)) @for path in entry.files.values() { " in " (path) } }
                    }
                }
            }
            div.across { (scale(across)) }
            figcaption {
                "Fitness " (short(lowest))
                i style={ "background:linear-gradient(to right," (ramp.join(",")) ")" } {}
                (short(highest))
            }
        }
    }
}

fn table(job: &Custom, ranked: &[Ranked], entries: &[Best]) -> Markup {
    let names = job
        .settings
        .objectives
        .iter()
        .chain(job.settings.descriptors.iter().map(|axis| &axis.name));
    html! {
        div.card.scrolls {
            table {
                tr {
                    th.number { "Fitness" }
                    @for name in names { th.number { (name) } }
                    th.number { "Run" }
                    @for part in &job.parts { th { (part.name) } }
                }
                @for ((run, found), entry) in ranked.iter().zip(entries) {
                    tr {
                        td.number { (short(found.score.fitness)) }
                        @for &value in found.score.objectives.iter().chain(&found.score.descriptors) {
                            td.number { (short(value)) }
                        }
                        td.number { (run) }
                        @for (part, genes) in job.parts.iter().zip(&found.solution.0) {
                            td { a href=(entry.files[&part.name]) { code { (glimpse(genes)) } } }
                        }
                    }
                }
            }
        }
    }
}

fn glimpse(genes: &Genes) -> String {
    let list = |all: &mut dyn ExactSizeIterator<Item = f64>| {
        let more = if all.len() > GENES_SHOWN { ", …" } else { "" };
        format!("{}{more}", all.take(GENES_SHOWN).map(short).collect::<Vec<_>>().join(", "))
    };
    match genes {
        Genes::Vector(values) => list(&mut values.iter().copied()),
        Genes::Integers(values) => list(&mut values.iter().copied().map(f64::from)),
        Genes::Cppn(genome) => {
            format!("{} hidden nodes, {} links", genome.hidden_count(), genome.links().len())
        }
    }
}

fn networks(job: &Custom, (_, best): Ranked) -> Markup {
    html! {
        @for (part, genes) in job.parts.iter().zip(&best.solution.0) {
            @if let Genes::Cppn(genome) = genes {
                section { h2 { "The best " (part.name) } div.card.drawing { (part.network(genome).to_svg()) } }
            }
        }
    }
}
