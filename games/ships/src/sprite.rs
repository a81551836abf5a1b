//! A hull as a transparent PNG, for a game to draw. Its thrusters are not lit.

use std::fmt::Write;

use ludoforge_kind::sprite::Canvas;

use super::geometry::Point;
use super::hull::{Equipment, Hull};
use super::picture::{canopy_place, fitted};

const PIXELS: u32 = 256;
/// Across the picture, in the units of [`fitted`].
const SIDE: f64 = 200.0;
/// Bands are painted as rows of this height, which is under half a pixel.
const ROW_HEIGHT: f64 = 1.0 / 3.0;

/// From the edge inwards: how far in each band starts, and its colour.
const BANDS: [(f64, &str); 3] = [(0.5, "#46536f"), (1.9, "#d1603d"), (3.0, "#c9d2e3")];

/// A colour, and the right half of a symmetric polygon.
type Part = (&'static str, &'static [Point]);

const WEAPON: [Part; 3] = [
    ("#c3ccdd", &[[1.0, -14.0], [1.0, 0.0]]),
    ("#6c7a96", &[[1.0, -6.0], [2.4, -4.0], [2.4, 4.0]]),
    ("#ff5d5d", &[[1.5, -16.0], [1.5, -13.0]]),
];
const THRUSTER: [Part; 2] =
    [("#6c7a96", &[[2.6, -5.0], [4.4, 5.5]]), ("#3fa7ff", &[[3.4, 5.5], [2.8, 7.0]])];
const CANOPY: [Part; 2] = [
    ("#12395c", &[[0.0, -2.4], [0.7, -1.0], [1.0, 1.0], [0.5, 1.7]]),
    ("#8fdcff", &[[0.0, -1.8], [0.4, -0.9], [0.5, -0.1]]),
];

impl Hull {
    /// The bytes of a PNG file, 256 pixels square and clear around the ship. The nose is up, the
    /// hull's box is in the middle, and its longer side spans 70% of the picture.
    pub fn to_png(&self) -> Vec<u8> {
        let corner = [-SIDE as f32 / 2.0; 2];
        let mut canvas = Canvas::new([PIXELS; 2], corner, PIXELS as f32 / SIDE as f32);
        let corners = fitted(&self.points);

        for (kind, parts) in [(Equipment::Thruster, &THRUSTER[..]), (Equipment::Weapon, &WEAPON)] {
            let of_kind = self.attachments.iter().filter(|attachment| attachment.kind == kind);
            let mut places: Vec<Point> = of_kind.map(|it| corners[it.point]).collect();
            places.dedup_by_key(|place| place.map(f64::round));
            places.into_iter().for_each(|place| paint(&mut canvas, parts, place, 1.0));
        }

        canvas.fill(&polygon(corners.iter().copied()), "#dfe6f2", 1.0);
        for (depth, colour) in BANDS {
            canvas.fill(&inset(&corners, depth, -SIDE), colour, 1.0);
        }
        // The right half is in shade.
        canvas.fill(&inset(&corners, BANDS[2].0, 0.0), "#33415c", 0.3);

        if let Some((size, y)) = canopy_place(&corners) {
            paint(&mut canvas, &CANOPY, [0.0, y], size);
        }
        canvas.to_png()
    }
}

fn paint(canvas: &mut Canvas, parts: &[Part], place: Point, size: f64) {
    for (colour, right) in parts {
        let left = right.iter().rev().map(|&[x, y]| [-x, y]);
        let corners = right.iter().copied().chain(left);
        let placed = corners.map(|[x, y]| [place[0] + size * x, place[1] + size * y]);
        canvas.fill(&polygon(placed), colour, 1.0);
    }
}

fn polygon(corners: impl Iterator<Item = Point>) -> String {
    let corners: Vec<String> = corners.map(|[x, y]| format!("{x:.2} {y:.2}")).collect();
    format!("M{}z", corners.join("L"))
}

/// A path over all of the polygon that is `depth` or more from its edge, and right of `from_x`.
fn inset(corners: &[Point], depth: f64, from_x: f64) -> String {
    let mut path = String::new();
    for row in 0..(SIDE / ROW_HEIGHT) as u32 {
        let top = f64::from(row) * ROW_HEIGHT - SIDE / 2.0;
        for [left, right] in inner_spans(corners, top + ROW_HEIGHT / 2.0, depth) {
            let left = left.max(from_x);
            if left < right {
                let bottom = top + ROW_HEIGHT;
                _ = write!(path, "M{left:.2} {top:.3}H{right:.2}V{bottom:.3}H{left:.2}z");
            }
        }
    }
    path
}

/// The stretches of the line at height `y` on which a square of half-side `depth` fits inside.
fn inner_spans(corners: &[Point], y: f64, depth: f64) -> Vec<[f64; 2]> {
    // Each edge near the line blocks a stretch of it, and may also cross it.
    let mut blocks = Vec::new();
    for (from, to) in corners.iter().zip(corners.iter().cycle().skip(1)) {
        if from[1].min(to[1]) > y + depth || from[1].max(to[1]) < y - depth {
            continue;
        }
        let end = |near: &Point, far: &Point| match near[1].clamp(y - depth, y + depth) {
            height if height == near[1] => near[0],
            height => near[0] + (far[0] - near[0]) * (height - near[1]) / (far[1] - near[1]),
        };
        let [a, b] = [end(from, to), end(to, from)];
        let crosses = (from[1] > y) != (to[1] > y);
        blocks.push((a.min(b) - depth, a.max(b) + depth, crosses));
    }
    blocks.sort_by(|a, b| a.0.total_cmp(&b.0));

    let mut spans = Vec::new();
    let mut free_from = f64::MIN;
    let mut is_inside = false;
    for (left, right, crosses) in blocks {
        if is_inside && free_from < left {
            spans.push([free_from, left]);
        }
        free_from = free_from.max(right);
        is_inside ^= crosses;
    }
    spans
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_band_keeps_its_depth_from_every_edge_and_skips_a_notch() {
        let notched = [[0, 0], [30, 0], [30, 20], [20, 20], [20, 10], [10, 10], [10, 20], [0, 20]];
        let corners = notched.map(|corner| corner.map(f64::from));
        assert_eq!(inner_spans(&corners, 5.0, 2.0), [[2.0, 28.0]]);
        assert_eq!(inner_spans(&corners, 9.0, 2.0), [[2.0, 8.0], [22.0, 28.0]]);
        assert_eq!(inner_spans(&corners, 15.0, 2.0), [[2.0, 8.0], [22.0, 28.0]]);
        assert!(inner_spans(&corners, 1.0, 2.0).is_empty());
    }
}
