//! Names the release by its version and by a fingerprint of all that decides results.
//!
//! Two checkouts can share a version number and still score a genome differently. The fingerprint
//! lets a coordinator refuse such a worker.

mod fingerprint;

use std::path::{Path, PathBuf};
use std::{env, fs, io};

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed=build");
    let mut release = env::var("CARGO_PKG_VERSION").map_err(io::Error::other)?;

    // A published package has no neighbours; there the version alone fixes its sources.
    let root = Path::new("..");
    if root.join("evolve/src").is_dir() {
        let locks = lock_files(root);
        for input in fingerprint::sources(root)?.iter().chain(&locks) {
            println!("cargo::rerun-if-changed={}", input.display());
        }
        release += &format!("+{:08x}", fingerprint::fingerprint(root, &locks)?);
    }

    println!("cargo::rustc-env=LUDOFORGE_RELEASE={release}");
    Ok(())
}

/// Our lock file, and that of a user's program that is being built on us, which has the last word.
///
/// Cargo does not say where that one is, but the build folder is usually beside it.
fn lock_files(root: &Path) -> Vec<PathBuf> {
    let out = PathBuf::from(env::var_os("OUT_DIR").unwrap_or_default());
    let folders = out.ancestors().chain([root]);
    let locks_us = |lock: &PathBuf| {
        fs::read_to_string(lock).is_ok_and(|text| text.contains("name = \"ludoforge\""))
    };
    folders.map(|folder| folder.join("Cargo.lock")).filter(locks_us).collect()
}
