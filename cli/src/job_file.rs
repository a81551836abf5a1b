//! A job file, with the changes that the command line makes to it.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use ludoforge_kind::engine::{Plan, RESULTS_FILE, is_artifact_path};
use ludoforge_kind::input::{
    Document, InputError, MAX_JOB_BYTES, check_job_size, read_json, read_text,
};
use ludoforge_proto::v1::SubmitRequest;
use serde_json::Value;

/// Leaves room within the 1 MiB that a job may have.
const MAX_START_BYTES: usize = 700_000;

#[derive(clap::Args)]
pub(crate) struct JobFile {
    /// The job file. `ludoforge new KIND` prints one
    job: PathBuf,
    /// Use this seed in place of the file's
    #[arg(long, value_name = "S", value_parser = clap::value_parser!(i64).range(0..))]
    seed: Option<i64>,
    /// Change one setting, as in generations=10 or stop.seconds=60. Repeat it for more
    #[arg(long, value_name = "KEY=VALUE")]
    set: Vec<String>,
    /// Start a `custom` job from the best genomes in an earlier job's output folder
    #[arg(long, value_name = "DIR")]
    from: Option<PathBuf>,
}

impl JobFile {
    /// Checks the whole job, so that a mistake is found before any work starts.
    pub(crate) fn plan(&self) -> Result<Arc<dyn Plan>, InputError> {
        let mut document = Document::read(&self.job)?;
        let seed = self.seed.map(|seed| format!("seed={seed}"));
        self.set.iter().chain(&seed).try_for_each(|change| document.set(change))?;
        crate::kinds::read_named_files(&mut document, self.job.parent().unwrap_or(&self.job))?;
        let plan = crate::kinds::catalog().plan(&document)?;
        check_job_size(&self.job.display().to_string(), plan.resolved())?;
        match &self.from {
            Some(folder) => start_from(folder, document, &*plan),
            None => Ok(plan),
        }
    }

    /// The request that submits `plan`, named after the file.
    pub(crate) fn request(&self, plan: &dyn Plan, request_id: String) -> SubmitRequest {
        let name = self.job.file_stem().unwrap_or_default().to_string_lossy().into_owned();
        SubmitRequest { job: plan.resolved().to_owned(), name, priority: 0, request_id }
    }
}

/// The job with a folder's best genomes copied into it, since a job may not name a path.
fn start_from(
    folder: &Path,
    mut document: Document,
    bare: &dyn Plan,
) -> Result<Arc<dyn Plan>, InputError> {
    let flag = format!("--from {}", folder.display());
    if bare.job().kind != "custom" {
        return Err(InputError::new(flag, "is only for `custom` jobs; remove it"));
    }

    let solutions = earlier_files(folder, "custom")?;
    let mut count = solutions.len();
    loop {
        document.set_value("custom.start", &solutions[..count], &flag)?;
        let plan = crate::kinds::catalog().plan(&document)?;
        let bytes = plan.resolved().len();
        if bytes <= MAX_JOB_BYTES {
            if count < solutions.len() {
                crate::print::note(format!("The job's own settings leave room for only {count}."));
            }
            return Ok(plan);
        }

        let needed = bytes - bare.resolved().len();
        let room = MAX_JOB_BYTES - bare.resolved().len();
        if count == 1 {
            let problem = format!(
                "its best genome takes {needed} bytes, and this job has room for {room}; \
                 leave out --from, or evolve a genome of a smaller `length`"
            );
            return Err(InputError::new(flag, problem));
        }
        count = (count * room / needed).max(1);
    }
}

/// For each of a folder's results, best first and as many as fit, the text of its JSON files by role.
pub(crate) fn earlier_files(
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
