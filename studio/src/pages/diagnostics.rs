//! A job's timeline, and its log.

use std::sync::Arc;

use axum::extract::{Path, Query};
use ludoforge_coordinator::StoredDiagnostics;
use ludoforge_kind::report::thousands;
use ludoforge_proto::v1::{JobLog, TimeSplit, Timeline};
use maud::{Markup, html};
use serde::Deserialize;

use super::job::title;
use crate::app::Visit;
use crate::page::{Page, empty, prose};
use crate::problem::{Result, blocking};
use crate::{Source, timeline_chart};

/// The stretches that can be looked at alone, in milliseconds.
const ZOOMS: [(u64, &str); 5] =
    [(600_000, "10 min"), (60_000, "1 min"), (10_000, "10 s"), (1000, "1 s"), (100, "0.1 s")];
const MAX_LINES: usize = 1000;

#[derive(Default, Deserialize)]
#[serde(default)]
pub(crate) struct Zoom {
    /// The milliseconds to show, or 0 for all.
    length: u64,
    /// How many such stretches to go back from the end.
    back: u64,
}

pub(crate) async fn timeline(
    visit: Visit,
    Path(id): Path<String>,
    Query(zoom): Query<Zoom>,
) -> Result<Page> {
    let name = title(&visit, &id)?;
    let source = Arc::clone(&visit.app.source);
    blocking(move || {
        let timeline = match &*source {
            Source::Cluster(coordinator) => coordinator.timeline(&id)?,
            Source::Folder(folder) => StoredDiagnostics::of_run(folder)?.timeline()?,
        };
        let body = html! {
            (trail(&id, &name))
            h1 { "Timeline" }
            @match timeline.split {
                Some(split) => {
                    p.headline { (prose(&timeline.advice)) }
                    (accounts(&split))
                    (lanes(&id, &timeline, &zoom))
                }
                None => (empty(&html! { "A timeline begins when a worker takes the job's first batch." })),
            }
        };
        Ok(visit.page(&format!("Timeline of {name}"), &body))
    })
    .await
}

fn trail(id: &str, name: &str) -> Markup {
    html! { p.trail { a href={ "/jobs/" (id) } { "← " (name) } } }
}

fn accounts(split: &TimeSplit) -> Markup {
    let accounts = split.accounts();
    let starts =
        accounts.iter().scan(0.0, |end, (.., share)| Some(std::mem::replace(end, *end + share)));
    html! {
        div.card.accounts {
            svg.whole viewBox="0 0 1 1" preserveAspectRatio="none" aria-hidden="true" {
                @for ((class, _, share), start) in accounts.iter().zip(starts) {
                    rect class=(class) x=(format!("{start:.4}")) width=(format!("{share:.4}")) height="1" {}
                }
            }
            dl.facts {
                @for (class, name, share) in accounts {
                    div {
                        dt { svg viewBox="0 0 1 1" aria-hidden="true" { rect class=(class) width="1" height="1" {} } (name) }
                        dd { (format!("{:.1}%", 100.0 * share)) }
                    }
                }
            }
        }
    }
}

fn lanes(id: &str, timeline: &Timeline, zoom: &Zoom) -> Markup {
    let whole = timeline.end - timeline.begin;
    let length = if zoom.length == 0 { whole } else { zoom.length.saturating_mul(1000).min(whole) };
    let back = zoom.back.min((whole - 1) / length);
    let start = (timeline.end - back * length).saturating_sub(length).max(timeline.begin);
    let link = |length: u64, back: u64| format!("/jobs/{id}/timeline?length={length}&back={back}");

    html! {
        nav.buttons aria-label="The stretch to show" {
            a.button href=(link(0, 0)) aria-current=[(length == whole).then_some("true")] { "All" }
            @for (millis, label) in ZOOMS.into_iter().filter(|&(millis, _)| 1000 * millis < whole) {
                a.button href=(link(millis, 0)) aria-current=[(millis == zoom.length).then_some("true")] { (label) }
            }
            @if start > timeline.begin { a.button href=(link(zoom.length, back + 1)) { "← Earlier" } }
            @if back > 0 { a.button href=(link(zoom.length, back - 1)) { "Later →" } }
        }
        div.card.wide { (timeline_chart::draw(timeline, &(start..start + length))) }
        p.muted {
            "These are the latest " (thousands(timeline.batches.len() as u64)) " batches. "
            "A lane's height is all its threads, and time on other jobs is drawn as waiting. "
            code { "ludoforge trace" } " writes them for Perfetto."
        }
    }
}

#[derive(Default, Deserialize)]
#[serde(default)]
pub(crate) struct LogView {
    errors: bool,
}

pub(crate) async fn log(
    visit: Visit,
    Path(id): Path<String>,
    Query(view): Query<LogView>,
) -> Result<Page> {
    let name = title(&visit, &id)?;
    let source = Arc::clone(&visit.app.source);
    blocking(move || {
        let log = match &*source {
            Source::Cluster(coordinator) => coordinator.log(&id)?,
            Source::Folder(folder) => StoredDiagnostics::of_run(folder)?.log()?,
        };
        let here = |errors: bool| format!("/jobs/{id}/log?errors={errors}");
        let body = html! {
            (trail(&id, &name))
            h1 { "Log" }
            nav.buttons aria-label="The lines to show" {
                @for (errors, label) in [(false, "Everything"), (true, "Errors")] {
                    a.button href=(here(errors)) aria-current=[(errors == view.errors).then_some("true")] { (label) }
                }
            }
            div #log data-refresh=(here(view.errors)) data-every="2000" { (lines(&log, view.errors)) }
        };
        Ok(visit.page(&format!("Log of {name}"), &body))
    })
    .await
}

fn lines(log: &JobLog, errors_only: bool) -> Markup {
    let wanted = log.lines.iter().rev().filter(|line| line.is_error || !errors_only);
    let shown: Vec<_> = wanted.take(MAX_LINES).collect();
    if shown.is_empty() {
        return empty(
            &html! { "Failed tries appear here, and so does what evaluators write to standard error." },
        );
    }
    html! {
        div.card.wide { table.log {
            tr { th { "Newest first" } th { "Worker" } th { "Line" } }
            @for line in shown {
                tr #{ "line-" (line.number) } {
                    td.muted { (line.time_of_day()) }
                    td { (line.worker) }
                    td { pre.bad[line.is_error] { @if line.is_error { "error: " } (line.text) } }
                }
            }
        } }
    }
}
