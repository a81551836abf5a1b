//! The ship that is flown: its outline, and where its guns and thrusters are.

use super::{Point, RELOAD_FRAMES, SHIP_RADIUS};
use crate::pattern::square_gap;

/// The longer side of a craft that has an outline. An enemy is 0.16 across.
const LENGTH: f32 = 0.48;
const STOCK_HULL: u32 = 10;
/// In radians a frame.
const STOCK_TURN_RATE: f32 = 0.055;
const STOCK_THRUST: f32 = 0.0006;
/// A hull that covers this share of the square around it, on two thrusters, flies like the stock ship.
const STOCK_COVER: f32 = 0.3;
/// Thrusters this share of the craft's length from its centre line turn it at the stock rate.
const STOCK_LEVER: f32 = 0.2;

/// A ship to fly. The default is the stock one: a small dart, with one gun in its middle.
///
/// ```
/// use ludoforge_kind::Seed;
/// use ludoforge_weapons::{Craft, Flight};
///
/// let outline = [[0.0, 2.0], [1.0, 0.0], [-1.0, 0.0]];
/// let craft = Craft::new(&outline, &[[0.5, 1.0], [-0.5, 1.0]], &[[0.0, 0.0]]);
/// assert_eq!(Flight::with_craft(Seed(1), craft.clone()).hull(), craft.hull());
/// ```
#[derive(Clone, Debug)]
pub struct Craft {
    /// Empty for the stock ship. Like the mounts, it is measured from the middle of its box.
    pub(super) outline: Vec<Point>,
    pub(super) guns: Vec<Point>,
    pub(super) thrusters: Vec<Point>,
    pub(super) thrust: f32,
    pub(super) turn_rate: f32,
    pub(super) reload_frames: u32,
    hull: u32,
}

impl Default for Craft {
    fn default() -> Self {
        Self {
            outline: Vec::new(),
            guns: vec![[0.0; 2]],
            thrusters: Vec::new(),
            thrust: STOCK_THRUST,
            turn_rate: STOCK_TURN_RATE,
            reload_frames: RELOAD_FRAMES,
            hull: STOCK_HULL,
        }
    }
}

impl Craft {
    /// A polygon of any size and place, with +Y forward, and the places of its mounts.
    ///
    /// Every gun fires at once, but more guns reload more slowly. A fuller outline takes more
    /// wounds, is hit more often and is slower. Thrusters speed it, and those far out turn it.
    pub fn new(outline: &[[f64; 2]], guns: &[[f64; 2]], thrusters: &[[f64; 2]]) -> Self {
        let fit = fitter(outline);
        let [outline, guns, thrusters] =
            [outline, guns, thrusters].map(|points| points.iter().map(&fit).collect::<Vec<_>>());

        let mass = (area(&outline) / (LENGTH * LENGTH) / STOCK_COVER).max(0.25);
        let power = thrusters.len() as f32 / 2.0;
        let reach: f32 = thrusters.iter().map(|[x, _]| x.abs() / LENGTH).sum();
        let lever = reach / (2.0 * STOCK_LEVER);

        Self {
            thrust: STOCK_THRUST * (power / mass).sqrt().min(2.0),
            turn_rate: STOCK_TURN_RATE * ((1.0 + lever) / 2.0 / mass).sqrt().clamp(0.5, 1.4),
            reload_frames: (RELOAD_FRAMES as f32 * (guns.len().max(1) as f32).sqrt()) as u32,
            hull: (STOCK_HULL as f32 * (1.0 + mass) * 0.75).round() as u32,
            outline,
            guns,
            thrusters,
        }
    }

    /// The wounds that it can take when it is whole, the fatal one included.
    pub fn hull(&self) -> u32 {
        self.hull
    }

    /// Its top speed, as a multiple of the stock ship's.
    pub fn speed(&self) -> f32 {
        self.thrust / STOCK_THRUST
    }

