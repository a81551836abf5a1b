//! The report's sections: the best solutions, the front or the map, and what matters.

mod importance;
mod map;
mod solutions;

use std::collections::BTreeMap;

use ludoforge_kind::report::{Series, line_chart, scatter_chart};
use ludoforge_kind::{Goal, History};
use maud::{Markup, html};

use crate::closing::Entry;
use crate::importance::Effect;
use crate::problem::Problem;
use crate::settings::Strategy;
use crate::shown::Picture;

/// With many objectives there are too many pairs of them to draw.
const MAX_PAIRS: usize = 6;

/// An entry as it was exported.
pub(crate) struct Reported {
    pub(crate) run: u32,
    pub(crate) entry: Entry,
    pub(crate) files: BTreeMap<String, String>,
    /// The evaluator's, or else ours.
    pub(crate) picture: Option<Picture>,
}

impl Reported {
    /// Higher is better.
    fn fitness(&self) -> f64 {
        self.entry.found.score.fitness
    }
}

fn image(one: &Reported) -> Markup {
    html! { @if let Some(picture) = &one.picture { img.own src=(picture.data_url()) alt="Its picture"; } }
}

pub(crate) fn body(
    job: &Problem,
    reported: &[Reported],
    effects: &[Effect],
    history: &History,
) -> Markup {
    let chart = |name: &str, column: usize| {
        let points = history.mean_series(|summary| summary.extra.get(column).copied());
        line_chart("Generation", name, &[Series::new(name, points)])
    };
    let is_feasible = reported.first().is_some_and(|best| best.entry.found.score.is_feasible());
    let better = if job.goal() == Goal::Minimise { "Lower" } else { "Higher" };

    html! {
        @if job.strategy == Strategy::Pareto && is_feasible {
            section {
                h2 { "The Pareto front" }
                p.muted { (better) " is better on every objective." }
                (fronts(job, reported))
            }
        }
        @if job.strategy == Strategy::MapElites && is_feasible {
            section {
                h2 { "The map" }
                @if job.settings.descriptors.len() > 2 || !job.cells.is_grid() {
                    p.muted { "This shows the best solution at each place along the first descriptors." }
                }
                (map::picture_map(job, reported))
                (map::heat_map(job, reported))
                (chart("Cells filled", 1))
            }
        }
        (solutions::sections(job, reported))
        @if !effects.is_empty() { (importance::section(job, effects)) }
        @if job.has_species() { section { h2 { "Species" } (chart("Species", 1)) } }
        @if history.rows.iter().any(|row| row.summary.extra.first() < Some(&1.0)) {
            section { h2 { "Feasibility" } (chart("Feasible share", 0)) }
        }
    }
}

fn fronts(job: &Problem, reported: &[Reported]) -> Markup {
    let names = &job.settings.objectives;
    let pairs = (1..names.len()).flat_map(|y| (0..y).map(move |x| (x, y))).take(MAX_PAIRS);
    let value = |one: &Reported, at: usize| job.signed(one.entry.found.score.objectives[at]);
    let points = |x, y| reported.iter().map(|one| (value(one, x), value(one, y))).collect();
    html! { @for (x, y) in pairs { (scatter_chart(&names[x], &names[y], points(x, y))) } }
}
