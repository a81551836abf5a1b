//! A job's best, a page at a time, with the form that filters and sorts them.

use ludoforge_kind::report::{plain, thousands};
use maud::{Markup, html};

use crate::kind_pages::KindPages;
use crate::output::{Artifact, Output};
use crate::page::{empty, number, picture, with_query};
use crate::problem::Problem;
use crate::selection::{RELATIONS, Selection, fields, value_of};

pub(crate) const GALLERY_SIZE: usize = 20;
/// A card shows this much of the value that it is sorted by.
const LONGEST_VALUE: usize = 60;

/// `path` with a selection and a page.
pub(crate) fn link(path: &str, selection: &Selection, page: usize) -> String {
    let page = page.to_string();
    with_query(path, [("page", page.as_str())].into_iter().chain(selection.to_query()))
}

pub(crate) fn gallery(
    job: &str,
    output: &Output,
    kind: &KindPages,
    selection: &Selection,
    page: usize,
) -> Markup {
    let path = format!("/jobs/{job}");
    let all = output.results.best.len();
    let chosen = selection.apply(&output.results.best);
    let pages = chosen.len().div_ceil(GALLERY_SIZE).max(1);
    let page = page.clamp(1, pages);
    let skipped = (page - 1) * GALLERY_SIZE;
    let shown = &chosen[skipped..chosen.len().min(skipped + GALLERY_SIZE)];

    let turns = [("First", 1), ("Previous", page - 1), ("Next", page + 1), ("Last", pages)];
    let turns = turns.into_iter().filter(|&(_, to)| to != page && (1..=pages).contains(&to));
    let count = |count: usize| thousands(count as u64);
    html! {
        section #gallery {
            h2 { "The best" }
            @if all == 0 { (empty(&html! { "There is nothing to show yet. The best appear here as they are found." })) }
            @if all > 1 { (form(&path, output, selection)) }
            @if !selection.filters.is_empty() { (filters(&path, selection, chosen.len(), all)) }
            div.gallery.tiles {
                @for artifact in shown.iter().filter_map(|&number| output.artifact(number)) {
                    (card(job, artifact, kind, selection))
                }
            }
            @if pages > 1 {
                nav.buttons aria-label="Pages of the gallery" {
                    span.muted { (count(skipped + 1)) " to " (count(skipped + shown.len())) " of " (count(chosen.len())) }
                    @for (label, to) in turns { a.button href={ (link(&path, selection, to)) "#gallery" } { (label) } }
                }
            }
        }
    }
}

fn form(path: &str, output: &Output, selection: &Selection) -> Markup {
    let fields = fields(&output.results.best);
    let kept = Selection { filters: selection.filters.clone(), ..Selection::default() };
    html! {
        form #selection.buttons method="get" action={ (path) "#gallery" } {
            @for (name, value) in kept.to_query() { input type="hidden" name=(name) value=(value); }
            select name="sort" aria-label="Sort by" {
                option value="" { "Sort by rank" }
                @for field in &fields {
                    option value=(field) selected[selection.sort.as_ref() == Some(field)] { "Sort by " (field) }
                }
            }
            select name="order" aria-label="Order" {
                option value="falling" { "highest first" }
                option value="rising" selected[selection.is_ascending] { "lowest first" }
            }
            span.muted { "where" }
            select name="field" aria-label="Field to filter by" { @for field in &fields { option value=(field) { (field) } } }
            select name="test" aria-label="Test" { @for (sign, words) in RELATIONS { option value=(sign) { (words) } } }
            input name="value" aria-label="Value" size="8";
            button { "Apply" }
        }
    }
}

/// Each is a button that removes it.
fn filters(path: &str, selection: &Selection, matching: usize, all: usize) -> Markup {
    let without = |at: usize| {
        let mut fewer = selection.clone();
        fewer.filters.remove(at);
        link(path, &fewer, 1) + "#gallery"
    };
    html! {
        nav.buttons aria-label="Filters" {
            span.muted { (thousands(matching as u64)) " of " (thousands(all as u64)) " match" }
            @for (at, filter) in selection.filters.iter().enumerate() {
                a.button href=(without(at)) title="Remove this filter" {
                    (filter.field) " " (filter.relation.1) " " (filter.value) " ✕"
                }
            }
        }
    }
}

fn card(job: &str, artifact: Artifact, kind: &KindPages, selection: &Selection) -> Markup {
    let summary = (kind.card)(artifact);
    let field = selection.sort.as_deref().filter(|&field| field != "fitness");
    let sorted = field.and_then(|field| Some((field, value_of(artifact.entry, field)?)));
    html! {
        a.card href={ "/jobs/" (job) "/best/" (artifact.number) } {
            @if let Some(svg) = summary.as_ref().ok().and_then(|it| it.picture.as_ref()) { (picture(svg, "")) }
            h3 { (kind.noun) " " (artifact.number) span.muted title="Fitness" { (number(artifact.entry.fitness)) } }
            @if let Some((field, value)) = sorted {
                div.caption.accent { (field) ": " (String::from_iter(plain(&value).chars().take(LONGEST_VALUE))) }
            }
            @match summary {
                Ok(summary) => div.caption { (summary.caption) }
                Err(error) => (Problem::from(error).notice()),
            }
        }
    }
}
