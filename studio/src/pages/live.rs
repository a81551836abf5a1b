//! The live jobs, which are all that a player sees, and what their pages share.

use axum::extract::{FromRequestParts, Path, Query};
use axum::http::request::Parts;
use axum::response::{IntoResponse, Redirect, Response};
use ludoforge_proto::v1::{Job, Role};
use maud::{Markup, html};
use serde::Deserialize;

use super::status::{badge, is_live, name_of};
use crate::app::Visit;
use crate::page::{Page, empty, waiting, with_query};
use crate::problem::{Problem, Result};

#[derive(Deserialize)]
pub(crate) struct Named {
    player: Option<String>,
}

/// A player is told the same of a batch job as of one that does not exist.
fn find(visit: &Visit, id: &str) -> Result<Job> {
    let job = visit.coordinator()?.job(id).ok().filter(is_live);
    job.ok_or_else(|| Problem::not_found("there is no such live job; check the link"))
}

fn invitation(visit: &Visit, job: &Job) -> Option<&'static str> {
    Some(visit.app.pages_of(&job.kind).live?.invitation)
}

pub(crate) async fn list(visit: Visit) -> Result<Page> {
    let jobs = visit.coordinator()?.jobs();
    let open = jobs.iter().rev().filter(|job| is_live(job) && !job.state().has_ended());
    let open: Vec<_> = open.filter_map(|job| Some((job, invitation(&visit, job)?))).collect();
    let is_operator = visit.role == Role::Operator;
    let first_live_kind = visit.app.kind_pages.iter().find(|pages| pages.live.is_some());
    let first_template = first_live_kind.map(|pages| ("from", format!("live {}", pages.kind)));
    let body = html! {
        h1 { "Live jobs" }
        div #live data-refresh="/live" data-every="2000" {
            @if open.is_empty() {
                (empty(&html! {
                    "No live job is running. One appears here as soon as it starts."
                    @if is_operator { " " a href=(with_query("/submit", first_template)) { "Start one" } "." }
                }))
            }
            div.gallery.tiles {
                @for (job, invitation) in open {
                    a.card href={ "/live/" (job.id) } {
                        h3 { (name_of(job)) (badge(job)) }
                        div.caption { (invitation) }
                    }
                }
            }
        }
        @if is_operator { (player_link(&visit)) }
    };
    Ok(visit.page("Live jobs", &body))
}

fn player_link(visit: &Visit) -> Markup {
    let (scheme, key) = (visit.app.scheme(), visit.app.keys.key_of(Role::Player));
    html! {
        section {
            h2 { "The player link" }
            div.card {
                p { "Hand this out for a study. It opens the live jobs, and nothing else." }
                div.buttons {
                    input #link readonly aria-label="The player link" value={ (scheme) "://" (visit.host) "/live?token=" (key) };
                    button type="button" data-copy="link" { "Copy" }
                }
                p.muted {
                    "It has the address that you came by. For other machines, start the coordinator with "
                    code { "--web 0.0.0.0:7421 --web-tls" } " and come by its name. "
                    code { "ludoforge rotate-token player" } " withdraws the link."
                }
            }
        }
    }
}

/// Asks for the player's name, unless the link has it.
pub(crate) async fn enter(
    visit: Visit,
    Path(id): Path<String>,
    Query(named): Query<Named>,
) -> Result<Response> {
    let job = find(&visit, &id)?;
    let no_page = || Problem::not_found("this kind has no page; use its gRPC service");
    let invitation = invitation(&visit, &job).ok_or_else(no_page)?;
    if let Some(name) = named.player.filter(|name| !name.trim().is_empty()) {
        return Ok(Redirect::to(&address(&job, name.trim())).into_response());
    }
    let body = html! {
        form.card.narrow action={ "/live/" (job.id) } {
            h1 { (name_of(&job)) }
            p { (invitation) }
            label { "Your name" input name="player" maxlength="64" autocomplete="nickname" autofocus required; }
            p.muted { "What you do is kept under this name. Use it again to carry on." }
            button.primary { "Start" }
        }
    };
    Ok(visit.page(name_of(&job), &body).into_response())
}

fn address(job: &Job, player: &str) -> String {
    with_query(&format!("/live/{}/{}", job.id, job.kind), [("player", player)])
}

/// A named player at `/live/{job}/KIND`.
pub struct LivePlayer {
    /// Their request.
    pub visit: Visit,
    /// The live job that they have come to.
    pub job: Job,
    /// The name that they gave, which the service must still check.
    pub player: String,
}

impl<S: Send + Sync> FromRequestParts<S> for LivePlayer {
    type Rejection = Response;

    async fn from_request_parts(parts: &mut Parts, state: &S) -> Result<Self, Response> {
        let (visit, Path(id), Query(Named { player })) =
            <(Visit, Path<String>, _)>::from_request_parts(parts, state).await?;
        let job = find(&visit, &id).map_err(Problem::into_response)?;
        let unnamed = || Redirect::to(&format!("/live/{}", job.id)).into_response();
        Ok(Self { player: player.ok_or_else(unnamed)?, visit, job })
    }
}

impl LivePlayer {
    /// A form that is sent to this page, which says what it is `doing` meanwhile.
    pub fn form(&self, doing: &str, body: &Markup) -> Markup {
        html! {
            form method="post" action=(address(&self.job, &self.player)) data-update="seat" {
                (body)
                div.doing { (waiting(doing)) }
            }
        }
    }

    /// The page around `body`. While a problem may pass, the page keeps asking.
    pub fn page(&self, refused: Option<Problem>, body: Result<Markup>) -> Page {
        let has_ended = self.job.state().has_ended();
        let is_waiting = !has_ended && body.as_ref().is_err_and(Problem::may_pass);
        let body = html! {
            div.heading {
                h1 { (name_of(&self.job)) }
                span.muted { "playing as " b #player { (self.player) } " · " a href={ "/live/" (self.job.id) } { "change" } }
            }
            div #seat data-refresh=[is_waiting.then(|| address(&self.job, &self.player))] data-every="1000" {
                div { @if let (Some(refused), Ok(_)) = (refused, &body) { (refused.notice()) } }
                @match body {
                    Ok(body) => (body),
                    Err(_) if has_ended => (empty(&html! { "This job has ended. Thank you for playing." })),
                    Err(problem) if is_waiting => (waiting(&format!("{} This page carries on by itself.", problem.sentence()))),
                    Err(problem) => (problem.notice()),
                }
            }
        };
        self.visit.page(name_of(&self.job), &body)
    }
}
