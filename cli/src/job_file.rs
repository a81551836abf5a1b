//! A job file, with the changes that the command line makes to it.

use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use ludoforge_host::earlier::earlier_files;
use ludoforge_kind::engine::Plan;
use ludoforge_kind::input::{Document, InputError, MAX_JOB_BYTES, check_job_size};
use ludoforge_proto::v1::SubmitRequest;

use crate::program::Program;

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
    /// Start from the best genomes in an earlier job's output folder, if the kind can
    #[arg(long, value_name = "DIR")]
    from: Option<PathBuf>,
    /// Kept, since a pipe can be read only once.
    #[arg(skip)]
    document: OnceLock<Result<Document, InputError>>,
}

impl JobFile {
    pub(crate) fn path(&self) -> &Path {
        &self.job
    }

    /// Checks the whole job, so that a mistake is found before any work starts.
    pub(crate) fn plan(&self, program: &Program) -> Result<Arc<dyn Plan>, InputError> {
        self.plan_with(program, &[])
    }

    /// The same, with each `key=value` of one point of a sweep.
    pub(crate) fn plan_with(
        &self,
        program: &Program,
        swept: &[String],
    ) -> Result<Arc<dyn Plan>, InputError> {
        let mut document = self.document.get_or_init(|| Document::read(&self.job)).clone()?;
        let seed = self.seed.map(|seed| format!("seed={seed}"));
        self.set.iter().chain(&seed).try_for_each(|change| document.set(change))?;
        swept.iter().try_for_each(|it| document.set_from(it, &format!("--sweep {it}")))?;

        let folder = self.job.parent().unwrap_or(&self.job);
        for plugin in &program.plugins {
            (plugin.read_named_files)(&mut document, folder)?;
        }

        let plan = program.catalog.plan(&document)?;
        check_job_size(&self.job.display().to_string(), plan.resolved())?;
        match &self.from {
            Some(folder) => start_from(program, folder, document, &*plan),
            None => Ok(plan),
        }
    }

    /// The request that submits `plan`, named after the file.
    pub(crate) fn request(&self, plan: &dyn Plan, request_id: String) -> SubmitRequest {
        let name = self.job.file_stem().unwrap_or_default().to_string_lossy().into_owned();
        SubmitRequest {
            job: plan.resolved().to_owned(),
            name,
            priority: 0,
            request_id,
            bundle: None,
        }
    }
}

/// The job with a folder's best genomes copied into it, since a job may not name a path.
fn start_from(
    program: &Program,
    folder: &Path,
    mut document: Document,
    bare: &dyn Plan,
) -> Result<Arc<dyn Plan>, InputError> {
    let flag = format!("--from {}", folder.display());
    let kind = &bare.job().kind;
    let Some(key) = program.plugin(kind).and_then(|plugin| plugin.start_key) else {
        let able = program.plugins.iter().filter(|plugin| plugin.start_key.is_some());
        let able: Vec<_> = able.map(|plugin| format!("`{}`", plugin.name)).collect();
        let cure = format!("is only for {} jobs; remove it", able.join(" and "));
        return Err(InputError::new(flag, cure));
    };

    let solutions = earlier_files(folder, kind)?;
    let mut count = solutions.len();
    loop {
        document.set_value(key, &solutions[..count], &flag)?;
        let plan = program.catalog.plan(&document)?;
        let bytes = plan.resolved().len();
        if bytes <= MAX_JOB_BYTES {
            if count < solutions.len() {
                ludoforge_host::print::note(format!(
                    "The job's own settings leave room for only {count}."
                ));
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
