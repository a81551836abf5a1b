//! From a global tile id to its tile: what that means to the game, and where Tiled draws it.

use std::path::Path;

use ludoforge_kind::input::{InputError, choose, position_of};

use crate::Tileset;
use crate::files::{Files, beside};
use crate::format::{AnyTileset, Property, TileEntry};

/// The class of a tile or a layer that the game is to leave out. A layer may have it as a property.
pub(crate) const DECORATION: &str = "decoration";
/// The top four bits of an id say how its tile is flipped and turned.
pub(crate) const ID_BITS: u32 = u32::MAX >> 4;
const FLIPPED_DIAGONALLY: u32 = 1 << 29;

/// For each `objectalignment`, the share of an object's width and height that its x and y point at.
const ALIGNMENTS: [(&str, [f64; 2]); 10] = [
    ("unspecified", [0.0, 1.0]),
    ("topleft", [0.0, 0.0]),
    ("top", [0.5, 0.0]),
    ("topright", [1.0, 0.0]),
    ("left", [0.0, 0.5]),
    ("center", [0.5, 0.5]),
    ("right", [1.0, 0.5]),
    ("bottomleft", [0.0, 1.0]),
    ("bottom", [0.5, 1.0]),
    ("bottomright", [1.0, 1.0]),
];

/// The tilesets of a map or of a template, in order of their first ids.
pub(crate) struct Tilesets {
    sets: Vec<Loaded>,
    /// The size of the map's cells, in pixels.
    grid: [f64; 2],
}

struct Loaded {
    first_id: u32,
    /// An error matters only once one of its tiles is used.
    content: Result<AnyTileset, InputError>,
    /// Whether it is the one that the game wrote, whose tiles need no class.
    is_the_games: bool,
}

/// One use of a tile.
#[derive(Clone, Copy)]
pub(crate) struct Tile<'a> {
    set: &'a AnyTileset,
    entry: Option<&'a TileEntry>,
    /// Its place in the game's own tileset, if it is from there.
    index: Option<u32>,
    is_flipped_diagonally: bool,
    grid: [f64; 2],
}

impl Tilesets {
    /// `owner` is the file that lists them.
    pub(crate) fn load(listed: &[AnyTileset], owner: &Path, files: &Files, grid: [f64; 2]) -> Self {
        let load = |entry: &AnyTileset| {
            let mut content = match &entry.source {
                Some(source) => files.load(&beside(owner, source)),
                None => Ok(entry.clone()),
            };
            content.iter_mut().for_each(|set| set.tiles.sort_by_key(|tile| tile.id));
            Loaded { first_id: entry.firstgid.max(1), content, is_the_games: false }
        };
        let mut sets: Vec<_> = listed.iter().map(load).collect();
        sets.sort_by_key(|set| set.first_id);
        Self { sets, grid }
    }

    /// Finds the game's own tileset by its name. If it was renamed, its tiles' classes speak for it.
    /// Failing those, it is the one with the game's picture, or else a first one that is alone or nameless.
    pub(crate) fn recognise(&mut self, ours: &Tileset) {
        let find = |matches: &dyn Fn(&AnyTileset) -> bool| {
            self.sets.iter().position(|set| set.content.as_ref().is_ok_and(matches))
        };
        let has_our_class = |tile: &TileEntry| position_of(tile.class(), ours.classes).is_some();
        let may_be_ours = match &self.sets[..] {
            [first, _, ..] => first.content.as_ref().map_or(true, |set| set.name.is_empty()),
            _ => true,
        };
        let at = match find(&|set| set.name == ours.name) {
            Some(at) => Some(at),
            None if find(&|set| set.tiles.iter().any(has_our_class)).is_some() => None,
            None => find(&|set| Path::new(&set.image).ends_with(ours.image))
                .or(may_be_ours.then_some(0)),
        };
        let Some(at) = at else { return };

        if self.sets.is_empty() {
            self.sets.push(Loaded {
                first_id: 1,
                content: Ok(AnyTileset::default()),
                is_the_games: true,
            });
        }
        let set = &mut self.sets[at];
        set.is_the_games = true;
        // A map is often copied without its tileset, and the game knows its own.
        if set.content.is_err() {
            set.content = Ok(AnyTileset::default());
        }
        if let Ok(content) = &mut set.content {
            let usual_count = (!ours.classes.is_empty()).then_some(ours.classes.len() as u32);
            content.tilecount = content.tilecount.or(usual_count);
        }
    }

