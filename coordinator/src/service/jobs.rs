//! `ludoforge.v1.Jobs`.

use std::sync::Arc;
use std::time::Duration;

use bytes::Bytes;
use ludoforge_kind::engine::{Extent, Folder};
use ludoforge_proto::v1::export_part::Part;
use ludoforge_proto::v1::{
    DeleteResponse, ExportPart, ExportSummary, ExtendRequest, FileChunk, Job, JobRequest,
    ListJobsRequest, ListJobsResponse, SubmitRequest, jobs_server,
};
use tokio::sync::mpsc;
use tokio_stream::wrappers::ReceiverStream;
use tonic::codegen::BoxStream;
use tonic::{Request, Response, Status};

use super::{Services, stopping};
use crate::authoriser::Credential;
use crate::blocking::blocking;
use crate::job::{Entry, Jobs};

const WATCH_INTERVAL: Duration = Duration::from_millis(250);
/// Well under the 4 MiB that gRPC clients accept by default.
const CHUNK_BYTES: usize = 1 << 20;

impl Services {
    /// Does something to the requested job, which may wait for the disk.
    async fn on_job<T: Send + 'static>(
        &self,
        request: Request<JobRequest>,
        work: fn(&Arc<Jobs>, &Arc<Entry>) -> Result<T, Status>,
    ) -> Result<T, Status> {
        let (jobs, entry) = (Arc::clone(&self.jobs), self.jobs.find(&request.get_ref().id)?);
        blocking(move || work(&jobs, &entry)).await
    }
}

#[tonic::async_trait]
impl jobs_server::Jobs for Services {
    type WatchStream = ReceiverStream<Result<Job, Status>>;
    type ExportStream = BoxStream<ExportPart>;

    async fn submit(&self, request: Request<SubmitRequest>) -> Result<Response<Job>, Status> {
        let jobs = Arc::clone(&self.jobs);
        let entry = blocking(move || jobs.submit(request.get_ref())).await?;
        Ok(Response::new(self.jobs.describe(&entry)))
    }

    async fn get(&self, request: Request<JobRequest>) -> Result<Response<Job>, Status> {
        let entry = self.jobs.find(&request.get_ref().id)?;
        Ok(Response::new(self.jobs.describe(&entry)))
    }

    async fn list(
        &self,
        _: Request<ListJobsRequest>,
    ) -> Result<Response<ListJobsResponse>, Status> {
        Ok(Response::new(ListJobsResponse { jobs: self.jobs.list() }))
    }

    async fn watch(
        &self,
        request: Request<JobRequest>,
    ) -> Result<Response<Self::WatchStream>, Status> {
        let (credential, entry) =
            (Credential::of(&request)?, self.jobs.find(&request.get_ref().id)?);
        let (services, (sender, receiver)) = (self.clone(), mpsc::channel(1));
        tokio::spawn(async move {
            let mut changed = entry.changed.subscribe();
            loop {
                let update = match services.stopping.is_cancelled() {
                    true => Err(stopping()),
                    false => credential.check().map(|_| services.jobs.describe(&entry)),
                };
                let goes_on = update.as_ref().is_ok_and(|job| !job.state().has_ended());
                if sender.send(update).await.is_err() || !goes_on {
                    return;
                }
                let _ = tokio::time::timeout(WATCH_INTERVAL, changed.changed()).await;
            }
        });
        Ok(Response::new(ReceiverStream::new(receiver)))
    }

    async fn pause(&self, request: Request<JobRequest>) -> Result<Response<Job>, Status> {
        let job = self.on_job(request, |jobs, job| jobs.pause(job).map(|()| jobs.describe(job)));
        job.await.map(Response::new)
    }

    async fn resume(&self, request: Request<JobRequest>) -> Result<Response<Job>, Status> {
        let job = self.on_job(request, |jobs, job| jobs.resume(job).map(|()| jobs.describe(job)));
        job.await.map(Response::new)
    }

    async fn extend(&self, request: Request<ExtendRequest>) -> Result<Response<Job>, Status> {
        let jobs = Arc::clone(&self.jobs);
        let entry = jobs.find(&request.get_ref().id)?;
        let extend = move || jobs.extend(&entry, request.get_ref()).map(|()| jobs.describe(&entry));
        blocking(extend).await.map(Response::new)
    }

    async fn cancel(&self, request: Request<JobRequest>) -> Result<Response<Job>, Status> {
        let job = self.on_job(request, |jobs, job| jobs.cancel(job).map(|()| jobs.describe(job)));
        job.await.map(Response::new)
    }

    async fn delete(
        &self,
        request: Request<JobRequest>,
    ) -> Result<Response<DeleteResponse>, Status> {
        self.on_job(request, |jobs, job| jobs.delete(job)).await?;
        Ok(Response::new(DeleteResponse {}))
    }

    async fn export(
        &self,
        request: Request<JobRequest>,
    ) -> Result<Response<Self::ExportStream>, Status> {
        let folder = self.on_job(request, |jobs, job| jobs.export(job, Extent::Whole)).await?;
        let parts = parts(folder).map(|part| Ok(ExportPart { part: Some(part) }));
        Ok(Response::new(Box::pin(tokio_stream::iter(parts))))
    }
}

fn parts(folder: Folder) -> impl Iterator<Item = Part> {
    let chunks = folder.files.into_iter().flat_map(|(path, contents)| {
        let contents = Bytes::from(contents);
        // An empty file still needs its one chunk.
        (0..contents.len().max(1)).step_by(CHUNK_BYTES).map(move |start| {
            let data = contents.slice(start..contents.len().min(start + CHUNK_BYTES));
            Part::Chunk(FileChunk { path: path.clone(), data })
        })
    });
    let (suggestion, suggested_arguments) =
        folder.suggestion.map(|next| (next.purpose, next.arguments)).unwrap_or_default();
    let summary = ExportSummary { headline: folder.headline, suggestion, suggested_arguments };
    chunks.chain([Part::Summary(summary)])
}
