//! Walks a map's layers, and keeps the tiles and objects that are the game's.

use std::collections::BTreeMap;
use std::path::Path;

use ludoforge_kind::input::{Invalid, position_of, within};
use serde_json::Value;

use crate::encoding::decode;
use crate::files::{Files, beside};
use crate::format::{AnyLayer, AnyObject, MapFile};
use crate::objects::{Instance, Template};
use crate::tilesets::{DECORATION, ID_BITS, Tile, Tilesets};
use crate::{Object, Schema};

pub(crate) const MARK_LAYER: &str = "give its layer the property `decoration`, set to true";
/// A few bytes can unpack to a whole layer, so the work is capped at that of this many.
const MAX_LAYERS: usize = 256;

/// A column and a row, which may be outside the map.
pub(crate) type Cell = [i64; 2];

/// The game's tiles in one layer.
pub(crate) struct Painted {
    pub(crate) name: String,
    pub(crate) tiles: BTreeMap<Cell, u32>,
    pub(crate) is_hidden: bool,
}

pub(crate) struct Placed {
    pub(crate) object: Object,
    /// If not, the designer added it for their own ends.
    pub(crate) is_the_games: bool,
    pub(crate) is_hidden: bool,
}

/// What a layer has of its own and from the groups around it.
#[derive(Clone, Copy)]
struct View {
    /// In pixels.
    offset: [f64; 2],
    parallax: [f64; 2],
    is_hidden: bool,
}

impl View {
    fn inside(self, layer: &AnyLayer) -> Self {
        Self {
            offset: [self.offset[0] + layer.offsetx, self.offset[1] + layer.offsety],
            parallax: [
                self.parallax[0] * layer.parallaxx.unwrap_or(1.0),
                self.parallax[1] * layer.parallaxy.unwrap_or(1.0),
            ],
            is_hidden: self.is_hidden || layer.visible == Some(false) || layer.opacity == Some(0.0),
        }
    }

    /// The cell that holds a pixel of the layer.
    fn cell_at(self, pixel: [f64; 2], grid: [f64; 2]) -> Result<Cell, String> {
        /// Turning leaves a point that is on an edge a hair to one side of it.
        const HAIR: f64 = 1e-9;
        if self.parallax != [1.0; 2] {
            return Err(format!(
                "its layer has a parallax factor, so it has no one place; set that to 1, or {MARK_LAYER}"
            ));
        }
        let cell = |axis: usize| ((pixel[axis] + self.offset[axis]) / grid[axis] + HAIR).floor();
        // What is further out than an i32 reaches is too far anyway, and so is NaN.
        Ok([0, 1].map(|axis| (cell(axis).min(i32::MAX.into()) as i32).into()))
    }
}

/// A map's contents, before its bounds are known.
pub(crate) struct Contents {
    pub(crate) layers: Vec<Painted>,
    pub(crate) objects: Vec<Placed>,
    /// The name of a tileset whose tiles were left out as the designer's own.
    pub(crate) unknown_tileset: Option<String>,
}

struct Walk<'a> {
    file: &'a MapFile,
    path: &'a Path,
    schema: &'a Schema<'a>,
    files: &'a Files<'a>,
    grid: [f64; 2],
    tilesets: Tilesets,
    templates: BTreeMap<&'a str, Template>,
    cells_left: usize,
    contents: Contents,
}

impl Contents {
    pub(crate) fn of(
        file: &MapFile,
        path: &Path,
        schema: &Schema,
        files: &Files,
    ) -> Result<Self, Invalid> {
        let grid = [file.tilewidth, file.tileheight].map(f64::from);
        let mut tilesets = Tilesets::load(&file.tilesets, path, files, grid);
        tilesets.recognise(&schema.tileset);

        let side = schema.max_side as usize;
        let mut walk = Walk {
            file,
            path,
            schema,
            files,
            grid,
            tilesets,
            templates: BTreeMap::new(),
            cells_left: MAX_LAYERS.saturating_mul(side).saturating_mul(side),
            contents: Self { layers: Vec::new(), objects: Vec::new(), unknown_tileset: None },
        };
        walk.add_layers(
            &file.layers,
            View { offset: [0.0; 2], parallax: [1.0; 2], is_hidden: false },
        )?;
        Ok(walk.contents)
    }
}

