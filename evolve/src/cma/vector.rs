//! Vector arithmetic in a fixed order, so that every machine rounds alike.

pub(super) fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

/// Sets `target` to `kept` times itself plus `added` times `source`.
pub(super) fn blend(target: &mut [f64], kept: f64, source: &[f64], added: f64) {
    target.iter_mut().zip(source).for_each(|(old, new)| *old = kept * *old + added * new);
}

/// How many vectors [`add_weighted`] adds in one pass over its target.
pub(super) const GROUP: usize = 4;

/// Adds up to [`GROUP`] vectors to `target`, each by its weight, from the index `from` on.
pub(super) fn add_weighted(target: &mut [f64], from: usize, weights: &[f64], vectors: &[Vec<f64>]) {
    let target = &mut target[from..];
    if let (&[w_a, w_b, w_c, w_d], [a, b, c, d]) = (weights, vectors) {
        let [a, b, c, d] = [a, b, c, d].map(|vector| &vector[from..][..target.len()]);
        for (at, sum) in target.iter_mut().enumerate() {
            *sum += (w_a * a[at] + w_b * b[at]) + (w_c * c[at] + w_d * d[at]);
        }
    } else {
        for (&weight, vector) in weights.iter().zip(vectors) {
            blend(target, 1.0, &vector[from..], weight);
        }
    }
}
