//! The table of routes.

use std::sync::Arc;

use axum::extract::DefaultBodyLimit;
use axum::handler::Handler;
use axum::http::{StatusCode, header};
use axum::middleware::{from_fn, from_fn_with_state};
use axum::routing::{get, post};
use axum::{Extension, Router};
use ludoforge_kind::report;

use crate::app::{App, MAX_FORM_BYTES};
use crate::guard;
use crate::pages::{artifact, cluster, compare, diagnostics, download, job, live, sign_in, submit};
use crate::problem::Problem;

const SCRIPT: &str = "text/javascript; charset=utf-8";
const ASSETS: [(&str, &str, &str); 7] = [
    ("/assets/report.css", "text/css", report::STYLE),
    ("/assets/stage.js", SCRIPT, report::STAGE_SCRIPT),
    ("/assets/page.js", SCRIPT, include_str!("assets/page.js")),
    ("/assets/play.js", SCRIPT, include_str!("assets/play.js")),
    ("/assets/touch.js", SCRIPT, include_str!("assets/touch.js")),
    ("/assets/screen.js", SCRIPT, include_str!("assets/screen.js")),
    ("/assets/icon.svg", "image/svg+xml", include_str!("assets/icon.svg")),
];

/// A player may use what is under `/live`, and nothing else.
pub(crate) fn router(app: &Arc<App>) -> Router {
    let pages = Router::new()
        .route("/", get(cluster::page))
        .route("/submit", get(submit::page).post(submit::submit.layer(from_fn(submit::limit))))
        .route("/compare", get(compare::page))
        .route("/jobs/{job}", get(job::page))
        .route("/jobs/{job}/results", get(job::results))
        .route("/jobs/{job}/timeline", get(diagnostics::timeline))
        .route("/jobs/{job}/log", get(diagnostics::log))
        .route("/jobs/{job}/steer", post(job::steer))
        .route("/jobs/{job}/best/{number}", get(artifact::page))
        .route("/jobs/{job}/files/{*path}", get(download::file))
        .route("/jobs/{job}/all.zip", get(download::archive))
        .route("/live", get(live::list))
        .route("/live/ping", get(StatusCode::NO_CONTENT))
        .route("/live/{job}", get(live::enter));
    let pages = app.kind_pages.iter().fold(pages, |all, kind| all.merge((kind.routes)()));
    let mut router = pages
        .fallback(async || Problem::not_found("there is no such page; check the address"))
        .layer(from_fn_with_state(Arc::clone(app), guard::check_token))
        .route("/sign-in", get(sign_in::page).post(sign_in::enter))
        .route("/sign-out", post(sign_in::leave));
    for (path, sort, text) in ASSETS {
        router = router.route(path, get(([(header::CONTENT_TYPE, sort)], text)));
    }
    let styles = app.kind_pages.iter().map(|kind| kind.style);
    let style = String::from_iter([include_str!("assets/studio.css")].into_iter().chain(styles));
    router
        .route("/assets/studio.css", get(([(header::CONTENT_TYPE, "text/css")], style)))
        .layer(Extension(Arc::clone(app)))
        .layer(DefaultBodyLimit::max(MAX_FORM_BYTES))
        .layer(from_fn_with_state(Arc::clone(app), guard::check_place))
}
