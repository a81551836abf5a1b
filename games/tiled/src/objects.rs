//! An object as Tiled shows it: with what it inherits, and in the place where it is drawn.

use std::path::Path;

use ludoforge_evolve::math::{cos, sin};
use ludoforge_kind::input::InputError;

use crate::Properties;
use crate::files::Files;
use crate::format::{AnyObject, Point, Property, TemplateFile, first_given};
use crate::tilesets::{Tile, Tilesets};

/// A template file, whose tile ids count in its own tileset.
pub(crate) struct Template {
    object: AnyObject,
    tilesets: Tilesets,
}

impl Template {
    pub(crate) fn load(path: &Path, files: &Files, grid: [f64; 2]) -> Result<Self, InputError> {
        let file: TemplateFile = files.load(path)?;
        let tilesets = Tilesets::load(file.tileset.as_slice(), path, files, grid);
        Ok(Self { object: file.object, tilesets })
    }
}

/// An object's own fields count first, then its template's, then its tile's.
pub(crate) struct Instance<'a> {
    own: &'a AnyObject,
    template: Option<&'a AnyObject>,
    pub(crate) tile: Option<Tile<'a>>,
}

impl<'a> Instance<'a> {
    pub(crate) fn new(
        own: &'a AnyObject,
        template: Option<&'a Template>,
        tilesets: &'a Tilesets,
    ) -> Result<Self, String> {
        let tile = match template {
            Some(template) if own.gid == 0 => template.tilesets.tile(template.object.gid)?,
            _ => tilesets.tile(own.gid)?,
        };
        Ok(Self { own, template: template.map(|template| &template.object), tile })
    }

    fn sources(&self) -> impl Iterator<Item = &'a AnyObject> + use<'a> {
        [self.own].into_iter().chain(self.template)
    }

    pub(crate) fn name(&self) -> &'a str {
        first_given(self.sources().map(|object| &*object.name))
    }

    pub(crate) fn class(&self) -> &'a str {
        first_given(self.sources().map(AnyObject::class).chain(self.tile.map(Tile::class)))
    }

    /// Whether it or its template has a class, and not only its tile.
    pub(crate) fn states_class(&self) -> bool {
        self.sources().any(|object| !object.class().is_empty())
    }

    pub(crate) fn is_text(&self) -> bool {
        self.sources().any(|object| object.text.is_some())
    }

    pub(crate) fn is_hidden(&self) -> bool {
        self.sources().find_map(|object| object.visible) == Some(false)
            || self.sources().find_map(|object| object.opacity) == Some(0.0)
    }

    pub(crate) fn properties(&self, files: &Files) -> Properties {
        let stated = self.sources().flat_map(|object| &object.properties);
        let of_tile = self.tile.into_iter().flat_map(Tile::properties);
        by_name(stated.chain(of_tile).chain(files.members_of(self.class())))
    }

    /// Where its middle is in its layer, in pixels.
    pub(crate) fn middle(&self) -> Result<[f64; 2], String> {
        let [x, y] = self.unturned_middle()?;
        // Tiled turns an object clockwise about its x and y.
        let degrees = self.sources().find_map(|object| object.rotation).unwrap_or(0.0);
        let angle = (degrees % 360.0).to_radians();
        Ok([
            self.own.x + x * cos(angle) - y * sin(angle),
            self.own.y + x * sin(angle) + y * cos(angle),
        ])
    }

    /// From its x and y.
    fn unturned_middle(&self) -> Result<[f64; 2], String> {
        let mut sizes = self.sources().map(|object| [object.width, object.height]);
        let stated = sizes.find(|size| size[0] > 0.0 && size[1] > 0.0);
        let size = stated.unwrap_or([self.own.width, self.own.height]);

        if let Some(tile) = self.tile {
            let size =
                [0, 1].map(|axis| if size[axis] == 0.0 { tile.size()[axis] } else { size[axis] });
            let middle = tile.middle_in(size);
            let anchor = tile.anchor()?;
            return Ok([0, 1].map(|axis| middle[axis] - anchor[axis] * size[axis]));
        }

        let of_shape = |object: &AnyObject| match object.point {
            true => Some([0.0; 2]),
            false => middle_of(&object.polygon).or_else(|| middle_of(&object.polyline)),
        };
        Ok(self.sources().find_map(of_shape).unwrap_or(size.map(|side| side / 2.0)))
    }
}

/// The middle of the box around some corners.
fn middle_of(corners: &[Point]) -> Option<[f64; 2]> {
    let between_ends = |part: fn(&Point) -> f64| {
        let values = || corners.iter().map(part);
        Some(values().reduce(f64::min)?.midpoint(values().reduce(f64::max)?))
    };
    Some([between_ends(|corner| corner.x)?, between_ends(|corner| corner.y)?])
}

/// Of properties with one name, the first counts.
pub(crate) fn by_name<'a>(properties: impl Iterator<Item = &'a Property>) -> Properties {
    let mut named = Properties::new();
    for Property { name, value, .. } in properties {
        named.entry(name).or_insert_with(|| value.clone());
    }
    named
}
