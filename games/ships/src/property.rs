//! The visual properties: what each measures, and how a measure becomes a score.

use std::f64::consts::TAU;

use ludoforge_evolve::math::{cos, exp, sin};
use ludoforge_kind::input::{Invalid, within};
use serde::{Deserialize, Serialize};

use super::geometry::{Bounds, Point, Polygon};
use super::hull::check_corners;

/// The paper's five properties come first in [`built_in`].
pub(super) const PAPER_PROPERTIES: usize = 5;
const PAPER_TARGET: f64 = 0.75;
const PAPER_WIDTH: f64 = 0.033;
const ELLIPSE_CORNERS: u32 = 32;

/// A property as a job or a taste file defines it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum Definition {
    /// Intersection over union with the mirror image.
    Symmetry { axis: Axis },
    /// A bell around a target share of the area in a region.
    Weight {
        region: Region,
        #[serde(default = "paper_target")]
        target: f64,
        #[serde(default = "paper_width")]
        width: f64,
    },
    /// How nearly the vertices' principal axis lies at `angle` degrees from the X axis.
    Direction { angle: f64 },
    /// The share of the area inside a region.
    Containment { cutter: Region },
}

fn paper_target() -> f64 {
    PAPER_TARGET
}

fn paper_width() -> f64 {
    PAPER_WIDTH
}

/// A line through the centre of the hull's box.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum Axis {
    Vertical,
    Horizontal,
}

/// A part of the hull's box.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum Region {
    BottomHalf,
    TopHalf,
    LeftHalf,
    RightHalf,
    MiddleThird,
    WaistThird,
    Triangle,
    ReverseTriangle,
    Diamond,
    Cross,
    Ellipse,
    /// Corners, with the box running from -1 to 1 both ways.
    Polygon(Vec<Point>),
}

/// The properties that every job knows by name.
pub(super) fn built_in() -> [(&'static str, Definition); 14] {
    let weight = |region, target| Definition::Weight { region, target, width: PAPER_WIDTH };
    let inside = |cutter| Definition::Containment { cutter };
    [
        ("symmetry", Definition::Symmetry { axis: Axis::Vertical }),
        ("bottom_weight", weight(Region::BottomHalf, PAPER_TARGET)),
        ("middle_weight", weight(Region::MiddleThird, PAPER_TARGET)),
        ("direction", Definition::Direction { angle: 90.0 }),
        ("containment", inside(Region::Triangle)),
        ("fore_aft_symmetry", Definition::Symmetry { axis: Axis::Horizontal }),
        ("top_weight", weight(Region::TopHalf, PAPER_TARGET)),
        ("waist_weight", weight(Region::WaistThird, PAPER_TARGET)),
        ("wing_weight", weight(Region::MiddleThird, 1.0 - PAPER_TARGET)),
        ("sideways_direction", Definition::Direction { angle: 0.0 }),
        ("reverse_containment", inside(Region::ReverseTriangle)),
        ("diamond_containment", inside(Region::Diamond)),
        ("cross_containment", inside(Region::Cross)),
        ("ellipse_containment", inside(Region::Ellipse)),
    ]
}

impl Region {
    fn corners(&self) -> Vec<Point> {
        const T: f64 = 1.0 / 3.0;
        let rectangle = |[l, r]: Point, [b, t]: Point| vec![[l, b], [r, b], [r, t], [l, t]];
        let all = [-1.0, 1.0];

        match self {
            Self::BottomHalf => rectangle(all, [-1.0, 0.0]),
            Self::TopHalf => rectangle(all, [0.0, 1.0]),
            Self::LeftHalf => rectangle([-1.0, 0.0], all),
            Self::RightHalf => rectangle([0.0, 1.0], all),
            Self::MiddleThird => rectangle([-T, T], all),
            Self::WaistThird => rectangle(all, [-T, T]),
            Self::Triangle => vec![[-1.0, -1.0], [1.0, -1.0], [0.0, 1.0]],
            Self::ReverseTriangle => vec![[-1.0, 1.0], [0.0, -1.0], [1.0, 1.0]],
            Self::Diamond => vec![[0.0, -1.0], [1.0, 0.0], [0.0, 1.0], [-1.0, 0.0]],
            Self::Cross => {
                let quarter_turn = |arm: &[Point; 3]| Some(arm.map(|[x, y]| [-y, x]));
                let first = [[1.0, -T], [1.0, T], [T, T]];
                std::iter::successors(Some(first), quarter_turn).take(4).flatten().collect()
            }
            Self::Ellipse => (0..ELLIPSE_CORNERS)
                .map(|corner| TAU * f64::from(corner) / f64::from(ELLIPSE_CORNERS))
                .map(|angle| [cos(angle), sin(angle)])
                .collect(),
            Self::Polygon(corners) => corners.clone(),
        }
    }

    fn polygon(&self) -> Result<Polygon, Invalid> {
        let mut corners = self.corners();
        check_corners(&corners, 1.0).map_err(|invalid| invalid.under("polygon"))?;
        corners.dedup();
        corners.truncate(corners.len() - usize::from(corners.first() == corners.last()));
        let outline = Outline::new(&corners);
        match outline.is_simple() {
            true => Ok(outline.polygon),
            false => Err(Invalid::new("polygon", "crosses itself or is flat; redraw it")),
        }
    }
}

/// A hull's outline, with what every property and constraint needs to know of it.
pub(super) struct Outline<'a> {
    points: &'a [Point],
    pub(super) polygon: Polygon,
    pub(super) bounds: Bounds,
    pub(super) tangle: f64,
}

