//! A job's output folder, whether it is on disk or was made a moment ago.

use std::collections::BTreeMap;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Component, Path, PathBuf};
use std::sync::OnceLock;

use ludoforge_kind::engine::{
    HISTORY_FILE, RESULTS_FILE, RESULTS_FORMAT, is_output_path, read_history,
};
use ludoforge_kind::input::{InputError, known_format, read_text};
use ludoforge_kind::report::fitness_chart_toward;
use ludoforge_kind::{History, Lineage};
use maud::Markup;
use serde::Deserialize;
use serde_json::{Map, Value};

pub(crate) enum Files {
    Memory(BTreeMap<String, Vec<u8>>),
    Disk(PathBuf),
}

impl Files {
    /// Nothing else in a folder is served, and no link is followed out of it.
    fn locate(folder: &Path, path: &str) -> Result<PathBuf, InputError> {
        let found = folder.canonicalize().ok().filter(|_| is_output_path(path)).and_then(|root| {
            let found = root.join(path).canonicalize().ok()?;
            let inside = ludoforge_platform::files::with_slashes(found.strip_prefix(&root).ok()?)?;
            (is_output_path(&inside) && found.is_file()).then_some(found)
        });
        found.ok_or_else(|| missing(folder.join(path).display()))
    }

    pub(crate) fn bytes(&self, path: &str) -> Result<Vec<u8>, InputError> {
        match self {
            Self::Memory(files) => files.get(path).cloned().ok_or_else(|| missing(path)),
            Self::Disk(folder) => std::fs::read(Self::locate(folder, path)?).map_err(|cause| {
                InputError::new(path, format!("{cause}; check that you may read it"))
            }),
        }
    }

    pub(crate) fn text(&self, path: &str) -> Result<String, InputError> {
        match self {
            Self::Memory(_) => Ok(String::from_utf8_lossy(&self.bytes(path)?).into_owned()),
            Self::Disk(folder) => read_text(&Self::locate(folder, path)?),
        }
    }

    /// The paths of all its files.
    pub(crate) fn paths(&self) -> Vec<String> {
        let folder = match self {
            Self::Memory(files) => return files.keys().cloned().collect(),
            Self::Disk(folder) => folder,
        };
        let (mut paths, mut unseen) = (Vec::new(), vec![String::new()]);
        while let Some(parent) = unseen.pop() {
            for entry in std::fs::read_dir(folder.join(&parent)).into_iter().flatten().flatten() {
                let path = format!("{parent}{}", entry.file_name().to_string_lossy());
                match entry.file_type() {
                    Ok(sort) if sort.is_file() && is_output_path(&path) => paths.push(path),
                    Ok(sort) if sort.is_dir() && (path == "best" || is_output_path(&path)) => {
                        unseen.push(path + "/");
                    }
                    _ => {}
                }
            }
        }
        paths.sort();
        paths
    }

    fn name_of(&self, path: &str) -> String {
        match self {
            Self::Memory(_) => path.to_owned(),
            Self::Disk(folder) => folder.join(path).display().to_string(),
        }
    }
}

/// The same path with no `.` or `..` in it, if it stays inside the folder that it starts from.
fn without_dots(path: &Path) -> Option<String> {
    let mut parts = Vec::new();
    for part in path.components() {
        match part {
            Component::Normal(name) => parts.push(name.to_str()?),
            Component::ParentDir => _ = parts.pop()?,
            Component::CurDir => {}
            Component::RootDir | Component::Prefix(_) => return None,
        }
    }
    Some(parts.join("/"))
}

fn missing(name: impl std::fmt::Display) -> InputError {
    InputError::new(name, "is missing; name a whole output folder, as `run` or `export` writes it")
}

#[derive(Deserialize)]
pub(crate) struct Results {
    pub(crate) kind: String,
    pub(crate) seed: u64,
    #[serde(default)]
    pub(crate) goal: ludoforge_kind::Goal,
    pub(crate) evaluations: u64,
    #[serde(default)]
    pub(crate) failures: u64,
    pub(crate) finished: Option<bool>,
    #[serde(default)]
    pub(crate) headline: String,
    pub(crate) best: Vec<Entry>,
}

#[derive(Deserialize)]
pub(crate) struct Entry {
    pub(crate) run: u32,
    pub(crate) fitness: f64,
    pub(crate) files: BTreeMap<String, String>,
    #[serde(flatten)]
    pub(crate) details: Map<String, Value>,
}

pub(crate) struct Output {
    pub(crate) files: Files,
    pub(crate) results: Results,
    /// Empty if `history.csv` is damaged, which `chart` then says.
    pub(crate) history: History,
    pub(crate) chart: Result<Markup, InputError>,
    /// Differs between outputs that would look different.
    pub(crate) version: u64,
    lineage: OnceLock<Option<Result<Lineage, InputError>>>,
}

