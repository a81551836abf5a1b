//! The files that a map depends on: tilesets, templates and its project.

use std::fs;
use std::path::{Path, PathBuf};

use ludoforge_kind::input::{InputError, read_json, read_text};
use serde::de::DeserializeOwned;

use crate::format::{ProjectFile, Property};
use crate::syntax;
use crate::xml::FromXml;

/// Gives the text of a file that a map names. The path starts as the map's own name does.
pub type ReadFile<'a> = &'a dyn Fn(&Path) -> Result<String, InputError>;

pub(crate) struct Files<'a> {
    pub(crate) read: ReadFile<'a>,
    pub(crate) project: ProjectFile,
}

impl Files<'_> {
    /// For a map that is only text.
    pub(crate) fn none() -> Self {
        let read = &|path: &Path| {
            let problem =
                "cannot be opened from here; in Tiled, embed the tileset or detach the object";
            Err(InputError::new(path.display(), problem))
        };
        Self { read, project: ProjectFile::default() }
    }

    /// For a map on disk.
    pub(crate) fn around(map: &Path) -> Self {
        // A pipe or a device would never end.
        let read = &|path: &Path| match path.metadata() {
            Ok(about) if !about.is_file() => {
                Err(InputError::new(path.display(), "is not a file; correct its path in Tiled"))
            }
            _ => read_text(path),
        };
        Self { read, project: project_of(map).unwrap_or_default() }
    }

    pub(crate) fn load<T: DeserializeOwned + FromXml>(&self, path: &Path) -> Result<T, InputError> {
        syntax::parse(&path.display().to_string(), &(self.read)(path)?)
    }

    /// The properties that Tiled shows on everything of a class, and saves only in the project.
    pub(crate) fn members_of(&self, class: &str) -> &[Property] {
        let defined = self.project.property_types.iter().find(|defined| defined.name == class);
        defined.map_or(&[], |defined| &defined.members)
    }
}

/// The path of a file that `owner` names.
pub(crate) fn beside(owner: &Path, reference: &str) -> PathBuf {
    owner.parent().unwrap_or(owner).join(reference)
}

/// The nearest project that is beside the map, or is above it and lists a folder that holds it.
fn project_of(map: &Path) -> Option<ProjectFile> {
    let map = map.canonicalize().ok()?;
    map.ancestors().skip(1).find_map(|folder| {
        let entries = fs::read_dir(folder).ok()?.flatten().map(|entry| entry.path());
        let mut paths: Vec<_> = entries
            .filter(|path| {
                path.extension().is_some_and(|it| it == "tiled-project") && path.is_file()
            })
            .collect();
        paths.sort();

        let holds_map = |listed: &String| {
            folder.join(listed).canonicalize().is_ok_and(|it| map.starts_with(it))
        };
        let mut projects = paths.iter().filter_map(|path| read_json::<ProjectFile>(path).ok());
        projects
            .find(|project| map.parent() == Some(folder) || project.folders.iter().any(holds_map))
    })
}
