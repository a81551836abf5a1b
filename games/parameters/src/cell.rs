//! The cells along one axis of a map.

/// Which of `count` equal cells between `bounds` holds `value`.
///
/// A value on an edge goes in the cell above it, and one beyond the bounds in the cell at that end.
pub fn cell_of(value: f64, bounds: [f64; 2], count: u32) -> u32 {
    // With whole numbers above and below the line, an edge is rounded once, to the very float
    // that a user gets by writing it. Scaling the value instead puts 0.29 below 29 hundredths.
    let scale = decimal_scale(bounds);
    let [low, high] = bounds.map(|end| if scale > 1.0 { (end * scale).round() } else { end });
    let cells = f64::from(count);
    let lower_edge = |cell: f64| (low * (cells - cell) + high * cell) / (cells * scale);

    let mut candidates = 0..count;
    while candidates.len() > 1 {
        let middle = candidates.start.midpoint(candidates.end);
        match value >= lower_edge(middle.into()) {
            true => candidates.start = middle,
            false => candidates.end = middle,
        }
    }
    candidates.start
}

/// The power of ten that makes whole numbers of both ends, or 1 if they have too many decimals.
fn decimal_scale(bounds: [f64; 2]) -> f64 {
    const MAX_DECIMALS: u32 = 10;
    let mut scales = (0..=MAX_DECIMALS).map(|decimals| 10_u64.pow(decimals) as f64);
    scales
        .find(|scale| bounds.iter().all(|&end| (end * scale).round() / scale == end))
        .unwrap_or(1.0)
}
