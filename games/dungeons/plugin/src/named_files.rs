//! The files that a job names.

use std::path::Path;

use ludoforge_dungeons::TemplateFile;
use ludoforge_kind::input::{Document, InputError, read_text};

/// Puts the template files that a job names into the job, since no other machine may read a path.
pub(crate) fn read_templates(job: &mut Document, beside: &Path) -> Result<(), InputError> {
    const KEY: &str = "dungeons.templates";
    let is_text = |entry: &String| entry.contains('\n');
    let mut entries = job.strings(KEY);
    if entries.iter().all(is_text) {
        return Ok(());
    }
    for entry in entries.iter_mut().filter(|entry| !is_text(entry)) {
        let path = beside.join(&entry);
        *entry = format!("{}\n", read_text(&path)?.trim_end());
        TemplateFile::parse(&path.display().to_string(), entry)?;
    }
    job.set_value(KEY, entries, KEY)
}
