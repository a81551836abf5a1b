//! The results of an earlier job, for a new one to start from.

use std::collections::BTreeMap;
use std::path::Path;

use ludoforge_kind::engine::{RESULTS_FILE, is_artifact_path};
use ludoforge_kind::input::{InputError, read_json, read_text};
use serde_json::Value;

/// Leaves room within the 1 MiB that a job may have.
const MAX_START_BYTES: usize = 700_000;

/// For each of a folder's results, best first and as many as fit, the text of its JSON files by role.
pub fn earlier_files(
    folder: &Path,
    kind: &str,
) -> Result<Vec<BTreeMap<String, String>>, InputError> {
    let path = folder.join(RESULTS_FILE);
    let results: Value = read_json(&path)?;
    let entries =
        results["best"].as_array().filter(|best| results["kind"] == kind && !best.is_empty());
    let fail = |problem: &str| {
        InputError::new(path.display(), format!("{problem}; name a `{kind}` job's output folder"))
    };
    let entries = entries.ok_or_else(|| fail("lists no genomes"))?;
    let (mut solutions, mut bytes) = (Vec::new(), 0);
    for entry in entries {
        let mut files = BTreeMap::new();
        let listed = entry["files"].as_object().into_iter().flatten();
        for (role, name) in
            listed.filter(|(_, name)| name.as_str().is_none_or(|name| name.ends_with(".json")))
        {
            let name = name.as_str().filter(|name| is_artifact_path(name));
            let text =
                read_text(&folder.join(name.ok_or_else(|| fail("names a file outside best/"))?))?;
            bytes += text.len() + role.len() + 32;
            files.insert(role.clone(), text);
        }
        if bytes > MAX_START_BYTES && !solutions.is_empty() {
            crate::print::note(format!(
                "Starting from the best {} of {}; no more fit in a job.",
                solutions.len(),
                entries.len()
            ));
            break;
        }
        solutions.push(files);
    }
    Ok(solutions)
}
