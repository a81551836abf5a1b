//! Records an episode as an animated PNG.

use png::{BitDepth, ColorType, Compression, Encoder, EncodingError};

use crate::game::{Copies, Frame};
use crate::play::{Play, Table};

const MAX_FRAMES: u32 = 64;
const MAX_SIDE: usize = 400;
/// The game's steps a second, and the longest that any frame but the last is shown, in milliseconds.
const STEPS_A_SECOND: u32 = 30;
const LONGEST_FRAME: u32 = 100;
const LAST_FRAME: u16 = 1200;

/// Plays an episode of about `steps`. Nothing if the game has no pictures.
pub(crate) fn record(
    table: &mut Table,
    play: &Play,
    steps: u32,
    most_bytes: usize,
) -> Result<Option<Vec<u8>>, String> {
    let stride = steps.div_ceil(MAX_FRAMES).max(1);
    let mut frames: Vec<Frame> = Vec::new();
    let mut step = 0;
    let take_picture = |game: &mut dyn Copies| {
        // Counted back from the end, so that the last moment has a frame.
        let is_due = step <= steps && (steps - step).is_multiple_of(stride);
        step += 1;
        if is_due && let Some(frame) = game.render(0)?.filter(|frame| frame.height() > 0) {
            frames.push(shrink(&frame, frame.width.max(frame.height()).div_ceil(MAX_SIDE)));
        }
        Ok(())
    };
    table.play_watched(&[play], take_picture)?.remove(0)?;

    let Some(size) = frames.first().map(|first| (first.width, first.height())) else {
        return Ok(None);
    };
    frames.retain(|frame| (frame.width, frame.height()) == size);
    let delay = (1000 * stride / STEPS_A_SECOND).min(LONGEST_FRAME) as u16;
    loop {
        let png = encode(&frames, delay).map_err(|error| format!("its replay: {error}"))?;
        if png.len() <= most_bytes || frames[0].width.max(frames[0].height()) == 1 {
            return Ok(Some(png));
        }
        frames = frames.iter().map(|frame| shrink(frame, 2)).collect();
    }
}

/// Each pixel is the mean of a square of `factor` a side.
fn shrink(frame: &Frame, factor: usize) -> Frame {
    if factor == 1 {
        return frame.clone();
    }

    let width = frame.width.div_ceil(factor);
    let mut pixels = Vec::new();
    for band in frame.pixels[..frame.width * frame.height()].chunks(frame.width * factor) {
        // Down the columns first, which is vectorised.
        let mut columns = vec![[0_u32; 3]; frame.width];
        for row in band.chunks(frame.width) {
            let sums = columns.as_flattened_mut().iter_mut();
            sums.zip(row.as_flattened()).for_each(|(sum, &value)| *sum += u32::from(value));
        }

        let rows = band.len() / frame.width;
        pixels.extend(columns.chunks(factor).map(|square| {
            let sum = |channel: usize| square.iter().map(|it| it[channel] as f32).sum::<f32>();
            std::array::from_fn(|channel| (sum(channel) / (square.len() * rows) as f32) as u8)
        }));
    }
    Frame { width, pixels }
}

/// A viewer that does not animate shows the last frame.
fn encode(frames: &[Frame], delay: u16) -> Result<Vec<u8>, EncodingError> {
    let last = &frames[frames.len() - 1];
    let mut png = Vec::new();
    let mut encoder = Encoder::new(&mut png, last.width as u32, last.height() as u32);
    encoder.set_color(ColorType::Rgb);
    encoder.set_depth(BitDepth::Eight);
    encoder.set_compression(Compression::Balanced);
    encoder.set_animated(frames.len() as u32 + 1, 0)?;

    // The loop begins where it ends, which is also the still picture.
    let mut writer = encoder.write_header()?;
    writer.set_frame_delay(LAST_FRAME, 1000)?;
    writer.write_image_data(last.pixels.as_flattened())?;

    writer.set_frame_delay(delay, 1000)?;
    for (before, frame) in std::iter::once(last).chain(frames).zip(frames) {
        let [columns, rows] = changed(before, frame);
        writer.reset_frame_position()?;
        writer.set_frame_dimension(columns.len() as u32, rows.len() as u32)?;
        writer.set_frame_position(columns.start as u32, rows.start as u32)?;

        let part =
            rows.flat_map(|y| frame.pixels[y * frame.width..][columns.clone()].as_flattened());
        writer.write_image_data(&Vec::from_iter(part.copied()))?;
    }
    writer.finish().map(|()| png)
}

/// The columns and rows that hold every change, or one pixel if there is none.
fn changed(before: &Frame, after: &Frame) -> [std::ops::Range<usize>; 2] {
    let mut spans: Option<[std::ops::Range<usize>; 2]> = None;
    for at in (0..after.pixels.len()).filter(|&at| before.pixels[at] != after.pixels[at]) {
        let place = [at % after.width, at / after.width];
        let spans = spans.get_or_insert(place.map(|it| it..it + 1));
        for (span, it) in spans.iter_mut().zip(place) {
            *span = span.start.min(it)..span.end.max(it + 1);
        }
    }
    spans.unwrap_or([0..1, 0..1])
}
