//! A hash of the code, the data files and the library versions that decide results.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::{fs, io};

use xxhash_rust::xxh3::xxh3_64_with_seed;

/// With each crate in `games/`, these decide results, and so does every library that they use.
const PURE_CRATES: [&str; 2] = ["evolve", "kind"];
/// The wire, the worker that seeds each task and talks to evaluators, and the `probe` kind.
const OTHER_SOURCES: [&str; 3] = ["proto/ludoforge", "worker/src", "cli/src/probe.rs"];

/// The fingerprint of the checkout at `root`, built with the libraries in the lock files `locks`.
pub(crate) fn fingerprint(root: &Path, locks: &[PathBuf]) -> io::Result<u32> {
    let mut hash = 0;
    for file in source_files(root)? {
        let mut contents = fs::read(file)?;
        // Git may check text out with Windows line ends.
        contents.retain(|&byte| byte != b'\r');
        hash = xxh3_64_with_seed(&contents, hash);
    }

    let mut crate_names = Vec::new();
    for folder in pure_crates(root)? {
        let manifest = fs::read_to_string(folder.join("Cargo.toml"))?;
        crate_names.push(field(&manifest, "name").to_owned());
    }
    let mut libraries = BTreeSet::new();
    for lock in locks {
        libraries.extend(dependency_closure(&fs::read_to_string(lock)?, &crate_names));
    }
    for library in libraries {
        hash = xxh3_64_with_seed(library.as_bytes(), hash);
    }

    Ok((hash >> 32) as u32)
}

/// The files and folders that hold the code and the data.
pub(crate) fn sources(root: &Path) -> io::Result<Vec<PathBuf>> {
    let crates = pure_crates(root)?.into_iter();
    let parts =
        |folder: PathBuf| ["Cargo.toml", "src", "proto/ludoforge"].map(|it| folder.join(it));
    let pure = crates.flat_map(parts).filter(|path| path.exists());
    Ok(pure.chain(OTHER_SOURCES.map(|path| root.join(path))).collect())
}

/// Every file of the [`sources`], in order.
pub(crate) fn source_files(root: &Path) -> io::Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    let mut unseen = sources(root)?;
    while let Some(path) = unseen.pop() {
        if path.is_dir() {
            unseen.extend(entries(&path)?);
        } else {
            files.push(path);
        }
    }
    files.sort();
    Ok(files)
}

fn pure_crates(root: &Path) -> io::Result<Vec<PathBuf>> {
    let mut folders = entries(&root.join("games"))?;
    folders.extend(PURE_CRATES.map(|name| root.join(name)));
    folders.retain(|folder| folder.join("Cargo.toml").is_file());
    Ok(folders)
}

/// What is in a folder, less what editors and merges leave behind.
fn entries(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let mut paths = Vec::new();
    for entry in fs::read_dir(folder)? {
        let name = entry?.file_name().to_string_lossy().into_owned();
        let is_backup = ["~", ".orig", ".rej", ".bak"].iter().any(|ending| name.ends_with(ending));
        if !is_backup && !name.starts_with(['.', '#']) {
            paths.push(folder.join(name));
        }
    }
    Ok(paths)
}

/// The `NAME VERSION` of the packages `roots` and of all that they depend on, in a lock file.
///
/// Cargo writes the file in one fixed layout, which spares the build a second TOML parser.
fn dependency_closure(lock: &str, roots: &[String]) -> BTreeSet<String> {
    let mut found = BTreeSet::new();
    let mut unseen: Vec<&str> = roots.iter().map(String::as_str).collect();
    while let Some(dependency) = unseen.pop() {
        // It is `NAME`, or `NAME VERSION` where several versions are locked.
        let mut words = dependency.split(' ');
        let name = words.next().unwrap_or_default();
        let version = words.next();

        for package in lock.split("[[package]]").filter(|package| field(package, "name") == name) {
            let locked = field(package, "version");
            let is_wanted = version.is_none_or(|version| version == locked);
            if is_wanted && found.insert(format!("{name} {locked}")) {
                let listed = package.lines().filter_map(|line| line.strip_prefix(" \""));
                unseen.extend(listed.map(|line| line.trim_end_matches([',', '"'])));
            }
        }
    }
    found
}

/// The value of the first line `KEY = "VALUE"`.
fn field<'a>(toml: &'a str, key: &str) -> &'a str {
    let value = toml.lines().find_map(|line| line.strip_prefix(key)?.strip_prefix(" = \""));
    value.unwrap_or_default().trim_end_matches('"')
}