    /// How fast it turns, likewise.
    pub fn agility(&self) -> f32 {
        self.turn_rate / STOCK_TURN_RATE
    }

    /// How many shots it fires in a given time, likewise.
    pub fn firepower(&self) -> f32 {
        self.guns.len() as f32 * RELOAD_FRAMES as f32 / self.reload_frames as f32
    }

    /// Whether a bullet hits it. `place` is from the ship's middle, along the arena's axes.
    pub(super) fn is_hit(&self, place: Point, heading: Point) -> bool {
        if self.outline.is_empty() {
            return square_gap(place, [0.0; 2]) < SHIP_RADIUS * SHIP_RADIUS;
        }

        let [x, z] = super::unturned(place, heading);
        let passes_on_the_right = |[a, b]: &[Point; 2]| {
            (a[1] > z) != (b[1] > z) && x < a[0] + (b[0] - a[0]) * (z - a[1]) / (b[1] - a[1])
        };
        x.abs().max(z.abs()) <= LENGTH / 2.0
            && edges(&self.outline).filter(passes_on_the_right).count() % 2 == 1
    }
}

/// What centres an outline, and scales its longer side to [`LENGTH`].
fn fitter(outline: &[[f64; 2]]) -> impl Fn(&[f64; 2]) -> Point {
    let [across, along] = [0, 1].map(|axis| {
        let values = outline.iter().map(|point| point[axis]);
        [values.clone().fold(f64::MAX, f64::min), values.fold(f64::MIN, f64::max)]
    });
    let side = (across[1] - across[0]).max(along[1] - along[0]).max(f64::MIN_POSITIVE);
    let centre = [across, along].map(|[low, high]| (low + high) / 2.0);
    move |point| [0, 1].map(|axis| LENGTH * ((point[axis] - centre[axis]) / side) as f32)
}

fn edges(outline: &[Point]) -> impl Iterator<Item = [Point; 2]> {
    outline.iter().zip(outline.iter().cycle().skip(1)).map(|(&from, &to)| [from, to])
}

fn area(outline: &[Point]) -> f32 {
    edges(outline).map(|[a, b]| a[0] * b[1] - a[1] * b[0]).sum::<f32>().abs() / 2.0
}

#[cfg(test)]
mod tests {
    use super::*;

    const DART: [[f64; 2]; 3] = [[10.0, 14.0], [11.0, 10.0], [9.0, 10.0]];
    const SLAB: [[f64; 2]; 4] = [[9.0, 12.0], [11.0, 12.0], [11.0, 10.0], [9.0, 10.0]];

    #[test]
    fn bullets_hit_the_outline_as_it_is_turned() {
        let dart = Craft::new(&DART, &[], &[]);
        let [up, right] = [[0.0, 1.0], [1.0, 0.0]];
        assert!(dart.is_hit([0.0, 0.22], up) && dart.is_hit([0.1, -0.22], up));
        assert!(!dart.is_hit([0.1, 0.22], up) && !dart.is_hit([0.22, 0.0], up));
        assert!(dart.is_hit([0.22, 0.0], right) && !dart.is_hit([0.0, 0.22], right));
    }

    #[test]
    fn bulk_and_mounts_trade_off() {
        let corners = [[11.0, 10.0], [9.0, 10.0]];
        let dart = Craft::new(&DART, &corners, &corners);
        let slab = Craft::new(&SLAB, &corners, &corners);
        assert!(slab.hull() > dart.hull() && slab.speed() < dart.speed());

        let plain = Craft::new(&DART, &[DART[0]], &[[10.0, 10.0]]);
        assert!(plain.speed() < dart.speed() && plain.agility() < dart.agility());
        assert!(plain.firepower() == 1.0 && (1.1..1.9).contains(&dart.firepower()));

        let bare = Craft::new(&DART, &[], &[]);
        assert_eq!([bare.speed(), bare.firepower()], [0.0; 2]);
    }
}
