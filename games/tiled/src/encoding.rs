//! A layer's tile numbers, however Tiled chose to save them.

use std::io::{self, Read};

use base64::prelude::{BASE64_STANDARD, Engine};
use flate2::read::{GzDecoder, ZlibDecoder};
use ruzstd::decoding::StreamingDecoder;
use serde_json::Value;

/// Exactly `count` global tile ids, with their flip bits.
pub(crate) fn decode(data: &Value, compression: &str, count: usize) -> Result<Vec<u32>, String> {
    let tiles: Vec<u32> = match data {
        Value::Array(items) => items.iter().map(tile_id).collect::<Result<_, _>>()?,
        Value::String(text) => {
            let packed = BASE64_STANDARD.decode(text.split_whitespace().collect::<String>());
            let packed = packed.map_err(|error| format!("it is not base64 ({error})"))?;
            // One tile too many is enough to show that the size is wrong.
            let bytes = unpack(&packed, compression, 4 * (count as u64 + 1))
                .map_err(|error| format!("it cannot be unpacked ({error})"))?;
            bytes.as_chunks().0.iter().map(|&tile| u32::from_le_bytes(tile)).collect()
        }
        _ => return Err("it is neither a list nor base64".to_owned()),
    };
    if tiles.len() != count {
        return Err(format!("it does not have the {count} tiles that its size calls for"));
    }
    Ok(tiles)
}

fn tile_id(item: &Value) -> Result<u32, String> {
    let whole = item.as_f64().filter(|&number| f64::from(number as u32) == number);
    whole
        .map(|number| number as u32)
        .ok_or_else(|| format!("{:.40} is not a tile", item.to_string()))
}

fn unpack(packed: &[u8], compression: &str, limit: u64) -> io::Result<Vec<u8>> {
    let reader: Box<dyn Read> = match compression {
        "" => Box::new(packed),
        "zlib" => Box::new(ZlibDecoder::new(packed)),
        "gzip" => Box::new(GzDecoder::new(packed)),
        "zstd" => Box::new(StreamingDecoder::new(packed).map_err(io::Error::other)?),
        other => return Err(io::Error::other(format!("unknown compression {other:?}"))),
    };
    let mut bytes = Vec::new();
    reader.take(limit).read_to_end(&mut bytes)?;
    Ok(bytes)
}
