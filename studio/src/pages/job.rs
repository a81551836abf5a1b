//! One job: how it stands, its fitness over time, and a gallery of its best.

use std::sync::Arc;
use std::time::Duration;

use axum::Form;
use axum::extract::{Path, Query};
use axum::http::StatusCode;
use axum::response::{Html, IntoResponse, Redirect, Response};
use ludoforge_coordinator::DATA_FOLDER_OF_A_RUN;
use ludoforge_kind::engine::{FAILURES_FILE, HISTORY_FILE, JOB_FILE, REPORT_FILE, RESULTS_FILE};
use ludoforge_kind::report::{duration, thousands};
use ludoforge_proto::v1::jobs_client::JobsClient;
use ludoforge_proto::v1::{Job, JobRequest, JobState};
use maud::{Markup, html};
use serde::Deserialize;
use tonic::Code;

use super::gallery::{gallery, link};
use super::status::{badge, buttons, is_live, name_of, progress};
use crate::Source;
use crate::app::Visit;
use crate::output::Output;
use crate::page::{Page, facts, number, prose, waiting};
use crate::problem::{Problem, Result, blocking};
use crate::selection::Selection;

/// Results that take longer than this are left for the page to fetch.
const MOMENT: Duration = Duration::from_millis(700);

#[derive(Clone, Copy, Default, Deserialize)]
#[serde(default)]
pub(crate) struct View {
    /// Of the gallery, counting from 1.
    page: usize,
    /// The version of the results that the browser has.
    seen: Option<u64>,
    /// Asks for the heading alone.
    heading: bool,
}

/// What a job is called.
pub(crate) fn title(visit: &Visit, id: &str) -> Result<String> {
    Ok(match &*visit.app.source {
        Source::Cluster(coordinator) => name_of(&coordinator.job(id)?).to_owned(),
        Source::Folder(path) => {
            let whole = path.canonicalize().unwrap_or_else(|_| path.clone());
            whole.file_name().unwrap_or(path.as_os_str()).to_string_lossy().into_owned()
        }
    })
}

pub(crate) async fn page(
    visit: Visit,
    Path(id): Path<String>,
    Query(view): Query<View>,
    Query(query): Query<Vec<(String, String)>>,
) -> Result<Page> {
    let title = title(&visit, &id)?;
    let heading = match &*visit.app.source {
        Source::Cluster(coordinator) => heading(&coordinator.job(&id)?),
        Source::Folder(folder) => html! {
            div.heading {
                h1 { (title) }
                @if folder.join(DATA_FOLDER_OF_A_RUN).is_dir() { (diagnostics(&format!("/jobs/{id}"))) }
            }
        },
    };
    if view.heading {
        return Ok(Html(heading.into_string()));
    }
    let view = View { seen: None, ..view };
    let selection = Selection::from_query(&query);
    let results =
        tokio::time::timeout(MOMENT, region(&visit, &id, view, &selection)).await.ok().flatten();
    let loading = html! {
        div #results data-refresh=(link(&format!("/jobs/{id}/results"), &selection, view.page)) data-every="0" {
            (waiting("Gathering the results…"))
        }
    };
    Ok(visit.page(&title, &html! { (heading) (results.unwrap_or(loading)) }))
}

pub(crate) async fn results(
    visit: Visit,
    Path(id): Path<String>,
    Query(view): Query<View>,
    Query(query): Query<Vec<(String, String)>>,
) -> Response {
    match region(&visit, &id, view, &Selection::from_query(&query)).await {
        Some(region) => Html(region.into_string()).into_response(),
        None => StatusCode::NO_CONTENT.into_response(),
    }
}

#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
enum Change {
    Pause,
    Resume,
    Cancel,
}

#[derive(Deserialize)]
pub(crate) struct Steering {
    change: Change,
    #[serde(default)]
    back: String,
}

pub(crate) async fn steer(
    visit: Visit,
    Path(id): Path<String>,
    Form(form): Form<Steering>,
) -> Result<Redirect> {
    let id = visit.coordinator()?.job(&id)?.id;
    let (mut jobs, request) = (JobsClient::new(visit.connect()?), JobRequest { id: id.clone() });
    let changed = match form.change {
        Change::Pause => jobs.pause(request).await,
        Change::Resume => jobs.resume(request).await,
        Change::Cancel => jobs.cancel(request).await,
    };
    match changed {
        // A job that has just ended refuses, and the page will show that it has.
        Err(refusal) if refusal.code() != Code::FailedPrecondition => Err(refusal.into()),
        _ if form.back == "/" => Ok(Redirect::to("/")),
        _ => Ok(Redirect::to(&format!("/jobs/{id}"))),
    }
}

