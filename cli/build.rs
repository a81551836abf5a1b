//! Names the release by its version and by the sources that decide results.
//!
//! Two checkouts can share a version number and still score a genome differently. The fingerprint
//! lets a coordinator refuse such a worker.

use std::path::{Path, PathBuf};
use std::{env, fs, io};

use xxhash_rust::xxh3::xxh3_64_with_seed;

const SOURCES: [&str; 4] = ["../evolve/src", "../games", "../kind/src", "../proto/ludoforge"];

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed=build.rs");
    let mut files = Vec::new();
    // A published package has no neighbours; there the version alone fixes its sources.
    for folder in SOURCES.into_iter().filter(|folder| Path::new(folder).is_dir()) {
        println!("cargo::rerun-if-changed={folder}");
        find_code(Path::new(folder), &mut files)?;
    }
    files.sort();
    let mut hash = 0;
    for file in &files {
        hash = xxh3_64_with_seed(fs::read_to_string(file)?.replace('\r', "").as_bytes(), hash);
    }
    let version = env::var("CARGO_PKG_VERSION").map_err(io::Error::other)?;
    let fingerprint = if files.is_empty() { String::new() } else { format!("+{:08x}", hash >> 32) };
    println!("cargo::rustc-env=LUDOFORGE_RELEASE={version}{fingerprint}");
    Ok(())
}

fn find_code(folder: &Path, files: &mut Vec<PathBuf>) -> io::Result<()> {
    for entry in fs::read_dir(folder)? {
        let path = entry?.path();
        if path.is_dir() {
            find_code(&path, files)?;
        } else if path.extension().is_some_and(|ending| ending == "rs" || ending == "proto") {
            files.push(path);
        }
    }
    Ok(())
}
