//! Writes an output folder, and never over anything but the same job's unedited output.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use ludoforge_kind::Catalog;
use ludoforge_kind::engine::{
    Budget, FAILURES_FILE, Folder, HISTORY_FILE, JOB_FILE, REPORT_FILE, RESOLVED_HEADING,
    RESULTS_FILE, is_output_path,
};
use ludoforge_kind::input::{Document, InputError, read_text};
use serde_json::{Value, json};

use ludoforge_host::print::{self, Format};
use ludoforge_host::written::Writer;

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
    ///
    /// If it `may_grow`, the folder may hold the same job with a smaller budget. Returns whether it does.
    pub(crate) fn check(
        &self,
        catalog: &Catalog,
        resolved: &str,
        may_grow: bool,
    ) -> Result<bool, InputError> {
        if self.path.exists() && !self.path.is_dir() {
            return Err(self.refuse("is a file"));
        }
        let earlier = read_text(&self.path.join(JOB_FILE)).ok();
        let Some(earlier) = earlier.filter(|text| text.starts_with(RESOLVED_HEADING)) else {
            let taken = OUR_NAMES.into_iter().find(|name| self.path.join(name).exists());
            return taken
                .map_or(Ok(false), |name| Err(self.refuse(&format!("already has a {name}"))));
        };
        // Resolved again, in case an older release wrote it without some of today's settings.
        let plan = Document::parse(JOB_FILE, &earlier).and_then(|job| catalog.plan(&job));
        let earlier = plan.as_ref().map_or(&*earlier, |plan| plan.resolved());
        if earlier == resolved || (may_grow && Budget::has_grown(earlier, resolved)) {
            return Ok(earlier != resolved);
        }
        let difference = earlier.lines().zip(resolved.lines()).find(|(there, here)| there != here);
        let difference = difference.filter(|(there, here)| there.len() + here.len() < 120);
        let detail = difference.map(|(there, here)| format!(" (`{there}` there, `{here}` here)"));
        Err(self.refuse(&format!("holds another job{}", detail.unwrap_or_default())))
    }

    pub(crate) fn refuse(&self, problem: &str) -> InputError {
        InputError::new(self.path.display(), format!("{problem}; choose another folder with --out"))
    }

    pub(crate) fn has_results(&self) -> bool {
        self.path.join(RESULTS_FILE).exists()
    }

    /// Whether a release that kept no record of its files wrote the folder.
    pub(crate) fn lacks_record(&self, job: &str) -> Result<bool> {
        Ok(self.path.join(JOB_FILE).exists() && !self.writer(job)?.has_entry(JOB_FILE))
    }

    /// Marks the folder as this job's. One that [`lacks_record`](Self::lacks_record) needs `now`,
    /// an export from before the job moves on.
    pub(crate) fn claim(&self, job: &str, resolved: &str, now: Option<&Folder>) -> Result<()> {
        let mut writer = self.writer(job)?;
        if let Some(now) = now {
            self.adopt(&mut writer, now);
        }
        let job_file = [(JOB_FILE, resolved.as_bytes())];
        let is_claimed = self.path.join(JOB_FILE).exists();
        writer.write(if is_claimed { &[] } else { &job_file }, |_| false)
    }

    /// Writes an export of the job whose id is `job`.
    pub(crate) fn write(&self, catalog: &Catalog, job: &str, folder: &Folder) -> Result<()> {
        for path in folder.files.keys() {
            ensure!(
                is_output_path(path),
                "the export has a file {path:?}, which is not part of an output folder"
            );
        }
        let file =
            |name| folder.files.get(name).with_context(|| format!("the export has no {name}"));
        file(RESULTS_FILE)?;
        let is_this_jobs = self.path.join(JOB_FILE).exists() && self.writer(job)?.owns(JOB_FILE);
        self.check(catalog, &String::from_utf8_lossy(file(JOB_FILE)?), is_this_jobs)?;

        let mut writer = self.writer(job)?;
        if !writer.has_entry(JOB_FILE) {
            self.adopt(&mut writer, folder);
        }

        // The job claims the folder, and the results come last so that all they list is there.
        let mut files: Vec<_> = folder.files.iter().map(|(path, it)| (&**path, &**it)).collect();
        files.sort_by_key(|&(path, _)| (path != JOB_FILE, path == RESULTS_FILE));
        writer.write(&files, |path| is_output_path(path) && !folder.files.contains_key(path))
    }

    fn writer(&self, job: &str) -> Result<Writer> {
        // However the user typed the id.
        let id = u64::from_str_radix(job.trim(), 16).context("a job's id is hexadecimal")?;
        Writer::open(&self.path, &format!("job {id:010x}"))
    }

    /// Makes a record for a folder that has none.
    ///
    /// If the job has not moved since the folder was written, `now` shows what was written, and so
    /// which artifacts were edited. The other files may differ from one release to the next.
    fn adopt(&self, writer: &mut Writer, now: &Folder) {
        let parse = |text: &[u8]| serde_json::from_slice::<Value>(text).unwrap_or_default();
        let before = parse(&fs::read(self.path.join(RESULTS_FILE)).unwrap_or_default());
        let current = now.files.get(RESULTS_FILE).map(|text| parse(text)).unwrap_or_default();
        let has_moved = ["evaluations", "best"]
            .iter()
            .any(|field| !still_says(&current[field], &before[field]));

        let entries = before["best"].as_array().into_iter().flatten();
        let roles = entries.filter_map(|entry| entry["files"].as_object());
        let listed = roles.flat_map(|files| files.values()).filter_map(Value::as_str);
        let paths = now.files.keys().map(String::as_str).chain(listed).chain([FAILURES_FILE]);

        for path in paths.filter(|path| is_output_path(path) && self.path.join(path).exists()) {
            let written = now.files.get(path).filter(|_| !has_moved);
            let is_stable = ![JOB_FILE, RESULTS_FILE, REPORT_FILE].contains(&path);
            writer.adopt(path, written.map(Vec::as_slice), written.is_some() && is_stable);
        }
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
}

/// Whether `now` is the same as `before`, but for the fields that a later release has added.
fn still_says(now: &Value, before: &Value) -> bool {
    match (now, before) {
        (Value::Object(now), Value::Object(before)) => before
            .iter()
            .all(|(key, before)| now.get(key).is_some_and(|now| still_says(now, before))),
        (Value::Array(now), Value::Array(before)) => {
            now.len() == before.len() && now.iter().zip(before).all(|(a, b)| still_says(a, b))
        }
        _ => now == before,
    }
}
