//! Fetches a bundle, on a connection of its own so that heartbeats never queue behind it.

use std::error::Error;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use bytes::Bytes;
use ludoforge_proto::bundle::Checker;
use ludoforge_proto::v1::FetchBundleRequest;
use ludoforge_proto::v1::work_client::WorkClient;
use ludoforge_proto::{Access, describe};
use tempfile::NamedTempFile;
use tokio::runtime::Handle;
use tokio::sync::mpsc::{Sender, channel};
use tonic::{Code, Status};

use crate::Config;

/// Why a job's bundle is not at hand.
pub(crate) enum Unavailable {
    /// The coordinator is away, which is no task's fault and not this worker's.
    Interrupted(String),
    Failed(String),
}

/// A piece of the bundle, or nothing at its end.
type Piece = Result<Option<Bytes>, Status>;

#[derive(Clone)]
pub(super) struct Downloader {
    access: PathBuf,
    address: Option<String>,
    instance: u64,
    runtime: Handle,
}

impl Downloader {
    pub(super) fn new(config: &Config, instance: u64) -> Self {
        Self {
            access: config.access.clone(),
            address: config.address.clone(),
            instance,
            runtime: Handle::current(),
        }
    }

    /// Blocks until the bundle is in a new file in `folder`, and has been checked.
    pub(super) fn fetch(&self, name: &str, folder: &Path) -> Result<NamedTempFile, Unavailable> {
        let cannot_write = |error: io::Error| {
            Unavailable::Failed(format!(
                "cannot write in {}: {error}; free some room, or set TMPDIR or --bundle-cache",
                folder.display()
            ))
        };
        let mut file = NamedTempFile::new_in(folder).map_err(cannot_write)?;

        let (sender, mut pieces) = channel(2);
        let request = FetchBundleRequest { name: name.to_owned(), instance: self.instance };
        let downloader = self.clone();
        self.runtime.spawn(async move {
            let ending = downloader.forward(request, &sender).await;
            let _ = sender.send(ending.map(|()| None)).await;
        });

        let mut checker = Checker::default();
        let stopped = || Err(Status::cancelled("the worker is stopping"));
        while let Some(piece) = pieces.blocking_recv().unwrap_or_else(stopped).map_err(classify)? {
            checker.push(&piece).map_err(Unavailable::Failed)?;
            file.write_all(&piece).map_err(cannot_write)?;
        }

        checker.finish_as(name).map_err(Unavailable::Failed)?;
        Ok(file)
    }

    async fn forward(&self, request: FetchBundleRequest, to: &Sender<Piece>) -> Result<(), Status> {
        let access = Access::read(&self.access).and_then(|it| it.at(self.address.as_deref()));
        let access = access.map_err(|error| Status::failed_precondition(error.to_string()))?;
        let mut client = WorkClient::new(access.connect().await?);

        let mut parts = client.fetch_bundle(request).await?.into_inner();
        while let Some(part) = parts.message().await? {
            if to.send(Ok(Some(part.data))).await.is_err() {
                break;
            }
        }
        Ok(())
    }
}

fn classify(status: Status) -> Unavailable {
    let is_lasting = matches!(
        status.code(),
        Code::NotFound | Code::DataLoss | Code::FailedPrecondition | Code::PermissionDenied
    );
    match is_lasting && status.source().is_none() {
        true => Unavailable::Failed(describe(&status)),
        false => Unavailable::Interrupted(describe(&status)),
    }
}
