//! A job file, with the changes that the command line makes to it.

use std::path::PathBuf;
use std::sync::Arc;

use ludoforge_kind::engine::Plan;
use ludoforge_kind::input::{Document, InputError};
use ludoforge_proto::v1::SubmitRequest;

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
}

impl JobFile {
    /// Checks the whole job, so that a mistake is found before any work starts.
    pub(crate) fn plan(&self) -> Result<Arc<dyn Plan>, InputError> {
        let mut document = Document::read(&self.job)?;
        let seed = self.seed.map(|seed| format!("seed={seed}"));
        self.set.iter().chain(&seed).try_for_each(|change| document.set(change))?;
        crate::kinds::catalog().plan(&document)
    }

    /// The request that submits `plan`, named after the file.
    pub(crate) fn request(&self, plan: &dyn Plan, request_id: String) -> SubmitRequest {
        let name = self.job.file_stem().unwrap_or_default().to_string_lossy().into_owned();
        SubmitRequest { job: plan.resolved().to_owned(), name, priority: 0, request_id }
    }
}
