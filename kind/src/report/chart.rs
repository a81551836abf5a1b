//! Charts as inline SVG.

use std::error::Error;
use std::ops::Range;

use maud::{Markup, PreEscaped, html};
use plotters::prelude::*;

const SIZE: (u32, u32) = (960, 320);
/// Two points a pixel is all that a line can show.
const MAX_POINTS: usize = 2 * SIZE.0 as usize;
/// From Okabe and Ito's palette, which holds up on light and dark and under colour blindness.
const COLOURS: [RGBColor; 7] = [
    RGBColor(0, 114, 178),
    RGBColor(230, 159, 0),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
    RGBColor(213, 94, 0),
    RGBColor(86, 180, 233),
    RGBColor(140, 140, 140),
];

/// One line of a chart.
pub struct Series {
    name: String,
    points: Vec<(f64, f64)>,
    /// The corners of a shaded band around it.
    band: Vec<(f64, f64)>,
}

impl Series {
    /// A line through `points`, which are in order of x.
    pub fn new(name: impl Into<String>, mut points: Vec<(f64, f64)>) -> Self {
        points.retain(|(x, y)| x.is_finite() && y.is_finite());
        Self { name: name.into(), points: thin(points), band: Vec::new() }
    }

    /// How far its y values get from 0.
    pub(super) fn reach(&self) -> f64 {
        self.points.iter().map(|point| point.1.abs()).fold(0.0, f64::max)
    }
}

/// An axis counts in a power of ten if its labels would be too long, or all 0. That also keeps the
/// arithmetic from overflowing.
struct Axis {
    title: String,
    unit: f64,
}

impl Axis {
    fn new(name: &str, values: impl Iterator<Item = f64>) -> Self {
        let reach = values.map(f64::abs).fold(0.0, f64::max);
        if reach == 0.0 || (1e-3..1e9).contains(&reach) {
            return Self { title: name.to_owned(), unit: 1.0 };
        }
        let written = format!("{:e}", reach.max(f64::MIN_POSITIVE));
        let unit = format!("1e{}", written.rsplit('e').next().unwrap_or_default());
        Self { title: format!("{name} (× {unit})"), unit: unit.parse().unwrap_or(1.0) }
    }
}

/// Keeps the lowest and highest point of each stretch, so that spikes survive.
fn thin(points: Vec<(f64, f64)>) -> Vec<(f64, f64)> {
    if points.len() <= MAX_POINTS {
        return points;
    }
    let extremes = |stretch: &[(f64, f64)]| {
        let low = stretch.iter().fold(stretch[0], |a, &b| if b.1 < a.1 { b } else { a });
        let high = stretch.iter().fold(stretch[0], |a, &b| if b.1 > a.1 { b } else { a });
        if low.0 < high.0 { [low, high] } else { [high, low] }
    };
    points.chunks(points.len().div_ceil(MAX_POINTS / 2)).flat_map(extremes).collect()
}

/// A chart with its legend, or a note if there is nothing to draw. Its x values are whole numbers.
pub fn line_chart(x_name: &str, y_name: &str, series: &[Series]) -> Markup {
    figure(x_name, y_name, series, Paint::Lines)
}

/// A chart of named parts piled on one another. The parts share their x values, and none is
/// negative.
pub fn stacked_chart(
    x_name: &str,
    y_name: &str,
    parts: impl IntoIterator<Item = (String, Vec<(f64, f64)>)>,
) -> Markup {
    let mut tops: Vec<f64> = Vec::new();
    let pile = |(name, points): (String, Vec<(f64, f64)>)| {
        tops.resize(points.len(), 0.0);
        tops.iter_mut().zip(&points).for_each(|(top, (_, part))| *top += part);
        Series::new(name, points.iter().zip(&tops).map(|(&(x, _), &top)| (x, top)).collect())
    };
    figure(x_name, y_name, &parts.into_iter().map(pile).collect::<Vec<_>>(), Paint::Areas)
}

/// A chart of named lines, each in a shaded band. A point is an x, and the low, middle and high y there.
pub fn band_chart(
    x_name: &str,
    y_name: &str,
    lines: impl IntoIterator<Item = (String, Vec<(f64, [f64; 3])>)>,
) -> Markup {
    let banded = |(name, points): (String, Vec<(f64, [f64; 3])>)| {
        let edge = |at: usize| points.iter().map(move |&(x, ys)| (x, ys[at]));
        let corners = edge(0).chain(edge(2).rev());
        let band = corners.filter(|(x, y)| x.is_finite() && y.is_finite()).collect();
        Series { band, ..Series::new(name, edge(1).collect()) }
    };
    figure(x_name, y_name, &lines.into_iter().map(banded).collect::<Vec<_>>(), Paint::Lines)
}

/// A dot for each point.
pub fn scatter_chart(x_name: &str, y_name: &str, mut points: Vec<(f64, f64)>) -> Markup {
    points.sort_by(|a, b| a.0.total_cmp(&b.0));
    figure(x_name, y_name, &[Series::new("", points)], Paint::Dots)
}

#[derive(Clone, Copy, PartialEq)]
enum Paint {
    Lines,
    Areas,
    Dots,
}

