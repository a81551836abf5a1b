//! The commands on one job of a coordinator.

use anyhow::{Result, bail};
use ludoforge_kind::report::describe_failures;
use ludoforge_proto::v1::jobs_client::JobsClient;
use ludoforge_proto::v1::{ExtendRequest, Job, JobRequest, JobState};
use serde_json::json;

use super::listing::job_json;
use crate::folder::OutputFolder;
use crate::program::Program;
use crate::progress::Progress;
use ludoforge_host::client::Client;
use ludoforge_host::print::{self, Format};

#[derive(clap::Args)]
pub(crate) struct OneJob {
    /// The job's id, as `submit` printed it
    id: String,
    #[command(flatten)]
    client: Client,
    #[command(flatten)]
    format: Format,
}

#[derive(Clone, Copy)]
pub(super) enum Change {
    Pause,
    Resume,
    Cancel,
}

impl OneJob {
    fn request(&self) -> JobRequest {
        JobRequest { id: self.id.clone() }
    }

    pub(super) async fn watch(self) -> Result<()> {
        let mut progress = Progress::new();
        let job = self.client.watch(&self.id, |update| progress.show(update)).await?;
        drop(progress);
        self.report(&job)?;
        require_success(&job)?;
        warn_of_failures(&job);
        Ok(())
    }

    pub(super) async fn change(self, change: Change) -> Result<()> {
        let call = async |to| match change {
            Change::Pause => JobsClient::new(to).pause(self.request()).await,
            Change::Resume => JobsClient::new(to).resume(self.request()).await,
            Change::Cancel => JobsClient::new(to).cancel(self.request()).await,
        };
        self.report(self.client.call(call).await?.get_ref())
    }

    pub(super) async fn delete(self) -> Result<()> {
        self.client.call(async |to| JobsClient::new(to).delete(self.request()).await).await?;
        self.format
            .print(&json!({"id": self.id, "deleted": true}), || format!("{}: deleted", self.id))
    }

    fn report(&self, job: &Job) -> Result<()> {
        self.format.print(&job_json(job), || {
            let (state, time) = (job.state().name(), print::duration(job.seconds));
            let failures = describe_failures(job.failures, job.evaluations);
            let failures = failures.map(|failures| format!("; {failures}")).unwrap_or_default();
            format!("{}: {state} after {time}{failures}", job.id)
        })
    }
}

#[derive(clap::Args)]
#[command(group = clap::ArgGroup::new("budget").required(true).multiple(true))]
pub(crate) struct Extend {
    #[command(flatten)]
    job: OneJob,
    /// The job's new `generations`, counting those that it has had
    #[arg(long, group = "budget", value_name = "N")]
    generations: Option<u64>,
    /// The job's new `stop.evaluations`, counting those that it has had, or 0 for no limit
    #[arg(long, group = "budget", value_name = "N")]
    evaluations: Option<u64>,
}

impl Extend {
    pub(super) async fn run(self) -> Result<()> {
        let Self { job, generations, evaluations } = self;
        let request = ExtendRequest { id: job.id.clone(), generations, evaluations };
        let extend = async |to| JobsClient::new(to).extend(request.clone()).await;
        job.report(job.client.call(extend).await?.get_ref())
    }
}

pub(super) fn require_success(job: &Job) -> Result<()> {
    match job.state() {
        JobState::Succeeded => Ok(()),
        JobState::Failed => bail!("the job failed: {}", job.note),
        other => bail!("the job was {}", other.name()),
    }
}

/// Call it last, so that the last line on the screen says it.
pub(super) fn warn_of_failures(job: &Job) {
    if let Some(failures) = describe_failures(job.failures, job.evaluations) {
        print::note(format!("One evaluation's failure: {}", print::printable(&job.last_failure)));
        print::note(format!("warning: {failures}. The output's failures.json lists them."));
    }
}

#[derive(clap::Args)]
pub(crate) struct Export {
    #[command(flatten)]
    job: OneJob,
    #[command(flatten)]
    out: OutputFolder,
}

impl Export {
    pub(super) async fn run(self, program: &Program) -> Result<()> {
        let folder = self.job.client.export(&self.job.id).await?;
        self.out.write(&program.catalog, &self.job.id, &folder)?;
        self.out.announce(&folder, self.job.format)
    }
}
