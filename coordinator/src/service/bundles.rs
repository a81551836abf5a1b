//! `ludoforge.v1.Bundles`, and the bundles that workers fetch.

use std::sync::Arc;
use std::time::Duration;

use ludoforge_proto::bundle::{CHUNK_BYTES, Checker};
use ludoforge_proto::v1::bundles_server::Bundles;
use ludoforge_proto::v1::{BundlePart, FetchBundleRequest, SendBundleResponse};
use tokio::sync::mpsc;
use tokio::time::{sleep, timeout};
use tokio_stream::wrappers::ReceiverStream;
use tonic::{Request, Response, Status, Streaming};
use tracing::{info, warn};

use super::{Services, stopping};
use crate::authoriser::Credential;
use crate::blocking::blocking;
use crate::store::{HeldBundle, Store};

/// How long a bundle waits for the job that it was sent for.
const UNCLAIMED_TIMEOUT: Duration = Duration::from_secs(10 * 60);
/// How long a sender may take over one piece.
const PIECE_TIMEOUT: Duration = Duration::from_secs(5 * 60);

pub(super) type BundleStream = ReceiverStream<Result<BundlePart, Status>>;

#[tonic::async_trait]
impl Bundles for Services {
    async fn send(
        &self,
        request: Request<Streaming<BundlePart>>,
    ) -> Result<Response<SendBundleResponse>, Status> {
        // A task of its own, so that it tidies up after a caller who hangs up.
        let services = self.clone();
        let receiving = tokio::spawn(async move {
            let received = services.receive_bundle(request).await;
            if received.is_err() {
                services.remove_unused_bundles().await;
            }
            received
        });

        receiving.await.map_err(|error| Status::internal(error.to_string()))??;
        Ok(Response::new(SendBundleResponse {}))
    }
}

impl Services {
    async fn receive_bundle(&self, request: Request<Streaming<BundlePart>>) -> Result<(), Status> {
        let credential = Credential::of(&request)?;
        let mut parts = request.into_inner();
        let store = Arc::clone(&self.jobs.store);
        let mut upload = blocking(move || Upload::begin(store)).await?;

        let mut name = None;
        let stalled = |_| Status::deadline_exceeded("the bundle stopped coming; send it again");
        while let Some(part) = timeout(PIECE_TIMEOUT, parts.message()).await.map_err(stalled)?? {
            credential.check()?;
            name.get_or_insert(part.name);
            upload = blocking(move || upload.push(&part.data).map(|()| upload)).await?;
        }

        let name = name.unwrap_or_default();
        let (name, held) = blocking(move || upload.finish(&name).map(|held| (name, held))).await?;
        info!(bundle = name, "received a bundle");
        self.keep_until_claimed(name, held);
        Ok(())
    }

    fn keep_until_claimed(&self, name: String, held: HeldBundle) {
        self.jobs.unclaimed_bundles.lock().insert(name.clone(), held);

        let services = self.clone();
        tokio::spawn(self.stopping.clone().run_until_cancelled_owned(async move {
            sleep(UNCLAIMED_TIMEOUT).await;
            services.jobs.unclaimed_bundles.lock().remove(&name);
            services.remove_unused_bundles().await;
        }));
    }

    pub(super) async fn remove_unused_bundles(&self) {
        let store = Arc::clone(&self.jobs.store);
        if let Err(status) = blocking(move || Ok(store.purge()?)).await {
            warn!(error = status.message(), "cannot remove the bundles that no job needs");
        }
    }

    pub(super) async fn stream_bundle(
        &self,
        request: Request<FetchBundleRequest>,
    ) -> Result<BundleStream, Status> {
        let credential = Credential::of(&request)?;
        let FetchBundleRequest { name, instance } = request.into_inner();
        let store = Arc::clone(&self.jobs.store);
        let held = blocking(move || Ok(store.find_bundle(&name)?)).await?;
        let held = held.ok_or_else(|| Status::not_found("the coordinator has no such bundle"))?;

        // One chunk at a time, so that many workers at once take little memory.
        let (sender, receiver) = mpsc::channel(1);
        let services = self.clone();
        tokio::spawn(async move {
            for position in 0.. {
                let chunk = services.read_chunk(&credential, held.clone(), position).await;
                let Some(chunk) = chunk.transpose() else { return };

                let bytes = chunk.as_ref().map(Vec::len).ok();
                let part = chunk.map(|data| BundlePart { data: data.into(), name: String::new() });
                let (Ok(()), Some(bytes)) = (sender.send(part).await, bytes) else { return };
                services.jobs.dispatcher.count_bundle_bytes(instance, bytes as u64);
            }
        });
        Ok(ReceiverStream::new(receiver))
    }

    async fn read_chunk(
        &self,
        credential: &Credential,
        bundle: HeldBundle,
        position: u32,
    ) -> Result<Option<Vec<u8>>, Status> {
        credential.check()?;
        if self.stopping.is_cancelled() {
            return Err(stopping());
        }

        let store = Arc::clone(&self.jobs.store);
        let read = move || store.bundle_chunk(&bundle, position);
        blocking(move || read().map_err(|error| Status::data_loss(error.to_string()))).await
    }
}

/// A bundle on its way into the store. Its methods wait for the disk.
struct Upload {
    store: Arc<Store>,
    bundle: HeldBundle,
    checker: Checker,
    /// Less than a chunk: a sender may cut its pieces as it likes.
    unstored: Vec<u8>,
    chunks: u32,
}

impl Upload {
    fn begin(store: Arc<Store>) -> Result<Self, Status> {
        let bundle = store.begin_bundle()?;
        Ok(Self { store, bundle, checker: Checker::default(), unstored: Vec::new(), chunks: 0 })
    }

    fn push(&mut self, piece: &[u8]) -> Result<(), Status> {
        self.checker.push(piece).map_err(refusal)?;
        self.unstored.extend_from_slice(piece);

        while self.unstored.len() >= CHUNK_BYTES {
            let rest = self.unstored.split_off(CHUNK_BYTES);
            self.store.add_bundle_chunk(&self.bundle, self.chunks, &self.unstored)?;
            self.unstored = rest;
            self.chunks += 1;
        }
        Ok(())
    }

    fn finish(self, name: &str) -> Result<HeldBundle, Status> {
        self.checker.finish_as(name).map_err(refusal)?;
        self.store.add_bundle_chunk(&self.bundle, self.chunks, &self.unstored)?;
        Ok(self.store.finish_bundle(self.bundle, name)?)
    }
}

fn refusal(problem: String) -> Status {
    Status::invalid_argument(format!("the bundle is refused: {problem}"))
}