fn figure(x_name: &str, y_name: &str, series: &[Series], paint: Paint) -> Markup {
    let Ok(svg) = draw(x_name, y_name, series, paint) else {
        return html! { p.muted { "Nothing to draw yet." } };
    };
    html! {
        figure.chart.card {
            div role="img" aria-label={ (y_name) " against " (x_name) } { (PreEscaped(svg)) }
            figcaption hidden[paint == Paint::Dots] {
                @for (line, RGBColor(r, g, b)) in series.iter().zip(COLOURS.iter().cycle()) {
                    span {
                        svg viewBox="0 0 6 1" aria-hidden="true" {
                            rect width="6" height="1" fill={ "rgb(" (r) "," (g) "," (b) ")" } {}
                        }
                        (line.name)
                    }
                }
            }
        }
    }
}

fn draw(
    x_name: &str,
    y_name: &str,
    series: &[Series],
    paint: Paint,
) -> Result<String, Box<dyn Error>> {
    let points = || series.iter().flat_map(|line| line.points.iter().chain(&line.band));
    let x_axis = Axis::new(x_name, points().map(|point| point.0));
    let y_axis = Axis::new(y_name, points().map(|point| point.1));
    let scaled = |(x, y): &(f64, f64)| (x / x_axis.unit, y / y_axis.unit);
    let in_units = |line: &Series| Series {
        name: String::new(),
        points: line.points.iter().map(scaled).collect(),
        band: line.band.iter().map(scaled).collect(),
    };
    let series: Vec<_> = series.iter().map(in_units).collect();

    let points = || series.iter().flat_map(|line| line.points.iter().chain(&line.band));
    let margin = if paint == Paint::Dots { 0.03 } else { 0.0 };
    let across = span(points().map(|point| point.0), margin).ok_or("no points")?;
    let up = span(points().map(|point| point.1), 0.05).ok_or("no points")?;
    let up = if paint == Paint::Areas { 0.0..up.end } else { up };
    let ticks = ((across.end - across.start) as usize + 1).min(10);
    let is_counts = up.end - up.start >= 20.0 && up.start > -1e9 && up.end < 1e9;
    let mut svg = String::new();
    {
        let area = SVGBackend::with_string(&mut svg, SIZE).into_drawing_area();
        let mut chart = ChartBuilder::on(&area)
            .margin(8)
            .margin_right(28)
            .x_label_area_size(44)
            .y_label_area_size(if is_counts { 84 } else { 68 })
            .build_cartesian_2d(across, up)?;
        let grey = COLOURS[6];
        let whole = |x: &f64| {
            format!(
                "{}{}",
                if *x <= -1.0 { "-" } else { "" },
                super::thousands(x.abs().round() as u64)
            )
        };
        let mut mesh = chart.configure_mesh();
        if is_counts {
            mesh.y_label_formatter(&whole);
        }
        if paint != Paint::Dots {
            mesh.disable_x_mesh().x_labels(ticks).x_label_formatter(&whole);
        }
        mesh.max_light_lines(0)
            .bold_line_style(grey.mix(0.2))
            .axis_style(grey)
            .label_style(("sans-serif", 16))
            .y_labels(7)
            .x_desc(x_axis.title)
            .y_desc(y_axis.title)
            .draw()?;
        if paint == Paint::Areas {
            // The highest first, so that each lower one covers all but its own part.
            for (index, Series { points, .. }) in series.iter().enumerate().rev() {
                let floor = points.last().into_iter().chain(points.first()).map(|&(x, _)| (x, 0.0));
                let corners: Vec<_> = points.iter().copied().chain(floor).collect();
                chart.draw_series([Polygon::new(corners, COLOURS[index % COLOURS.len()])])?;
            }
        }
        for (line, colour) in series.iter().zip(COLOURS.iter().cycle()) {
            if !line.band.is_empty() {
                chart.draw_series([Polygon::new(line.band.clone(), colour.mix(0.18))])?;
            }
        }
        for (line, colour) in series.iter().zip(COLOURS.iter().cycle()) {
            let points = line.points.iter().copied();
            if paint == Paint::Dots || points.len() == 1 {
                chart.draw_series(points.map(|point| Circle::new(point, 3, colour.filled())))?;
            } else {
                chart.draw_series(LineSeries::new(points, colour.stroke_width(2)))?;
            }
        }
        area.present()?;
    }
    Ok(svg)
}

/// The range of `values`, never empty, with a `margin` share of it added at both ends.
fn span(values: impl Iterator<Item = f64>, margin: f64) -> Option<Range<f64>> {
    let (low, high) = values.map(|v| (v, v)).reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)))?;
    let flat = high - low <= 1e-9 * high.abs().max(1e-30);
    let margin = if flat { high.abs().max(1.0) } else { (high - low) * margin };
    Some(low - margin..high + margin)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_of_any_size_are_drawn_with_short_labels() {
        for (low, high, title) in [
            (f64::MIN, f64::MAX, "y (× 1e308)"),
            (-3e39, 2.0, "y (× 1e39)"),
            (1e-20, 5e-20, "y (× 1e-20)"),
            (0.0, 5e-324, "y (× 1e-308)"),
            (-5.0, 70_000.0, "\ny\n"),
        ] {
            let svg = scatter_chart("x", "y", vec![(low, low), (high, high)]).into_string();
            assert!(svg.contains(title), "{svg}");
            assert_eq!(svg.matches("<circle").count(), 2);
            assert!(svg.lines().all(|line| line.starts_with('<') || line.len() < 16), "{svg}");
        }
    }
}
