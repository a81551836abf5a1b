//! Finds and copies each kind's fixtures, which `tests/stored/README.md` describes.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use super::Sandbox;

/// Offers a kind's `evaluator.sh`, once [`copy`] has put it in the sandbox.
pub(crate) const EVALUATOR: &str = "--evaluator 'mine=sh evaluator.sh'";

/// The folders in `folder`, in order.
pub(crate) fn subfolders(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let mut folders: Vec<_> = entries.filter(|path| path.is_dir()).collect();
    folders.sort();
    folders
}

/// The folder of each kind, in order of their names. On Windows, those whose jobs need no `sh`.
pub(crate) fn kinds() -> Vec<PathBuf> {
    let cli = Path::new(env!("CARGO_MANIFEST_DIR"));
    let of_games = subfolders(&cli.join("../games")).into_iter().map(|game| game.join("stored"));
    let mut folders: Vec<_> = of_games.filter(|folder| folder.is_dir()).collect();
    folders.extend(subfolders(&cli.join("tests/stored")));
    folders.retain(|folder| cfg!(unix) || !folder.join("evaluator.sh").exists());
    folders.sort_by(|a, b| name_of(a).cmp(name_of(b)));
    folders
}

/// Those of [`kinds`] that release 0.1.0 had.
pub(crate) fn first_kinds() -> Vec<PathBuf> {
    kinds().into_iter().filter(|kind| kind.join("0.1.0").is_dir()).collect()
}

pub(crate) fn folder_of(kind: &str) -> PathBuf {
    kinds().into_iter().find(|path| name_of(path) == kind).unwrap()
}

/// A file's name. A folder `stored` goes by its kind's.
pub(crate) fn name_of(path: &Path) -> &str {
    let named = if path.ends_with("stored") { path.parent().unwrap() } else { path };
    named.file_name().unwrap().to_str().unwrap()
}

/// Every file under `folder`, by its path from there.
pub(crate) fn files(folder: &Path) -> BTreeMap<String, Vec<u8>> {
    let mut found = BTreeMap::new();
    for entry in fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        let name = name_of(&path);
        if path.is_dir() {
            let inner = files(&path).into_iter();
            found.extend(inner.map(|(inner, contents)| (format!("{name}/{inner}"), contents)));
        } else {
            found.insert(name.to_owned(), fs::read(&path).unwrap());
        }
    }
    found
}

/// Copies what is in `folder` to the folder `to` of a sandbox.
pub(crate) fn copy(folder: &Path, sandbox: &Sandbox, to: &str) {
    for (path, contents) in files(folder) {
        sandbox.write(&format!("{to}/{path}"), contents);
    }
}

/// A sandbox with a kind's short jobs, and as `out` a folder that release 0.1.0 wrote.
pub(crate) fn released(kind: &str, folder: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    let kind = folder_of(kind);
    copy(&kind.join("jobs"), &sandbox, "jobs");
    copy(&kind.join("0.1.0").join(folder), &sandbox, "out");
    sandbox
}

/// The name and a live job of each kind that has one.
pub(crate) fn live_jobs() -> Vec<(String, String)> {
    let with_name = |kind: PathBuf| {
        Some((name_of(&kind).to_owned(), fs::read_to_string(kind.join("live.toml")).ok()?))
    };
    kinds().into_iter().filter_map(with_name).collect()
}
