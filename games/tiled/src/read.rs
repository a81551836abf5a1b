//! Reading a map, however Tiled chose to save it.

use std::collections::BTreeMap;
use std::io::{self, Read};

use base64::prelude::{BASE64_STANDARD, Engine};
use flate2::read::{GzDecoder, ZlibDecoder};
use ludoforge_kind::input::{InputError, Invalid, choose, parse_json, within};
use ruzstd::decoding::StreamingDecoder;
use serde::Deserialize;
use serde::de::IgnoredAny;
use serde_json::Value;

use super::{Layer, Map, Object, Properties};

/// The top four bits of a tile say how it is flipped and turned.
const TILE_NUMBER: u32 = u32::MAX >> 4;
const MAX_LAYERS: usize = 256;

/// The many fields that only matter for drawing.
type Others = BTreeMap<String, IgnoredAny>;

#[derive(Deserialize)]
struct File {
    width: u32,
    height: u32,
    tilewidth: u32,
    tileheight: u32,
    orientation: Option<String>,
    layers: Vec<AnyLayer>,
    #[serde(default)]
    tilesets: Vec<TilesetEntry>,
    #[serde(default)]
    properties: Vec<Property>,
    #[serde(flatten)]
    _others: Others,
}

#[derive(Deserialize)]
struct TilesetEntry {
    firstgid: u32,
    #[serde(flatten)]
    _others: Others,
}

#[derive(Default, Deserialize)]
#[serde(default)]
struct Property {
    name: String,
    value: Value,
    #[serde(flatten)]
    _others: Others,
}

/// A layer of tiles, of objects or of other layers. An infinite map's chunk looks like the first.
#[derive(Default, Deserialize)]
#[serde(default)]
struct AnyLayer {
    name: String,
    x: i32,
    y: i32,
    width: Option<u32>,
    height: Option<u32>,
    offsetx: f64,
    offsety: f64,
    compression: String,
    data: Option<Value>,
    chunks: Vec<AnyLayer>,
    objects: Vec<AnyObject>,
    layers: Vec<AnyLayer>,
    #[serde(flatten)]
    _others: Others,
}

#[derive(Default, Deserialize)]
#[serde(default)]
struct AnyObject {
    id: u32,
    name: String,
    r#type: String,
    /// What Tiled 1.9 called the type.
    class: String,
    template: Option<String>,
    gid: Option<u32>,
    x: f64,
    y: f64,
    width: f64,
    height: f64,
    properties: Vec<Property>,
    #[serde(flatten)]
    _others: Others,
}

/// A map's contents, before its bounds are known.
struct Contents<'a> {
    file: &'a File,
    max_side: u32,
    /// Each tile layer's name, and its tiles by cell.
    layers: Vec<(String, BTreeMap<[i64; 2], u32>)>,
    objects: Vec<Object>,
}

impl Map {
    /// Parses text, which errors will call `name`. No side may be over `max_side` cells.
    pub fn parse(name: &str, text: &str, max_side: u32) -> Result<Self, InputError> {
        if text.trim_start().starts_with('<') {
            return Err(InputError::new(name, "is XML; in Tiled, save it as a JSON map (.tmj)"));
        }
        let file: File = parse_json(name, text)?;
        Self::of_file(&file, max_side).map_err(|invalid| InputError::new(name, invalid))
    }

    fn of_file(file: &File, max_side: u32) -> Result<Self, Invalid> {
        let orientation = file.orientation.as_deref().unwrap_or("orthogonal");
        choose("orientation", orientation, &["orthogonal"])
            .map_err(|problem| Invalid::new("orientation", problem))?;
        within("tilewidth", file.tilewidth, 1..=4096)?;
        within("tileheight", file.tileheight, 1..=4096)?;
        let mut contents = Contents { file, max_side, layers: Vec::new(), objects: Vec::new() };
        contents.add_layers(&file.layers, [0.0; 2])?;

        // An infinite map may have been painted beyond its stated size, on any side.
        let painted = || contents.layers.iter().flat_map(|(_, tiles)| tiles.keys());
        let low = [0, 1].map(|axis| painted().map(|cell| cell[axis]).fold(0, i64::min));
        let side = |axis: usize, name, stated: u32| {
            let end = painted().map(|cell| cell[axis] + 1).fold(stated.into(), i64::max);
            within(name, end - low[axis], 1..=max_side.into()).map(|()| (end - low[axis]) as u32)
        };
        let (width, height) = (side(0, "width", file.width)?, side(1, "height", file.height)?);
        let layer = |(name, painted): (String, BTreeMap<[i64; 2], u32>)| {
            let mut tiles = vec![0; (width * height) as usize];
            for ([x, y], tile) in painted {
                tiles[((y - low[1]) * i64::from(width) + x - low[0]) as usize] = tile;
            }
            Layer { name, tiles }
        };
        let shifted = |object: Object| Object {
            cell: [0, 1].map(|axis| object.cell[axis].saturating_sub(low[axis])),
            ..object
        };
        Ok(Self {
            width,
            height,
            layers: contents.layers.into_iter().map(layer).collect(),
            objects: contents.objects.into_iter().map(shifted).collect(),
            properties: by_name(&file.properties),
        })
    }
}

