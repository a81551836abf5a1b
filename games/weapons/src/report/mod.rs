//! The report's sections: the gallery, the family tree, and how the players fared.

mod tree;

use ludoforge_kind::report::{Series, line_chart, thousands};
use ludoforge_kind::{Best, History};
use maud::{Markup, html};

use crate::armoury::{Armoury, Weapon};
use crate::form::Form;
use crate::picture::{preview, trails};
use crate::selection::starter_value;
use crate::winner::Winner;
use crate::{Pattern, Style, Weapons, network};

pub(crate) fn of_simulations(
    rules: &Weapons,
    winners: &[Winner],
    entries: &[Best],
    checked: bool,
    history: &History,
) -> Markup {
    let baselines: Vec<f64> = Style::ALL.iter().map(|&style| starter_value(rules, style)).collect();

    let verdict = |winner: &Winner| {
        let style = winner.style.unwrap_or(Style::LongRange);
        let measure =
            if style == Style::Defensive { "of bullets stopped" } else { "of particles hit" };
        let own = 100.0 * winner.fitness;
        let starter = 100.0 * baselines[style as usize];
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
                @if checked { "Its figure comes from fresh fights." } @else { "Its figure is from the fights that chose it, and has not been checked yet." }
            }
            (gallery(winners, entries, verdict))
        }
        (tree::section(winners))
        section {
            h2 { "How each style of simulated player fared" }
            (line_chart("Round", "Value of the favourite weapon", &Style::ALL.iter().enumerate().map(series).collect::<Vec<_>>()))
        }
    }
}

pub(crate) fn of_killers(rules: &Weapons, killers: &[&Weapon], archived: u64) -> Markup {
    html! {
        section {
            h2 { "Player-killers" }
            p.muted {
                "Weapons that have won a duel between simulated players: " (thousands(archived))
                ". Those that won most are in " code { "best/player-killers/" } "."
            }
            div.killers {
                @for weapon in killers {
                    figure {
                        (trails(&Pattern::new(&weapon.genome, rules.ballistics())))
                        figcaption.muted { "Kills: " (thousands(weapon.player_kills)) }
                    }
                }
            }
        }
    }
}

pub(crate) fn of_armoury(winners: &[Winner], entries: &[Best], armoury: &Armoury) -> Markup {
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
        section { h2 { "The weapons" } (gallery(winners, entries, |winner| format!("Shots: {}", thousands(winner.lineage[0].shots)))) }
        (tree::section(winners))
    }
}

fn gallery(winners: &[Winner], entries: &[Best], verdict: impl Fn(&Winner) -> String) -> Markup {
    html! {
        div.gallery {
            @for ((place, winner), entry) in (1..).zip(winners).zip(entries) {
                article.card.weapon {
                    (preview(&winner.pattern))
                    h3 { "Weapon " (place) span.muted { " · generation " (winner.lineage[0].generation) } }
                    p.muted { "A " (Form::of(&winner.pattern)) }
                    p { (verdict(winner)) }
                    details {
                        summary { "Its network" }
                        (network(&winner.lineage[0].genome).to_svg())
                        a href=(entry.files["genome"]) { "Genome file" }
                    }
                }
            }
        }
    }
}
