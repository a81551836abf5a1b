//! What a hull must keep to, and how far it is from doing so.

use ludoforge_kind::input::{Invalid, within};
use serde::{Deserialize, Serialize};

use super::encoding::VERTICES;
use super::geometry::distance;
use super::hull::{Equipment, Hull};
use super::property::Outline;
use super::thickness::pinched_share;

/// A line of fire that is inside for less than this share of the hull's size is only rounding.
const GRAZE: f64 = 1e-9;

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(default)]
pub(super) struct Constraints {
    pub(super) min_area: f64,
    pub(super) min_weapons: u32,
    pub(super) max_weapons: Option<u32>,
    pub(super) min_thrusters: u32,
    pub(super) max_thrusters: Option<u32>,
    /// How far off the centre line the weapons may be on average, and likewise the thrusters,
    /// as a share of half the hull's width.
    pub(super) max_imbalance: f64,
    /// Of any part of the hull, and of any gap in it, as a share of its longer side.
    pub(super) min_thickness: f64,
    /// Between any two attachments, also as a share of the longer side.
    pub(super) min_mount_spacing: f64,
}

impl Default for Constraints {
    fn default() -> Self {
        Self {
            min_area: 0.1,
            min_weapons: 0,
            max_weapons: None,
            min_thrusters: 0,
            max_thrusters: None,
            max_imbalance: 1.0,
            min_thickness: 0.0,
            min_mount_spacing: 0.0,
        }
    }
}

/// A constraint that a hull can break.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Constraint {
    /// The outline must not cross or touch itself.
    Outline,
    /// The area must reach a minimum.
    Area,
    /// The number of weapons must be within bounds.
    Weapons,
    /// The number of thrusters must be within bounds.
    Thrusters,
    /// No attachment may fire into the hull.
    LineOfFire,
    /// The attachments must not sit to one side.
    Balance,
    /// The hull must have no whisker, neck or crack that is thinner than a minimum.
    Thickness,
    /// The attachments must stand apart.
    MountSpacing,
}

impl Constraint {
    /// What is wrong with a hull that breaks it.
    pub fn complaint(self) -> &'static str {
        match self {
            Self::Outline => "the outline crosses or touches itself",
            Self::Area => "the area is below the minimum",
            Self::Weapons => "there are too few or too many weapons",
            Self::Thrusters => "there are too few or too many thrusters",
            Self::LineOfFire => "an attachment fires into the hull",
            Self::Balance => "the weapons or the thrusters sit to one side",
            Self::Thickness => "a part of the hull, or a gap in it, is too thin",
            Self::MountSpacing => "two attachments are too close together",
        }
    }
}

/// A broken constraint.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub struct Violation {
    /// Which one.
    pub constraint: Constraint,
    /// How far the hull is from keeping it: above 0, and about 1 for a bad case.
    pub distance: f64,
}

impl Constraints {
    pub(super) fn check(&self) -> Result<(), Invalid> {
        const MOST: u32 = VERTICES as u32;
        within("min_area", self.min_area, 0.0001..=4.0)?;
        within("min_weapons", self.min_weapons, 0..=MOST)?;
        within("min_thrusters", self.min_thrusters, 0..=MOST - self.min_weapons)?;
        within("max_weapons", self.max_weapons.unwrap_or(MOST), self.min_weapons..=MOST)?;
        within("max_thrusters", self.max_thrusters.unwrap_or(MOST), self.min_thrusters..=MOST)?;
        within("max_imbalance", self.max_imbalance, 0.001..=1.0)?;
        if self.min_thickness != 0.0 {
            within("min_thickness", self.min_thickness, 0.01..=0.5)?;
        }
        within("min_mount_spacing", self.min_mount_spacing, 0.0..=1.0)
    }

    pub(super) fn violations(&self, hull: &Hull, outline: &Outline) -> Vec<Violation> {
        let miscount = |kind, least: u32, most: Option<u32>| {
            let count = hull.mounts(kind).count() as u32;
            let missing = f64::from(least.saturating_sub(count)) / f64::from(least.max(1));
            missing + f64::from(count.saturating_sub(most.unwrap_or(count))) / VERTICES as f64
        };

        let weapons = miscount(Equipment::Weapon, self.min_weapons, self.max_weapons);
        let thrusters = miscount(Equipment::Thruster, self.min_thrusters, self.max_thrusters);
        let balance = |kind| (imbalance(hull, outline, kind) - self.max_imbalance).max(0.0);

        // A sliver too thin to measure has no area to speak of, however long it is.
        let is_flat = outline.tangle == 0.0 && !outline.is_simple();
        let area = if is_flat { 0.0 } else { outline.polygon.area() };

        let side = 2.0 * outline.bounds.reach();
        let has_thickness = self.min_thickness > 0.0 && outline.is_simple();
        let pinch = has_thickness.then(|| pinched_share(&hull.points, self.min_thickness * side));

        let distances = [
            (Constraint::Outline, outline.tangle),
            (Constraint::Area, 1.0 - area / self.min_area),
            (Constraint::Weapons, weapons),
            (Constraint::Thrusters, thrusters),
            (Constraint::LineOfFire, obstruction(hull, outline)),
            (Constraint::Balance, balance(Equipment::Weapon) + balance(Equipment::Thruster)),
            (Constraint::Thickness, pinch.unwrap_or(0.0)),
            (Constraint::MountSpacing, crowding(hull, self.min_mount_spacing * side)),
        ];

        let broken = distances.into_iter().filter(|(_, distance)| *distance > 0.0);
        broken.map(|(constraint, distance)| Violation { constraint, distance }).collect()
    }
}

/// The length of hull in the attachments' way: 1 for eight that each fire through all of it.
fn obstruction(hull: &Hull, outline: &Outline) -> f64 {
    let depth = |kind, heading| {
        let shares = hull.mounts(kind).map(move |mount| {
            outline.polygon.depth_along(mount, heading) / (2.0 * outline.bounds.reach())
        });
        shares.filter(|&share| share > GRAZE).sum::<f64>()
    };
    (depth(Equipment::Weapon, 1.0) + depth(Equipment::Thruster, -1.0)) / 8.0
}

/// By how much each attachment is too close to an earlier one: 1 for eight that sit on others.
fn crowding(hull: &Hull, spacing: f64) -> f64 {
    if spacing == 0.0 {
        return 0.0;
    }

    let place = |index: usize| hull.points[hull.attachments[index].point];
    let shortfall = |index: usize| {
        let gaps = (0..index).map(|earlier| distance(place(index), place(earlier)));
        1.0 - gaps.fold(spacing, f64::min) / spacing
    };
    (0..hull.attachments.len()).map(shortfall).sum::<f64>() / 8.0
}

fn imbalance(hull: &Hull, outline: &Outline, kind: Equipment) -> f64 {
    let offset: f64 = hull.mounts(kind).map(|[x, _]| x - outline.bounds.centre[0]).sum();
    let most = hull.mounts(kind).count() as f64 * outline.bounds.half_size[0];
    if most > 0.0 { (offset.abs() / most).min(1.0) } else { 0.0 }
}
