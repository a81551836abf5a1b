//! The frame of every page, and the small parts that many pages have.
//!
//! `assets/page.js` gives these attributes their meanings:
//! - `data-refresh="URL"` on an element with an id: fetch that again, every `data-every` milliseconds.
//! - `data-update="ID"` on a form: send it without leaving the page, and update that element.
//!   With `data-reveal` the page then scrolls to it, and a button's `data-confirm` asks first.
//! - `data-fill="ID"` on a file chooser, and `data-copy="ID"` on a button: act on that field.

use std::borrow::Borrow;

use axum::response::Html;
use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use maud::{DOCTYPE, Markup, html};

/// A whole page, or the part of one that a form updates.
pub type Page = Html<String>;

/// A page for someone who may not have signed in.
pub(crate) fn bare_page(title: &str, body: &Markup) -> Page {
    frame(title, None, false, body)
}

pub(crate) fn frame(title: &str, menu: Option<&Markup>, is_operator: bool, body: &Markup) -> Page {
    let page = html! {
        (DOCTYPE)
        html lang="en" {
            head {
                meta charset="utf-8";
                meta name="viewport" content="width=device-width, initial-scale=1";
                title { (title) " · Ludoforge" }
                link rel="icon" href="/assets/icon.svg";
                @for sheet in ["report", "studio"] { link rel="stylesheet" href={ "/assets/" (sheet) ".css" }; }
                @for script in ["stage", "page", "touch", "play"] { script defer src={ "/assets/" (script) ".js" } {} }
            }
            body data-ping=[menu.map(|_| "/live/ping")] {
                a.skip href="#main" { "Skip to the page" }
                header.bar {
                    a.brand href="/" { img src="/assets/icon.svg" alt=""; "Ludoforge" }
                    @if let Some(menu) = menu { (menu) }
                }
                p #offline role="status" hidden {
                    b { "Disconnected. " }
                    "This page carries on by itself when Ludoforge is back."
                    @if is_operator { " If a run has ended, " code { "ludoforge studio DIR" } " opens its results." }
                }
                main #main { (body) }
            }
        }
    };
    Html(page.into_string())
}

pub(crate) fn with_query<K: AsRef<str>, V: AsRef<str>>(
    path: &str,
    pairs: impl IntoIterator<Item: Borrow<(K, V)>>,
) -> String {
    match form_urlencoded::Serializer::new(String::new()).extend_pairs(pairs).finish() {
        query if query.is_empty() => path.to_owned(),
        query => format!("{path}?{query}"),
    }
}

pub(crate) fn data_url(sort: &str, contents: &[u8]) -> String {
    format!("data:{sort};base64,{}", BASE64_STANDARD.encode(contents))
}

/// An image of `svg`. A folder may come from anyone, and an SVG file cannot run a script as an image.
pub fn picture(svg: &str, description: &str) -> Markup {
    html! { img.picture src=(data_url("image/svg+xml", svg.as_bytes())) alt=(description); }
}

/// A button that saves a file. The file is in the page, so it is the one shown even if its job has moved on.
pub fn download(name: &str, contents: &[u8]) -> Markup {
    html! { a.button download=(name) href=(data_url("application/octet-stream", contents)) { "↓ " (name) } }
}

/// Names with their values, in a row.
pub fn facts<'a>(facts: impl IntoIterator<Item = (&'a str, String)>) -> Markup {
    html! { dl.facts { @for (name, value) in facts { div { dt { (name) } dd { (value) } } } } }
}

/// A message that was written for a terminal, with its `quoted` parts set as code.
pub(crate) fn prose(text: &str) -> Markup {
    html! { @for (at, part) in text.split('`').enumerate() { @if at % 2 == 1 { code { (part) } } @else { (part) } } }
}

/// Says why there is nothing to show.
pub(crate) fn empty(body: &Markup) -> Markup {
    html! { p.empty { (body) } }
}

/// A spinner, and what is being waited for.
pub fn waiting(what: &str) -> Markup {
    html! { p.empty role="status" { span.spinner {} (prose(what)) } }
}

/// A fitness or a score, to about four figures.
pub fn number(value: f64) -> String {
    match value.abs() {
        0.0..1e7 if value.fract() == 0.0 => format!("{}", value + 0.0),
        0.01..100.0 => format!("{value:.3}"),
        100.0..1e7 => format!("{value:.1}"),
        _ => format!("{value:.2e}"),
    }
}
