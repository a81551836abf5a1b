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
#[inline(always)]
pub(super) fn add_weighted(target: &mut [f64], from: usize, weights: &[f64], vectors: &[Vec<f64>]) {
    let target = &mut target[from..];
    if let (&[w_a, w_b, w_c, w_d], [a, b, c, d]) = (weights, vectors) {
        let end = from + target.len();
        let [a, b, c, d] = [&a[from..end], &b[from..end], &c[from..end], &d[from..end]];
        for (at, sum) in target.iter_mut().enumerate() {
            *sum += (w_a * a[at] + w_b * b[at]) + (w_c * c[at] + w_d * d[at]);
        }
    } else {
        for (&weight, vector) in weights.iter().zip(vectors) {
            blend(target, 1.0, &vector[from..], weight);
        }
    }
}

/// Runs `kernel` with AVX2 if it may, which gives the same bits. It must be inlined to gain by that.
#[allow(unsafe_code)]
pub(super) fn vectorised(kernel: impl FnOnce()) {
    #[cfg(target_arch = "x86_64")]
    if crate::simd::Simd::best().level() >= crate::simd::Level::Avx2 {
        #[target_feature(enable = "avx2")]
        fn with_avx2(kernel: impl FnOnce()) {
            kernel();
        }
        // SAFETY: a `Simd` has only a level that this processor has.
        return unsafe { with_avx2(kernel) };
    }
    kernel();
}
