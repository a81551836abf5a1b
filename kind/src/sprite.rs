//! Transparent PNG sprites, painted from the same outlines as the SVG pictures.

use zeno::{Fill, Mask, Transform};

use crate::scene::{Scenery, Shape};

/// The side of a cell in an exported sprite, in pixels.
pub const CELL_PIXELS: u32 = 64;

/// A picture that starts transparent. Its bytes are the same on every machine.
///
/// ```
/// use ludoforge_kind::sprite::Canvas;
///
/// // 32 pixels square, showing x and y from -1 to 1.
/// let mut canvas = Canvas::new([32, 32], [-1.0, -1.0], 16.0);
/// canvas.fill("M0 -1L1 1H-1z", "#f0643c", 1.0);
/// assert!(canvas.to_png().starts_with(b"\x89PNG"));
/// ```
#[derive(Clone, Debug)]
pub struct Canvas {
    width: u32,
    height: u32,
    to_pixels: Transform,
    /// Red, green and blue, each already multiplied by the opacity that follows them.
    pixels: Vec<[f32; 4]>,
}

impl Canvas {
    /// `size` is in pixels. `corner` is the point at the top left, in the outlines' own units.
    pub fn new(size: [u32; 2], corner: [f32; 2], pixels_per_unit: f32) -> Self {
        let [width, height] = size.map(|side| side.max(1));
        let to_pixels = Transform::translation(-corner[0], -corner[1])
            .then_scale(pixels_per_unit, pixels_per_unit);
        let pixels = vec![[0.0; 4]; width as usize * height as usize];
        Self { width, height, to_pixels, pixels }
    }

    /// Paints an SVG path over what is there. An outline within another makes a hole.
    ///
    /// `colour` is `#rgb` or `#rrggbb`, and anything else is white. `opacity` is from 0 to 1.
    pub fn fill(&mut self, outline: &str, colour: &str, opacity: f32) {
        let mut mask = Mask::new(outline);
        mask.style(Fill::EvenOdd).transform(Some(self.to_pixels)).size(self.width, self.height);
        let (coverage, _) = mask.render();

        let [red, green, blue] = parse_colour(colour).unwrap_or([1.0; 3]);
        let covered = self.pixels.iter_mut().zip(coverage).filter(|(_, coverage)| *coverage > 0);
        for (pixel, coverage) in covered {
            let alpha = opacity.clamp(0.0, 1.0) * f32::from(coverage) / 255.0;
            for (below, paint) in pixel.iter_mut().zip([red, green, blue, 1.0]) {
                *below += (paint - *below) * alpha;
            }
        }
    }

    /// The picture as a PNG file, with 8 bits each of red, green, blue and alpha.
    pub fn to_png(&self) -> Vec<u8> {
        let straighten = |&[red, green, blue, alpha]: &[f32; 4]| {
            let scale = if alpha > 0.0 { alpha.recip() } else { 0.0 };
            [red * scale, green * scale, blue * scale, alpha].map(|it| (it * 255.0).round() as u8)
        };
        let bytes: Vec<u8> = self.pixels.iter().flat_map(straighten).collect();

        let mut file = Vec::new();
        let mut encoder = png::Encoder::new(&mut file, self.width, self.height);
        encoder.set_color(png::ColorType::Rgba);
        encoder
            .write_header()
            .and_then(|mut writer| writer.write_image_data(&bytes))
            .expect("a picture of a stated size can be written to memory");
        file
    }
}

fn parse_colour(colour: &str) -> Option<[f32; 3]> {
    let digits = colour.strip_prefix('#')?;
    let value = u32::from_str_radix(digits, 16).ok()?;
    match digits.len() {
        3 => Some([8, 4, 0].map(|shift| (value >> shift & 15) as f32 / 15.0)),
        6 => Some([16, 8, 0].map(|shift| (value >> shift & 255) as f32 / 255.0)),
        _ => None,
    }
}

impl Shape {
    /// A sprite's unit square as a transparent PNG, [`CELL_PIXELS`] on a side.
    pub fn to_png(&self) -> Vec<u8> {
        let mut canvas = Canvas::new([CELL_PIXELS; 2], [0.0; 2], CELL_PIXELS as f32);
        canvas.fill(&format!("M0 0{}", self.outline), &self.colour, 1.0);
        canvas.to_png()
    }
}

impl Scenery {
    /// Each shape that has a name, as a path for [`Export::add_file`](crate::Export::add_file),
    /// such as `sprites/power-up.png`, and a transparent PNG.
    pub fn sprite_files(&self) -> Vec<(String, Vec<u8>)> {
        let file = |shape: &Shape| {
            let words = shape.name().split(|letter: char| !letter.is_alphanumeric());
            let words: Vec<&str> = words.filter(|word| !word.is_empty()).collect();
            (format!("sprites/{}.png", words.join("-").to_lowercase()), shape.to_png())
        };
        self.shapes.iter().filter(|shape| !shape.name().is_empty()).map(file).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scene::PRIMARIES;

    fn decode(file: &[u8]) -> Vec<[u8; 4]> {
        let mut reader = png::Decoder::new(std::io::Cursor::new(file)).read_info().unwrap();
        let mut bytes = vec![0; reader.output_buffer_size().unwrap()];
        reader.next_frame(&mut bytes).unwrap();
        bytes.as_chunks().0.to_vec()
    }

    #[test]
    fn a_sprite_covers_its_outlines_area_in_its_colour_and_is_clear_elsewhere() {
        let areas = [0.84 * 0.76 / 2.0, 0.64 * 0.64, std::f64::consts::PI * 0.35 * 0.35];
        for ((name, colour, outline), area) in PRIMARIES.into_iter().zip(areas) {
            let pixels = decode(&Shape::new(name, colour, outline).to_png());
            let covered: f64 = pixels.iter().map(|pixel| f64::from(pixel[3]) / 255.0).sum();
            assert!((covered / pixels.len() as f64 - area).abs() < 0.005, "{name}: {covered}");
            assert_eq!(pixels[0], [0; 4]);

            // Edges keep the colour too, so that no dark fringe shows on a light ground.
            for [red, green, blue, _] in pixels.into_iter().filter(|pixel| pixel[3] > 0) {
                assert_eq!(format!("#{red:02x}{green:02x}{blue:02x}"), colour);
            }
        }
    }

    #[test]
    fn paint_blends_over_what_is_there_and_inner_outlines_are_holes() {
        let mut canvas = Canvas::new([3, 1], [10.0, 10.0], 1.0);
        canvas.fill("M10 10h3v1h-3zM11 10h1v1h-1z", "#f00", 1.0);
        canvas.fill("M11 10h2v1h-2z", "#0000ff", 0.5);
        assert_eq!(
            decode(&canvas.to_png()),
            [[255, 0, 0, 255], [0, 0, 255, 128], [128, 0, 128, 255]]
        );
    }

    #[test]
    fn sprite_files_are_named_safely_and_skip_nameless_shapes() {
        let shapes = ["../High Jump", ""].map(|name| Shape::new(name, "#fff", "h1v1z")).to_vec();
        let scenery = Scenery { size: [1.0; 2], view: [1.0; 2], layers: Vec::new(), shapes };
        let paths: Vec<String> = scenery.sprite_files().into_iter().map(|it| it.0).collect();
        assert_eq!(paths, ["sprites/high-jump.png"]);
    }
}