fn is_decoration(layer: &AnyLayer) -> bool {
    let says = |text: &str, word| position_of(text, &[word]).is_some();
    let is_true =
        |value: &Value| *value == true || value.as_str().is_some_and(|it| says(it, "true"));
    says(&layer.class, DECORATION)
        || layer.properties.iter().any(|it| says(&it.name, DECORATION) && is_true(&it.value))
}

/// How messages name an object.
pub(crate) fn label(id: u32, name: &str) -> String {
    format!("object {id} {:?}", name.chars().take(40).collect::<String>())
}

impl<'a> Walk<'a> {
    fn add_layers(&mut self, layers: &'a [AnyLayer], outer: View) -> Result<(), Invalid> {
        for (at, layer) in layers.iter().enumerate().filter(|(_, layer)| !is_decoration(layer)) {
            self.add_layer(layer, outer.inside(layer))
                .map_err(|e| e.under(&format!("layers[{at}]")))?;
        }
        Ok(())
    }

    fn add_layer(&mut self, layer: &'a AnyLayer, view: View) -> Result<(), Invalid> {
        for object in &layer.objects {
            self.add_object(object, view).map_err(|problem| {
                Invalid::new("", format!("{}: {problem}", label(object.id, &object.name)))
            })?;
        }
        if layer.data.is_some() || !layer.chunks.is_empty() {
            self.add_tiles(layer, view)?;
        }
        self.add_layers(&layer.layers, view)
    }

    fn add_object(&mut self, own: &'a AnyObject, view: View) -> Result<(), String> {
        let reference = own.template.as_deref().filter(|reference| !reference.is_empty());
        if let Some(reference) = reference.filter(|it| !self.templates.contains_key(it)) {
            let template = Template::load(&beside(self.path, reference), self.files, self.grid);
            let template = template.map_err(|error| format!("its template is needed: {error}"))?;
            self.templates.insert(reference, template);
        }
        let instance = Instance::new(own, reference.map(|it| &self.templates[it]), &self.tilesets)?;

        // With no class that says otherwise, an object goes by its name. A text is somebody's note.
        let terrain = instance.tile.and_then(|tile| tile.number_among(self.schema.tileset.classes));
        let is_terrain = terrain.is_some()
            && !instance.states_class()
            && self.schema.object_class(instance.class()).is_none();
        let goes_by_name = (instance.class().is_empty() || is_terrain) && !instance.is_text();
        let known =
            self.schema.object_class(if goes_by_name { instance.name() } else { instance.class() });
        if is_terrain && known.is_none() {
            return Err(format!(
                "it shows one of the game's tiles, and those count only in tile layers; paint it in one, or {MARK_LAYER}"
            ));
        }

        let placement = if known.is_some() { view } else { View { parallax: [1.0; 2], ..view } };
        let object = Object {
            id: own.id,
            name: instance.name().to_owned(),
            class: known.unwrap_or(instance.class()).to_owned(),
            cell: placement.cell_at(instance.middle()?, self.grid)?,
            properties: instance.properties(self.files),
        };
        let is_hidden = view.is_hidden || instance.is_hidden();
        self.contents.objects.push(Placed { object, is_the_games: known.is_some(), is_hidden });
        Ok(())
    }

