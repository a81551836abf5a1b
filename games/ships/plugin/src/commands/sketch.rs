//! Hulls drawn in a terminal, in Braille characters of two by four dots.

use ludoforge_proto::v1::{ShipsHull, ShipsPoint};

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
    const BITS: [[u32; 2]; 4] = [[0x01, 0x08], [0x02, 0x10], [0x04, 0x20], [0x40, 0x80]];
    let corners = fit(&hull.points);
    let cell = |column: usize, row: usize| {
        let dots = (0..8).map(|dot| (dot % 2, dot / 2));
        let inked = dots.filter(|(x, y)| is_inside(&corners, 2 * column + x, 4 * row + y));
        let bits: u32 = inked.map(|(x, y)| BITS[y][x]).sum();
        char::from_u32(0x2800 + bits).filter(|_| bits > 0).unwrap_or(' ')
    };
    let rows = (0..ROWS).map(|row| (0..COLUMNS).map(|column| cell(column, row)).collect());
    let label = format!("{}: F = {:.2}", hull.number, hull.fitness);
    rows.chain([format!("{label:^COLUMNS$}")]).collect()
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

fn is_inside(corners: &[[f64; 2]], column: usize, row: usize) -> bool {
    let (x, y) = (column as f64 + 0.5, row as f64 + 0.5);
    let passes_to_the_right = |(a, b): &(&[f64; 2], &[f64; 2])| {
        (a[1] > y) != (b[1] > y) && x < a[0] + (b[0] - a[0]) * (y - a[1]) / (b[1] - a[1])
    };
    corners.iter().zip(corners.iter().cycle().skip(1)).filter(passes_to_the_right).count() % 2 == 1
}
