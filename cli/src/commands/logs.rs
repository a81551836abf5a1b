//! `logs`: a job's errors and its evaluators' output, from all workers.

use std::time::Duration;

use anyhow::Result;
use ludoforge_coordinator::StoredDiagnostics;
use ludoforge_host::client::Client;
use ludoforge_host::print::{self, Format};
use ludoforge_kind::input::InputError;
use ludoforge_proto::v1::diagnostics_client::DiagnosticsClient;
use ludoforge_proto::v1::jobs_client::JobsClient;
use ludoforge_proto::v1::{JobRequest, LogLine, LogRequest};
use serde_json::{Value, json};

use crate::source::{Source, Sources};

const FOLLOW_INTERVAL: Duration = Duration::from_millis(500);

#[derive(clap::Args)]
pub(crate) struct Logs {
    /// The job's id, or a folder that `run` wrote
    #[arg(value_name = "ID|DIR")]
    job: String,
    /// Keep showing new lines until the job ends. With --json, each is an object on a line of its own
    #[arg(long, short)]
    follow: bool,
    /// Show only failed tries and lost workers
    #[arg(long)]
    errors: bool,
    /// Show only the workers that have this in their names
    #[arg(long, value_name = "NAME")]
    worker: Option<String>,
    #[command(flatten)]
    sources: Sources,
    #[command(flatten)]
    format: Format,
}

impl Logs {
    pub(super) async fn run(self) -> Result<()> {
        let mut lines = match self.sources.find(&self.job)? {
            Source::Folder(_) if self.follow => {
                let cure = "needs a job's id; for a folder, leave it out";
                return Err(InputError::new("--follow", cure).into());
            }
            Source::Folder(folder) => StoredDiagnostics::of_run(folder)?.log()?.lines,
            Source::Coordinator(client) if self.follow => return self.follow(&client).await,
            Source::Coordinator(client) => self.lines_after(&client, 0).await?,
        };
        lines.retain(|line| self.wants(line));

        if self.format.json {
            return print::line(format_args!("{:#}", Value::from_iter(lines.iter().map(as_json))));
        }
        if lines.is_empty() {
            print::note(
                "There are no such lines. What evaluators write to standard error appears here.",
            );
        }
        lines.iter().try_for_each(|line| print::line(as_text(line)))
    }

    async fn follow(&self, client: &Client) -> Result<()> {
        let mut after = 0;
        loop {
            let get = async |to| JobsClient::new(to).get(JobRequest { id: self.job.clone() }).await;
            let has_ended = client.call(get).await?.get_ref().state().has_ended();

            let lines = self.lines_after(client, after).await?;
            after = lines.last().map_or(after, |line| line.number);
            for line in lines.iter().filter(|line| self.wants(line)) {
                print::line(if self.format.json {
                    as_json(line).to_string()
                } else {
                    as_text(line)
                })?;
            }
            if has_ended {
                return Ok(());
            }
            tokio::time::sleep(FOLLOW_INTERVAL).await;
        }
    }

    async fn lines_after(&self, client: &Client, after: u64) -> Result<Vec<LogLine>> {
        let request = LogRequest { id: self.job.clone(), after };
        let get = async |to| DiagnosticsClient::new(to).get_log(request.clone()).await;
        Ok(client.call(get).await?.into_inner().lines)
    }

    fn wants(&self, line: &LogLine) -> bool {
        (line.is_error || !self.errors)
            && self.worker.as_ref().is_none_or(|name| line.worker.contains(name))
    }
}

fn as_json(line: &LogLine) -> Value {
    let LogLine { number, time, worker, is_error, text } = line;
    json!({"number": number, "time": time, "worker": worker, "error": is_error, "text": text})
}

fn as_text(line: &LogLine) -> String {
    let mark = if line.is_error { "error: " } else { "" };
    let text = format!("{} [{}] {mark}{}", line.time_of_day(), line.worker, line.text);
    print::printable(&text.replace('\t', "    ").replace("\r\n", "\n").replace('\n', "\n    "))
}
