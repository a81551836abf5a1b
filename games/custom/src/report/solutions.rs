//! The best solution in full, and the next few in a table.

use ludoforge_kind::report::{plain, short};
use maud::{Markup, html};

use super::{Reported, image};
use crate::genome::{Genes, Part};
use crate::problem::Problem;
use crate::tiles;

const LISTED: usize = 10;
const GENES_SHOWN: usize = 12;
const MAX_TEXT_CHARS: usize = 200;
/// A grid with more values than this gets no key to its colours.
const MAX_KEYED_TILES: f64 = 32.0;

pub(super) fn sections(job: &Problem, reported: &[Reported]) -> Markup {
    let Some(best) = reported.first() else { return html! {} };
    let listed = &reported[..reported.len().min(LISTED)];
    let title =
        if best.entry.found.score.is_feasible() { "The best" } else { "The least infeasible" };
    html! {
        section {
            h2 { (title) }
            (in_full(job, best))
            @if best.picture.is_some() && listed.len() > 1 && !job.reports_a_set() {
                div.gallery {
                    @for (place, one) in (1..).zip(listed).skip(1) {
                        figure.card { (image(one)) figcaption { (place) ": " (short(job.signed(one.fitness()))) } }
                    }
                }
            }
            (table(job, listed))
        }
        (networks(job, best))
    }
}

fn shortened(mut text: String) -> String {
    if let Some((end, _)) = text.char_indices().nth(MAX_TEXT_CHARS) {
        text.replace_range(end.., "…");
    }
    text
}

/// Each named parameter that is not drawn as a grid, with its value.
fn named_values(part: &Part, genes: &Genes) -> Vec<(String, String)> {
    let Some((parameters, values)) = part.parameters().zip(part.value(genes)) else {
        return Vec::new();
    };
    let listed = parameters.places().filter(|(parameter, _)| parameter.shape.len() < 2);
    listed.map(|(it, _)| (it.name.clone(), shortened(plain(&values[&it.name])))).collect()
}

fn in_full(job: &Problem, best: &Reported) -> Markup {
    let genomes = job.parts.iter().zip(&best.entry.found.solution.0);
    let values: Vec<_> = genomes.flat_map(|(part, genes)| named_values(part, genes)).collect();
    let notes = best.entry.shown.notes().unwrap_or_default();
    html! {
        @for warning in &best.entry.shown.warnings { p.notice { "Warning: " (warning) "." } }
        @if best.picture.is_some() || !values.is_empty() || !notes.is_empty() {
            div.card.whole {
                @if best.picture.is_some() { div { (image(best)) (colour_key(job, best)) } }
                @if !values.is_empty() {
                    table { @for (name, value) in &values { tr { th { (name) } td { (value) } } } }
                }
                @if !notes.is_empty() {
                    table { @for (name, value) in &notes { tr { th { (name) } td { (shortened(plain(value))) } } } }
                }
            }
        }
    }
}

fn colour_key(job: &Problem, best: &Reported) -> Markup {
    let mut grids = tiles::grids(job, &best.entry.found.solution);
    grids.retain(|_| best.entry.shown.picture.is_none());
    html! {
        @for (parameter, _) in grids {
            @let domain = parameter.grid.domain;
            @let genes = match domain.count().filter(|&count| count <= MAX_KEYED_TILES) {
                Some(count) => (0..count as u32).map(|at| domain.value_at(0.0) + f64::from(at)).collect(),
                None => vec![domain.value_at(0.0), domain.value_at(1.0)],
            };
            p.tiles {
                b { (parameter.name) }
                @for gene in genes {
                    span { i style={ "background: " (tiles::colour(parameter, gene)) } {} (plain(&parameter.value_of(gene))) }
                }
            }
        }
    }
}

fn table(job: &Problem, listed: &[Reported]) -> Markup {
    let is_feasible = listed[0].entry.found.score.is_feasible();
    let has_checks = listed.iter().any(|one| one.entry.checked.is_some());
    let descriptors = job.settings.descriptors.iter().map(|axis| &axis.name);
    let measures = job.settings.objectives.iter().chain(descriptors).filter(|_| is_feasible);
    html! {
        div.card.scrolls {
            table {
                tr {
                    th.number { (if is_feasible { "Fitness" } else { "Violation" }) }
                    @if has_checks { th.number { "On new seeds" } }
                    @for name in measures { th.number { (name) } }
                    th.number { "Run" }
                    @for part in &job.parts { th { (part.name) } }
                }
                @for one in listed {
                    @let score = &one.entry.found.score;
                    tr {
                        td.number { (short(if is_feasible { job.signed(score.fitness) } else { score.violation })) }
                        @if has_checks {
                            td.number.range {
                                @if let Some(it) = one.entry.checked_for(job) { (short(it.low)) " to " (short(it.high)) }
                            }
                        }
                        @for &value in &score.objectives { td.number { (short(job.signed(value))) } }
                        @for &value in &score.descriptors { td.number { (short(value)) } }
                        td.number { (one.run) }
                        @for (part, genes) in job.parts.iter().zip(&one.entry.found.solution.0) {
                            td { a href=(one.files[&part.name]) { code { (glimpse(part, genes)) } } }
                        }
                    }
                }
            }
        }
    }
}

fn glimpse(part: &Part, genes: &Genes) -> String {
    let mut items: Vec<String> = match genes {
        Genes::Cppn(genome) => {
            return format!(
                "{} hidden nodes, {} links",
                genome.hidden_count(),
                genome.links().len()
            );
        }
        _ if part.parameters().is_some() => {
            named_values(part, genes).into_iter().map(|(_, value)| value).collect()
        }
        _ => genes.numbers().into_iter().take(GENES_SHOWN + 1).map(short).collect(),
    };
    if items.len() > GENES_SHOWN {
        items.splice(GENES_SHOWN.., ["…".to_owned()]);
    }
    if items.is_empty() { "its file".to_owned() } else { items.join(", ") }
}

fn networks(job: &Problem, best: &Reported) -> Markup {
    html! {
        @for (part, genes) in job.parts.iter().zip(&best.entry.found.solution.0) {
            @if let Genes::Cppn(genome) = genes {
                section { h2 { "The best " (part.name) } div.card.drawing { (part.network(genome).to_svg()) } }
            }
        }
    }
}
