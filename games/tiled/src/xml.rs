//! Tiled's XML files: `.tmx` maps, `.tsx` tilesets and `.tx` templates.

use std::fmt::Display;

use ludoforge_kind::input::InputError;
use roxmltree::{Document, Node, ParsingOptions};
use serde::de::IgnoredAny;
use serde_json::Value;

use crate::format::{
    AnyLayer, AnyObject, AnyTileset, MapFile, Point, Property, TemplateFile, TileEntry,
};

/// Groups are read by recursion. JSON's parser has much the same limit.
const MAX_DEPTH: usize = 64;

type Result<T> = std::result::Result<T, InputError>;

pub(crate) trait FromXml: Sized {
    const TAG: &str;

    fn from_xml(element: Element) -> Result<Self>;
}

pub(crate) fn parse<T: FromXml>(name: &str, text: &str) -> Result<T> {
    // Old versions of Tiled wrote a DOCTYPE. The parser never fetches one.
    let options = ParsingOptions { allow_dtd: true, ..ParsingOptions::default() };
    let document = Document::parse_with_options(text.trim_start(), options).map_err(|error| {
        InputError::new(format!("{name}:{}", error.pos().row), format!("{error}; correct the XML"))
    })?;

    let root = Element { file: name, node: document.root_element() };
    if root.tag() != T::TAG {
        return Err(
            root.fault(format!("it should be a <{}>; check that it is the right file", T::TAG))
        );
    }
    T::from_xml(root)
}

#[derive(Clone, Copy)]
pub(crate) struct Element<'a> {
    file: &'a str,
    node: Node<'a, 'a>,
}

impl<'a> Element<'a> {
    fn tag(self) -> &'a str {
        self.node.tag_name().name()
    }

    fn fault(self, problem: impl Display) -> InputError {
        let line = self.node.document().text_pos_at(self.node.range().start).row;
        InputError::new(format!("{}:{line}", self.file), format!("<{:.40}>: {problem}", self.tag()))
    }

    fn children(self, tags: &[&str]) -> impl Iterator<Item = Self> {
        let all = self.node.children().map(move |node| Self { node, ..self });
        all.filter(move |child| child.node.is_element() && tags.contains(&child.tag()))
    }

    fn child(self, tag: &str) -> Option<Self> {
        self.children(&[tag]).next()
    }

    fn all<T: FromXml>(self) -> Result<Vec<T>> {
        self.children(&[T::TAG]).map(T::from_xml).collect()
    }

    fn text(self, key: &str) -> String {
        self.node.attribute(key).unwrap_or_default().to_owned()
    }

    /// The text inside it, which comments may have cut into pieces.
    fn content(self) -> String {
        self.node.children().filter(Node::is_text).filter_map(|piece| piece.text()).collect()
    }

    fn parse_number(self, what: &str, text: &str) -> Result<f64> {
        let number = text.trim().parse().ok().filter(|number: &f64| number.is_finite());
        number.ok_or_else(|| {
            self.fault(format!(
                "`{what}` has \"{:.40}\"; write a number",
                text.escape_debug().to_string()
            ))
        })
    }

    fn number(self, key: &str) -> Result<Option<f64>> {
        self.node.attribute(key).map(|text| self.parse_number(key, text)).transpose()
    }

    fn whole<T: TryFrom<i64>>(self, key: &str) -> Result<Option<T>> {
        let convert = |number: f64| {
            let whole = T::try_from(number as i64).ok().filter(|_| number.fract() == 0.0);
            whole.ok_or_else(|| {
                self.fault(format!("`{key}` cannot be {number:?}; save the file again in Tiled"))
            })
        };
        self.number(key)?.map(convert).transpose()
    }

    fn required(self, key: &str) -> Result<u32> {
        self.whole(key)?.ok_or_else(|| self.fault(format!("`{key}` is missing; add it")))
    }

    fn flag(self, key: &str) -> Result<Option<bool>> {
        Ok(self.number(key)?.map(|number| number != 0.0))
    }

    fn point(self, x: &str, y: &str) -> Result<Point> {
        Ok(Point { x: self.number(x)?.unwrap_or(0.0), y: self.number(y)?.unwrap_or(0.0) })
    }

    fn properties(self) -> Result<Vec<Property>> {
        self.child("properties").map_or(Ok(Vec::new()), Self::all)
    }

    fn layers(self) -> Result<Vec<AnyLayer>> {
        if self.node.ancestors().nth(MAX_DEPTH).is_some() {
            return Err(self.fault(format!("it is about {MAX_DEPTH} groups deep; ungroup some")));
        }
        self.children(&["layer", "objectgroup", "group"]).map(AnyLayer::from_xml).collect()
    }

    /// The tiles in a `<data>` or a `<chunk>`, as JSON would have them.
    fn tiles(self, encoding: &str) -> Result<Value> {
        let content = self.content();
        match encoding {
            "base64" => Ok(content.into()),
            "csv" => content.split(',').map(|tile| self.parse_number("csv", tile)).collect(),
            "" => self
                .children(&["tile"])
                .map(|tile| Ok(tile.number("gid")?.unwrap_or(0.0)))
                .collect(),
            _ => Err(self.fault("its encoding is unknown; in Tiled, choose the layer format CSV")),
        }
    }

    /// The corners of its `<polygon>` or its `<polyline>`.
    fn corners(self, tag: &str) -> Result<Vec<Point>> {
        let Some(shape) = self.child(tag) else { return Ok(Vec::new()) };
        let corner = |pair: &str| {
            let (x, y) = pair.split_once(',').unwrap_or((pair, ""));
            Ok(Point { x: shape.parse_number("points", x)?, y: shape.parse_number("points", y)? })
        };
        shape.text("points").split_whitespace().map(corner).collect()
    }
}

