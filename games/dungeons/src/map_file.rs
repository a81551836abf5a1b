//! A level as a Tiled map, and the picture of its tiles.

use std::path::Path;
use std::sync::LazyLock;

use ludoforge_kind::input::{InputError, Invalid, known_format, position_of};
use ludoforge_tiled::{Layer, Map, Object, Properties, ReadFile, Schema, Tileset};

use crate::geometry::MAX_SIDE;
use crate::level::{Level, Tile};
use crate::thing::Thing;

/// What a map calls its tileset's picture, which belongs in the same folder.
pub const TILESET_FILE: &str = "dungeon-tiles.png";
const FORMAT: u32 = 1;
const TILE_PIXELS: u32 = 16;
const MAX_OBJECTS: usize = 50_000;
const TILES: [(Tile, &str, [u8; 3]); 3] = [
    (Tile::Floor, "floor", [233, 228, 216]),
    (Tile::Wall, "wall", [92, 100, 116]),
    (Tile::Door, "door", [201, 166, 107]),
];
const TILE_CLASSES: [&str; 3] = [TILES[0].1, TILES[1].1, TILES[2].1];
const END_CLASSES: [&str; 2] = ["start", "exit"];
static THING_CLASSES: LazyLock<[&str; 6]> = LazyLock::new(|| Thing::ALL.map(Thing::name));

fn our_tileset() -> Tileset<'static> {
    Tileset {
        name: "dungeon",
        image: TILESET_FILE,
        tile_pixels: TILE_PIXELS,
        classes: &TILE_CLASSES,
    }
}

fn schema() -> Schema<'static> {
    Schema::new(our_tileset(), MAX_SIDE as u32).with_objects(&END_CLASSES, &*THING_CLASSES)
}

impl Level {
    /// The text of its `.tmj` file.
    pub fn to_tiled(&self) -> String {
        let things = self.things.iter().map(|&(cell, thing)| (cell, thing.name()));
        let objects = [(self.start, "start"), (self.exit, "exit")].into_iter().chain(things);

        let object = |(id, (cell, class)): (u32, ([i32; 2], &str))| Object {
            id,
            name: String::new(),
            class: class.to_owned(),
            cell: cell.map(i64::from),
            properties: Properties::new(),
        };

        let tiles = self.tiles.iter().map(|&tile| tile as u32).collect();
        let map = Map {
            width: self.size[0] as u32,
            height: self.size[1] as u32,
            layers: vec![Layer { name: "dungeon".to_owned(), tiles }],
            objects: (1..).zip(objects).map(object).collect(),
            properties: Properties::from_iter([("format".to_owned(), FORMAT.into())]),
        };
        map.to_json(&our_tileset())
    }

    /// Reads a Tiled map, `.tmj` or `.tmx`, with the tilesets and templates that it names.
    pub fn read(path: &Path) -> Result<Self, InputError> {
        Self::of_map(&schema().read(path)?).map_err(|e| InputError::new(path.display(), e))
    }

    /// Like [`read`](Self::read), for text that errors will call `name`. It opens no file.
    pub fn parse(name: &str, text: &str) -> Result<Self, InputError> {
        Self::of_map(&schema().parse(name, text)?).map_err(|e| InputError::new(name, e))
    }

    /// Like [`parse`](Self::parse), with a way to get the files that the map names.
    pub fn parse_with(name: &str, text: &str, read: ReadFile) -> Result<Self, InputError> {
        Self::of_map(&schema().parse_with(name, text, read)?).map_err(|e| InputError::new(name, e))
    }

    fn of_map(map: &Map) -> Result<Self, Invalid> {
        // A new property in Tiled is a string, unless its author says otherwise.
        let format = map.properties.get("format");
        let format = format.and_then(|it| it.as_f64().or_else(|| it.as_str()?.trim().parse().ok()));
        known_format(format.map_or(FORMAT, |it| it as u32), FORMAT)?;
        if map.objects.len() > MAX_OBJECTS {
            return Err(Invalid::new("", format!("has over {MAX_OBJECTS} objects; remove some")));
        }

        let mut tiles = vec![Tile::Void; (map.width * map.height) as usize];
        for layer in &map.layers {
            for (tile, &number) in tiles.iter_mut().zip(&layer.tiles).filter(|it| *it.1 > 0) {
                *tile = TILES[number as usize - 1].0;
            }
        }

        let size = [map.width as i32, map.height as i32];
        let mut level = Self { size, tiles, start: [0; 2], exit: [0; 2], things: Vec::new() };
        let classes = [&THING_CLASSES[..], &END_CLASSES].concat();
        let mut ends = [Vec::new(), Vec::new()];
        for object in &map.objects {
            let refuse = |problem: &str| Invalid::new(format!("object {}", object.id), problem);
            // Any other object is the designer's own.
            let Some(class) = position_of(&object.class, &classes) else { continue };
            let cell = object.cell.map(|part| i32::try_from(part).unwrap_or(-1));
            if !level.is_open(cell) {
                return Err(refuse("is not on the floor; move it"));
            }
            match Thing::ALL.get(class) {
                Some(&thing) => level.things.push((cell, thing)),
                None => ends[class - Thing::ALL.len()].push(cell),
            }
        }
        match (&ends[0][..], &ends[1][..]) {
            (&[start], &[exit]) => Ok(Self { start, exit, ..level }),
            _ => Err(Invalid::new(
                "",
                "needs exactly one object of class start, and one of class exit",
            )),
        }
    }
}

/// The tiles as a PNG file.
pub fn tileset() -> Vec<u8> {
    let width = TILES.len() as u32 * TILE_PIXELS;
    let pixel = |at: u32| {
        let x = at % width;
        let y = at / width;
        let is_seam = x.is_multiple_of(TILE_PIXELS) || y == 0;
        TILES[(x / TILE_PIXELS) as usize].2.map(|part| if is_seam { part - 16 } else { part })
    };
    let pixels: Vec<u8> = (0..width * TILE_PIXELS).flat_map(pixel).collect();
    let mut file = Vec::new();
    let mut encoder = png::Encoder::new(&mut file, width, TILE_PIXELS);
    encoder.set_color(png::ColorType::Rgb);
    encoder.write_header().and_then(|mut to| to.write_image_data(&pixels)).expect("they fit");
    file
}
