//! A new job.

use std::future::poll_fn;
use std::pin::Pin;

use axum::Form;
use axum::body::HttpBody;
use axum::extract::{Query, Request};
use axum::http::StatusCode;
use axum::middleware::Next;
use axum::response::{IntoResponse, Redirect, Response};
use ludoforge_kind::input::{MAX_JOB_BYTES, check_job_size};
use ludoforge_proto::v1::SubmitRequest;
use ludoforge_proto::v1::jobs_client::JobsClient;
use maud::html;
use serde::Deserialize;

use crate::app::{MAX_FORM_BYTES, Visit};
use crate::page::{Page, with_query};
use crate::problem::{Problem, Result, blocking};

#[derive(Deserialize)]
pub(crate) struct Start {
    from: Option<String>,
}

#[derive(Default, Deserialize)]
#[serde(default)]
pub(crate) struct Draft {
    name: String,
    priority: i32,
    job: String,
    /// Sending the form again, as after a lost connection, makes no second job.
    request_id: String,
}

/// The names and texts of the jobs to start from.
fn templates(visit: &Visit) -> Vec<(String, &'static str)> {
    let (catalog, kind_pages) = (&visit.app.catalog, &visit.app.kind_pages);
    let plain = catalog
        .names()
        .into_iter()
        .filter_map(|kind| Some((kind.to_owned(), catalog.template(kind).ok()?)));
    let live = kind_pages.iter().filter_map(|it| Some((format!("live {}", it.kind), it.live?.job)));
    plain.chain(live).collect()
}

pub(crate) async fn page(visit: Visit, Query(Start { from }): Query<Start>) -> Result<Page> {
    visit.coordinator()?;
    let chosen =
        templates(&visit).into_iter().find(|it| from.as_ref().is_none_or(|name| *name == it.0));
    let (name, job) = chosen.ok_or_else(|| Problem::not_found("there is no such kind"))?;
    Ok(form(&visit, &Draft { name, job: job.to_owned(), ..Draft::default() }, None))
}

/// Refuses a form that is too large to keep. It is read to its end first: a browser that is cut off
/// while it sends shows a lost connection in place of the answer.
pub(crate) async fn limit(request: Request, next: Next) -> Result<Response> {
    let (head, mut body) = request.into_parts();
    let mut kept = Vec::new();
    while let Some(frame) = poll_fn(|context| Pin::new(&mut body).poll_frame(context)).await {
        let frame = frame.map_err(|cause| Problem::new(StatusCode::BAD_REQUEST, cause))?;
        if kept.len() <= MAX_FORM_BYTES {
            kept.extend_from_slice(&frame.into_data().unwrap_or_default());
        }
    }

    if kept.len() > MAX_FORM_BYTES {
        let problem = format!(
            "a job may not be over {MAX_JOB_BYTES} bytes (1 MiB); shorten this one's largest setting"
        );
        return Err(Problem::new(StatusCode::PAYLOAD_TOO_LARGE, problem));
    }
    Ok(next.run(Request::from_parts(head, kept.into())).await)
}

pub(crate) async fn submit(visit: Visit, Form(draft): Form<Draft>) -> Result<Response> {
    let request = SubmitRequest {
        job: draft.job.replace("\r\n", "\n"),
        name: draft.name.trim().to_owned(),
        priority: draft.priority,
        request_id: draft.request_id.clone(),
        bundle: None,
    };
    let job = request.job.clone();
    if let Err(problem) = blocking(move || Ok(check_job_size("job", &job)?)).await {
        return Ok(form(&visit, &draft, Some(problem)).into_response());
    }

    Ok(match JobsClient::new(visit.connect()?).submit(request).await {
        Ok(job) => Redirect::to(&format!("/jobs/{}", job.get_ref().id)).into_response(),
        Err(refusal) => form(&visit, &draft, Some(refusal.into())).into_response(),
    })
}

fn form(visit: &Visit, draft: &Draft, problem: Option<Problem>) -> Page {
    let body = html! {
        h1 { "New job" }
        nav.buttons aria-label="Templates" {
            span.muted { "Start from" }
            @for (name, _) in templates(visit) {
                a.button href=(with_query("/submit", [("from", &name)]))
                    aria-current=[(name == draft.name).then_some("true")] { (name) }
            }
        }
        form.card #draft method="post" action="/submit" data-update="draft" {
            input type="hidden" name="request_id" value=(format!("studio-{:032x}", rand::random::<u128>()));
            div.fields {
                label { "Name" input name="name" value=(draft.name) maxlength="80"; }
                label { "Priority" input type="number" name="priority" value=(draft.priority) min="-1000000" max="1000000" required; }
                label { "Or load a job file" input type="file" accept=".toml" data-fill="job"; }
            }
            label { "The job, as TOML" textarea #job name="job" rows="20" spellcheck="false" required { "\n" (draft.job) } }
            div { @if let Some(problem) = problem { (problem.notice()) } }
            button.primary { "Submit" }
        }
    };
    visit.page("New job", &body)
}
