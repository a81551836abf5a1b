//! The picture of the tiles, which Tiled shows.

use crate::physics::CELL_PIXELS;

pub(crate) const FILE: &str = "tiles.png";

const VINE: [&str; 8] = [
    "   1    ", "  21    ", "   13   ", "   122  ", "    1   ", "  321   ", "    1   ", "   12   ",
];
const DOOR: [&str; 8] = [
    "13222221", "13222221", "13211221", "13211221", "13221221", "13221221", "13222221", "13222221",
];
const LEDGE: [&str; 8] = [
    "33333333", "22222221", "21222121", "22222221", "11111111", "22212222", "22212222", "11111111",
];
const ROCK: [&str; 8] = [
    "33313333", "22212222", "22212222", "11111111", "13333333", "12222222", "12222222", "11111111",
];

/// For each cell value from 1: its name, its middle shade, and its pixels from dark to light.
pub(crate) const TILES: [(&str, [u8; 3], [&str; 8]); 6] = [
    ("vine", [84, 150, 84], VINE),
    ("red door", [205, 65, 60], DOOR),
    ("green door", [40, 160, 90], DOOR),
    ("blue door", [60, 110, 205], DOOR),
    ("ledge", [150, 115, 80], LEDGE),
    ("rock", [88, 94, 110], ROCK),
];

/// The tiles in one row.
pub(crate) fn png() -> Vec<u8> {
    let mut pixels = Vec::new();
    for row in 0..CELL_PIXELS as usize {
        for (_, colour, drawing) in TILES {
            for shade in drawing[row].chars().map(|digit| digit.to_digit(10)) {
                let lit = |channel: u8| (u32::from(channel) * (3 + shade.unwrap_or(0)) / 5) as u8;
                pixels.extend(colour.map(lit));
                pixels.push(if shade.is_some() { u8::MAX } else { 0 });
            }
        }
    }

    let mut file = Vec::new();
    let mut encoder = png::Encoder::new(&mut file, TILES.len() as u32 * CELL_PIXELS, CELL_PIXELS);
    encoder.set_color(png::ColorType::Rgba);
    let written = encoder.write_header().and_then(|mut writer| writer.write_image_data(&pixels));
    written.expect("the pixels fill the picture");

    file
}
