//! The report's sections.

mod heat_map;

use ludoforge_kind::report::{Series, line_chart, thousands};
use maud::{Markup, html};

use crate::analysis::{Analysis, Comparison, SETTLED, Stage, Subject, Trial};
use crate::condition::Condition;
use crate::statistics::{Tally, total};
use crate::study::{Findings, Groups};

/// The names of the ratings 1 to 6.
pub const RATINGS: [&str; 6] = ["Very bad", "Bad", "Poor", "Fair", "Good", "Very good"];

pub(crate) fn card(trial: &Trial, subject: &Subject, picture: &Markup, file: &str) -> Markup {
    html! {
        article.card {
            (picture)
            h3 { @if subject.taste.is_some() { "Simulated player " } @else { "Player " } (trial.subject + 1) ", map " (trial.number) }
            p {
                (RATINGS[usize::from(trial.rating) - 1])
                @if !trial.map.is_personalised() { " · " (trial.map.origin().name()) }
                @if let Some(taste) = subject.taste { " · taste: " (taste) }
                " · " a href=(file) { "Tiled map" }
            }
        }
    }
}

pub(crate) fn body(analysis: &Analysis, findings: Option<&Findings>, gallery: &[Markup]) -> Markup {
    let by_number = |name: &str, value: fn(&Stage) -> Option<f64>| {
        let point = |stage: &Stage| Some((stage.number.into(), value(stage)?));
        Series::new(name, analysis.by_map_number.iter().filter_map(point).collect())
    };
    let Comparison { personalised, random, .. } = &analysis.all_maps;
    html! {
        @if let Some(findings) = findings { (study(findings)) }
        section {
            h2 { "Personalised maps against random ones" }
            @if analysis.simulated {
                p.muted { "These players are simulated. Their figures do not compare with the paper's, which came from people." }
            }
            (line_chart("Map number", "Mean rating", &[
                by_number("Personalised", |stage| stage.personalised.mean_rating),
                by_number("Random", |stage| stage.random.mean_rating),
            ]))
            div.card.wide { table {
                tr { th {} (rating_headings()) }
                tr { td { "Personalised" } (shares(&personalised.ratings)) }
                tr { td { "Random" } (shares(&random.ratings)) }
            } }
            (tests(analysis))
        }
        section {
            h2 { "How well the models foretold likes and dislikes" }
            (line_chart("Map number", "Accuracy", &[
                by_number("Personalised", |stage| stage.personalised.accuracy),
                by_number("Random", |stage| stage.random.accuracy),
                by_number("Leaving one out", |stage| stage.leave_one_out),
            ]))
            p.muted {
                "From map " (SETTLED) " on, accuracy on random maps is " (figure(analysis.from_tenth_map.random.accuracy))
                ". Guessing each player's usual verdict, with no model, scores " (figure(analysis.from_tenth_map.habit_accuracy)) "."
            }
        }
        section {
            h2 { "Difficulty along the path of personalised maps" }
            div.card.wide { table {
                tr { th { "Trend" } (rating_headings()) th.number { "Beats the rest" } th.number { "p" } }
                @for trend in &analysis.trends {
                    @let test = trend.mann_whitney.as_ref();
                    tr {
                        td { (trend.name) } (shares(&trend.ratings))
                        td.number { (figure(test.map(|it| it.effect_size))) }
                        td.number { (significance(test.map(|it| it.p))) }
                    }
                }
            } }
        }
        section {
            h2 { "Enemies against pick-ups" }
            div.gallery.heat {
                (heat_map::card("Personalised", &analysis.heat_maps[0]))
                (heat_map::card("Random", &analysis.heat_maps[1]))
            }
        }
        section { h2 { "Favourite maps" } div.gallery.maps { @for card in gallery { (card) } } }
    }
}

