//! Draws a genome's grids as coloured tiles, for a solution that has no picture of its own.

use std::collections::BTreeMap;
use std::fmt::Write;

use ludoforge_evolve::space::Domain;
use ludoforge_parameters::Parameter;
use maud::html;

use crate::genome::Solution;
use crate::problem::Problem;
use crate::shown::Picture;

/// Light and dark come first, for floor and wall. The others are told apart without telling hues apart.
const TILE_COLOURS: [&str; 10] = [
    "#f0ece2", "#39404d", "#e69f00", "#56b4e9", "#009e73", "#d55e00", "#cc79a7", "#0072b2",
    "#f0e442", "#999999",
];
/// Numbers that are not tiles are drawn in this many shades.
const SHADES: u32 = 16;
/// A larger grid is not drawn.
const MAX_CELLS: usize = 1 << 16;
const LONGEST_SIDE_PIXELS: usize = 320;

/// The colour of a gene of a grid.
pub(crate) fn colour(parameter: &Parameter, gene: f64) -> String {
    let domain = parameter.grid.domain;
    if !parameter.grid.is_of_tiles() && !matches!(domain, Domain::Choice(_)) {
        let shade = ((domain.position_of(gene) * f64::from(SHADES)) as u32).min(SHADES - 1);
        return format!("hsl(215,55%,{}%)", 94 - 70 * shade / (SHADES - 1));
    }
    let tile = (gene - domain.value_at(0.0)) as usize;
    // Steps of the golden angle keep any number of hues apart.
    let further = || format!("hsl({},55%,{}%)", tile * 137 % 360, 40 + tile % 3 * 15);
    TILE_COLOURS.get(tile).map_or_else(further, |&colour| colour.to_owned())
}

/// Each grid of a solution that is drawn, with its genes.
pub(crate) fn grids<'a>(job: &'a Problem, solution: &Solution) -> Vec<(&'a Parameter, Vec<f64>)> {
    let mut grids = Vec::new();
    for (part, genes) in job.parts.iter().zip(&solution.0) {
        for (parameter, place) in part.parameters().iter().flat_map(|all| all.places()) {
            if parameter.shape.len() > 1 && parameter.grid.cells() <= MAX_CELLS {
                grids.push((parameter, genes.numbers()[place].to_vec()));
            }
        }
    }
    grids
}

/// The solution's grids, side by side.
pub(crate) fn picture(job: &Problem, solution: &Solution) -> Option<Picture> {
    let grids = grids(job, solution);
    let height = grids.iter().map(|(parameter, _)| parameter.grid.rows).max()?;

    let mut paths = BTreeMap::<String, String>::new();
    let mut left = 0;
    for (parameter, genes) in &grids {
        let columns = parameter.grid.columns;
        for (at, &gene) in genes.iter().enumerate() {
            let path = paths.entry(colour(parameter, gene)).or_default();
            let _ = write!(path, "M{} {}h1v1h-1z", left + at % columns, at / columns);
        }
        left += columns + 1;
    }

    let width = left - 1;
    let pixels = (LONGEST_SIDE_PIXELS / width.max(height)).max(1);
    let svg = html! {
        svg xmlns="http://www.w3.org/2000/svg" viewBox={ "0 0 " (width) " " (height) }
            width=(width * pixels) height=(height * pixels) shape-rendering="crispEdges" {
            @for (colour, path) in &paths { path fill=(colour) d=(path) {} }
        }
    };
    Some(Picture::Svg(svg.into_string()))
}
