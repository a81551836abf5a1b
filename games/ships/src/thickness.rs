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
/// Samples are compared in stretches of this many, so that one test rules out two distant stretches.
const STRETCH: usize = 6;

/// The share of the outline that is pinched. Each place counts by how much too thin it is.
pub(super) fn pinched_share(corners: &[Point], thickness: f64) -> f64 {
    let (samples, step) = even_samples(corners, thickness / SAMPLES_A_THICKNESS);
    let count = samples.len();
    // The way round goes on into a second lap.
    let laps: Vec<Point> = samples.into_iter().cycle().take(2 * (count + STRETCH)).collect();
    let are_within = |one: Point, other: Point, limit: f64| {
        let [x, y] = [one[0] - other[0], one[1] - other[1]];
        x * x + y * y < limit * limit
    };
    // No sample is further than half a stretch from the middle of its own.
    let reach = thickness + (STRETCH + 1) as f64 * step;

    let mut narrowest = vec![thickness; count];
    for near in (0..count).step_by(STRETCH) {
        for far in (near..near + STRETCH + count / 2).step_by(STRETCH) {
            if !are_within(laps[near + STRETCH / 2], laps[far + STRETCH / 2], reach) {
                continue;
            }
            for from in near..count.min(near + STRETCH) {
                for to in far.max(from + 2)..(far + STRETCH).min(from + count / 2 + 1) {
                    // One step of the way round is forgiven, so that a rounding error is no whisker.
                    let round = (to - from - 1) as f64 * step;
                    if are_within(laps[from], laps[to], round / MAX_DETOUR) {
                        narrowest[from] = narrowest[from].min(distance(laps[from], laps[to]));
                    }
                }
            }
        }
    }
    narrowest.iter().map(|width| 1.0 - width / thickness).sum::<f64>() / count as f64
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
    use ludoforge_evolve::random::{Seed, normal};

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
    fn ruling_out_stretches_misses_no_pinch() {
        let mut rng = Seed(1).rng();
        for sides in 3..60 {
            let corners: Vec<Point> =
                (0..sides).map(|_| [normal(&mut rng), normal(&mut rng)]).collect();
            let thickness = 0.5 + normal(&mut rng).abs();
            let (samples, step) = even_samples(&corners, thickness / SAMPLES_A_THICKNESS);
            let count = samples.len();

            let shortfall = |from: usize| {
                let widths = (2..=count / 2).filter_map(|steps| {
                    let across = distance(samples[from], samples[(from + steps) % count]);
                    (across * MAX_DETOUR < (steps - 1) as f64 * step).then_some(across)
                });
                1.0 - widths.fold(thickness, f64::min) / thickness
            };
            let from_every_pair = (0..count).map(shortfall).sum::<f64>() / count as f64;
            assert_eq!(pinched_share(&corners, thickness), from_every_pair, "{sides} sides");
        }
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
