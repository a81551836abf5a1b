//! What Tiled's files hold, under the names of its JSON format. `xml.rs` fills the same types.

use std::collections::BTreeMap;

use serde::Deserialize;
use serde::de::IgnoredAny;
use serde_json::Value;

/// The many fields that only matter for drawing.
type Others = BTreeMap<String, IgnoredAny>;

#[derive(Default, Deserialize)]
pub(crate) struct MapFile {
    pub(crate) width: u32,
    pub(crate) height: u32,
    pub(crate) tilewidth: u32,
    pub(crate) tileheight: u32,
    pub(crate) orientation: Option<String>,
    pub(crate) layers: Vec<AnyLayer>,
    #[serde(default)]
    pub(crate) infinite: bool,
    #[serde(default)]
    pub(crate) class: String,
    #[serde(default)]
    pub(crate) tilesets: Vec<AnyTileset>,
    #[serde(default)]
    pub(crate) properties: Vec<Property>,
    #[serde(flatten)]
    pub(crate) _others: Others,
}

/// A tileset in a map, one in a file of its own, or a reference to such a file.
#[derive(Clone, Default, Deserialize)]
#[serde(default)]
pub(crate) struct AnyTileset {
    pub(crate) firstgid: u32,
    pub(crate) source: Option<String>,
    pub(crate) name: String,
    pub(crate) image: String,
    pub(crate) tilecount: Option<u32>,
    pub(crate) tilewidth: Option<f64>,
    pub(crate) tileheight: Option<f64>,
    pub(crate) tileoffset: Point,
    pub(crate) objectalignment: Option<String>,
    pub(crate) tilerendersize: String,
    pub(crate) fillmode: String,
    pub(crate) tiles: Vec<TileEntry>,
    #[serde(flatten)]
    pub(crate) _others: Others,
}

#[derive(Clone, Default, Deserialize)]
#[serde(default)]
pub(crate) struct TileEntry {
    pub(crate) id: u32,
    pub(crate) r#type: String,
    /// What Tiled 1.9 called the type.
    pub(crate) class: String,
    /// The size of its own picture, in a collection of them.
    pub(crate) imagewidth: Option<f64>,
    pub(crate) imageheight: Option<f64>,
    /// The size of the part of that picture that it shows.
    pub(crate) width: Option<f64>,
    pub(crate) height: Option<f64>,
    pub(crate) properties: Vec<Property>,
    #[serde(flatten)]
    pub(crate) _others: Others,
}

#[derive(Clone, Copy, Default, Deserialize)]
#[serde(default)]
pub(crate) struct Point {
    pub(crate) x: f64,
    pub(crate) y: f64,
}

#[derive(Clone, Default, Deserialize)]
#[serde(default)]
pub(crate) struct Property {
    pub(crate) name: String,
    pub(crate) value: Value,
    #[serde(flatten)]
    pub(crate) _others: Others,
}

/// A layer of tiles, of objects or of other layers. An infinite map's chunk looks like the first.
#[derive(Default, Deserialize)]
#[serde(default)]
pub(crate) struct AnyLayer {
    pub(crate) name: String,
    pub(crate) class: String,
    pub(crate) x: i32,
    pub(crate) y: i32,
    pub(crate) startx: i32,
    pub(crate) starty: i32,
    pub(crate) width: Option<u32>,
    pub(crate) height: Option<u32>,
    pub(crate) offsetx: f64,
    pub(crate) offsety: f64,
    pub(crate) parallaxx: Option<f64>,
    pub(crate) parallaxy: Option<f64>,
    pub(crate) visible: Option<bool>,
    pub(crate) opacity: Option<f64>,
    pub(crate) compression: String,
    /// A list of numbers, or base64.
    pub(crate) data: Option<Value>,
    pub(crate) chunks: Vec<AnyLayer>,
    pub(crate) objects: Vec<AnyObject>,
    pub(crate) layers: Vec<AnyLayer>,
    pub(crate) properties: Vec<Property>,
    #[serde(flatten)]
    pub(crate) _others: Others,
}

#[derive(Default, Deserialize)]
#[serde(default)]
pub(crate) struct AnyObject {
    pub(crate) id: u32,
    pub(crate) name: String,
    pub(crate) r#type: String,
    /// What Tiled 1.9 called the type.
    pub(crate) class: String,
    pub(crate) template: Option<String>,
    /// 0 is no tile.
    pub(crate) gid: u32,
    pub(crate) x: f64,
    pub(crate) y: f64,
    pub(crate) width: f64,
    pub(crate) height: f64,
    pub(crate) rotation: Option<f64>,
    pub(crate) visible: Option<bool>,
    pub(crate) opacity: Option<f64>,
    pub(crate) point: bool,
    pub(crate) polygon: Vec<Point>,
    pub(crate) polyline: Vec<Point>,
    pub(crate) text: Option<IgnoredAny>,
    pub(crate) properties: Vec<Property>,
    #[serde(flatten)]
    pub(crate) _others: Others,
}

#[derive(Default, Deserialize)]
pub(crate) struct TemplateFile {
    pub(crate) tileset: Option<AnyTileset>,
    pub(crate) object: AnyObject,
    #[serde(flatten)]
    pub(crate) _others: Others,
}

/// A `.tiled-project` file, which is always JSON.
#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub(crate) struct ProjectFile {
    pub(crate) folders: Vec<String>,
    pub(crate) property_types: Vec<CustomType>,
    #[serde(flatten)]
    _others: Others,
}

/// A class and its members, or an enum, which has none.
#[derive(Default, Deserialize)]
#[serde(default)]
pub(crate) struct CustomType {
    pub(crate) name: String,
    pub(crate) members: Vec<Property>,
    #[serde(flatten)]
    _others: Others,
}

/// The first of some texts that is not empty.
pub(crate) fn first_given<'a>(texts: impl IntoIterator<Item = &'a str>) -> &'a str {
    texts.into_iter().find(|text| !text.is_empty()).unwrap_or_default()
}

impl TileEntry {
    pub(crate) fn class(&self) -> &str {
        first_given([&*self.class, &self.r#type])
    }
}

impl AnyObject {
    pub(crate) fn class(&self) -> &str {
        first_given([&*self.class, &self.r#type])
    }
}
