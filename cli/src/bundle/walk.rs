//! Chooses what goes into a bundle. `_bundle.py` in the Python package chooses the same.

use std::fs::{self, File, Metadata};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use ludoforge_kind::input::InputError;
use ludoforge_platform::files::{canonicalize, is_executable, with_slashes};
use ludoforge_proto::bundle::{Entry, MAX_ENTRIES};

use super::ignore::Rules;

/// In each folder. A later one overrules an earlier.
const IGNORE_FILES: [&str; 3] = [".gitignore", ".ignore", ".ludoforgeignore"];
/// These change while the game does not, which would give the bundle a new name.
const CLUTTER: [&str; 5] = [".git", ".hg", ".svn", "__pycache__", ".DS_Store"];
const ACCESS_HEADING: &[u8] = b"# Opens a Ludoforge coordinator.";

/// In order of their paths, so that equal folders give equal bundles.
pub(super) fn entries(folder: &Path, left_out: &[&Path]) -> Result<Vec<Entry>, InputError> {
    let flag = format!("--bundle {}", folder.display());
    let root = canonicalize(folder).ok().filter(|root| root.is_dir());
    let root = root.ok_or_else(|| InputError::new(&flag, "is not a folder; name the game's"))?;

    let left_out: Vec<_> = left_out.iter().filter_map(|path| canonicalize(path).ok()).collect();
    if left_out.contains(&root) {
        return Err(InputError::new(flag, "is also the output folder; choose another with --out"));
    }

    let mut walk = Walk { root: &root, left_out, rules: rules_above(&root)?, entries: Vec::new() };
    walk.visit(&root)?;
    walk.entries.sort_by(|a, b| a.path.cmp(&b.path));
    Ok(walk.entries)
}

pub(super) fn unreadable(path: &Path, error: &io::Error) -> InputError {
    let cure = "mend that, or name it in a .ludoforgeignore file";
    InputError::new(path.display(), format!("cannot be read: {error}; {cure}"))
}

/// The rules of the Git repository that `root` is in, if it is in one, down to its parent.
fn rules_above(root: &Path) -> Result<Rules, InputError> {
    let mut rules = Rules::default();
    let Some(top) = root.ancestors().find(|it| it.join(".git").exists()) else { return Ok(rules) };
    rules.read(&top.join(".git/info/exclude"), top)?;

    let parents: Vec<_> = root.ancestors().skip(1).take_while(|it| it.starts_with(top)).collect();
    for parent in parents.into_iter().rev() {
        IGNORE_FILES.iter().try_for_each(|name| rules.read(&parent.join(name), parent))?;
    }
    Ok(rules)
}

struct Walk<'a> {
    root: &'a Path,
    left_out: Vec<PathBuf>,
    rules: Rules,
    entries: Vec<Entry>,
}

impl Walk<'_> {
    fn visit(&mut self, folder: &Path) -> Result<(), InputError> {
        let outer_rules = self.rules.len();
        IGNORE_FILES.iter().try_for_each(|name| self.rules.read(&folder.join(name), folder))?;

        for found in fs::read_dir(folder).map_err(|error| unreadable(folder, &error))? {
            // That many are refused anyway, and a whole disk would take long to list.
            if self.entries.len() > MAX_ENTRIES {
                break;
            }

            let path = found.map_err(|error| unreadable(folder, &error))?.path();
            let about = path.symlink_metadata().map_err(|error| unreadable(&path, &error))?;
            if self.is_left_out(&path, about.is_dir()) {
                continue;
            }

            if about.is_dir() {
                self.visit(&path)?;
            } else if about.is_file() || about.is_symlink() {
                self.entries.push(self.entry(&path, &about)?);
            }
        }

        self.rules.truncate(outer_rules);
        Ok(())
    }

    fn is_left_out(&self, path: &Path, is_folder: bool) -> bool {
        let has = |name| is_folder && path.join(name).exists();
        let is_clutter = CLUTTER.iter().any(|name| path.ends_with(name));
        let is_data_folder = has("store.sqlite") && has("access");
        if is_clutter || is_data_folder || self.left_out.iter().any(|it| it == path) {
            return true;
        }

        let is_unwanted = || has("pyvenv.cfg") || (has(".ludoforge-files") && has("job.toml"));
        self.rules.verdict(path, is_folder).unwrap_or_else(is_unwanted) || is_access_file(path)
    }

    fn entry(&self, path: &Path, about: &Metadata) -> Result<Entry, InputError> {
        let inside = path.strip_prefix(self.root).expect("the walk stays in its root");
        let text = |part: &Path| {
            let cure = "has a name that is not UTF-8; rename it";
            with_slashes(part).ok_or_else(|| InputError::new(path.display(), cure))
        };

        if about.is_symlink() {
            let link = Some(text(&self.link_target(path)?)?);
            return Ok(Entry { path: text(inside)?, link, ..Entry::default() });
        }
        let executable = is_executable(path, about);
        Ok(Entry { path: text(inside)?, bytes: about.len(), executable, link: None })
    }

    /// The shortest way from the link's folder to where it leads in the end.
    fn link_target(&self, link: &Path) -> Result<PathBuf, InputError> {
        let refusal = |problem: String| {
            let cure = "put a copy in its place, or name it in a .ludoforgeignore file";
            InputError::new(link.display(), format!("{problem}; {cure}"))
        };
        let target = canonicalize(link);
        let target = target.map_err(|error| refusal(format!("is a broken link: {error}")))?;
        if !target.starts_with(self.root) {
            let target = target.display();
            return Err(refusal(format!(
                "is a link to {target}, which leaves the bundle's folder"
            )));
        }

        let mut way = PathBuf::new();
        for folder in link.ancestors().skip(1) {
            if let Ok(rest) = target.strip_prefix(folder) {
                way.extend(rest);
                break;
            }
            way.push("..");
        }
        Ok(if way.as_os_str().is_empty() { ".".into() } else { way })
    }
}

/// A worker must never be handed the operator's token.
fn is_access_file(path: &Path) -> bool {
    let mut start = [0; ACCESS_HEADING.len()];
    path.extension().is_some_and(|ending| ending == "toml")
        && path.is_file()
        && File::open(path).and_then(|mut file| file.read_exact(&mut start)).is_ok()
        && start == ACCESS_HEADING
}
