//! One seed, one result: each kind's short jobs give the recorded bytes on every vector path.

use std::fs;
use std::path::Path;

use ludoforge_evolve::simd::Simd;
use ring::digest::SHA256;

use crate::harness::stored::{self, EVALUATOR, name_of};
use crate::harness::{Process, Sandbox};

const UPDATE: &str = "LUDOFORGE_UPDATE_DIGESTS";

fn sha256(bytes: &[u8]) -> String {
    let sum = ring::digest::digest(&SHA256, bytes);
    sum.as_ref().iter().map(|byte| format!("{byte:02x}")).collect()
}

/// A hash of an output folder's results, history and artifacts. The report's looks are left out.
fn digest(folder: &Path) -> String {
    let is_result =
        |path: &str| matches!(path, "results.json" | "history.csv") || path.starts_with("best/");
    let files = stored::files(folder).into_iter().filter(|(path, _)| is_result(path));
    let listing: String =
        files.map(|(path, contents)| format!("{}  {path}\n", sha256(&contents))).collect();
    sha256(listing.as_bytes())
}

/// The text of a kind's `digests.txt`, as this build makes it on one vector path.
fn digests(kind: &Path, simd: Simd) -> String {
    let sandbox = Sandbox::new();
    stored::copy(kind, &sandbox, ".");

    let mut lines = String::new();
    for job in stored::files(&kind.join("jobs")).keys() {
        let mut command = sandbox.command(&format!("run jobs/{job} --out out/{job} {EVALUATOR}"));
        command.env("LUDOFORGE_SIMD", simd.name());
        Process::start(command).finish().ok();
        lines += &format!("{job} {}\n", digest(&sandbox.path(&format!("out/{job}"))));
    }
    lines
}

#[test]
fn short_jobs_give_their_recorded_digests_on_every_vector_path() {
    let mut changed = Vec::new();
    for kind in stored::kinds() {
        let found = digests(&kind, Simd::PORTABLE);
        for simd in Simd::available().skip(1) {
            let path = simd.name();
            assert_eq!(digests(&kind, simd), found, "{kind:?}: {path} differs from portable");
        }

        let file = kind.join("digests.txt");
        if std::env::var_os(UPDATE).is_some() {
            fs::write(&file, &found).unwrap();
        }
        let recorded = fs::read_to_string(&file).unwrap();
        let new_lines = found.lines().filter(|line| !recorded.lines().any(|old| old == *line));
        changed.extend(new_lines.map(|line| format!("{} {line}", name_of(&kind))));
    }

    assert!(
        changed.is_empty(),
        "These jobs give other results than before: {changed:#?}\n\
         If you meant that, run `{UPDATE}=1 cargo test --workspace --test system digests`, \
         commit the new digests.txt, and say in the commit what changed and why."
    );
}

#[test]
#[cfg_attr(windows, ignore = "it needs sh")]
fn every_kind_has_short_jobs() {
    let mut kinds = Sandbox::new().kinds();
    kinds.sort();
    assert_eq!(stored::kinds().iter().map(|kind| name_of(kind)).collect::<Vec<_>>(), kinds);
}