impl Contents<'_> {
    /// `offset` is that of the groups around them, in pixels.
    fn add_layers(&mut self, layers: &[AnyLayer], offset: [f64; 2]) -> Result<(), Invalid> {
        for (at, layer) in layers.iter().enumerate() {
            let offset = [offset[0] + layer.offsetx, offset[1] + layer.offsety];
            self.add_layer(layer, offset).map_err(|e| e.under(&format!("layers[{at}]")))?;
        }
        Ok(())
    }

    fn add_layer(&mut self, layer: &AnyLayer, offset: [f64; 2]) -> Result<(), Invalid> {
        let pixels = [self.file.tilewidth, self.file.tileheight].map(f64::from);
        for (at, object) in layer.objects.iter().enumerate() {
            if object.template.is_some() {
                let problem =
                    "it comes from a template file; in Tiled, select it and choose Detach";
                return Err(Invalid::new(format!("objects[{at}]"), problem));
            }
            // An object that shows a tile hangs from its bottom left corner.
            let down = if object.gid.is_some() { -object.height } else { object.height };
            let middle = [object.x + object.width / 2.0, object.y + down / 2.0];
            self.objects.push(Object {
                id: object.id,
                name: object.name.clone(),
                class: if object.r#type.is_empty() { &object.class } else { &object.r#type }
                    .clone(),
                cell: [0, 1]
                    .map(|axis| ((middle[axis] + offset[axis]) / pixels[axis]).floor() as i64),
                properties: by_name(&object.properties),
            });
        }
        if layer.data.is_some() || !layer.chunks.is_empty() {
            let shift = [0, 1].map(|axis| i64::from((offset[axis] / pixels[axis]).round() as i32));
            let mut tiles = BTreeMap::new();
            self.paint(layer, &layer.compression, shift, &mut tiles)?;
            for (at, chunk) in layer.chunks.iter().enumerate() {
                self.paint(chunk, &layer.compression, shift, &mut tiles)
                    .map_err(|invalid| invalid.under(&format!("chunks[{at}]")))?;
            }
            self.layers.push((layer.name.clone(), tiles));
            if self.layers.len() > MAX_LAYERS {
                return Err(Invalid::new("", format!("over {MAX_LAYERS} tile layers; merge some")));
            }
        }
        self.add_layers(&layer.layers, offset)
    }

    fn paint(
        &self,
        block: &AnyLayer,
        compression: &str,
        shift: [i64; 2],
        painted: &mut BTreeMap<[i64; 2], u32>,
    ) -> Result<(), Invalid> {
        let Some(data) = &block.data else { return Ok(()) };
        let width = block.width.unwrap_or(self.file.width);
        let height = block.height.unwrap_or(self.file.height);
        within("width", width, 1..=self.max_side)?;
        within("height", height, 1..=self.max_side)?;
        let tiles = decode(data, compression, (width * height) as usize).map_err(|problem| {
            Invalid::new("data", format!("{problem}; save it again in Tiled"))
        })?;
        let first = self.file.tilesets.iter().map(|set| set.firstgid).min().unwrap_or(1);
        for (at, tile) in (0..).zip(tiles).map(|(at, tile)| (at, tile & TILE_NUMBER)) {
            if tile >= first.max(1) {
                let x = shift[0] + i64::from(block.x) + at % i64::from(width);
                let y = shift[1] + i64::from(block.y) + at / i64::from(width);
                painted.insert([x, y], tile - first + 1);
            }
        }
        if painted.len() > (self.max_side * self.max_side) as usize {
            return Err(Invalid::new(
                "",
                format!("crop the map to {} cells a side", self.max_side),
            ));
        }
        Ok(())
    }
}

fn decode(data: &Value, compression: &str, count: usize) -> Result<Vec<u32>, String> {
    let tiles = match data.as_str() {
        None => Vec::<u32>::deserialize(data).map_err(|error| error.to_string())?,
        Some(text) => {
            let packed = BASE64_STANDARD.decode(text.split_whitespace().collect::<String>());
            let packed = packed.map_err(|error| format!("it is not base64 ({error})"))?;
            // One tile too many is enough to show that the size is wrong.
            let bytes = unpack(&packed, compression, 4 * (count as u64 + 1))
                .map_err(|error| format!("it cannot be unpacked ({error})"))?;
            bytes.as_chunks().0.iter().map(|&tile| u32::from_le_bytes(tile)).collect()
        }
    };
    if tiles.len() != count {
        return Err(format!("it does not have the {count} tiles that its size calls for"));
    }
    Ok(tiles)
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

fn by_name(properties: &[Property]) -> Properties {
    properties.iter().map(|property| (property.name.clone(), property.value.clone())).collect()
}
