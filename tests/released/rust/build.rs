//! Gathers every `api.rs`: the shared one of each release, and each kind's.

use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::{env, fs, io};

fn entries(folder: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path())
}

fn main() -> io::Result<()> {
    let root = Path::new("../../..").canonicalize()?;
    let of_kinds = entries(&root.join("games")).map(|kind| kind.join("released"));
    let folders = of_kinds.chain([root.join("tests/released")]).filter(|folder| folder.is_dir());

    let mut modules = String::new();
    for (number, folder) in folders.enumerate() {
        println!("cargo::rerun-if-changed={}", folder.display());
        let files = entries(&folder).map(|release| release.join("api.rs"));
        for (release, file) in files.filter(|file| file.is_file()).enumerate() {
            let module = format!("mod part_{number}_{release}");
            writeln!(modules, "{module} {{ use crate::is; include!({file:?}); }}").unwrap();
        }
    }
    assert!(!modules.is_empty(), "no release has been recorded");
    fs::write(Path::new(&env::var_os("OUT_DIR").unwrap_or_default()).join("checks.rs"), modules)
}
