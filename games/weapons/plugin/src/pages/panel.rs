//! What stands beside the arena: the slots, the drop and the armoury.

use ludoforge_host::pages::{Key, button, facts, picture};
use ludoforge_kind::report::thousands;
use ludoforge_proto::v1;
use maud::{Markup, html};

use super::armoury::Stock;

/// The parts are updated one by one, since a preview is large and seldom changes.
pub(super) const IDS: [&str; 3] = ["slots", "drop", "armoury"];

pub(super) fn parts(
    stock: &Stock,
    chosen: usize,
    is_in_reach: bool,
    kills_to_go: u32,
) -> [Markup; 3] {
    [slots(stock, chosen), drop(stock, chosen, is_in_reach, kills_to_go), armoury(stock)]
}

fn slots(stock: &Stock, chosen: usize) -> Markup {
    html! {
        div #slots {
            h3 { "Your weapons" }
            div.slots {
                @for (slot, weapon) in stock.slots.iter().enumerate() {
                    button type="button" data-key=(slot) aria-pressed=(slot == chosen) {
                        (picture(&weapon.preview, ""))
                        kbd { (slot + 1) } " "
                        @if weapon.facts.source == "starter" { "starter" } @else { "no. " (weapon.facts.id) }
                    }
                }
            }
        }
    }
}

fn origin(weapon: &v1::Weapon) -> String {
    match (weapon.parents.first(), weapon.source.as_str()) {
        (Some(parent), _) => format!("Generation {}, bred from no. {parent}.", weapon.generation),
        (None, "pool") => "From the spawning pool.".to_owned(),
        (None, _) => "A random network.".to_owned(),
    }
}

fn drop(stock: &Stock, chosen: usize, is_in_reach: bool, kills_to_go: u32) -> Markup {
    html! {
        div #drop role="status" {
            @if let Some(refusal) = &stock.refusal { (refusal.notice()) }
            @match &stock.drop {
                Some(drop) => div.card.offer {
                    (picture(&drop.preview, "The drop firing"))
                    div {
                        h3 { "Drop no. " (drop.facts.id) }
                        p { (origin(&drop.facts)) }
                        @if !is_in_reach { p.muted { "Fly up to the ring to take it." } }
                    }
                    div.buttons {
                        @if is_in_reach { (button(Key::Take, &format!("Take it into slot {}", chosen + 1))) }
                        (button(Key::Leave, "Leave it"))
                    }
                }
                None => p.empty { "Kills until the next drop: " (kills_to_go) }
            }
        }
    }
}

fn armoury(Stock { statistics, .. }: &Stock) -> Markup {
    let counts = [
        ("Flying now", statistics.players_present),
        ("Shots", statistics.shots),
        ("Pick-ups", statistics.pickups),
        ("Highest generation", statistics.max_generation.into()),
    ];
    html! {
        div.card #armoury { h3 { "Everyone's armoury" } (facts(counts.map(|(name, count)| (name, thousands(count))))) }
    }
}
