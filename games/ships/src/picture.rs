//! A hull as an SVG picture of a ship.

use ludoforge_kind::scene::NIGHT;
use maud::{Markup, html};

use super::geometry::{Bounds, Point, Polygon};
use super::hull::{Equipment, Hull};

/// The hull's longer side spans twice this, in a picture that is 200 across.
const REACH: f64 = 70.0;
/// Attachments nearer together than this are drawn as one, and larger.
const CLUSTER: f64 = 5.0;

impl Hull {
    /// A picture that can stand alone or go in a page, nose up and scaled to fit.
    pub fn to_svg(&self) -> Markup {
        let corners = fitted(&self.points);
        let outline: String = corners.iter().map(|[x, y]| format!("{x:.1},{y:.1} ")).collect();

        // Ids are shared by a whole page, so this one comes from the outline.
        let hash =
            outline.bytes().fold(0_u64, |sum, b| sum.wrapping_mul(131).wrapping_add(b.into()));
        let id = |part: &str| format!("{part}-{hash:x}");
        let url = |part: &str| format!("url(#{})", id(part));
        let cluster = |kind| {
            let of_kind = self.attachments.iter().filter(|attachment| attachment.kind == kind);
            clusters(of_kind.map(|attachment| corners[attachment.point]))
        };

        html! {
            svg xmlns="http://www.w3.org/2000/svg" viewBox="-100 -100 200 200" role="img"
                aria-label="A spaceship" stroke-linejoin="round" {
                defs {
                    linearGradient id=(id("metal")) {
                        @for (offset, colour) in METAL { stop offset=(offset) stop-color=(colour) {} }
                    }
                    clipPath id=(id("hull")) { polygon points=(outline) {} }
                }
                rect x="-100" y="-100" width="200" height="200" rx="8" fill=(NIGHT) {}
                (stars())
                @for (at, size) in cluster(Equipment::Thruster) { (mounted(at, size, thruster())) }
                @for (at, size) in cluster(Equipment::Weapon) { (mounted(at, size, weapon())) }
                polygon points=(outline) fill=(url("metal")) {}
                g clip-path=(url("hull")) fill="none" {
                    path d=(PLATING) stroke="#33415c" stroke-opacity="0.4" stroke-width="0.6" {}
                    polygon points=(outline) stroke="#d1603d" stroke-width="7" {}
                    polygon points=(outline) stroke="#46536f" stroke-width="4.5" {}
                    (cockpit(&corners))
                }
                polygon points=(outline) fill="none" stroke="#dfe6f2" stroke-width="0.7" {}
            }
        }
    }
}

/// Where each point is in a picture, whose middle is at 0 and whose Y runs down.
pub(super) fn fitted(points: &[Point]) -> Vec<Point> {
    let bounds = Bounds::of(points);
    let scale = REACH / bounds.reach().max(1e-100);
    let place = |&[x, y]: &Point| [(x - bounds.centre[0]) * scale, (bounds.centre[1] - y) * scale];
    points.iter().map(place).collect()
}

const METAL: [(f32, &str); 4] =
    [(0.0, "#6c7a96"), (0.5, "#e3e9f4"), (0.5, "#b4bfd3"), (1.0, "#56637f")];
const PLATING: &str = "M-80 6 0-44 80 6M-80 34 0-16 80 34M-80 62 0 12 80 62M-80 90 0 40 80 90\
    M-16-80V80M16-80V80M-42-80V80M42-80V80";

fn stars() -> Markup {
    // Multiples of these two numbers scatter evenly without forming rows.
    let star = |n: u32| [0.754_877, 0.569_840].map(|step| (f64::from(n * n) * step).fract());
    let dots = (1..36)
        .map(star)
        .map(|[x, y]| format!("M{:.0} {:.0}h0", x * 188.0 - 94.0, y * 188.0 - 94.0));
    html! {
        path d=(dots.collect::<String>()) stroke="#8fa3c8" stroke-width="0.9" stroke-linecap="round" {}
    }
}

/// The middle of each group of neighbouring mounts, and how large to draw it.
fn clusters(mounts: impl Iterator<Item = Point>) -> Vec<(Point, f64)> {
    let mut groups: Vec<(Point, f64)> = Vec::new();
    for [x, y] in mounts {
        let is_near = |(at, _): &&mut (Point, f64)| (at[0] - x).abs() + (at[1] - y).abs() < CLUSTER;
        match groups.iter_mut().find(is_near) {
            Some((at, count)) => {
                *count += 1.0;
                *at = [at[0] + (x - at[0]) / *count, at[1] + (y - at[1]) / *count];
            }
            None => groups.push(([x, y], 1.0)),
        }
    }
    groups.into_iter().map(|(at, count)| (at, (0.85 + 0.15 * count).min(1.25))).collect()
}

fn mounted([x, y]: Point, size: f64, part: Markup) -> Markup {
    html! { g transform=(format!("translate({x:.1} {y:.1}) scale({size:.2})")) { (part) } }
}

fn weapon() -> Markup {
    html! {
        path d="M-1 0V-14H1V0Z" fill="#c3ccdd" {}
        path d="M-2.4 4V-4L-1-6H1L2.4-4V4Z" fill="#6c7a96" {}
        path d="M-1.5-13V-16H1.5V-13Z" fill="#ff5d5d" {}
    }
}

fn thruster() -> Markup {
    html! {
        path d="M-4 5Q-4.5 13 0 23Q4.5 13 4 5Z" fill="#3fa7ff" fill-opacity="0.6" {}
        path d="M-2.2 5Q-2.2 10 0 16Q2.2 10 2.2 5Z" fill="#e6f6ff" {}
        path d="M-2.6-5H2.6L4.4 5.5H-4.4Z" fill="#6c7a96" {}
    }
}

/// The size and the Y of a canopy on the centre line, as far forward as a large one fits.
pub(super) fn canopy_place(corners: &[Point]) -> Option<(f64, f64)> {
    let polygon = Polygon::new(corners);
    let diamond = Polygon::new(&[[0.0, -1.0], [1.0, 0.0], [0.0, 1.0], [-1.0, 0.0]]);
    let fits = |&(size, y): &(f64, f64)| {
        let room = diamond.placed([size + 5.0, 2.4 * size + 6.0], [0.0, y]);
        polygon.overlap(&room) > 0.999 * room.area()
    };
    let heights = (-20..30).map(|step| f64::from(step) * 2.0);
    let mut tries = [5.0, 3.5, 2.0].into_iter().flat_map(|s| heights.clone().map(move |y| (s, y)));
    tries.find(fits)
}

fn cockpit(corners: &[Point]) -> Markup {
    let Some((size, y)) = canopy_place(corners) else { return html! {} };
    let canopy = html! {
        path d="M0-2.4Q1-1 1 1Q0 2.6-1 1Q-1-1 0-2.4Z" fill="#12395c" stroke="#46536f" stroke-width="0.2" {}
        path d="M-.1-1.7Q-.7-.7-.65.6Q-.3-.4-.1-1.7Z" fill="#8fdcff" {}
    };
    mounted([0.0, y], size, canopy)
}