    fn add_tiles(&mut self, layer: &AnyLayer, view: View) -> Result<(), Invalid> {
        let name: String = layer.name.chars().take(40).collect();
        let refuse = |problem: String| Invalid::new("", format!("layer {name:?} has {problem}"));
        let mut tiles = BTreeMap::new();
        let mut first_unknown = None;

        for (at, block) in [layer].into_iter().chain(&layer.chunks).enumerate() {
            let used = self.used_cells(layer, block).map_err(|invalid| match at {
                0 => invalid,
                _ => invalid.under(&format!("chunks[{}]", at - 1)),
            })?;
            for (cell @ [x, y], gid) in used {
                let at_cell = |problem| refuse(format!("a tile at ({x}, {y}), and {problem}"));
                let Some(tile) = self.tilesets.tile(gid).map_err(at_cell)? else {
                    return Err(refuse(format!(
                        "the unknown tile {} at ({x}, {y}), which is in none of the map's tilesets; erase it",
                        gid & ID_BITS
                    )));
                };
                match self.number_of(tile, gid) {
                    Some(number) => {
                        _ = tiles.insert(self.shown_in(tile, cell, view).map_err(at_cell)?, number)
                    }
                    None if tile.is_decoration() => {}
                    None => {
                        _ = first_unknown
                            .get_or_insert_with(|| (cell, tile.tileset_name().to_owned()))
                    }
                }
            }
            let side = self.schema.max_side;
            if tiles.len() as u64 > u64::from(side) * u64::from(side) {
                return Err(refuse(format!("too many tiles; crop the map to {side} cells a side")));
            }
        }

        if let Some(([x, y], tileset)) = first_unknown {
            // Among the game's own tiles, one of the designer's could as well be meant as a wall.
            if !tiles.is_empty() {
                return Err(refuse(format!(
                    "the game's tiles, and at ({x}, {y}) an unknown tile from the tileset {tileset:?}; \
                     move that to a layer of its own, or give it one of the classes {}, {DECORATION}",
                    self.schema.tileset.classes.join(", ")
                )));
            }
            self.contents.unknown_tileset = Some(tileset);
            return Ok(());
        }
        if self.contents.layers.len() == MAX_LAYERS {
            return Err(Invalid::new("", format!("over {MAX_LAYERS} tile layers; merge some")));
        }
        self.contents.layers.push(Painted {
            name: layer.name.clone(),
            tiles,
            is_hidden: view.is_hidden,
        });
        Ok(())
    }

    /// The cells of a layer or of one of its chunks that have a tile, with its global id.
    fn used_cells(
        &mut self,
        layer: &AnyLayer,
        block: &AnyLayer,
    ) -> Result<Vec<(Cell, u32)>, Invalid> {
        let Some(data) = &block.data else { return Ok(Vec::new()) };
        let width = block.width.unwrap_or(self.file.width);
        let height = block.height.unwrap_or(self.file.height);
        within("width", width, 1..=self.schema.max_side)?;
        within("height", height, 1..=self.schema.max_side)?;

        let count = width as usize * height as usize;
        self.cells_left = self.cells_left.checked_sub(count).ok_or_else(|| {
            Invalid::new("", "the map has too many tiles in all its layers; merge some")
        })?;
        let gids = decode(data, &layer.compression, count).map_err(|problem| {
            Invalid::new("data", format!("{problem}; save it again in Tiled"))
        })?;

        let left = i64::from(block.x) + i64::from(block.startx);
        let top = i64::from(block.y) + i64::from(block.starty);
        let width = i64::from(width);
        let cells = (0..).map(|at| [left + at % width, top + at / width]);
        Ok(cells.zip(gids).filter(|(_, gid)| gid & ID_BITS != 0).collect())
    }

    /// Which of the game's tiles it is. With no game in mind, every tile counts.
    fn number_of(&self, tile: Tile, gid: u32) -> Option<u32> {
        match self.schema.tileset.classes {
            [] => Some((gid & ID_BITS) - self.tilesets.first_id() + 1),
            classes => tile.number_among(classes),
        }
    }

    /// The cell in which Tiled draws the middle of a tile that was painted in `cell`.
    fn shown_in(&self, tile: Tile, cell: Cell, view: View) -> Result<Cell, String> {
        let size = tile.size_in_layer();
        if (0..2).any(|axis| size[axis] >= 2.0 * self.grid[axis]) {
            return Err(format!(
                "its tileset makes that {} by {} pixels, which covers several cells; give the map and \
                 the tileset one tile size, or {MARK_LAYER}",
                size[0], size[1]
            ));
        }
        // A tile stands on the bottom left corner of its cell.
        let left = cell[0] as f64 * self.grid[0];
        let top = (cell[1] + 1) as f64 * self.grid[1] - size[1];
        let [x, y] = tile.middle_in(size);
        view.cell_at([left + x, top + y], self.grid)
    }
}
