//! The map of designs, with a replay in each cell.

use std::collections::BTreeMap;

use ludoforge_kind::report::figure;
use maud::{Markup, html};

use super::result::{Reported, percent};
use crate::design::Axis;
use crate::problem::Problem;

/// A map with more columns than this has only colours.
const MOST_PICTURED_COLUMNS: u32 = 16;

/// The first two descriptors, with the best over any others in each cell.
pub(super) fn map(
    problem: &Problem,
    axes: &[Axis],
    reported: &[Reported],
    seen: &[[f64; 2]],
) -> Markup {
    let across = &axes[0];
    let up = axes.get(1);
    let mut cells = BTreeMap::new();
    for (place, one) in reported.iter().enumerate() {
        cells.entry((one.cell[0], one.cell.get(1).copied().unwrap_or(0))).or_insert((place, one));
    }

    let is_fine = across.cells > MOST_PICTURED_COLUMNS;
    let has_target = problem.target().is_some();
    let caption = match (reported[0].finalist.certificate.skill_gap(), has_target) {
        (None, _) => "Each cell has its best design's fitness.",
        (_, true) => "Each cell has its best design's win rate. Green ones are on target.",
        (_, false) => "Each cell has its best design's skill gap. Green ones are certified.",
    };

    html! {
        figure.card {
            @if let Some(axis) = up { b.axis { "↑ " (axis.name) } }
            div.scrolls { table.map.fine[is_fine] {
                @for row in (0..up.map_or(1, |axis| axis.cells)).rev() {
                    tr {
                        th scope="row" { @if let Some(axis) = up { (axis.label(row, seen[1])) } }
                        @for column in 0..across.cells {
                            @match cells.get(&(column, row)) {
                                Some(&(place, one)) => (cell(problem, place, one, has_target, is_fine)),
                                None => td {},
                            }
                        }
                    }
                }
                tr {
                    th {}
                    @for column in 0..across.cells { th scope="col" { span { (across.label(column, seen[0])) } } }
                }
            } }
            b.axis.across { (across.name) " →" }
            figcaption.muted {
                (caption)
                @if axes.len() > 2 { " It is the best over the other descriptors." }
                " Point at one to see its design."
            }
        }
    }
}

fn cell(
    problem: &Problem,
    place: usize,
    one: &Reported,
    has_target: bool,
    is_fine: bool,
) -> Markup {
    let certificate = &one.finalist.certificate;
    let label = match certificate.skill_gap().zip(certificate.win_rate()) {
        Some((_, win_rate)) if has_target => percent(win_rate),
        Some((gap, _)) => format!("{gap:.2}"),
        None => figure(one.finalist.fitness),
    };
    let values = one.values(problem).into_iter().map(|(name, value)| format!("\n{name}: {value}"));
    let about =
        format!("{} ({label}){}", Reported::title(problem, place), String::from_iter(values));

    let has_failed = certificate.knows_wins() && !one.passes;
    html! { td.filled.passes[one.passes].fails[has_failed] title=(about) { @if !is_fine { (one.replay()) (label) } } }
}
