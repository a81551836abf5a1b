//! Hulls drawn in a terminal.

use ludoforge_proto::v1::{ShipsHull, ShipsPoint};

use super::braille;

const COLUMNS: usize = 16;
const ROWS: usize = 8;
/// Across and down alike.
const DOTS: usize = 2 * COLUMNS;
const HULLS_ACROSS: usize = 4;
const GAP: &str = "    ";

/// The hulls side by side, each above its number and its F.
pub(super) fn sketch(hulls: &[ShipsHull]) -> String {
    let mut lines = Vec::new();
    for shelf in hulls.chunks(HULLS_ACROSS) {
        let pictures: Vec<_> = shelf.iter().map(picture).collect();
        for row in 0..=ROWS {
            let parts: Vec<&str> = pictures.iter().map(|picture| &*picture[row]).collect();
            lines.push(parts.join(GAP).trim_end().to_owned());
        }
        lines.push(String::new());
    }
    lines.join("\n")
}

fn picture(hull: &ShipsHull) -> Vec<String> {
    let corners = fit(&hull.points);
    let mut lines = braille::lines(COLUMNS, ROWS, |x, y| braille::is_inside(&corners, x, y));
    let label = format!("{}: F = {:.2}", hull.number, hull.fitness);
    lines.push(format!("{label:^COLUMNS$}"));
    lines
}

/// The corners in dots from the top left, centred and as large as fits.
fn fit(points: &[ShipsPoint]) -> Vec<[f64; 2]> {
    let span = |along: fn(&ShipsPoint) -> f64| {
        let low = points.iter().map(along).fold(f64::MAX, f64::min);
        let high = points.iter().map(along).fold(f64::MIN, f64::max);
        ((low + high) / 2.0, high - low)
    };
    let ((x, width), (y, height)) = (span(|point| point.x), span(|point| point.y));
    let (scale, middle) = (DOTS as f64 / width.max(height), DOTS as f64 / 2.0);
    points.iter().map(|p| [middle + (p.x - x) * scale, middle - (p.y - y) * scale]).collect()
}
