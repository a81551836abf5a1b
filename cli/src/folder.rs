//! Writes an output folder, and never over anything but the same job's earlier output.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use ludoforge_kind::engine::{
    FAILURES_FILE, Folder, HISTORY_FILE, JOB_FILE, REPORT_FILE, RESOLVED_HEADING, RESULTS_FILE,
    is_artifact_path, is_output_path,
};
use ludoforge_kind::input::{Document, InputError, read_text};
use serde_json::{Value, json};

use crate::print::{self, Format};

/// All that an output folder has at its top.
const OUR_NAMES: [&str; 6] =
    [JOB_FILE, RESULTS_FILE, REPORT_FILE, HISTORY_FILE, FAILURES_FILE, "best"];

#[derive(clap::Args)]
pub(crate) struct OutputFolder {
    /// The folder for the results, the report and the best artifacts
    #[arg(long = "out", value_name = "DIR")]
    path: PathBuf,
}

impl OutputFolder {
    pub(crate) fn path(&self) -> &Path {
        &self.path
    }

    /// Refuses a folder in which writing the job `resolved` would overwrite something else.
    pub(crate) fn check(&self, resolved: &str) -> Result<(), InputError> {
        if self.path.exists() && !self.path.is_dir() {
            return Err(self.refuse("is a file"));
        }
        let earlier = read_text(&self.path.join(JOB_FILE)).ok();
        let Some(earlier) = earlier.filter(|text| text.starts_with(RESOLVED_HEADING)) else {
            let taken = OUR_NAMES.into_iter().find(|name| self.path.join(name).exists());
            return taken.map_or(Ok(()), |name| Err(self.refuse(&format!("already has a {name}"))));
        };
        // Resolved again, in case an older release wrote it without some of today's settings.
        let plan =
            Document::parse(JOB_FILE, &earlier).and_then(|job| crate::kinds::catalog().plan(&job));
        let earlier = plan.as_ref().map_or(&*earlier, |plan| plan.resolved());
        if earlier == resolved {
            return Ok(());
        }
        let difference = earlier.lines().zip(resolved.lines()).find(|(there, here)| there != here);
        let difference = difference.filter(|(there, here)| there.len() + here.len() < 120);
        let detail = difference.map(|(there, here)| format!(" (`{there}` there, `{here}` here)"));
        Err(self.refuse(&format!("holds another job{}", detail.unwrap_or_default())))
    }

    pub(crate) fn refuse(&self, problem: &str) -> InputError {
        InputError::new(self.path.display(), format!("{problem}; choose another folder with --out"))
    }

    /// Marks the folder as this job's.
    pub(crate) fn claim(&self, resolved: &str) -> Result<()> {
        self.write_file(JOB_FILE, resolved.as_bytes())
    }

    pub(crate) fn write(&self, folder: &Folder) -> Result<()> {
        for path in folder.files.keys() {
            ensure!(
                is_output_path(path),
                "the export has a file {path:?}, which is not part of an output folder"
            );
        }
        let file =
            |name| folder.files.get(name).with_context(|| format!("the export has no {name}"));
        let resolved = String::from_utf8_lossy(file(JOB_FILE)?);
        self.check(&resolved)?;
        self.claim(&resolved)?;
        let earlier = self.listed_artifacts();
        for (path, contents) in folder.files.iter().filter(|(path, _)| *path != RESULTS_FILE) {
            self.write_file(path, contents)?;
        }
        // Last, so that everything it lists is there.
        self.write_file(RESULTS_FILE, file(RESULTS_FILE)?)?;
        for stale in earlier.iter().filter(|path| !folder.files.contains_key(*path)) {
            // The user may have moved it already.
            let _ = fs::remove_file(self.path.join(stale));
        }
        Ok(())
    }

    /// Says what was written, and what to try next.
    pub(crate) fn announce(&self, folder: &Folder, format: Format) -> Result<()> {
        let located = |path: &str| self.path.join(path).display().to_string();
        let next = folder.suggestion.as_ref().map(|next| {
            let word = |word: &String| match folder.files.contains_key(word) {
                true => located(word),
                false => word.clone(),
            };
            (&next.purpose, print::command(next.arguments.iter().map(word)))
        });
        let studio = print::command(["studio".to_owned(), self.path.display().to_string()]);
        let data = json!({
            "headline": folder.headline,
            "results": located(RESULTS_FILE),
            "report": located(REPORT_FILE),
            "studio": studio,
            "command": next.as_ref().map(|(_, command)| command),
        });
        format.print(&data, || {
            let next = next.iter().map(|(purpose, command)| format!("\n{purpose}:\n  {command}"));
            let text = format!(
                "{}\nReport: {}\nSee it all in a browser:\n  {studio}",
                folder.headline,
                located(REPORT_FILE)
            );
            print::printable(&(text + &next.collect::<String>()))
        })
    }

    /// The artifacts of an earlier export, which are all that we may remove.
    fn listed_artifacts(&self) -> BTreeSet<String> {
        let text = fs::read(self.path.join(RESULTS_FILE)).unwrap_or_default();
        let results: Value = serde_json::from_slice(&text).unwrap_or_default();
        let entries = results["best"].as_array().into_iter().flatten();
        let paths =
            entries.filter_map(|entry| entry["files"].as_object()).flat_map(|files| files.values());
        paths
            .filter_map(Value::as_str)
            .filter(|path| is_artifact_path(path))
            .map(String::from)
            .collect()
    }

    fn write_file(&self, name: &str, contents: &[u8]) -> Result<()> {
        write_whole(&self.path.join(name), contents)
    }
}

/// Writes a file, and its folders, so that an interruption leaves the old contents or the new.
pub(crate) fn write_whole(path: &Path, contents: &[u8]) -> Result<()> {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    let partial = path.with_file_name(format!(".{name}.partial"));
    fs::create_dir_all(path.parent().unwrap_or(path))
        .and_then(|()| fs::write(&partial, contents))
        .and_then(|()| fs::rename(&partial, path))
        .inspect_err(|_| drop(fs::remove_file(&partial)))
        .with_context(|| {
            format!("cannot write {}; check the path, and that the disk has room", path.display())
        })
}
