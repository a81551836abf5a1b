//! The report's sections: the gallery, the family tree, and how the players fared.

mod tree;

use ludoforge_kind::report::{Series, line_chart, thousands};
use ludoforge_kind::{Best, History, Seed};
use maud::{Markup, html};

use crate::armoury::Armoury;
use crate::pick::Pick;
use crate::picture::preview;
use crate::{Pattern, Style, Weapons, network};

const STARTER_FIGHTS: u32 = 20;

pub(crate) fn of_sessions(
    rules: &Weapons,
    picks: &[Pick],
    entries: &[Best],
    checked: bool,
    history: &History,
) -> Markup {
    let starter = Pattern::new(&rules.starters[0], rules.ballistics());
    let baselines: Vec<f64> =
        Style::ALL.iter().map(|style| style.appraise(&starter, STARTER_FIGHTS, Seed(0))).collect();
    let verdict = |pick: &Pick| {
        let style = pick.style.unwrap_or(Style::LongRange);
        let measure =
            if style == Style::Defensive { "of bullets stopped" } else { "of particles hit" };
        let (own, starter) = (100.0 * pick.fitness, 100.0 * baselines[style as usize]);
        format!("{}: {own:.0}% {measure}, against the starter's {starter:.0}%", style.name())
    };
    let series = |(at, style): (usize, &Style)| {
        Series::new(style.name(), history.mean_series(|s| s.extra.get(at).copied()))
    };
    html! {
        section {
            h2 { "The weapons" }
            p.muted {
                "Each was a favourite of a simulated player. "
                @if checked { "Its figure comes from fresh fights." } @else { "Its figure is from one fight, and has not been checked yet." }
            }
            (gallery(picks, entries, verdict))
        }
        (tree::section(picks))
        section {
            h2 { "How each style of simulated player fared" }
            (line_chart("Round", "Value of the favourite weapon", &Style::ALL.iter().enumerate().map(series).collect::<Vec<_>>()))
        }
    }
}

pub(crate) fn of_armoury(picks: &[Pick], entries: &[Best], armoury: &Armoury) -> Markup {
    let totals = armoury.totals();
    let facts = [
        ("Players", armoury.players().len() as u64),
        ("Pick-ups", totals.pickups),
        ("Shots", totals.shots),
        ("Highest generation", totals.max_generation.into()),
        ("Archived", totals.archived),
    ];
    html! {
        section {
            h2 { "The armoury" }
            dl.facts { @for (name, count) in facts { div { dt { (name) } dd { (thousands(count)) } } } }
        }
        section { h2 { "The weapons" } (gallery(picks, entries, |pick| format!("Shots: {}", thousands(pick.lineage[0].shots)))) }
        (tree::section(picks))
    }
}

fn gallery(picks: &[Pick], entries: &[Best], verdict: impl Fn(&Pick) -> String) -> Markup {
    html! {
        div.gallery {
            @for ((place, pick), entry) in (1..).zip(picks).zip(entries) {
                article.card.weapon {
                    (preview(&pick.pattern))
                    h3 { "Weapon " (place) span.muted { " · generation " (pick.lineage[0].generation) } }
                    p { (verdict(pick)) }
                    details {
                        summary { "Its network" }
                        (network(&pick.lineage[0].genome).to_svg())
                        a href=(entry.files["genome"]) { "Genome file" }
                    }
                }
            }
        }
    }
}
