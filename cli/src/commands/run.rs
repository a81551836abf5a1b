//! `run`: the real cluster in one process.

use anyhow::{Result, bail};
use ludoforge_coordinator::{Coordinator, DATA_FOLDER_OF_A_RUN, access_file};
use ludoforge_kind::engine::{Budget, Plan};
use ludoforge_kind::input::InputError;
use ludoforge_proto::v1::jobs_client::JobsClient;
use ludoforge_proto::v1::{ExtendRequest, Job, JobRequest, JobState, ListJobsRequest, Role};
use ludoforge_worker::Worker;
use tonic::Code;

use super::coordinator::Memory;
use super::jobs::{require_success, warn_of_failures};
use crate::bundle::{self, Bundle, BundleFlags};
use crate::evaluators::Evaluators;
use crate::folder::OutputFolder;
use crate::job_file::JobFile;
use crate::program::Program;
use crate::progress::Progress;
use crate::web::Web;
use ludoforge_host::client::{CallError, Client};
use ludoforge_host::print::{self, Format};
use ludoforge_host::runtime;

#[derive(clap::Args)]
pub(crate) struct Run {
    #[command(flatten)]
    job: JobFile,
    #[command(flatten)]
    bundle: BundleFlags,
    #[command(flatten)]
    out: OutputFolder,
    /// Evaluations at once [default: the cores that this process may use]
    #[arg(long, env = "LUDOFORGE_THREADS", value_name = "N", value_parser = ludoforge_host::flags::thread_count())]
    threads: Option<usize>,
    #[command(flatten)]
    evaluators: Evaluators,
    #[command(flatten)]
    memory: Memory,
    #[command(flatten)]
    format: Format,
    #[command(flatten)]
    web: Web,
}

/// The job that the command line asks for.
#[derive(Clone, Copy)]
struct Wanted<'a> {
    plan: &'a dyn Plan,
    bundle: Option<&'a Bundle>,
    /// The output folder holds it, with a smaller budget.
    has_grown: bool,
}

impl Run {
    pub(super) async fn run(self, program: &Program) -> Result<()> {
        let plan = self.job.plan(program)?;
        let data = self.out.path().join(DATA_FOLDER_OF_A_RUN);
        let access = access_file(&data, Role::Worker);
        let mut worker = program.worker_config(access);
        worker.threads = self.threads.unwrap_or(worker.threads);
        self.evaluators.apply(&mut worker)?;

        // Without these two, a larger budget or a second run would count as a change of code.
        let bundle = self.bundle.pack(&*plan, &[self.job.path(), self.out.path()])?;
        worker.accept_bundles = bundle.is_some();
        let is_missing = |name: &&str| bundle.is_none() && !worker.evaluators.contains_key(*name);
        if let Some(name) = plan.evaluator().filter(is_missing) {
            let cure = format!(
                "the job needs the evaluator `{name}`; add --evaluator {name}=COMMAND, or --bundle \
                 DIR --command COMMAND"
            );
            return Err(InputError::new("--evaluator", cure).into());
        }
        let may_grow = data.exists() && !plan.is_live();
        let has_grown = self.out.check(&program.catalog, plan.resolved(), may_grow)?;
        if plan.is_live() && self.out.has_results() && !data.exists() {
            // Its results could never be written, and its players should not find that out last.
            return Err(self.out.refuse("holds the results of another live job").into());
        }

        let mut config = program.coordinator_config(data);
        self.memory.apply(&mut config);
        let coordinator = Coordinator::start(config).await?;
        let worker = Worker::new(worker);
        let wanted = Wanted { plan: &*plan, bundle: bundle.as_ref(), has_grown };
        let outcome = tokio::select! {
            outcome = self.conduct(program, wanted, &coordinator, worker) => outcome,
            // Stopping it returns the reason.
            () = coordinator.failed() => Ok(()),
        };
        coordinator.stop().await?;
        outcome
    }

