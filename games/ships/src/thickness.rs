//! Finds whiskers, necks and cracks: places where the outline comes back close to itself.
//!
//! Two points of an outline are *pinched* if they are closer than the least thickness, and the
//! way round the outline from one to the other is far longer than the way across.

use super::geometry::{Point, distance};

/// The way round may be this many times the way across. A tip of 29 degrees just passes.
const MAX_DETOUR: f64 = 4.0;
/// The outline is looked at this many times in each length of the least thickness.
const SAMPLES_A_THICKNESS: f64 = 4.0;
/// Only an outline that is hundreds of times longer than its hull reaches this.
const MAX_SAMPLES: f64 = 20_000.0;

/// The share of the outline that is pinched. Each place counts by how much too thin it is.
pub(super) fn pinched_share(corners: &[Point], thickness: f64) -> f64 {
    let (samples, step) = even_samples(corners, thickness / SAMPLES_A_THICKNESS);
    let count = samples.len();

    let mut shortfall = 0.0;
    for (index, &from) in samples.iter().enumerate() {
        let mut narrowest = thickness;
        // One step of each way round is forgiven, so that a rounding error is no whisker.
        let mut steps = 2;
        while steps <= count / 2 {
            let across = distance(from, samples[(index + steps) % count]);
            if across * MAX_DETOUR < (steps - 1) as f64 * step {
                narrowest = narrowest.min(across);
            }
            // The outline cannot come any closer than this in the steps that are skipped.
            steps += 1 + ((across - thickness) / step) as usize;
        }
        shortfall += 1.0 - narrowest / thickness;
    }
    shortfall / count as f64
}

/// Points at even steps along the outline, and the length of a step.
fn even_samples(corners: &[Point], longest_step: f64) -> (Vec<Point>, f64) {
    let edges = || corners.iter().copied().zip(corners.iter().copied().cycle().skip(1));
    let perimeter: f64 = edges().map(|(from, to)| distance(from, to)).sum();
    let count = (perimeter / longest_step).ceil().min(MAX_SAMPLES);
    let step = perimeter / count;

    let mut samples = Vec::with_capacity(count as usize + 1);
    let mut along = 0.0;
    for (from, to) in edges() {
        let length = distance(from, to);
        while along < length {
            samples.push([0, 1].map(|axis| from[axis] + (to[axis] - from[axis]) * along / length));
            along += step;
        }
        along -= length;
    }
    samples.truncate(count as usize);
    (samples, step)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A unit square with something in the middle of its top.
    fn square_with(part: &[Point]) -> Vec<Point> {
        [&[[0.0, 1.0], [0.0, 0.0], [1.0, 0.0], [1.0, 1.0]], part].concat()
    }

    fn prong(width: f64, length: f64) -> Vec<Point> {
        let [left, right] = [0.5 - width / 2.0, 0.5 + width / 2.0];
        square_with(&[[right, 1.0], [right, 1.0 + length], [left, 1.0 + length], [left, 1.0]])
    }

    #[test]
    fn whiskers_and_cracks_are_pinched_the_more_the_thinner_they_are() {
        for length in [0.6, -0.6] {
            let [hair, thin, stout] =
                [0.001, 0.06, 0.11].map(|width| pinched_share(&prong(width, length), 0.1));
            assert!(hair > thin && thin > 0.0 && stout == 0.0, "{hair} {thin} {stout}");
        }
        assert!(pinched_share(&prong(0.001, 0.06), 0.1) > 0.0, "even a short hair counts");
    }

    #[test]
    fn a_nose_may_be_pointed_but_not_a_needle() {
        let nose = |half_width| {
            square_with(&[[0.5 + half_width, 1.0], [0.5, 2.0], [0.5 - half_width, 1.0]])
        };
        assert_eq!(pinched_share(&nose(0.27), 0.1), 0.0);
        assert!(pinched_share(&nose(0.15), 0.1) > 0.0);
    }

    #[test]
    fn a_narrow_waist_is_pinched() {
        let hourglass = |waist: f64| {
            [[-1.0, 1.0], [-waist, 0.0], [-1.0, -1.0], [1.0, -1.0], [waist, 0.0], [1.0, 1.0]]
        };
        assert!(pinched_share(&hourglass(0.03), 0.1) > 0.0);
        assert_eq!(pinched_share(&hourglass(0.06), 0.1), 0.0);
    }
}