impl Output {
    /// Refuses a folder that [`of`](Self::of) would. Only `results.json` decides that.
    pub(crate) fn check(folder: &Path) -> Result<(), InputError> {
        let files = Files::Disk(folder.to_owned());
        parse_results(&files.name_of(RESULTS_FILE), &files.text(RESULTS_FILE)?).map(drop)
    }

    pub(crate) fn of(files: Files) -> Result<Self, InputError> {
        let text = files.text(RESULTS_FILE)?;
        let results = parse_results(&files.name_of(RESULTS_FILE), &text)?;
        let history =
            files.text(HISTORY_FILE).and_then(|it| read_history(&files.name_of(HISTORY_FILE), &it));
        let chart = history
            .as_ref()
            .map(|it| fitness_chart_toward(results.goal, it))
            .map_err(InputError::clone);
        let (history, mut hasher) = (history.unwrap_or_default(), DefaultHasher::new());
        (&text, history.rows.len()).hash(&mut hasher);
        let version = hasher.finish();
        Ok(Self { files, results, history, chart, version, lineage: OnceLock::new() })
    }

    /// The entry of `best` with this number, counting from 1.
    pub(crate) fn artifact(&self, number: usize) -> Option<Artifact<'_>> {
        let entry = self.results.best.get(number.checked_sub(1)?)?;
        Some(Artifact { output: self, number, entry })
    }

    /// None if its kind records none.
    pub(crate) fn lineage(&self) -> Option<&Result<Lineage, InputError>> {
        let read = || self.files.bytes(Lineage::PATH).ok().map(|bytes| Lineage::parse(&bytes));
        self.lineage.get_or_init(read).as_ref()
    }
}

fn parse_results(name: &str, text: &str) -> Result<Results, InputError> {
    #[derive(Deserialize)]
    struct Versioned {
        format: u32,
    }
    let damaged = |error| InputError::new(name, format!("{error}; export the job again"));
    let Versioned { format } = serde_json::from_str(text).map_err(damaged)?;
    known_format(format, RESULTS_FORMAT).map_err(|invalid| InputError::new(name, invalid))?;
    serde_json::from_str(text).map_err(damaged)
}

/// One of a job's best.
#[derive(Clone, Copy)]
pub struct Artifact<'a> {
    pub(crate) output: &'a Output,
    /// Counting from 1.
    pub number: usize,
    pub(crate) entry: &'a Entry,
}

impl Artifact<'_> {
    /// Its fitness.
    pub fn fitness(&self) -> f64 {
        self.entry.fitness
    }

    /// Whether it has a file in this role.
    pub fn has_file(&self, role: &str) -> bool {
        self.entry.files.contains_key(role)
    }

    /// The path and the text of its file in a role.
    fn file(&self, role: &str) -> Result<(&str, String), InputError> {
        let path = self.entry.files.get(role).ok_or_else(|| {
            let problem =
                format!("entry {} has no `{role}` file; export the job again", self.number);
            InputError::new(RESULTS_FILE, problem)
        })?;
        Ok((path, self.output.files.text(path)?))
    }

    /// Its file in a role, as `parse` reads it.
    pub fn read<T>(
        &self,
        role: &str,
        parse: impl FnOnce(&str, &str) -> Result<T, InputError>,
    ) -> Result<T, InputError> {
        self.file(role).and_then(|(path, text)| parse(path, &text))
    }

    /// Like [`read`](Self::read), for a file that names others in the folder, as a Tiled map does.
    pub fn read_with<T>(
        &self,
        role: &str,
        parse: impl FnOnce(
            &str,
            &str,
            &dyn Fn(&Path) -> Result<String, InputError>,
        ) -> Result<T, InputError>,
    ) -> Result<T, InputError> {
        let named = |path: &Path| {
            let path = without_dots(path).filter(|path| is_output_path(path)).ok_or_else(|| {
                let problem = "the studio opens only plainly named files in best/; move it there, or embed it";
                InputError::new(path.display(), problem)
            })?;
            self.output.files.text(&path)
        };
        self.read(role, |path, text| parse(path, text, &named))
    }

    /// The text of its file in a role, if `parse` accepts it.
    pub fn checked_text<T>(
        &self,
        role: &str,
        parse: impl FnOnce(&str, &str) -> Result<T, InputError>,
    ) -> Result<String, InputError> {
        self.read(role, |path, text| parse(path, text).map(|_| text.to_owned()))
    }

    /// The text of its file in a role, which is a key of `files` in `results.json`.
    pub fn text(&self, role: &str) -> Result<String, InputError> {
        Ok(self.file(role)?.1)
    }

    /// One of its kind's own fields, or null.
    pub fn detail(&self, name: &str) -> &Value {
        self.entry.details.get(name).unwrap_or(&Value::Null)
    }
}
