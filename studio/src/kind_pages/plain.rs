//! An artifact of a kind that has no pages of its own.

use ludoforge_kind::input::InputError;
use ludoforge_network::Network;
use maud::{Markup, html};
use serde_json::Value;

use super::Card;
use crate::output::Artifact;
use crate::page::{number, picture};

const VALUES_ON_A_CARD: usize = 6;
const MAX_TEXT_CHARS: usize = 4000;

pub(super) fn card(artifact: Artifact) -> Result<Card, InputError> {
    let caption = html! {
        @for (name, value) in artifact.entry.details.iter().take(3) {
            p { span.muted { (name) " " } (glimpse(value, VALUES_ON_A_CARD)) }
        }
    };
    Ok(Card { picture: own_picture(artifact).or_else(|| networks(artifact).pop()), caption })
}

pub(super) fn view(artifact: Artifact) -> Result<Markup, InputError> {
    let is_text = |path: &str| ![".svg", ".png"].iter().any(|ending| path.ends_with(ending));
    let texts = artifact.entry.files.iter().filter(|(_, path)| is_text(path));
    Ok(html! {
        @if let Some(svg) = own_picture(artifact) { div.networks { (picture(&svg, "Its picture")) } }
        @if !artifact.entry.details.is_empty() {
            div.card { table {
                @for (name, value) in &artifact.entry.details { tr { th { (name) } td { (glimpse(value, 200)) } } }
            } }
        }
        @for (role, text) in texts.filter_map(|(role, _)| Some((role, artifact.text(role).ok()?))) {
            details.card {
                summary { "Its " (role) " file" }
                pre { (text.chars().take(MAX_TEXT_CHARS).collect::<String>()) @if text.chars().count() > MAX_TEXT_CHARS { "…" } }
            }
        }
    })
}

fn own_picture(artifact: Artifact) -> Option<String> {
    let mut files = artifact.entry.files.iter();
    let (role, _) = files.find(|(role, path)| *role != "network" && path.ends_with(".svg"))?;
    artifact.text(role).ok()
}

/// The drawing that was exported, or else one of each file that is a genome.
pub(super) fn networks(artifact: Artifact) -> Vec<String> {
    let drawn =
        |role: &String| Some(artifact.read(role, Network::parse).ok()?.to_svg().into_string());
    let all = || artifact.entry.files.keys().filter_map(drawn).collect();
    artifact
        .text("network")
        .ok()
        .filter(|text| text.starts_with('<'))
        .map_or_else(all, |svg| vec![svg])
}

fn glimpse(value: &Value, most: usize) -> String {
    match value {
        Value::String(text) => text.clone(),
        Value::Number(it) if it.is_f64() => it.as_f64().map(number).unwrap_or_default(),
        Value::Array(items) => {
            let shown: Vec<_> = items.iter().take(most).map(|item| glimpse(item, most)).collect();
            shown.join(", ") + if items.len() > most { ", …" } else { "" }
        }
        other => other.to_string(),
    }
}
