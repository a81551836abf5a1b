//! The metroidvania sections of `report.html`.

mod picture;

use ludoforge_kind::report::{Series, line_chart};
use ludoforge_kind::{Best, History};
use maud::{Markup, html};

use crate::entry::Entry;
use crate::fitness::Estimate;
use crate::species::SPECIES;

pub(crate) const STYLE: &str = include_str!("report.css");
/// The games that the page shows.
const SHOWN: usize = 10;

pub(crate) fn body(entries: &[Entry], best: &[Best], history: &History) -> Markup {
    let chart = |first: usize, name| {
        let line = |(at, species): (usize, &str)| {
            Series::new(species, history.mean_series(|row| row.extra.get(first + at).copied()))
        };
        line_chart(
            "Generation",
            name,
            &SPECIES.into_iter().enumerate().map(line).collect::<Vec<_>>(),
        )
    };
    html! {
        @if !entries.is_empty() {
            section {
                h2 { "The best games" }
                p.muted {
                    "Each map is coloured by the stage at which the real physics first lets the \
                     player in. The line is the route of the saved key presses."
                    @if entries.len() > SHOWN {
                        " These are the first " (SHOWN) "; " code { "results.json" } " lists them all."
                    }
                }
                @for (number, (entry, best)) in (1..=SHOWN).zip(entries.iter().zip(best)) {
                    (card(number, entry, best))
                }
            }
            section {
                h2 { "Each species over time" }
                p.muted { "What each species' own terms add to the best game, averaged over the runs." }
                (chart(0, "Its terms"))
                p.muted { "The mean fitness of its members, each teamed with the best of the others." }
                (chart(SPECIES.len(), "Mean fitness"))
            }
        }
    }
}

fn card(number: usize, entry: &Entry, best: &Best) -> Markup {
    let Entry { level, proof, fitness, .. } = entry;
    let estimate = Estimate::of(level);
    let terms = estimate.terms.named().into_iter().zip(level.weights.named());

    html! {
        article.card.game {
            h3 {
                @if entry.is_proved() { "Game " (number) " " span.badge.good { "proved winnable" } }
                @else { "Draft " (number) " " span.badge.bad { "not proved" } }
            }
            (picture::figure(level, proof))
            div {
                ul { @for sentence in proof.describe(level) { li { (sentence) } } }
                table {
                    tr { th { "Term" } th.number { "Score" } th.number { "Points" } }
                    @for ((name, score), (_, weight)) in terms {
                        tr {
                            td { (name.replace('_', " ")) }
                            td.number { (format!("{score:.2}")) }
                            td.number { (format!("{:.1}", score * weight)) }
                        }
                    }
                    @if *fitness < estimate.fitness {
                        tr {
                            td colspan="2" { "flaws in its route, or that the real physics found" }
                            td.number { (format!("{:.1}", fitness - estimate.fitness)) }
                        }
                    }
                    tr { th colspan="2" { "Fitness" } td.number { b { (format!("{fitness:.1}")) } } }
                }
                @if let Some(keys) = best.files.get("solution") {
                    p.muted { code { "ludoforge metroidvania replay " (best.files["game"]) " " (keys) @if proof.wins_with_enemies(level) { " --enemies" } } }
                }
            }
        }
    }
}
