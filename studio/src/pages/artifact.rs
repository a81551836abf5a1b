//! One of a job's best: the thing itself, its network, its lineage and its files.

use std::time::Duration;

use axum::extract::Path;
use ludoforge_kind::Forebear;
use ludoforge_kind::report::thousands;
use maud::{Markup, html};
use serde_json::Value;

use super::gallery::GALLERY_SIZE;
use super::job::title;
use crate::app::Visit;
use crate::kind_pages::KindPages;
use crate::output::Artifact;
use crate::page::{Page, download, empty, number, picture};
use crate::problem::{Problem, Result, blocking};

/// A running job's gallery may be this old when it is clicked on, and should open what it showed.
const GRACE: Duration = Duration::from_secs(10);
/// A longer line shows its first step and its latest.
const MAX_STEPS: usize = 24;

pub(crate) async fn page(visit: Visit, Path((job, place)): Path<(String, usize)>) -> Result<Page> {
    let (job_title, output) = (title(&visit, &job)?, visit.app.output(&job, GRACE).await?);
    blocking(move || {
        let count = output.results.best.len();
        let artifact = output.artifact(place).ok_or_else(|| {
            Problem::not_found(format!("there is no result {place}; the job has {count}"))
        })?;
        let pages = visit.app.pages_of(&output.results.kind);
        let title = format!("{} {place}", pages.noun);
        let neighbours = [("Previous", place - 1), ("Next", place + 1)];
        let body = html! {
            p.trail { a href={ "/jobs/" (job) "?page=" (place.div_ceil(GALLERY_SIZE)) } { "← " (job_title) } }
            div.heading {
                h1 { (title) }
                span.muted { "of " (thousands(count as u64)) " · fitness " (number(artifact.entry.fitness)) " · run " (artifact.entry.run) }
                nav.buttons aria-label="Other results" {
                    @for (label, to) in neighbours.into_iter().filter(|it| (1..=count).contains(&it.1)) {
                        a.button href={ "/jobs/" (job) "/best/" (to) } { (label) }
                    }
                }
            }
            ((pages.view)(artifact).unwrap_or_else(|error| Problem::from(error).notice()))
            (networks(artifact, pages))
            section { h2 { "Lineage" } (lineage(artifact)) }
            section { h2 { "Files" } (files(artifact)) }
        };
        Ok(visit.page(&title, &body))
    })
    .await
}

fn networks(artifact: Artifact, pages: &KindPages) -> Markup {
    let drawings = (pages.networks)(artifact);
    html! {
        @if !drawings.is_empty() {
            section {
                h2 { "Network" }
                p.muted { "Blue weights are positive, and orange ones negative." }
                div.networks { @for svg in drawings { (picture(&svg, "Its network")) } }
            }
        }
    }
}

fn lineage(artifact: Artifact) -> Markup {
    match artifact.output.lineage() {
        Some(Ok(lineage)) => steps(lineage.about(), &lineage.line(artifact.number - 1)),
        Some(Err(error)) => Problem::from(error.clone()).notice(),
        None => steps(
            "This job does not record parents. These are the generations in which its run found a new best, up to this fitness.",
            &Vec::from_iter(&records(artifact)),
        ),
    }
}

fn records(Artifact { output, entry, .. }: Artifact) -> Vec<Forebear> {
    let signed = |fitness| output.results.goal.signed(fitness);
    let mut record = f64::NEG_INFINITY;
    let mut found = Vec::new();
    for row in output.history.rows.iter().filter(|row| row.run == entry.run) {
        if let Some(best) = row
            .summary
            .best
            .filter(|&best| signed(best) > record && signed(best) <= signed(entry.fitness))
        {
            record = signed(best);
            let title = format!("Generation {}", thousands(row.generation.into()));
            found.push(Forebear {
                title,
                notes: vec![format!("Fitness {}", number(best))],
                picture: None,
            });
        }
    }
    found
}

fn steps(about: &str, line: &[&Forebear]) -> Markup {
    let Some((first, later)) = line.split_first() else {
        return empty(&html! { "Nothing is recorded of what came before it." });
    };
    let skipped = if line.len() > MAX_STEPS { later.len() + 2 - MAX_STEPS } else { 0 };
    let step = |forebear: &Forebear| {
        html! {
            li.card.pictured[forebear.picture.is_some()] {
                @if let Some(svg) = &forebear.picture { (picture(svg, "")) }
                h3 { (forebear.title) }
                @for note in &forebear.notes { p { (note) } }
            }
        }
    };
    html! {
        p.muted { (about) }
        ol.lineage {
            (step(first))
            @if skipped > 0 { li.card.muted { (thousands(skipped as u64)) " more" } }
            @for forebear in &later[skipped..] { (step(forebear)) }
        }
    }
}

fn files(Artifact { output, entry, .. }: Artifact) -> Markup {
    let details = serde_json::to_string_pretty(&Value::Object(entry.details.clone()));
    html! {
        div.buttons {
            @for path in entry.files.values() {
                @match output.files.bytes(path) {
                    Ok(bytes) => (download(path.rsplit('/').next().unwrap_or(path), &bytes)),
                    Err(error) => (Problem::from(error).notice()),
                }
            }
        }
        @if !entry.details.is_empty() {
            details { summary { "Its fields in results.json" } pre { (details.unwrap_or_default()) } }
        }
    }
}
