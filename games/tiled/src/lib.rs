//! Maps of the Tiled editor, read from its JSON or its XML and written as JSON. Nothing here knows
//! any game.
//!
//! A game says which tiles and objects are its own in a [`Schema`], and reads its maps through that.

mod encoding;
mod files;
mod format;
mod layers;
mod objects;
mod read;
mod syntax;
#[cfg(test)]
mod tests;
mod tilesets;
mod write;
mod xml;

use serde_json::Value;

pub use self::files::ReadFile;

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
    /// Row by row. 0 is no tile, and the game's tiles count from 1, however flipped. Without a
    /// [`Schema`], they count from the first tileset's first.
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

/// What a game's maps are made of. Whatever else a designer adds is left out, or passed on.
///
/// A tile is the game's if it is from the game's tileset, or has the class of one that is. The
/// [`Map`] has only those. It has every object, and the game's have their class as it is spelt here.
/// A layer with the class or the true property `decoration` is left out whole.
///
/// ```
/// use ludoforge_tiled::{Schema, Tileset};
///
/// let tileset = Tileset { name: "cave", image: "cave.png", tile_pixels: 8, classes: &["wall"] };
/// let text = r#"<map width="2" height="1" tilewidth="8" tileheight="8">
///     <layer><data encoding="csv">1,0</data></layer>
///     <objectgroup><object type="Start" x="12" y="4"/></objectgroup>
/// </map>"#;
/// let map = Schema::new(tileset, 64).with_objects(&["start"], &[]).parse("cave.tmx", text)?;
/// assert_eq!(map.layers[0].tiles, [1, 0]);
/// assert_eq!((&*map.objects[0].class, map.objects[0].cell), ("start", [1, 0]));
/// # Ok::<(), ludoforge_kind::input::InputError>(())
/// ```
pub struct Schema<'a> {
    tileset: Tileset<'a>,
    max_side: u32,
    single_classes: &'a [&'a str],
    other_classes: &'a [&'a str],
}
