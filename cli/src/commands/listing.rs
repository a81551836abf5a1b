//! `jobs` and `workers`.

use anyhow::Result;
use ludoforge_kind::report::thousands;
use ludoforge_proto::bundle;
use ludoforge_proto::v1::cluster_client::ClusterClient;
use ludoforge_proto::v1::jobs_client::JobsClient;
use ludoforge_proto::v1::{Job, ListJobsRequest, ListWorkersRequest, Worker};
use serde_json::{Value, json};

use crate::progress::share_done;
use ludoforge_host::client::Client;
use ludoforge_host::print::{self, Format};

/// A list has a line for every job that was ever kept, so it can pass gRPC's usual 4 MiB.
pub(super) const MAX_LIST_BYTES: usize = 256 << 20;

#[derive(clap::Args)]
pub(crate) struct Listing {
    #[command(flatten)]
    client: Client,
    #[command(flatten)]
    format: Format,
}

impl Listing {
    pub(super) async fn jobs(self) -> Result<()> {
        let list = async |to| {
            JobsClient::new(to)
                .max_decoding_message_size(MAX_LIST_BYTES)
                .list(ListJobsRequest {})
                .await
        };
        let jobs = self.client.call(list).await?.into_inner().jobs;
        self.format.print(&jobs.iter().map(job_json).collect::<Value>(), || match jobs.is_empty() {
            true => "No jobs. Add one with `ludoforge submit`.".to_owned(),
            false => print::table(
                [
                    "ID",
                    "NAME",
                    "KIND",
                    "STATE",
                    "PRIORITY",
                    "DONE",
                    "TIME",
                    "EVALUATIONS",
                    "BEST",
                    "NOTE",
                ],
                jobs.iter().map(job_row),
            ),
        })
    }

    pub(super) async fn workers(self) -> Result<()> {
        let list = async |to| {
            let mut cluster = ClusterClient::new(to).max_decoding_message_size(MAX_LIST_BYTES);
            cluster.list_workers(ListWorkersRequest {}).await
        };
        let workers = self.client.call(list).await?.into_inner().workers;
        self.format.print(&workers.iter().map(worker_json).collect::<Value>(), || {
            match workers.is_empty() {
                true => "No workers. Start one with `ludoforge worker`.".to_owned(),
                false => print::table(
                    [
                        "ID",
                        "NAME",
                        "ADDRESS",
                        "THREADS",
                        "SIMD",
                        "UP",
                        "BUSY",
                        "EVALUATIONS",
                        "EVALUATORS",
                        "NOTE",
                    ],
                    workers.iter().map(worker_row),
                ),
            }
        })
    }
}

fn job_row(job: &Job) -> [String; 10] {
    let failures = (job.failures > 0).then(|| format!(" ({} failed)", thousands(job.failures)));
    [
        job.id.clone(),
        job.name.clone(),
        job.kind.clone(),
        job.state().name().to_owned(),
        job.priority.to_string(),
        share_done(job),
        print::duration(job.seconds),
        thousands(job.evaluations) + &failures.unwrap_or_default(),
        job.best_fitness.map(print::fitness).unwrap_or_default(),
        [&job.note, &job.last_failure]
            .into_iter()
            .find_map(|text| text.lines().next())
            .unwrap_or_default()
            .to_owned(),
    ]
}

pub(super) fn job_json(job: &Job) -> Value {
    json!({
        "id": job.id,
        "name": job.name,
        "kind": job.kind,
        "state": job.state().name(),
        "priority": job.priority,
        "submitted_at": job.submitted_at,
        "seconds": job.seconds,
        "generations": job.generations,
        "planned_generations": job.planned_generations,
        "evaluations": job.evaluations,
        "failures": job.failures,
        "best_fitness": job.best_fitness,
        "queued_tasks": job.queued_tasks,
        "running_tasks": job.running_tasks,
        "note": job.note,
        "advised_setting": Some(&job.advised_setting).filter(|setting| !setting.is_empty()),
        "last_failure": job.last_failure,
        "bundle": job.bundle.as_ref().map(|bundle| &bundle.name),
        "command": job.bundle.as_ref().map(|bundle| &bundle.command),
    })
}

fn worker_row(worker: &Worker) -> [String; 10] {
    let bundles = worker.accepts_bundles.then_some(bundle::EVALUATOR_NAME);
    let evaluators: Vec<_> = worker.evaluators.iter().map(String::as_str).chain(bundles).collect();
    [
        worker.id.to_string(),
        worker.name.clone(),
        worker.address.clone(),
        worker.threads.to_string(),
        worker.simd.clone(),
        print::duration(worker.connected_seconds),
        format!("{:.0}%", worker.utilisation * 100.0),
        thousands(worker.evaluations),
        evaluators.join(","),
        worker.note.clone(),
    ]
}

fn worker_json(worker: &Worker) -> Value {
    json!({
        "id": worker.id,
        "name": worker.name,
        "address": worker.address,
        "threads": worker.threads,
        "simd": worker.simd,
        "connected_seconds": worker.connected_seconds,
        "batches": worker.batches,
        "evaluations": worker.evaluations,
        "utilisation": worker.utilisation,
        "evaluators": worker.evaluators,
        "accepts_bundles": worker.accepts_bundles,
        "bundle_bytes": worker.bundle_bytes,
        "note": worker.note,
    })
}