fn heading(job: &Job) -> Markup {
    let here = format!("/jobs/{}", job.id);
    let mut figures = vec![("Kind", job.kind.clone()), ("Id", job.id.clone())];
    if !is_live(job) {
        figures.push(("Evaluations", thousands(job.evaluations)));
        figures.push(("Time", duration(job.seconds)));
    }
    figures.extend(job.best_fitness.map(|best| ("Best fitness", number(best))));
    html! {
        div #heading data-refresh={ (here) "?heading=true" } data-every="1000" {
            div.heading { h1 { (name_of(job)) } (badge(job)) (buttons(job, &here, "heading")) }
            div.card.standing { (facts(figures)) div { (progress(job)) } @if !is_live(job) { (diagnostics(&here)) } }
            @if !job.note.is_empty() {
                p.notice { @if job.state() == JobState::Failed { b { "The job failed: " } } (prose(&job.note)) }
            }
            @if job.failures > 0 {
                details.notice {
                    summary { "Failed evaluations: " (thousands(job.failures)) }
                    pre { (job.last_failure) }
                }
            }
        }
    }
}

fn diagnostics(job_path: &str) -> Markup {
    html! {
        nav.buttons aria-label="Diagnostics" {
            a.button href={ (job_path) "/timeline" } { "Timeline" }
            a.button href={ (job_path) "/log" } { "Log" }
        }
    }
}

/// The results, unless the browser has them already.
async fn region(visit: &Visit, id: &str, view: View, selection: &Selection) -> Option<Markup> {
    let address = link(&format!("/jobs/{id}/results"), selection, view.page);
    let selection = selection.clone();
    let (app, job) = (Arc::clone(&visit.app), id.to_owned());
    let drawn = async {
        let output = app.output(&job, Duration::ZERO).await?;
        if view.seen == Some(output.version) {
            return Ok(None);
        }
        blocking(move || {
            let kind = app.pages_of(&output.results.kind);
            let is_folder = matches!(*app.source, Source::Folder(_));
            let body = html! {
                p.headline { (output.results.headline) }
                @if is_folder { (totals(&output)) }
                (downloads(&job, &output))
                @match &output.chart {
                    Ok(_) if output.history.rows.is_empty() => {}
                    Ok(chart) => section { h2 { "Fitness over time" } (chart) }
                    Err(error) => (Problem::from(error.clone()).notice()),
                }
                (gallery(&job, &output, kind, &selection, view.page))
            };
            Ok(Some((format!("&seen={}", output.version), body)))
        })
        .await
    };
    let (seen, body) =
        drawn.await.unwrap_or_else(|problem: Problem| Some((String::new(), problem.notice())))?;
    Some(html! {
        div #results data-refresh={ (address) (seen) } data-every="1500" { (body) }
    })
}

fn totals(output: &Output) -> Markup {
    let results = &output.results;
    let figures = [
        ("Kind", results.kind.clone()),
        ("Seed", results.seed.to_string()),
        ("Evaluations", thousands(results.evaluations)),
        ("Failed evaluations", thousands(results.failures)),
    ];
    html! {
        div.card { (facts(figures)) }
        @if results.finished == Some(false) {
            p.notice { "This job had not finished. These are its best results up to then." }
        }
    }
}

fn downloads(job: &str, output: &Output) -> Markup {
    let failures = (output.results.failures > 0).then_some(FAILURES_FILE);
    html! {
        nav.buttons aria-label="Downloads" {
            a.button href={ "/jobs/" (job) "/files/" (REPORT_FILE) } { "Open the report" }
            a.button href={ "/jobs/" (job) "/all.zip" } download { "↓ everything, as a zip" }
            @for name in [RESULTS_FILE, HISTORY_FILE, JOB_FILE].into_iter().chain(failures) {
                a.button href={ "/jobs/" (job) "/files/" (name) } download { "↓ " (name) }
            }
        }
    }
}
