//! The release's fingerprint follows all that decides results, and nothing else.

#[path = "../../build/fingerprint.rs"]
mod build;

use std::fs;
use std::path::Path;

use crate::harness::Sandbox;

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

/// A copy of the fingerprint's inputs, and of one file that is not among them.
fn checkout() -> Sandbox {
    let sandbox = Sandbox::new();
    let others = ["Cargo.lock", "docs/architecture.md"].map(|path| root().join(path));
    for file in build::source_files(root()).unwrap().into_iter().chain(others) {
        let path = file.strip_prefix(root()).unwrap().to_str().unwrap();
        sandbox.write(path, fs::read(&file).unwrap());
    }
    sandbox
}

fn fingerprint(checkout: &Sandbox) -> u32 {
    build::fingerprint(&checkout.path("."), &[checkout.path("Cargo.lock")]).unwrap()
}

#[test]
fn code_data_and_locked_libraries_change_it() {
    let checkout = checkout();
    let original = fingerprint(&checkout);
    assert!(checkout.run("--version").ok().ends_with(&format!("+{original:08x}\n")));

    let changes_it = |path: &str, edit: &dyn Fn(&str) -> String| {
        let text = checkout.read(path);
        assert_ne!(edit(&text), text, "{path}");
        checkout.write(path, edit(&text));
        let edited = fingerprint(&checkout);
        checkout.write(path, text);
        edited != original
    };

    for (path, counts) in [
        ("evolve/src/random.rs", true),
        ("kind/src/job.rs", true),
        ("games/custom/src/template.toml", true),
        ("cli/src/probe.rs", true),
        ("proto/ludoforge/v1/work.proto", true),
        ("docs/architecture.md", false),
    ] {
        assert_eq!(changes_it(path, &|text| format!("{text} ")), counts, "{path}");
    }
    assert!(!changes_it("evolve/src/random.rs", &|text| text.replace('\n', "\r\n")));

    checkout.write("games/new/Cargo.toml", "name = \"new\"");
    let without_service = fingerprint(&checkout);
    checkout.write("games/new/proto/ludoforge/v1/new.proto", "service New {}");
    assert_ne!(fingerprint(&checkout), without_service);
    fs::remove_dir_all(checkout.path("games/new")).unwrap();

    // `csv-core` is a library's library.
    for (library, counts) in
        [("libm", true), ("rand_xoshiro", true), ("csv-core", true), ("clap", false)]
    {
        let entry = format!("name = \"{library}\"\nversion = \"");
        let upgrade = |lock: &str| lock.replace(&entry, &format!("{entry}9"));
        assert_eq!(changes_it("Cargo.lock", &upgrade), counts, "{library}");
    }
}

#[test]
fn an_editors_leavings_do_not_change_it() {
    let checkout = checkout();
    let original = fingerprint(&checkout);
    for stray in [".lib.rs.swp", "lib.rs~", "lib.rs.orig", ".DS_Store"] {
        checkout.write(&format!("evolve/src/{stray}"), [0xff]);
    }
    assert_eq!(fingerprint(&checkout), original);
}