    async fn conduct(
        &self,
        program: &Program,
        wanted: Wanted<'_>,
        coordinator: &Coordinator,
        worker: Worker,
    ) -> Result<()> {
        let plan = wanted.plan;
        let interrupted = runtime::stop_signal()?;
        let client = Client::new(coordinator.access_file(Role::Operator));
        let studio = self.web.serve_cluster(program, coordinator).await?;
        let job = self.submit(wanted, &client).await?;
        if let Some(studio) = studio.as_ref().filter(|_| !job.state().has_ended()) {
            print::note(format!("Studio: {}", studio.link(Role::Operator, Some(&job.id))));
            if plan.is_live() {
                print::note(format!("For players: {}", studio.link(Role::Player, Some(&job.id))));
            }
        }
        if plan.is_live() {
            let access = coordinator.access_file(Role::Player);
            print::note(format!(
                "Job {} is live for --access {}. Ctrl-C ends it.",
                job.id,
                access.display()
            ));
        } else if job.generations > 0 && !job.state().has_ended() {
            print::note(format!("Resuming at {}.", crate::progress::share_done(&job)));
        }

        let stop_worker = interrupted.child_token();
        let watch = async {
            let _stop_worker = stop_worker.drop_guard_ref();
            let mut progress = Progress::new();
            let watched = client.watch(&job.id, |update| progress.show(update));
            interrupted.run_until_cancelled(watched).await.transpose()
        };
        let work = async { Ok(worker.run(stop_worker.clone()).await?) };
        let (ended, ()) = tokio::try_join!(watch, work)?;

        let folder = client.export(&job.id).await?;
        self.out.write(&program.catalog, &job.id, &folder)?;
        match &ended {
            Some(job) => require_success(job)?,
            None if plan.is_live() => {}
            None => bail!(
                "interrupted. {} has the best so far; the same command carries on from there",
                self.out.path().display()
            ),
        }
        self.out.announce(&folder, self.format)?;
        ended.iter().for_each(warn_of_failures);
        Ok(())
    }

    /// The request id is always the same, so a second run finds the first one's job.
    async fn submit(&self, wanted: Wanted<'_>, client: &Client) -> Result<Job> {
        let request = self.job.request(wanted.plan, "run".to_owned());
        let job = match bundle::submit(client, request, wanted.bundle).await {
            Err(error) if CallError::code_of(&error) == Some(Code::AlreadyExists) => {
                self.extend(wanted, client).await?
            }
            submitted => submitted?,
        };
        self.claim_folder(&job, wanted.plan, client).await?;

        if !matches!(job.state(), JobState::Paused | JobState::Failed) {
            return Ok(job);
        }
        let resume = async |to| JobsClient::new(to).resume(JobRequest { id: job.id.clone() }).await;
        Ok(client.call(resume).await?.into_inner())
    }

    async fn claim_folder(&self, job: &Job, plan: &dyn Plan, client: &Client) -> Result<()> {
        let now = match self.out.lacks_record(&job.id)? {
            true => Some(client.export(&job.id).await?),
            false => None,
        };
        self.out.claim(&job.id, plan.resolved(), now.as_ref())
    }

    /// Carries the folder's job on, if a larger budget is all that the wanted one has over it.
    async fn extend(&self, wanted: Wanted<'_>, client: &Client) -> Result<Job> {
        let job = self.earlier_job(wanted.bundle, client).await?;
        if !wanted.has_grown {
            return Err(self.out.refuse("holds another job").into());
        }
        self.claim_folder(&job, wanted.plan, client).await?;

        let Budget { generations, evaluations } = Budget::of(wanted.plan.job());
        let request = ExtendRequest {
            id: job.id,
            generations: Some(generations),
            evaluations: Some(evaluations.unwrap_or(0)),
        };
        let extend = async |to| JobsClient::new(to).extend(request.clone()).await;
        Ok(client.call(extend).await?.into_inner())
    }

    /// The job that the folder holds, unless that ran other code.
    async fn earlier_job(&self, bundle: Option<&Bundle>, client: &Client) -> Result<Job> {
        let list = async |to| JobsClient::new(to).list(ListJobsRequest {}).await;
        let first = client.call(list).await?.into_inner().jobs.into_iter().next();
        let job = first.ok_or_else(|| self.out.refuse("holds another job"))?;

        let difference = match (&job.bundle, bundle.map(Bundle::reference)) {
            (Some(then), Some(now)) if then.name != now.name => {
                "the files in its bundle have changed since".to_owned()
            }
            (Some(then), Some(now)) if then != now => format!("its command was {:?}", then.command),
            (Some(_), None) => "it had a --bundle".to_owned(),
            (None, Some(_)) => "it had no --bundle".to_owned(),
            _ => return Ok(job),
        };
        let problem = format!("holds a job that other code has scored ({difference})");
        Err(self.out.refuse(&problem).into())
    }
}