fn study(findings: &Findings) -> Markup {
    let mut tables: Vec<(String, &Groups)> = vec![
        ("All maps".to_owned(), &findings.all_maps),
        (format!("From map {SETTLED} on"), &findings.from_tenth_map),
    ];
    tables.extend(findings.by_taste.iter().map(|(taste, its)| (format!("… taste: {taste}"), its)));
    let headings =
        ["Players", "Rating", "±", "Personalised wins", "Completed", "Deaths", "Turns", "Seconds"];
    let whole = |value: Option<f64>| or_dash(value.map(|value| format!("{value:.0}")));
    html! {
        section {
            h2 { "The study's conditions" }
            div.card.wide { table {
                tr { th {} th { "Condition" } @for heading in headings { th.number { (heading) } } }
                @for (name, groups) in tables {
                    @for (at, (&condition, group)) in groups.iter().enumerate() {
                        tr {
                            td { @if at == 0 { (name) } }
                            td { (condition.name()) }
                            @for cell in [
                                group.players.to_string(),
                                figure(group.rating.as_ref().map(|it| it.mean)),
                                figure(group.rating.as_ref().and_then(|it| it.standard_error)),
                                figure(group.personalised_wins.filter(|_| condition != Condition::Personalised)),
                                figure(group.completion),
                                figure(group.deaths),
                                whole(group.turns),
                                whole(group.seconds),
                            ] { td.number { (cell) } }
                        }
                    }
                }
            } }
            p.muted {
                "Rating is the mean of the players' own means, and ± is its standard error. "
                "Completion, deaths, turns and seconds are for one map, over all attempts at it."
            }
        }
    }
}

fn tests(analysis: &Analysis) -> Markup {
    let mut rows = vec![
        ("All maps".to_owned(), &analysis.all_maps),
        (format!("From map {SETTLED} on"), &analysis.from_tenth_map),
    ];
    rows.extend(analysis.by_taste.iter().map(|(taste, its)| (format!("… taste: {taste}"), its)));
    html! {
        div.card.wide { table {
            tr {
                th {}
                @for heading in ["Personalised wins", "U", "p", "χ²", "df", "p", "φ", "Change"] { th.number { (heading) } }
            }
            @for (name, comparison) in rows {
                @let (ranks, counts) = (comparison.mann_whitney.as_ref(), comparison.chi_squared.as_ref());
                tr {
                    td { (name) }
                    @for cell in [
                        figure(ranks.map(|it| it.effect_size)),
                        or_dash(ranks.map(|it| thousands(it.u.round() as u64))),
                        significance(ranks.map(|it| it.p)),
                        figure(counts.map(|it| it.statistic)),
                        or_dash(counts.map(|it| it.degrees_of_freedom.to_string())),
                        significance(counts.map(|it| it.p)),
                        figure(counts.map(|it| it.phi)),
                        figure(comparison.change),
                    ] { td.number { (cell) } }
                }
            }
        } }
        p.muted {
            "A tie counts as half a win, and the Mann-Whitney test is one-sided. Both tests take one player's ratings to be "
            "independent, which flatters p. Change is the mean difference between a player's consecutive personalised maps, from 0 to 1."
        }
    }
}

fn rating_headings() -> Markup {
    html! { th.number { "Maps" } @for name in RATINGS { th.number { (name) } } }
}

fn shares(tally: &Tally) -> Markup {
    let all = total(tally);
    let share = |count: u32| (all > 0.0).then(|| format!("{:.1}%", 100.0 * f64::from(count) / all));
    html! {
        td.number { (thousands(all as u64)) }
        @for &count in tally { td.number { (or_dash(share(count))) } }
    }
}

fn figure(value: Option<f64>) -> String {
    or_dash(value.map(|value| format!("{value:.2}")))
}

fn significance(p: Option<f64>) -> String {
    or_dash(p.map(|p| if p < 0.001 { "< 0.001".to_owned() } else { format!("{p:.3}") }))
}

fn or_dash(text: Option<String>) -> String {
    text.unwrap_or_else(|| "–".to_owned())
}
