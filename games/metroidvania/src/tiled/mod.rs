//! Maps in the JSON format of the Tiled editor. Nothing here knows any game.

mod read;
mod write;

use serde_json::Value;

/// Custom properties, by name.
pub(crate) type Properties = serde_json::Map<String, Value>;

/// A map of square-cornered cells, with its tiles from one tileset.
#[derive(Debug, PartialEq)]
pub(crate) struct Map {
    pub(crate) width: u32,
    pub(crate) height: u32,
    /// From the bottom layer up.
    pub(crate) layers: Vec<Layer>,
    /// Those of every object layer.
    pub(crate) objects: Vec<Object>,
    pub(crate) properties: Properties,
}

#[derive(Debug, PartialEq)]
pub(crate) struct Layer {
    pub(crate) name: String,
    /// Row by row. 0 is no tile, and the first tileset's tiles count from 1, however flipped.
    pub(crate) tiles: Vec<u32>,
}

#[derive(Debug, PartialEq)]
pub(crate) struct Object {
    pub(crate) id: u32,
    pub(crate) name: String,
    pub(crate) class: String,
    /// The column and row of its middle, which may be outside the map.
    pub(crate) cell: [i64; 2],
    pub(crate) properties: Properties,
}

/// A picture of square tiles in one row.
pub(crate) struct Tileset<'a> {
    pub(crate) name: &'a str,
    /// A path from the map's folder.
    pub(crate) image: &'a str,
    pub(crate) tile_pixels: u32,
    /// Each tile's class.
    pub(crate) classes: &'a [&'a str],
}
