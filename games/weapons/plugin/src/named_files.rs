//! The files that a job names.

use std::path::Path;

use ludoforge_host::earlier::earlier_files;
use ludoforge_kind::input::{Document, InputError, read_text};
use ludoforge_weapons::parse_genome;

/// Puts the genomes that a job's pools name into the job, since no other machine may read a path.
pub(crate) fn read_pools(job: &mut Document, beside: &Path) -> Result<(), InputError> {
    for key in ["weapons.starter_pool", "weapons.spawning_pool"] {
        let entries = job.strings(key);
        if entries.iter().all(|entry| entry.trim_start().starts_with('{')) {
            continue;
        }
        let mut genomes = Vec::new();
        for entry in entries {
            let path = beside.join(&entry);
            if entry.trim_start().starts_with('{') {
                genomes.push(entry);
            } else if path.is_dir() {
                genomes.extend(
                    earlier_files(&path, "weapons")?
                        .into_iter()
                        .filter_map(|mut files| files.remove("genome")),
                );
            } else {
                let text = read_text(&path)?;
                parse_genome(&path.display().to_string(), &text)?;
                genomes.push(text);
            }
        }
        job.set_value(key, genomes, key)?;
    }
    Ok(())
}
