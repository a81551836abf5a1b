//! How much two hulls look alike.

use super::geometry::{Bounds, Polygon};
use super::hull::Hull;
use super::property::Outline;

impl Hull {
    /// How much two hulls look alike, from 0 to 1: their largest intersection over union, as they
    /// are, centred at equal size, or stretched to the same box. Each must have an inside.
    pub fn overlap(&self, other: &Self) -> Option<f64> {
        let are_simple = [self, other].iter().all(|hull| Outline::new(&hull.points).is_simple());
        are_simple.then(|| Silhouette::new(self).overlap(&Silhouette::new(other)))
    }
}

/// A hull's outline, in each way that it is laid over another.
pub(super) struct Silhouette([Polygon; 3]);

impl Silhouette {
    /// The outline must be simple.
    pub(super) fn new(hull: &Hull) -> Self {
        // Stretched to fill a square, a wider copy is still a copy.
        let stretched = centred(hull, |bounds| bounds.half_size.map(f64::recip));
        Self([Polygon::new(&hull.points), pictured(hull), stretched])
    }

    /// See [`Hull::overlap`].
    pub(super) fn overlap(&self, other: &Self) -> f64 {
        self.0.iter().zip(&other.0).map(|(ours, theirs)| ours.likeness(theirs)).fold(0.0, f64::max)
    }
}

/// A hull centred and scaled to one size, as its picture shows it.
pub(super) fn pictured(hull: &Hull) -> Polygon {
    centred(hull, |bounds| [bounds.reach().recip(); 2])
}

fn centred(hull: &Hull, scale_for: fn(&Bounds) -> [f64; 2]) -> Polygon {
    let bounds = Bounds::of(&hull.points);
    let scale = scale_for(&bounds);
    Polygon::new(&hull.points).placed(scale, [0, 1].map(|axis| -bounds.centre[axis] * scale[axis]))
}
