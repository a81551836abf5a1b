//! Maps in the JSON format of the Tiled editor. Nothing here knows any game.

mod read;
mod write;

use serde_json::Value;

/// Custom properties, by name.
pub type Properties = serde_json::Map<String, Value>;

/// A map of square-cornered cells, with its tiles from one tileset.
#[derive(Debug, PartialEq)]
pub struct Map {
    /// In cells.
    pub width: u32,
    /// In cells.
    pub height: u32,
    /// From the bottom layer up.
    pub layers: Vec<Layer>,
    /// Those of every object layer.
    pub objects: Vec<Object>,
    /// Its custom properties.
    pub properties: Properties,
}

/// A layer of tiles.
#[derive(Debug, PartialEq)]
pub struct Layer {
    /// What the editor calls it.
    pub name: String,
    /// Row by row. 0 is no tile, and the first tileset's tiles count from 1, however flipped.
    pub tiles: Vec<u32>,
}

/// Something that stands on a cell.
#[derive(Debug, PartialEq)]
pub struct Object {
    /// Unique in its map, counting from 1.
    pub id: u32,
    /// What the editor calls it.
    pub name: String,
    /// What sort of thing it is.
    pub class: String,
    /// The column and row of its middle, which may be outside the map.
    pub cell: [i64; 2],
    /// Its custom properties.
    pub properties: Properties,
}

/// A picture of square tiles in one row.
pub struct Tileset<'a> {
    /// What the editor calls it.
    pub name: &'a str,
    /// A path from the map's folder.
    pub image: &'a str,
    /// The side of a tile.
    pub tile_pixels: u32,
    /// Each tile's class.
    pub classes: &'a [&'a str],
}
