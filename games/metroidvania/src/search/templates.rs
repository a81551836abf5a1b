//! The borders and the insides that map tiles are made of.

use super::settings::Settings;
use crate::level::{BLUE_DOOR, GREEN_DOOR, LEDGE, RED_DOOR, ROCK, VINE};

/// Templates are drawn on a square of this many cells, and stretched to the job's tiles.
const SIDE: u32 = 16;

/// A cell value, and the left, top, width and height of a block of it.
pub(super) type Block = (u8, [u32; 4]);

/// A border has a bit for each closed side. The one with all four closed does not exist.
pub(super) const BORDERS: u8 = 15;

/// With the usual physics the player jumps 5 cells up, so anything higher waits for a power-up.
pub(super) const INSIDES: [&[Block]; 12] = [
    // A hall.
    &[(VINE, [3, 1, 1, 5]), (VINE, [11, 1, 1, 3]), (LEDGE, [5, 11, 6, 1])],
    // Two climbs, which lead on into the tile above.
    &[(LEDGE, [2, 14, 4, 1]), (LEDGE, [9, 10, 5, 1]), (LEDGE, [2, 6, 5, 1]), (LEDGE, [9, 2, 5, 1])],
    &[
        (LEDGE, [10, 14, 4, 1]),
        (LEDGE, [2, 10, 5, 1]),
        (LEDGE, [9, 6, 5, 1]),
        (LEDGE, [2, 2, 5, 1]),
        (VINE, [3, 3, 1, 2]),
    ],
    // A climb in steps of 8.
    &[(LEDGE, [5, 7, 6, 1]), (VINE, [6, 8, 1, 3]), (LEDGE, [3, 15, 10, 1])],
    // A wall of 7, and one of 11.
    &[(ROCK, [7, 8, 2, 7]), (ROCK, [3, 15, 10, 1])],
    &[(ROCK, [7, 4, 2, 11]), (VINE, [9, 4, 1, 4]), (ROCK, [3, 15, 10, 1])],
    // Three gates.
    &[(ROCK, [7, 0, 2, 11]), (RED_DOOR, [7, 11, 2, 4]), (ROCK, [0, 15, 16, 1])],
    &[
        (ROCK, [7, 0, 2, 11]),
        (GREEN_DOOR, [7, 11, 2, 4]),
        (ROCK, [4, 15, 8, 1]),
        (LEDGE, [4, 10, 3, 1]),
        (LEDGE, [9, 10, 3, 1]),
    ],
    &[
        (ROCK, [7, 0, 2, 11]),
        (BLUE_DOOR, [7, 11, 2, 4]),
        (ROCK, [0, 15, 12, 1]),
        (LEDGE, [12, 10, 3, 1]),
        (LEDGE, [9, 6, 3, 1]),
        (LEDGE, [12, 2, 3, 1]),
    ],
    // A hatch between two storeys.
    &[
        (ROCK, [0, 7, 16, 1]),
        (RED_DOOR, [6, 7, 4, 1]),
        (LEDGE, [5, 11, 6, 1]),
        (LEDGE, [11, 3, 3, 1]),
    ],
    // A vault.
    &[
        (ROCK, [4, 10, 8, 1]),
        (GREEN_DOOR, [4, 11, 1, 4]),
        (GREEN_DOOR, [11, 11, 1, 4]),
        (ROCK, [2, 15, 12, 1]),
    ],
    // Stairs up to a drop of 8.
    &[(ROCK, [4, 11, 4, 4]), (ROCK, [8, 7, 3, 8]), (VINE, [11, 7, 1, 5]), (ROCK, [1, 15, 10, 1])],
];

/// A block of a template, in cells from the corner of a tile of this size.
fn stretched((value, [x, y, across, down]): Block, [width, height]: [u32; 2]) -> Block {
    // A block keeps at least one cell, and one that reaches the far side stays on it.
    let stretch = |from: u32, length: u32, size: u32| {
        let [first, end] = [from, from + length].map(|at| at * size / SIDE);
        [first, (end - first).max(1)]
    };
    let [x, across] = stretch(x, across, width);
    let [y, down] = stretch(y, down, height);
    (value, [x, y, across, down])
}

/// Puts a block of a template in one tile of a map. Tiles count row by row from the top.
pub(super) fn paint(cells: &mut [u8], settings: &Settings, tile: u32, block: Block) {
    fill(cells, settings, tile, stretched(block, [settings.tile_width, settings.tile_height]));
}

/// The same, for a block that is already in the tile's cells.
fn fill(cells: &mut [u8], settings: &Settings, tile: u32, (value, [x, y, across, down]): Block) {
    let width = settings.size()[0];
    let left = tile % settings.columns * settings.tile_width;
    let top = tile / settings.columns * settings.tile_height;
    for row in top + y..top + y + down {
        cells[(row * width + left + x) as usize..][..across as usize].fill(value);
    }
}

/// Draws one of the paper's tiles.
pub(super) fn draw(cells: &mut [u8], settings: &Settings, tile: u32, border: u8, inside: u8) {
    for &block in INSIDES[usize::from(inside)] {
        paint(cells, settings, tile, block);
    }

    let Settings { tile_width: width, tile_height: height, .. } = *settings;
    let sides =
        [[0, 0, width, 1], [width - 1, 0, 1, height], [0, height - 1, width, 1], [0, 0, 1, height]];
    for (bit, side) in sides.into_iter().enumerate() {
        if border >> bit & 1 == 1 {
            fill(cells, settings, tile, (ROCK, side));
        }
    }
}