impl FromXml for MapFile {
    const TAG: &str = "map";

    fn from_xml(map: Element) -> Result<Self> {
        Ok(Self {
            width: map.required("width")?,
            height: map.required("height")?,
            tilewidth: map.required("tilewidth")?,
            tileheight: map.required("tileheight")?,
            orientation: map.node.attribute("orientation").map(String::from),
            layers: map.layers()?,
            infinite: map.flag("infinite")?.unwrap_or(false),
            class: map.text("class"),
            tilesets: map.all()?,
            properties: map.properties()?,
            ..Self::default()
        })
    }
}

impl FromXml for AnyTileset {
    const TAG: &str = "tileset";

    fn from_xml(set: Element) -> Result<Self> {
        let offset = set.child("tileoffset").map(|offset| offset.point("x", "y"));
        Ok(Self {
            firstgid: set.whole("firstgid")?.unwrap_or(0),
            source: set.node.attribute("source").map(String::from),
            name: set.text("name"),
            image: set.child("image").map(|image| image.text("source")).unwrap_or_default(),
            tilecount: set.whole("tilecount")?,
            tilewidth: set.number("tilewidth")?,
            tileheight: set.number("tileheight")?,
            tileoffset: offset.transpose()?.unwrap_or_default(),
            objectalignment: set.node.attribute("objectalignment").map(String::from),
            tilerendersize: set.text("tilerendersize"),
            fillmode: set.text("fillmode"),
            tiles: set.all()?,
            ..Self::default()
        })
    }
}

impl FromXml for TileEntry {
    const TAG: &str = "tile";

    fn from_xml(tile: Element) -> Result<Self> {
        let of_image = |key| tile.child("image").map_or(Ok(None), |image| image.number(key));
        Ok(Self {
            id: tile.required("id")?,
            r#type: tile.text("type"),
            class: tile.text("class"),
            imagewidth: of_image("width")?,
            imageheight: of_image("height")?,
            width: tile.number("width")?,
            height: tile.number("height")?,
            properties: tile.properties()?,
            ..Self::default()
        })
    }
}

impl FromXml for Property {
    const TAG: &str = "property";

    fn from_xml(property: Element) -> Result<Self> {
        // Text of several lines is inside the element.
        let text =
            property.node.attribute("value").map_or_else(|| property.content(), String::from);
        let value = match &*property.text("type") {
            "bool" if text.is_empty() => false.into(),
            "int" | "float" | "object" if text.is_empty() => 0.into(),
            "bool" | "int" | "float" | "object" => text.parse().unwrap_or_else(|_| text.into()),
            _ => text.into(),
        };
        Ok(Self { name: property.text("name"), value, ..Self::default() })
    }
}

impl FromXml for AnyLayer {
    const TAG: &str = "layer";

    fn from_xml(element: Element) -> Result<Self> {
        let offset = element.point("offsetx", "offsety")?;
        let mut layer = Self {
            name: element.text("name"),
            class: element.text("class"),
            x: element.whole("x")?.unwrap_or(0),
            y: element.whole("y")?.unwrap_or(0),
            width: element.whole("width")?,
            height: element.whole("height")?,
            offsetx: offset.x,
            offsety: offset.y,
            parallaxx: element.number("parallaxx")?,
            parallaxy: element.number("parallaxy")?,
            visible: element.flag("visible")?,
            opacity: element.number("opacity")?,
            objects: element.all()?,
            layers: element.layers()?,
            properties: element.properties()?,
            ..Self::default()
        };
        let Some(data) = element.child("data") else { return Ok(layer) };

        let encoding = data.text("encoding");
        layer.compression = data.text("compression");
        for chunk in data.children(&["chunk"]) {
            layer.chunks.push(Self {
                x: chunk.whole("x")?.unwrap_or(0),
                y: chunk.whole("y")?.unwrap_or(0),
                width: chunk.whole("width")?,
                height: chunk.whole("height")?,
                data: Some(chunk.tiles(&encoding)?),
                ..Self::default()
            });
        }
        // An infinite map's empty layer has neither chunks nor tiles.
        if data.child("tile").is_some() || !data.content().trim().is_empty() {
            layer.data = Some(data.tiles(&encoding)?);
        }
        Ok(layer)
    }
}

impl FromXml for AnyObject {
    const TAG: &str = "object";

    fn from_xml(object: Element) -> Result<Self> {
        let place = object.point("x", "y")?;
        let size = object.point("width", "height")?;
        Ok(Self {
            id: object.whole("id")?.unwrap_or(0),
            name: object.text("name"),
            r#type: object.text("type"),
            class: object.text("class"),
            template: object.node.attribute("template").map(String::from),
            gid: object.whole("gid")?.unwrap_or(0),
            x: place.x,
            y: place.y,
            width: size.x,
            height: size.y,
            rotation: object.number("rotation")?,
            visible: object.flag("visible")?,
            opacity: object.number("opacity")?,
            point: object.child("point").is_some(),
            polygon: object.corners("polygon")?,
            polyline: object.corners("polyline")?,
            text: object.child("text").map(|_| IgnoredAny),
            properties: object.properties()?,
            ..Self::default()
        })
    }
}

impl FromXml for TemplateFile {
    const TAG: &str = "template";

    fn from_xml(template: Element) -> Result<Self> {
        let object = template.child("object");
        let object =
            object.ok_or_else(|| template.fault("it has no <object>; save it again in Tiled"))?;
        Ok(Self {
            tileset: template.all()?.pop(),
            object: AnyObject::from_xml(object)?,
            ..Self::default()
        })
    }
}
