//! Reading a map: what its contents mean together, and how large they make it.

use std::path::Path;

use ludoforge_kind::input::{InputError, Invalid, choose, position_of, read_text, within};

use crate::files::{Files, ReadFile};
use crate::format::{MapFile, ProjectFile};
use crate::layers::{Cell, Contents, MARK_LAYER, Painted, Placed, label};
use crate::objects::by_name;
use crate::syntax;
use crate::{Layer, Map, Object, Schema, Tileset};

impl Map {
    /// Parses text, which errors will call `name`. No side may be over `max_side` cells.
    ///
    /// Every tile and object counts. [`Schema::parse`] tells a game's from a designer's own.
    pub fn parse(name: &str, text: &str, max_side: u32) -> Result<Self, InputError> {
        let tileset = Tileset { name: "", image: "", tile_pixels: 0, classes: &[] };
        Schema::new(tileset, max_side).parse(name, text)
    }
}

impl<'a> Schema<'a> {
    /// For a game that writes its maps with `tileset`. No side may be over `max_side` cells.
    pub fn new(tileset: Tileset<'a>, max_side: u32) -> Self {
        Self { tileset, max_side, single_classes: &[], other_classes: &[] }
    }

    /// Names the classes of the game's objects: those that a map has one of, and the others.
    #[must_use]
    pub fn with_objects(self, single_classes: &'a [&'a str], other_classes: &'a [&'a str]) -> Self {
        Self { single_classes, other_classes, ..self }
    }

    /// Reads a map, with the tilesets, the templates and the project that it depends on.
    pub fn read(&self, path: &Path) -> Result<Map, InputError> {
        self.parse_among(&path.display().to_string(), &read_text(path)?, &Files::around(path))
    }

    /// Parses text, which errors will call `name`. It opens no file.
    pub fn parse(&self, name: &str, text: &str) -> Result<Map, InputError> {
        self.parse_among(name, text, &Files::none())
    }

    /// Like [`parse`](Self::parse), with a way to get the tilesets and templates that the map names.
    pub fn parse_with(&self, name: &str, text: &str, read: ReadFile) -> Result<Map, InputError> {
        self.parse_among(name, text, &Files { read, project: ProjectFile::default() })
    }

    /// The game's spelling of a class, if it is one of its objects'.
    pub(crate) fn object_class(&self, typed: &str) -> Option<&'a str> {
        let among = |classes: &[&'a str]| Some(classes[position_of(typed, classes)?]);
        among(self.single_classes).or_else(|| among(self.other_classes))
    }

    fn parse_among(&self, name: &str, text: &str, files: &Files) -> Result<Map, InputError> {
        let file = syntax::parse(name, text)?;
        self.map_of(&file, Path::new(name), files).map_err(|invalid| InputError::new(name, invalid))
    }

    fn map_of(&self, file: &MapFile, path: &Path, files: &Files) -> Result<Map, Invalid> {
        let orientation = file.orientation.as_deref().unwrap_or("orthogonal");
        choose("orientation", orientation, &["orthogonal"])
            .map_err(|problem| Invalid::new("orientation", problem))?;
        within("tilewidth", file.tilewidth, 1..=4096)?;
        within("tileheight", file.tileheight, 1..=4096)?;

        let contents = Contents::of(file, path, self, files)?;
        if !self.tileset.classes.is_empty() {
            let doubt =
                self.doubt_of_tiles(&contents).or_else(|| self.doubt_of_objects(&contents.objects));
            doubt.map_or(Ok(()), |problem| Err(Invalid::new("", problem)))?;
            warn_of_hidden(&contents, path);
        }

        let (left, width) = self.extent(file, &contents, 0)?;
        let (top, height) = self.extent(file, &contents, 1)?;
        let layer = |painted: Painted| {
            let mut tiles = vec![0; width as usize * height as usize];
            for ([x, y], tile) in painted.tiles {
                tiles[((y - top) * i64::from(width) + x - left) as usize] = tile;
            }
            Layer { name: painted.name, tiles }
        };
        let shifted = |Placed { object, .. }| Object {
            cell: [object.cell[0] - left, object.cell[1] - top],
            ..object
        };
        Ok(Map {
            width,
            height,
            layers: contents.layers.into_iter().map(layer).collect(),
            objects: contents.objects.into_iter().map(shifted).collect(),
            properties: by_name(file.properties.iter().chain(files.members_of(&file.class))),
        })
    }

    /// The first cell along an axis, and the number of cells. Tiles may be painted beyond the map's
    /// stated size, on any side, and in an infinite map objects may be put there too.
    fn extent(
        &self,
        file: &MapFile,
        contents: &Contents,
        axis: usize,
    ) -> Result<(i64, u32), Invalid> {
        let (key, stated) = [("width", file.width), ("height", file.height)][axis];
        let tiles = contents.layers.iter().flat_map(|layer| layer.tiles.keys());
        let objects = contents.objects.iter().filter(|placed| file.infinite && placed.is_the_games);
        let used =
            tiles.chain(objects.map(|placed| &placed.object.cell)).map(|cell: &Cell| cell[axis]);
        let start = used.clone().min().unwrap_or(0);
        let end = used.max().map_or(0, |last| last + 1);

        // Tiled does not show an infinite map's stated size, so that is never what makes it too large.
        let whole = start.min(0)..end.max(stated.into());
        let is_too_large = whole.end - whole.start > self.max_side.into();
        let cells = if file.infinite && is_too_large && start < end { start..end } else { whole };
        let count = cells.end - cells.start;
        within(key, count, 1..=self.max_side.into())?;
        Ok((cells.start, count as u32))
    }

    /// Why the tiles that count may not be those that the designer meant.
    fn doubt_of_tiles(&self, contents: &Contents) -> Option<String> {
        let has_ours = contents.layers.iter().any(|layer| !layer.tiles.is_empty());
        let tileset = contents.unknown_tileset.as_ref().filter(|_| !has_ours)?;
        Some(format!(
            "none of its tiles is the game's; in the tileset {tileset:?}, give those that are one \
             of the classes {}",
            self.tileset.classes.join(", ")
        ))
    }

    /// Why the objects that count may not be those that the designer meant.
    fn doubt_of_objects(&self, objects: &[Placed]) -> Option<String> {
        let ours = || objects.iter().filter(|placed| placed.is_the_games);
        let about =
            |object: &Object, problem| format!("{}: {problem}", label(object.id, &object.name));

        // A `star` is no slip in a map that has its `start`.
        let is_missing = |class: &&&str| ours().all(|placed| placed.object.class != **class);
        let wanted: Vec<_> =
            self.single_classes.iter().filter(is_missing).chain(self.other_classes).collect();
        objects.iter().filter(|placed| !placed.is_the_games).find_map(
            |Placed { object, .. }| {
                let meant = wanted.iter().find(|class| is_slip(&object.class, class))?;
                let problem = format!(
                    "unknown class `{}`; did you mean `{meant}`? If it is your own, {MARK_LAYER}",
                    object.class.escape_debug()
                );
                Some(about(object, problem))
            },
        )
    }
}

