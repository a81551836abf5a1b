//! The kind's cards in the studio. Its other pages are the plain ones.

use ludoforge_host::pages::{Artifact, Card, KindPages, number};
use ludoforge_kind::input::InputError;
use ludoforge_kind::report::{figure, plain};
use maud::html;
use serde_json::Value;

const VALUES_ON_A_CARD: usize = 6;

pub(crate) fn pages() -> KindPages {
    KindPages::new("environment").with_card(card)
}

fn card(result: Artifact) -> Result<Card, InputError> {
    let design = result.detail("design");
    let text =
        |value: &Value| value.as_f64().map_or_else(|| format!("{:.40}", plain(value)), figure);
    let values = design.as_object().into_iter().flatten().take(VALUES_ON_A_CARD);
    let values: Vec<String> =
        values.map(|(name, value)| format!("{name} {}", text(value))).collect();

    let caption = html! {
        p {
            @if result.detail("certified") == true { span.badge.good { "certified" } " " }
            @match (result.detail("win_rate").as_f64(), result.detail("checked")["mean"].as_f64()) {
                (Some(rate), _) => { "Wins " (format!("{:.0}%", 100.0 * rate)) },
                (None, Some(mean)) => { "Scores " (number(mean)) },
                (None, None) => span.muted { "No certificate yet" },
            }
        }
        @if !values.is_empty() { p.muted { (values.join(" · ")) } }
    };
    Ok(Card::new(caption).with_own_picture(result))
}
