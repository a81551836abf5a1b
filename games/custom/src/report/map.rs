//! A map, as colours and as pictures.

use std::collections::BTreeMap;

use ludoforge_kind::report::short;
use maud::{Markup, html};

use super::{Reported, image};
use crate::problem::Problem;
use crate::settings::Descriptor;

/// The map of pictures has no more than this many a side.
const PICTURES_A_SIDE: u32 = 8;

/// The first two descriptors, with the best over any others in each cell.
pub(super) fn heat_map(job: &Problem, reported: &[Reported]) -> Markup {
    let across = &job.settings.descriptors[0];
    let up = job.settings.descriptors.get(1);
    let rows = up.map_or(1, |axis| axis.cells);

    let mut cells = BTreeMap::new();
    for one in reported {
        let values = &one.entry.found.score.descriptors;
        let row = up.map_or(0, |axis| axis.cell(values[1]));
        cells.entry((across.cell(values[0]), rows - 1 - row)).or_insert(one);
    }

    let highest = reported[0].fitness();
    let lowest = cells.values().map(|entry| entry.fitness()).fold(highest, f64::min);
    // Light to dark, so that it reads without telling hues apart.
    let colour =
        |share: f64| format!("hsl({:.0} 70% {:.0}%)", 60.0 + 160.0 * share, 80.0 - 45.0 * share);
    let ramp: Vec<_> = (0..=8).map(|step| colour(f64::from(step) / 8.0)).collect();

    // Halved, so that no difference overflows.
    let above_lowest = |fitness: f64| fitness / 2.0 - lowest / 2.0;
    let span = above_lowest(highest);
    let share = |fitness| if span > 0.0 { above_lowest(fitness) / span } else { 1.0 };

    html! {
        figure.card.heat {
            div.up { @if let Some(axis) = up { (scale(axis)) } }
            svg.flat[up.is_none()] viewBox={ "0 0 " (across.cells) " " (rows) } preserveAspectRatio="none"
                role="img" aria-label="The best fitness in each cell" {
                @for ((x, y), entry) in &cells {
                    rect x=(x) y=(y) width="1" height="1" fill=(colour(share(entry.fitness()))) {
                        title { (short(job.signed(entry.fitness()))) @for path in entry.files.values() { " in " (path) } }
                    }
                }
            }
            div.across { (scale(across)) }
            figcaption {
                "Fitness " (short(job.signed(lowest)))
                i style={ "background:linear-gradient(to right," (ramp.join(",")) ")" } {}
                (short(job.signed(highest)))
            }
        }
    }
}

fn scale(axis: &Descriptor) -> Markup {
    html! { span { (short(axis.bounds[0])) } b { (axis.name) } span { (short(axis.bounds[1])) } }
}

/// The picture of the best in each region of the first two descriptors.
pub(super) fn picture_map(job: &Problem, reported: &[Reported]) -> Markup {
    let across = &job.settings.descriptors[0];
    let up = job.settings.descriptors.get(1);
    let regions = |axis: &Descriptor| axis.cells.min(PICTURES_A_SIDE);
    let region = |axis: &Descriptor, value| axis.cell(value) * regions(axis) / axis.cells;
    let rows = up.map_or(1, regions);

    let mut pictured = BTreeMap::new();
    for one in reported.iter().filter(|one| one.picture.is_some()) {
        let values = &one.entry.found.score.descriptors;
        let row = up.map_or(0, |axis| region(axis, values[1]));
        pictured.entry((rows - row, 1 + region(across, values[0]))).or_insert(one);
    }

    html! {
        @if !pictured.is_empty() {
            figure.card.heat.pictured {
                div.up { @if let Some(axis) = up { (scale(axis)) } }
                div.regions style={ "grid-template: repeat(" (rows) ", 1fr) / repeat(" (regions(across)) ", minmax(0, 1fr))" } {
                    @for ((row, column), one) in &pictured {
                        div style={ "grid-area: " (row) " / " (column) } {
                            (image(one))
                            (short(job.signed(one.fitness())))
                        }
                    }
                }
                div.across { (scale(across)) }
            }
        }
    }
}
