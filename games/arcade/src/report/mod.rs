//! The arcade sections of `report.html`.

mod map;
mod replay;

use ludoforge_kind::report::{Series, line_chart, thousands};
use ludoforge_kind::{Best, History};
use maud::{Markup, html};
use serde_json::json;

use super::certificate::{Certificate, strongest};
use super::export::{Entry, Standing};
use super::outcome::Record;

pub(super) const STYLE: &str = include_str!("report.css");
pub(super) const SCRIPT: &str = include_str!("report.js");
/// The games that are on the page from the start. The others wait in templates.
const FEATURED: usize = 6;

pub(super) fn body(entries: &[Entry], best: &[Best], history: &History) -> Markup {
    let Some(first) = entries.first() else { return html! {} };

    let scenery = first.game.scenery();
    let cards =
        || (1..).zip(entries.iter().zip(best)).map(|(n, (entry, best))| (n, card(n, entry, best)));

    html! {
        section #games data-scenery=(json!(scenery).to_string()) {
            h2 { "The best games of each sort" }
            p.muted {
                "Each game is checked on " (thousands(Certificate::GAMES.into()))
                " deals that the search never saw. It is " b { "certified" }
                " if its controller's win rate is at least 0.5 above that of every naive player, \
                 who moves at random or holds one key. It is " b { "strategic" }
                " if that rate is also 0.2 above every script, which has read the rules, goes for \
                 the nearest prize and never steps where harm will be. It is only " b { "deep" }
                " if it has that lead over the chasers, who head for one colour and mind nothing \
                 else. All of these players are simulated."
            }
            (scenery.key())
            div.games { @for index in map::showcase(entries, FEATURED) { (card(index + 1, &entries[index], &best[index])) } }
        }
        (map::section(entries))
        @if !history.columns.is_empty() {
            section {
                h2 { "Variety over time" }
                @let filled = history.mean_series(|summary| summary.extra.first().copied());
                (line_chart("Generation", "Mechanics", &[Series::new("Mechanics with a promising game, in each run", filled)]))
            }
        }
        dialog #viewer aria-label="A game" {
            form method="dialog" { button { "Close" } }
            div {}
        }
        @for (number, card) in cards() { template #{ "game-" (number) } { (card) } }
    }
}

impl Standing {
    /// Its class in the style sheet, and its name for the reader.
    fn labels(self) -> (&'static str, &'static str) {
        match self {
            Self::Strategic => ("strategic", "certified and strategic"),
            Self::Deep => ("deep", "certified and deep"),
            Self::Certified => ("certified", "certified"),
            Self::Failed => ("failed", "not certified"),
            Self::Unchecked => ("unchecked", "not checked yet"),
        }
    }
}

fn card(number: usize, entry: &Entry, best: &Best) -> Markup {
    let (class, label) = entry.standing().labels();
    html! {
        article.card.game {
            h3 { "Game " (number) " " span.badge.(class) { (label) } }
            (replay::figure(entry))
            ul { @for sentence in entry.game.describe() { li { (sentence) } } }
            (figures(entry))
            p.muted { code { "ludoforge arcade play " (best.files["rules"]) } }
        }
    }
}

/// The search's opinion of a game, beside the certificate's.
fn figures(entry: &Entry) -> Markup {
    let mut rows = vec![("Fitness in the search".to_owned(), format!("{:.3}", entry.fitness))];
    rows.extend(entry.certificate.iter().flat_map(certificate_rows));
    html! { table { @for (name, value) in rows { tr { th { (name) } td.number { (value) } } } } }
}

fn certificate_rows(certificate: &Certificate) -> Vec<(String, String)> {
    let Some((verdict, own)) = certificate.verdict().zip(certificate.controller()) else {
        return Vec::new();
    };
    let percent = |rate: f64| format!("{:.1}%", 100.0 * rate);
    let rival = |sort: &str, (name, record): (&str, Record)| {
        (format!("The best {sort} ({name}) wins"), percent(record.win_rate))
    };

    let mut rows =
        vec![("Skill gap in the certificate".into(), format!("{:.3}", verdict.skill_gap))];
    rows.extend(verdict.script_gap.map(|gap| ("Script gap".into(), format!("{gap:.3}"))));
    rows.push(("The controller wins".into(), percent(own.win_rate)));
    if let Some(([a, b], effect)) = verdict.key_rule.zip(verdict.key_rule_effect) {
        let name = format!("Without the rule for {} and {}, it wins", a.name(), b.name());
        rows.push((name, percent(own.win_rate - effect)));
    }
    if verdict.script_gap.is_some() {
        let (name, record) = strongest(certificate.scripts());
        rows.push(rival("script", (&name, record)));
    }
    rows.push(rival("chaser", strongest(certificate.chasers())));
    rows.push(rival("naive player", strongest(certificate.naive())));
    rows
}