impl<'a> Outline<'a> {
    pub(super) fn new(points: &'a [Point]) -> Self {
        let polygon = Polygon::new(points);
        Self { points, tangle: polygon.tangle(), polygon, bounds: Bounds::of(points) }
    }

    /// Whether it has an inside, and so can be measured.
    pub(super) fn is_simple(&self) -> bool {
        let reach = self.bounds.reach();
        self.tangle == 0.0 && self.polygon.area() > (1e-12 * reach * reach).max(1e-100)
    }

    /// The cosine and sine of twice the angle of the vertices' principal axis. Vertices that spread
    /// equally in all directions have no such axis, and count as lying along X.
    fn doubled_heading(&self) -> Point {
        let count = self.points.len() as f64;
        let mean = [0, 1].map(|axis| self.points.iter().map(|p| p[axis]).sum::<f64>() / count);
        let mut xx = 0.0;
        let mut yy = 0.0;
        let mut xy = 0.0;
        for [x, y] in self.points.iter().map(|[x, y]| [x - mean[0], y - mean[1]]) {
            xx += x * x;
            yy += y * y;
            xy += x * y;
        }
        let [c, s] = [(xx - yy) / (xx + yy), 2.0 * xy / (xx + yy)];
        let length = (c * c + s * s).sqrt();
        if length > 1e-12 { [c / length, s / length] } else { [1.0, 0.0] }
    }
}

/// A property, ready to measure hulls.
#[derive(Clone, Debug)]
pub(super) struct Property {
    pub(super) name: String,
    gauge: Gauge,
    bell: Option<Bell>,
}

#[derive(Clone, Debug)]
enum Gauge {
    Mirror(Axis),
    Share(Polygon),
    /// The cosine and sine of twice the wanted angle.
    Heading(Point),
}

#[derive(Clone, Copy, Debug)]
struct Bell {
    target: f64,
    width: f64,
}

impl Property {
    pub(super) fn new(name: &str, definition: &Definition) -> Result<Self, Invalid> {
        let (gauge, bell) = match *definition {
            Definition::Symmetry { axis } => (Gauge::Mirror(axis), None),
            Definition::Weight { ref region, target, width } => {
                within("weight.target", target, 0.0..=1.0)?;
                within("weight.width", width, 0.001..=1.0)?;
                let region = region.polygon().map_err(|e| e.under("weight.region"))?;
                (Gauge::Share(region), Some(Bell { target, width }))
            }
            Definition::Direction { angle } => {
                within("direction.angle", angle, -360.0..=360.0)?;
                let doubled = 2.0 * angle.to_radians();
                (Gauge::Heading([cos(doubled), sin(doubled)]), None)
            }
            Definition::Containment { ref cutter } => {
                (Gauge::Share(cutter.polygon().map_err(|e| e.under("containment.cutter"))?), None)
            }
        };
        Ok(Self { name: name.to_owned(), gauge, bell })
    }

    /// The geometric quantity behind the score, in 0..1. The outline must be simple.
    pub(super) fn measure(&self, outline: &Outline) -> f64 {
        let Outline { polygon, bounds: Bounds { centre, half_size }, .. } = outline;
        let mirrored = |scale, shift| polygon.likeness(&polygon.placed(scale, shift));
        match &self.gauge {
            Gauge::Mirror(Axis::Vertical) => mirrored([-1.0, 1.0], [2.0 * centre[0], 0.0]),
            Gauge::Mirror(Axis::Horizontal) => mirrored([1.0, -1.0], [0.0, 2.0 * centre[1]]),
            Gauge::Share(region) => {
                polygon.overlap(&region.placed(*half_size, *centre)) / polygon.area()
            }
            Gauge::Heading([wanted_cos, wanted_sin]) => {
                let [cos, sin] = outline.doubled_heading();
                ((1.0 + cos * wanted_cos + sin * wanted_sin) / 2.0).clamp(0.0, 1.0).sqrt()
            }
        }
    }

    pub(super) fn score(&self, measure: f64) -> f64 {
        self.bell.map_or(measure, |Bell { target, width }| {
            let miss = (measure - target) / width;
            exp(-miss * miss / 2.0)
        })
    }

    /// The score as a search sees it. A bell is flat almost everywhere, so unless `width` is 0 it
    /// is swapped for a parabola with the same peak, which falls to 0 at that distance. Its round
    /// top lets a hull give a little on one weight to gain on another.
    pub(super) fn guide(&self, measure: f64, width: f64) -> f64 {
        match self.bell {
            Some(Bell { target, .. }) if width > 0.0 => {
                let miss = (measure - target) / width;
                1.0 - miss * miss
            }
            _ => self.score(measure),
        }
    }
}
