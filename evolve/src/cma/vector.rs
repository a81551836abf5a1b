//! Vector arithmetic in a fixed order, so that every machine rounds alike.

pub(super) fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

/// Sets `target` to `kept` times itself plus `added` times `source`.
pub(super) fn blend(target: &mut [f64], kept: f64, source: &[f64], added: f64) {
    target.iter_mut().zip(source).for_each(|(old, new)| *old = kept * *old + added * new);
}
