//! Pictures for a terminal, in Braille characters of two by four dots.

/// Rows of text. `is_inked` is given a dot's column and row, from the top left.
pub(super) fn lines(
    columns: usize,
    rows: usize,
    is_inked: impl Fn(usize, usize) -> bool,
) -> Vec<String> {
    const BITS: [[u32; 2]; 4] = [[0x01, 0x08], [0x02, 0x10], [0x04, 0x20], [0x40, 0x80]];
    let cell = |column: usize, row: usize| {
        let dots = (0..8).map(|dot| (dot % 2, dot / 2));
        let inked = dots.filter(|(x, y)| is_inked(2 * column + x, 4 * row + y));
        let bits: u32 = inked.map(|(x, y)| BITS[y][x]).sum();
        char::from_u32(0x2800 + bits).filter(|_| bits > 0).unwrap_or(' ')
    };
    (0..rows).map(|row| (0..columns).map(|column| cell(column, row)).collect()).collect()
}

/// Whether the middle of a dot is inside a polygon, whose corners are in dots.
pub(super) fn is_inside(corners: &[[f64; 2]], column: usize, row: usize) -> bool {
    let (x, y) = (column as f64 + 0.5, row as f64 + 0.5);
    let passes_to_the_right = |(a, b): &(&[f64; 2], &[f64; 2])| {
        (a[1] > y) != (b[1] > y) && x < a[0] + (b[0] - a[0]) * (y - a[1]) / (b[1] - a[1])
    };
    corners.iter().zip(corners.iter().cycle().skip(1)).filter(passes_to_the_right).count() % 2 == 1
}
