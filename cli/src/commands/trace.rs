//! `trace`: where a job's time went.

use std::path::PathBuf;

use anyhow::{Context, Result};
use ludoforge_coordinator::StoredDiagnostics;
use ludoforge_host::print::{self, Format};
use ludoforge_host::written::OutputFile;
use ludoforge_kind::report::thousands;
use ludoforge_proto::v1::diagnostics_client::DiagnosticsClient;
use ludoforge_proto::v1::{JobRequest, Timeline};
use serde_json::{Map, json};

use super::listing::MAX_LIST_BYTES;
use crate::chrome_trace;
use crate::source::{Source, Sources};

#[derive(clap::Args)]
pub(crate) struct Trace {
    /// The job's id, or a folder that `run` wrote
    #[arg(value_name = "ID|DIR")]
    job: String,
    /// Also write the timeline here, in Chrome's trace-event format. ui.perfetto.dev opens it
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
    #[command(flatten)]
    sources: Sources,
    #[command(flatten)]
    format: Format,
}

impl Trace {
    pub(super) async fn run(self) -> Result<()> {
        let timeline = self.timeline().await?;
        let split = timeline.split.context(
            "the job has no timeline. One begins when a worker takes its first batch, and a live \
             job has none",
        )?;

        let seconds = timeline.end.saturating_sub(timeline.begin) as f64 / 1e6;
        let shares = split.accounts().map(|(key, _, share)| (key.to_owned(), share.into()));
        let summary = json!({
            "job": timeline.job,
            "began_at": timeline.origin + timeline.begin as f64 / 1e6,
            "seconds": seconds,
            "workers": timeline.lanes.len(),
            "batches": timeline.batches.len(),
            "split": Map::from_iter(shares),
            "advice": timeline.advice,
            "advised_setting": Some(&timeline.advised_setting).filter(|it| !it.is_empty()),
        });
        if let Some(path) = &self.out {
            let trace = chrome_trace::encode(&timeline, &summary);
            OutputFile::new(path, "trace", "--out").write(trace.as_bytes())?;
        }

        self.format.print(&summary, || {
            let percent = |(_, name, share): (_, &str, f64)| {
                [name.to_owned(), format!("{:5.1}%", 100.0 * share)]
            };
            let table = print::table(["THREAD TIME", " SHARE"], split.accounts().map(percent));
            let batches = thousands(timeline.batches.len() as u64);
            let advice = print::printable(&timeline.advice);
            format!("The latest {seconds:.1} s, with {batches} batches:\n\n{table}\n\n{advice}")
        })
    }

    async fn timeline(&self) -> Result<Timeline> {
        let client = match self.sources.find(&self.job)? {
            Source::Folder(folder) => return Ok(StoredDiagnostics::of_run(folder)?.timeline()?),
            Source::Coordinator(client) => client,
        };
        let get = async |to| {
            let mut service = DiagnosticsClient::new(to).max_decoding_message_size(MAX_LIST_BYTES);
            service.get_timeline(JobRequest { id: self.job.clone() }).await
        };
        Ok(client.call(get).await?.into_inner())
    }
}