/// Whether `typed` is one keystroke from `class`, or differs from it only in how it ends.
fn is_slip(typed: &str, class: &str) -> bool {
    let typed = typed.trim().to_lowercase();
    let stem = &class[..class.floor_char_boundary(class.len().saturating_sub(1))];
    typed.len() <= class.len() + 2
        && (typed.starts_with(stem) || strsim::damerau_levenshtein(&typed, class) <= 1)
}

/// What is hidden counts. Designers hide all of the game's tiles behind their art, but one who
/// hides only some may mean to remove them.
fn warn_of_hidden(contents: &Contents, path: &Path) {
    let path = path.display();
    let painted = || contents.layers.iter().filter(|layer| !layer.tiles.is_empty());
    if let Some(hidden) = painted().find(|layer| layer.is_hidden)
        && painted().any(|layer| !layer.is_hidden)
    {
        tracing::warn!(
            "{path}: layer {:?} is hidden, and its tiles still count; to leave them out, give it \
             the property `decoration`, set to true",
            hidden.name
        );
    }

    let ours = || contents.objects.iter().filter(|placed| placed.is_the_games);
    if let Some(Placed { object, .. }) = ours().find(|placed| placed.is_hidden)
        && ours().any(|placed| !placed.is_hidden)
    {
        tracing::warn!(
            "{path}: {}: this {} is hidden, and still counts; to leave it out, delete it, or \
             {MARK_LAYER}",
            label(object.id, &object.name),
            object.class
        );
    }
}
