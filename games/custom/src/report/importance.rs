//! Which parameters matter, as bars and as each one's effect over its range.

use ludoforge_evolve::space::Domain;
use ludoforge_kind::report::{plain, short};
use maud::{Markup, html};

use crate::importance::Effect;
use crate::problem::Problem;

/// More choices than this are not named one by one.
const MAX_NAMED_CHOICES: usize = 8;

pub(super) fn section(job: &Problem, effects: &[Effect]) -> Markup {
    let tallest = effects.iter().map(height).fold(f64::MIN_POSITIVE, f64::max);
    html! {
        section {
            h2 { "Which parameters matter" }
            p.muted {
                "Each one's share of what the parameters do to the fitness one at a time, among the "
                "solutions that the search tried. Taller bars are better values. "
                "One that matters only together with another gets too little here."
            }
            div.card.scrolls {
                table.importance {
                    tr { th { "Parameter" } th colspan="2" { "Share" } th { "Better and worse values" } }
                    @for effect in effects {
                        @let percent = format!("{:.0}%", 100.0 * effect.share);
                        tr {
                            td { (effect.factor.name) }
                            td.number { (percent) }
                            td.share { i style={ "width: " (percent) } {} }
                            td { (bars(effect, tallest)) div.ticks { @for label in labels(job, effect) { span { (label) } } } }
                        }
                    }
                }
            }
        }
    }
}

fn worst(effect: &Effect) -> f64 {
    effect.by_bin.iter().flatten().copied().fold(f64::MAX, f64::min)
}

fn height(effect: &Effect) -> f64 {
    effect.by_bin.iter().flatten().map(|value| value - worst(effect)).fold(0.0, f64::max)
}

fn bars(effect: &Effect, tallest: f64) -> Markup {
    let worst = worst(effect);
    html! {
        div.bars {
            @for value in &effect.by_bin {
                @let percent = value.map_or(0.0, |value| 8.0 + 92.0 * (value - worst) / tallest);
                i style={ "height: " (format!("{percent:.0}%")) } {}
            }
        }
    }
}

/// Every choice, or else the two ends of the range.
fn labels(job: &Problem, Effect { factor, .. }: &Effect) -> Vec<String> {
    let mut parameters = job.parts[0].parameters().into_iter().flat_map(|all| all.places());
    let parameter = parameters.find(|(_, place)| place.start == factor.gene);
    let label = |gene: f64| {
        parameter.as_ref().map_or_else(|| short(gene), |(it, _)| plain(&it.value_of(gene)))
    };
    match factor.domain {
        Domain::Choice(count) if count as usize <= MAX_NAMED_CHOICES => {
            (0..count).map(f64::from).map(label).collect()
        }
        domain => [0.0, 1.0].map(|end| label(domain.value_at(end))).into(),
    }
}
