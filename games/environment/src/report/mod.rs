//! The report's sections: the map, each result beside its naive players, and the learning curves.

mod map;
mod result;

use ludoforge_kind::report::{Series, line_chart, thousands};
use maud::{Markup, html};

pub(crate) use self::result::{Reported, percent};
use crate::problem::Problem;
use crate::search::{Search, Seeding};

pub(crate) const STYLE: &str = include_str!("report.css");
/// So many results are shown in full.
const CARDS: usize = 6;

pub(crate) fn body(
    problem: &Problem,
    runs: &[Search],
    reported: &[Reported],
    seen: &[[f64; 2]],
) -> Markup {
    let shown = &reported[..reported.len().min(CARDS)];
    let axes = problem.brief.as_ref().map_or(&[][..], |brief| &brief.axes.0);
    let title = match (&problem.brief, shown.len()) {
        (Some(_), _) => "The best designs",
        (None, 1) => "The controller",
        (None, _) => "The best controllers",
    };

    html! {
        (notices(runs, reported))
        @if !reported.is_empty() {
            @if !axes.is_empty() {
                section { h2 { "The map" } (map::map(problem, axes, reported, seen)) }
            }
            section {
                h2 { (title) }
                @for (place, one) in shown.iter().enumerate() { (one.card(problem, place)) }
            }
            section { h2 { "Learning curves" } (curves(problem, shown)) }
        }
        section { h2 { "What it took" } (effort(runs)) }
    }
}

fn notices(runs: &[Search], reported: &[Reported]) -> Markup {
    let fault = reported.iter().find_map(|one| one.finalist.certificate.replay_fault.as_ref());
    html! {
        @if runs.iter().any(|run| run.seeding == Seeding::Constant) {
            p.notice { "The game began the same way on every seed that was tried. New seeds may test nothing new." }
        }
        @if let Some(fault) = fault { p.notice { "A replay is missing: " (fault) } }
    }
}

fn curves(problem: &Problem, shown: &[Reported]) -> Markup {
    let name = |place: usize| match (&problem.brief, shown.len()) {
        (None, 1) => "The best controller so far".to_owned(),
        _ => Reported::title(problem, place),
    };
    let curve = |(place, one): (usize, &Reported)| {
        let points = one.finalist.curve.iter().map(|point| (point.episodes as f64, point.mean));
        Series::new(name(place), points.collect())
    };
    let mut series: Vec<Series> = shown.iter().enumerate().map(curve).collect();

    let best = &shown[0].finalist;
    if let (None, Some(naive), Some(last)) =
        (&problem.brief, best.certificate.best_naive(), best.curve.last())
    {
        let level = [0, last.episodes].map(|episodes| (episodes as f64, naive.tally.mean()));
        series.push(Series::new(format!("The best naive player: {}", naive.name), level.to_vec()));
    }
    html! {
        @if problem.brief.is_some() {
            p.muted { "A design starts from its parent's controller, so its curve may begin at the top." }
        }
        (line_chart("Episodes of training", "Mean return on new seeds", &series))
    }
}

fn effort(runs: &[Search]) -> Markup {
    let spent = |at: usize| runs.iter().map(|run| run.spent()[at]).sum::<u64>();
    let archives = || runs.iter().flat_map(Search::archive);
    let mut facts = vec![("Episodes", spent(0)), ("Steps", spent(1))];
    if archives().next().is_some() {
        facts.push(("Designs tried", archives().map(|archive| archive.tried).sum()));
        facts.push(("Screened out by naive players", archives().map(|it| it.screened_out).sum()));
    }
    html! { dl.facts { @for (name, count) in facts { div { dt { (name) } dd { (thousands(count)) } } } } }
}
