//! `submit`: one job, or one for each point of a sweep.

use anyhow::{Context, Result};
use ludoforge_host::client::Client;
use ludoforge_host::print::{self, Format};
use ludoforge_kind::input::InputError;
use ludoforge_proto::v1::SubmitRequest;
use serde_json::Value;

use super::listing::job_json;
use crate::bundle::{self, BundleFlags};
use crate::job_file::JobFile;
use crate::program::Program;
use crate::sweep;

/// The most that a coordinator takes.
const MAX_NAME_BYTES: usize = 256;

#[derive(clap::Args)]
pub(crate) struct Submit {
    #[command(flatten)]
    job: JobFile,
    #[command(flatten)]
    bundle: BundleFlags,
    /// Submit a job for each value, as in population=20,40 or seed=1..10. Repeat it for every combination
    #[arg(long, value_name = "KEY=A,B,C")]
    sweep: Vec<String>,
    /// A label for `ludoforge jobs` [default: the file's name]
    #[arg(long)]
    name: Option<String>,
    /// Higher runs first. Jobs of equal priority share the workers equally
    #[arg(long, value_name = "N", default_value_t = 0, allow_negative_numbers = true)]
    priority: i32,
    /// Submitting again with the same id gives the first job, so a script can retry safely
    #[arg(long, value_name = "ID")]
    request_id: Option<String>,
    #[command(flatten)]
    client: Client,
    #[command(flatten)]
    format: Format,
}

impl Submit {
    pub(super) async fn run(self, program: &Program) -> Result<()> {
        // Every job is checked before any is sent.
        let points = sweep::points(&self.sweep)?;
        let requests = self.requests(program, &points)?;
        let bundle = self.bundle.pack(&*self.job.plan_with(program, &points[0])?, &[])?;

        let mut jobs = Vec::new();
        for request in requests {
            let submitted = bundle::submit(&self.client, request, bundle.as_ref()).await;
            let job = match jobs.len() {
                0 => submitted?,
                sent => submitted
                    .with_context(|| format!("only {sent} of the sweep's jobs were sent"))?,
            };
            if !self.format.json {
                print::line(&job.id)?;
            }
            jobs.push(job_json(&job));
        }

        if self.format.json {
            let data = if self.sweep.is_empty() { jobs.remove(0) } else { Value::from(jobs) };
            print::line(format_args!("{data:#}"))?;
        }
        Ok(())
    }

    fn requests(&self, program: &Program, points: &[Vec<String>]) -> Result<Vec<SubmitRequest>> {
        let id = self.request_id.clone().unwrap_or_else(|| format!("{:x}", rand::random::<u128>()));
        let mut requests: Vec<SubmitRequest> = Vec::new();

        for (number, point) in (1..).zip(points) {
            let mut request = self.job.request(&*self.job.plan_with(program, point)?, id.clone());
            request.name = self.name.clone().unwrap_or(request.name);
            request.priority = self.priority;
            if !point.is_empty() {
                request.name = format!("{} {}", request.name, point.join(" "));
                request.name.truncate(request.name.floor_char_boundary(MAX_NAME_BYTES));
                request.request_id = format!("{id}/{number}");
            }

            if requests.iter().any(|earlier| earlier.job == request.job) {
                let problem = format!(
                    "gives the same job twice, at {}; list each value once",
                    point.join(" ")
                );
                return Err(InputError::new("--sweep", problem).into());
            }
            requests.push(request);
        }
        Ok(requests)
    }
}