    pub(crate) fn first_id(&self) -> u32 {
        self.sets.first().map_or(1, |set| set.first_id)
    }

    /// The tile with an id, if there is one. It is an error if its tileset could not be read.
    pub(crate) fn tile(&self, gid: u32) -> Result<Option<Tile<'_>>, String> {
        let id = gid & ID_BITS;
        let started = &self.sets[..self.sets.partition_point(|set| set.first_id <= id)];
        let Some(loaded) = started.last() else { return Ok(None) };
        let set =
            loaded.content.as_ref().map_err(|error| format!("its tileset is needed: {error}"))?;

        let local_id = id - loaded.first_id;
        let entry =
            set.tiles.binary_search_by_key(&local_id, |tile| tile.id).ok().map(|at| &set.tiles[at]);
        // A collection of pictures keeps its ids when some are removed, so they can pass its count.
        let exists = entry.is_some() || set.tilecount.is_none_or(|count| local_id < count);
        Ok(exists.then_some(Tile {
            set,
            entry,
            index: loaded.is_the_games.then_some(local_id),
            is_flipped_diagonally: gid & FLIPPED_DIAGONALLY != 0,
            grid: self.grid,
        }))
    }
}

impl<'a> Tile<'a> {
    pub(crate) fn class(self) -> &'a str {
        self.entry.map_or("", TileEntry::class)
    }

    pub(crate) fn properties(self) -> &'a [Property] {
        self.entry.map_or(&[], |entry| &entry.properties)
    }

    pub(crate) fn is_decoration(self) -> bool {
        position_of(self.class(), &[DECORATION]).is_some()
    }

    pub(crate) fn tileset_name(self) -> &'a str {
        &self.set.name
    }

    /// Which of the game's tiles it is, counting from 1.
    pub(crate) fn number_among(self, classes: &[&str]) -> Option<u32> {
        let by_class = position_of(self.class(), classes).map(|index| index as u32);
        let by_place =
            self.index.filter(|&index| (index as usize) < classes.len() && !self.is_decoration());
        Some(by_class.or(by_place)? + 1)
    }

    /// The size of its picture, in pixels.
    pub(crate) fn size(self) -> [f64; 2] {
        let width = self.entry.and_then(|it| it.width.or(it.imagewidth)).or(self.set.tilewidth);
        let height = self.entry.and_then(|it| it.height.or(it.imageheight)).or(self.set.tileheight);
        let or_grid = |side: Option<f64>, grid| side.filter(|&side| side > 0.0).unwrap_or(grid);
        [or_grid(width, self.grid[0]), or_grid(height, self.grid[1])]
    }

    /// The size at which a tile layer draws it.
    pub(crate) fn size_in_layer(self) -> [f64; 2] {
        if self.set.tilerendersize == "grid" { self.grid } else { self.size() }
    }

    /// The share of an object's width and height that its x and y point at.
    pub(crate) fn anchor(self) -> Result<[f64; 2], String> {
        let alignment = self.set.objectalignment.as_deref().unwrap_or("unspecified");
        let names = ALIGNMENTS.map(|(name, _)| name);
        choose("object alignment", alignment, &names).map(|index| ALIGNMENTS[index].1)
    }

    /// Where its middle is drawn, from the top left corner of a box of `size`.
    pub(crate) fn middle_in(self, size: [f64; 2]) -> [f64; 2] {
        let picture = self.size();
        let mut scale = [size[0] / picture[0], size[1] / picture[1]];
        if self.set.fillmode == "preserve-aspect-fit" {
            scale = [scale[0].min(scale[1]); 2];
        }
        // A tile on its side keeps its bottom left corner.
        let turn = if self.is_flipped_diagonally { (size[1] - size[0]) / 2.0 } else { 0.0 };
        let offset = [self.set.tileoffset.x, self.set.tileoffset.y];
        [0, 1].map(|axis| size[axis] / 2.0 + offset[axis] * scale[axis] + turn)
    }
}
