//! An artifact of a kind that has no pages of its own.

use ludoforge_kind::input::InputError;
use ludoforge_network::Network;
use maud::{Markup, html};
use serde_json::Value;

use super::Card;
use crate::output::Artifact;
use crate::page::{data_url, number, picture};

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
                @for (name, text) in artifact.entry.details.iter().flat_map(|(name, value)| rows(name, value)) {
                    tr { th { (name) } td { (text) } }
                }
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

pub(super) fn own_picture(artifact: Artifact) -> Option<String> {
    let pictures = || artifact.entry.files.iter().filter(|(role, _)| *role != "network");
    if let Some((role, _)) = pictures().find(|(_, path)| path.ends_with(".svg")) {
        return artifact.text(role).ok();
    }
    let (_, path) = pictures().find(|(_, path)| path.ends_with(".png"))?;
    png_as_svg(&artifact.output.files.bytes(path).ok()?)
}

/// A card's picture is always SVG.
fn png_as_svg(png: &[u8]) -> Option<String> {
    // The header comes first, and has the sides at these places.
    let side = |at: usize| Some(u32::from_be_bytes(png.get(at..at + 4)?.try_into().ok()?));
    let width = side(16)?;
    let height = side(20)?;
    let svg = html! {
        svg xmlns="http://www.w3.org/2000/svg" viewBox={ "0 0 " (width) " " (height) } width=(width) height=(height) {
            image href=(data_url("image/png", png)) width=(width) height=(height) {}
        }
    };
    Some(svg.into_string())
}

/// An object's fields get a row each.
fn rows(name: &str, value: &Value) -> Vec<(String, String)> {
    let Value::Object(fields) = value else { return vec![(name.to_owned(), glimpse(value, 200))] };
    fields.iter().map(|(key, value)| (format!("{name} · {key}"), glimpse(value, 200))).collect()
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
            let is_grid = items.first().is_some_and(Value::is_array);
            shown.join(if is_grid { "; " } else { ", " })
                + if items.len() > most { ", …" } else { "" }
        }
        Value::Object(fields) => {
            let field = |(key, value)| format!("{key} {}", glimpse(value, most));
            let shown: Vec<_> = fields.iter().take(most).map(field).collect();
            shown.join(" · ") + if fields.len() > most { " · …" } else { "" }
        }
        other => other.to_string(),
    }
}
