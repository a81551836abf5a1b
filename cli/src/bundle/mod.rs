//! `--bundle DIR --command CMD`: the code that goes with a job.

mod contents;
mod ignore;
mod walk;

use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use anyhow::Result;
use ludoforge_host::client::{CallError, Client};
use ludoforge_host::print;
use ludoforge_kind::engine::Plan;
use ludoforge_kind::input::InputError;
use ludoforge_proto::v1::bundles_client::BundlesClient;
use ludoforge_proto::v1::{BundlePart, Job, JobBundle, SubmitRequest};
use tokio::sync::mpsc;
use tokio_stream::wrappers::ReceiverStream;
use tonic::Code;

use self::contents::Contents;

/// A coordinator that restarts between the bundle and the job has to be sent the bundle again.
const MAX_UPLOADS: u32 = 3;

#[derive(clap::Args)]
pub(crate) struct BundleFlags {
    /// Send this folder with the job, less what its .gitignore, .ignore and .ludoforgeignore files name
    #[arg(long, value_name = "DIR", requires = "command")]
    bundle: Option<PathBuf>,
    /// The evaluator's shell command, which workers run in their copy of --bundle
    #[arg(long, value_name = "CMD", requires = "bundle")]
    command: Option<String>,
}

impl BundleFlags {
    /// The job's bundle, if it has one, without the files and folders `left_out`.
    pub(crate) fn pack(
        &self,
        plan: &dyn Plan,
        left_out: &[&Path],
    ) -> Result<Option<Bundle>, InputError> {
        let (Some(folder), Some(command)) = (&self.bundle, &self.command) else { return Ok(None) };
        if plan.evaluator().is_none() {
            let cure = format!("this `{}` job runs no evaluator; leave it out", plan.job().kind);
            return Err(InputError::new("--bundle", cure));
        }
        if command.trim().is_empty() {
            return Err(InputError::new(
                "--command",
                "is empty; give one, such as \"python3 fitness.py\"",
            ));
        }
        Bundle::pack(folder, command, left_out).map(Some)
    }
}

/// A folder that has been listed, checked and named. Its files are read again when it is sent.
pub(crate) struct Bundle {
    contents: Arc<Contents>,
    reference: JobBundle,
}

pub(crate) struct Submitted {
    pub(crate) job: Job,
    /// How often its bundle had to be sent.
    pub(crate) uploads: u32,
}

impl Bundle {
    pub(crate) fn pack(
        folder: &Path,
        command: &str,
        left_out: &[&Path],
    ) -> Result<Self, InputError> {
        let contents = Contents::list(folder, left_out)?;
        let reference = JobBundle { name: contents.name()?, command: command.to_owned() };
        Ok(Self { contents: Arc::new(contents), reference })
    }

    pub(crate) fn reference(&self) -> &JobBundle {
        &self.reference
    }

    /// Submits a job that runs this bundle, which is sent only if the coordinator lacks it.
    pub(crate) async fn submit(
        &self,
        client: &Client,
        mut request: SubmitRequest,
    ) -> Result<Submitted> {
        request.bundle = Some(self.reference.clone());
        let is_lacking = |error: &anyhow::Error| CallError::code_of(error) == Some(Code::NotFound);

        let mut uploads = 0;
        loop {
            match client.submit(request.clone()).await {
                Err(error) if is_lacking(&error) && uploads < MAX_UPLOADS => uploads += 1,
                done => return done.map(|job| Submitted { job, uploads }),
            }
            print::note(format!("Sending the bundle: {}.", self.contents.describe()));
            self.send(client).await?;
        }
    }

    async fn send(&self, client: &Client) -> Result<()> {
        let unreadable = Arc::new(OnceLock::new());
        let send = async |to| {
            let (sender, parts) = mpsc::channel(2);
            let contents = Arc::clone(&self.contents);
            let unreadable = Arc::clone(&unreadable);
            let mut name = self.reference.name.clone();

            tokio::task::spawn_blocking(move || {
                let read = contents.read(|data| {
                    let part = BundlePart { name: std::mem::take(&mut name), data: data.into() };
                    sender.blocking_send(part).is_ok()
                });
                // Before the stream ends, and the coordinator answers that it is cut short.
                let _ = read.map_err(|error| unreadable.set(error));
            });
            BundlesClient::new(to).send(ReceiverStream::new(parts)).await
        };

        let sent = client.call(send).await;
        unreadable.get().map_or(sent.map(drop), |error| Err(error.clone().into()))
    }
}

/// Submits a job, with its bundle if it has one.
pub(crate) async fn submit(
    client: &Client,
    request: SubmitRequest,
    bundle: Option<&Bundle>,
) -> Result<Job> {
    match bundle {
        Some(bundle) => Ok(bundle.submit(client, request).await?.job),
        None => client.submit(request).await,
    }
}
