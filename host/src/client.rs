//! Calls to a coordinator, which ride through its restarts.

use std::collections::BTreeMap;
use std::error::Error;
use std::fmt;
use std::path::PathBuf;
use std::time::{Duration, Instant};

use anyhow::Result;
use ludoforge_kind::Suggestion;
use ludoforge_kind::engine::Folder;
use ludoforge_kind::input::InputError;
use ludoforge_proto::v1::export_part::Part;
use ludoforge_proto::v1::jobs_client::JobsClient;
use ludoforge_proto::v1::{Job, JobRequest, SubmitRequest};
use ludoforge_proto::{Access, Connection, describe};
use tokio::time::sleep;
use tonic::{Code, Status};

/// How long a call waits for a coordinator that it has not reached at all: perhaps it is starting.
const START_TIMEOUT: Duration = Duration::from_secs(3);
/// How long it waits for one that went away in the middle.
const RESTART_TIMEOUT: Duration = Duration::from_secs(60);
const RETRY_PAUSE: Duration = Duration::from_millis(100);

/// The flags of every command that talks to a coordinator.
#[derive(Clone, clap::Args)]
pub struct Client {
    /// An access file, from `access/` in the coordinator's data folder
    #[arg(long, env = "LUDOFORGE_ACCESS", value_name = "FILE")]
    pub access: PathBuf,
    /// Reach the coordinator here, in place of the access file's address
    #[arg(long, env = "LUDOFORGE_ADDRESS", value_name = "HOST:PORT")]
    pub address: Option<String>,
}

/// A call that the coordinator refused, or that never reached it.
#[derive(Debug)]
pub struct CallError(pub Status);

impl CallError {
    /// The status of a call that failed with `error`, if the error is a call's.
    #[doc(hidden)]
    pub fn code_of(error: &anyhow::Error) -> Option<Code> {
        error.downcast_ref::<Self>().map(|call| call.0.code())
    }

    /// Whether the fault is in what the user asked for.
    pub fn is_bad_input(&self) -> bool {
        matches!(self.0.code(), Code::InvalidArgument | Code::NotFound | Code::AlreadyExists)
    }
}

impl fmt::Display for CallError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&describe(&self.0))
    }
}

impl Error for CallError {}

/// Whether the connection failed, and not the call.
fn is_interruption(status: &Status) -> bool {
    status.source().is_some()
        || matches!(status.code(), Code::Cancelled | Code::Unknown)
        || status.message() == ludoforge_proto::STOPPING
}

impl Client {
    /// A client of the coordinator that this access file names.
    pub fn new(access: PathBuf) -> Self {
        Self { access, address: None }
    }

    /// Read for every connection, since a restarted coordinator may have another port.
    fn read(&self) -> Result<Access, InputError> {
        Access::read(&self.access)?.at(self.address.as_deref())
    }

    /// Connects, waiting a little for a coordinator that is still starting.
    pub async fn connect(&self) -> Result<Connection> {
        self.connect_by(Instant::now() + START_TIMEOUT).await
    }

    async fn connect_by(&self, deadline: Instant) -> Result<Connection> {
        loop {
            let error = match self.read() {
                Ok(access) => match access.connect().await {
                    Ok(connection) => return Ok(connection),
                    Err(status) => anyhow::Error::new(CallError(status)),
                },
                Err(error) if self.access.exists() => return Err(error.into()),
                Err(error) => error.into(),
            };
            if Instant::now() >= deadline {
                return Err(error);
            }
            sleep(RETRY_PAUSE).await;
        }
    }

    /// Makes a call that is safe to repeat, and repeats it if the connection breaks.
    pub async fn call<T>(&self, call: impl AsyncFn(Connection) -> Result<T, Status>) -> Result<T> {
        let mut connection = self.connect().await?;
        let deadline = Instant::now() + RESTART_TIMEOUT;
        loop {
            match call(connection).await {
                Err(status) if is_interruption(&status) && Instant::now() < deadline => {
                    sleep(RETRY_PAUSE).await;
                    connection = self.connect_by(deadline).await?;
                }
                done => return Ok(done.map_err(CallError)?),
            }
        }
    }

    /// Submits a job. With a request id, a repeat makes no second one.
    pub async fn submit(&self, request: SubmitRequest) -> Result<Job> {
        let submit = async |to| JobsClient::new(to).submit(request.clone()).await;
        Ok(self.call(submit).await?.into_inner())
    }

    /// Follows a job to its end, for as long as the coordinator takes to come back.
    pub async fn watch(&self, id: &str, mut show: impl FnMut(Result<&Job, &str>)) -> Result<Job> {
        let mut connection = Ok(self.connect().await?);
        let mut has_seen_it = false;
        loop {
            let follow = async {
                let mut jobs = JobsClient::new(connection?);
                let mut updates = jobs.watch(JobRequest { id: id.to_owned() }).await?.into_inner();
                while let Some(job) = updates.message().await? {
                    has_seen_it = true;
                    show(Ok(&job));
                    if job.state().has_ended() {
                        return Ok(job);
                    }
                }
                Err(Status::unavailable("the coordinator ended the stream"))
            };
            match follow.await {
                Ok(job) => return Ok(job),
                Err(status) if status.code() == Code::Unavailable || is_interruption(&status) => {}
                // Its token has been rotated, and the file may have the new one.
                Err(status) if status.code() == Code::Unauthenticated && has_seen_it => {
                    has_seen_it = false
                }
                Err(status) => return Err(CallError(status).into()),
            }
            show(Err("waiting for the coordinator to come back"));
            sleep(5 * RETRY_PAUSE).await;
            connection = match self.read() {
                Ok(access) => access.connect().await,
                Err(error) => Err(Status::unavailable(error.to_string())),
            };
        }
    }

    /// A job's output folder as of now.
    pub async fn export(&self, id: &str) -> Result<Folder> {
        self.call(async |to| {
            let request = JobRequest { id: id.to_owned() };
            let mut parts = JobsClient::new(to).export(request).await?.into_inner();
            let mut files = BTreeMap::<String, Vec<u8>>::new();
            while let Some(part) = parts.message().await? {
                match part.part {
                    Some(Part::Chunk(chunk)) => {
                        files.entry(chunk.path).or_default().extend(chunk.data)
                    }
                    Some(Part::Summary(end)) => {
                        let next = Suggestion {
                            purpose: end.suggestion,
                            arguments: end.suggested_arguments,
                        };
                        let suggestion = Some(next).filter(|next| !next.arguments.is_empty());
                        return Ok(Folder { files, headline: end.headline, suggestion });
                    }
                    None => {}
                }
            }
            Err(Status::cancelled("the export was cut short"))
        })
        .await
    }
}
