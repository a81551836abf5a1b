//! Signing in and out.

use std::sync::Arc;

use axum::extract::Query;
use axum::http::header;
use axum::response::{IntoResponse, Redirect, Response};
use axum::{Extension, Form};
use ludoforge_proto::v1::Role;
use maud::html;
use serde::Deserialize;

use crate::Source;
use crate::app::App;
use crate::keys::key;
use crate::page::{Page, bare_page};

#[derive(Default, Deserialize)]
#[serde(default)]
pub(crate) struct Attempt {
    token: String,
    next: String,
    stale: Option<String>,
}

pub(crate) async fn page(
    Extension(app): Extension<Arc<App>>,
    Query(attempt): Query<Attempt>,
) -> Page {
    let problem = attempt.stale.map(|_| "That link does not work any more. Ask for a new one.");
    form(&app, &attempt.next, problem)
}

pub(crate) async fn enter(
    Extension(app): Extension<Arc<App>>,
    Form(attempt): Form<Attempt>,
) -> Response {
    // The secret may be pasted alone, in a link or in a whole access file.
    let words = attempt.token.split(|c: char| !c.is_ascii_alphanumeric() && !"-_".contains(c));
    let mut words = words.filter(|word| word.len() >= 32).take(64);
    words.find_map(|word| admit(&app, word, &attempt.next)).unwrap_or_else(|| {
        let problem = "That is not the operator's token or the player's. Check it, and try again.";
        form(&app, &attempt.next, Some(problem)).into_response()
    })
}

pub(crate) async fn leave(Extension(app): Extension<Arc<App>>) -> Response {
    let cookie = format!("{}=; Path=/; Max-Age=0", app.cookie);
    ([(header::SET_COOKIE, cookie)], Redirect::to("/sign-in")).into_response()
}

/// Gives the browser its cookie and sends it on to `next`, if `shown` opens anything.
pub(crate) fn admit(app: &App, shown: &str, next: &str) -> Option<Response> {
    let (role, token) = app.keys.open(shown)?;
    let secure = if app.is_secure { "; Secure" } else { "" };
    let cookie = format!("{}={}; Path=/; HttpOnly; SameSite=Lax{secure}", app.cookie, key(&token));
    let is_theirs = is_local(next) && (role == Role::Operator || next.starts_with("/live"));
    let next = Redirect::to(if is_theirs { next } else { "/" });
    Some(([(header::SET_COOKIE, cookie)], next).into_response())
}

/// Browsers read `//host` and `/\host` as another site.
fn is_local(path: &str) -> bool {
    let is_plain = path.bytes().all(|byte| byte.is_ascii_graphic() && byte != b'\\');
    is_plain && path.starts_with('/') && !path.starts_with("//")
}

fn form(app: &App, next: &str, problem: Option<&str>) -> Page {
    let body = html! {
        form.card.narrow method="post" action="/sign-in" {
            h1 { "Sign in" }
            @if let Some(problem) = problem { p.notice role="alert" { (problem) } }
            p.muted {
                @match *app.source {
                    Source::Folder(_) => { "Open the link that " code { "ludoforge studio" } " printed, or paste it here." }
                    Source::Cluster(_) => {
                        "Open the link that you were given, or paste it here. If you run this cluster, choose "
                        code { "access/operator.toml" } " in its data folder, or paste its token."
                    }
                }
            }
            input type="hidden" name="next" value=(next);
            label { "Link or token" input #token type="password" name="token" autocomplete="off" autofocus required; }
            @if let Source::Cluster(_) = *app.source {
                label { "Or an access file" input type="file" data-fill="token"; }
            }
            button.primary { "Sign in" }
        }
    };
    bare_page("Sign in", &body)
}
