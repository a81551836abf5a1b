//! What must hold for every kind, checked with a job or a command of the kind's own.

use std::fs;

use super::{Cluster, Sandbox};

/// What a user has written in a file.
pub(crate) const MINE: &str = "Tuned by hand.";

/// A coordinator with 2 GB refuses each job, in words that include its phrases.
#[track_caller]
pub(crate) fn assert_too_large(jobs: &[(&str, [&str; 2])]) {
    let cluster = Cluster::start_with("--memory 2000");
    for (job, phrases) in jobs {
        cluster.sandbox.write("job.toml", job);
        cluster.client("submit job.toml").fails(2, phrases);
    }
    assert!(cluster.list("jobs").is_empty());
}

/// The range that a refusal gives for `key` is the one that the kind takes.
#[track_caller]
pub(crate) fn assert_true_range(job: &str, key: &str, wrong_values: [i64; 2]) {
    let cluster = Cluster::start();
    let range_for = |value: i64| {
        cluster.sandbox.write("job.toml", format!("{job}\n{key} = {value}"));
        let message = cluster.client("submit job.toml").stderr;
        let (_, range) = message.split_once("is out of range; use ").expect(&message);
        range.split([',', '\n']).next().unwrap().to_owned()
    };
    let range = range_for(wrong_values[0]);
    assert_eq!(range_for(wrong_values[1]), range);

    // Just outside it, the refusal is the kind's own.
    let ends: Vec<i64> = range.split(" to ").map(|end| end.parse().unwrap()).collect();
    assert_eq!(range_for(ends[0] - 1), range);
    assert_eq!(range_for(ends[ends.len() - 1] + 1), range);
}

/// `command`, followed by a path, replaces only a file that it wrote and that nobody has edited.
#[track_caller]
pub(crate) fn assert_replaces_only_its_own_file(sandbox: &Sandbox, command: &str) {
    let write_to = |path: &str| sandbox.run(&format!("{command} {path}"));
    sandbox.write("empty", "");
    let has_link = sandbox.link("new/file", "link");
    let link = if has_link { "link" } else { "new/file" };
    for path in ["new/file", "new/file", link, "empty"] {
        write_to(path).ok();
    }
    assert_eq!(sandbox.path(link).is_symlink(), has_link);
    assert_eq!(sandbox.read(link), sandbox.read("empty"));

    sandbox.write("new/file", MINE);
    sandbox.write("notes", MINE);
    for (path, reason) in [("new/file", "edited"), (link, "edited"), ("notes", "not known to be")] {
        write_to(path).fails(2, &[path, reason]);
        assert_eq!(sandbox.read(path), MINE);
    }
    write_to("new").fails(2, &["not a plain file"]);
}

/// The client command `line`, which writes `file` among others, keeps what the user wrote there.
#[track_caller]
pub(crate) fn assert_keeps_edits(cluster: &Cluster, line: &str, file: &str) {
    let sandbox = &cluster.sandbox;
    sandbox.write(file, MINE);
    cluster.client(line).fails(2, &[file, "not known to be"]);

    fs::remove_file(sandbox.path(file)).unwrap();
    cluster.client(line).ok();
    sandbox.write(file, MINE);
    cluster.client(line).ok();
    assert_eq!(sandbox.read(file), MINE);
}
